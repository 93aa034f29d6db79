// The initial fields, as the entries of `initial` are laid one over another.

import type { Case } from '../case/case.js';
import type { Layer } from '../case/resolve/initial/initial.js';
import { place, plural } from '../format.js';
import type { CutGeometry } from '../mesh/cut/geometry.js';
import { BARE, paint } from '../mesh/cut/paint.js';
import { openVolume } from '../mesh/cut/walls.js';
import type { FlowState } from '../thermo/states.js';

/** A cell of `Problem.initial` holds density, the two momenta, total energy, a nearby T, and then any fractions. */
export const [ENERGY, TEMPERATURE, FIRST_FRACTION] = [3, 4, 5];

/** What covers some of the gas in each cell. */
export interface Overlay {
  /** Cell by cell, for a unit of open volume: so an overlay over half of a cell gives half of its own values. */
  values: Float64Array;
  /** The share of the open volume that it leaves uncovered. */
  bare: Float64Array;
}

export class InitialFields {
  private combined: Overlay | undefined;
  /** What solid cells hold. */
  private harmless: ArrayLike<number> | undefined;

  constructor(
    private readonly input: Case,
    private readonly cut: CutGeometry,
    private readonly stride: number,
  ) {}

  paint(layers: readonly Layer[], valuesOf: (state: FlowState) => number[]): void {
    if (layers.length === 0) return;
    const { cut, stride } = this;
    const own = layers.map(({ state }) => valuesOf(state));
    const values = new Float64Array(cut.count * stride);
    const [bare, open] = [new Float64Array(cut.count), new Float64Array(cut.count)];
    const shapes = layers.map(({ shape }) => shape);
    paint(cut, shapes, (cell, layer, share) => {
      open[cell] += share;
      if (layer === BARE) bare[cell] += share;
      else for (let k = 0; k < stride; k++) values[cell * stride + k] += share * own[layer][k];
    });
    for (let cell = 0; cell < cut.count; cell++) {
      bare[cell] = open[cell] > 0 ? bare[cell] / open[cell] : 1;
      for (let k = 0; k < stride && open[cell] > 0; k++) values[cell * stride + k] /= open[cell];
    }
    this.harmless ??= own[0];
    this.overlay({ values, bare });
  }

  /** Takes over the overlay's arrays. */
  overlay(top: Overlay): void {
    const { combined: beneath, stride } = this;
    this.combined = top;
    beneath?.bare.forEach((bare, cell) => {
      for (let at = cell * stride; at < (cell + 1) * stride; at++)
        top.values[at] += top.bare[cell] * beneath.values[at];
      top.bare[cell] *= bare;
    });
  }

  /** The values of each cell. Throws a CaseError if some gas is left without a state. */
  finish(): Float64Array {
    const { combined, cut, stride } = this;
    const { grid, source } = this.input;
    if (!combined) throw new Error('nothing has been painted');
    const { values, bare } = combined;
    const isEmpty = (share: number, cell: number): boolean => share * cut.open[cell] > 1e-9;
    const empty = bare.reduce((sum, share, cell) => sum + Number(isEmpty(share, cell)), 0);
    if (empty > 0) {
      const what = `leaves ${plural(empty, 'cell')} wholly or partly empty, first at ${place(grid.centreOf(cut.home(bare.findIndex(isEmpty))))}`;
      throw source.error(['initial'], `${what}. Begin with a state that has no shape, which fills the mesh.`);
    }
    const first = stride * bare.findIndex((share) => share < 0.5);
    const harmless = this.harmless ?? values.slice(first, first + stride);
    for (let cell = 0; cell < cut.count; cell++) {
      const covered = cut.open[cell] > 0 ? 1 - bare[cell] : 0;
      for (let k = 0, at = cell * stride; k < stride; k++, at++)
        values[at] = covered > 1e-6 ? values[at] / covered : harmless[k];
    }
    return values;
  }
}

/** Gives the members of each group the mean of their values. */
export function poolGroups(fields: Float64Array, cut: CutGeometry, groups: readonly number[][]): void {
  const stride = fields.length / cut.count;
  for (const members of groups) {
    const volume = members.reduce((sum, cell) => sum + openVolume(cut, cell), 0);
    for (let k = 0; k < stride; k++) {
      const total = members.reduce((sum, cell) => sum + openVolume(cut, cell) * fields[cell * stride + k], 0);
      for (const cell of members) fields[cell * stride + k] = total / volume;
    }
  }
}
