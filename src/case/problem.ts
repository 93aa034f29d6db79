import { count, place, plural } from '../format.js';
import { CutCells } from '../mesh/cut-cells.js';
import type { Grid, Point } from '../mesh/grid.js';
import { mergeSmallCells } from '../mesh/groups.js';
import { groupsOf, hostsOf } from '../mesh/hosts.js';
import { insideTest } from '../mesh/polygon.js';
import type { Shape } from '../mesh/shapes.js';
import { cutsFinerThan } from '../mesh/sweep.js';
import { BIT, CONDENSED, FAULTS } from '../thermo/conditions.js';
import type { FlowState } from '../thermo/states.js';
import type { Medium } from '../thermo/medium.js';
import type { Boundary } from './boundaries.js';
import { Canvas, FIRST_FRACTION, poolGroups } from './canvas.js';
import type { Case } from './case.js';
import { addCharge, reheat, shapeOf } from './charge.js';
import { describeMistake } from './errors.js';
import { LIMITS } from './limits.js';
import { mapRun } from './mapping.js';
import type { Scheme } from './scheme.js';
import { strokeOf, type Stroke } from './stroke.js';

/** What cells carry beside their mass, momentum and energy. */
export interface Carriage {
  /** The fractions of this many constituents: none, if there is only one. */
  carried: number;
  /** Whether the contact cure is on. One perfect gas has no use for it. */
  cured: boolean;
}

export function carriageOf(input: Case): Carriage {
  const { medium, scheme } = input;
  return {
    carried: medium.transported ? medium.constituents.length : 0,
    cured: scheme.name !== 'implicit' && scheme.contactCure && medium.iterative,
  };
}

export { FIRST_FRACTION };

export function initialStride({ carried }: Carriage): number {
  return FIRST_FRACTION + carried;
}

/** A case on its mesh: all that a solver needs. Energies lack the gas's `energyZero`. */
export interface Problem<Kind extends Scheme = Scheme> extends Carriage {
  scheme: Kind;
  grid: Grid;
  medium: Medium;
  /** The bits of the conditions that end a run. */
  stops: number;
  cut: CutCells;
  /** Sets of small cells and their hosts, each of which has one state. */
  groups: number[][];
  gasCells: number;
  /** Solid cells hold a harmless state. */
  initial: Float64Array;
  boundaries: readonly Boundary[];
  stroke: Stroke | undefined;
  /** The cell that each probe reads at the start. */
  probes: number[];
  probePoints: Point[];
  warnings: string[];
}

/** Refuses outlines that would take too long to cut the mesh with. */
export function checkOutlines({ grid, bodies, initial, source }: Case): void {
  const isTooFine = (shapes: readonly Shape[]): boolean => cutsFinerThan(grid, shapes, LIMITS.pieces);
  const painted = [...initial.layers, ...initial.mappings].map(({ shape }) => shape);
  const charges = initial.charges.map((charge) => shapeOf(charge, grid));
  if (!isTooFine([...painted, ...charges, ...bodies])) return;
  throw source.error(
    [painted.length + charges.length === 1 || isTooFine(bodies) ? 'bodies' : 'initial'],
    `their outlines cut the cells into more than ${count(LIMITS.pieces)} pieces. Use fewer or smoother shapes, which cross less, or fewer cells.`,
  );
}

