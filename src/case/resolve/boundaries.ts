import { withUnit } from '../../format.js';
import type { Grid } from '../../mesh/grid.js';
import { axisOf, opposite, RADIAL_AXIS, SIDE_NAMES } from '../../mesh/metrics.js';
import type { Settings } from '../schema/schema.js';
import type { CaseSource } from '../source.js';
import { toSI } from '../units.js';
import { readInflow, type InflowContext, type Schedule } from './inflow.js';
import { readReservoir, type Reservoir } from './reservoir.js';
import { named } from './states.js';

/** A side whose ghost cells depend on the gas inside. `back` is a back pressure, which a case writes as `outflow: { p }`. */
export type CharacteristicBoundary = { kind: 'back'; p: number } | { kind: 'farfield' } | Reservoir;

/** The condition on one side of the mesh. The axis of symmetry counts as a wall, whose faces have no area. */
export type Boundary =
  | { kind: 'wall'; surface?: Surface }
  | { kind: 'outflow' | 'periodic'; characteristic?: CharacteristicBoundary; extrapolates?: true }
  | { kind: 'inflow'; schedule: Schedule; characteristic?: CharacteristicBoundary };

/** A reservoir or a far field is an inflow of one state, and a back pressure an outflow, with a rule of its own. */
export function characteristicOf(boundary: Boundary): CharacteristicBoundary | undefined {
  return boundary.kind === 'wall' ? undefined : boundary.characteristic;
}

/** Whether a side is a plain `outflow`, which opens on the surroundings. `extrapolate` is an outflow that has none. */
export function hasSurroundings(boundary: Boundary): boolean {
  return boundary.kind === 'outflow' && !boundary.characteristic && !boundary.extrapolates;
}

/** How a wall meets a gas that has `transport`. Without a temperature it is adiabatic. */
export interface Surface {
  T?: number;
  slip?: boolean;
  /** Its own velocity along itself, and its rotation about the axis in rad/s. */
  u?: number;
  v?: number;
  swirl?: number;
}

/** One for each side, in the order of SIDE_NAMES, and the `boundaries` of the resolved case. */
export function readBoundaries(
  settings: Settings['boundaries'],
  grid: Grid,
  hasTransport: boolean,
  context: InflowContext & { at: CaseSource },
): { sides: Boundary[]; boundaries: Settings['boundaries'] } {
  const { at } = context;
  const boundaries = { ...settings };
  const sides = SIDE_NAMES.map((name, side): Boundary => {
    const path = ['boundaries', name];
    const onAxis = name === 'yMin' && grid.axisymmetric && grid.bounds[1][0] === 0;
    // A mesh of one row or column is a pipe if the case names its long side, and otherwise a slab with no edges.
    const isLong = hasTransport && !onAxis && !grid.isActive(axisOf(side));
    if (isLong && boundaries[name] === 'wall' && at.isTyped(path)) boundaries[name] = { wall: {} };
    const given = (boundaries[name] ??= onAxis ? 'axis' : 'wall');
    if (onAxis && given !== 'axis' && given !== 'wall')
      throw at.error(path, 'is the axis, as the mesh starts at y = 0. Remove this key.');
    if (given === 'axis' && !onAxis)
      throw at.error(
        path,
        'the axis is yMin of an axisymmetric mesh that starts at y = 0. For a plane of symmetry use wall.',
      );
    if (given === 'periodic' && axisOf(side) === RADIAL_AXIS && grid.axisymmetric)
      throw at.error(path, 'a radius cannot be periodic. Use wall or outflow.');
    if (given === 'periodic' && settings[SIDE_NAMES[opposite(side)]] !== 'periodic') {
      throw at.error(
        path,
        `is periodic, but ${SIDE_NAMES[opposite(side)]} is not. Make both periodic, or neither.`,
      );
    }
    if (given === 'extrapolate') return { kind: 'outflow', extrapolates: true };
    if (typeof given === 'string') return { kind: given === 'axis' ? 'wall' : given };
    const kinds = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
    if (kinds.length !== 1)
      throw at.error(path, 'needs exactly one of inflow, outflow, reservoir, farfield and wall.');
    if (given.wall) {
      const across = axisOf(side) === 0 ? 'u' : 'v';
      if (given.wall[across] !== undefined)
        throw at.error(
          [...path, 'wall', across],
          'would move the wall through the gas. A wall may only slide along itself; a piston moves xMax.',
        );
      return {
        kind: 'wall',
        surface: { ...given.wall, swirl: toSI(given.wall.swirl ?? 0, 'angular speed') },
      };
    }
    if (!grid.isActive(axisOf(side))) {
      throw at.error(
        path,
        `nothing flows along ${name[0]}, since the mesh is one cell long that way. Add cells, or move the ${kinds[0][0]}.`,
      );
    }
    if (given.outflow) return { kind: 'outflow', characteristic: { kind: 'back', p: given.outflow.p } };
    if (given.inflow === undefined) {
      const [key, stateName] =
        given.reservoir === undefined ? ['farfield', given.farfield ?? ''] : ['reservoir', given.reservoir];
      const state = named(context.states, stateName, [...path, key], at);
      const characteristic: CharacteristicBoundary =
        key === 'farfield' ? { kind: key } : readReservoir(state, [...path, key], at);
      return {
        kind: 'inflow',
        schedule: readInflow([{ state: stateName }], path, context).schedule,
        characteristic,
      };
    }
    const { schedule, resolved } = readInflow(given.inflow, [...path, 'inflow'], context);
    boundaries[name] = { ...given, inflow: resolved };
    const pressures = [...context.states.values()].map(({ p }) => p);
    const highest = schedule.reduce((most, { p }) => Math.max(most, p), 0);
    if (highest < 1e-3 * Math.min(...pressures))
      at.warn(
        path,
        `the inflow's pressure is at most ${withUnit(highest, 'Pa')}, far below that of any state. A bare number is in pascals.`,
      );
    if (highest > 1.5 * Math.min(...pressures) && schedule.every(({ u, v }) => u === 0 && v === 0)) {
      at.warn(
        path,
        'an inflow holds its state as it is, so one at rest is no reservoir: the gas that it lets in loses pressure. Give it a velocity, or use { reservoir: STATE }.',
      );
    }
    return { kind: 'inflow', schedule };
  });
  return { sides, boundaries };
}
