import { place, plural } from '../format.js';
import { CutCells } from '../mesh/cut-cells.js';
import type { Grid, Point } from '../mesh/grid.js';
import { mergeSmallCells } from '../mesh/groups.js';
import { BARE, paint } from '../mesh/paint.js';
import { openVolume } from '../mesh/walls.js';
import type { Gas } from '../thermo/gas.js';
import { conservedOf } from '../thermo/states.js';
import type { Boundary } from './boundaries.js';
import type { Case } from './case.js';
import { describeMistake } from './errors.js';
import type { Settings } from './schema.js';

/** Each cell of `Problem.initial` holds density, the two momenta, total energy, and a nearby temperature. */
export const INITIAL_STRIDE = 5;

/** A case on its mesh: all that a solver needs. */
export interface Problem {
  grid: Grid;
  gas: Gas;
  cut: CutCells;
  /** Sets of small cells and their hosts, each of which has one state. */
  groups: number[][];
  gasCells: number;
  /** Solid cells hold a harmless state. */
  initial: Float64Array;
  boundaries: readonly Boundary[];
  solver: Settings['solver'];
  /** The cell that each probe reads. */
  probes: number[];
  warnings: string[];
}

/** Builds the mesh, with the checks that need it. Throws a CaseError. */
export function buildProblem(input: Case): Problem {
  const { grid, gas, boundaries, settings, source } = input;
  const cut = new CutCells(grid, input.bodies);
  const gasCells = cut.open.reduce((sum, open) => sum + Number(open > 0), 0);
  if (gasCells === 0)
    throw source.error(
      ['bodies'],
      'they fill the whole mesh, and leave no room for gas. Check their sizes and units.',
    );
  const groups = mergeSmallCells(cut);
  const probes = Object.entries(settings.probes).map(([name, point]) => {
    const cell = gasCellAt(cut, point);
    if (cell === undefined)
      throw source.error(
        ['probes', name],
        `${place(point)} is inside a body. Move the probe into the gas, or onto the wall.`,
      );
    return cell;
  });
  const warnings: string[] = [];
  if (cut.split.length > 0) {
    const message = `a body is thinner than the mesh in ${plural(cut.split.length, 'cell')}, first at ${place(grid.centreOf(cut.split[0]))}, and gas passes through it there. Unless that is just a sharp tip, refine the mesh or put the body across a mesh line.`;
    warnings.push(describeMistake(source.mistake(['bodies'], message)));
  }
  return {
    grid,
    gas,
    cut,
    groups,
    gasCells,
    initial: initialFields(input, cut, groups),
    boundaries,
    solver: settings.solver,
    probes,
    warnings,
  };
}

/** The cell that holds a point if it has gas, or else the nearest gas cell beside it. */
function gasCellAt({ grid, open }: CutCells, [x, y]: Point): number | undefined {
  const [i, j] = [grid.locate(0, x), grid.locate(1, y)];
  const [nx, ny] = grid.cells;
  if (open[i + j * nx] > 0) return i + j * nx;
  const near = [-1, 0, 1].flatMap((dj) => [-1, 0, 1].map((di) => [i + di, j + dj]));
  const cells = near.filter(([a, b]) => a >= 0 && a < nx && b >= 0 && b < ny).map(([a, b]) => a + b * nx);
  const distance = (cell: number): number => {
    const [cx, cy] = grid.centreOf(cell);
    return Math.hypot((cx - x) / grid.spacing[0], (cy - y) / grid.spacing[1]);
  };
  return cells
    .filter((cell) => open[cell] > 0)
    .sort((a, b) => distance(a) - distance(b))
    .at(0);
}

function initialFields(
  { grid, layers, bodies, source }: Case,
  cut: CutCells,
  groups: number[][],
): Float64Array {
  const values = layers.map(({ state }) => [...conservedOf(state), state.T]);
  const fields = new Float64Array(grid.count * INITIAL_STRIDE);
  const painted = new Float64Array(grid.count);
  const bare = new Set<number>();
  let bareCells = 0;
  paint(
    grid,
    layers.map(({ shape }) => shape),
    bodies,
    (cell, layer, share) => {
      if (layer !== BARE) {
        painted[cell] += share;
        for (let k = 0; k < INITIAL_STRIDE; k++)
          fields[cell * INITIAL_STRIDE + k] += share * values[layer][k];
      } else if (share > 1e-9) {
        if (share < 1 || bare.size === 0) bare.add(cell);
        else bareCells++;
      }
    },
  );
  if (bare.size > 0) {
    const [first] = bare;
    const what = `leaves ${plural(bareCells + bare.size, 'cell')} wholly or partly empty, first at ${place(grid.centreOf(first))}`;
    throw source.error(['initial'], `${what}. Begin with an entry that has no shape, which fills the mesh.`);
  }
  for (let cell = 0; cell < grid.count; cell++) {
    for (let k = 0, at = cell * INITIAL_STRIDE; k < INITIAL_STRIDE; k++, at++) {
      fields[at] = cut.open[cell] > 0 && painted[cell] > 0 ? fields[at] / painted[cell] : values[0][k];
    }
  }
  for (const members of groups) {
    const volume = members.reduce((sum, cell) => sum + openVolume(cut, cell), 0);
    for (let k = 0; k < INITIAL_STRIDE; k++) {
      const total = members.reduce(
        (sum, cell) => sum + openVolume(cut, cell) * fields[cell * INITIAL_STRIDE + k],
        0,
      );
      for (const cell of members) fields[cell * INITIAL_STRIDE + k] = total / volume;
    }
  }
  return fields;
}
