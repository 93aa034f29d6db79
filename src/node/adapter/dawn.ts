import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { messageOf } from '../../format.js';
import { NoAdapterError, type LoadError } from './errors.js';
import { explainLoad, thisMachine } from './requirements.js';
import { prepareVulkan } from './vulkan.js';

/** Changes to the environment. Undefined removes a variable. */
export type Variables = Record<string, string | undefined>;

export interface Dawn {
  create: (options: string[]) => GPU;
  /** The package's main file. */
  entry: string;
  /** On Linux, the Vulkan loader that was loaded. */
  loader?: string;
}

let dawn: Promise<Dawn> | undefined;
/** Kept for good: if an instance of Dawn is collected, the process crashes even though its devices are alive. */
const instances = new Map<string, GPU>();

/** Why Dawn's library does not load, if it does not. It looks for no driver. */
export function loadFailure(): Promise<LoadError | undefined> {
  return import('webgpu').then(
    () => undefined,
    (error: unknown) => explainLoad(error, thisMachine()),
  );
}

async function load(): Promise<Dawn> {
  const failure = await loadFailure();
  if (failure) throw failure;
  const { create } = await import('webgpu');
  const entry = createRequire(import.meta.url).resolve('webgpu');
  const folder = join(dirname(entry), 'dist', `linux-${process.arch}`);
  return { create, entry, loader: process.platform === 'linux' ? prepareVulkan(folder) : undefined };
}

/** Throws a NoAdapterError. */
export function loadDawn(): Promise<Dawn> {
  return (dawn ??= load());
}

function setVariables(variables: Variables): void {
  for (const [name, value] of Object.entries(variables))
    if (value === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = value;
}

/** Dawn looks for adapters within the call, so the variables need to hold for no longer. */
async function request(options: string[], variables: Variables): Promise<GPUAdapter | null> {
  const { create } = await loadDawn();
  const before = Object.fromEntries(Object.keys(variables).map((name) => [name, process.env[name]]));
  setVariables(variables);
  const key = JSON.stringify([options, variables]);
  const gpu = instances.get(key) ?? create(options);
  instances.set(key, gpu);
  const adapter = gpu.requestAdapter({ powerPreference: 'high-performance' });
  setVariables(before);
  return adapter;
}

/** Dawn's first adapter, or its first whose name holds some text. Throws a NoAdapterError. */
export async function firstAdapter(text?: string, variables: Variables = {}): Promise<GPUAdapter> {
  const adapter = await request(text === undefined ? [] : [`adapter=${text}`], variables);
  if (!adapter) throw new NoAdapterError('no WebGPU adapter: Dawn found no driver that it can use');
  return adapter;
}

/** WebGPU cannot list adapters, but Dawn names them all, in its order, when it is asked for one that is not there. */
export async function adapterNames(variables: Variables): Promise<string[]> {
  try {
    await firstAdapter('(none)', variables);
    return [];
  } catch (error) {
    if (error instanceof NoAdapterError) throw error;
    return [...messageOf(error).matchAll(/backend: '.*?', name: '(.*)'/g)].map(([, name]) => name);
  }
}
