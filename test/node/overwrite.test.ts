// No command replaces or removes a file that it did not write, or one that it reads.

import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { builtInCases, CaseError, loadCase } from '../../src/index.js';
import { loadCaseFile, runCase } from '../../src/node/index.js';
import { writesOf } from '../../src/node/run/run-folder.js';
import { covolume } from '../support/cli.js';
import { read, scratch } from '../support/folders.js';
import { filesIn } from '../support/resuming.js';
import { sweepHere } from '../support/sweep.js';

const TUBE = {
  name: 'tube',
  mesh: { x: [0, 1], cells: [10, 1] },
  states: { air: { p: 1e5, T: 300 } },
  initial: [{ state: 'air' }],
  probes: { g: [0.8, 0.5] },
  time: { steps: 2 },
  output: { frames: 0 },
};
const DRAWN = { ...TUBE, output: { frames: 1 } };
const TRACE = 'time [ms],p [bar]\n0,1\n0.3,2\n';

function put(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

const contents = (folder) =>
  filesIn(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);
const run = (input, out, options = {}) =>
  runCase(typeof input === 'string' ? loadCaseFile(input) : loadCase(input), {
    out,
    engine: 'cpu',
    ...options,
  });

/** Asserts that some work is refused, and that it leaves a folder as it was. */
async function expectRefusal(folder, work, message) {
  const before = contents(folder);
  await expect(work()).rejects.toMatchObject({ name: 'CaseError', message: expect.stringMatching(message) });
  expect(contents(folder)).toEqual(before);
}

describe.each([{}, { overwrite: true }, { resume: true }])('with %j, a run', (options) => {
  test('never replaces a file that its case reads', async () => {
    const lab = put(scratch(), {
      'case.json': { ...TUBE, measured: [{ file: 'probes.csv' }] },
      'probes.csv': TRACE,
    });
    await expectRefusal(
      lab,
      () => run(join(lab, 'case.json'), lab, options),
      /probes.csv, which is read as input/,
    );
  });

  test.each(['final.csv', 'summary.json', 'profiles.png', 'report.html', 'frames/frame-0001.vti'])(
    "never replaces a user's %s",
    async (name) => {
      const out = put(scratch(), { [name]: '{"mine": 1}' });
      await expectRefusal(
        out,
        () => run(DRAWN, out, options),
        `holds ${name}, which was not written by a run`,
      );
    },
  );

  test('keeps the files that have the name of some output that it does not write', async () => {
    const mine = {
      'pressure.png': 'mine',
      'forces.csv': 'mine',
      'frames/frame-0000.vti': 'mine',
      'sweep.json': '{}',
    };
    const out = put(scratch(), mine);
    await run(TUBE, out, options);
    await run(TUBE, out, { overwrite: true });
    await run({ ...TUBE, time: { steps: 3 } }, out, { resume: true });
    expect(Object.keys(mine).map((name) => read(out, name))).toEqual(Object.values(mine));
  });
});

test.each(['first', './first/', 'link'])(
  'a run never replaces the one that it starts from, named as %s',
  async (from) => {
    const home = put(scratch(), { 'next.json': { ...TUBE, initial: [{ from }] } });
    const first = join(home, 'first');
    await run(TUBE, first);
    symlinkSync(first, join(home, 'link'), 'junction');
    for (const out of [first, join(home, 'link')])
      await expectRefusal(
        first,
        () => run(join(home, 'next.json'), out, { overwrite: true }),
        /the case starts from/,
      );
    // A copy is another run.
    cpSync(first, join(home, 'copy'), { recursive: true });
    expect((await run(join(home, 'next.json'), join(home, 'copy'), { overwrite: true })).summary.status).toBe(
      'done',
    );
  },
);

test("a run never removes an earlier one's table that its case reads, even through the library", async () => {
  const out = scratch();
  await run(TUBE, out);
  const settings = { ...TUBE, measured: [{ file: join(out, 'probes.csv'), columns: [1, 2] }] };
  const input = loadCase(settings, { readFile: readFileSync });
  await expectRefusal(out, () => runCase(input, { out, engine: 'cpu', overwrite: true }), /read as input/);
});

test("an output that a user has changed is the user's", async () => {
  const out = scratch();
  await run(DRAWN, out);
  appendFileSync(join(out, 'probes.csv'), '# the gauge was loose\n');
  for (const options of [{ overwrite: true }, { resume: true }])
    await expectRefusal(out, () => run(DRAWN, out, options), /holds probes.csv, which .* was changed since/);
  await run({ ...TUBE, probes: {} }, out, { overwrite: true });
  expect(filesIn(out).filter((name) => /png|probes|frame/.test(name))).toEqual(['probes.csv']);
});

test("a link with an output's name is not written through", async () => {
  const home = put(scratch(), { 'mine.csv': 'mine', 'out/notes.txt': '' });
  symlinkSync(join(home, 'mine.csv'), join(home, 'out', 'history.csv'));
  await expectRefusal(home, () => run(TUBE, join(home, 'out'), { overwrite: true }), /holds history.csv/);
});

test('a file that appears during a run is not replaced', async () => {
  const out = scratch();
  const onProgress = () => put(out, { 'final.csv': 'mine' });
  await expect(run(TUBE, out, { onProgress })).rejects.toThrow(
    /final.csv: a file is there that this run did not write/,
  );
  expect(read(out, 'final.csv')).toBe('mine');
});

describe('a folder of version 1', () => {
  const MINE = { 'pressure.png': 'mine', 'forces.csv': 't,mine.fx,\n' };

  test('is known as a run, and only its own files are replaced', async () => {
    const out = scratch();
    cpSync('test/fixtures/run-v1/tube', out, { recursive: true });
    put(out, MINE);
    await expectRefusal(out, () => run(TUBE, out), /already holds a run/);
    await run({ ...TUBE, probes: {} }, out, { overwrite: true });
    expect(filesIn(out)).toEqual([
      ...['.run-files', 'checkpoint-00000002.bin', 'final.csv', 'forces.csv', 'history.csv'],
      ...['pressure.png', 'report.html', 'summary.json'],
    ]);
  });

  test.each([
    ['final.csv', (text) => text.replace('\n', ',note\n')],
    ['final.csv', (text) => text.replaceAll('\n', '\r\n')],
    ['history.csv', (text) => `${text}# checked\n`],
    ['probes.csv', (text) => text.replace(/\n0,/, '\n0.0,')],
    ['final.csv', (text) => text.replace(/\n0/, '\n1'), 60],
  ])('keeps an edited %s', async (name, edit, secondsLater = 0) => {
    const out = scratch();
    cpSync('test/fixtures/run-v1/tube', out, { recursive: true });
    put(out, { [name]: edit(read(out, name)) });
    utimesSync(join(out, name), Date.now() / 1000, Date.now() / 1000 + secondsLater);
    await expectRefusal(out, () => run(TUBE, out, { overwrite: true }), `holds ${name}, which`);
  });

  test('has the pictures that its report has', async () => {
    const out = scratch();
    await run(DRAWN, out);
    rmSync(join(out, '.run-files'));
    put(out, { 'probes.png': 'mine' });
    await expectRefusal(out, () => run(DRAWN, out, { overwrite: true }), /holds probes.png, which/);
    await run(TUBE, out, { overwrite: true });
    expect(filesIn(out).filter((name) => /png|frame/.test(name))).toEqual(['probes.png']);
  });
});

test.each(['real-gas-tunnel', 'shock-bubble', 'nozzle', 'tnt-ground', 'shock-tunnel', 'bowl-piston'])(
  'all that a run of %s writes is known before it starts',
  async (name) => {
    const [nx, ny] = loadCase(builtInCases.get(name)).settings.mesh.cells;
    const cells =
      ny === 1 ? [40, 1] : [nx, ny].map((count) => Math.ceil(count / Math.floor(Math.min(nx, ny) / 16)));
    const set = [
      `mesh.cells=[${cells}]`,
      'output={frames: 2}',
      ...(name === 'bowl-piston' ? ['piston.crank.to=-178'] : []),
    ];
    const input = loadCaseFile(name, { set: [...set, 'time.steps=3'] });
    const { folder } = await runCase(input, { out: scratch(), engine: 'cpu' });
    expect(filesIn(folder).filter((file) => !writesOf(input)(file.replace('\\', '/')))).toEqual([
      '.run-files',
    ]);
  },
);

describe('a sweep', () => {
  const flags = (out, more = {}) => ({ vary: ['time.steps=1,2'], out, ...more });
  async function sweep(home, more) {
    const { status, stderr } = await sweepHere(join(home, 'case.json'), flags(join(home, 'out'), more));
    if (status !== 0) throw new CaseError([{ file: String(status), message: stderr }]);
  }

  test.each(['sweep.csv', 'sweep.png', 'sweep.json', 'jobs.json'])(
    "never replaces a user's %s",
    async (name) => {
      const home = put(scratch(), { 'case.json': TUBE, [`out/${name}`]: '{"mine": 1}' });
      await expectRefusal(home, () => sweep(home, { overwrite: true }), name);
    },
  );

  test('removes only its own files, and never a point that the case starts from', async () => {
    const home = put(scratch(), { 'case.json': TUBE });
    await sweep(home);
    const point = dirname(filesIn(home).find((name) => name.endsWith('final.csv')));
    const mine = {
      'out/refinement.csv': 'mine',
      'out/slurm/gather.sh': 'mine',
      'out/slurm/1_2.log': 'mine',
      [`${point}/mach.png`]: 'mine',
    };
    put(home, mine);
    await sweep(home, { overwrite: true, vary: ['time.steps=1,3'] });
    expect(Object.keys(mine).map((name) => read(home, name))).toEqual(Object.values(mine));
    put(home, { 'case.json': { ...TUBE, initial: [{ from: point }] } });
    await expectRefusal(
      home,
      () => sweep(home, { overwrite: true, vary: ['time.steps=4,5'] }),
      /the case starts from/,
    );
  });

  test('of version 1 is replaced', async () => {
    const home = put(scratch(), { 'case.json': TUBE });
    cpSync('test/fixtures/sweep-v1', join(home, 'out'), { recursive: true });
    rmSync(join(home, 'out', 'jobs.json'));
    put(home, { 'out/sweep.csv': 'states.left.p,status,folder,error\n', 'out/sweep.png': 'drawn' });
    await sweep(home, { overwrite: true });
    expect(existsSync(join(home, 'out', 'p=2_df02b985'))).toBe(false);
  });
});

test("a table of properties never replaces a user's table.csv", () => {
  const cwd = put(scratch(), { 'table.csv': 'T,p\n300,1\n' });
  const { status, stderr } = covolume(
    cwd,
    'props --table --T 300,400 --p 1e5 --out . --overwrite'.split(' '),
  );
  expect([status, stderr, filesIn(cwd)]).toEqual([
    2,
    expect.stringContaining('holds table.csv'),
    ['table.csv'],
  ]);
});
