// Whether a case may go on from a checkpoint.

import type { Case } from '../../case/case.js';
import { quote, type Path } from '../../case/errors.js';
import type { Settings } from '../../case/schema.js';
import { count, withUnit } from '../../format.js';
import type { Checkpoint } from './store.js';

/** The keys that say when to stop, or what to show. Any other shapes the flow, or the tables already written. */
const FREE = new Set([
  '$schema',
  'name',
  'description',
  'measured',
  'time',
  'piston.crank.to',
  ...['frames', 'every', 'times', 'checkpointEvery'].map((key) => `output.${key}`),
]);

interface Change {
  path: Path;
  was: string;
}

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

export function firstChange(before: unknown, now: unknown, path: Path, free = FREE): Change | undefined {
  if (before === now || (path.length < 4 && free.has(path.join('.')))) return undefined;
  if (!isContainer(before) || !isContainer(now))
    return { path, was: before === undefined ? 'not there' : quote(before) };
  const [old, own] = [Object.keys(before), Object.keys(now)];
  for (const key of Array.isArray(now) && old.length === own.length ? own : new Set([...own, ...old])) {
    const change = firstChange(
      before[key],
      now[key],
      [...path, Array.isArray(now) ? Number(key) : key],
      free,
    );
    if (change) return change;
  }
  // The order of names is that of the columns and of the species.
  const isNamed =
    ['states', 'probes', 'sections', 'lines'].includes(String(path)) ||
    ['moles', 'masses'].includes(String(path.at(-1)));
  return isNamed && String(old) !== String(own) ? { path, was: `in the order ${quote(old)}` } : undefined;
}

/** Throws a CaseError if the case changes the physics, or ends before the checkpoint. */
export function checkContinuity(input: Case, checkpoint: Checkpoint): void {
  const { settings, source, end } = input;
  const before = JSON.parse(checkpoint.case) as Settings;
  const afresh = 'or start again with --overwrite or another --out';
  const change = firstChange(before, JSON.parse(JSON.stringify(settings)), []);
  if (change)
    throw source.error(
      change.path,
      `was ${change.was} in the run that is to be resumed, and --resume may change only when it ends and what it shows. Change it back, ${afresh}.`,
    );
  const { time, steps } = checkpoint.simulation.solver;
  if (end < time)
    throw source.error(
      settings.time.end === undefined && settings.piston?.crank ? ['piston', 'crank', 'to'] : ['time', 'end'],
      `ends the run at ${withUnit(end, 's', 6)}, and its checkpoint is already at ${withUnit(time, 's', 6)}. Raise it, ${afresh}.`,
    );
  if ((settings.time.steps ?? Infinity) < steps)
    throw source.error(
      ['time', 'steps'],
      `is less than the ${count(steps)} that the run has already taken. Raise it, ${afresh}.`,
    );
  if (input.scheme.name !== 'implicit') return;
  const [was, is] = [checkpoint.end / (before.time.steps ?? NaN), end / (settings.time.steps ?? NaN)];
  if (Number.isNaN(was) ? Number.isNaN(is) : Math.abs(is / was - 1) < 1e-9) return;
  throw source.error(
    ['time', 'steps'],
    Number.isNaN(was)
      ? `fixes the steps, and the run that is to be resumed chose its own. Remove it, ${afresh}.`
      : `must keep the equal steps of ${withUnit(was, 's', 6)} that the run has taken so far. Give ${count(Math.round(end / was))} steps and an end of ${withUnit(Math.round(end / was) * was, 's', 10)}, ${afresh}.`,
  );
}
