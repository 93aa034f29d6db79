// The second half of MUSCL-Hancock in double precision. Its twin is shaders/godunov/hllc.wgsl.

import type { Axis } from '../../../mesh/metrics.js';

/** The gas on one side of a face. */
export class Face {
  /** A state, as a row of `CpuProfiles`. */
  readonly values: Float64Array;
  // A field that starts as an integer would be boxed anew with each value.
  rho = NaN;
  p = NaN;
  /** The internal energy of a unit of volume, and its total energy. */
  heat = NaN;
  energy = NaN;
  c = NaN;
  /** How surely a shock runs along the face. */
  shock = NaN;

  constructor(width: number) {
    this.values = new Float64Array(width);
  }
}

/** What crosses a unit of a face in a unit of time: some volume of the gas on each side, a pressure and its work. */
export class Flux {
  fromLow = NaN;
  fromHigh = NaN;
  pressure = NaN;
  work = NaN;

  /** HLLC, which turns to HLL where a shock runs along the face. */
  solve(low: Face, high: Face, axis: Axis): void {
    const uLow = low.values[axis];
    const uHigh = high.values[axis];
    const slowest = Math.min(uLow - low.c, uHigh - high.c, 0);
    const fastest = Math.max(uLow + low.c, uHigh + high.c, 0);
    const sweptLow = low.rho * (slowest - uLow);
    const sweptHigh = high.rho * (fastest - uHigh);
    const contact = (high.p - low.p + (sweptLow * uLow - sweptHigh * uHigh)) / (sweptLow - sweptHigh);

    const highGives = fastest === 0 || (contact < 0 && slowest < 0);
    const wave = highGives ? fastest : slowest;
    const u = highGives ? uHigh : uLow;
    const p = highGives ? high.p : low.p;
    const gap = wave === 0 ? 0 : 1 / (wave - contact);
    const volume = wave === 0 ? u : contact * (wave - u) * gap;
    const push = (highGives ? sweptHigh : sweptLow) * (contact - u) * wave * gap;
    this.fromLow = highGives ? 0 : volume;
    this.fromHigh = highGives ? volume : 0;
    this.pressure = p + push;
    this.work = p * volume + contact * push;

    const shock = Math.max(low.shock, high.shock);
    if (shock === 0) return;
    const shareLow = fastest / (fastest - slowest);
    const shareHigh = -slowest / (fastest - slowest);
    this.fromLow += shock * (shareLow * (uLow - slowest) - this.fromLow);
    this.fromHigh += shock * (shareHigh * (uHigh - fastest) - this.fromHigh);
    this.pressure += shock * (shareLow * low.p + shareHigh * high.p - this.pressure);
    this.work += shock * (shareLow * low.p * uLow + shareHigh * high.p * uHigh - this.work);
  }
}
