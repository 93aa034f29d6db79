// vtkCellDataToPointData gives each point the mean of all the cells around it, hidden or not.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadCase } from '../../src/index.js';
import { solidFiller } from '../../src/output/vtk/solid-cells.js';
import { frameParts } from '../../src/output/vtk/vtk.js';
import { least, mean, most, start } from '../support/run.js';

/** For each point, the cells around it. */
function stencils(nx, ny) {
  return Array.from({ length: (nx + 1) * (ny + 1) }, (_, n) => {
    const [i, j] = [n % (nx + 1), Math.floor(n / (nx + 1))];
    const rows = [j - 1, j].filter((row) => row >= 0 && row < ny);
    return [i - 1, i]
      .filter((column) => column >= 0 && column < nx)
      .flatMap((column) => rows.map((row) => column + nx * row));
  });
}

test.each([false, true])(
  'every field of a uniform gas is the same at every point, with a moving mesh: %s',
  async (moves) => {
    const input = loadCase({
      geometry: 'axisymmetric',
      mesh: { x: [0, 10], y: [0, 8], cells: [10, 8] },
      gas: { eos: 'ideal' },
      states: {
        all: { p: 1e5, T: 300, u: 3, v: 4, moles: 'air', k: 2, epsilon: 5 },
        none: { p: 1e5, T: 300, moles: 'He', k: 2, epsilon: 5 },
      },
      initial: [{ state: 'all' }, { state: 'none', box: { x: [9, 10], y: [7, 8] } }],
      bodies: [{ box: { x: [0, 4], y: [0, 4] } }, { box: { x: [6, 7], y: [1, 6] } }],
      transport: 'k-epsilon',
      solver: { scheme: 'implicit' },
      time: { end: 1 },
    });
    const snapshot = await (await start(input, 'cpu')).snapshot();
    const arrays = [...frameParts(input.grid, moves, snapshot, 'double')].filter(
      ({ name, values }) => values?.length >= 80 && !['open', 'vtkGhostType'].includes(name),
    );
    expect(arrays.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['mach', 'velocity', 'epsilon', 'Y_N2']),
    );
    for (const { name, values, components } of arrays)
      for (const cells of stencils(10, 8).filter((around) => !around.includes(79)))
        for (let k = 0; k < components; k++) {
          const wanted = values[components * 70 + k];
          const found = mean(cells.map((cell) => values[components * cell + k]));
          expect(Math.abs(found - wanted), name).toBeLessThanOrEqual(1e-12 * Math.abs(wanted));
        }
    expect([snapshot.fields.p[0], snapshot.fields.open[0]]).toEqual([0, 0]);
  },
);

test('on flat walls and in inner corners a point has the mean of the gas alone', () => {
  const isGas = (k) => k % 8 >= 2 && k % 8 < 6 && k >= 16 && k < 40;
  const open = Float64Array.from({ length: 56 }, (_, k) => Number(isGas(k)));
  const values = open.map((share, k) => share * (1 + k * k));
  solidFiller({ cells: [8, 7] }, open)(values);
  for (const cells of stencils(8, 7).filter((around) => around.some(isGas)))
    expect(mean(cells.map((k) => values[k]))).toBe(mean(cells.filter(isGas).map((k) => values[k])));
});

test('for any bodies, a solid cell lies between the gas cells that it touches, and the gas is left alone', () => {
  const cell = fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 1000 }));
  fc.assert(
    fc.property(fc.array(cell, { minLength: 35, maxLength: 35 }), (given) => {
      fc.pre(given.some(Boolean));
      const values = Float64Array.from(given);
      solidFiller({ cells: [7, 5] }, values.map(Math.sign))(values);
      for (const [k, value] of values.entries()) {
        const near = stencils(7, 5)
          .filter((around) => around.includes(k))
          .flat();
        const gas = [[k], near, [...given.keys()]]
          .map((cells) => cells.map((other) => given[other]).filter(Boolean))
          .find(({ length }) => length > 0);
        expect(value).toBeGreaterThanOrEqual(least(gas));
        expect(value).toBeLessThanOrEqual(most(gas));
      }
    }),
    { seed: 6, numRuns: 60 },
  );
});
