import { bisect } from '../numerics/roots.js';
import type { GasState } from '../thermo/gas.js';
import type { FlowState } from '../thermo/states.js';

/** A shock's speed relative to the gas ahead, or the rise in pressure across it. */
export type ShockStrength = { speed: number } | { overpressure: number };

const SEARCH_STEPS = 400;

/**
 * The Rankine-Hugoniot state behind a plane shock that runs along +x, for any gas.
 * Undefined if the gas admits no such shock.
 */
export function behindShock(ahead: FlowState, strength: ShockStrength): FlowState | undefined {
  const { gas } = ahead;
  // The unknown is the strain, 1 - rho_ahead / rho_behind. Mass and momentum give the pressure rise from it.
  const rise = (strain: number): number =>
    'speed' in strength ? ahead.rho * strength.speed ** 2 * strain : strength.overpressure;
  const stateAt = (strain: number): GasState => {
    const rho = ahead.rho / (1 - strain);
    const e = ahead.e + ((ahead.p + rise(strain) / 2) * strain) / ahead.rho;
    return gas.state(rho, gas.temperature(rho, e, ahead.T));
  };
  // At no strain the two pressures agree trivially, so the search starts as if below the root.
  const excess = (strain: number): number => (strain === 0 ? -1 : stateAt(strain).p - ahead.p - rise(strain));
  const step = (1 - ahead.rho / gas.maxDensity) / SEARCH_STEPS;
  for (let n = 1; n < SEARCH_STEPS; n++) {
    if (excess(n * step) > 0) {
      const strain = bisect(excess, (n - 1) * step, n * step);
      return {
        ...stateAt(strain),
        u: ahead.u + Math.sqrt((rise(strain) * strain) / ahead.rho),
        v: ahead.v,
        gas,
      };
    }
  }
  return undefined;
}
