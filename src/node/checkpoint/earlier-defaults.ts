// A run or a sweep goes on with the defaults that it began with, though a later release has changed them.

import type { Case } from '../../case/case.js';
import type { Settings } from '../../case/schema/schema.js';

type SolverSettings = Partial<Settings['solver']>;

/** Under `solver`, in the first release. */
const EARLIER = { contactCure: false, twoPhase: 'warn' } as const;

/** The earlier defaults that some stored settings have, among the keys that a case leaves out. */
export function earlierDefaults({ source }: Case, stored: unknown): SolverSettings {
  const solver = (stored as { solver?: Record<string, unknown> | null } | null | undefined)?.solver;
  return Object.fromEntries(
    Object.entries(EARLIER).filter(
      ([key, value]) => solver?.[key] === value && source.raw(['solver', key]) === undefined,
    ),
  );
}

/** Changes only the keys that are there, since not every scheme has them all. */
export function withDefaults<Keys extends object>(keys: Keys, defaults: SolverSettings): Keys {
  return { ...keys, ...Object.fromEntries(Object.entries(defaults).filter(([key]) => key in keys)) };
}

/** The case as it goes on from a run that had these settings. */
export function continuing(input: Case, stored: unknown): Case {
  const { settings, scheme } = input;
  const defaults = earlierDefaults(input, stored);
  return {
    ...input,
    settings: { ...settings, solver: withDefaults(settings.solver, defaults) },
    scheme: withDefaults(scheme, defaults),
  };
}
