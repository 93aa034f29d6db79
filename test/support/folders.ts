import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Papa from 'papaparse';
import { onTestFinished } from 'vitest';

/** A folder that lasts as long as the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'covolume-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const read = (...path) => readFileSync(join(...path), 'utf8');

export function table(...path) {
  const { data, meta } = Papa.parse(read(...path), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
    delimiter: ',',
  });
  return { columns: meta.fields, rows: data };
}

export function frameTimes(folder) {
  return [...read(folder, 'fields.pvd').matchAll(/timestep="(.*?)"/g)].map(([, time]) => Number(time));
}
