// File operations that are whole or not at all, and that outlast another program's passing hold on a file.

import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';

/** How long to wait for a held file, in milliseconds. Elsewhere than on Windows, only a network share holds one. */
export const PATIENCE = process.platform === 'win32' ? 60_000 : 15_000;
const LONGEST_PAUSE = 100;

/** A file is hidden under such a name until it is whole. */
export const PARTIAL = /(?<=^|\/)\.([^/]*)\.partial$/;

export type Pieces = Iterable<string | Uint8Array>;

export function withFile<Result>(path: string, flags: string, use: (file: number) => Result): Result {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

/** Windows gives these while a virus scanner, an indexer or a spreadsheet has a file open. */
export function isHeld(error: unknown): boolean {
  return ['EPERM', 'EACCES', 'EBUSY'].includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** Tries again while a file is held. `mayWait` is asked before each pause, with the milliseconds so far. */
export function patiently<Result>(
  work: () => Result,
  mayWait: (waited: number) => boolean = (waited) => waited < PATIENCE,
): Result {
  for (let waited = 0; ;) {
    try {
      return work();
    } catch (error) {
      if (!isHeld(error) || !mayWait(waited)) throw error;
      const pause = Math.min(waited + 5, LONGEST_PAUSE);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      waited += pause;
    }
  }
}

export interface WholeOptions {
  /** Forces it to the disk itself. */
  durable?: boolean;
  /** Called once it is written under its hidden name, with the CRC-32 of its bytes. */
  onWritten?: (partial: string, crc: number) => void;
  mayWait?: (waited: number) => boolean;
}

/** Writes a file from its pieces. It appears under its name only when it is whole. */
export function writeWhole(
  path: string,
  pieces: Pieces,
  { durable, onWritten, mayWait }: WholeOptions = {},
): void {
  const partial = join(dirname(path), `.${basename(path)}.partial`);
  patiently(() => mkdirSync(dirname(path), { recursive: true }), mayWait);
  try {
    let crc = 0;
    const file = patiently(() => openSync(partial, 'w'), mayWait);
    try {
      for (const piece of pieces) {
        const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
        writeFileSync(file, bytes);
        if (bytes.length > 0) crc = crc32(bytes, crc);
      }
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    onWritten?.(partial, crc);
    patiently(() => {
      renameSync(partial, path);
    }, mayWait);
  } catch (error) {
    discard(partial);
    throw error;
  }
}

/** Removes a file of no value, if that can be done soon. */
export function discard(path: string): void {
  try {
    patiently(
      () => {
        rmSync(path, { force: true });
      },
      (waited) => waited < 1000,
    );
  } catch {
    // The next run in the folder removes it.
  }
}

/** The CRC-32 of the first bytes of a file; undefined if it is shorter. */
export function crcOf(file: number, length: number): number | undefined {
  const window = Buffer.allocUnsafe(Math.min(length, 2 ** 20));
  let crc = 0;
  for (let at = 0; at < length;) {
    const read = readSync(file, window, 0, Math.min(window.length, length - at), at);
    if (read === 0) return undefined;
    crc = crc32(window.subarray(0, read), crc);
    at += read;
  }
  return crc;
}

/** The start of a file as text. It is empty if there is no such file. */
export function startOf(path: string, length = 400): string {
  const bytes = Buffer.alloc(length);
  try {
    return bytes.toString(
      'utf8',
      0,
      patiently(() => withFile(path, 'r', (file) => readSync(file, bytes))),
    );
  } catch {
    return '';
  }
}

/** The folders on an absolute path that are not there, the deepest first. The last may be a drive or a share. */
export function missingFolders(path: string): string[] {
  const missing: string[] = [];
  for (let folder = path; !existsSync(folder) && folder !== missing.at(-1); folder = dirname(folder))
    missing.push(folder);
  return missing;
}
