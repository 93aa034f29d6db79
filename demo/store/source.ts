import { loadCase, type Case } from 'covolume';
import { fromUint8Array, toUint8Array } from 'js-base64';

/** A case as its user has it: the text, and the files that it may name. */
export interface Source {
  text: string;
  files: ReadonlyMap<string, Uint8Array>;
}

/** The most bytes in a case's text, in one of its files, or in all that a link holds. */
export const MOST_BYTES = 4 * 2 ** 20;
export const TOO_LARGE = 'is larger than 4 MiB, the most that the page takes. Run it with "covolume run".';

const VERSION = 1;

function baseName(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}

/** Throws a CaseError. `onRead` is told of each file that the case uses. */
export function load({ text, files }: Source, set: string[] = [], onRead?: (name: string) => void): Case {
  if (text.length > MOST_BYTES) throw new Error(`The case ${TOO_LARGE}`);
  const readFile = (path: string): Uint8Array => {
    const bytes = files.get(baseName(path));
    if (!bytes) throw new Error('drop that file on the page');
    onRead?.(baseName(path));
    return bytes;
  };
  return loadCase(text, { file: 'case.yaml', set, readFile });
}

/** As links and drafts store it. */
export function serialise({ text, files }: Source): string {
  return JSON.stringify({
    version: VERSION,
    text,
    files: [...files].map(([name, bytes]) => [name, fromUint8Array(bytes)]),
  });
}

export function revive(json: string): Source {
  const { version, text, files } = JSON.parse(json) as Record<string, unknown>;
  if (typeof version === 'number' && version > VERSION)
    throw new RangeError('was made by a later release of covolume.');
  if (version !== VERSION || typeof text !== 'string' || !Array.isArray(files))
    throw new TypeError('it holds no case');
  return {
    text,
    files: new Map(
      (files as unknown[][]).map(([name, bytes]) => [String(name), toUint8Array(String(bytes))]),
    ),
  };
}
