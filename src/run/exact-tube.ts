import type { Case } from '../case/case.js';
import { characteristicOf, hasSurroundings } from '../case/resolve/boundaries.js';
import { riemann, type Wave } from '../exact/riemann.js';
import { extentOf } from '../mesh/shapes/shapes.js';
import { StateError } from '../thermo/gas.js';
import type { FlowState } from '../thermo/states.js';

/** The stretches of one state each along an axis, or undefined if a shape does not span the tube. */
function stretches({ grid, layers }: Case, axis: number): { state: FlowState; end: number }[] | undefined {
  const [low, high] = grid.bounds[axis];
  const boxes = layers.map(({ state, shape }) => {
    const [along, across] = [extentOf(shape, axis), extentOf(shape, 1 - axis)];
    const isBox =
      'polygon' in shape &&
      shape.polygon.length === 4 &&
      new Set(shape.polygon.map(String)).size === 4 &&
      shape.polygon.every((point) => along.includes(point[axis]) && across.includes(point[1 - axis]));
    return {
      state,
      along,
      spans: isBox && across[0] <= grid.bounds[1 - axis][0] && across[1] >= grid.bounds[1 - axis][1],
    };
  });
  if (!boxes.every(({ spans }) => spans)) return undefined;
  const ends = [
    ...new Set([high, ...boxes.flatMap(({ along }) => along).filter((x) => x > low && x < high)]),
  ].sort((a, b) => a - b);
  const parts = ends.flatMap((end) =>
    boxes
      .filter(({ along }) => along[0] < end && along[1] >= end)
      .slice(-1)
      .map(({ state }) => ({ state, end })),
  );
  return parts.filter(({ state }, k) => state !== parts.at(k + 1)?.state);
}

/**
 * The exact state along a case that is a plain shock tube, with `u` along the tube. Undefined for any other case,
 * and once the tube's ends have had an effect.
 */
export function exactTube(input: Case, time: number): ((position: number) => FlowState) | undefined {
  const { grid, bodies, boundaries, initial } = input;
  if (grid.spherical || initial.charges.length > 0 || initial.mappings.length > 0) return undefined;
  const axis = grid.isActive(0) ? 0 : 1;
  const parts =
    grid.isOneDimensional && bodies.length === 0 && !(grid.axisymmetric && axis === 1)
      ? stretches(input, axis)
      : undefined;
  if (parts?.length !== 2 || time === 0) return undefined;
  const diaphragm = parts[0].end;
  const [left, right] = parts.map(({ state: { gas, rho, T, u, v } }) => ({
    gas,
    rho,
    T,
    u: axis === 0 ? u : v,
  }));
  const isUndisturbed = (wave: Wave, end: number): boolean => {
    const [boundary, side] = [boundaries[2 * axis + end], [left, right][end]];
    const front = diaphragm + time * (wave.type === 'shock' ? wave.speed : wave.head);
    const inside = end === 0 ? front >= grid.bounds[axis][0] : front <= grid.bounds[axis][1];
    const { rho, p, u, v } = parts[end].state;
    const characteristic = characteristicOf(boundary);
    if (characteristic?.kind === 'back') return inside && characteristic.p === p;
    // Any other kind is taken to send a wave in, unless it holds the state that is already there.
    if (characteristic && boundary.kind !== 'inflow') return false;
    if (boundary.kind === 'inflow')
      return (
        inside &&
        boundary.schedule.every((knot) => knot.rho === rho && knot.p === p && knot.u === u && knot.v === v)
      );
    // The surroundings of a plain outflow are the gas at that end, so the tube goes on as far as any wave does.
    if (hasSurroundings(boundary)) return true;
    return inside && (boundary.kind === 'outflow' || (boundary.kind === 'wall' && side.u === 0));
  };
  try {
    const solution = riemann(left, right);
    if (!isUndisturbed(solution.waves.left, 0) || !isUndisturbed(solution.waves.right, 1)) return undefined;
    return (position) => solution.sample((position - diaphragm) / time);
  } catch (error) {
    if (error instanceof StateError) return undefined;
    throw error;
  }
}
