import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, it, onTestFinished } from 'vitest';
import { builtInCases } from '../../../src/case/built-in.js';
import { loadCaseFile } from '../../../src/node/case-file.js';
import { runCase } from '../../../src/node/run/run-case.js';
import { CLI } from '../../support/cli.js';
import { read, scratch, table } from '../../support/folders.js';
import { stamps, sweepHere, TINY } from '../../support/sweep.js';

const rowsOf = (out) => table(out, 'sweep.csv').rows;
const statuses = (out) => rowsOf(out).map(({ status }) => status);
const runAlone = (file, set, out = scratch()) =>
  runCase(loadCaseFile(file, { set }), { out, engine: 'cpu', overwrite: true });

describe('a sweep', () => {
  it('runs every combination as `run` would, and tabulates and plots them', async () => {
    const out = scratch();
    const set = [...TINY, 'probes.a=[0.3,0.5]', 'probes.b=[0.7,0.5]', 'sections.cut={x: 0.5}'];
    const vary = ['states.left.p=2 Pa,0.03 mbar', 'solver.scheme=flic,godunov'];
    const { status, stdout } = await sweepHere('sod', { vary, set, out });
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/0.03 mbar +godunov +done[^]*4 points: 4 done/),
    ]);
    const rows = rowsOf(out);
    expect(
      rows.map((row) => [row['states.left.p'], row['solver.scheme'], row.status, row.engine].join()),
    ).toEqual(['2,flic,done,cpu', '2,godunov,done,cpu', '3,flic,done,cpu', '3,godunov,done,cpu']);
    const input = loadCaseFile('sod', { set: [...set, 'states.left.p=3'] });
    const { folder, summary } = await runCase(input, { out: scratch(), engine: 'cpu' });
    expect(read(out, rows[3].folder, 'final.csv')).toBe(read(folder, 'final.csv'));
    const { t, ...readings } = table(folder, 'probes.csv').rows.at(-1);
    expect(rows[3]).toMatchObject({
      ...readings,
      ...summary.totals.end,
      time: t,
      steps: summary.steps,
      p: table(folder, 'history.csv').rows.at(-1).p,
      'b.impulse': summary.probes.b.impulse,
      'cut.massFlow': summary.sections.cut.massFlow,
    });
    const { data } = decode(readFileSync(join(out, 'sweep.png')));
    // The colour of the second curve.
    expect(Buffer.from(data).includes(Buffer.from([0xf2, 0x8e, 0x2c]))).toBe(true);
  });

  it("gives a piston's peaks, and the last reading of each species", async () => {
    const out = scratch();
    const set = ['mesh.cells=[2,1]', 'output.frames=0', 'time.steps=60', 'piston.crank.to=90'];
    await sweepHere('kiva-air', { vary: ['piston.crank.speed=900 rpm'], set, out });
    const [row] = rowsOf(out);
    const history = table(out, row.folder, 'history.csv').rows;
    expect(row).toMatchObject({
      'piston.crank.speed': expect.closeTo(30 * Math.PI, 12),
      pPeak: Math.max(...history.map(({ p }) => p)),
      work: history.at(-1).work,
    });
    expect(row.pPeak).toBeGreaterThan(5 * row.p);

    const probes = 'probes={ a: [0.1, 0], b: [0.9, 0] }';
    await sweepHere('helium-tube', { refine: '1', set: [...TINY, probes], out, overwrite: true });
    const [mixed] = rowsOf(out);
    const readings = table(out, mixed.folder, 'probes.csv').rows.at(-1);
    expect(Object.keys(readings)).toContain('b.Y_He');
    expect({ ...mixed, t: mixed.time }).toMatchObject(readings);
  });

  it('gives the loads on a body', async () => {
    const out = scratch();
    await sweepHere('cone-drag', {
      vary: ['time.steps=5'],
      set: ['mesh.cells=[12,8]', 'output.frames=0'],
      out,
    });
    const [row] = rowsOf(out);
    const { cone } = JSON.parse(read(out, row.folder, 'summary.json')).forces;
    expect(cone.cd).toBeGreaterThan(0);
    expect(row).toMatchObject({ 'cone.cd': cone.cd, 'cone.fx': cone.fx, converged: false });
  });

  it('carries on past a point that is refused or fails, and tries that again', async () => {
    const out = scratch();
    const flags = { vary: ['solver.cfl=-1,40,0.4'], set: [...TINY, 'solver.scheme=flic'], out };
    expect((await sweepHere('sod', flags)).status).toBe(1);
    expect(rowsOf(out)).toMatchObject([
      {
        'solver.cfl': -1,
        status: 'failed',
        error: expect.stringMatching(/--vary solver.cfl=-1.*must be positive/),
      },
      { status: 'failed', error: expect.stringMatching(/at step \d/), mass: null },
      { status: 'done', error: null },
    ]);
    const again = await sweepHere('sod', flags);
    expect([again.status, again.stderr]).toEqual([1, expect.stringContaining('[1/1] cfl=40')]);
  });

  it.each([
    [{ vary: ['states.left.pp=1,2'] }, /--vary states.left.pp=1: states.left.pp: unknown key/],
    [{ vary: ['states.left.p=1 K,2 K'] }, /unit of temperature/],
    [{ vary: ['time.end=1e15,2e15'] }, /time: would take about/],
    [{ refine: '1,2', partition: 'gpu' }, /--partition: would be ignored without --slurm/],
  ])('writes nothing for %j', async (flags, message) => {
    const folder = scratch();
    const { status, stderr } = await sweepHere('sod', { ...flags, out: join(folder, 'new', 'sweep') });
    expect([status, stderr, readdirSync(folder)]).toEqual([2, expect.stringMatching(message), []]);
  });

  it("keeps a user's text as text", async () => {
    const out = scratch();
    const vary = [`name==1+1,"../<b>,\\"&"`, 'states.left.u=-0.5', 'time={ end: 0.01 }'];
    const set = [...TINY, 'probes={ "@a,b": [0.5, 0.5] }'];
    expect((await sweepHere('sod', { vary, set, out })).status).toBe(0);
    const { rows, columns } = table(out, 'sweep.csv');
    expect(rows).toMatchObject([
      { name: "'=1+1", 'states.left.u': -0.5, 'case.time': '{ end: 0.01 }', time: 0.01 },
      { name: `"../<b>,\\"&"` },
    ]);
    expect(columns).toContain("'@a,b.p");
    expect(readdirSync(out)).toEqual(
      expect.arrayContaining([...rows.map(({ folder }) => folder), 'sweep.png']),
    );
  });
});

