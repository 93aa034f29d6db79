// The fluid-in-cell method of Gentry, Martin and Daly (1966).

import type { FlicScheme } from '../../case/resolve/scheme.js';
import { stateLayoutOf } from '../../problem/problem.js';
import { describeExplicit, EXPLICIT_TRAITS, explicitNeeds, prepareExplicit } from '../explicit/definition.js';
import { layoutsFor } from '../explicit/gpu/state.js';
import type { SchemeDefinition } from '../scheme.js';
import { flicShaders } from './gpu/passes.js';

export const flic: SchemeDefinition<FlicScheme> = {
  traits: { ...EXPLICIT_TRAITS, retakesSteps: false },
  describe: describeExplicit,
  bytesPerCell(input, engine, options) {
    const layoutOf = layoutsFor(stateLayoutOf(input));
    return explicitNeeds(input, engine, options, [layoutOf('Member').size, layoutOf('Staged').size]);
  },
  advice: () => 'A lower solver.cfl, a larger solver.viscosity.B or solver.viscosity.K = 0 may cure it.',
  prepare: (input, options) => prepareExplicit(input, options, flicShaders),
};
