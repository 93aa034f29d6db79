import { createHash } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CaseError } from '../case/errors.js';
import { messageOf } from '../format.js';
import { PICTURE_NAMES } from '../output/album.js';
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
/** A table is known again by this many of its last bytes. */
const TAIL = 4096;

/** How far a table that grows with the run had got. */
export interface TableMark {
  name: string;
  length: number;
  tail: string;
}

/** The disk is full, or the like. */
export class WriteError extends Error {}

export function checkpointFile(step: number): string {
  return `checkpoint-${String(step).padStart(8, '0')}.bin`;
}

function withFile<Result>(path: string, flags: string, use: (file: number) => Result): Result {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

function tailOf(file: number, length: number): string {
  const bytes = Buffer.alloc(Math.min(TAIL, length));
  readSync(file, bytes, 0, bytes.length, length - bytes.length);
  return createHash('sha256').update(bytes).digest('hex');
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
    ...list(folder, (name) => FILES.includes(name) || CHECKPOINT_NAME.test(name)),
    ...list(join(folder, FRAMES), (name) => FRAME.test(name)),
  ];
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
  if (!overwrite && runFiles(folder).length > 0)
    throw refuse(
      'already holds a run. Choose another --out, go on with --resume, or replace the run with --overwrite.',
    );
}

/** The folder of one run. */
export class RunFolder {
  private lock: Lock | undefined;
  /** The names of those that grow with the run. */
  private readonly tables = new Set<string>();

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

  /** Adds whole rows to a table, or none. It gets its header if it is new. Throws a WriteError. */
  append(name: string, header: () => string, rows: string): void {
    if (!this.tables.has(name) && !existsSync(join(this.path, name))) this.write(name, [header()]);
    this.tables.add(name);
    this.change(name, (path) => {
      const { size } = statSync(path);
      try {
        writeFileSync(path, rows, { flag: 'a' });
      } catch (error) {
        truncateSync(path, size);
        throw error;
      }
    });
  }

  /** Puts the tables on the disk itself, and says how far each has got. */
  markTables(): TableMark[] {
    return [...this.tables].map((name) =>
      this.change(name, (path) =>
        withFile(path, 'r+', (file) => {
          fsyncSync(file);
          const { size } = fstatSync(file);
          return { name, length: size, tail: tailOf(file, size) };
        }),
      ),
    );
  }

  /** Gives the marks whose tables are gone. Throws a CaseError if one has been changed. */
  checkTables(marks: readonly TableMark[]): TableMark[] {
    return marks.filter(({ name, length, tail }) => {
      const path = join(this.path, name);
      if (!existsSync(path)) return true;
      if (withFile(path, 'r', (file) => tailOf(file, length)) === tail) return false;
      const message =
        'has been changed or cut short since the run wrote it, so rows cannot be added. Put it back as it was, or move it away to get a new table from the checkpoint on.';
      throw new CaseError([{ file: path, message }]);
    });
  }

  /** Takes the folder back to what it held at a checkpoint: these tables to their marks, and these frames. */
  rewind(marks: readonly TableMark[], frames: readonly string[]): void {
    const present = marks.filter(({ name }) => FILES.includes(name) && existsSync(join(this.path, name)));
    const checkpoints = readdirSync(this.path).filter((name) => CHECKPOINT_NAME.test(name));
    this.clear([...checkpoints, ...frames, ...present.map(({ name }) => name)]);
    for (const { name, length } of present) {
      truncateSync(join(this.path, name), length);
      this.tables.add(name);
    }
  }

  private change<Result>(name: string, work: (path: string) => Result): Result {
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
