import fluxSource from '../../../../shaders/godunov/hllc.wgsl?raw';
import patchSource from '../../../../shaders/godunov/kernels/irregular-layouts.wgsl?raw';
import bandSource from '../../../../shaders/godunov/kernels/irregular.wgsl?raw';
import marchSource from '../../../../shaders/godunov/kernels/march.wgsl?raw';
import primitiveSource from '../../../../shaders/godunov/primitive.wgsl?raw';
import profileSource from '../../../../shaders/godunov/profile.wgsl?raw';
import ringSource from '../../../../shaders/godunov/rings.wgsl?raw';
import type { Value } from '../../../gpu/layout.js';
import type { Bindings } from '../../../gpu/program.js';
import { SIDES } from '../../../mesh/metrics.js';
import type { Medium } from '../../../thermo/medium.js';
import type { Band } from '../../explicit/gpu/irregular-cells.js';
import type { Shaders } from '../../explicit/gpu/passes.js';
import type { GpuState } from '../../explicit/gpu/state.js';
import { FITTED, loadsOf } from '../constants.js';
import { Stencils, type Link } from '../stencils.js';

/** The size of a `Profile`: three of `Primitive`, each aligned to 8 bytes, and then the rest. */
export function profileBytes(medium: Medium): number {
  return 3 * 8 * Math.ceil((3 + loadsOf(medium)) / 2) + 24;
}

export function godunovShaders(state: GpuState): Shaders {
  const { grid, medium } = state.problem;
  return {
    physics: [primitiveSource, profileSource, fluxSource],
    constants: { ...FITTED, LOADS: loadsOf(medium), RINGS: grid.axisymmetric },
    tiles: { files: [ringSource, marchSource], step: ['march'], survey: [] },
    band: {
      files: [patchSource, bandSource],
      reach: 3,
      buffers: (band) => bandBuffers(state, band),
      step: { reconstruct: 3, exchange: 2 },
      survey: {},
    },
  };
}

function bandBuffers({ context, problem, layoutOf }: GpuState, band: Band): Bindings {
  const { grid, medium } = problem;
  const stencils = new Stencils(problem);
  const nodes = band.within[3];
  const links: Link[] = [];
  const patch = (index: number): Value => {
    const cell = band.cells[index];
    const across = SIDES.map((side) => grid.neighbour(cell, side));
    const ofCell = {
      member: band.member(index),
      faces: across.map((other, side) => [
        ...stencils.faceOffset(cell, side),
        ...(other < 0 || problem.cut.face(cell, side) === 0 ? [] : stencils.faceOffset(other, side ^ 1)),
      ]),
      wall: stencils.wallOffset(cell),
    };
    if (index >= nodes) return ofCell;
    const { isRegular, ...stencil } = stencils.of(cell);
    return {
      ...ofCell,
      ...stencil,
      isRegular: Number(isRegular),
      links: [links.length, links.push(...stencil.links)],
      beside: across.map((other, side) =>
        grid.isActive(side < 2 ? 0 : 1) ? (other < 0 ? -1 - side : other) : cell,
      ),
      outwards: [0, 2].map((side) => Number(stencils.poleOf(cell) === side)),
      outlets: stencils.outlets(cell),
    };
  };
  return {
    patches: context.buffer('patches', layoutOf('Patch').packEach(band.cells.length, patch)),
    links: context.buffer(
      'links',
      layoutOf('Link').packEach(links.length, (k) => ({ ...links[k] })),
    ),
    profiles: context.buffer('profiles', nodes * profileBytes(medium)),
  };
}
