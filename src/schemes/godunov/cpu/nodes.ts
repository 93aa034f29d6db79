// The stencils of src/schemes/godunov/stencils.ts, laid out by the slots of the CPU engine.

import type { Point } from '../../../mesh/grid.js';
import { SIDES } from '../../../mesh/metrics.js';
import type { Problem } from '../../../problem/problem.js';
import type { PaddedMesh } from '../../explicit/cpu/padded-mesh.js';
import { Stencils, type Stencil } from '../stencils.js';

/** Where the parts of a metric lie: x and y of the extent and of the spread, the mean, and x and y of each face. */
export const METRIC = { extent: 0, spread: 2, mean: 4, faces: 5, size: 13 };

/** A node with a least-squares fit. For each link, `links` holds x and y of its offset and of its weight. */
export interface FittedNode {
  members: Int32Array;
  neighbours: Int32Array;
  links: Float64Array;
}

export class CpuNodes {
  /** For each slot, where its metric starts. */
  readonly metricAt: Int32Array;
  readonly metrics: Float64Array;
  /** The slots of the cells that take their slopes from the four beside them. */
  readonly regular: Int32Array;
  readonly fitted: FittedNode[] = [];
  /** For each of the mesh's walls, x and y of its middle. */
  readonly wallOffsets: Float64Array;
  /** The nodes that may be shallower than a cell. */
  readonly cut: { slot: number; outlets: Float64Array }[] = [];
  /** The cells at the axis or the centre, with the side that it is. */
  readonly poles: { slot: number; side: number }[] = [];

  constructor(problem: Problem, mesh: PaddedMesh) {
    const { grid } = problem;
    const stencils = new Stencils(problem);
    const metrics: number[] = [];
    const add = ({ extent, spread, mean }: Stencil, faces: Point[]): number =>
      metrics.push(...extent, ...spread, mean, ...faces.flat()) - METRIC.size;
    for (let j = 0; j < grid.cells[1]; j++) {
      const row = stencils.ofRow(j);
      const shift = row.extent[1] - 0.5;
      add(row, [
        [-0.5, 0],
        [0.5, 0],
        [0, -0.5 - shift],
        [0, 0.5 - shift],
      ]);
    }
    const near = new Set<number>();
    for (const slot of mesh.gas) {
      const cell = mesh.cell(slot);
      const pole = stencils.poleOf(cell);
      if (pole !== undefined) this.poles.push({ slot, side: pole });
      if (stencils.isShallow(cell)) for (const side of SIDES) near.add(cell).add(grid.neighbour(cell, side));
    }
    this.metricAt = new Int32Array(mesh.size);
    this.regular = mesh.gas.filter((slot) => {
      const cell = mesh.cell(slot);
      this.metricAt[slot] = METRIC.size * Math.floor(cell / grid.cells[0]);
      if (!near.has(cell)) return true;
      const members = stencils.membersOf(cell);
      const stencil = stencils.of(members[0]);
      const faces = SIDES.map((side) => stencils.faceOffset(cell, side));
      this.metricAt[slot] = add(stencil, faces);
      if (cell !== members[0]) return false;
      if (stencils.isShallow(cell))
        this.cut.push({ slot, outlets: Float64Array.from(stencils.outlets(cell)) });
      if (stencil.isRegular) return true;
      const image = (side: number): number =>
        mesh.slot(members.find((member) => grid.neighbour(member, side) < 0) ?? cell) + mesh.steps[side];
      this.fitted.push({
        members: Int32Array.from(members, (member) => mesh.slot(member)),
        neighbours: Int32Array.from(stencil.links, (link) =>
          link.cell < 0 ? image(-1 - link.cell) : mesh.slot(link.cell),
        ),
        links: Float64Array.from(stencil.links.flatMap(({ offset, weight }) => [...offset, ...weight])),
      });
      return false;
    });
    this.metrics = Float64Array.from(metrics);
    this.wallOffsets = Float64Array.from(
      mesh.walls.flatMap(({ slot }) => stencils.wallOffset(mesh.cell(slot))),
    );
  }
}
