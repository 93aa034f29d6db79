// Divides the mesh between the two kinds of kernel: a band of cells near bodies, and tiles of regular cells.

import type { Problem } from '../../case/problem.js';
import type { Value } from '../../gpu/layout.js';
import { openArea, openVolume, wallVector } from '../../mesh/walls.js';

/** How many columns and rows of cells one invocation computes. */
export interface TileShape {
  columns: number;
  rows: number;
}

/**
 * A cut cell spoils the march's result this many cells away. The band computes those cells, and the first stages
 * of the step for two rings beyond.
 */
const SPOILED = 2;
const RINGS = SPOILED + 2;
const FAR = 255;

export class Band {
  /** How many nodes each pass visits. */
  readonly sizes: { accelerated: number; worked: number; transported: number };
  /** The first member of each node, by ring, and then the other members of groups. */
  readonly cells: number[] = [];
  private readonly ring: Uint8Array;
  private readonly node: Int32Array;
  private readonly merged = new Map<number, { volume: number; next: number }>();

  /** With `everywhere`, the band takes all the cells and leaves none to march. */
  constructor(
    private readonly problem: Problem,
    everywhere: boolean,
  ) {
    const { grid, cut, groups } = problem;
    const ring = (this.ring = new Uint8Array(grid.count).fill(FAR));
    for (const cell of groups.flat()) ring[cell] = 0;
    const followers = new Set(groups.flatMap((members) => members.slice(1)));
    let front: number[] = [];
    for (let cell = 0; cell < grid.count; cell++) {
      if (ring[cell] === 0 || (everywhere ? cut.open[cell] > 0 : cut.isCut(cell))) front.push(cell);
    }
    for (const cell of front) ring[cell] = 0;
    const ends: number[] = [];
    for (let distance = 0; distance <= RINGS; distance++) {
      const next: number[] = [];
      for (const cell of front.sort((a, b) => a - b)) {
        if (!followers.has(cell)) this.cells.push(cell);
        for (let side = 0; side < 4 && distance < RINGS; side++) {
          const other = grid.neighbour(cell, side);
          if (other < 0 || ring[other] !== FAR || cut.face(cell, side) === 0) continue;
          ring[other] = distance + 1;
          next.push(other);
        }
      }
      ends.push(this.cells.length);
      front = next;
    }
    this.sizes = { transported: ends[SPOILED], worked: ends[SPOILED + 1], accelerated: ends[SPOILED + 2] };

    // Nodes of the last ring need no node beyond it, but must not take a real cell for a fictitious one.
    this.node = new Int32Array(this.cells.length > 0 ? grid.count : 0);
    for (const [node, cell] of this.cells.entries()) this.node[cell] = node;
    for (const members of groups) {
      const volume = members.reduce((sum, cell) => sum + openVolume(cut, cell), 0);
      for (const [k, cell] of members.entries()) {
        this.node[cell] = this.node[members[0]];
        const last = k === members.length - 1;
        this.merged.set(cell, { volume, next: last ? 0 : this.cells.push(members[k + 1]) - 1 });
      }
    }
  }

  /** The WGSL `Member` at an index. */
  member(index: number): Value {
    const { grid, cut } = this.problem;
    const cell = this.cells[index];
    const { volume, next } = this.merged.get(cell) ?? { volume: openVolume(cut, cell), next: 0 };
    const others = [0, 1, 2, 3].map((side) => grid.neighbour(cell, side));
    const within = (other: number): boolean => this.merged.has(other) && this.node[other] === this.node[cell];
    return {
      weight: others.map((other, side) => (within(other) ? 0 : openArea(cut, cell, side) / volume)),
      neighbour: others.map((other) => (other < 0 ? -1 : this.node[other])),
      wall: cut.isCut(cell) ? wallVector(cut, cell).map((part) => part / volume) : [0, 0],
      cell,
      next,
    };
  }

  /** For each tile with a cell to march: its number, then a mask of those cells for each row. */
  tileList({ columns, rows }: TileShape): Uint32Array<ArrayBuffer> {
    const { grid, cut } = this.problem;
    const [nx, ny] = grid.cells;
    const across = Math.ceil(nx / columns);
    const list = new Uint32Array(across * Math.ceil(ny / rows) * (rows + 1));
    let used = 0;
    for (let tile = 0; tile < across * Math.ceil(ny / rows); tile++) {
      const [start, bottom] = [(tile % across) * columns, Math.floor(tile / across) * rows];
      const left = Math.min(start, nx - columns);
      const masks = list.subarray(used + 1, used + 1 + rows);
      for (let j = bottom; j < Math.min(bottom + rows, ny); j++) {
        for (let i = start; i < left + columns; i++) {
          if (cut.open[i + j * nx] > 0 && this.ring[i + j * nx] > SPOILED)
            masks[j - bottom] |= 1 << (i - left);
        }
      }
      if (masks.every((mask) => mask === 0)) continue;
      list[used] = tile;
      used += rows + 1;
    }
    return list.slice(0, used);
  }
}
