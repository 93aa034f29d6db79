// Which files a case names, and which of the user's files goes with each path.

import { decodeText } from 'covolume';
import { isPair, isScalar, isSeq, visit } from 'yaml';
import { baseName, folderOf, normalPath } from './paths.js';
import { load, sectionsOf, type Files, type Source } from './source.js';

/** The words that stand under some keys, in as much of a text as can be parsed. */
function wordsUnder(keys: readonly string[], text: string): [key: string, word: string][] {
  const found: [string, string][] = [];
  for (const section of sectionsOf(text))
    visit(section, {
      Pair(_, { key, value }, above) {
        if (!isScalar(key) || typeof key.value !== 'string' || !keys.includes(key.value)) return;
        // Elsewhere `from` is a crank angle.
        if (key.value === 'from' && String(above.find(isPair)?.key) !== 'initial') return;
        for (const item of key.value === 'speciesFile' && isSeq(value) ? value.items : [value])
          if (isScalar(item) && typeof item.value === 'string') found.push([key.value, item.value]);
      },
    });
  return found;
}

function writtenPaths(text: string, find: (path: string) => Uint8Array | undefined): string[] {
  const keys = ['file', 'table', 'speciesFile', 'volume', 'inflow', 'from'];
  return wordsUnder(keys, text).flatMap(([key, word]) => {
    if (key === 'from') return [`${word}/summary.json`, `${word}/final.csv`];
    // An inflow without an extension is a state.
    if (key === 'inflow') return /\.[a-z]\w*$/i.test(word) ? [word] : [];
    // A ChemKED file may name a table in its turn.
    const chemked = key === 'volume' && /\.(ya?ml|json)$/i.test(word) ? find(normalPath(word)) : undefined;
    const tables = chemked ? wordsUnder(['filename'], decodeText(chemked)) : [];
    return [word, ...tables.map(([, table]) => folderOf(word) + table)];
  });
}

/** Whatever stands alone as a value outside the comments, which a path under a misspelt key does too. */
function bareValues(text: string): Set<string> {
  const pieces = text.replace(/(^|\s)#.*/g, '').split(/[\n,[\]{}"']|:\s/);
  return new Set(pieces.map((piece) => normalPath(piece.trim().replace(/^- +/, ''))));
}

/** The paths that a case names, whether or not it has those files, and even if it has a mistake. */
export function namedPaths(source: Source, offered: Files = new Map()): string[] {
  const asked = new Set<string>();
  const find = (path: string): Uint8Array | undefined => {
    asked.add(path);
    return source.files.get(path) ?? [...offered].find(([name]) => baseName(name) === baseName(path))?.[1];
  };
  try {
    load(source, [], find);
  } catch {
    // The library stops at the first mistake, so the paths after it are taken from the text.
    for (const path of writtenPaths(source.text, find)) asked.add(normalPath(path));
    const values = bareValues(source.text);
    for (const path of source.files.keys()) if (values.has(path)) asked.add(path);
  }
  return [...asked].filter((path) => path !== '');
}

export interface Placing {
  /** By the case's paths. */
  placed: Map<string, Uint8Array>;
  unnamed: Map<string, Uint8Array>;
  /** The names that fit several paths, with those paths. */
  ambiguous: Map<string, string[]>;
}

/** A browser gives a file's name without its folders, so a file goes to the only path that ends in that name. */
export function placeFiles(source: Source, offered: Files): Placing {
  const placing: Placing = { placed: new Map(), unnamed: new Map(), ambiguous: new Map() };
  const paths = offered.size > 0 ? namedPaths(source, offered) : [];
  for (const [name, bytes] of offered) {
    const fitting = paths.filter((path) => baseName(path) === name);
    if (fitting.length === 1) placing.placed.set(fitting[0], bytes);
    else if (fitting.length === 0) placing.unnamed.set(name, bytes);
    else placing.ambiguous.set(name, fitting);
  }
  return placing;
}

/** The case as it leaves the page: its text, and only the files that it names. */
export function portable(source: Source): Source {
  const named = new Set(namedPaths(source));
  return { text: source.text, files: new Map([...source.files].filter(([path]) => named.has(path))) };
}
