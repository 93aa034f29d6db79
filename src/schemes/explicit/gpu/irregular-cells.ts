// Divides the mesh between the two kinds of kernel: a band of cells near bodies, and tiles of regular cells.

import { characteristicOf } from '../../../case/resolve/boundaries.js';
import type { Value } from '../../../gpu/layout.js';
import { openArea, openVolume, struckWall } from '../../../mesh/cut/walls.js';
import type { Grid } from '../../../mesh/grid.js';
import type { Problem } from '../../../problem/problem.js';

/**
 * A cut cell spoils the march's result this many cells away. The band computes those cells, and the first stages
 * of the step for some rings beyond.
 */
const SPOILED = 2;
const FAR = 255;

function cellsAlong({ cells: [nx, ny] }: Grid, side: number): number[] {
  const [first, stride] = side < 2 ? [side * (nx - 1), nx] : [(side - 2) * (ny - 1) * nx, 1];
  return Array.from({ length: side < 2 ? ny : nx }, (_, k) => first + k * stride);
}

export class Band {
  /** How many nodes lie within each number of cells of a cut one. */
  readonly within: number[] = [];
  /** The first member of each node, by ring, and then the other members of groups. */
  readonly cells: number[] = [];
  private readonly ring: Uint8Array;
  private readonly node: Int32Array;
  private readonly merged = new Map<number, { members: number[]; volume: number; next: number }>();

  /** With `everywhere`, the band takes all the cells and leaves none to march. */
  constructor(
    private readonly problem: Problem,
    everywhere: boolean,
    rings: number,
    private readonly sectionCells: ReadonlyMap<number, number>,
  ) {
    const { grid, cut, groups } = problem;
    const ring = (this.ring = new Uint8Array(grid.count).fill(FAR));
    for (const cell of groups.flat()) ring[cell] = 0;
    const followers = new Set(groups.flatMap((members) => members.slice(1)));
    let front: number[] = [];
    for (let cell = 0; cell < grid.count; cell++) {
      if (ring[cell] === 0 || (everywhere ? cut.open[cell] > 0 : cut.isCut(cell))) front.push(cell);
    }
    // Only the band's kernels know the rules of a reservoir, a back pressure and a far field.
    const opened = problem.boundaries.flatMap((boundary, side) =>
      characteristicOf(boundary) ? cellsAlong(grid, side) : [],
    );
    front = [...new Set([...front, ...opened.filter((cell) => cut.open[cell] > 0)])];
    for (const cell of front) ring[cell] = 0;
    for (let distance = 0; distance <= rings; distance++) {
      const next: number[] = [];
      // The band keeps the fluxes that sections need. Those cells are regular, and spoil none of the march's.
      for (const cell of distance === SPOILED ? sectionCells.keys() : []) {
        if (ring[cell] !== FAR) continue;
        ring[cell] = SPOILED;
        front.push(cell);
      }
      for (const cell of front.sort((a, b) => a - b)) {
        if (!followers.has(cell)) this.cells.push(cell);
        for (let side = 0; side < 4 && distance < rings; side++) {
          const other = grid.neighbour(cell, side);
          if (other < 0 || ring[other] !== FAR || cut.face(cell, side) === 0) continue;
          ring[other] = distance + 1;
          next.push(other);
        }
      }
      this.within.push(this.cells.length);
      front = next;
    }

    // Nodes of the last ring need no node beyond it, but must not take a real cell for a fictitious one.
    this.node = new Int32Array(this.cells.length > 0 ? grid.count : 0);
    for (const [node, cell] of this.cells.entries()) this.node[cell] = node;
    for (const members of groups) {
      const volume = members.reduce((sum, cell) => sum + openVolume(cut, cell), 0);
      for (const [k, cell] of members.entries()) {
        this.node[cell] = this.node[members[0]];
        const last = k === members.length - 1;
        this.merged.set(cell, { members, volume, next: last ? 0 : this.cells.push(members[k + 1]) - 1 });
      }
    }
  }

  /** The WGSL `Member` at an index. */
  member(index: number): Value {
    const { grid, cut } = this.problem;
    const cell = this.cells[index];
    const { members, volume, next } = this.merged.get(cell) ?? {
      members: [cell],
      volume: openVolume(cut, cell),
      next: 0,
    };
    const others = [0, 1, 2, 3].map((side) => grid.neighbour(cell, side));
    const within = (other: number): boolean => this.merged.has(other) && this.node[other] === this.node[cell];
    return {
      weight: others.map((other, side) => (within(other) ? 0 : openArea(cut, cell, side) / volume)),
      neighbour: others.map((other) => (other < 0 ? -1 : this.node[other])),
      wall: struckWall(cut, cell, members).map((part) => part / volume),
      cell,
      next,
      fluxes: 4 * (this.sectionCells.get(cell) ?? -1),
    };
  }

  /** Whether a cell is left to the tiles. */
  isMarched(cell: number): boolean {
    return this.ring[cell] > SPOILED && this.problem.cut.open[cell] > 0;
  }
}
