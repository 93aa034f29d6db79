import donorSource from '../../../../shaders/flic/donor-cell.wgsl?raw';
import bandSource from '../../../../shaders/flic/kernels/irregular.wgsl?raw';
import marchSource from '../../../../shaders/flic/kernels/march.wgsl?raw';
import surveySource from '../../../../shaders/flic/kernels/time-step.wgsl?raw';
import tildeSource from '../../../../shaders/flic/tilde.wgsl?raw';
import timeStepSource from '../../../../shaders/flic/time-step.wgsl?raw';
import type { Shaders } from '../../explicit/gpu/passes.js';
import type { GpuState } from '../../explicit/gpu/state.js';

export function flicShaders({ context, problem, layoutOf }: GpuState): Shaders {
  return {
    physics: [tildeSource, donorSource, timeStepSource],
    constants: { AXISYMMETRIC: problem.grid.axisymmetric },
    tiles: { files: [marchSource, surveySource], step: ['march'], survey: ['survey'] },
    band: {
      files: [bandSource],
      reach: 4,
      buffers: (band) => ({
        members: context.buffer(
          'members',
          layoutOf('Member').packEach(band.cells.length, (k) => band.member(k)),
        ),
        staged: context.buffer('staged', band.within[4] * layoutOf('Staged').size),
      }),
      step: { accelerate: 4, work: 3, transport: 2 },
      survey: { survey: 2 },
    },
  };
}
