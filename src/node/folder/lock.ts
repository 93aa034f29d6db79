// Keeps two runs out of one folder. Each leaves an empty file whose name says who it is, and then looks for others.

import { createHash, randomBytes } from 'node:crypto';
import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { CaseError } from '../../case/errors.js';
import { discard, patiently } from '../files.js';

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
  /** Shows that its holder lives, while that cannot wait for a timer. */
  touch(): void;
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

/** Undefined if some process has that number, and the system does not say when it started. */
function isRunning(pid: number, started: string): boolean | undefined {
  const facts = factsOf(pid);
  if (facts) return facts.started === started && !facts.ended;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  return undefined;
}

/** On this machine the file's age counts towards the silence, and one from before the last boot is dead. */
async function isBeating(file: string, isHere: boolean): Promise<boolean> {
  const touched = (): number | undefined => statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  const first = touched();
  if (first === undefined) return false;
  const age = Date.now() - first;
  if (age > (isHere ? 1000 * uptime() : ANCIENT)) return false;
  for (
    let waited = isHere ? Math.min(age, SILENCE - 2 * HEARTBEAT) : 0;
    waited < SILENCE;
    waited += HEARTBEAT / 4
  ) {
    await setTimeout(HEARTBEAT / 4);
    const latest = touched();
    if (latest !== first) return latest !== undefined;
  }
  return false;
}

/** Describes a live holder other than `own`. The files of dead ones are removed. */
async function otherHolder(folder: string, own: string): Promise<{ who: string; file: string } | undefined> {
  for (const name of readdirSync(folder)) {
    const [, host, pid, started] = NAME.exec(name) ?? [];
    if (!host || name === own) continue;
    const isHere = host === machine();
    const file = join(folder, name);
    if ((isHere ? isRunning(Number(pid), started) : undefined) ?? (await isBeating(file, isHere)))
      return { who: `process ${pid}${isHere ? '' : ' on another machine'}`, file };
    discard(file);
  }
  return undefined;
}

/** Takes a folder that exists, and gives the function that releases it. Throws a CaseError if it is in use. */
export async function lockFolder(folder: string): Promise<Lock> {
  const started = factsOf(process.pid)?.started ?? 0;
  const name = `.lock-${machine()}-${process.pid}-${started}-${randomBytes(4).toString('hex')}`;
  const file = join(folder, name);
  for (let tried = 1; ; tried++) {
    patiently(() => {
      writeFileSync(file, '');
    });
    const touch = (): void => {
      attempt(() => {
        utimesSync(file, new Date(), new Date());
      });
    };
    const heartbeat = setInterval(touch, HEARTBEAT).unref();
    const release = (): Promise<void> => {
      clearInterval(heartbeat);
      discard(file);
      return Promise.resolve();
    };
    const holder = await otherHolder(folder, name);
    if (!holder) return Object.assign(release, { touch, isHeld: () => existsSync(file) });
    await release();
    if (tried === TRIES) {
      const message = `is in use by another run (${holder.who}). Wait for it, stop it, or choose another --out. If there is no such run, remove ${holder.file}.`;
      throw new CaseError([{ file: folder, message }]);
    }
    await setTimeout(100 * Math.random());
  }
}
