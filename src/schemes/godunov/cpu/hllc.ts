// Step 3 of MUSCL-Hancock in double precision: the flux through a face. Its twin is shaders/godunov/hllc.wgsl.

import type { Axis } from '../../../mesh/metrics.js';

/** The gas on one side of a face. */
export class Face {
  /** A state, as a row of `CpuProfiles`. */
  readonly values: Float64Array;
  // A field that starts as an integer would be boxed anew with each value.
  rho = NaN;
  p = NaN;
  /** The internal and the total energy of a unit of volume. */
  internal = NaN;
  total = NaN;
  c = NaN;
  /** How surely a shock crosses the cell along the face. */
  shock = NaN;
  /** The share that its cell keeps of the pressure rho c du, which a jump in velocity makes. */
  damping = NaN;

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

  /**
   * The HLLC flux (Toro, Spruce and Speares, Shock Waves 4, 1994). Equation numbers are those of Toro, Riemann Solvers
   * and Numerical Methods for Fluid Dynamics, 3rd edition. With K the side upwind of the contact,
   *
   *     S_L = min(u_L - c_L, u_R - c_R),    S_R = max(u_L + c_L, u_R + c_R)                 (10.48)
   *     S* = (p_R - p_L + m_L u_L - m_R u_R) / (m_L - m_R),    m_K = rho_K (S_K - u_K)      (10.37)
   *     F = F_K + S_K (U*_K - U_K) = phi U_K + (0, p_K + q, 0, p_K phi + S* q)              (10.38)
   *
   * where phi = S* (S_K - u_K) / (S_K - S*) is the volume that crosses, and q = m_K (S* - u_K) S_K / (S_K - S*).
   * A face that runs through a shock turns to the HLL flux (10.21), which has no carbuncle (Quirk, 1994).
   */
  solve(low: Face, high: Face, axis: Axis): void {
    const uLow = low.values[axis];
    const uHigh = high.values[axis];
    // With S_L <= 0 <= S_R, supersonic flow needs no case of its own.
    const slowest = Math.min(uLow - low.c, uHigh - high.c, 0);
    const fastest = Math.max(uLow + low.c, uHigh + high.c, 0);
    const mLow = low.rho * (slowest - uLow);
    const mHigh = high.rho * (fastest - uHigh);
    const contact = (high.p - low.p + (mLow * uLow - mHigh * uHigh)) / (mLow - mHigh);

    const isHighUpwind = fastest === 0 || (contact < 0 && slowest < 0);
    const wave = isHighUpwind ? fastest : slowest;
    const u = isHighUpwind ? uHigh : uLow;
    const p = isHighUpwind ? high.p : low.p;
    const inverseGap = wave === 0 ? 0 : 1 / (wave - contact);
    const phi = wave === 0 ? u : contact * (wave - u) * inverseGap;
    const q = (isHighUpwind ? mHigh : mLow) * (contact - u) * wave * inverseGap;
    this.fromLow = isHighUpwind ? 0 : phi;
    this.fromHigh = isHighUpwind ? phi : 0;
    this.pressure = p + q;
    this.work = p * phi + contact * q;

    const share = Math.max(low.damping, high.damping);
    if (share < 1) {
      // shaders/godunov/slow-flow.wgsl gives the reason.
      const viscous = (mLow * mHigh * (uLow - uHigh)) / (mLow - mHigh);
      const kept = Math.max(share * Math.abs(viscous), Math.abs(high.p - low.p) / 2);
      const excess = viscous - Math.min(Math.max(viscous, -kept), kept);
      this.pressure -= excess;
      this.work -= contact * excess;
    }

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
