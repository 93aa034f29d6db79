import type { Problem } from '../case/problem.js';
import { place, round, withUnit } from '../format.js';
import type { Point } from '../mesh/grid.js';
import type { Alert } from '../schemes/solver.js';
import { BIT, FAULTS, type Condition } from '../thermo/conditions.js';
import { publicReading, type Reading } from './snapshot.js';

/** Where and when something went wrong in a run, and the state there. */
export interface Incident {
  step: number;
  time: number;
  place: Point;
  state: Reading;
}

/** A run could not go on. Its simulation still holds the last good fields, unless the device was lost. */
export class RunError extends Error {
  override readonly name = 'RunError';

  constructor(
    message: string,
    readonly incident?: Incident,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

const STEADIER = 'A lower solver.cfl, a larger solver.viscosity.B or solver.viscosity.K = 0 may cure it.';

const TEXTS: Record<Exclude<Condition, 'COLD_MIXTURE'> | 'STALLED', [what: string, advice: string]> = {
  FLOORED: [
    'a floor was applied to the internal energy',
    'It is lost in the rounding of the kinetic energy, so p and T there mean only "very cold". The CPU engine resolves it.',
  ],
  EXTRAPOLATED: [
    'the temperature left the range in which the heat capacities were fitted',
    'They are extrapolated there.',
  ],
  LIQUID: [
    'the fluid is a liquid, colder and denser than its critical point',
    'A cubic is a poor model of a liquid.',
  ],
  TWO_PHASE: [
    'the gas crossed saturation into the two-phase region',
    'It would condense or boil there, but is computed as one metastable phase.',
  ],
  UNSTABLE: [
    'the gas became mechanically unstable (dp/drho or p is not positive)',
    'The sound speed has a floor there. A smeared contact near the critical point does this and recovers; solver.contactCure shortens that, but not the first steps. If the gas really condenses, the results are not to be trusted.',
  ],
  NO_DENSITY: ['the density is no longer positive', STEADIER],
  NO_VOLUME: ['the density passed the greatest that the equation of state allows', STEADIER],
  NO_TEMPERATURE: [
    'the gas no longer has a positive temperature',
    `${STEADIER} If a warning came first, look there for the cause.`,
  ],
  STALLED: ['the time step collapsed', STEADIER],
};

export function incidentOf(
  { grid, medium }: Problem,
  { step, time, cell, reading }: Omit<Alert, 'condition'>,
): Incident {
  return { step, time, place: grid.centreOf(cell), state: publicReading(medium, reading) };
}

export function describeIncident(
  condition: keyof typeof TEXTS,
  { step, time, place: at, state }: Incident,
): string {
  const [what, advice] = TEXTS[condition];
  // After a fault the equation of state has no answer.
  const answered = condition === 'STALLED' || !(BIT[condition] & FAULTS);
  const values: [string, number, string][] = [
    ['rho', state.rho, 'kg/m3'],
    ['u', state.u, 'm/s'],
    ['v', state.v, 'm/s'],
    ['e', state.e, 'J/kg'],
  ];
  if (answered) values.push(['p', state.p, 'Pa'], ['T', state.T, 'K']);
  const shown = values.map(([name, value, unit]) =>
    Number.isFinite(value) ? `${name} = ${round(value, 6)} ${unit}` : `${name} out of range`,
  );
  for (const [name, share] of Object.entries(state.massFractions))
    shown.push(`Y_${name} = ${round(share, 3)}`);
  return `${what} at step ${step}, t = ${withUnit(time, 's', 6)}, ${place(at)}: ${shown.join(', ')}. ${advice}`;
}
