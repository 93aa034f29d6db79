import type { Problem } from '../case/problem.js';
import { READING_NAMES, type Readings } from '../schemes/solver.js';

export type FieldName = keyof Readings | 'Z' | 'open';

/** The flow at one time, in SI. */
export interface Snapshot {
  time: number;
  steps: number;
  /** The centres of the columns and of the rows. */
  x: Float64Array;
  y: Float64Array;
  /** A value for each cell, x running fastest. `open` is the open share of the volume; a solid cell is all zeros. */
  fields: Record<FieldName, Float64Array>;
  totals: Totals;
}

/** Over the gas: for the full revolution, or for a metre of depth. */
export interface Totals {
  volume: number;
  mass: number;
  /** Internal plus kinetic. */
  energy: number;
  /** Averaged over the volume. */
  p: number;
  /** Averaged over the mass. */
  T: number;
}

export function snapshotOf(
  { grid, gas, cut }: Problem,
  readings: Readings,
  time: number,
  steps: number,
): Snapshot {
  const { rho, u, v, p, T, e } = readings;
  const [nx, ny] = grid.cells;
  const Z = new Float64Array(grid.count);
  const totals = { volume: 0, mass: 0, energy: 0, p: 0, T: 0 };
  for (let j = 0, k = 0; j < ny; j++) {
    const whole = grid.volume(j);
    for (let i = 0; i < nx; i++, k++) {
      if (cut.open[k] === 0) {
        for (const name of READING_NAMES) readings[name][k] = 0;
        continue;
      }
      const volume = cut.open[k] * whole;
      const mass = rho[k] * volume;
      Z[k] = gas.maxDensity === Infinity ? 1 : p[k] / (rho[k] * gas.gasConstant * T[k]);
      totals.volume += volume;
      totals.mass += mass;
      totals.energy += mass * (e[k] + (u[k] * u[k] + v[k] * v[k]) / 2);
      totals.p += volume * p[k];
      totals.T += mass * T[k];
    }
  }
  totals.p /= totals.volume;
  totals.T /= totals.mass;
  const x = Float64Array.from({ length: nx }, (_, i) => grid.centre(0, i));
  const y = Float64Array.from({ length: ny }, (_, j) => grid.centre(1, j));
  return { time, steps, x, y, fields: { ...readings, Z, open: cut.open.slice() }, totals };
}

export function machOf({ u, v, c }: { u: number; v: number; c: number }): number {
  return c > 0 ? Math.sqrt(u * u + v * v) / c : 0;
}

export function machField({ fields: { u, v, c } }: Snapshot): Float64Array {
  return c.map((speed, k) => machOf({ u: u[k], v: v[k], c: speed }));
}
