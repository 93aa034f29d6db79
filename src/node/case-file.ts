import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { builtInCases } from '../case/built-in.js';
import type { Case } from '../case/case.js';
import { CaseError, suggest } from '../case/errors.js';
import { LARGE_FILE } from '../case/formats/text.js';
import { LIMITS } from '../case/limits.js';
import { loadCase } from '../case/load.js';
import { messageOf } from '../format.js';
import type { Input } from './folder/collisions.js';

/** A pipe does not say how long it is, and may never end. */
function readPipe(path: string): Uint8Array {
  const [file, buffer] = [openSync(path, 'r'), Buffer.allocUnsafe(LIMITS.file + 1)];
  try {
    for (let size = 0; size < buffer.length;) {
      const more = readSync(file, buffer, size, buffer.length - size, null);
      if (more === 0) return buffer.subarray(0, size);
      size += more;
    }
    throw new Error(LARGE_FILE);
  } finally {
    closeSync(file);
  }
}

export function readInput(path: string): Uint8Array {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error('there is no such file');
  if (stats.isDirectory()) throw new Error('it is a folder');
  if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error('it is a device');
  if (stats.size > LIMITS.file) throw new Error(LARGE_FILE);
  return stats.isFile() ? readFileSync(path) : readPipe(path);
}

/** Where each case that came from a file came from. */
const origins = new WeakMap<Case, { folder: string; file: string | undefined }>();

/** The files that a case has read. Those of one that `loadCase` read are taken to lie where its name says. */
export function inputsOf(input: Case): Input[] {
  const { folder, file } = origins.get(input) ?? {
    folder: dirname(input.source.file),
    file: input.source.file,
  };
  const runs = input.settings.initial.flatMap(({ from }) => from ?? []);
  return [
    ...(file === undefined ? [] : [{ path: resolve(file) }]),
    ...[...input.filesRead].flatMap((name) => {
      const from = runs.find((run) => resolve(folder, run) === resolve(folder, dirname(name)));
      return [folder, ...(origins.has(input) ? [] : ['.'])].map((start) => ({
        path: resolve(start, name),
        from,
      }));
    }),
  ];
}

/** Reads a case's text once, to be loaded with any changes. `folder` is where its paths start. Throws a CaseError. */
export function openCaseFile(file: string): { folder: string; load(set?: readonly string[]): Case } {
  const isBuiltIn = builtInCases.has(file) && !statSync(file, { throwIfNoEntry: false })?.isFile();
  const folder = resolve(dirname(file));
  let content: string | Uint8Array;
  try {
    content = (isBuiltIn && builtInCases.get(file)) || readInput(file);
  } catch (error) {
    const cure = existsSync(file)
      ? ''
      : ` Nor is it a built-in case. ${suggest(file, [...builtInCases.keys()])}`;
    throw new CaseError([{ file, message: `cannot be read: ${messageOf(error)}.${cure}` }]);
  }
  const readFile = (path: string): Uint8Array => readInput(resolve(folder, path));
  const load = (set?: readonly string[]): Case => {
    const input = loadCase(content, { set, file, readFile });
    origins.set(input, { folder, file: isBuiltIn ? undefined : resolve(file) });
    return input;
  };
  return { folder, load };
}

/** Reads a YAML or JSON file, or else the built-in case of that name. Throws a CaseError. */
export function loadCaseFile(file: string, options: { set?: readonly string[] } = {}): Case {
  return openCaseFile(file).load(options.set);
}
