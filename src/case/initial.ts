import type { Grid } from '../mesh/grid.js';
import { boxShape, type Shape } from '../mesh/shapes.js';
import type { Gas } from '../thermo/gas.js';
import type { FlowState } from '../thermo/states.js';
import type { InflowContext } from './inflow.js';
import type { Settings } from './schema.js';
import { readShape } from './solids.js';
import { named } from './states.js';

/** What a case starts from. */
export interface Initial {
  layers: { state: FlowState; shape: Shape }[];
  /** Every gas that it holds. */
  gases: Gas[];
}

export function readInitial(settings: Settings, grid: Grid, { states, at }: InflowContext): Initial {
  const layers = settings.initial.map((entry, k) => ({
    state: named(states, entry.state, ['initial', k, 'state'], at),
    shape: readShape(entry, grid, ['initial', k], at) ?? boxShape(...grid.bounds),
  }));
  const cover = settings.initial.findLastIndex(({ box, circle, polygon }) => !(box ?? circle ?? polygon));
  if (cover > 0)
    at.warn(
      ['initial', cover],
      'has no shape, so it fills the mesh and hides the entries before it. Put it first.',
    );
  return { layers, gases: layers.map(({ state }) => state.gas) };
}
