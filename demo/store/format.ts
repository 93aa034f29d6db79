// A case as links and drafts store it.

import { fromUint8Array, toUint8Array } from 'js-base64';
import { placeFiles } from './named-files.js';
import { baseName } from './paths.js';
import type { Source } from './source.js';

const VERSION = 2;

export function serialise({ text, files, fileName }: Source): string {
  return JSON.stringify({
    version: VERSION,
    text,
    files: [...files].map(([path, bytes]) => [path, fromUint8Array(bytes)]),
    fileName,
  });
}

/** Version 1 held files by their names without folders. One that fits no path, or several, keeps its name. */
function withPaths(source: Source, texts: string[]): Source {
  const [loose, placed] = [new Map(source.files), new Map<string, Uint8Array>()];
  for (const text of texts) {
    for (const [path, bytes] of placeFiles({ text, files: placed }, loose).placed) {
      placed.set(path, bytes);
      loose.delete(baseName(path));
    }
  }
  return { ...source, files: new Map([...placed, ...loose]) };
}

/** `good` is an earlier text of the case, which may show the paths that a mistake hides. */
export function revive(json: string, good?: string): Source {
  const { version, text, files, fileName } = JSON.parse(json) as Record<string, unknown>;
  if (typeof version === 'number' && version > VERSION)
    throw new RangeError('was made by a later release of covolume.');
  if ((version !== 1 && version !== VERSION) || typeof text !== 'string' || !Array.isArray(files))
    throw new TypeError('it holds no case');
  const source = {
    text,
    files: new Map(
      (files as unknown[][]).map(([path, bytes]) => [String(path), toUint8Array(String(bytes))]),
    ),
    fileName: typeof fileName === 'string' ? fileName : undefined,
  };
  return version === 1 ? withPaths(source, good === undefined ? [text] : [text, good]) : source;
}
