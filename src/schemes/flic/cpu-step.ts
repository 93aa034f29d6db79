// One step of FLIC in double precision, in the order of the paper (Gentry, Martin and Daly, 1966).
// Each stage sums what crosses the faces, pools the sums of merged cells, and divides by the volume.

import type { Problem } from '../../case/problem.js';
import type { FlicScheme } from '../../case/scheme.js';
import type { Flow, PaddedMesh } from '../padded-mesh.js';
import { inverseSpacing, signalSpeed } from './stability.js';

/** Density, the two momenta and total energy, for a unit of volume. */
export type Conserved = [Float64Array, Float64Array, Float64Array, Float64Array];

export class FlicStep {
  /** The artificial viscous pressure on the faces of each axis. */
  private readonly q: Float64Array[];
  private readonly tilde: Pick<Flow, 'u' | 'energy'>;
  private readonly sums: Conserved;
  private readonly highest: Float64Array;

  constructor(
    private readonly problem: Problem<FlicScheme>,
    private readonly mesh: PaddedMesh,
  ) {
    this.q = mesh.faces.map(() => mesh.array());
    this.tilde = { u: [mesh.array(), mesh.array()], energy: mesh.array() };
    this.sums = [mesh.array(), mesh.array(), mesh.array(), mesh.array()];
    this.highest = mesh.array();
  }

  /** The longest stable step (eqs. 28 and 29), over the cells and the inflow states. */
  timeStep({ rho, u: [u, v], p, c }: Flow): number {
    const { highest, mesh } = this;
    highest.fill(-Infinity);
    for (const { stride, area } of mesh.faces) {
      for (let l = 0, r = stride; r < mesh.size; l++, r++) {
        if (area[l] === 0) continue;
        if (p[r] > highest[l]) highest[l] = p[r];
        if (p[l] > highest[r]) highest[r] = p[l];
      }
    }
    const [perX, perY] = inverseSpacing(this.problem.grid);
    let rate = 0;
    for (let k = 0; k < mesh.size; k++) {
      if (highest[k] === -Infinity && mesh.inverseVolume[k] === 0) continue;
      const a = signalSpeed(rho[k], p[k], c[k], highest[k]);
      const own = (Math.abs(u[k]) + a) * perX + (Math.abs(v[k]) + a) * perY;
      if (own > rate) rate = own;
    }
    return this.problem.scheme.cfl / rate;
  }

  /** From `flow`, whose fictitious cells are set, to the conserved values a step later. Returns the tilde state. */
  take(flow: Flow, time: number, dt: number, next: Conserved): Flow {
    const tilde = { ...flow, ...this.tilde };
    this.accelerate(flow, dt);
    this.mesh.fillGhosts(tilde, time);
    this.work(flow, dt);
    this.mesh.fillGhosts(tilde, time);
    this.transport(tilde, dt, next);
    return tilde;
  }

  /** Eqs. 3, 4, 7, 14, 15 and 18. Each cell feels p less its own, so gas stays at rest beside any wall. */
  private accelerate({ rho, u, p, c }: Flow, dt: number): void {
    const { mesh, sums } = this;
    const { B, K } = this.problem.scheme.viscosity;
    const [ux, uy] = u;
    const subsonic = (k: number): number => c[k] * c[k] - K * (ux[k] * ux[k] + uy[k] * uy[k]);
    const force = [sums[1].fill(0), sums[2].fill(0)];
    for (const [n, { axis, stride, area }] of mesh.faces.entries()) {
      const [q, normal, along] = [this.q[n], u[axis], force[axis]];
      for (let l = 0, r = stride; r < mesh.size; l++, r++) {
        if (area[l] === 0) continue;
        const closing = normal[l] - normal[r];
        const acts = closing > 0 && subsonic(l) + subsonic(r) > 0;
        q[l] = acts ? (B * (c[l] + c[r]) * (rho[l] + rho[r]) * closing) / 4 : 0;
        const rise = (p[r] - p[l]) / 2;
        along[l] -= area[l] * (q[l] + rise);
        along[r] += area[l] * (q[l] - rise);
      }
    }
    for (const { slot, vector } of mesh.walls) {
      const towards = ux[slot] * vector[0] + uy[slot] * vector[1];
      if (towards <= 0 || subsonic(slot) <= 0) continue;
      const q = (2 * B * c[slot] * rho[slot] * towards) / Math.hypot(vector[0], vector[1]);
      force[0][slot] -= q * vector[0];
      force[1][slot] -= q * vector[1];
    }
    for (const axis of [0, 1]) this.apply(force[axis], u[axis], rho, dt, this.tilde.u[axis]);
  }

  /** Eqs. 5, 6 and 16 in the zip form: each cell's pressure meets the other's time-centred velocity. */
  private work({ rho, u, energy, p }: Flow, dt: number): void {
    const { mesh } = this;
    const power = this.sums[3].fill(0);
    for (const [n, { axis, stride, area }] of mesh.faces.entries()) {
      const [q, before, after] = [this.q[n], u[axis], this.tilde.u[axis]];
      for (let l = 0, r = stride; r < mesh.size; l++, r++) {
        if (area[l] === 0) continue;
        const flux =
          (area[l] * ((p[l] + q[l]) * (before[r] + after[r]) + (p[r] + q[l]) * (before[l] + after[l]))) / 4;
        power[l] -= flux;
        power[r] += flux;
      }
    }
    this.apply(power, energy, rho, dt, this.tilde.energy);
  }

  private apply(
    sum: Float64Array,
    before: Float64Array,
    rho: Float64Array,
    dt: number,
    after: Float64Array,
  ): void {
    const { gas, inverseVolume } = this.mesh;
    this.mesh.pool(sum);
    for (let n = 0; n < gas.length; n++) {
      const k = gas[n];
      after[k] = before[k] + (dt * sum[k] * inverseVolume[k]) / rho[k];
    }
  }

  /** Eqs. 8 to 12 and 19 to 23: the mass that crosses a face carries the tilde state of its donor. */
  private transport({ rho, u, energy }: Flow, dt: number, next: Conserved): void {
    const { mesh, sums } = this;
    const [ux, uy] = u;
    const [mass, momentumX, momentumY, total] = sums.map((sum) => sum.fill(0));
    for (const { axis, stride, area } of mesh.faces) {
      const normal = u[axis];
      for (let l = 0, r = stride; r < mesh.size; l++, r++) {
        if (area[l] === 0) continue;
        const speed = (normal[l] + normal[r]) / 2;
        const donor = speed > 0 ? l : r;
        const flux = area[l] * speed * rho[donor];
        mass[l] -= flux;
        mass[r] += flux;
        momentumX[l] -= flux * ux[donor];
        momentumX[r] += flux * ux[donor];
        momentumY[l] -= flux * uy[donor];
        momentumY[r] += flux * uy[donor];
        total[l] -= flux * energy[donor];
        total[r] += flux * energy[donor];
      }
    }
    for (const sum of sums) mesh.pool(sum);
    const [newRho, newX, newY, newEnergy] = next;
    for (let n = 0; n < mesh.gas.length; n++) {
      const k = mesh.gas[n];
      const weight = dt * mesh.inverseVolume[k];
      newRho[k] = rho[k] + weight * mass[k];
      newX[k] = rho[k] * ux[k] + weight * momentumX[k];
      newY[k] = rho[k] * uy[k] + weight * momentumY[k];
      newEnergy[k] = rho[k] * energy[k] + weight * total[k];
    }
  }
}
