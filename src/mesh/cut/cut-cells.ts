import type { Grid, Point } from '../grid.js';
import { axisOf, endOf, opposite, SIDES, type Side } from '../metrics.js';
import { heightAt, type Shape } from '../shapes/shapes.js';
import { CentroidSums } from './centroids.js';
import type { CutGeometry, WallPiece } from './geometry.js';
import {
  forWholeRows,
  piecesOf,
  scanColumns,
  type Block,
  type Piece,
  type Region,
  type Strip,
} from './scanline.js';
import { wallPiecesOf } from './wall-pieces.js';

const GAS = 0;
const SOLID = 1;
/** A fraction this near to 0 or 1 is rounding error. */
const ROUNDING = 1e-11;

/** Cuts a mesh by polygons and circles, exactly. */
export class CutCells implements CutGeometry {
  readonly open: Float64Array;
  /** Cells that a thin part of a body divides, or nearly divides in a duct. A cell has one state, so gas leaks through. */
  readonly divided: number[] = [];
  /** Cells at a periodic side whose face is not as open as the opposite one. */
  readonly periodicMismatches: number[] = [];
  readonly centroids: CentroidSums;
  /** The open share of the faces across each axis. Opposite periodic faces are one and the same. */
  private readonly faces: [Float64Array, Float64Array];
  private readonly sections = new Map<number, number>();
  private pieces: WallPiece[] | undefined;

  constructor(
    readonly grid: Grid,
    private readonly bodies: readonly Shape[],
  ) {
    const [nx, ny] = grid.cells;
    this.centroids = new CentroidSums(grid);
    this.open = new Float64Array(grid.count).fill(1);
    this.faces = [new Float64Array((nx + 1) * ny).fill(1), new Float64Array(nx * (ny + 1)).fill(1)];
    if (bodies.length === 0) return;
    let behind: Point[] = [grid.bounds[1]];
    for (const blocks of scanColumns(grid, bodies, (top) => (top < 0 ? GAS : SOLID))) {
      for (const block of blocks) this.measureBlock(block);
      const ahead = blocks.flatMap(({ strips: [first] }) => gasSpans(first, first.x0));
      this.measureXFaces(blocks[0].i, overlaps(behind, ahead));
      behind = blocks.flatMap(({ strips }) => strips.slice(-1).flatMap((last) => gasSpans(last, last.x1)));
    }
    this.measureXFaces(nx, behind);
    this.reconcile();
  }

  get walls(): readonly WallPiece[] {
    return (this.pieces ??= wallPiecesOf(this, this.bodies));
  }

  face(cell: number, side: Side): number {
    return this.faces[axisOf(side)][this.faceIndex(cell, side)];
  }

  section(cell: number): number {
    return this.sections.get(cell) ?? this.open[cell] * this.grid.spacing[0] * this.grid.spacing[1];
  }

  narrow(cell: number, side: Side, share: number): void {
    const faces = this.faces[axisOf(side)];
    const least = Math.min(share, this.face(cell, side));
    faces[this.faceIndex(cell, side)] = least;
    const other = this.grid.neighbour(cell, side);
    if (other >= 0) faces[this.faceIndex(other, opposite(side))] = least;
  }

  isCut(cell: number): boolean {
    if (this.open[cell] !== 1) return this.open[cell] > 0;
    for (const side of SIDES) if (this.face(cell, side) < 1) return true;
    return false;
  }

  private faceIndex(cell: number, side: Side): number {
    const [nx] = this.grid.cells;
    return axisOf(side) === 0 ? cell + Math.floor(cell / nx) + endOf(side) : cell + endOf(side) * nx;
  }

  private measureBlock(block: Block): void {
    const { grid, open } = this;
    const [nx] = grid.cells;
    const yFaces = this.faces[1];
    const lines = [...new Set(block.cutRows.flatMap((j) => [j, j + 1]))];
    forWholeRows(grid, block, (j, label) => {
      const cell = block.i + j * nx;
      if (label === SOLID) open[cell] = yFaces[cell] = yFaces[cell + nx] = 0;
    });
    for (const j of block.cutRows) open[block.i + j * nx] = 0;
    for (const j of lines) yFaces[block.i + j * nx] = 0;

    const pockets = new Pockets();
    for (const strip of block.strips) {
      const pieces = piecesOf(grid, strip, block.cutRows).filter(({ label }) => label === GAS);
      for (const piece of pieces) {
        const { j, share, section } = piece;
        this.centroids.addPiece(block.i, strip, piece);
        const cell = block.i + j * nx;
        open[cell] += share;
        this.sections.set(cell, (this.sections.get(cell) ?? 0) + section);
      }
      pockets.add(strip, pieces);
      for (const j of linesInGas(grid, strip.regions, lines)) {
        this.centroids.addOpening(block.i, j, 1, [strip.x0, strip.x1]);
        yFaces[block.i + j * nx] += (strip.x1 - strip.x0) / grid.spacing[0];
      }
    }
    this.divided.push(
      ...(grid.cells[1] === 1 && hidesThroat(block) ? [0] : pockets.dividedRows()).map(
        (j) => block.i + j * nx,
      ),
    );
  }