describe('a repeat', () => {
  /** A finished sweep of a case file. */
  async function begun(more = []) {
    const folder = scratch();
    const [file, out] = [join(folder, 'my.yaml'), join(folder, 'out')];
    writeFileSync(file, builtInCases.get('sod'));
    await runAlone(file, TINY, join(folder, 'first'));
    const flags = { vary: ['solver.cfl=0.5,0.6'], set: [...TINY, ...more], out };
    expect((await sweepHere(file, flags)).status).toBe(0);
    return { folder, file, out, flags, points: rowsOf(out).map((row) => join(out, row.folder)) };
  }

  it('keeps finished points as the sweep grows, and through changes that do not matter', async () => {
    const { file, out, flags, points } = await begun();
    const before = points.map(stamps);
    writeFileSync(file, read(file).replace('end: 0.2', 'end: 200 ms').replace('A shock,', 'One shock,'));
    const { status, stderr } = await sweepHere(file, {
      ...flags,
      vary: ['solver.cfl=0.4,0.60'],
      refine: '1,2',
    });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/also holds 1 point[^]*Skipping 1 finished/)]);
    expect(points.map(stamps)).toEqual(before);
    expect(rowsOf(out).map(({ cells }) => cells)).toEqual([20, 40, 20, 40]);
    expect(join(out, rowsOf(out)[2].folder)).toBe(points[1]);
  });

  it('neither serves nor destroys the results of another case', async () => {
    const { folder, file, out, flags, points } = await begun(['initial=[{ from: first }]']);
    const refused = async (changes, message) => {
      const before = stamps(out);
      const { status, stderr } = await sweepHere(file, { ...flags, ...changes });
      expect([status, stderr, stamps(out)]).toEqual([2, expect.stringMatching(message), before]);
    };
    await refused({ vary: ['time.end=0.1'] }, /holds a sweep of "sod" over solver.cfl/);
    await refused({ set: [...flags.set, 'time.end=0.3'] }, /2 points.*time.end was 0.2/);
    await runAlone(file, TINY, points[1]);
    await refused({}, /changed for 1 point/);
    await runAlone(file, [...TINY, 'time.end=0.1'], join(folder, 'first'));
    await refused({}, /the run in "first", which it starts from, has changed/);

    writeFileSync(join(points[0], 'notes.txt'), 'mine');
    expect((await sweepHere(file, { ...flags, vary: ['time.end=0.1'], overwrite: true })).status).toBe(0);
    expect([readdirSync(points[0]), existsSync(points[1]), statuses(out)]).toEqual([
      ['notes.txt'],
      false,
      ['done'],
    ]);
  });

  it('refuses a folder that holds something else', async () => {
    for (const [name, content, message] of [
      ['summary.json', read('test/fixtures/run-v1/tube/summary.json'), /holds a single run/],
      ['sweep.csv', 'mine', /holds sweep.csv, which was not written by a sweep/],
      ['sweep.json', '{"version": 1, "name"', /sweep.json: cannot be read/],
      ['sweep.json', '{"version": 1}', /sweep.json: is damaged/],
      ['sweep.json', '{"version": 2}', /a later release/],
    ]) {
      const out = scratch();
      writeFileSync(join(out, name), content);
      const { status, stderr } = await sweepHere('sod', { refine: '1', out });
      expect([status, stderr, readdirSync(out)]).toEqual([2, expect.stringMatching(message), [name]]);
    }
  });

  it('goes on with a folder of version 1, on another engine', async () => {
    const out = join(scratch(), 'out');
    mkdirSync(out);
    cpSync('test/fixtures/sweep-v1', out, { recursive: true });
    rmSync(join(out, 'jobs.json'));
    const { status, stderr } = await sweepHere('sod', {
      engine: 'gpu',
      vary: ['states.left.p=2 Pa,-1,3 Pa'],
      refine: '1',
      out,
    });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/Skipping 1 finished point.\n\[1\/1\] p=3 Pa/),
    ]);
    expect(rowsOf(out)).toMatchObject([
      { energy: expect.closeTo(2.625, 2) },
      { status: 'failed' },
      { status: 'done', engine: 'gpu' },
    ]);
  });

  it('takes up what Ctrl-C left, and is refused until then', async () => {
    const out = scratch();
    const set = ['mesh.cells=[100,1]', 'output.frames=0', 'output.checkpointEvery=200', 'probes.a=[0.6,0.5]'];
    const flags = { vary: ['time.end=0.01,8,0.02'], set, out };
    const options = ['sweep', 'sod', '--vary', ...flags.vary, '--out', out, '--engine', 'cpu'];
    const child = spawn(process.execPath, [CLI, ...options, ...set.flatMap((change) => ['--set', change])]);
    onTestFinished(() => void child.kill('SIGKILL'));
    const hasCheckpoint = (name) => /^end=8_.*checkpoint/.test(name);
    await expect
      .poll(() => readdirSync(out, { recursive: true }).some(hasCheckpoint), { interval: 5 })
      .toBe(true);
    // Held still, so that it cannot finish meanwhile.
    child.kill('SIGSTOP');
    expect(await sweepHere('sod', { ...flags, overwrite: true })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(String(child.pid)),
    });
    child.kill('SIGINT');
    child.kill('SIGCONT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    expect(statuses(out)).toEqual(['done', 'interrupted', 'pending']);

    expect((await sweepHere('sod', flags)).status).toBe(0);
    const { folder } = await runAlone('sod', [...set, 'time.end=8']);
    for (const name of ['final.csv', 'probes.csv'])
      expect(read(out, rowsOf(out)[1].folder, name)).toBe(read(folder, name));
  });
});

