// One step of the Godunov scheme in double precision. Its twins are shaders/godunov/kernels/march.wgsl and band.wgsl.

import type { Axis } from '../../../mesh/metrics.js';
import type { Problem } from '../../../problem/problem.js';
import type { Attempt, Conserved, CpuStep, Faces, Flow, PaddedMesh } from '../../explicit/cpu/padded-mesh.js';
import { Crossing, type CpuCargo } from '../../explicit/cpu/species-flux.js';
import { SideGas, type CpuOpening } from '../../physics/characteristic-boundaries.js';
import { FITTED } from '../constants.js';
import { Face, Flux } from './hllc.js';
import { CpuNodes, METRIC } from './nodes.js';
import { CpuProfiles, FIRST_LOAD, P } from './profiles.js';

export class GodunovStep implements CpuStep {
  private readonly nodes: CpuNodes;
  private readonly profiles: CpuProfiles;
  private readonly low: Face;
  private readonly high: Face;
  private readonly flux = new Flux();
  private readonly sideGas = new SideGas();
  private readonly crossing: Crossing;
  /** What comes in along each axis. Summing them last keeps a flow symmetric about a diagonal, to the bit. */
  private readonly sums: [Conserved, Conserved];
  /** rho e over p, for a perfect gas. */
  private readonly heatOverPressure: number;

  constructor(
    private readonly problem: Problem,
    private readonly mesh: PaddedMesh,
    private readonly cargo: CpuCargo,
  ) {
    const [gas] = problem.medium.constituents;
    this.nodes = new CpuNodes(problem, mesh);
    this.profiles = new CpuProfiles(problem, mesh, this.nodes);
    this.low = new Face(this.profiles.width);
    this.high = new Face(this.profiles.width);
    this.crossing = new Crossing(problem.carried);
    this.sums = [mesh.conserved(), mesh.conserved()];
    this.heatOverPressure = 1 / ((gas.gamma ?? NaN) - 1);
  }

  timeStep({ u, c }: Flow): number {
    const { gas, inflows, ghosts, faces, sources } = this.mesh;
    const { cut } = this.nodes;
    const perX = this.problem.grid.inverseSpacing[0];
    const perY = this.problem.grid.inverseSpacing[1];
    let rate = 0;
    for (let n = 0; n < gas.length; n++) {
      const k = gas[n];
      rate = Math.max(rate, (Math.abs(u[0][k]) + c[k]) * perX + (Math.abs(u[1][k]) + c[k]) * perY);
    }
    for (let n = 0; n < inflows.length; n++) {
      const held = inflows[n].state;
      rate = Math.max(rate, (Math.abs(held.u) + held.c) * perX + (Math.abs(held.v) + held.c) * perY);
    }
    for (let side = 0; side < 4; side++) {
      const { characteristic, slots } = ghosts[side];
      const { area } = faces[Math.min(side >> 1, faces.length - 1)];
      for (let n = 0; characteristic && n < slots.length; n++) {
        const k = slots[n];
        if (area[Math.min(k, sources[k])] > 0)
          rate = Math.max(rate, (Math.abs(u[0][k]) + c[k]) * perX + (Math.abs(u[1][k]) + c[k]) * perY);
      }
    }
    for (let n = 0; n < cut.length; n++) {
      const { slot: k, outlets } = cut[n];
      const outflow =
        outlets[u[0][k] > 0 ? 1 : 0] * Math.abs(u[0][k]) + outlets[u[1][k] > 0 ? 3 : 2] * Math.abs(u[1][k]);
      const deepest = Math.max(outlets[0], outlets[1], outlets[2], outlets[3]);
      rate = Math.max(rate, outflow + FITTED.SHALLOW_SOUND * c[k] * deepest);
    }
    return this.problem.scheme.cfl / rate;
  }

