// Decides which adapter to take, from the user's choice and from what Slurm gave to the job.

import { CaseError, quote } from '../../case/errors.js';
import { plural } from '../../format.js';
import { labelOf, LAYER_ADVICE, type Adapter } from './adapters.js';
import type { Allocation } from './allocation.js';
import { pciAddress } from './device-select.js';
import { NoAdapterError } from './errors.js';

export interface Choice {
  /** Part of a name, or a PCI address. */
  text: string;
  /** The option or the variable that gave it. */
  source: string;
}

/** The option wins over the variable. */
export function choiceOf(option: string | undefined): Choice | undefined {
  if (option?.trim() === '')
    throw new CaseError([{ file: '--adapter', message: 'is empty. Give it a value, or remove it.' }]);
  const text = (option ?? process.env.COVOLUME_ADAPTER)?.trim();
  return text ? { text, source: option === undefined ? 'COVOLUME_ADAPTER' : '--adapter' } : undefined;
}

function listed(adapters: readonly Adapter[]): string {
  return adapters.map(labelOf).join('; ');
}

/** One adapter, or several of one model. Throws a CaseError. */
function matching(adapters: readonly Adapter[], { text, source }: Choice): Adapter[] {
  const refuse = (message: string): CaseError =>
    new CaseError([{ file: source, message: `${quote(text)} ${message}` }]);
  const address = pciAddress(text);
  // The driver that is installed as lavapipe calls its adapter llvmpipe.
  const part = text.toLowerCase().replace('lavapipe', 'llvmpipe');
  const whole = adapters.filter((each) =>
    address ? each.address === address : each.name.toLowerCase() === part,
  );
  const found = whole.length > 0 ? whole : adapters.filter(({ name }) => name.toLowerCase().includes(part));
  if (found.length === 0) {
    const advice = address && !adapters.some((each) => each.address) ? ` ${LAYER_ADVICE}` : '';
    throw refuse(`matches no adapter. This machine has: ${listed(adapters)}.${advice}`);
  }
  if (found.some(({ name }) => name !== found[0].name))
    throw refuse(`matches several adapters: ${listed(found)}. Give more of the name.`);
  return found;
}

/** Those that are surely the job's own. */
function ownGpus(adapters: readonly Adapter[], { count, cards }: Allocation): Adapter[] {
  const gpus = adapters.filter(({ isSoftware, vendor }) => !isSoftware && (!cards || vendor === 'nvidia'));
  // The cluster hides the others, or the job has them all.
  if (gpus.length <= count) return gpus;
  const named = (name: string, all: readonly { name: string }[] = []): number =>
    all.filter((each) => each.name === name).length;
  return gpus.filter(({ name, address }) =>
    address ? cards?.some((card) => card.address === address) : named(name, gpus) <= named(name, cards),
  );
}

/** Throws a CaseError for a choice that names no one model, and a NoAdapterError if a job cannot have its own GPU. */
export function choose(adapters: readonly Adapter[], choice?: Choice, job?: Allocation): Adapter {
  const wanted = choice ? matching(adapters, choice) : adapters;
  if (!job || (choice && wanted[0].isSoftware)) return wanted[0];
  const owned = ownGpus(adapters, job);
  const own = wanted.find((adapter) => owned.includes(adapter));
  if (own) return own;
  const { count, cards } = job;
  const gpus = adapters.filter(({ isSoftware }) => !isSoftware);
  // Where nothing says which card is the job's, the user may.
  if (choice && !cards && wanted.length === 1) return wanted[0];
  const given = cards
    ? cards.map(({ name, address }) => `${name} at ${address}`).join('; ')
    : plural(count, 'GPU');
  if (choice && owned.length > 0)
    throw new NoAdapterError(
      `no right to ${listed(wanted)}, which ${choice.source} names: Slurm gave ${given}`,
    );
  if (gpus.length <= count || (cards && !gpus.some(({ vendor }) => vendor === 'nvidia')))
    throw new NoAdapterError(
      `no WebGPU adapter for the ${given} that Slurm gave: Dawn finds only ${listed(adapters)}, so the Vulkan driver is missing or too old`,
    );
  const cure = cards
    ? LAYER_ADVICE
    : 'Without nvidia-smi and CUDA_VISIBLE_DEVICES nothing says which: name it with --adapter, by its PCI address if need be.';
  throw new NoAdapterError(
    `no way to tell the ${given} that Slurm gave from those of other jobs, among ${listed(gpus)}. ${cure} Or ask for all of a node's GPUs, or have the cluster set ConstrainDevices=yes`,
  );
}
