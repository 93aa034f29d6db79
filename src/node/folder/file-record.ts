// The record that a command keeps of the files that it has written into a folder.
//
// It is a title line, and then a line of JSON for each version of a file, added before that file gets its name. So
// however a command ends, each of its files is in the record. A command that ends in order leaves one line for each
// file, and a last line "end".

import { fsyncSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import { CaseError } from '../../case/errors.js';
import { crcOf, patiently, startOf, withFile, writeWhole } from '../files.js';

const VERSION = 1;
const TITLE = /^covolume files (\d+)\n/;
const END = 'end';

const entry = z.object({
  name: z.string(),
  size: z.number(),
  crc: z.number(),
  /** When it was last changed, which spares reading it. A copy of the folder has other times. */
  time: z.number().optional(),
  /** The file may have got more rows since. */
  grows: z.boolean().optional(),
});

export type Entry = z.output<typeof entry>;

export interface FileRecord {
  entries: Entry[];
  /** Whether the command ended in order. */
  isClosed: boolean;
}

/** A line that a crash has cut short is left out. */
function entryIn(line: string): Entry[] {
  try {
    return [entry.parse(JSON.parse(line))];
  } catch {
    return [];
  }
}

/** Undefined if there is none. Throws a CaseError if it is a later release's. */
export function readRecord(path: string): FileRecord | undefined {
  const version = TITLE.exec(startOf(path))?.[1];
  if (version === undefined) return undefined;
  if (Number(version) > VERSION)
    throw new CaseError([{ file: path, message: 'was written by a later release. Upgrade covolume.' }]);
  const lines = patiently(() => readFileSync(path, 'utf8'))
    .trimEnd()
    .split('\n')
    .slice(1);
  return { entries: lines.flatMap(entryIn), isClosed: lines.at(-1) === END };
}

export function writeRecord(
  path: string,
  { entries, isClosed }: FileRecord,
  mayWait: (waited: number) => boolean,
): void {
  const lines = [
    `covolume files ${VERSION}`,
    ...entries.map((each) => JSON.stringify(each)),
    ...(isClosed ? [END] : []),
  ];
  writeWhole(path, [`${lines.join('\n')}\n`], { mayWait });
}

export function addToRecord(path: string, added: Entry, durable: boolean): void {
  withFile(path, 'a', (file) => {
    // A full disk may have left the last line without its end.
    writeFileSync(file, `\n${JSON.stringify(added)}`);
    if (durable) fsyncSync(file);
  });
}

function crcOfFile(path: string, size: number): number | undefined {
  return patiently(() => withFile(path, 'r', (file) => crcOf(file, size)));
}

/** The entry for a file as it is now. */
export function entryOf(name: string, path: string, crc?: number): Entry {
  const { size, mtimeMs: time } = statSync(path);
  return { name, size, crc: crc ?? crcOfFile(path, size) ?? 0, time };
}

export function describes({ size, crc, time, grows }: Entry, path: string): boolean {
  const now = statSync(path);
  if (grows ? now.size < size : now.size !== size) return false;
  return now.mtimeMs === time || crcOfFile(path, size) === crc;
}
