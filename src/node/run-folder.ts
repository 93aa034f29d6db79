import {
  accessSync,
  appendFileSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CaseError } from '../case/errors.js';
import { messageOf } from '../format.js';
import { PICTURE_NAMES } from '../output/album.js';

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
/** A file has this ending until it is whole. */
const PARTIAL = '.partial';

export function frameFile(index: number, moves: boolean): string {
  return `${FRAMES}/frame-${String(index).padStart(4, '0')}.${moves ? 'vtr' : 'vti'}`;
}

/** The files in a folder that a run writes. */
function runFiles(folder: string): string[] {
  const list = (path: string, test: (name: string) => boolean): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory()
      ? readdirSync(path)
          .filter((name) => test(name.endsWith(PARTIAL) ? name.slice(0, -PARTIAL.length) : name))
          .map((name) => join(path, name))
      : [];
  return [
    ...list(folder, (name) => FILES.includes(name)),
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
    throw refuse('already holds a run. Choose another --out, or replace the run with --overwrite.');
}

/** The folder of one run. */
export class RunFolder {
  constructor(readonly path: string) {}

  /** Takes a folder that `checkFolder` has passed, and removes any earlier run from it. */
  static at(path: string): RunFolder {
    mkdirSync(path, { recursive: true });
    for (const file of runFiles(path)) rmSync(file);
    const frames = join(path, FRAMES);
    if (statSync(frames, { throwIfNoEntry: false })?.isDirectory() && readdirSync(frames).length === 0)
      rmdirSync(frames);
    return new RunFolder(path);
  }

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

  /** Writes a file from its pieces. It appears under its name only when it is whole. */
  write(name: string, pieces: Iterable<string | Uint8Array>): void {
    const path = join(this.path, name);
    mkdirSync(dirname(path), { recursive: true });
    const file = openSync(path + PARTIAL, 'w');
    try {
      for (const piece of pieces) writeFileSync(file, piece);
    } catch (error) {
      closeSync(file);
      rmSync(path + PARTIAL);
      throw new Error(`cannot write ${path}: ${messageOf(error)}`, { cause: error });
    }
    closeSync(file);
    renameSync(path + PARTIAL, path);
  }

  append(name: string, text: string): void {
    appendFileSync(join(this.path, name), text);
  }
}
