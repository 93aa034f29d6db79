import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { CaseError } from '../../../src/index.js';
import { listAdapters } from '../../../src/node/adapter/adapters.js';
import { choose } from '../../../src/node/adapter/choice.js';
import { NoAdapterError, requestDevice, runCase } from '../../../src/node/index.js';
import { covolume } from '../../support/cli.js';
import { scratch } from '../../support/folders.js';
import { onMachine } from '../../support/machine.js';
import { builtIn } from '../../support/run.js';
import { TINY } from '../../support/sweep.js';

afterEach(() => vi.unstubAllEnvs());

const gpu = (name, address?) => ({
  name,
  vendor: name.split(' ')[0].toLowerCase(),
  isSoftware: false,
  address,
});
const SOFTWARE = { name: 'llvmpipe (LLVM 23.1.1, 512 bits)', vendor: 'mesa', isSoftware: true };
const TWINS = [gpu('NVIDIA A100', '0000:3b:00.0'), gpu('NVIDIA A100', '0000:af:00.0')];
const MIXED = [gpu('NVIDIA A100'), gpu('NVIDIA A10'), gpu('Intel UHD'), SOFTWARE];
const RADEONS = [gpu('AMD W6800', '0000:03:00.0'), gpu('AMD W6800', '0000:04:00.0')];
const given = (...cards) => ({ count: cards.length, cards });
const A10 = gpu('NVIDIA A10', '0000:d8:00.0');
const pick = (adapters, text, job) => choose(adapters, text && { text, source: '--adapter' }, job);

test.each([
  ['part of a name', MIXED, 'uhd', undefined, 2],
  ['a whole name that is part of another', MIXED, 'nvidia a10', undefined, 1],
  ['lavapipe', MIXED, 'lavapipe', undefined, 3],
  ["nvidia-smi's address", TWINS, '00000000:AF:00.0', undefined, 1],
  ["lspci's address", TWINS, 'af:00.0', undefined, 1],
  ['the only GPU that a job sees', [SOFTWARE, gpu('AMD W6800')], undefined, { count: 1 }, 1],
  ["a job's card beside a built-in one", MIXED.slice(1).toReversed(), undefined, given(A10), 2],
  ["a job's card by its name", MIXED, undefined, given(A10), 1],
  ["a job's card by its address", TWINS, undefined, given(TWINS[1]), 1],
  ["a job's card among those that are named", TWINS, 'a100', given(TWINS[1]), 1],
  ['a card that only the user can name', RADEONS, '04:00.0', { count: 1 }, 1],
  ['software on purpose', MIXED, 'llvm', given(A10), 3],
])('takes %s', (_, adapters, text, job, place) => {
  expect(pick(adapters, text, job)).toBe(adapters[place]);
});

test.each([
  [MIXED, 'radeon', undefined, CaseError, /matches no adapter.*Intel UHD/],
  [MIXED, 'nvidia', undefined, CaseError, /matches several/],
  [MIXED, '3b:00.0', undefined, CaseError, /matches no adapter.*device-select/],
  [[SOFTWARE], undefined, { count: 1 }, NoAdapterError, /only llvmpipe.*Vulkan driver/],
  [MIXED.slice(2), undefined, given(A10), NoAdapterError, /NVIDIA A10.*only Intel UHD.*Vulkan driver/],
  [[MIXED[0], { ...MIXED[0] }], undefined, given(TWINS[1]), NoAdapterError, /other jobs.*device-select/],
  [RADEONS, undefined, { count: 1 }, NoAdapterError, /other jobs.*name it with --adapter/],
  [RADEONS, 'w6800', { count: 1 }, NoAdapterError, /other jobs/],
  [TWINS, '3b:00.0', given(TWINS[1]), NoAdapterError, /Slurm gave NVIDIA A100 at 0000:af:00.0/],
])('refusal %#', (adapters, text, job, kind, message) => {
  expect(() => pick(adapters, text, job)).toThrow(kind);
  expect(() => pick(adapters, text, job)).toThrow(message);
});

test("the library takes this machine's adapters by name, and no other in their place", async () => {
  const adapters = await listAdapters();
  vi.stubEnv('COVOLUME_ADAPTER', 'no such card');
  for (const { name, isSoftware } of adapters) {
    const device = await requestDevice({ adapter: name });
    expect(device.adapterInfo.isFallbackAdapter).toBe(isSoftware);
    device.destroy();
  }
  const [input, out] = [builtIn('sod', ...TINY), scratch()];
  await expect(runCase(input, { out })).rejects.toThrow(
    /^COVOLUME_ADAPTER: "no such card" matches no adapter/,
  );
  await expect(runCase(input, { out, adapter: 'x', engine: 'cpu' })).rejects.toThrow(/would be ignored/);
  await expect(runCase(input, { out, adapter: 'x', device: {} })).rejects.toThrow(/would be ignored/);
  expect(readdirSync(out)).toEqual([]);
  expect((await runCase(input, { out, adapter: adapters[0].name })).summary.engine).toBe('gpu');
});

test.each([
  'run sod',
  'check sod',
  'sweep sod --refine 1 --out out',
  'bench',
  'props --engine auto --batch none.json',
])('%s refuses an adapter that is not there', (command) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'none.json'), '[]');
  const { status, stderr } = covolume(cwd, [...command.split(' '), '--adapter', 'no such card']);
  expect([status, readdirSync(cwd)]).toEqual([2, ['none.json']]);
  expect(stderr).toContain('--adapter: "no such card" matches no adapter');
});

describe.runIf(process.platform === 'linux')('on a node with two cards of one model', () => {
  const cards = TWINS.map(({ name, address }) => [name, address]);
  const inJob = (layer) => ({
    ...onMachine(
      { cards, layer },
      { 'nvidia-smi': '[ "$1" = --id=1 ] && echo "00000000:AF:00.0, NVIDIA A100"' },
    ),
    SLURM_JOB_GPUS: '1',
    CUDA_VISIBLE_DEVICES: '1',
  });

  test('devices lists both, and a job takes its own', () => {
    expect(covolume(scratch(), ['devices'], inJob('works')).stdout).toMatch(
      /A100 at 0000:3b:00.0.*\n.*A100 at 0000:af:00.0.*\nTo choose one.*--adapter.*\nChosen: card \(0000:af:00.0\)/,
    );
  });

  test.each([
    [undefined, /from those of other jobs.*mesa-vulkan-drivers/],
    ['inverted', /takes another card/],
  ])('a job fails where the layer is %s', (layer, message) => {
    const cwd = scratch();
    const { status, stderr } = covolume(cwd, ['run', 'sod'], inJob(layer));
    expect([status, stderr, readdirSync(cwd)]).toEqual([1, expect.stringMatching(message), []]);
  });
});