/** Builds the mesh, with the checks that need it. Throws a CaseError. */
export function buildProblem(input: Case): Problem {
  const { grid, medium, boundaries, settings, source } = input;
  const cut = new CutCells(grid, input.bodies);
  const gasCells = cut.open.reduce((sum, open) => sum + Number(open > 0), 0);
  if (gasCells === 0)
    throw source.error(
      ['bodies'],
      'they fill the whole mesh, and leave no room for gas. Check their sizes and units.',
    );
  const isImplicit = input.scheme.name === 'implicit';
  const groups = isImplicit ? groupsOf(hostsOf(cut)) : mergeSmallCells(cut);
  const stroke = input.piston && strokeOf(input, input.piston, cut);
  const solids = input.bodies.map(insideTest);
  const probes = Object.entries(settings.probes).map(([name, point]) => {
    const cell = gasCellAt(cut, offTheWall(grid, solids, point));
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
  if (cut.seams.length > 0) {
    const message = `a body is cut off at a periodic side, first at ${place(grid.centreOf(cut.seams[0]))}. Bodies do not wrap round; add a copy on the opposite side.`;
    warnings.push(describeMistake(source.mistake(['bodies'], message)));
  }
  return {
    ...carriageOf(input),
    scheme: input.scheme,
    grid,
    medium,
    // The pressure iteration has no answer where dp/drho is not positive.
    stops: FAULTS | (settings.solver.twoPhase === 'stop' ? CONDENSED : 0) | (isImplicit ? BIT.UNSTABLE : 0),
    cut,
    groups,
    gasCells,
    initial: initialFields(input, cut, groups),
    boundaries,
    stroke,
    probes,
    probePoints: Object.values(settings.probes),
    warnings,
  };
}

/** Moves a point on a wall a hair into the gas, or it might read the far side of a thin body. */
function offTheWall(grid: Grid, solids: ((point: Point) => boolean)[], [x, y]: Point): Point {
  const nudged = [1, -1].flatMap((dy) =>
    [1, -1].map((dx): Point => [x + 1e-6 * dx * grid.spacing[0], y + 1.1e-6 * dy * grid.spacing[1]]),
  );
  const isInMesh = (point: Point): boolean =>
    point.every((value, axis) => value > grid.bounds[axis][0] && value < grid.bounds[axis][1]);
  return nudged.find((point) => isInMesh(point) && !solids.some((holds) => holds(point))) ?? [x, y];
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

function initialFields(input: Case, cut: CutCells, groups: number[][]): Float64Array {
  const { medium, initial } = input;
  const stride = initialStride(carriageOf(input));
  const valuesOf = ({ rho, u, v, e, T, gas }: FlowState): number[] => {
    const masses = medium.transported ? medium.fractionsOf(gas).map((share) => rho * share) : [];
    return [rho, rho * u, rho * v, rho * (e - gas.energyZero + (u * u + v * v) / 2), T, ...masses];
  };
  const canvas = new Canvas(input, cut, stride);
  let painted = 0;
  for (const mapping of initial.mappings) {
    canvas.paint(initial.layers.slice(painted, mapping.after), valuesOf);
    canvas.overlay(mapRun(input, cut, mapping, stride));
    painted = mapping.after;
  }
  canvas.paint(initial.layers.slice(painted), valuesOf);
  const fields = canvas.finish();
  const charged = initial.charges.map((charge) => ({ charge, cells: addCharge(input, cut, charge, fields) }));
  poolGroups(fields, cut, groups);
  for (let at = 0; at < fields.length; at += stride) {
    for (let k = FIRST_FRACTION; k < stride; k++) fields[at + k] /= fields[at];
  }
  for (const { charge, cells } of charged) {
    const pooled = groups.filter((members) => members.some((cell) => cells.has(cell))).flat();
    for (const cell of [...cells, ...pooled])
      reheat(input, charge, fields.subarray(cell * stride, (cell + 1) * stride));
  }
  return fields;
}

/** Some values of the initial states, averaged over the volume of each cell or group, and laid out cell by cell. */
export function paintStates(
  input: Case,
  { cut, groups }: Pick<Problem, 'cut' | 'groups'>,
  valuesOf: (state: FlowState) => number[],
): Float64Array {
  const canvas = new Canvas(input, cut, valuesOf(input.layers[0].state).length);
  canvas.paint(input.layers, valuesOf);
  const fields = canvas.finish();
  poolGroups(fields, cut, groups);
  return fields;
}
