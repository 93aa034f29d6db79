import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../support/folders.js';
import { comparison, Figures, parts, plain } from './figures.js';
import { publish } from './publish.js';

const figure = (test, ours, outside, high) => ({
  test,
  label: 'p',
  ours,
  outside,
  value: Math.abs(ours / outside - 1),
  high,
  low: 0,
});
const figures = new Figures([
  figure('wedge 1', 2.04, 2, 0.1),
  figure('wedge 2', 2.97, 3, 0.02),
  figure('cone', 5.000001, 5, 0.02),
  { test: 'vortex 1', label: 'order', value: 2.3, low: 1.8, high: 2.6 },
  { test: 'vortex 2', label: 'order', value: 1.9, low: 1.8, high: 2.6 },
]);

test('a row shows the worst check of each family', () => {
  const rows = comparison([
    ...parts('Bodies', 'Tables', { wedges: figures.worst('wedge'), cones: figures.worst('cone') }),
    ['Order', 'Theory', plain(figures.worst('vortex'))],
  ]);
  expect(rows.split('\n').slice(2)).toEqual([
    '| Bodies: wedges | 2.04 | 2 | 2% | 10% | Tables |',
    '| Bodies: cones | 5.000001 | 5 | 2e-7 | 2% | Tables |',
    '| Order |  |  | 1.9 | 1.8 to 2.6 | Theory |',
  ]);
});

test('with a figure missing, nothing is written', async () => {
  const docs = scratch();
  await expect(publish(figures.list, docs)).rejects.toThrow(/No test that matches .* has kept a figure/);
  expect(readdirSync(docs)).toEqual([]);
});
