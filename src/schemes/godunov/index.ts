// A second-order Godunov scheme: MUSCL-Hancock with the HLLC flux.

import type { GodunovScheme } from '../../case/resolve/scheme.js';
import { stateLayoutOf } from '../../problem/problem.js';
import { describeExplicit, EXPLICIT_TRAITS, explicitNeeds, prepareExplicit } from '../explicit/definition.js';
import { layoutsFor } from '../explicit/gpu/state.js';
import type { SchemeDefinition } from '../scheme.js';
import { godunovShaders, profileBytes } from './gpu/passes.js';

export const godunov: SchemeDefinition<GodunovScheme> = {
  traits: { ...EXPLICIT_TRAITS, retakesSteps: true },
  describe: describeExplicit,
  bytesPerCell(input, engine, options) {
    const layoutOf = layoutsFor(stateLayoutOf(input));
    return explicitNeeds(input, engine, options, [layoutOf('Patch').size, profileBytes(input.medium)]);
  },
  advice: () =>
    'A lower solver.cfl may cure it. If gas enters by an outflow side, give that a back pressure.',
  prepare: (input, options) => prepareExplicit(input, options, godunovShaders),
};
