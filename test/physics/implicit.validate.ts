import { test } from 'vitest';
import {
  cavity,
  cavityExtremes,
  centreLines,
  CHARGE,
  CRANK,
  drifts,
  EDDIES,
  march,
  stroke,
  walls,
} from '../support/implicit.js';
import { agrees, builtIn, holds, plots, sum } from '../support/run.js';

test('the cavity at Reynolds number 100', async () => {
  const result = await march(cavity(64));
  const extremes = cavityExtremes(result);
  plots('v', result.x, centreLines(result).up);
  const sources = [
    { name: 'Ghia, Ghia and Shin (1982)', values: [-0.2109, 0.17527, -0.24533], limit: 0.04 },
    { name: 'Botella and Peyret (1998)', values: [-0.21404, 0.17957, -0.2538], limit: 0.02 },
  ];
  for (const { name, values, limit } of sources) {
    for (const [k, label] of ['least u', 'greatest v', 'least v'].entries())
      agrees(`${label}, against ${name}`, extremes[k], values[k], limit);
  }
});

test.each([
  ['inviscid', {}],
  [
    'turbulent, with swirl and cold walls',
    {
      state: { ...CHARGE, ...EDDIES, swirl: '3000 rpm' },
      transport: 'k-epsilon',
      boundaries: walls({ T: 550 }),
    },
  ],
])('10,000 steps of ten turns, %s', async (_, rest) => {
  const { reports } = await march(
    stroke({ cells: [16, 16], piston: { crank: { ...CRANK, to: 3420 } }, time: { steps: 10_000 }, ...rest }),
  );
  for (const [name, drift] of Object.entries(drifts(reports))) holds(`drift of the ${name}`, drift, 1e-5);
});

test.each([
  ['square cells', (n) => cavity(n, { time: { end: 1.5 / n, steps: 3 } })],
  [
    'cells of 14 to 1',
    (n) =>
      stroke({
        mesh: { x: [0, 0.0072], y: [0, 0.1], cells: [n, n] },
        transport: 'laminar',
        piston: { crank: { ...CRANK, from: -10, to: -9.7 } },
        time: { steps: 3 },
      }),
  ],
  [
    'a bowl',
    (n) =>
      builtIn(
        'bowl-piston',
        `mesh={x: [0.0995, 0.12], y: [0, 0.05], cells: [${n}, ${n}]}`,
        'piston.crank.from=-5',
        'piston.crank.to=-4.7',
        'time.steps=3',
        'probes={}',
      ),
  ],
])('pressure iterations a solve, %s', async (_, caseAt) => {
  const counts = [];
  for (const n of [32, 512]) {
    const { reports } = await march(caseAt(n));
    counts.push(sum(reports.map((r) => r.pressureIterations)) / sum(reports.map((r) => r.passes)));
  }
  holds('512 x 512 over 32 x 32', counts[1] / counts[0], 2);
});
