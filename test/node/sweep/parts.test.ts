import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CaseError } from '../../../src/case/errors.js';
import { readAxes, splitValues } from '../../../src/node/sweep/axes.js';
import { abridged, folderName } from '../../../src/node/sweep/names.js';
import { planSweep } from '../../../src/node/sweep/plan.js';
import { extrapolate } from '../../../src/node/sweep/richardson.js';

const SEEDED = { seed: 8, numRuns: 300 };

describe('--vary', () => {
  it.each([
    ['1 bar, 2 bar', ['1 bar', '2 bar']],
    ['[40,1],[80, 1]', ['[40,1]', '[80, 1]']],
    ['{ a: [1, 2], b: "}" },null', ['{ a: [1, 2], b: "}" }', 'null']],
    [`"a,b", 'c,''d',"e\\",f"`, ['"a,b"', `'c,''d'`, '"e\\",f"']],
    [`Sod's,Lax's`, [`Sod's`, `Lax's`]],
  ])('splits %s', (list, values) => {
    expect(splitValues(list)).toEqual(values);
  });

  it('gives back any list of JSON values', () => {
    const texts = fc.array(
      fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.stringify(value)),
      { minLength: 1 },
    );
    fc.assert(
      fc.property(texts, (values) => void expect(splitValues(values.join())).toEqual(values)),
      SEEDED,
    );
  });

  it('reads any text, or refuses it clearly', () => {
    const text = fc.string({ unit: fc.constantFrom(...`a1.,=[]{}"':&*!\\ \n#-`), maxLength: 16 });
    fc.assert(
      fc.property(text, (list) => {
        try {
          expect(readAxes({ vary: [`a=${list}`] }).vary[0].values.length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(CaseError);
        }
      }),
      SEEDED,
    );
  });

  const many = (path) => `${path}=${Array.from({ length: 100 }, (_, k) => k).join()}`;
  it.each([
    [{}, /--vary: is missing/],
    [{ vary: ['1,2'] }, /PATH=A,B,C/],
    [{ vary: ['a=1,,2'] }, /empty value/],
    [{ vary: ['a=[1,2'] }, /not valid YAML/],
    [{ vary: ['T=100,200,300 degC'] }, /100 has no unit.*"100 degC"/],
    [{ vary: ['p=1,5bar'] }, /1 has no unit/],
    [{ vary: ['a=1,1.0'] }, /gives 1 twice/],
    [{ vary: ['a=1', 'a =2'] }, /a is varied twice/],
    [{ vary: ['a=1'], set: ['a=2'] }, /given by --set/],
    [{ vary: [...'abcde'].map(many) }, /10,000,000,000 points, and a sweep has at most 10,000/],
    [{ refine: '1,0' }, /"0" is not a number above 0/],
    [{ refine: '1,2,2.0' }, /a factor twice/],
  ])('refusal %#', (flags, message) => {
    expect(() => readAxes(flags)).toThrow(message);
  });
});

describe('a plan', () => {
  const casesOf = (file, flags) =>
    [...planSweep(file, readAxes(flags), flags.set).cases.values()].map((one) => one.case);

  it('refines the axes that have several cells, and the steps', () => {
    const cases = casesOf('kiva-air', { refine: '2,0.5,1.5', set: ['mesh.cells=[8,1]'] });
    expect(cases.map(({ mesh, time }) => [...mesh.cells, time.steps])).toEqual([
      [4, 1, 300],
      [12, 1, 900],
      [16, 1, 1200],
    ]);
    expect(() => casesOf('sod', { refine: '1,1.001' })).toThrow(/1.001 times 400 cells is 400.4/);
    expect(() => casesOf('sod', { refine: '1,2', set: ['mesh.cells=[1,1]'] })).toThrow(/nothing to refine/);
  });

  it('keeps a change within a varied map', () => {
    const flags = { vary: ['states.left.u=1,2', 'states.left={p: 3, rho: 4}'], set: ['states.left.p=5'] };
    expect(casesOf('sod', flags).map(({ states }) => states.left)).toEqual([
      { p: 5, rho: 4, u: 1 },
      { p: 5, rho: 4, u: 2 },
    ]);
  });

  it('refuses one value in two units', () => {
    expect(() =>
      casesOf('sod', { vary: ['states.left.p=1 bar,100 kPa'], set: ['states.right.p=0.1 bar'] }),
    ).toThrow('"1 bar" and "100 kPa" give the same case');
  });
});

