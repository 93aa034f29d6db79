import { count, place, plural } from '../format.js';
import { CutCells } from '../mesh/cut/cut-cells.js';
import type { Grid, Point } from '../mesh/grid.js';
import { mergeSmallCells } from '../mesh/merging/groups.js';
import { groupsOf, hostsOf } from '../mesh/merging/merge-targets.js';
import type { Shape } from '../mesh/shapes/shapes.js';
import { cutsFinerThan } from '../mesh/cut/scanline.js';
import { BIT, CONDENSED, FAULTS } from '../thermo/conditions.js';
import type { Medium } from '../thermo/medium.js';
import type { Boundary } from '../case/resolve/boundaries.js';
import { FIRST_FRACTION } from './initial-fields.js';
import type { Case } from '../case/case.js';
import { shapeOf } from './charge.js';
import { describeMistake } from '../case/errors.js';
import { initialFields } from './initial-state.js';
import { LIMITS } from '../case/limits.js';
import { probeCells } from './probes.js';
import type { Scheme } from '../case/resolve/scheme.js';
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
  const probes = probeCells(input, cut);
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
    initial: initialFields(input, cut, groups, initialStride(carriageOf(input))),
    boundaries,
    stroke,
    probes,
    probePoints: Object.values(settings.probes),
    warnings,
  };
}
