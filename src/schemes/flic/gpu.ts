import boundarySource from '../../../shaders/common/boundaries.wgsl?raw';
import cargoSource from '../../../shaders/common/cargo.wgsl?raw';
import settleSource from '../../../shaders/common/settle.wgsl?raw';
import tileSource from '../../../shaders/common/tiles.wgsl?raw';
import bandSource from '../../../shaders/flic/band.wgsl?raw';
import donorSource from '../../../shaders/flic/donor-cell.wgsl?raw';
import marchSource from '../../../shaders/flic/march.wgsl?raw';
import surveySource from '../../../shaders/flic/survey.wgsl?raw';
import tildeSource from '../../../shaders/flic/tilde.wgsl?raw';
import timeStepSource from '../../../shaders/flic/time-step.wgsl?raw';
import type { Problem } from '../../case/problem.js';
import type { FlicScheme } from '../../case/scheme.js';
import { GpuContext } from '../../gpu/context.js';
import type { Grid } from '../../mesh/grid.js';
import { GpuState } from '../gpu-state.js';
import { GpuStepper, type SchemeKernels } from '../gpu-stepper.js';
import type { Solver } from '../solver.js';
import type { Ticks } from '../ticks.js';
import { Band, type TileShape } from './band.js';

const PHYSICS = [cargoSource, settleSource, boundarySource, tildeSource, donorSource, timeStepSource];

/** A software adapter pays for every read, so it gets large tiles. Hardware needs many invocations. */
export const TILE_SHAPES = { software: { columns: 8, rows: 32 }, hardware: { columns: 2, rows: 8 } };

/** On a mesh narrower than this, tiles would be mostly halo, and the band takes every cell. */
const LEAST_WIDTH = 8;

export function isNarrow(grid: Grid): boolean {
  return Math.min(...grid.cells) < LEAST_WIDTH;
}

/** Each column has its own copy of the equation of state, so a wide tile takes long to compile. */
function widestTile({ carried, grid, medium }: Problem, adapter: GPUAdapterInfo | undefined): number {
  // SwiftShader keeps no cache, and repays those seconds only on a large mesh of a perfect gas.
  if (adapter?.architecture === 'swiftshader' && (medium.iterative || grid.count < 2 ** 16)) return 2;
  return carried > 8 ? 2 : carried > 2 ? 4 : 8;
}

export async function createGpuFlic(
  device: GPUDevice,
  problem: Problem<FlicScheme>,
  ticks: Ticks,
  shape?: TileShape,
): Promise<Solver> {
  const context = new GpuContext(device);
  try {
    return await context.guard(async () => {
      const state = new GpuState(context, problem, ticks);
      const tiles = shape ?? TILE_SHAPES[device.adapterInfo.isFallbackAdapter ? 'software' : 'hardware'];
      const columns = Math.min(tiles.columns, widestTile(problem, shape ? undefined : device.adapterInfo));
      return GpuStepper.create(state, flicKernels(state, { ...tiles, columns }));
    });
  } catch (error) {
    context.destroy();
    throw error;
  }
}

function flicKernels(state: GpuState, shape: TileShape): SchemeKernels {
  const { context, problem, layoutOf } = state;
  const { grid } = problem;
  const kernels: SchemeKernels = { step: [], survey: [] };
  const band = new Band(problem, isNarrow(grid));
  const bodies = band.cells.length > 0;

  const list = bodies && !isNarrow(grid) ? band.tileList(shape) : new Uint32Array(0);
  const tiles = bodies
    ? list.length / (shape.rows + 1)
    : Math.ceil(grid.cells[0] / shape.columns) * Math.ceil(grid.cells[1] / shape.rows);
  if (tiles > 0) {
    const constants = {
      COLUMNS: shape.columns,
      ROWS: shape.rows,
      AXISYMMETRIC: grid.axisymmetric,
      BODIES: bodies,
    };
    const files = [...PHYSICS, tileSource, marchSource, surveySource];
    const program = state.program('FLIC tiles', files, constants, {
      tileList: context.buffer('tiles', list.buffer),
    });
    kernels.step.push(program.kernel('march', tiles));
    kernels.survey.push(program.kernel('survey', tiles));
  }
  if (bodies) {
    const { sizes } = band;
    const program = state.program(
      'FLIC band',
      [...PHYSICS, bandSource],
      {},
      {
        members: context.buffer(
          'members',
          layoutOf('Member').packEach(band.cells.length, (k) => band.member(k)),
        ),
        staged: context.buffer('staged', sizes.accelerated * layoutOf('Staged').size),
        sizes: context.buffer('sizes', layoutOf('BandSizes').pack(sizes)),
      },
    );
    kernels.step.push(
      program.kernel('accelerate', sizes.accelerated),
      program.kernel('work', sizes.worked),
      program.kernel('transport', sizes.transported),
    );
    kernels.survey.push(program.kernel('survey', sizes.transported));
  }
  return kernels;
}
