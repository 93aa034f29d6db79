// Gets a software Vulkan driver or a newer libstdc++ into the cache folder, without root. It runs only when it is asked for.

import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { cacheFolder } from './cache.js';
import { LIBSTDCXX, libstdcxxPath } from './libstdcxx.js';
import { manifestOf, type SoftwareDriver } from './vulkan.js';

export type Installable = SoftwareDriver | typeof LIBSTDCXX;

const BROWSER_FOLDERS = [
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium-browser',
  '/opt/google/chrome',
];
const SWIFTSHADER_FILES = ['libvk_swiftshader.so', 'libvulkan.so.1'];
const TEN_MINUTES = 600_000;

function run(program: string, options: string[], cwd: string): void {
  const { status, error, stderr } = spawnSync(program, options, {
    cwd,
    encoding: 'utf8',
    timeout: TEN_MINUTES,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (error)
    throw new Error(
      'code' in error && error.code === 'ENOENT' ? `${program} is not installed` : error.message,
    );
  if (status !== 0) throw new Error(`${program} failed: ${stderr.trim().split('\n').at(-1) ?? ''}`);
}

function fromCondaForge(packages: string[], folder: string, scratch: string): void {
  const program = ['micromamba', 'mamba', 'conda'].find(
    (name) => spawnSync(name, ['--version']).status === 0,
  );
  if (!program) throw new Error('it needs micromamba, mamba or conda');
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  run(program, ['create', '--yes', '--quiet', '--prefix', folder, ...channel, ...packages], scratch);
}

/** Unpacks Debian's chromium-common, with package lists of its own, as the system's may be stale. */
function unpackChromium(scratch: string): string {
  mkdirSync(join(scratch, 'lists', 'partial'), { recursive: true });
  const own = [
    '-o',
    `Dir::State::Lists=${join(scratch, 'lists')}`,
    '-o',
    `Dir::Cache=${scratch}`,
    '-o',
    'Debug::NoLocking=1',
  ];
  let cause: unknown;
  try {
    run('apt-get', [...own, 'update'], scratch);
  } catch (error) {
    // One source that cannot be reached fails the update, though the others may have answered.
    cause = error;
  }
  try {
    run('apt-get', [...own, 'download', 'chromium-common'], scratch);
  } catch (error) {
    // With no lists, apt says only that it knows no such package.
    throw cause ?? error;
  }
  run(
    'dpkg-deb',
    ['--extract', ...readdirSync(scratch).filter((name) => name.endsWith('.deb')), 'unpacked'],
    scratch,
  );
  return join(scratch, 'unpacked', 'usr', 'lib', 'chromium');
}

/** From a browser that is installed, or else from Debian. Returns the driver's library. */
function fetchSwiftShader(folder: string, scratch: string): string {
  const installed = BROWSER_FOLDERS.find((path) =>
    SWIFTSHADER_FILES.every((name) => existsSync(join(path, name))),
  );
  const source = installed ?? unpackChromium(scratch);
  mkdirSync(folder);
  for (const name of SWIFTSHADER_FILES) copyFileSync(join(source, name), join(folder, name));
  return join(folder, SWIFTSHADER_FILES[0]);
}

function writeManifest(driver: SoftwareDriver, library: string): void {
  writeFileSync(
    manifestOf(driver),
    JSON.stringify({ file_format_version: '1.0.0', ICD: { library_path: library, api_version: '1.3.0' } }),
  );
}

const FETCHERS: Record<Installable, (folder: string, scratch: string) => void> = {
  lavapipe(folder, scratch) {
    fromCondaForge(['mesa-lavapipe', 'libvulkan-loader'], folder, scratch);
    writeManifest('lavapipe', join(folder, 'lib', 'libvulkan_lvp.so'));
  },
  swiftshader(folder, scratch) {
    writeManifest('swiftshader', fetchSwiftShader(folder, scratch));
  },
  [LIBSTDCXX](folder, scratch) {
    fromCondaForge(['libstdcxx'], folder, scratch);
    symlinkSync(join('lib', basename(libstdcxxPath())), libstdcxxPath());
  },
};

function remove(part: Installable): void {
  rmSync(join(cacheFolder(), part), { recursive: true, force: true });
}

function noteOf(part: Installable): string {
  return join(cacheFolder(), `${part}.failed`);
}

/** Removes a part that does not work here, and notes that, so that it is not fetched again unasked. */
export function discard(part: Installable): void {
  remove(part);
  writeFileSync(
    noteOf(part),
    `${part} did not work here. "covolume devices --install ${part}" tries again.\n`,
  );
}

export function wasDiscarded(part: Installable): boolean {
  return existsSync(noteOf(part));
}

export function install(part: Installable): void {
  remove(part);
  mkdirSync(cacheFolder(), { recursive: true });
  const scratch = mkdtempSync(join(tmpdir(), 'covolume-'));
  try {
    FETCHERS[part](join(cacheFolder(), part), scratch);
    rmSync(noteOf(part), { force: true });
  } catch (error) {
    remove(part);
    throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
