import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { CaseError } from '../../src/case/errors.js';
import { sweep } from '../../src/node/commands/sweep.js';

/** Makes `sod` a matter of milliseconds. */
export const TINY = ['mesh.cells=[20,1]', 'output.frames=0'];

/** Runs the command within this process, which spares the time that Node takes to start. */
export async function sweepHere(file, flags) {
  const result = { status: 0, stdout: '', stderr: '' };
  const spies = ['stdout', 'stderr'].map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((result[name] += text))),
  );
  const listeners = ['SIGINT', 'SIGTERM'].map((signal) => [signal, process.listeners(signal)]);
  try {
    await sweep(file, { engine: 'cpu', set: TINY, ...flags });
    return { ...result, status: process.exitCode ?? 0 };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    return { ...result, status: 2, stderr: result.stderr + error.message };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
    for (const [signal, before] of listeners)
      for (const listener of process.listeners(signal))
        if (!before.includes(listener)) process.off(signal, listener);
  }
}

/** Tells whether any file in a folder has been written since. */
export function stamps(folder) {
  const all = readdirSync(folder, { recursive: true }).map((name) => [name, statSync(join(folder, name))]);
  return Object.fromEntries(
    all.filter(([, stats]) => stats.isFile()).map(([name, { ino, mtimeMs }]) => [name, `${ino} ${mtimeMs}`]),
  );
}
