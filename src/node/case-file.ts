import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { builtInCases } from '../case/built-in.js';
import { loadCase, type Case } from '../case/case.js';
import { CaseError, suggest } from '../case/errors.js';
import { LIMITS } from '../case/limits.js';
import { LARGE_FILE } from '../case/text.js';
import { messageOf } from '../format.js';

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
  return { folder, load: (set) => loadCase(content, { set, file, readFile }) };
}

/** Reads a YAML or JSON file, or else the built-in case of that name. Throws a CaseError. */
export function loadCaseFile(file: string, options: { set?: readonly string[] } = {}): Case {
  return openCaseFile(file).load(options.set);
}