  take(flow: Flow, attempt: Attempt, next: Conserved): void {
    const { mesh, sums, profiles } = this;
    mesh.fillGhosts(flow, attempt.time + attempt.dt / 2);
    profiles.update(flow, attempt);
    this.cargo.begin(attempt);
    for (let k = 0; k < 4; k++) for (let axis = 0; axis < 2; axis++) sums[axis][k].fill(0);
    for (let n = 0; n < mesh.faces.length; n++) this.cross(flow, mesh.faces[n]);
    this.strikeWalls(flow);
    this.dragAtPoles(flow);
    this.cargo.end(profiles.jumps);
    for (let k = 0; k < 4; k++) for (let axis = 0; axis < 2; axis++) mesh.pool(sums[axis][k]);

    const { dt } = attempt;
    const { rho, u, energy } = flow;
    const { slopes, width } = profiles;
    const { inverseSpacing } = this.problem.grid;
    const x = sums[0];
    const y = sums[1];
    for (let n = 0; n < mesh.gas.length; n++) {
      const k = mesh.gas[n];
      const weight = dt * mesh.inverseVolume[k];
      next[0][k] = rho[k] + weight * (x[0][k] + y[0][k]);
      // The slope of pressure stands for the force of the cell's own pressure on all that bounds it.
      for (let axis = 0; axis < 2; axis++) {
        const force = inverseSpacing[axis] * slopes[axis][k * width + P];
        next[1 + axis][k] = rho[k] * u[axis][k] + (weight * (x[1 + axis][k] + y[1 + axis][k]) - dt * force);
      }
      next[3][k] = rho[k] * energy[k] + weight * (x[3][k] + y[3][k]);
    }
  }

  private cross(flow: Flow, { axis, stride, area, fluxes }: Faces): void {
    const { low, high, flux } = this;
    const sums = this.sums[axis];
    const mass = sums[0];
    const normal = sums[1 + axis];
    const tangent = sums[2 - axis];
    const energy = sums[3];
    for (let l = 0, r = stride; r < area.length; l++, r++) {
      if (area[l] === 0) continue;
      this.faceOf(flow, l, 2 * axis + 1, low);
      this.faceOf(flow, r, 2 * axis, high);
      flux.solve(low, high, axis);
      const massLow = area[l] * flux.fromLow * low.rho;
      const massHigh = area[l] * flux.fromHigh * high.rho;
      const along = massLow * low.values[axis] + massHigh * high.values[axis];
      const across = massLow * low.values[1 - axis] + massHigh * high.values[1 - axis];
      const power = area[l] * (flux.fromLow * low.energy + flux.fromHigh * high.energy + flux.work);
      mass[l] -= massLow + massHigh;
      mass[r] += massLow + massHigh;
      normal[l] -= along + area[l] * (flux.pressure - low.p);
      normal[r] += along + area[l] * (flux.pressure - high.p);
      tangent[l] -= across;
      tangent[r] += across;
      energy[l] -= power;
      energy[r] += power;
      if (fluxes.length > 0) {
        fluxes[3 * l] = (massLow + massHigh) / area[l];
        fluxes[3 * l + 1 + axis] = along / area[l] + flux.pressure;
        fluxes[3 * l + 2 - axis] = across / area[l];
      }
      if (this.cargo.isEmpty) continue;
      this.crossing.area = area[l];
      this.carry(flow, l, r);
    }
  }

  private carry(flow: Flow, l: number, r: number): void {
    const { low, high, crossing } = this;
    const { fromLow, fromHigh } = this.flux;
    crossing.volume = fromLow + fromHigh;
    crossing.mass = fromLow * low.rho + fromHigh * high.rho;
    crossing.heat = fromLow * low.heat + fromHigh * high.heat;
    crossing.pressure = fromLow * low.p + fromHigh * high.p;
    for (let n = 0; n < crossing.masses.length; n++)
      crossing.masses[n] = fromLow * low.values[FIRST_LOAD + n] + fromHigh * high.values[FIRST_LOAD + n];
    this.cargo.receive(flow, r, crossing);
    crossing.area *= -1;
    this.cargo.receive(flow, l, crossing);
  }

