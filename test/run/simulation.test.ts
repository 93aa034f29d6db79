import { describe, expect, test } from 'vitest';
import { CaseError, RunError, Simulation } from '../../src/index.js';
import { requestDevice } from '../../src/node/index.js';
import { checkCapacity } from '../../src/run/capacity.js';
import { builtIn, caseOf, ENGINES, gpu, least, NITROGEN, SOD, solve, start, tube } from '../support/run.js';

const wide = (settings) => ({ ...settings, mesh: { x: [0, 1], y: [0, 100], cells: [64, 16] } });
const dense = [
  { p: 2e8, T: 300, u: 3000 },
  { p: 2e8, T: 300, u: -3000 },
];

describe.each(ENGINES)('%s', (engine) => {
  test.each([
    ['one row', tube(...SOD, 1, { solver: { cfl: 3 } }), /no longer/],
    ['tiles', wide(tube(...SOD, 1, { solver: { cfl: 3 } })), /no longer/],
    [
      'a real gas',
      wide(tube(...dense, 1, { gas: NITROGEN, solver: { cfl: 2 } })),
      /greatest that the equation of state allows/,
    ],
  ])('a run that fails in %s says where, and keeps its last good fields', async (_name, settings, cause) => {
    const simulation = await start(settings, engine);
    const error = await simulation.advance().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(cause);
    expect(error.message).toMatch(/at step \d+, t = .*s, x = 0\.\d+ m, y = .* m: rho = .*e = /);
    expect(error.incident.step).toBe(simulation.steps + 1);
    expect(Math.abs(error.incident.place[0] - 0.5)).toBeLessThan(0.05);
    const { fields, steps } = await simulation.snapshot();
    const before =
      steps === 0
        ? await (await start(settings, engine)).snapshot()
        : await solve({ ...settings, time: { end: 1, steps } }, engine);
    expect(fields).toEqual(before.fields);
    expect(least(fields.T)).toBeGreaterThan(0);
    await expect(simulation.advance()).rejects.toBe(error);
  });

  test('a time step that collapses ends the run, and does not hang it', async () => {
    const simulation = await start(tube(...SOD, 1), engine);
    simulation.prepared.shortestStep *= 1e7;
    await expect(simulation.advance()).rejects.toThrow(/the time step collapsed at step 1, .*x = 0.50125 m/);
  });

  test('with twoPhase: warn, an unstable state is a warning, given once, and the run ends', async () => {
    const gas = { eos: 'peng-robinson', moles: 'CO2' };
    const { warnings, time, fields } = await solve(
      tube({ p: '310 bar', T: 338.7 }, { p: '10 bar', T: 338.7 }, 5e-4, {
        gas,
        solver: { twoPhase: 'warn' },
      }),
      engine,
    );
    expect(
      warnings.filter((warning) =>
        /mechanically unstable .* at step 1, t = .*s, x = 0.50125 m/.test(warning),
      ),
    ).toHaveLength(1);
    expect(time).toBe(5e-4);
    expect(least(fields.c)).toBeGreaterThan(0);
  });

  test('it stops exactly where it is asked to, and never past the end', async () => {
    const simulation = await start(builtIn('sod'), engine);
    await simulation.advance({ steps: 3 });
    expect(simulation.steps).toBe(3);
    const [, snapshot] = await Promise.all([
      simulation.advance({ until: 0.1234567890123 }),
      simulation.snapshot(),
    ]);
    expect([snapshot.time, simulation.finished]).toEqual([0.1234567890123, false]);
    await simulation.advance({ until: 5 });
    expect([simulation.time, simulation.finished]).toEqual([0.2, true]);
    simulation.destroy();
    await expect(simulation.snapshot()).rejects.toThrow(/destroyed/);
  });

  test('a probe reads its own cell, or the gas beside a wall', async () => {
    const probes = Object.fromEntries(Array.from({ length: 40 }, (_, k) => [`p${k}`, [k / 64, 50]]));
    const settings = wide(
      tube(...SOD, 0.1, { probes: { ...probes, wall: [0.75, 50] }, bodies: [{ box: { x: [0.75, 1] } }] }),
    );
    const { samples, fields } = await solve(settings, engine);
    expect(samples.at(-1).readings.map(({ rho }) => rho)).toEqual([
      ...fields.rho.slice(512, 552),
      fields.rho[512 + 47],
    ]);
  });
});

test('two simulations share a device', async () => {
  const [alone, one, other] = [
    await solve(builtIn('sod')),
    ...(await Promise.all([solve(builtIn('sod')), solve(builtIn('dense-nitrogen-tube'))])),
  ];
  expect(one.fields).toEqual(alone.fields);
  expect(other.time).toBe(0.00076);
});

test('a lost device stops the run with a message', async () => {
  const device = await requestDevice();
  const simulation = await Simulation.create(builtIn('sod'), { device });
  await simulation.advance({ steps: 20 });
  device.destroy();
  await expect(simulation.advance()).rejects.toThrow(/the GPU device was lost.*after step 20/);
});

describe('the size of a mesh', () => {
  const meshOf = (cells, rest) =>
    caseOf({ ...tube(...SOD, 1), mesh: { x: [0, 1], y: [0, 1], cells }, time: { steps: 2 }, ...rest });
  const usual = { limits: { maxStorageBufferBindingSize: 2 ** 27, maxBufferSize: 2 ** 28 }, adapterInfo: {} };

  test('past the default limits is refused with the need, the limit and a mesh that fits', () => {
    expect(() => checkCapacity(meshOf([4096, 2304]), usual)).toThrow(
      /150,994,944 bytes.*134,217,728 bytes.*\[3861, 2172\] fits/,
    );
    expect(checkCapacity(meshOf([3861, 2172]), usual)).toBeUndefined();
  });

  test('of ten billion cells is refused on a real device', async () => {
    await expect(Simulation.create(meshOf([100000, 100000]), { device: await gpu() })).rejects.toThrow(
      CaseError,
    );
  });

  test('of 4096 x 2304 runs if the adapter allows it, and is refused if not', async () => {
    const allowed = (await gpu()).limits.maxStorageBufferBindingSize >= 4096 * 2304 * 16;
    const outcome = await solve(meshOf([4096, 2304])).then(
      ({ fields }) => [fields.rho[0], fields.rho.at(-1)],
      (error) => error.name,
    );
    expect(outcome).toEqual(allowed ? [1, 0.125] : 'CaseError');
  });

  test('takes at most 160 bytes of the device for each cell, with a real gas and a body', async () => {
    const rest = {
      gas: NITROGEN,
      states: { left: { p: 1e5, T: 300 }, right: { p: 1e5, T: 300 } },
      bodies: [{ circle: { center: [0.5, 0.5], radius: 0.2 } }],
    };
    const simulation = await start(meshOf([512, 512], rest));
    expect(simulation.memory / simulation.cells).toBeLessThan(160);
    simulation.destroy();
  });
});