describe('--refine', () => {
  it('observes the order of each scheme, and comes nearer to the exact answer', async () => {
    // A smooth wave of density rides a supersonic stream through the mesh.
    const density = (t) => 1 + Math.max(t, 0) ** 3;
    const rows = Array.from({ length: 1081 }, (_, k) => `${k / 1200},${density(k / 1200)},0.05,1`);
    const folder = scratch();
    writeFileSync(join(folder, 'wave.csv'), `t,rho,p,u\n${rows.join('\n')}`);
    const wave = {
      mesh: { x: [0, 1], cells: [40, 1] },
      states: { stream: { rho: 1, p: 0.05, u: 1 } },
      initial: [{ state: 'stream' }],
      boundaries: { xMin: { inflow: { file: 'wave.csv' } }, xMax: 'outflow' },
      probes: { a: [0.3125, 0.5] },
      time: { end: 0.9 },
      output: { frames: 0 },
    };
    writeFileSync(join(folder, 'wave.json'), JSON.stringify(wave));
    const out = join(folder, 'out');
    const flags = { vary: ['solver.scheme=flic,godunov'], refine: '1,3,5', set: [], out };
    const { status, stdout } = await sweepHere(join(folder, 'wave.json'), flags);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/order +extrapolated/)]);
    const studies = table(out, 'refinement.csv').rows;
    const exact = { 'a.rho': density(0.9 - 0.3125), mass: 1 + 0.9 ** 4 / 4 };
    const studyOf = (scheme, figure) =>
      studies.find((row) => row['solver.scheme'] === scheme && row.figure === figure);
    for (const [scheme, order] of Object.entries({ flic: 1, godunov: 2 })) {
      for (const [figure, value] of Object.entries(exact)) {
        const study = studyOf(scheme, figure);
        expect(study).toMatchObject({ convergence: 'monotone', order: expect.closeTo(order, 1) });
        expect(Math.abs(study.extrapolated - value)).toBeLessThan(0.2 * Math.abs(study.x5 - value));
      }
    }
    expect(studyOf('godunov', 'a.u')).toMatchObject({ convergence: 'unchanged', order: null });
    expect(read(out, 'refinement.csv') + stdout).not.toMatch(/NaN|Infinity/);
  });
});
