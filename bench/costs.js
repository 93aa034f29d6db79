// What the size of the mesh, bodies and measures do to the cost of a cell. These differences are smaller than the drift of a
// shared machine, so all the runs live in one process and take many short turns.

import { performance } from 'node:perf_hooks';
import { URL } from 'node:url';
import { heading, row } from './figures.js';

/** @type {typeof import('../src/index.js')} */
const { builtInCases, loadCase, Simulation } = await import(
  new URL('../dist/index.js', import.meta.url).href
);
/** @type {typeof import('../src/node/index.js')} */
const { requestDevice } = await import(new URL('../dist/node.js', import.meta.url).href);

const TURNS = 33;
const UPDATES = 2 ** 23;
const square = (/** @type {number} */ side) => `mesh.cells=[${side}, ${side}]`;
const CYLINDER = 'bodies=[circle: { center: [0.7, 0.7], radius: 0.2 }]';
const ZERO_GRADIENT =
  'boundaries={ xMin: extrapolate, xMax: extrapolate, yMin: extrapolate, yMax: extrapolate }';
const LAYOUTS = {
  '512 x 512': [],
  '256 x 256': [square(256)],
  '1024 x 1024': [square(1024)],
  '2048 x 2048': [square(2048)],
  'open sides': ['boundaries={ xMin: outflow, xMax: outflow, yMin: outflow, yMax: outflow }'],
  cylinder: [CYLINDER],
  'with loads, two sections, a line and two probes': [
    CYLINDER,
    'sections={ a: { x: 0.2 }, b: { x: 1 } }',
    'lines={ a: { from: [0, 0], to: [1, 1] } }',
    'probes={ a: [0.1, 0.1], b: [0.9, 0.1] }',
  ],
  'with peaks': [CYLINDER, 'output.peaks=true'],
  'with time.steady': [CYLINDER, 'time.steady=1e-9'],
  'half solid': ['bodies=[polygon: [[0, 0], [1, 0], [1, 0.6], [0, 0.4]]]'],
};

/** @returns {Promise<void>} */
export async function costs() {
  const device = await requestDevice();
  heading('cost of a cell of gas', ...Object.keys(LAYOUTS));
  for (const solver of ['{ scheme: godunov }', '{ scheme: flic, viscosity: { K: 0 } }']) {
    const runs = [];
    for (const changes of Object.values(LAYOUTS)) {
      const set = [`solver=${solver}`, 'time.end=100', ZERO_GRADIENT, ...changes];
      const simulation = await Simulation.create(loadCase(builtInCases.get('quadrants') ?? '', { set }), {
        device,
        onMeasures: changes.length > 2 ? () => undefined : undefined,
      });
      runs.push({ simulation, cost: 0 });
    }
    for (let turn = 0; turn < TURNS; turn++) {
      for (const run of runs) {
        const { simulation } = run;
        const [steps, began] = [Math.ceil(UPDATES / simulation.cells), performance.now()];
        await simulation.advance({ steps });
        // The first turn finds the size of a batch.
        if (turn > 0) run.cost += (performance.now() - began) / (steps * simulation.cells);
      }
    }
    const [usual] = runs;
    row(usual.simulation.input.scheme.name, ...runs.map(({ cost }) => (cost / usual.cost).toFixed(2)));
    for (const { simulation } of runs) simulation.destroy();
  }
  device.destroy();
}
