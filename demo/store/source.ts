import { loadCase, type Case } from 'covolume';
import { isScalar, parseDocument, type Document } from 'yaml';
import { normalPath } from './paths.js';

export type Files = ReadonlyMap<string, Uint8Array>;

/** A case as its user has it. */
export interface Source {
  text: string;
  /** Each is held under the path by which the case names it, so that it never stands in for another of its name. */
  files: Files;
  /** The name of the file that the text came from, if it came from one. */
  fileName?: string;
}

/** The most bytes in a case's text, in one of its files, or in all that a link or an archive holds. */
export const MOST_BYTES = 4 * 2 ** 20;
export const TOO_LARGE = 'is larger than 4 MiB, the most that the page takes. Run it with "covolume run".';

/** Throws a CaseError. `find` is given the normal form of each path that the case reads. */
export function load(
  { text, files }: Source,
  set: string[] = [],
  find = (path: string): Uint8Array | undefined => files.get(path),
): Case {
  if (text.length > MOST_BYTES) throw new Error(`The case ${TOO_LARGE}`);
  const readFile = (path: string): Uint8Array => {
    const bytes = find(normalPath(path));
    if (!bytes) throw new Error('drop that file on the page, or choose it under Files');
    return bytes;
  };
  return loadCase(text, { file: 'case.yaml', set, readFile });
}

/** Each top-level key is parsed by itself, since an open bracket or quote would hide all that follows it. */
export function sectionsOf(text: string): Document[] {
  return text.split(/^(?=\w+ *:)/m).map((section) => parseDocument(section, { uniqueKeys: false }));
}

/** It is read from the text, since a case with a mistake has a name too. */
export function nameOf({ text, fileName = 'case' }: Source): string {
  const name = sectionsOf(text)
    .map((section) => section.get('name', true))
    .find(isScalar);
  const written = name?.value === null ? undefined : name?.source?.trim();
  return (written || fileName.replace(/\.\w+$/, '')).slice(0, 60);
}
