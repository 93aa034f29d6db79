import type { Value } from '../gpu/layout.js';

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

/** The WGSL twin of a gas: a file that defines `Gas` and `gasState`, and the values that it needs. */
export interface GasShader {
  source: string;
  constants: Record<string, number | boolean>;
  uniforms: Value;
}

/** The seam between flow and thermodynamics. A scheme never knows which equation of state answers. */
export interface Gas {
  /** A few words for people. */
  readonly label: string;
  /** In J/(kg K). */
  readonly gasConstant: number;
  /** The density at which the molecules fill all space; infinite for an ideal gas. */
  readonly maxDensity: number;
  /** The temperatures between which the heat capacities were fitted. */
  readonly fittedRange: readonly [number, number];
  /** What single precision leaves out of `e`, so that formation energy does not swamp heat. */
  readonly energyZero: number;
  /** Whether p, T and c cost enough that an engine should store them rather than compute them again. */
  readonly iterative: boolean;
  /** The state at a density and temperature, written into `into` if that is given. */
  state(rho: number, T: number, into?: GasState): GasState;
  /** The temperature at a density and energy, or NaN if there is none. */
  temperature(rho: number, e: number, guess: number): number;
  /** The density of the stable phase. */
  density(T: number, p: number): number;
  /** Why a state is no gas (a liquid, or two phases), or undefined if it is one. */
  condensed(state: GasState): string | undefined;
  /** @internal */
  shader(): GasShader;
}

/** In J/(mol K). */
export const MOLAR_GAS_CONSTANT = 8.31446261815324;

export function blankState(): GasState {
  return { rho: NaN, T: NaN, p: NaN, e: NaN, eDep: NaN, c: NaN, Z: NaN, cv: NaN, dpdT: NaN, dpdrho: NaN };
}

export function isUnstable(state: GasState): boolean {
  return state.dpdrho <= 0 || state.p <= 0;
}
