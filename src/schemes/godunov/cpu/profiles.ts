// The first half of MUSCL-Hancock in double precision: each cell's limited slopes, and its state half a step on.
// Its twins are shaders/godunov/profile.wgsl and band.wgsl, which give the reasons.

import type { Problem } from '../../../problem/problem.js';
import { internalEnergy, type Attempt, type Flow, type PaddedMesh } from '../../explicit/cpu/padded-mesh.js';
import { FITTED, loadsOf } from '../constants.js';
import { METRIC, type CpuNodes, type FittedNode } from './nodes.js';

/** A state is a row of values: the velocity along each axis, the pressure, and then the loads. */
export const P = 2;
export const FIRST_LOAD = 3;

function limited(below: number, above: number, mean: number): number {
  if (below * above <= 0) return 0;
  const central = mean * (below + above);
  const least = 2 * (Math.abs(below) < Math.abs(above) ? below : above);
  return Math.abs(central) < Math.abs(least) ? central : least;
}

export class CpuProfiles {
  /** The values in a state, and one past the last that is a mass. */
  readonly width: number;
  readonly lastMass: number;
  /** For each slot, a row each: the state at the start of the step and at its middle, and the slope along each axis. */
  readonly values: Float64Array;
  readonly middle: Float64Array;
  readonly slopes: [Float64Array, Float64Array];
  /** For each slot: how surely a shock crosses it along each axis, and the sum of the pressure jumps across it. */
  readonly shock: [Float64Array, Float64Array];
  readonly jumps: Float64Array;
  /** Of the cell in hand, over two cells along each axis: how fast the gas closes, and how much its pressure rises. */
  private readonly closing = new Float64Array(2);
  private readonly rise = new Float64Array(2);

  constructor(
    private readonly problem: Problem,
    private readonly mesh: PaddedMesh,
    private readonly nodes: CpuNodes,
  ) {
    this.width = FIRST_LOAD + loadsOf(problem.medium);
    this.lastMass = FIRST_LOAD + problem.medium.constituents.length;
    const rows = (): Float64Array => new Float64Array(mesh.size * this.width);
    this.values = rows();
    this.middle = rows();
    this.slopes = [rows(), rows()];
    this.shock = [mesh.array(), mesh.array()];
    this.jumps = mesh.array();
  }

  /** From `flow`, whose fictitious cells are set. */
  update(flow: Flow, attempt: Attempt): void {
    const { regular, fitted } = this.nodes;
    this.load(flow);
    for (let n = 0; n < regular.length; n++) {
      this.limitWaves(flow, regular[n]);
      this.predict(flow, regular[n], attempt);
    }
    for (let n = 0; n < fitted.length; n++) {
      const { members } = fitted[n];
      this.fit(flow, fitted[n]);
      this.predict(flow, members[0], attempt);
      for (let k = 1; k < members.length; k++) this.copy(members[0], members[k]);
    }
  }

  private load(flow: Flow): void {
    const { values, width, lastMass } = this;
    const { rho, u, p, fractions } = flow;
    for (let slot = 0, at = 0; slot < rho.length; slot++, at += width) {
      values[at] = u[0][slot];
      values[at + 1] = u[1][slot];
      values[at + P] = p[slot];
      values[at + FIRST_LOAD] = rho[slot];
      for (let n = 0; n < fractions.length; n++) values[at + FIRST_LOAD + n] = rho[slot] * fractions[n][slot];
      if (width > lastMass) values[at + lastMass] = rho[slot] * internalEnergy(flow, slot);
    }
  }

  private limitWaves({ rho, c }: Flow, slot: number): void {
    const { values, width, lastMass, closing, rise } = this;
    const { faces } = this.mesh;
    const at = slot * width;
    const impedance = rho[slot] * c[slot];
    const compliance = 1 / (impedance * c[slot]);
    closing[0] = closing[1] = rise[0] = rise[1] = 0;
    for (let n = 0; n < faces.length; n++) {
      const { axis, stride } = faces[n];
      const slope = this.slopes[axis];
      const mean = axis === 0 ? 0.5 : this.nodes.metrics[this.nodes.metricAt[slot] + METRIC.mean];
      const low = at - stride * width;
      const high = at + stride * width;
      const below = values[at + P] - values[low + P];
      const above = values[high + P] - values[at + P];
      const pushBelow = impedance * (values[at + axis] - values[low + axis]);
      const pushAbove = impedance * (values[high + axis] - values[at + axis]);
      const forwards = limited(below + pushBelow, above + pushAbove, mean);
      const backwards = limited(below - pushBelow, above - pushAbove, mean);
      const dp = (slope[at + P] = (forwards + backwards) / 2);
      slope[at + axis] = (forwards - backwards) / (2 * impedance);
      for (let k = 1 - axis; k < width; k = Math.max(k + 1, FIRST_LOAD)) {
        const own = values[at + k];
        const sound = k < P ? 0 : (k === lastMass ? own + values[at + P] : own) * compliance;
        slope[at + k] =
          limited(own - values[low + k] - sound * below, values[high + k] - own - sound * above, mean) +
          sound * dp;
      }
      closing[axis] = values[low + axis] - values[high + axis];
      rise[axis] = below + above;
    }
  }

