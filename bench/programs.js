import { execFileSync } from 'node:child_process';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

/**
 * Runs a script, named from this folder, and reads what it prints.
 * @param {string} program
 * @param {string} script
 * @param {string[]} options
 * @returns {unknown}
 */
export function json(program, script, options) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(program, [path, ...options], { encoding: 'utf8', stdio: 'pipe' }));
}

/** @returns {void} */
export function requireFoam() {
  if (process.env.FOAM_PREFIX) return;
  process.stderr.write(
    'Set FOAM_PREFIX to an OpenFOAM installation. docs/performance.md says how to get one.\n',
  );
  process.exit(2);
}
