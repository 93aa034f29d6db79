// A link holds a whole case after its #, so no server ever sees it: the stored form, as zlib and then base64url.

import { fromUint8Array, toUint8Array } from 'js-base64';
import { revive, serialise } from './format.js';
import { MOST_BYTES, TOO_LARGE, type Source } from './source.js';

export async function encodeLink(source: Source): Promise<string> {
  const plain = new Blob([serialise(source)]);
  if (plain.size > MOST_BYTES) throw new RangeError(`With its files, the case ${TOO_LARGE}`);
  const packed = await new Response(
    plain.stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  return fromUint8Array(new Uint8Array(packed), true);
}

/** It stops at the limit, however much more there would be. */
async function inflate(bytes: Uint8Array): Promise<string> {
  // Small pieces keep each step of the stream small too.
  const pieces = Array.from({ length: Math.ceil(bytes.length / 1024) }, (_, k) =>
    bytes.slice(1024 * k, 1024 * (k + 1)),
  );
  const feed = new ReadableStream<BufferSource>({
    pull(controller) {
      const piece = pieces.shift();
      if (piece) controller.enqueue(piece);
      else controller.close();
    },
  });
  const reader = feed.pipeThrough(new DecompressionStream('deflate')).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    parts.push(next.value);
    if ((size += next.value.length) <= MOST_BYTES) continue;
    await reader.cancel();
    throw new RangeError(TOO_LARGE);
  }
  return new Blob(parts).text();
}

export async function decodeLink(code: string): Promise<Source> {
  try {
    return revive(await inflate(toUint8Array(code)));
  } catch (error) {
    const why =
      error instanceof RangeError
        ? error.message
        : 'is damaged, perhaps cut short on its way. Ask for it again, or for the case file.';
    throw new Error(`This link ${why}`, { cause: error });
  }
}
