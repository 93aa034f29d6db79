// What a sweep stores, so that it can be repeated, and so that its jobs need no case file.

import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { CaseError } from '../../case/errors.js';
import { messageOf } from '../../format.js';
import { patiently, writeWhole } from '../files.js';
import { WriteError } from '../folder/output-folder.js';

const SWEEP_VERSION = 1;

/** One kind of JSON file. */
class RecordFile<Content extends object> {
  constructor(
    readonly name: string,
    private readonly schema: z.ZodType<Content>,
    private readonly cure: string,
  ) {}

  /** Undefined if the folder has none. Throws a CaseError if it cannot be used. */
  read(folder: string): Content | undefined {
    const file = join(folder, this.name);
    if (!existsSync(file)) return undefined;
    const refuse = (message: string): CaseError => new CaseError([{ file, message }]);
    const { cure } = this;
    let json: unknown;
    try {
      json = JSON.parse(patiently(() => readFileSync(file, 'utf8')));
    } catch (error) {
      throw refuse(`cannot be read: ${messageOf(error)}. ${cure}`);
    }
    const version = z.object({ version: z.int().min(1) }).safeParse(json).data?.version;
    if (version === undefined) throw refuse(`is damaged: it has no version. ${cure}`);
    if (version > SWEEP_VERSION) throw refuse('was written by a later release. Upgrade covolume.');
    const { data, error } = this.schema.safeParse(json);
    if (error) throw refuse(`is damaged: it has no valid ${error.issues[0].path.join('.')}. ${cure}`);
    return data;
  }

  /** Whether the folder has a sound one. A file of that name that is not may be a user's. */
  isIn(folder: string): boolean {
    try {
      return this.read(folder) !== undefined;
    } catch (error) {
      if (error instanceof CaseError) return error.message.includes('later release');
      throw error;
    }
  }

  /** Throws a CaseError if the folder has none. */
  require(folder: string): Content {
    const content = this.read(folder);
    if (content) return content;
    throw new CaseError([{ file: join(folder, this.name), message: 'is missing. Repeat the sweep.' }]);
  }

  write(folder: string, content: Content): void {
    const text = JSON.stringify({ version: SWEEP_VERSION, ...content }, null, 2);
    const path = join(folder, this.name);
    try {
      writeWhole(path, [`${text}\n`]);
    } catch (error) {
      throw new WriteError(`cannot write ${path}: ${messageOf(error)}`, { cause: error });
    }
  }

  remove(folder: string): void {
    if (this.isIn(folder))
      patiently(() => {
        rmSync(join(folder, this.name));
      });
  }
}

const point = z.object({
  folder: z.string().regex(/^\w[\w.=-]*$/),
  /** For each varied path, which of its values this point has. */
  choice: z.array(z.int().min(0)),
  factor: z.number().positive(),
  /** Why its case is not valid. Such a point has no folder. */
  refusal: z.string().optional(),
});

const manifest = z
  .object({
    name: z.string(),
    vary: z.array(
      z.object({
        path: z.string(),
        /** As they were typed, and in SI where the case makes numbers of them. */
        values: z.array(z.object({ text: z.string(), number: z.number().optional() })),
      }),
    ),
    /** Those of `--refine`, from coarse to fine. Points that differ only in their factor follow each other. */
    factors: z.array(z.number().positive()),
    points: z.array(point).min(1),
  })
  .refine(
    ({ vary, points }) =>
      points.every(({ choice }) => vary.every(({ values }, k) => choice[k] < values.length)),
    { path: ['points'] },
  );

const pointCase = z.object({
  /** As resolved. */
  case: z.record(z.string(), z.unknown()),
  /** A resolved case holds all else that it needs, but these it only names. */
  earlierRuns: z.array(z.object({ from: z.string(), folder: z.string(), sha256: z.string() })),
  /** Why the last attempt ended without a summary. */
  error: z.string().optional(),
});

const jobs = z.object({ ids: z.array(z.string().regex(/^\d+$/)).min(1), cluster: z.string().optional() });

export type Manifest = z.output<typeof manifest>;
export type Point = z.output<typeof point>;
export type PointCase = z.output<typeof pointCase>;
export type Jobs = z.output<typeof jobs>;

export const MANIFEST = new RecordFile(
  'sweep.json',
  manifest,
  'Remove it: the finished points will be kept.',
);
/** In each point's folder. */
export const POINT_CASE = new RecordFile(
  'point.json',
  pointCase,
  "Remove this point's folder, and it will run again.",
);
/** From when the jobs are submitted until they are gathered. */
export const JOBS = new RecordFile('jobs.json', jobs, 'Remove it once its jobs have ended.');
