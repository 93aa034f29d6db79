import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect } from 'vitest';

export const CLI = resolve('dist/cli.js');

/** Runs the built command, which must never print a stack. */
export function covolume(cwd, options, env = {}) {
  const result = spawnSync(process.execPath, [CLI, ...options], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  expect(result.stderr).not.toMatch(/^\s+at .*\.js/m);
  return result;
}
