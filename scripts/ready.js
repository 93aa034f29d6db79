// Makes a checkout ready to run: its packages installed, its build fresh, and a WebGPU adapter at hand.
// It runs before anything is installed, so it uses Node alone.

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * When a file, or anything in a folder, last changed; 0 if it is not there.
 * @param {string} path
 * @returns {number}
 */
function changed(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(join(root, path)).map((name) => changed(join(path, name))));
}

/**
 * @param {string} notice
 * @param {string} command
 */
function mustRun(notice, command) {
  process.stderr.write(`${notice}\n`);
  // Standard output is for results. The shell is for Windows, where npm is a batch file.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (
  changed('node_modules/.package-lock.json') < changed('package-lock.json') ||
  !existsSync(join(root, 'node_modules/vite'))
) {
  mustRun('Installing the packages ...', 'npm ci --include=dev --no-audit --no-fund --loglevel=error');
}
// The types are the last part of a build.
if (
  changed('dist/index.d.ts') <
  Math.max(...['src', 'shaders', 'cases', 'demo', 'package.json', 'vite.config.ts'].map(changed))
) {
  mustRun('Building ...', 'npm run --silent build');
}
// Without an adapter, a run takes the CPU engine and the GPU tests fail; each says so.
spawnSync(process.execPath, ['dist/cli.js', 'devices', '--install', '--quiet'], {
  cwd: root,
  stdio: 'inherit',
});
