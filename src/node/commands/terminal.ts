import { fstatSync, writeFileSync } from 'node:fs';
import { messageOf, oneLine, printable } from '../../format.js';

const STREAMS = { stdout: 1, stderr: 2 } as const;
type Stream = keyof typeof STREAMS;

const failed = new Set<Stream>();

function fail(stream: Stream, error: unknown): void {
  // A reader such as `head` may close the pipe early.
  if ((error as NodeJS.ErrnoException).code === 'EPIPE' || failed.has(stream)) return;
  failed.add(stream);
  if (stream === 'stdout') notify(`error: cannot write to standard output: ${messageOf(error)}`);
}

/** Makes a failed write to either stream end the process with status 1, whatever the command says later. */
export function watchStreams(): void {
  for (const stream of ['stdout', 'stderr'] as const)
    process[stream].on('error', fail.bind(undefined, stream));
  process.on('exit', (status) => {
    if (failed.size > 0 && status === 0) process.exitCode = 1;
  });
}

/** Text as it is. Node's stream for a file drops the rest of a write that the disk took only in part. */
export function print(text: string, stream: Stream = 'stdout'): void {
  try {
    if (fstatSync(STREAMS[stream]).isFile()) writeFileSync(STREAMS[stream], text);
    else process[stream].write(text);
  } catch (error) {
    fail(stream, error);
  }
}

/** A result, on standard output. */
export function say(text: string): void {
  print(`${printable(text)}\n`);
}

/** Progress or a notice, on standard error. */
export function notify(text: string): void {
  print(`${printable(text)}\n`, 'stderr');
}

/** Rows of cells as lines of text. Columns from `firstNumber` on are aligned to the right. */
export function columns(rows: readonly (readonly string[])[], firstNumber = Infinity): string {
  const widths =
    rows.at(0)?.map((_, k) => rows.reduce((most, row) => Math.max(most, row[k].length), 0)) ?? [];
  const line = (row: readonly string[]): string =>
    row
      .map(oneLine)
      .map((cell, k) => (k < firstNumber ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
      .join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
