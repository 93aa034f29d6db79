import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../../format.js';
import { waiters } from '../../gpu/context.js';
import { prepareVulkan } from './vulkan.js';

/** There is no WebGPU adapter to be had. */
export class NoAdapterError extends Error {
  override readonly name = 'NoAdapterError';
}

interface Dawn {
  create: (options: string[]) => GPU;
  gpu: GPU;
}

/** Kept for good: if Dawn's instance is collected, the process crashes even though its devices are alive. */
let dawn: Promise<Dawn> | undefined;

async function startDawn(): Promise<Dawn> {
  if (process.platform === 'linux') {
    const folder = join(
      dirname(createRequire(import.meta.url).resolve('webgpu')),
      'dist',
      `linux-${process.arch}`,
    );
    const obstacle = prepareVulkan(folder);
    if (obstacle) throw new NoAdapterError(`no WebGPU adapter: ${obstacle}`);
  }
  try {
    const { create } = await import('webgpu');
    return { create, gpu: create([]) };
  } catch (error) {
    throw new NoAdapterError(
      `no WebGPU adapter: Dawn does not load here (${messageOf(error).split('\n')[0]})`,
    );
  }
}

/**
 * Dawn polls without pause while a promise of its own is pending, which takes a core from a software adapter.
 * This sleeps between the polls.
 */
async function waitIdly<Result>(work: Promise<Result>): Promise<Result> {
  const status = { pending: true };
  const done = work.finally(() => (status.pending = false));
  done.catch(() => undefined);
  const cell = new Int32Array(new SharedArrayBuffer(4));
  for (let turn = 0; status.pending; turn++) {
    Atomics.wait(cell, 0, 0, Math.min(0.05 * turn, 1));
    await setImmediate();
  }
  return done;
}

/** A device on the best adapter, with the largest buffers that it allows. Throws a NoAdapterError. */
export async function requestDevice(): Promise<GPUDevice> {
  const { gpu } = await (dawn ??= startDawn());
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new NoAdapterError('no WebGPU adapter: Dawn found no driver that it can use');
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const device = await adapter
    .requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } })
    .catch((error: unknown) => {
      throw new NoAdapterError(`no WebGPU device: ${messageOf(error)}`);
    });
  waiters.set(device, waitIdly);
  return device;
}

const listings: GPU[] = [];

/** WebGPU cannot list adapters, but Dawn names them all when it is asked for one that is not there. */
export async function listAdapters(): Promise<string[]> {
  const { create } = await (dawn ??= startDawn());
  const gpu = create(['adapter=(none)']);
  listings.push(gpu);
  try {
    await gpu.requestAdapter();
    return [];
  } catch (error) {
    return [...messageOf(error).matchAll(/backend: '(.*)', name: '(.*)'/g)].map(
      ([, backend, name]) => `${name} (${backend})`,
    );
  }
}
