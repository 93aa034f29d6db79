import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../../format.js';
import { waiters } from '../../gpu/context.js';
import { listAdapters, openAdapter } from './adapters.js';
import { allocation } from './allocation.js';
import { choiceOf, choose } from './choice.js';
import { firstAdapter } from './dawn.js';
import { pciAddress } from './device-select.js';
import { NoAdapterError } from './errors.js';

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

async function deviceOn(adapter: GPUAdapter): Promise<GPUDevice> {
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const device = await adapter
    .requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } })
    .catch((error: unknown) => {
      throw new NoAdapterError(`no WebGPU device: ${messageOf(error)}`);
    });
  waiters.set(device, waitIdly);
  return device;
}

/** As `requestDevice`, with the card's PCI address if it was chosen from among several. */
export async function openDevice(
  option: string | undefined,
): Promise<{ device: GPUDevice; address?: string }> {
  const [choice, job] = [choiceOf(option), allocation()];
  if (!choice && !job) return { device: await deviceOn(await firstAdapter()) };
  const adapters = await listAdapters(pciAddress(choice?.text ?? '') !== undefined);
  const chosen = choose(adapters, choice, job);
  return { device: await deviceOn(await openAdapter(chosen, adapters)), address: chosen.address };
}

/**
 * A device with the largest buffers that its adapter allows. That is the one that `adapter` or COVOLUME_ADAPTER names,
 * by part of its name or by its PCI address; or the GPU that Slurm gave; or the best. Throws a NoAdapterError, or a
 * CaseError for a name that matches no adapter or several.
 */
export async function requestDevice(options: { adapter?: string } = {}): Promise<GPUDevice> {
  return (await openDevice(options.adapter)).device;
}
