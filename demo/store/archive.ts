// A case with its files as a ZIP archive, laid out so that "covolume run" finds them once it is unpacked.

import { strToU8, unzipSync, zipSync } from 'fflate';
import { namedPaths } from './named-files.js';
import { normalPath } from './paths.js';
import { MOST_BYTES, TOO_LARGE, type Files, type Source } from './source.js';

/** No entry may lead out of the archive, so an absolute path goes into a folder of that name. */
function entryOf(path: string, caseFolder: string): string {
  return normalPath(/^(\/|[a-z]:)/i.test(path) ? `absolute/${path.replace(':', '')}` : caseFolder + path);
}

export function pack({ text, files }: Source, stem: string): Uint8Array<ArrayBuffer> {
  // The case lies deep enough for every path that starts with "..".
  const depth = Math.max(
    ...[...files.keys()].map((path) => (/^(\.\.(\/|$))*/.exec(path)?.[0].length ?? 0) / 3),
  );
  const folder = `${stem}/`.repeat(Math.ceil(depth));
  const entries = new Map([...files].map(([path, bytes]) => [entryOf(path, folder), bytes]));
  if (entries.size < files.size)
    throw new Error('two of its paths lead to one place in the archive. Save each file under Files.');
  let own = folder + stem;
  while (entries.has(`${own}.yaml`)) own += '-case';
  return zipSync({ [`${own}.yaml`]: strToU8(text), ...Object.fromEntries(entries) });
}

export function unpack(name: string, bytes: Uint8Array): Files {
  let total = 0;
  try {
    const entries = unzipSync(bytes, {
      filter: (entry) => {
        if ((total += Math.max(entry.originalSize, entry.size)) > MOST_BYTES) throw new RangeError(TOO_LARGE);
        return !entry.name.endsWith('/');
      },
    });
    return new Map(Object.entries(entries).map(([path, content]) => [normalPath(path), content]));
  } catch (error) {
    const why = total > MOST_BYTES ? TOO_LARGE : 'is damaged, or is no ZIP archive.';
    throw new Error(`${total > MOST_BYTES ? 'Unpacked, ' : ''}${name} ${why}`, { cause: error });
  }
}

/** The entries that a case in one of the archive's folders names, by its paths. */
export function namedEntries(text: string, caseFolder: string, entries: Files): Files {
  return new Map(
    namedPaths({ text, files: new Map() }, entries).flatMap((path) => {
      const bytes = entries.get(entryOf(path, caseFolder));
      return bytes ? [[path, bytes]] : [];
    }),
  );
}
