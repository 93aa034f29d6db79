// The tangent-plane test of whether a phase would split.

import { normalised, total } from '../../numerics/integrate.js';
import { isUnstable, type Gas, type GasState, type Root } from '../gas.js';
import { Components, type MolarPhase } from './fugacity.js';

/** A gain in Gibbs energy, over R T, counts as real if it is larger than this. */
const GAIN = 1e-11;
const MOST_STEPS = 3000;
/** So many species are tried as nearly pure liquids: those whose partial pressures are nearest to saturation. */
const MOST_LIQUIDS = 12;

/**
 * Where a trial phase begins. It keeps to its root: left to choose, the first bubble over a nearly pure liquid
 * would start as liquid too, and fall back into the feed.
 */
export interface Start {
  x: readonly number[];
  root?: Root;
}

export function startAt(components: Components, phase: MolarPhase): Start {
  return { x: phase.x, root: components.isDense(phase) ? 'liquid' : 'vapour' };
}

export interface Trial {
  phase: MolarPhase;
  /** The tangent-plane distance of the trial phase, over R T. The phase would form if this is negative. */
  distance: number;
  converged: boolean;
}

/**
 * Lowers a trial phase's tangent-plane distance by successive substitution. With `stopsEarly`, it stops as soon as the
 * distance is negative.
 */
export function minimiseDistance(
  components: Components,
  feed: MolarPhase,
  start: Start,
  stopsEarly: boolean,
): Trial {
  const plane = feed.x.map((z, i) => Math.log(z) + feed.lnPhi[i]);
  let x = normalised(start.x);
  for (let n = 1; ; n++) {
    const phase = components.phase(x, feed.T, feed.p, start.root);
    const logs = plane.map((level, i) => level - phase.lnPhi[i]);
    const distance = total(x.map((share, i) => (share > 0 ? share * (Math.log(share) - logs[i]) : 0)));
    const largest = Math.max(...logs);
    const next = normalised(logs.map((log) => Math.exp(log - largest)));
    // The distance is stationary at the end, so it is found to the square of this.
    const converged = x.every(
      (share, i) => Math.abs(next[i] - share) <= (stopsEarly ? 1e-7 : 1e-13) * Math.sqrt(share),
    );
    const trivial =
      Math.abs(phase.v / feed.v - 1) < 1e-4 && x.every((share, i) => Math.abs(share / feed.x[i] - 1) < 1e-4);
    if (
      converged ||
      trivial ||
      (stopsEarly && distance < -GAIN) ||
      n === (stopsEarly ? MOST_STEPS : 30 * MOST_STEPS)
    )
      return { phase, distance, converged };
    x = next;
  }
}

/** Wilson's estimate of y_i / x_i. */
function wilsonRatios({ species }: Components, T: number, p: number): number[] {
  return species.map(
    ({ Tc, Pc, omega }) => (Pc / p) * Math.exp(Math.max(5.373 * (1 + (omega || 0)) * (1 - Tc / T), -300)),
  );
}

/** A phase that would form out of `feed`, if there is one. `hint` is tried first. */
export function incipientPhase(
  components: Components,
  feed: MolarPhase,
  hint?: Start,
): MolarPhase | undefined {
  const { x, T, p } = feed;
  const ratios = wilsonRatios(components, T, p);
  // The trial phases are the feed's other root, a lighter phase, a heavier one, and each species that can be a liquid
  // on its own.
  const starts: Start[] = hint ? [hint, { x }] : [{ x }];
  if (x.length > 1) {
    starts.push(
      { x: x.map((z, i) => z * ratios[i]), root: 'vapour' },
      { x: x.map((z, i) => z / ratios[i]), root: 'liquid' },
    );
    const liquids = [...x.keys()].filter((k) => T < components.species[k].Tc);
    const nearest = liquids.sort((a, b) => x[b] / ratios[b] - x[a] / ratios[a]).slice(0, MOST_LIQUIDS);
    for (const k of nearest.sort((a, b) => a - b))
      starts.push({ x: x.map((z, i) => (i === k ? 1 : 1e-6 * z)), root: 'liquid' });
  }
  for (const start of starts) {
    const { phase, distance } = minimiseDistance(components, feed, start, true);
    if (distance < -GAIN) return phase;
  }
  return undefined;
}

/** Whether a state would split into liquid and vapour, were it given time. */
export function isTwoPhase(gas: Gas, state: GasState): boolean {
  if (isUnstable(state)) return true;
  const components = state.T < gas.condensesBelow ? Components.of(gas) : undefined;
  return (
    components !== undefined &&
    incipientPhase(components, components.phaseAt(components.feed, state)) !== undefined
  );
}
