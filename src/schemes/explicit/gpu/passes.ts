import tileSource from '../../../../shaders/explicit/tiles.wgsl?raw';
import settleSource from '../../../../shaders/explicit/update-cell.wgsl?raw';
import boundarySource from '../../../../shaders/physics/boundaries.wgsl?raw';
import openingSource from '../../../../shaders/physics/characteristic-boundaries.wgsl?raw';
import cargoSource from '../../../../shaders/physics/species-flux.wgsl?raw';
import { characteristicOf, type Boundary } from '../../../case/resolve/boundaries.js';
import { ISENTROPE_INTERVALS } from '../../../case/resolve/reservoir.js';
import type { ExplicitScheme } from '../../../case/resolve/scheme.js';
import { tileShapeFor, type TileShape } from '../../../gpu/adapter.js';
import type { Constants } from '../../../gpu/assemble.js';
import { GpuContext } from '../../../gpu/context.js';
import type { Bindings, Dispatch } from '../../../gpu/program.js';
import type { Problem } from '../../../problem/problem.js';
import type { Reductions } from '../../reductions.js';
import type { Solver } from '../../solver.js';
import { Band } from './irregular-cells.js';
import { GpuStepper, type SchemeKernels } from './solver.js';
import { GpuState } from './state.js';
import type { Ticks } from './ticks.js';
import { isNarrow, tile } from './tiles.js';

const COMMON = [cargoSource, settleSource, boundarySource];

const OPENING_CONSTANTS = { BACK: 1, FARFIELD: 2, RESERVOIR: 3, DRAW_ROWS: ISENTROPE_INTERVALS + 1 };

/** The bytes of `Openings` in openings.wgsl. */
function packOpenings(boundaries: readonly Boundary[]): ArrayBuffer {
  const { BACK, FARFIELD, RESERVOIR, DRAW_ROWS } = OPENING_CONSTANTS;
  const values = new Float32Array(8 + 16 * DRAW_ROWS);
  const kinds = new Int32Array(values.buffer);
  for (const [side, characteristic] of boundaries.map(characteristicOf).entries()) {
    if (characteristic)
      kinds[side] = { back: BACK, farfield: FARFIELD, reservoir: RESERVOIR }[characteristic.kind];
    if (characteristic?.kind === 'back') values[4 + side] = characteristic.p;
    if (characteristic?.kind !== 'reservoir') continue;
    values[4 + side] = characteristic.speed;
    values.set(characteristic.table, 8 + 4 * side * DRAW_ROWS);
  }
  return values.buffer;
}

/** An explicit scheme's shaders. Kernels are named by their entry points, in the order in which they run. */
export interface Shaders {
  /** For both kinds of kernel. */
  physics: string[];
  constants: Constants;
  tiles: { files: string[]; step: string[]; survey: string[] };
  band: {
    files: string[];
    /** How far from the cut cells the first pass reaches. */
    reach: number;
    buffers(band: Band): Bindings;
    /** Each with how far from the cut cells it reaches. */
    step: Record<string, number>;
    survey: Record<string, number>;
  };
}

export async function createGpuExplicit(
  device: GPUDevice,
  problem: Problem<ExplicitScheme>,
  ticks: Ticks,
  reductions: Reductions,
  shadersOf: (state: GpuState) => Shaders,
  shape = tileShapeFor(device.adapterInfo, {
    cells: problem.grid.count,
    iterates: problem.medium.iterative,
    unrolled: problem.carried,
  }),
): Promise<Solver> {
  const context = new GpuContext(device);
  try {
    return await context.guard(async () => {
      const state = new GpuState(context, problem, ticks, reductions);
      return GpuStepper.create(state, kernelsOf(state, shadersOf(state), shape));
    });
  } catch (error) {
    context.destroy();
    throw error;
  }
}

function kernelsOf(state: GpuState, shaders: Shaders, shape: TileShape): SchemeKernels {
  const { context, problem, layoutOf } = state;
  const { grid } = problem;
  const files = [...COMMON, ...shaders.physics];
  const kernels: SchemeKernels = { step: [], survey: [] };
  const band = new Band(problem, isNarrow(grid), shaders.band.reach, state.reductions.sectionCells);
  const tiling = isNarrow(grid) ? undefined : tile(grid, shape, (cell) => band.isMarched(cell));
  if (tiling?.count) {
    const { rows, count, list } = tiling;
    const program = state.program(
      'tiles',
      [...files, tileSource, ...shaders.tiles.files],
      { ...shaders.constants, COLUMNS: shape.columns },
      {
        tileList: context.buffer('tiles', list.buffer),
        tiling: context.buffer('tiling', layoutOf('Tiling').pack({ rows, count })),
      },
      shape.workgroup,
    );
    for (const phase of ['step', 'survey'] as const)
      kernels[phase].push(...shaders.tiles[phase].map((name) => program.kernel(name, count)));
  }
  if (band.cells.length > 0) {
    const [, , two, three, four = 0] = band.within;
    const program = state.program(
      'band',
      [...files, openingSource, ...shaders.band.files],
      { ...shaders.constants, ...OPENING_CONSTANTS, OPENINGS: problem.boundaries.some(characteristicOf) },
      {
        openings: context.buffer('openings', packOpenings(problem.boundaries)),
        ...shaders.band.buffers(band),
        sizes: context.buffer('sizes', layoutOf('BandSizes').pack({ two, three, four })),
      },
      shape.workgroup,
    );
    const kernel = ([name, reach]: [string, number]): Promise<Dispatch> =>
      program.kernel(name, band.within[reach]);
    for (const phase of ['step', 'survey'] as const)
      kernels[phase].push(...Object.entries(shaders.band[phase]).map(kernel));
  }
  return kernels;
}