  /** Walls add what their pressure has beyond that of the gas beside them. */
  private strikeWalls(flow: Flow): void {
    const { walls } = this.mesh;
    const face = this.low;
    for (let n = 0; n < walls.length; n++) {
      const { slot, vector } = walls[n];
      const size = Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1]);
      if (size === 0) continue;
      this.evaluate(flow, slot, this.nodes.wallOffsets, 2 * n, face);
      const towards = (face.values[0] * vector[0] + face.values[1] * vector[1]) / size;
      const impact = Math.max(face.rho * towards * (face.c + Math.max(towards, 0)), -Math.max(face.p, 0));
      for (let axis = 0; axis < 2; axis++) this.sums[axis][1 + axis][slot] -= impact * vector[axis];
    }
  }

  private dragAtPoles(flow: Flow): void {
    const { poles } = this.nodes;
    const face = this.low;
    for (let n = 0; n < poles.length; n++) {
      const { slot, side } = poles[n];
      const axis = side >> 1;
      this.faceOf(flow, slot, side, face);
      const drag = face.rho * Math.max(face.values[axis], 0) ** 2;
      this.sums[axis][1 + axis][slot] -=
        (drag * this.problem.grid.inverseSpacing[axis]) / this.mesh.inverseVolume[slot];
    }
  }

  /** The gas at one side of a slot, which may be fictitious. */
  private faceOf(flow: Flow, slot: number, side: number, face: Face): void {
    const { metrics, metricAt } = this.nodes;
    const axis = (side >> 1) as Axis;
    const source = this.mesh.sources[slot];
    const kind = source === slot ? 'periodic' : this.problem.boundaries[side ^ 1].kind;
    const seen = kind === 'periodic' ? side : side ^ 1;
    this.evaluate(flow, source, metrics, metricAt[source] + METRIC.faces + 2 * seen, face);
    face.shock = this.profiles.shock[1 - axis][source];
    if (kind === 'wall') face.values[axis] *= -1;
    const characteristic = source === slot ? undefined : this.mesh.ghosts[side ^ 1].characteristic;
    if (characteristic) this.open(face, characteristic);
    if (characteristic || kind !== 'inflow') return;
    const { values, width } = this.profiles;
    for (let k = 0; k < width; k++) face.values[k] = values[slot * width + k];
    this.complete(flow, slot, face);
  }

  /** Turns the gas inside an characteristic into that beyond it. */
  private open(face: Face, characteristic: CpuOpening): void {
    const { values } = face;
    const gas = this.sideGas;
    const axis = characteristic.side >> 1;
    const sign = 2 * (characteristic.side % 2) - 1;
    gas.rho = face.rho;
    gas.out = sign * values[axis];
    gas.along = values[1 - axis];
    gas.e = face.heat / face.rho;
    gas.p = face.p;
    gas.c = face.c;
    characteristic.answer(gas);
    for (let n = 0; n < this.problem.carried; n++)
      values[FIRST_LOAD + n] =
        gas.rho *
        (gas.isHeld && characteristic.held
          ? characteristic.held.fractions[n]
          : values[FIRST_LOAD + n] / face.rho);
    values[axis] = sign * gas.out;
    values[1 - axis] = gas.along;
    face.rho = gas.rho;
    face.p = gas.p;
    face.c = gas.c;
    face.heat = this.problem.medium.iterative ? gas.rho * gas.e : gas.p * this.heatOverPressure;
    face.energy = face.heat + (gas.rho * (gas.out * gas.out + gas.along * gas.along)) / 2;
  }

  /** A slot's profile at the point whose x and y lie at `offset` in `points`. */
  private evaluate(flow: Flow, slot: number, points: Float64Array, offset: number, face: Face): void {
    const { middle, slopes, width } = this.profiles;
    for (let k = 0, at = slot * width; k < width; k++, at++)
      face.values[k] = middle[at] + (points[offset] * slopes[0][at] + points[offset + 1] * slopes[1][at]);
    this.complete(flow, slot, face);
  }

  private complete({ c }: Flow, slot: number, face: Face): void {
    const { width, lastMass } = this.profiles;
    const { values } = face;
    let rho = 0;
    for (let k = FIRST_LOAD; k < lastMass; k++) rho += values[k] = Math.max(values[k], 0);
    face.rho = rho;
    face.p = values[P];
    face.heat = width > lastMass ? values[lastMass] : values[P] * this.heatOverPressure;
    face.energy = face.heat + (rho * (values[0] * values[0] + values[1] * values[1])) / 2;
    face.c = c[slot];
  }
}
