import batchSource from '../../shaders/thermo/batch.wgsl?raw';
import { GpuContext } from '../gpu/context.js';
import { layoutsIn } from '../gpu/layout.js';
import { encode, Program } from '../gpu/program.js';
import { blankState, type Gas } from './gas.js';
import { Medium } from './medium.js';
import { gasShader } from './shader.js';
import { USUAL_TEMPERATURE } from './states.js';

const NAMES = ['T', 'p', 'c', 'eDep', 'cv', 'dpdT', 'dpdrho'] as const;
/** The most states in one submit. */
const CHUNK = 2 ** 18;

/** A value for each state. One that the gas does not have is 0 throughout. */
export type StateArrays = Record<(typeof NAMES)[number], Float64Array>;

const layoutOf = layoutsIn(batchSource);

/**
 * Many states from density and energy, as a flow solver needs them: with no test of stability. With a device they
 * come from the solver's own shader, in single precision.
 */
export async function statesFromEnergy(
  gas: Gas,
  rho: ArrayLike<number>,
  e: ArrayLike<number>,
  options: { device?: GPUDevice } = {},
): Promise<StateArrays> {
  if (rho.length !== e.length)
    throw new RangeError(`there are ${rho.length} densities, but ${e.length} energies`);
  const states = Object.fromEntries(NAMES.map((name) => [name, new Float64Array(rho.length)])) as StateArrays;
  if (options.device && rho.length > 0) {
    const context = new GpuContext(options.device);
    await context
      .guard(() => onDevice(context, gas, rho, e, states))
      .finally(() => {
        context.destroy();
      });
    return states;
  }
  const { T, p, c, eDep, cv, dpdT, dpdrho } = states;
  const at = blankState();
  for (let k = 0; k < rho.length; k++) {
    gas.state(rho[k], gas.temperature(rho[k], e[k], USUAL_TEMPERATURE), at);
    if (!(at.p < Infinity && rho[k] > 0)) continue;
    T[k] = at.T;
    p[k] = at.p;
    c[k] = at.c;
    eDep[k] = at.eDep;
    cv[k] = at.cv;
    dpdT[k] = at.dpdT;
    dpdrho[k] = at.dpdrho;
  }
  return states;
}

async function onDevice(
  context: GpuContext,
  gas: Gas,
  rho: ArrayLike<number>,
  e: ArrayLike<number>,
  states: StateArrays,
): Promise<void> {
  const { files, constants, uniforms } = gasShader(new Medium([gas]), false);
  const layout = layoutOf('Answer');
  const size = Math.min(rho.length, CHUNK);
  const asked = new Float32Array(2 * size);
  const [questions, answers] = [
    context.buffer('questions', asked.byteLength),
    context.buffer('answers', size * layout.size),
  ];
  context.reserveReadback(answers.size);
  const buffers = { gas: context.buffer('gas', uniforms), questions, answers };
  const program = new Program(
    context.device,
    'states',
    [...files, batchSource],
    { ...constants, FIRST_GUESS: USUAL_TEMPERATURE },
    [buffers],
  );
  const kernel = await program.kernel('answer', size);
  const at = (name: string): number => layout.offsetOf(name) / 4;
  const [stride, found, zero] = [layout.size / 4, at('found'), gas.energyZero];
  const [T, p, c, eDep, cv, heating, dpdrho] = ['T', 'p', 'c', 'eDep', 'cv', 'heating', 'dpdrho'].map(at);
  for (let first = 0; first < rho.length; first += size) {
    const count = Math.min(size, rho.length - first);
    for (let k = 0; k < count; k++) {
      asked[2 * k] = rho[first + k];
      asked[2 * k + 1] = e[first + k] - zero;
    }
    context.device.queue.writeBuffer(questions, 0, asked);
    const record = (pass: GPUComputePassEncoder): void => {
      encode(pass, kernel, 0);
    };
    const values = new Float32Array(await context.run(record, [[answers, count * layout.size]]));
    for (let k = first, from = 0; k < first + count; k++, from += stride) {
      if (!(values[from + found] === 1 && rho[k] > 0 && Number.isFinite(values[from + p] + e[k]))) continue;
      states.T[k] = values[from + T];
      states.p[k] = values[from + p];
      states.c[k] = values[from + c];
      states.eDep[k] = values[from + eDep];
      states.cv[k] = values[from + cv];
      states.dpdT[k] = values[from + heating] * rho[k];
      states.dpdrho[k] = values[from + dpdrho];
    }
  }
}
