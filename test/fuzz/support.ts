// What the fuzz tests share. `npm test` runs them briefly with one seed, and `npm run fuzz` long with fresh ones.

import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect } from 'vitest';
import { CaseError } from '../../src/index.js';

const IS_LONG = process.env.npm_lifecycle_event === 'fuzz';
/** Far beyond what any sample takes on a busy machine. */
export const HANG = 30_000;

/** A long run lasts `seconds`, and its failure prints the seed. */
export function effort(numRuns, seconds = 10) {
  return IS_LONG ? { numRuns: 1e9, interruptAfterTimeLimit: 1000 * seconds } : { seed: 13981, numRuns };
}

/** Words that only a slip in the program would put in a message. */
export const SLIP = /\bNaN\b|\bundefined\b|\[object |Cannot read|is not a function|call stack|Invalid array/;

/** Where a value holds a number that is not finite. */
export function notFinite(value, path = '') {
  if (typeof value === 'number') return Number.isFinite(value) ? [] : [path];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => notFinite(item, `${path}.${key}`));
}

export function expectClear(error, given = '') {
  if (!(error instanceof CaseError)) throw error;
  expect(error.mistakes.length).toBeGreaterThan(0);
  expect(error.message.length).toBeLessThan(20_000);
  if (!/nan/i.test(given)) expect(error.message).not.toMatch(SLIP);
}

/** What `read` gives, or undefined after a clear refusal. A loop that never ends is broken off. */
export function attempt(read, given) {
  try {
    return runInNewContext('read()', { read }, { timeout: HANG });
  } catch (error) {
    expectClear(error, given);
    return undefined;
  }
}

const NUMBERS =
  '0 -0 -1 1 2 0.5 1e-30 1e-23 1e-9 1e9 1e23 1e30 1e308 1e999 5e-324 .nan .inf 1,5 0x10 999'.split(' ');
const WORDS =
  'null true ~ [] {} [[]] [null] "" constructor __proto__ toString length é 😀 ms bar degC t T x'.split(' ');
const MARKS = [
  ...'[]{}():,;|"\'#!%&*<>?-+./\\^= \t\n\r\0\u2028\uFEFF\uD800',
  '*a',
  '&a ',
  '<<: ',
  '- ',
  '---\n',
  '!!set ',
  '!!binary ',
];

const edit = fc.tuple(fc.nat(7), fc.noBias(fc.nat(1e6)), fc.noBias(fc.nat(1e6)));

function edited(text, [kind, a, b]) {
  const pick = (list, n = b) => list[n % list.length];
  const splice = (at, length, insert) => text.slice(0, at) + insert + text.slice(at + length);
  const replace = (pattern, insert) => {
    const found = pick([...text.matchAll(pattern)], a);
    return found ? splice(found.index, found[0].length, insert(found[0])) : text;
  };
  const at = a % (text.length + 1);
  return [
    () => replace(/-?\d[\d.]*(e[-+]?\d+)?/gi, () => pick(NUMBERS)),
    () =>
      replace(/\d[\d.]*/g, (number) => String(number * pick([-1, 1e-6, 1e-3, 0.1, 0.9, 1.1, 10, 1e3, 1e6]))),
    () => replace(/\w+/g, () => pick(text.match(/\w+/g))),
    () => replace(/[\w.-]+/g, () => pick(WORDS)),
    () => replace(/\[[^[\]]*\]|\{[^{}]*\}/g, () => pick([...WORDS, ...NUMBERS])),
    () => replace(/.*\n/g, (line) => pick(['', line + line, `${pick(text.split('\n'), b >> 2)}\n`])),
    () => splice(at, (b >> 8) % 4, pick(MARKS)),
    () => (b % 4 === 0 ? text.slice(0, at) : splice(at, b % 9, '')),
  ][kind]();
}

/** A text in which a few numbers are far larger or smaller. */
export function extreme(texts) {
  const change = (text, [which, power]) => {
    const values = [...text.matchAll(/(?<=[:,[])-?\d[\d.e-]*/g)];
    const { 0: number, index } = values[which % values.length];
    return (
      text.slice(0, index) + String((Number(number) || 1) * 10 ** power) + text.slice(index + number.length)
    );
  };
  const changes = fc.array(fc.tuple(fc.nat(1e6), fc.integer({ min: -24, max: 20 })), {
    minLength: 1,
    maxLength: 2,
  });
  return fc.tuple(texts, fc.noBias(changes)).map(([text, all]) => all.reduce(change, text));
}

/** One of some valid texts, with a few slips in it. */
export function damaged(...texts) {
  return fc
    .tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([text, edits]) => edits.reduce(edited, text));
}
