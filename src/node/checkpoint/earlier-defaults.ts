// A run or a sweep goes on with the defaults that it began with, though a later release has changed them.

import type { Case } from '../../case/case.js';
import { loadCase } from '../../case/load.js';
import { SIDE_NAMES } from '../../mesh/metrics.js';

interface Default {
  path: [section: string, key: string];
  /** What a case has there if the default applies to it. For most keys that is nothing. */
  written?: string;
  /** In the resolved case, of the first release and of this one. */
  was: unknown;
  is: unknown;
}

type Sections = Partial<Record<string, Record<string, unknown> | null>>;

const CHANGED: Default[] = [
  { path: ['solver', 'contactCure'], was: false, is: true },
  { path: ['solver', 'twoPhase'], was: 'warn', is: 'auto' },
  { path: ['piston', 'after'], was: 'follow', is: 'hold' },
  // The long sides of a mesh of one row or column.
  ...SIDE_NAMES.map((side): Default => ({
    path: ['boundaries', side],
    written: 'wall',
    was: 'wall',
    is: { wall: {} },
  })),
];

/** The earlier defaults that some stored settings have, among the keys that a case leaves to them. */
export function earlierDefaults({ source }: Case, stored: unknown): Default[] {
  return CHANGED.filter(({ path, written, was }) => {
    const keys = (stored as Sections | null | undefined)?.[path[0]];
    // The implicit scheme had no contact cure, and so no such key.
    return keys && (keys[path[1]] ?? false) === was && source.raw(path) === written;
  });
}

export function withDefaults<Keys extends object>(settings: Keys, defaults: readonly Default[]): Keys {
  return defaults.reduce((changed, { path: [section, key], was, is }) => {
    const keys = (changed as Sections)[section];
    return JSON.stringify(keys?.[key]) === JSON.stringify(is)
      ? { ...changed, [section]: { ...keys, [key]: was } }
      : changed;
  }, settings);
}

/** The case as it goes on from a run that had these settings. */
export function continuing(input: Case, stored: unknown): Case {
  const settings = withDefaults(input.settings, earlierDefaults(input, stored));
  const { contactCure = input.scheme.contactCure } = settings.solver;
  const kept = { ...input, settings, scheme: { ...input.scheme, contactCure } };
  if (settings.piston === input.settings.piston && settings.boundaries === input.settings.boundaries)
    return kept;
  const { piston, boundaries } = loadCase(settings);
  return { ...kept, piston, boundaries };
}
