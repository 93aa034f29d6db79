import { describe, expect, test } from 'vitest';
import { isStable, RunError } from '../../src/index.js';
import { ENGINES, SCHEMES, tube, using } from '../support/run.js';

const closed = (moles, left, right, end, rest = {}) =>
  tube(left, right, end, { cells: 100, gas: { eos: 'peng-robinson', moles }, boundaries: {}, ...rest });
const CO2 = closed('CO2', { p: 40e5, T: 300 }, { p: 4e5, T: 300 }, 1e-3);

async function failureOf(scheme, settings, engine, steps = Infinity) {
  const simulation = await using(scheme).start(settings, engine);
  try {
    while (!simulation.finished) await simulation.advance({ steps });
  } catch (error) {
    return error;
  } finally {
    simulation.destroy();
  }
}

describe.each([...SCHEMES, 'implicit'])('%s stops', (scheme) => {
  test.each(ENGINES)('where a vapour expands past saturation, on the %s', async (engine) => {
    const error = await failureOf(scheme, CO2, engine);
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(
      /crossed saturation .* at step \d+, t = .*x = .*warmer gas.*twoPhase: warn/,
    );
    expect((await failureOf(scheme, CO2, engine, 3)).message).toBe(error.message);
  });

  test('where a mixture does', async () => {
    const [left, right] = [-60, 60].map((u) => ({ p: 1e5, T: 300, u }));
    const error = await failureOf(scheme, closed({ air: 98, water: 2 }, left, right, 1e-3), 'cpu');
    expect(error.message).toMatch(/crossed saturation/);
  });
});

describe.each(SCHEMES)('%s', (scheme) => {
  const { solve, start } = using(scheme);

  test('a short run that ends in two phases fails', async () => {
    const settings = closed(
      'CO2',
      { p: 100e5, T: 320, moles: 'CO2' },
      { p: 1e5, T: 300, moles: 'air' },
      1.5e-4,
    );
    expect(await failureOf(scheme, settings, 'cpu')).toBeInstanceOf(RunError);
  });

  test('the false states of a transcritical tube neither stop it nor warn', async () => {
    const settings = closed('CO2', { p: 300e5, T: 315 }, { p: 60e5, T: 400 }, 8e-4, { at: 0.503 });
    const simulation = await start(settings, 'cpu');
    await simulation.advance({ steps: 3 });
    const { rho, T } = (await simulation.snapshot()).fields;
    const [gas] = simulation.input.medium.constituents;
    expect(rho.some((density, k) => !isStable(gas, { rho: density, T: T[k] }))).toBe(true);
    await simulation.advance();
    expect(simulation.warnings.filter((warning) => /saturation|unstable/.test(warning))).toEqual([]);
  });

  test('steam beside cold nitrogen runs on, with a warning of the fog between them', async () => {
    const [steam, cold] = [
      { moles: 'water', T: 400 },
      { moles: 'N2', T: 220 },
    ].map((side) => ({ ...side, p: 1e5, u: 50 }));
    const boundaries = { xMin: 'periodic', xMax: 'periodic' };
    const { warnings } = await solve(closed('N2', steam, cold, 3e-3, { boundaries }), 'cpu');
    expect(warnings).toEqual([expect.stringMatching(/within a contact crossed saturation/)]);
  });
});
