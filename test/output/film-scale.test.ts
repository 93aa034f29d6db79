import { expect, test } from 'vitest';
import { filmRange, logarithmicRange } from '../../src/output/plots/film-scale.js';

const film = (...ranges) => ranges.map(([low, high]) => Float64Array.of(low, low, high, NaN));

test("a charge's first frames go off the scale, so that its wave shows", () => {
  expect(filmRange(film([1.2, 370], [0.1, 20], [0.1, 4], [0.2, 3], [0.2, 2.5], [0.3, 2]))).toEqual([0.1, 4]);
});

test.each([
  ['a shock tube', film([0.125, 1], [0.125, 1], [0.125, 1], [0.125, 0.9]), [0.125, 1]],
  ['a compression', film([300, 300], [400, 410], [700, 900], [400, 420]), [300, 900]],
  ['a weak pulse that leaves', film([1, 1.01], [1, 1.005], [1, 1], [1, 1]), [1, 1.01]],
  ['a wave that is gone by the second frame', film([1, 9], [1, 1], [1, 1]), [1, 9]],
  ['one frame', film([1, 2]), [1, 2]],
])('%s keeps its whole range', (_name, frames, range) => {
  expect(filmRange(frames)).toEqual(range);
});

test('a tank that stays dense gets a logarithmic scale', () => {
  expect(logarithmicRange(film([3, 1000]), [0.01, 1000])).toEqual([0, 3]);
  expect(logarithmicRange(film([1, 8]), [1, 8])).toBeUndefined();
});
