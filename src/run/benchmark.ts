import { builtInCases } from '../case/built-in.js';
import { loadCase } from '../case/case.js';
import { Simulation, type SimulationOptions } from './simulation.js';

/** Four shocks in dense nitrogen, arranged as in the quadrants case. */
const NITROGEN_STATES = [
  'states.upperRight={ rho: 400, p: 150 MPa }',
  'states.upperLeft={ rho: 181.261, p: 30 MPa, u: 601.688 }',
  'states.lowerLeft={ rho: 53.222, p: 2.72306 MPa, u: 601.688, v: 601.688 }',
  'states.lowerRight={ rho: 181.261, p: 30 MPa, v: 601.688 }',
  'time.end=480 us',
];

const GASES = {
  perfect: [],
  ideal: ['gas={ eos: ideal, moles: N2 }', ...NITROGEN_STATES],
  'peng-robinson': ['gas={ eos: peng-robinson, moles: N2 }', ...NITROGEN_STATES],
  // Carbon monoxide is so like nitrogen that the flow is the same.
  'two-species': [
    'gas={ eos: peng-robinson, moles: N2 }',
    ...NITROGEN_STATES,
    'states.upperLeft.moles=CO',
    'states.lowerRight.moles=CO',
  ],
};

export type BenchGas = keyof typeof GASES;
export const BENCH_GASES = Object.keys(GASES) as BenchGas[];

/** What every benchmark gives. */
export interface Timing {
  engine: 'gpu' | 'cpu';
  adapter: string;
  cells: number;
  steps: number;
  /** Building the mesh and compiling the shaders. */
  setupSeconds: number;
  solveSeconds: number;
  bytesPerCell: number;
}

export interface Measurement extends Timing {
  scheme: string;
  gas: BenchGas;
  cellUpdatesPerSecond: number;
}

/**
 * Times the four-quadrant problem on a square mesh, with the time step's reduction and the error checks on.
 * It steps for the given seconds, and starts the problem again whenever it reaches its end.
 */
export async function measure(
  gas: BenchGas,
  side: number,
  seconds: number,
  options: SimulationOptions,
): Promise<Measurement> {
  const input = loadCase(builtInCases.get('quadrants') ?? '', {
    set: [`mesh.cells=[${side}, ${side}]`, ...GASES[gas]],
  });
  let [steps, solveSeconds] = [0, 0];
  let setupSeconds: number | undefined;
  for (;;) {
    const created = performance.now();
    const simulation = await Simulation.create(input, options);
    const began = performance.now();
    const elapsed = (): number => (performance.now() - began) / 1000;
    const enough = new AbortController();
    const onProgress = (): void => {
      if (solveSeconds + elapsed() >= seconds) enough.abort();
    };
    const { engine, adapter, cells, memory } = simulation;
    try {
      await simulation.advance({ signal: enough.signal, onProgress });
      solveSeconds += elapsed();
    } finally {
      simulation.destroy();
    }
    steps += simulation.steps;
    setupSeconds ??= (began - created) / 1000;
    if (!enough.signal.aborted) continue;
    return {
      scheme: input.scheme.name,
      gas,
      engine,
      adapter,
      cells,
      steps,
      setupSeconds,
      solveSeconds,
      cellUpdatesPerSecond: (cells * steps) / solveSeconds,
      bytesPerCell: memory / cells,
    };
  }
}
