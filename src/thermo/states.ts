import { bisect } from '../numerics/roots.js';
import type { Gas, GasState } from './gas.js';

/** A gas state in motion. */
export interface FlowState extends GasState {
  u: number;
  v: number;
}

export interface StateInputs {
  p?: number;
  T?: number;
  rho?: number;
}

/** The state that two of p, T and rho fix, or undefined if the gas has none. */
export function stateFrom(gas: Gas, { p, T, rho }: StateInputs): GasState | undefined {
  if (rho === undefined && T !== undefined && p !== undefined) rho = gas.density(T, p);
  if (rho === undefined || !(rho > 0 && rho < gas.maxDensity)) return undefined;
  if (T === undefined && p !== undefined) T = temperatureAtPressure(gas, rho, p);
  if (T === undefined || !(T > 0)) return undefined;
  const state = gas.state(rho, T);
  return Object.values(state).every(Number.isFinite) && state.cv > 0 ? state : undefined;
}

function temperatureAtPressure(gas: Gas, rho: number, p: number): number {
  const excess = (T: number): number => gas.state(rho, T).p - p;
  let high = p / (rho * gas.gasConstant);
  for (let n = 0; n < 200 && excess(high) < 0; n++) high *= 2;
  return excess(high) >= 0 ? bisect(excess, 0, high) : NaN;
}

/** Density, the two momenta and total energy, for a unit of volume. */
export function conservedOf({ rho, u, v, e }: Pick<FlowState, 'rho' | 'u' | 'v' | 'e'>): number[] {
  return [rho, rho * u, rho * v, rho * (e + (u * u + v * v) / 2)];
}
