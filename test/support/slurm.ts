import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { read, scratch } from './folders.js';

/** Leaves only stand-ins on the PATH. They note their calls, and sbatch numbers its jobs from 1. */
export function mockSlurm(answers = {}) {
  const bin = scratch();
  const sbatch = `read -r id < '${bin}/id'; echo $((id + 1)) > '${bin}/id'; /bin/cat > '${bin}'/"script-$id"; export -p > '${bin}'/"env-$id"; echo "$id"`;
  const program = (name, body) => {
    const note = `printf '%s\\t' ${name} "$@" >> '${bin}/calls'; echo >> '${bin}/calls'`;
    writeFileSync(join(bin, name), `#!/bin/sh\n${note}\n${body}\n${name === 'sbatch' ? sbatch : ''}`, {
      mode: 0o755,
    });
  };
  for (const entry of Object.entries({ sbatch: '', squeue: '', scontrol: '', scancel: '', ...answers }))
    program(...entry);
  writeFileSync(join(bin, 'id'), '1\n');
  vi.stubEnv('PATH', bin);
  const calls = (name) =>
    read(bin, 'calls')
      .split('\n')
      .map((line) => line.split('\t').slice(0, -1))
      .filter(([command]) => command === name)
      .map((words) => words.slice(1));
  const runJob = (id, task, cwd) =>
    spawnSync('/bin/sh', [join(bin, `script-${id}`)], {
      cwd,
      env: { ...process.env, SLURM_ARRAY_TASK_ID: task },
    }).status;
  const variables = (id) => [...read(bin, `env-${id}`).matchAll(/^export (\w+)=/gm)].map(([, name]) => name);
  return { bin, calls, variables, program, runJob };
}
