// Checks that leave their figures on the running test, where `npm run validate` collects them for its page.

import { expect, TestRunner } from 'vitest';
import { fieldPictures } from '../../src/output/plots/field-pictures.js';

/** `npm run validate` runs every combination. `npm test` leaves out some that the others all but imply. */
export const THOROUGH = Boolean(process.env.VALIDATING);

export const off = (found, expected) => Math.abs(found / expected - 1);

/** Keeps anything that JSON can hold, and checks nothing. */
export function keeps(label, entry) {
  if (THOROUGH) (TestRunner.getCurrentTest().meta.figures ??= []).push({ label, ...entry });
}

function check(label, figure) {
  keeps(label, figure);
  expect(figure.value, label).toBeGreaterThanOrEqual(figure.low);
  expect(figure.value, label).toBeLessThanOrEqual(figure.high);
}

/** Asserts that a figure lies in a range. */
export function holds(label, value, high, low = 0) {
  check(label, { value, high, low });
}

/** Asserts that our figure differs from an outside one by no more than a share of it. */
export function agrees(label, ours, outside, limit) {
  check(label, { ours, outside, value: off(ours, outside), high: limit, low: 0 });
}

/** The same, with a limit on the difference itself, counted in `unit`s. */
export function nears(label, ours, outside, limit, unit = 1) {
  check(label, { ours, outside, value: Math.abs(ours - outside) / unit, high: limit, low: 0 });
}

/** A figure that the page shows beside an outside one, with no limit. */
export function notes(label, ours, outside = undefined) {
  keeps(label, { ours, ...(outside !== undefined && { outside, value: off(ours, outside) }) });
}

export function plots(label, x, y) {
  if (THOROUGH) keeps(label, { x: Array.from(x), y: Array.from(y) });
}

/** Keeps one of the pictures that a run makes of its last state. */
export function paints(title, input, snapshot, name) {
  if (!THOROUGH) return;
  const scene = { grid: input.grid, bodies: [], probes: {} };
  keeps(title, {
    svg: fieldPictures(input, snapshot, scene, () => title).find((one) => one.name === name).svg,
  });
}
