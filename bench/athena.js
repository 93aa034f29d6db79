// Times a ready Athena++ program on its own implosion problem. docs/performance.md says how it must be configured.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Its rate depends on how the mesh is split into blocks, so the best of these counts. */
const BLOCKS = [
  [128, 128],
  [512, 32],
  [512, 256],
];

/** @type {(side: number, block: number[]) => string} */
function inputFile(side, [nx1, nx2]) {
  const axis = (/** @type {number} */ n, /** @type {number} */ cells) => ({
    [`nx${n}`]: cells,
    [`x${n}min`]: 0,
    [`x${n}max`]: 0.3,
    ...(cells > 1 && { [`ix${n}_bc`]: 'reflecting', [`ox${n}_bc`]: 'reflecting' }),
  });
  const sections = {
    job: { problem_id: 'bench' },
    time: { cfl_number: 0.4, nlim: 100, tlim: 1, integrator: 'vl2', xorder: 2, ncycle_out: 0 },
    mesh: { ...axis(1, side), ...axis(2, side), ...axis(3, 1), num_threads: 2 },
    meshblock: { nx1, nx2 },
    hydro: { gamma: 1.4 },
    problem: { d_in: 0.125, p_in: 0.14, d_out: 1, p_out: 1 },
  };
  return Object.entries(sections)
    .flatMap(([name, values]) => [`<${name}>`, ...Object.entries(values).map((pair) => pair.join(' = ')), ''])
    .join('\n');
}

/**
 * Cell updates a second on two threads, by its own clock.
 * @type {(program: string, side: number) => number}
 */
export function athenaRate(program, side) {
  const cwd = mkdtempSync(join(tmpdir(), 'athena-'));
  try {
    const rates = BLOCKS.map((block) => {
      writeFileSync(join(cwd, 'input'), inputFile(side, block));
      const log = execFileSync(resolve(program), ['-i', 'input'], { cwd, encoding: 'utf8' });
      const rate = Number(/zone-cycles\/omp_wsecond = (\S+)/.exec(log)?.[1]);
      if (!(rate > 0)) throw new Error(`${program} gave no rate. Was it configured with OpenMP?\n${log}`);
      return rate;
    });
    return Math.max(...rates);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
