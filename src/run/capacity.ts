// Says whether a mesh fits, before any memory is taken for it.

import type { Case } from '../case/case.js';
import { carriageOf } from '../problem/problem.js';
import { bytes, count } from '../format.js';
import { cpuBytesPerCell } from '../schemes/explicit/cpu/solver.js';
import { profileBytes } from '../schemes/godunov/gpu/passes.js';
import { layoutsFor, PLANE_BYTES, thermoPlanes } from '../schemes/explicit/gpu/state.js';
import { implicitLayouts } from '../schemes/implicit/gpu/buffers.js';
import { isNarrow } from '../schemes/explicit/gpu/tiles.js';

/** The mesh, the initial state, and a set of fields on their way to a file. */
const HOST_BYTES_PER_CELL = 200;
const IMPLICIT_HOST_BYTES = { both: 250, cpu: 1000 };
/** Assumed where the host's memory is not known. */
const USUAL_HOST_MEMORY = 2 ** 33;

export interface Needs {
  /** In bytes, for each cell. Cells near bodies take more of the device. */
  device: number;
  host: number;
  largestBuffer: number;
}

export function needsOf(input: Case, engine: 'gpu' | 'cpu'): Needs {
  const { grid, medium } = input;
  const carriage = carriageOf(input);
  const host = HOST_BYTES_PER_CELL + 24 * carriage.carried + 8 * medium.species.length;
  if (input.scheme.name === 'implicit') {
    const layoutOf = implicitLayouts(medium.constituents.length);
    const [state, cell, shape, unknown, node] = ['State', 'Cell', 'Shape', 'Unknown', 'Node'].map(
      (name) => layoutOf(name).size,
    );
    const own = host + IMPLICIT_HOST_BYTES.both + 4 * state;
    if (engine === 'cpu')
      return { device: 0, host: own + IMPLICIT_HOST_BYTES.cpu + 6 * state, largestBuffer: 0 };
    // The levels of the multigrid hold about twice the cells of the mesh.
    return {
      device: 3 * state + cell + shape + unknown + 2 * node,
      host: own,
      largestBuffer: Math.max(3 * state + 1, cell),
    };
  }
  if (engine === 'cpu')
    return {
      device: 0,
      host: host + cpuBytesPerCell({ ...carriage, medium, scheme: input.scheme }),
      largestBuffer: 0,
    };
  const thermo = medium.iterative ? PLANE_BYTES * thermoPlanes(carriage) : 0;
  const layoutOf = layoutsFor(carriage);
  const inBand =
    input.scheme.name === 'flic'
      ? [layoutOf('Member').size, layoutOf('Staged').size]
      : [layoutOf('Patch').size, profileBytes(medium)];
  const [member, staged] = isNarrow(grid) ? inBand : [0, 0];
  return {
    device: 2 * (PLANE_BYTES + thermo) + member + staged,
    host,
    largestBuffer: Math.max(PLANE_BYTES, thermo, member, staged),
  };
}

/** A mesh of the same proportions with at most so many cells. */
function shrunk([nx, ny]: readonly [number, number], most: number): number[] {
  const scale = Math.sqrt(most / (nx * ny));
  const short = Math.max(Math.floor(Math.min(nx, ny) * scale), Math.min(nx, ny, 8));
  const long = Math.floor(Math.min(most / short, Math.max(nx, ny) * scale));
  return nx >= ny ? [long, short] : [short, long];
}

/** Throws a CaseError if the mesh is too large for the device, or for the host's memory in bytes. */
export function checkCapacity(
  input: Case,
  device: GPUDevice | undefined,
  hostMemory = USUAL_HOST_MEMORY,
): void {
  const { grid, source } = input;
  const needs = needsOf(input, device ? 'gpu' : 'cpu');
  const shared = device?.adapterInfo.isFallbackAdapter ? needs.device : 0;
  const limits = [
    { perCell: needs.host + shared, limit: hostMemory, what: 'of memory', holder: 'this machine has' },
  ];
  if (device) {
    const limit = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize);
    limits.push({
      perCell: needs.largestBuffer,
      limit,
      what: 'in one buffer',
      holder: "the adapter's limit is",
    });
  }
  const [{ perCell, limit, what, holder }] = limits.sort((a, b) => a.limit / a.perCell - b.limit / b.perCell);
  if (grid.count * perCell <= limit) return;
  const exactly = (size: number): string => `${bytes(size)} (${count(size)} bytes)`;
  const fits = shrunk(grid.cells, Math.floor(limit / perCell));
  throw source.error(
    ['mesh', 'cells'],
    `${grid.cells.join(' x ')} cells need ${exactly(grid.count * perCell)} ${what}, but ${holder} ${exactly(limit)}. Use fewer cells: [${fits.join(', ')}] fits.`,
  );
}
