import type { GasShader } from './shader.js';
import type { Composition } from './species/species.js';

/** A thermodynamic state, in SI units and per unit mass. */
export interface GasState {
  rho: number;
  T: number;
  p: number;
  /** Internal energy, with NASA's zero (cv T for a perfect gas). */
  e: number;
  /** The part of `e` that an ideal gas at the same temperature lacks. */
  eDep: number;
  /** Sound speed. In a mechanically unstable state it is held at a small positive floor. */
  c: number;
  /** Compressibility factor, p / (rho R T). */
  Z: number;
  cv: number;
  /** At constant density. */
  dpdT: number;
  /** At constant temperature. */
  dpdrho: number;
}

export type Root = 'vapour' | 'liquid';

export type CriticalPoint = Pick<GasState, 'T' | 'p' | 'rho'>;

/** All that a scheme asks of a gas in a cell. It never knows which equation of state answers. */
export interface EquationOfState {
  /** In J/(kg K). */
  readonly gasConstant: number;
  /** @internal The density at which the molecules fill all space; infinite for an ideal gas. */
  readonly maxDensity: number;
  /** @internal What the engines leave out of `e`, so that formation energy does not swamp heat. */
  readonly energyZero: number;
  /** @internal The state at a density and temperature, unchecked. It is written into `into` if that is given. */
  state(rho: number, T: number, into?: GasState): GasState;
  /** @internal The temperature at a density and energy, or NaN if there is none. */
  temperature(rho: number, e: number, guess: number): number;
  /** @internal The temperature at a density and pressure, or NaN if there is none. */
  temperatureAtPressure(rho: number, p: number, guess: number): number;
  /**
   * Completes a state from its rho and its e, or its p, with its T as the guess. It gives false if there is none.
   * The numbers travel in the state, because a call that is not inlined would allocate for each number passed.
   * @internal
   */
  complete(state: GasState, from: 'e' | 'p'): boolean;
}

/** A gas of fixed composition. */
export interface Gas extends EquationOfState {
  /** A few words for people. */
  readonly label: string;
  /** The names of its species, in the order of every list that has a value for each. */
  readonly species: readonly string[];
  /** The temperatures between which the heat capacities were fitted. */
  readonly fittedRange: readonly [number, number];
  /** @internal The lowest temperature at which they are known to hold, which may be below that range. */
  readonly knownFrom: number;
  /** @internal The mole fractions of its species. A perfect gas has none. */
  readonly composition: Composition;
  /** @internal The constant ratio of heat capacities, which only a perfect gas has. */
  readonly gamma?: number;
  /** @internal Above this temperature it is taken to be one phase. It is 0 for a gas that never condenses. */
  readonly condensesBelow: number;
  /** @internal A gas that never condenses has none. */
  criticalPoint(): CriticalPoint | undefined;
  /** @internal The same species as an ideal gas. */
  ideal(): Gas;
  /** @internal The WGSL twin of this one composition. Unlike a medium's, it does not look for a second phase. */
  shader(): GasShader;
  /** @internal The density of the named root, or else of the one with the least fugacity. */
  density(T: number, p: number, root?: Root): number;
  /** @internal Absolute, as in NASA's tables; for a perfect gas, zero at 298.15 K and 1 bar. */
  entropy(rho: number, T: number): number;
}

/** The gas has no such state, or an iteration did not find it. */
export class StateError extends Error {
  override readonly name = 'StateError';
}

/** The state is a liquid and a vapour together. */
export class TwoPhaseError extends StateError {}

/** In J/(mol K). */
export const MOLAR_GAS_CONSTANT = 8.31446261815324;
export const STANDARD_PRESSURE = 1e5;

export function blankState(): GasState {
  return { rho: NaN, T: NaN, p: NaN, e: NaN, eDep: NaN, c: NaN, Z: NaN, cv: NaN, dpdT: NaN, dpdrho: NaN };
}

export function isUnstable(state: GasState): boolean {
  return state.dpdrho <= 0 || state.p <= 0;
}