  private fit({ c }: Flow, { members, neighbours, links }: FittedNode): void {
    const { values, width, lastMass, slopes } = this;
    const at = members[0] * width;
    const extent = this.nodes.metrics[this.nodes.metricAt[members[0]] + METRIC.extent];
    for (let k = 0; k < width; k++) {
      let x = 0;
      let y = 0;
      let roomUp = 0;
      let roomDown = 0;
      for (let n = 0; n < neighbours.length; n++) {
        const difference = values[neighbours[n] * width + k] - values[at + k];
        x += difference * links[4 * n + 2];
        y += difference * links[4 * n + 3];
        roomUp = Math.max(roomUp, difference);
        roomDown = Math.max(roomDown, -difference);
      }
      const scale = k < P ? c[members[0]] : Math.abs(values[at + (k === lastMass ? P : k)]);
      const slack = Math.min(FITTED.RANGE_SLACK * (roomUp + roomDown), FITTED.VALUE_SLACK * scale);
      let kept = 1;
      for (let n = 0; n < neighbours.length; n++) {
        const asked = FITTED.FIT_REACH * (x * links[4 * n] + y * links[4 * n + 1]);
        if (asked !== 0) kept = Math.min(kept, ((asked > 0 ? roomUp : roomDown) + slack) / Math.abs(asked));
      }
      const reach = extent * Math.max(Math.abs(x), Math.abs(y));
      if (this.problem.carried > 0 && k >= FIRST_LOAD && k < lastMass && reach > 0)
        kept = Math.min(kept, values[at + k] / reach);
      slopes[0][at + k] = kept * x;
      slopes[1][at + k] = kept * y;
      if (k < P) this.closing[k] = -2 * (k === 0 ? x : y);
      if (k !== P) continue;
      this.rise[0] = 2 * x;
      this.rise[1] = 2 * y;
    }
  }

  private predict(flow: Flow, slot: number, { dt, leeway }: Attempt): void {
    const { values, middle, width, lastMass, closing, rise, shock } = this;
    const { metrics, metricAt } = this.nodes;
    const x = this.slopes[0];
    const y = this.slopes[1];
    const at = slot * width;
    const metric = metricAt[slot];
    const rho = flow.rho[slot];
    const c = flow.c[slot];
    const p = values[at + P];
    const halfX = (dt * this.problem.grid.inverseSpacing[0]) / 2;
    const halfY = (dt * this.problem.grid.inverseSpacing[1]) / 2;
    const driftX = halfX * values[at];
    const driftY = halfY * values[at + 1];
    const swelling =
      halfX * x[at] +
      driftX * metrics[metric + METRIC.spread] +
      (halfY * y[at + 1] + driftY * metrics[metric + METRIC.spread + 1]);
    // `middle` first holds what the half step takes away.
    for (let k = at; k < at + width; k++) middle[k] = driftX * x[k] + driftY * y[k];
    middle[at] += (halfX * x[at + P]) / rho;
    middle[at + 1] += (halfY * y[at + P]) / rho;
    middle[at + P] += rho * c * c * swelling;
    let massLoss = 0;
    let massX = 0;
    let massY = 0;
    for (let k = at + FIRST_LOAD; k < at + lastMass; k++) {
      massLoss += middle[k] += values[k] * swelling;
      massX += x[k];
      massY += y[k];
    }
    if (width > lastMass) middle[at + lastMass] += (values[at + lastMass] + p) * swelling;

    const extentX = metrics[metric + METRIC.extent];
    const extentY = metrics[metric + METRIC.extent + 1];
    let worst = (Math.abs(massLoss) + Math.max(extentX * Math.abs(massX), extentY * Math.abs(massY))) / rho;
    for (let k = at; k <= at + P; k++) {
      const stray = Math.abs(middle[k]) + Math.max(extentX * Math.abs(x[k]), extentY * Math.abs(y[k]));
      worst = Math.max(worst, stray / (k < at + P ? c : Math.max(p, 1e-6 * rho * c * c)));
    }
    for (let axis = 0; axis < 2; axis++) {
      const closes = Math.min(closing[axis], closing[0] + closing[1]);
      shock[axis][slot] = 4 * closes > c ? Math.min((4 * closes) / c - 1, 1) : 0;
    }
    const kept = Math.min(leeway / Math.max(worst, 1e-6), 1 - Math.max(shock[0][slot], shock[1][slot]) / 2);
    for (let k = at; k < at + width; k++) {
      middle[k] = values[k] - kept * middle[k];
      x[k] *= kept;
      y[k] *= kept;
    }
    this.jumps[slot] = Math.abs(rise[0]) + Math.abs(rise[1]);
  }

  private copy(from: number, to: number): void {
    const { width, slopes, shock } = this;
    this.middle.copyWithin(to * width, from * width, (from + 1) * width);
    this.jumps[to] = this.jumps[from];
    for (let axis = 0; axis < 2; axis++) {
      slopes[axis].copyWithin(to * width, from * width, (from + 1) * width);
      shock[axis][to] = shock[axis][from];
    }
  }
}
