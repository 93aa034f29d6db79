// Computes the figures of LA-13981 afresh, into docs/pictures.

import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';

const ARGON = { Tc: 150.687, Pc: 4.863e6 };
const ISOTHERMS = [1, 1.1, 1.2, 1.3, 1.5, 1.8, 2.5, 5].map((reduced) => (reduced * ARGON.Tc).toFixed(3));
const HOT = ['--T', '700:1200:51', '--p', '0.1 MPa,2 MPa,5 MPa', '--plot', 'eDepRatio,cv,gamma,c'];

const FIGURES = {
  compressibility: [
    '--moles',
    'argon',
    '--T',
    ISOTHERMS.join(),
    '--p',
    `1e4:${8 * ARGON.Pc}:400`,
    '--plot',
    'Z',
  ],
  air: ['--moles', 'air', ...HOT],
  butane: ['--moles', 'butane', ...HOT],
  decane: ['--moles', 'decane', ...HOT],
};

const folder = mkdtempSync(join(tmpdir(), 'covolume-'));
for (const [name, options] of Object.entries(FIGURES)) {
  execFileSync(
    process.execPath,
    ['dist/cli.js', 'props', '--table', ...options, '--out', folder, '--overwrite'],
    { stdio: ['ignore', 'ignore', 'inherit'] },
  );
  copyFileSync(join(folder, 'table.png'), join('docs', 'pictures', `report-${name}.png`));
}

// Figures 1 to 8: Z of each mixture at bottom centre, after one short step, and at top centre.
const ENDS = { bottom: ['--set', 'piston.crank.to=-179.999', '--set', 'time.steps=1'], top: [] };
for (const name of ['air', 'naphthalene-25', 'naphthalene-75', 'naphthalene-95']) {
  for (const [end, options] of Object.entries(ENDS)) {
    execFileSync(
      process.execPath,
      ['dist/cli.js', 'run', `kiva-${name}`, ...options, '--out', folder, '--overwrite'],
      {
        stdio: 'ignore',
      },
    );
    copyFileSync(join(folder, 'compressibility.png'), join('docs', 'pictures', `kiva-${name}-${end}.png`));
  }
}
rmSync(folder, { recursive: true });