  private measureXFaces(i: number, spans: Point[]): void {
    const { grid } = this;
    const [nx, ny] = grid.cells;
    const [, ys] = grid.edges;
    const [faces] = this.faces;
    for (let j = 0; j < ny; j++) faces[i + j * (nx + 1)] = 0;
    for (const [low, high] of spans) {
      for (let j = Math.max(grid.locate(1, low) - 1, 0); j <= grid.locate(1, high); j++) {
        const [a, b] = [Math.max(low, ys[j]), Math.min(high, ys[j + 1])];
        const whole = (ys[j + 1] - ys[j]) * grid.depth(grid.centre(1, j));
        if (b <= a) continue;
        faces[i + j * (nx + 1)] += ((b - a) * grid.depth((a + b) / 2)) / whole;
        if (a > ys[j] || b < ys[j + 1]) this.centroids.addOpening(i, j, 0, [a, b]);
      }
    }
  }

  /** Rounds the shares that are nearly 0 or 1, shuts the faces of solid cells, and makes periodic faces agree. */
  private reconcile(): void {
    const { grid, open } = this;
    for (const shares of [open, ...this.faces]) {
      for (let k = 0; k < shares.length; k++) {
        if (shares[k] < ROUNDING) shares[k] = 0;
        else if (shares[k] > 1 - ROUNDING) shares[k] = 1;
      }
    }
    for (let cell = 0; cell < grid.count; cell++) {
      for (const side of SIDES) {
        const other =
          grid.periodic[axisOf(side)] && grid.isActive(axisOf(side)) ? grid.neighbour(cell, side) : -1;
        if (other >= 0 && Math.abs(this.face(cell, side) - this.face(other, opposite(side))) > 1e-6)
          this.periodicMismatches.push(cell);
        if (open[cell] === 0) this.narrow(cell, side, 0);
        else if (this.face(cell, side) < 1) this.narrow(cell, side, 1);
      }
    }
  }
}

function spanAt({ floor, ceiling }: Region, x: number): Point {
  return [heightAt(floor, x), heightAt(ceiling, x)];
}

function gasSpans({ regions }: Strip, x: number): Point[] {
  return regions.filter(({ label }) => label === GAS).map((region) => spanAt(region, x));
}

/** Whether a duct is much narrower inside a cell than at both its ends. */
function hidesThroat({ strips }: Block): boolean {
  const widths = strips.flatMap((strip) =>
    [strip.x0, strip.x1].map((x) => gasSpans(strip, x).reduce((sum, [low, high]) => sum + high - low, 0)),
  );
  return widths.some((width) => width < 0.8 * Math.min(widths[0], widths[widths.length - 1]));
}

/** The intersection of two rising lists of intervals. */
function overlaps(a: Point[], b: Point[]): Point[] {
  const common: Point[] = [];
  for (let m = 0, n = 0; m < a.length && n < b.length;) {
    const [low, high] = [Math.max(a[m][0], b[n][0]), Math.min(a[m][1], b[n][1])];
    if (high > low) common.push([low, high]);
    if (a[m][1] < b[n][1]) m++;
    else n++;
  }
  return common;
}

/** Those of some rising mesh lines that have gas on both sides, or on the inner side at the mesh's edge. */
function linesInGas(grid: Grid, regions: Region[], lines: number[]): number[] {
  let k = 0;
  return lines.filter((j) => {
    const y = grid.edges[1][j];
    while (regions[k].high < y) k++;
    const above = regions[k].high === y ? (regions.at(k + 1) ?? regions[k]) : regions[k];
    return regions[k].label === GAS && above.label === GAS;
  });
}

interface Pocket {
  j: number;
  share: number;
  joined?: Pocket;
}

/** Follows the gas in a block's cut cells from strip to strip, to find the cells where it is in two parts. */
class Pockets {
  private readonly all: Pocket[] = [];
  private ends = new Map<number, { span: Point; pocket: Pocket }[]>();

  add(strip: Strip, pieces: Piece[]): void {
    const ends: typeof this.ends = new Map();
    let first = 0;
    for (const piece of pieces) {
      const pocket: Pocket = { j: piece.j, share: piece.share };
      const [low, high] = spanAt(piece, strip.x0);
      const [before, now] = [this.ends.get(piece.j) ?? [], ends.get(piece.j) ?? []];
      // Both lists rise, so the search goes on from where it was.
      if (now.length === 0) first = 0;
      while (first < before.length && before[first].span[1] < low) first++;
      for (let k = first; k < before.length && before[k].span[0] <= high; k++) {
        let root = before[k].pocket;
        while (root.joined) root = root.joined;
        if (root === pocket) continue;
        root.joined = pocket;
        pocket.share += root.share;
      }
      this.all.push(pocket);
      now.push({ span: spanAt(piece, strip.x1), pocket });
      ends.set(piece.j, now);
    }
    this.ends = ends;
  }

  dividedRows(): number[] {
    const rows = this.all.filter(({ joined, share }) => !joined && share > 1e-6).map(({ j }) => j);
    const seen = new Set<number>();
    return [...new Set(rows.filter((j) => seen.has(j) || !seen.add(j)))];
  }
}
