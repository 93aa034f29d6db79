// Inflows as the engines take them.

import { range } from 'd3-array';
import { inflowAt, type Knot, type Schedule } from '../../case/resolve/inflow.js';
import type { Value } from '../../gpu/layout.js';
import type { Gas } from '../../thermo/gas.js';
import type { Medium } from '../../thermo/medium.js';

/** The `InflowState` of shaders/common/inflow.wgsl. */
export function packInflow(state: Knot, medium: Medium): Value {
  const { rho, u, v, energy, p, c, gas, swirl = 0, k = 0, epsilon = 0 } = state;
  const shares = medium.fractionsOf(gas);
  const fractions = range(0, shares.length, 4).map((first) => shares.slice(first, first + 4));
  return { fractions, scalars: [swirl, k, epsilon], rho, u: [u, v], energy, p, c };
}

/** An inflow on the CPU engine, which follows the time without allocating. */
export class Inflow {
  readonly state: Knot;
  /** Of each transported constituent. */
  fractions: readonly number[] = [];
  private readonly fractionsOf = new Map<Gas, number[]>();

  constructor(
    private readonly schedule: Schedule,
    medium: Medium,
  ) {
    this.state = inflowAt(schedule, 0);
    for (const gas of new Set(schedule.map((knot) => knot.gas)))
      this.fractionsOf.set(gas, medium.transported ? medium.fractionsOf(gas) : []);
  }

  seek(time: number): void {
    const { gas } = inflowAt(this.schedule, time, this.state);
    this.fractions = this.fractionsOf.get(gas) ?? this.fractions;
  }
}
