// The scripts that Slurm runs. Options go to sbatch as arguments, so nothing of a user's stands here unquoted.

import { realpathSync } from 'node:fs';
import type { EngineFlags } from '../adapter/engine.js';

/** The commands that only these scripts call. */
export const [TASK_COMMAND, GATHER_COMMAND] = ['sweep-task', 'sweep-gather'];

function quoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** With exec, Slurm's SIGTERM reaches Node, which writes a checkpoint, and not a shell. */
function call(...words: string[]): string {
  return `exec ${[process.execPath, realpathSync(process.argv[1]), ...words].map(quoted).join(' ')}`;
}

/** Task k of the array runs the k-th folder. */
export function taskScript(
  out: string,
  folders: readonly string[],
  { engine, adapter, hasGpu }: EngineFlags & { hasGpu: boolean },
): string {
  // Slurm names no GPU to a task if the cluster only counts them, and the task must still not take the CPU.
  const gpus = hasGpu ? 'export SLURM_GPUS_ON_NODE="${SLURM_GPUS_ON_NODE:-1}"\n' : '';
  const options = ['--engine', engine, ...(adapter === undefined ? [] : [`--adapter=${adapter}`])];
  return `#!/bin/sh
case "$SLURM_ARRAY_TASK_ID" in
${folders.map((folder, k) => `  ${k}) point=${quoted(folder)} ;;`).join('\n')}
  *) exit 2 ;;
esac
${gpus}${call(TASK_COMMAND, ...options, out)}/"$point"
`;
}

export function gatherScript(out: string): string {
  return `#!/bin/sh\n${call(GATHER_COMMAND, out)}\n`;
}
