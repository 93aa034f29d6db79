// Machines on which Dawn does not load. The loaders' errors are injected.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SOFTWARE_DRIVERS, manifestOf } from '../../../src/node/adapter/vulkan.js';
import { explainLoad } from '../../../src/node/adapter/requirements.js';
import { CLI, covolume } from '../../support/cli.js';
import { read, scratch } from '../../support/folders.js';
import { onMachine } from '../../support/machine.js';

const OLD_LIBSTDCXX = "/lib64/libstdc++.so.6: version `GLIBCXX_3.4.30' not found (required by /a/dawn.node)";

test.each([
  ['RHEL 9', { glibc: '2.34' }, OLD_LIBSTDCXX, /GCC 12.*GLIBCXX_3.4.30/, /devices --install|LD_PRELOAD/],
  ['RHEL 8', { glibc: '2.28' }, OLD_LIBSTDCXX, /glibc 2.34 or newer.* has 2.28/, /container/],
  ['Alpine', {}, 'Error loading shared library ld-linux-x86-64.so.2', /another C library/, /container/],
  ['POWER', { arch: 'ppc64', glibc: '2.39' }, 'Cannot find module', /no build for linux on ppc64/, /arm64/],
  ['a damaged file', { glibc: '2.39' }, 'file too short', /file too short/, /packages again/],
  ['macOS 14', { platform: 'darwin', kernel: '23.6.0' }, 'Symbol not found', /macOS 15/, /Upgrade macOS/],
  [
    'Windows',
    { platform: 'win32' },
    'Das Modul wurde nicht gefunden.\r\n',
    /Visual C\+\+/,
    /Redistributable for x64/,
  ],
])('names the cause and the cure on %s', (_, machine, words, cause, cure) => {
  const error = Object.assign(new Error(words), { code: 'ERR_DLOPEN_FAILED' });
  expect(explainLoad(error, { platform: 'linux', arch: 'x64', kernel: '5.14.0', ...machine })).toMatchObject({
    message: expect.stringMatching(cause),
    cure: expect.stringMatching(cure),
  });
});

describe.runIf(process.platform === 'linux')('on Linux', () => {
  /** Its micromamba notes each package that it is asked for, and installs the libstdc++ that Node has. */
  function machine(description) {
    const cache = scratch();
    const library = process.report
      .getReport()
      .sharedObjects.find((file) => /libstdc\+\+|libm\.so/.test(file));
    const micromamba = `[ "$1" = create ] || exit 0
echo "$9" >> '${cache}/fetched'; mkdir -p "$5/lib"; ln -s '${library}' "$5/lib/libstdc++.so.6"`;
    const programs = { micromamba, 'apt-get': 'exit 1' };
    return { cache, env: { ...onMachine(description, programs), COVOLUME_CACHE: cache } };
  }

  test('no driver is fetched or advised while Dawn does not load, and a job with a GPU fails', () => {
    const { cache, env } = machine({ loadError: 'dawn.node: file too short' });
    const { status, stdout } = covolume(cache, ['devices', '--install'], env);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/file too short.*\nNo driver can help/)]);
    expect(covolume(cache, ['run', 'sod'], { ...env, SLURM_JOB_GPUS: '0' })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/file too short.*--engine cpu/),
    });
    expect(readdirSync(cache)).toEqual([]);
  });

  test('a driver that does not run is not fetched again', () => {
    const { cache, env } = machine({ cards: [] });
    const install = () =>
      covolume(cache, ['devices', '--install', '--quiet'], { ...env, VK_DRIVER_FILES: '' });
    expect(install().stderr).toContain('lavapipe does not run on this machine');
    expect(install().stderr).toContain('"covolume devices --install lavapipe" tries it again');
    expect([read(cache, 'fetched'), existsSync(join(cache, 'lavapipe'))]).toEqual(['mesa-lavapipe\n', false]);
  });

  test('a libstdc++ is fetched once, and a run with it still stops at a signal', async () => {
    const { cache, env } = machine({ loadError: OLD_LIBSTDCXX });
    const driver = process.env.VK_DRIVER_FILES ?? SOFTWARE_DRIVERS.map(manifestOf).find(existsSync);
    if (driver) env.VK_DRIVER_FILES = driver;
    expect(covolume(cache, ['devices', '--install'], env)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Chosen:'),
    });
    expect(read(cache, 'fetched')).toBe('libstdcxx\n');

    for (const [signal, status] of [
      ['SIGTERM', 143],
      ['SIGKILL', null],
    ]) {
      const out = join(cache, signal);
      const changes = ['boundaries={}', 'time.end=1e4', 'output.frames=0'].flatMap((each) => ['--set', each]);
      const run = spawn(process.execPath, [CLI, 'run', 'sod', '--out', out, ...changes], {
        env: { ...process.env, ...env },
      });
      // The pipes close only once the second process has ended too.
      const closed = once(run, 'close');
      await expect.poll(() => existsSync(out)).toBe(true);
      run.kill(signal);
      expect((await closed)[0]).toBe(status);
      expect(JSON.parse(read(out, 'summary.json'))).toMatchObject({ status: 'interrupted', engine: 'gpu' });
    }
  });
});
