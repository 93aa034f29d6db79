// The bytes of a checkpoint: a title line, a line of JSON, the arrays that it lists, and the SHA-256 of all those.

import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { patiently } from '../files.js';

/** The latest. */
const CHECKPOINT_VERSION = 2;

/** With the version, and the length of the JSON line in bytes. */
const TITLE = /^covolume checkpoint (\d+) (\d+)\n/;
const LONGEST_TITLE = 64;
const DIGEST_BYTES = 32;
/** Node reads, writes and hashes less than 2 GiB at a time. */
const PIECE = 2 ** 26;

type Values = Float32Array | Float64Array;

/** It says what is wrong with the file, as in "is damaged: ...". */
export class UnreadableError extends Error {}
export class LaterVersionError extends UnreadableError {}

function* piecesOf({ buffer, byteOffset, byteLength }: Values | Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += PIECE)
    yield new Uint8Array(buffer, byteOffset + at, Math.min(PIECE, byteLength - at));
}

/**
 * Whatever JSON holds, and also arrays of floats and the numbers that it cannot spell. Those become objects with the one
 * key `$`, so no key of the content may come from a user.
 */
export function* encode(content: object): Generator<Uint8Array> {
  const arrays: Values[] = [];
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (value instanceof Float32Array || value instanceof Float64Array) {
      arrays.push(value);
      return { $: [value.BYTES_PER_ELEMENT, value.length] };
    }
    if (Object.is(value, -0)) return { $: '-0' };
    return typeof value === 'number' && !Number.isFinite(value) ? { $: String(value) } : value;
  });
  const line = Buffer.from(`${json}\n`);
  const hash = createHash('sha256');
  for (const part of [
    Buffer.from(`covolume checkpoint ${CHECKPOINT_VERSION} ${line.length}\n`),
    line,
    ...arrays,
  ]) {
    for (const piece of piecesOf(part)) {
      hash.update(piece);
      yield piece;
    }
  }
  yield hash.digest();
}

/** Throws an UnreadableError. Nothing in the file is trusted until its checksum has passed. */
export function decode(path: string): unknown {
  const file = patiently(() => openSync(path, 'r'));
  try {
    const { size } = fstatSync(file);
    const read = <Into extends Values | Uint8Array>(into: Into, position: number): Into => {
      for (const piece of piecesOf(into)) position += readSync(file, piece, 0, piece.length, position);
      return into;
    };
    const title = TITLE.exec(read(Buffer.alloc(LONGEST_TITLE), 0).toString('latin1'));
    if (!title)
      throw new UnreadableError(
        `is damaged: it ${size === 0 ? 'is empty' : 'does not begin as a checkpoint does'}`,
      );
    const hash = createHash('sha256');
    const end = Math.max(size - DIGEST_BYTES, 0);
    const window = Buffer.allocUnsafe(Math.min(PIECE, end));
    for (let at = 0; at < end; at += PIECE)
      hash.update(read(window.subarray(0, Math.min(PIECE, end - at)), at));
    if (!hash.digest().equals(read(Buffer.alloc(DIGEST_BYTES), end)))
      throw new UnreadableError('is damaged: it is cut short or changed, and does not match its checksum');
    if (Number(title[1]) > CHECKPOINT_VERSION)
      throw new LaterVersionError(
        `has version ${title[1]} of the format, and this release reads up to ${CHECKPOINT_VERSION}`,
      );

    const line = read(Buffer.alloc(Number(title[2])), title[0].length);
    let position = title[0].length + line.length;
    return JSON.parse(line.toString(), (_, value: unknown) => {
      if (typeof value !== 'object' || value === null || !('$' in value)) return value;
      if (!Array.isArray(value.$)) return Number(value.$);
      const [bytes, length] = value.$ as number[];
      const array = read(bytes === 4 ? new Float32Array(length) : new Float64Array(length), position);
      position += array.byteLength;
      return array;
    });
  } finally {
    closeSync(file);
  }
}
