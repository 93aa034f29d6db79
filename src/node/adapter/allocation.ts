// The GPUs that Slurm gave to this job. Vulkan takes no notice of them, and unless the cluster constrains devices,
// a job also sees the cards of other users.

import { spawnSync } from 'node:child_process';
import { pciAddress, type Card } from './device-select.js';

/** Slurm sets these in a job that has GPUs. The last is a count, and the others are lists. */
export const ALLOCATION_VARIABLES = ['SLURM_STEP_GPUS', 'SLURM_JOB_GPUS', 'SLURM_GPUS_ON_NODE'] as const;

export interface Allocation {
  count: number;
  /** Which they are, if they are NVIDIA's and nvidia-smi can say. */
  cards?: Card[];
}

/** How many GPUs this process was given; 0 outside a job. */
export function allocatedGpus(): number {
  const [step, job, onNode] = ALLOCATION_VARIABLES.map((name) => process.env[name]);
  const list = step || job;
  return list ? list.split(',').length : Number(onNode) || 0;
}

/** CUDA_VISIBLE_DEVICES has UUIDs, or numbers among the cards that the job can see, as nvidia-smi counts them. */
function nvidiaCards(): Card[] | undefined {
  const ids = process.env.CUDA_VISIBLE_DEVICES;
  if (!ids) return undefined;
  const { status, stdout } = spawnSync(
    'nvidia-smi',
    [`--id=${ids}`, '--query-gpu=pci.bus_id,name', '--format=csv,noheader'],
    { encoding: 'utf8' },
  );
  if (status !== 0) return undefined;
  const cards = [...stdout.matchAll(/^(\S+), (.+)$/gm)].flatMap(([, bus, name]) => {
    const address = pciAddress(bus);
    return address ? { name: name.trim(), address } : [];
  });
  return cards.length > 0 ? cards : undefined;
}

export function allocation(): Allocation | undefined {
  const count = allocatedGpus();
  if (count === 0) return undefined;
  const cards = nvidiaCards();
  // A task may be bound to fewer GPUs than its step has.
  return { count: cards?.length ?? count, cards };
}
