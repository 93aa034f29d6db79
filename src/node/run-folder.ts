import {
  accessSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CaseError } from '../case/errors.js';
import { messageOf } from '../format.js';
import { PICTURE_NAMES } from '../output/album.js';
import { withFile } from './files.js';
import { lockFolder, type Lock } from './lock.js';

const FILES = [
  'summary.json',
  'final.csv',
  'probes.csv',
  'history.csv',
  'residuals.csv',
  'forces.csv',
  'surface.csv',
  'sections.csv',
  'lines.csv',
  'convergence.csv',
  'fields.pvd',
  'report.html',
  ...PICTURE_NAMES.map((name) => `${name}.png`),
];
const FRAMES = 'frames';
const FRAME = /^frame-\d+\.vt[ir]$/;
export const CHECKPOINT_NAME = /^checkpoint-(\d+)\.bin$/;
/** A file is hidden under such a name until it is whole. */
const PARTIAL = /^\.(.*)\.partial$/;
/** The case of a run that has no checkpoint yet, as resolved. */
export const BEGUN = '.begun.json';

/** The disk is full, or the like. */
export class WriteError extends Error {}

export function checkpointFile(step: number): string {
  return `checkpoint-${String(step).padStart(8, '0')}.bin`;
}

export function frameFile(index: number, moves: boolean): string {
  return `${FRAMES}/frame-${String(index).padStart(4, '0')}.${moves ? 'vtr' : 'vti'}`;
}

/** The files in a folder that a run writes. */
function runFiles(folder: string): string[] {
  const list = (path: string, test: (name: string) => boolean): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory()
      ? readdirSync(path)
          .filter((name) => test(name.replace(PARTIAL, '$1')))
          .map((name) => join(path, name))
      : [];
  return [
    ...list(folder, (name) => FILES.includes(name) || name === BEGUN || CHECKPOINT_NAME.test(name)),
    ...list(join(folder, FRAMES), (name) => FRAME.test(name)),
  ];
}

/** Whether it has any whole file that a run writes. */
export function holdsRun(folder: string): boolean {
  return runFiles(folder).some((file) => !PARTIAL.test(basename(file)));
}

/** Throws a CaseError if a run could not, or should not, go into a folder. It changes nothing. */
export function checkFolder(folder: string, overwrite: boolean): void {
  const refuse = (message: string): CaseError => new CaseError([{ file: folder, message }]);
  if (folder === '') throw new CaseError([{ file: '--out', message: 'is empty. Name a folder.' }]);
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory())
    throw refuse(`cannot be a folder, as ${existing} is a file. Choose another --out.`);
  try {
    accessSync(existing, constants.W_OK);
  } catch (error) {
    throw refuse(`cannot be written: ${messageOf(error)}. Choose another --out.`);
  }
  if (statSync(join(folder, FRAMES), { throwIfNoEntry: false })?.isFile())
    throw refuse(`holds a file named ${FRAMES}, where a run needs a folder. Choose another --out.`);
  if (!overwrite && holdsRun(folder))
    throw refuse(
      'already holds a run. Choose another --out, go on with --resume, or replace the run with --overwrite.',
    );
}

/** The folder of one run. */
export class RunFolder {
  private lock: Lock | undefined;

  constructor(readonly path: string) {}

  /** A new folder, named for the case and the time of day. */
  static under(parent: string, name: string): RunFolder {
    const now = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
    const stamp = now.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
    const slug =
      name
        .replace(/[^\w-]+/g, '-')
        .slice(0, 40)
        .replace(/^-+|-+$/g, '') || 'run';
    mkdirSync(parent, { recursive: true });
    for (let n = 1; ; n++) {
      const path = join(parent, `${slug}-${stamp}${n > 1 ? `-${n}` : ''}`);
      // Only the call that makes the folder gets a result, so two runs cannot take the same one.
      if (!existsSync(path) && mkdirSync(path, { recursive: true })) return new RunFolder(path);
    }
  }

  /** Makes the folder if need be, and keeps other runs out until `release`. Throws a CaseError if one is there. */
  async claim(): Promise<void> {
    mkdirSync(this.path, { recursive: true });
    this.lock ??= await lockFolder(this.path);
  }

  async release(): Promise<void> {
    await this.lock?.();
  }

  /** Removes what a run writes, but for the files that are `kept`. */
  clear(kept: readonly string[] = []): void {
    const keep = new Set(kept.map((name) => join(this.path, name)));
    // If this is cut short, what is left must pass neither for a finished run nor for one to resume.
    const rank = (file: string): number =>
      CHECKPOINT_NAME.test(basename(file)) ? 1 : basename(file) === 'summary.json' ? 0 : 2;
    for (const file of runFiles(this.path).sort((a, b) => rank(a) - rank(b)))
      if (!keep.has(file)) rmSync(file);
    const frames = join(this.path, FRAMES);
    if (statSync(frames, { throwIfNoEntry: false })?.isDirectory() && readdirSync(frames).length === 0)
      rmdirSync(frames);
  }

  /**
   * Writes a file from its pieces. It appears under its name only when it is whole and, if it is to be `durable`, on
   * the disk itself. Throws a WriteError.
   */
  write(name: string, pieces: Iterable<string | Uint8Array>, { durable = false } = {}): void {
    this.change(name, (path) => {
      const partial = join(dirname(path), `.${basename(path)}.partial`);
      mkdirSync(dirname(path), { recursive: true });
      try {
        withFile(partial, 'w', (file) => {
          for (const piece of pieces) writeFileSync(file, piece);
          if (durable) fsyncSync(file);
        });
        renameSync(partial, path);
      } finally {
        rmSync(partial, { force: true });
      }
    });
  }

  /** Does some work on a file, if the folder is still this run's. Throws a WriteError. */
  change<Result>(name: string, work: (path: string) => Result): Result {
    const path = join(this.path, name);
    if (this.lock && !this.lock.isHeld())
      throw new WriteError(`cannot write ${path}: its folder has been removed, or another run has taken it`);
    try {
      return work(path);
    } catch (error) {
      throw new WriteError(`cannot write ${path}: ${messageOf(error)}`, { cause: error });
    }
  }
}
