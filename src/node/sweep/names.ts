// What a point is called, on the disk and to people.

import { createHash } from 'node:crypto';
import { shorten } from '../../format.js';
import type { Axis } from './axes.js';

/** Windows allows a whole path only 260 characters. */
const LONGEST_LABEL = 48;

/** The end of a path: its last word, with any places in lists after it. */
function lastKey(path: string): string {
  return /[^.]*(\.\d+)*$/.exec(path)?.[0] ?? path;
}

/** For each path its last key, or the whole of it if another ends alike. */
export function shortPaths(paths: readonly string[]): string[] {
  const keys = paths.map(lastKey);
  return keys.map((key, k) => (keys.indexOf(key) === keys.lastIndexOf(key) ? key : paths[k]));
}

/** A long value, such as a map, from the word that tells it from the likest of the others. */
export function abridged(text: string, all: readonly { text: string }[], most: number): string {
  if (text.length <= most) return text;
  let shared = 0;
  for (const other of all)
    while (other.text !== text && shared < text.length && other.text.startsWith(text.slice(0, shared + 1)))
      shared++;
  if (shared < most - 2) return shorten(text, most);
  const start = Math.max(text.slice(0, shared).search(/[^\s,/[{]*$/), shared - most / 2);
  return shorten(`…${text.slice(start)}`, most);
}

function slug(text: string, unwanted: RegExp): string {
  return text.replace(/\s/g, '').split(unwanted).filter(Boolean).join('-').slice(0, 20);
}

/**
 * The name of a point's folder. It follows from the point's own values alone, so a sweep may grow. The hash tells
 * apart what the label cannot, and what only the case of letters would.
 */
export function folderName(
  values: readonly ({ path: string } & Axis['values'][number])[],
  factor: number,
): string {
  const sorted = values.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const parts = sorted.map(({ path, data }) => {
    // A key has no dot, since Windows takes a name such as "con.0" for a device.
    const key = slug(lastKey(path), /\W/) || 'key';
    return `${key}=${slug(typeof data === 'string' ? data : JSON.stringify(data), /[^\w.-]/)}`;
  });
  const label = [
    parts.join('_').slice(0, LONGEST_LABEL),
    factor !== 1 || parts.length === 0 ? `x${factor}` : '',
  ];
  const identity = JSON.stringify([sorted.map(({ path, data }) => [path, data]), factor]);
  const hash = createHash('sha256').update(identity).digest('hex').slice(0, 8);
  return [...label.filter(Boolean), hash].join('_');
}