describe("a point's folder", () => {
  it('has a name that every system takes, and that differs in more than case', () => {
    const words = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom('con.0', 'NUL', '..', '../a', 'a'.repeat(999)),
    );
    fc.assert(
      fc.property(words, words, (path, data) => {
        const [lower, upper] = ['a', 'A'].map((end) => folderName([{ path, data: data + end }], 1.5));
        expect(lower).toMatch(/^\w[\w-]*=[\w.=-]{0,70}_[0-9a-f]{8}$/);
        expect(lower.toLowerCase()).not.toBe(upper.toLowerCase());
      }),
      SEEDED,
    );
  });

  it('does not depend on the order of the flags', () => {
    const values = [
      { path: 'mesh.cells', data: [40, 1] },
      { path: 'states.left.p', data: '-1.5 barg' },
    ];
    expect(folderName(values, 2)).toMatch(/^cells=40-1_p=-1.5barg_x2_/);
    expect(folderName(values.toReversed(), 2)).toBe(folderName(values, 2));
  });
});

it('shows of a long value the part that differs', () => {
  const texts = [
    '{eos: ideal, moles: {N2: 1}}',
    '{eos: ideal, moles: {CO2: 1}}',
    '{gamma: 1.3, molarMass: 0.004}',
  ];
  const all = texts.map((text) => ({ text }));
  expect(texts.map((text) => abridged(text, all, 16))).toEqual(['…N2: 1}}', '…CO2: 1}}', '{gamma: 1.3, mo…']);
});

describe('extrapolation', () => {
  const levels = (factors, values) => factors.map((factor, k) => ({ factor, value: values[k] }));

  it.each([[[1, 2, 4]], [[1, 2, 3]], [[2, 3, 10]], [[0.5, 1, 1.5, 4]]])(
    'finds a power on meshes %j',
    (factors) => {
      for (const order of [0.5, 1, 2, 3]) {
        const found = extrapolate(
          levels(
            factors,
            factors.map((factor) => 7 - 3 / factor ** order),
          ),
          0,
        );
        expect(found).toEqual({
          verdict: 'monotone',
          order: expect.closeTo(order, 9),
          extrapolated: expect.closeTo(7, 9),
        });
      }
    },
  );

  it.each([
    [[1, 2, 1.5], { verdict: 'oscillating' }],
    [[1, 2, 3], { verdict: 'diverging' }],
    [[1, 1, 3], { verdict: 'diverging' }],
    [[1, 2, 2 + 1e-12], { verdict: 'unchanged', extrapolated: 2 + 1e-12 }],
    [
      [0, 64, 65],
      { verdict: 'doubtful', order: expect.closeTo(6, 9), extrapolated: expect.closeTo(65 + 1 / 63, 9) },
    ],
    [[1, 2], { verdict: 'incomplete' }],
  ])('says what %j does', (values, expected) => {
    expect(extrapolate(levels([1, 2, 4].slice(0, values.length), values), 1e-9)).toEqual(expected);
  });

  it('gives only finite numbers', () => {
    const three = { minLength: 3, maxLength: 3 };
    const factors = fc
      .uniqueArray(fc.integer({ min: 1, max: 2000 }), three)
      .map((all) => all.sort((a, b) => a - b));
    const values = fc.array(fc.double({ min: -1e30, max: 1e30, noNaN: true }), three);
    fc.assert(
      fc.property(factors, values, (factors, values) => {
        const noise = 1e-11 * Math.max(...values.map(Math.abs));
        const { order = 0, extrapolated = 0 } = extrapolate(levels(factors, values), noise);
        expect(Number.isFinite(order + extrapolated)).toBe(true);
      }),
      SEEDED,
    );
  });
});
