// Keeps two runs out of one folder. Each leaves an empty file whose name says who it is, and then looks for others.

import { createHash, randomBytes } from 'node:crypto';
import {
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { CaseError } from '../case/errors.js';

const NAME = /^\.lock-(\w+)-(\d+)-(\d+)-\w+$/;
/** A holder touches its file this often, in milliseconds. That is all that another machine can see of it. */
const HEARTBEAT = 1000;
/** It is watched for this long before it is taken for dead, unless it is older than any two clocks disagree. */
const SILENCE = 30_000;
const ANCIENT = 3_600_000;
/** Two that come at the same moment both step back, and try again. */
const TRIES = 4;

export interface Lock {
  (): Promise<void>;
  /** False if another process has taken this one for dead. */
  isHeld(): boolean;
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Process numbers mean something only within one of these. */
function machine(): string {
  const namespace = attempt(() => readlinkSync('/proc/self/ns/pid')) ?? '';
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 12);
}

/** Where the system says: when a process started, since numbers are used again, and whether it has ended. */
function factsOf(pid: number): { started: string; ended: boolean } | undefined {
  const fields = attempt(() =>
    readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' '),
  );
  return fields && { started: fields[19], ended: fields[0] === 'Z' };
}

function isRunning(pid: number, started: string): boolean {
  const facts = factsOf(pid);
  if (facts) return facts.started === started && !facts.ended;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

async function isBeating(file: string): Promise<boolean> {
  const touched = (): number | undefined => statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  const first = touched();
  if (first === undefined || Date.now() - first > ANCIENT) return false;
  for (let waited = 0; waited < SILENCE; waited += HEARTBEAT / 4) {
    await setTimeout(HEARTBEAT / 4);
    const latest = touched();
    if (latest !== first) return latest !== undefined;
  }
  return false;
}

/** Describes a live holder other than `own`. The files of dead ones are removed. */
async function otherHolder(folder: string, own: string): Promise<string | undefined> {
  for (const name of readdirSync(folder)) {
    const [, host, pid, started] = NAME.exec(name) ?? [];
    if (!host || name === own) continue;
    const isHere = host === machine();
    if (isHere ? isRunning(Number(pid), started) : await isBeating(join(folder, name)))
      return `process ${pid}${isHere ? '' : ' on another machine'}`;
    rmSync(join(folder, name), { force: true });
  }
  return undefined;
}

/** Takes a folder that exists, and gives the function that releases it. Throws a CaseError if it is in use. */
export async function lockFolder(folder: string): Promise<Lock> {
  const started = factsOf(process.pid)?.started ?? 0;
  const name = `.lock-${machine()}-${process.pid}-${started}-${randomBytes(4).toString('hex')}`;
  const file = join(folder, name);
  for (let tried = 1; ; tried++) {
    writeFileSync(file, '');
    const heartbeat = setInterval(() => {
      attempt(() => {
        utimesSync(file, new Date(), new Date());
      });
    }, HEARTBEAT).unref();
    const release = (): Promise<void> => {
      clearInterval(heartbeat);
      rmSync(file, { force: true });
      return Promise.resolve();
    };
    const holder = await otherHolder(folder, name);
    if (!holder) return Object.assign(release, { isHeld: () => attempt(() => statSync(file)) !== undefined });
    await release();
    if (tried === TRIES) {
      const message = `is in use by another run (${holder}). Wait for it, stop it, or choose another --out.`;
      throw new CaseError([{ file: folder, message }]);
    }
    await setTimeout(100 * Math.random());
  }
}
