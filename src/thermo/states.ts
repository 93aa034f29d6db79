import { round, withUnit } from '../format.js';
import { narrow } from '../numerics/roots.js';
import { isTwoPhase } from './equilibrium/stability.js';
import {
  isUnstable,
  StateError,
  TwoPhaseError,
  type CriticalPoint,
  type Gas,
  type GasState,
  type Root,
} from './gas.js';

/** A state in motion, and the gas that it is a state of. */
export interface FlowState extends GasState {
  u: number;
  v: number;
  gas: Gas;
  /** The rate of rotation about the axis, in rad/s. */
  swirl?: number;
  /** The turbulent energy, and its rate of decay. */
  k?: number;
  epsilon?: number;
}

/** Two of T, p, rho and e. */
export interface StateInputs {
  T?: number;
  p?: number;
  rho?: number;
  e?: number;
  /** Picks a root of the cubic, and admits a metastable state. */
  root?: Root;
}

/** Where Newton's method starts if nothing better is known. */
export const USUAL_TEMPERATURE = 600;

export function describeState({ p, T, rho }: Pick<GasState, 'p' | 'T' | 'rho'>): string {
  return `p = ${withUnit(p, 'Pa', 6)}, T = ${round(T, 6)} K, rho = ${round(rho, 6)} kg/m3`;
}

function densityAndTemperature(gas: Gas, { T, p, rho, e = NaN, root }: StateInputs): [number, number] {
  if (rho !== undefined) {
    if (rho >= gas.maxDensity)
      throw new StateError(
        `rho is above ${round(gas.maxDensity)} kg/m3, at which ${gas.label} fills all space. Check its unit; a cubic also makes some liquids too light.`,
      );
    if (p !== undefined) return [rho, gas.temperatureAtPressure(rho, p, USUAL_TEMPERATURE)];
    return [rho, T ?? gas.temperature(rho, e, USUAL_TEMPERATURE)];
  }
  if (T !== undefined && p !== undefined) return [gas.density(T, p, root), T];
  if (T !== undefined) {
    if (gas.maxDensity === Infinity)
      throw new StateError(
        `the energy of ${gas.label} follows from T alone, so the two fix no state. Give p or rho.`,
      );
    // The departure energy grows in size with the density.
    const [thin, dense] = [1e-20 * gas.maxDensity, (1 - 1e-12) * gas.maxDensity];
    const excess = (density: number): number => gas.state(density, T).e - e;
    return [
      excess(thin) * excess(dense) < 0
        ? narrow((density) => excess(density) * excess(thin) > 0, thin, dense).inside
        : NaN,
      T,
    ];
  }
  const isobar = (temperature: number): GasState =>
    gas.state(gas.density(temperature, p ?? NaN, root), temperature);
  let [cold, hot] = [USUAL_TEMPERATURE, USUAL_TEMPERATURE];
  while (hot < 1e24 && isobar(hot).e <= e) hot *= 2;
  while (cold > 1e-24 && isobar(cold).e > e) cold /= 1.25;
  if (!(isobar(cold).e <= e && isobar(hot).e > e)) return [NaN, NaN];
  const found = isobar(narrow((temperature) => isobar(temperature).e > e, hot, cold).inside);
  if (Math.abs(found.e - e) < 1e-6 * found.cv * found.T) return [found.rho, found.T];
  throw new TwoPhaseError(
    `at ${withUnit(found.p, 'Pa', 6)}, this energy of ${gas.label} lies in the two-phase region, between the liquid and the vapour at ${round(found.T, 6)} K.`,
  );
}

/** The single phase that two variables fix, be it stable or not. Throws a StateError. */
export function anyState(gas: Gas, given: StateInputs): GasState {
  const names = (['T', 'p', 'rho', 'e'] as const).filter((name) => given[name] !== undefined);
  if (names.length !== 2)
    throw new StateError(
      `two of T, p, rho and e fix a state, but ${names.length > 0 ? `this gives ${names.length === 1 ? 'only ' : ''}${names.join(', ')}` : 'none is given'}.`,
    );
  const wrong = names.find(
    (name) => !Number.isFinite(given[name]) || (name !== 'e' && Number(given[name]) <= 0),
  );
  if (wrong) throw new StateError(`${wrong} must be a ${wrong === 'e' ? 'finite' : 'positive'} number.`);
  const state = gas.state(...densityAndTemperature(gas, given));
  if (state.T > 0 && state.cv > 0 && Number.isFinite(state.p + state.e + state.c + state.dpdrho))
    return state;
  throw new StateError(`${gas.label} has no state at this ${names.join(' and ')}. Check their units.`);
}

/** The state that two variables fix. One in the two-phase region is refused, unless its root is asked for. */
export function stateFrom(gas: Gas, given: StateInputs): GasState {
  const state = anyState(gas, given);
  if (given.root ? isUnstable(state) : isTwoPhase(gas, state)) {
    const how = isUnstable(state)
      ? 'and is mechanically unstable'
      : 'where it would split into liquid and vapour';
    throw new TwoPhaseError(`${gas.label} at ${describeState(state)} lies in the two-phase region, ${how}.`);
  }
  return state;
}

/** The warning for a temperature at which the heat capacities are not known, if it is one. */
export function rangeWarning(
  { label, knownFrom: low, fittedRange: [, high] }: Gas,
  T: number,
): string | undefined {
  if (T >= low * (1 - 1e-6) && T <= high * (1 + 1e-6)) return undefined;
  return `T = ${round(T)} K is outside ${low} to ${high} K, where the heat capacities of ${label} are known. They are extrapolated.`;
}

/** Whether a state is colder and denser than the critical point. A mixture is judged as one fluid. */
export function isLiquid({ T, rho }: GasState, critical: CriticalPoint | undefined): boolean {
  return critical !== undefined && T < critical.T && rho > critical.rho;
}

/** The critical point, if the gas is cold enough for it to matter. */
export function criticalPointOf(gas: Gas, T: number): CriticalPoint | undefined {
  return T < gas.condensesBelow ? gas.criticalPoint() : undefined;
}
