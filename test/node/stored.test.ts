// What earlier releases wrote must open for good. Each fixture is the first half of a run of the case beside it.

import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadCase } from '../../src/index.js';
import { loadCaseFile, runCase } from '../../src/node/index.js';
import { readInput } from '../../src/node/case-file.js';
import { checkPhysics } from '../../src/node/checkpoint/continuity.js';
import { continuing } from '../../src/node/checkpoint/earlier-defaults.js';
import { frameTimes, read, scratch, table } from '../support/folders.js';
import { off, relativeL1, solve } from '../support/run.js';

const FIXTURES = 'test/fixtures/run-v1';

test.each([
  [1, 'blast', 'lines.png'],
  [1, 'tube', 'probes.png'],
  [1, 'piston', 'piston.png'],
  [2, 'screen', 'impulse.png'],
  [2, 'baffle', 'probes.png'],
])('a checkpoint of version %d resumes: %s', async (version, name, picture) => {
  const fixtures = `test/fixtures/run-v${version}`;
  const out = scratch();
  cpSync(join(fixtures, name), out, { recursive: true });
  const input = loadCaseFile(join(fixtures, `${name}.yaml`));
  const { summary } = await runCase(input, { out, resume: true, engine: 'cpu' });
  const stored = JSON.parse(read(fixtures, name, 'summary.json'));
  expect(summary).toMatchObject({
    status: 'done',
    resumed: [{ steps: stored.steps }],
    totals: { start: stored.totals.start },
  });
  expect(read(out, 'probes.csv').startsWith(read(fixtures, name, 'probes.csv'))).toBe(true);
  expect(table(out, 'probes.csv').rows).toHaveLength(summary.steps + 1);
  expect(frameTimes(out)).toHaveLength(3);
  expect(existsSync(join(out, picture))).toBe(true);

  const whole = await runCase(input, { out: scratch(), engine: 'cpu' });
  const [found, expected] = [out, whole.folder].map((folder) =>
    table(folder, 'final.csv').rows.map(({ p }) => p),
  );
  expect(relativeL1(found, expected)).toBeLessThan(1e-4);
  expect(off(summary.probes.gauge.impulse, whole.summary.probes.gauge.impulse)).toBeLessThan(1e-3);
});

test('the first format of summary and final table starts another run', async () => {
  const stored = JSON.parse(read(FIXTURES, 'tube/summary.json'));
  const settings = { ...stored.case, initial: [{ from: join(FIXTURES, 'tube') }] };
  const { first } = await solve(loadCase(settings, { readFile: readInput }), 'cpu');
  expect(off(first.totals.energy, stored.totals.end.energy)).toBeLessThan(1e-12);
});

test('an implicit run goes on with the defaults of the first release', () => {
  const input = loadCase({
    mesh: { x: [0, 1], cells: [4, 1] },
    states: { cold: { p: 1e5, T: 300 }, hot: { p: 1e5, T: 600 } },
    initial: [{ state: 'cold' }],
    transport: 'laminar',
    boundaries: { xMin: { wall: { T: 300 } }, yMax: 'wall' },
    piston: {
      volume: [
        [0, 10],
        [0.03, 1],
        [0.1, 1.2],
      ],
    },
  });
  const { solver, piston, boundaries } = input.settings;
  const stored = JSON.parse(
    JSON.stringify({
      ...input.settings,
      solver: { ...solver, contactCure: undefined },
      piston: { ...piston, after: 'follow' },
      boundaries: { ...boundaries, yMax: 'wall' },
    }),
  );
  const resumed = continuing(input, stored);
  checkPhysics(resumed, stored);
  const outline = (each) => [each.piston.ratio(0.1).toFixed(2), each.boundaries[3].surface !== undefined];
  expect(outline(input)).toEqual(['0.10', true]);
  expect(outline(loadCase(input.settings))).toEqual(['0.10', true]);
  expect(outline(resumed)).toEqual(['0.12', false]);
  expect(outline(loadCase(stored))).toEqual(['0.12', false]);
});
