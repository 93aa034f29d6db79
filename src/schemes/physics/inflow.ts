import type { Schedule } from '../../case/resolve/inflow.js';
import type { Medium } from '../../thermo/medium.js';

/** An inflow's state at one time after another. It is `inflowAt` for a step that may not allocate. */
export class InflowReader {
  rho = NaN;
  u = NaN;
  v = NaN;
  energy = NaN;
  p = NaN;
  c = NaN;
  fractions: number[] = [];
  private knot = 0;
  private readonly shares: number[][];

  constructor(
    private readonly schedule: Schedule,
    medium: Medium,
  ) {
    this.shares = schedule.map(({ gas }) => (medium.transported ? medium.fractionsOf(gas) : []));
  }

  seek(time: number): void {
    const { schedule } = this;
    while (this.knot > 0 && schedule[this.knot].t > time) this.knot--;
    while (this.knot + 1 < schedule.length && schedule[this.knot + 1].t <= time) this.knot++;
    const a = schedule[this.knot];
    const b = schedule[Math.min(this.knot + 1, schedule.length - 1)];
    const weight = a === b ? 0 : (time - a.t) / (b.t - a.t);
    this.rho = a.rho + weight * (b.rho - a.rho);
    this.u = a.u + weight * (b.u - a.u);
    this.v = a.v + weight * (b.v - a.v);
    this.energy = a.energy + weight * (b.energy - a.energy);
    this.p = a.p + weight * (b.p - a.p);
    this.c = a.c + weight * (b.c - a.c);
    this.fractions = this.shares[this.knot];
  }
}
