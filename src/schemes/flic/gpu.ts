import bandSource from '../../../shaders/flic/band.wgsl?raw';
import donorSource from '../../../shaders/flic/donor-cell.wgsl?raw';
import marchSource from '../../../shaders/flic/march.wgsl?raw';
import surveySource from '../../../shaders/flic/survey.wgsl?raw';
import tildeSource from '../../../shaders/flic/tilde.wgsl?raw';
import timeStepSource from '../../../shaders/flic/time-step.wgsl?raw';
import type { Shaders } from '../gpu-explicit.js';
import type { GpuState } from '../gpu-state.js';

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
