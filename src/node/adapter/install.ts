// Gets a software Vulkan driver into the cache folder, without root. It runs only when it is asked for.

import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { manifestOf, type SoftwareDriver } from './vulkan.js';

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

/** From conda-forge. Returns the driver's library. */
function fetchLavapipe(folder: string, scratch: string): string {
  const program = ['micromamba', 'mamba', 'conda'].find(
    (name) => spawnSync(name, ['--version']).status === 0,
  );
  if (!program) throw new Error('it needs micromamba, mamba or conda');
  const packages = ['mesa-lavapipe', 'libvulkan-loader'];
  run(
    program,
    [
      'create',
      '--yes',
      '--quiet',
      '--prefix',
      folder,
      '--override-channels',
      '--channel',
      'conda-forge',
      ...packages,
    ],
    scratch,
  );
  return join(folder, 'lib', 'libvulkan_lvp.so');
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

export function removeDriver(driver: SoftwareDriver): void {
  rmSync(dirname(manifestOf(driver)), { recursive: true, force: true });
}

export function installDriver(driver: SoftwareDriver): void {
  const folder = dirname(manifestOf(driver));
  removeDriver(driver);
  mkdirSync(dirname(folder), { recursive: true });
  const scratch = mkdtempSync(join(tmpdir(), 'covolume-'));
  try {
    const library = (driver === 'lavapipe' ? fetchLavapipe : fetchSwiftShader)(folder, scratch);
    writeFileSync(
      manifestOf(driver),
      JSON.stringify({ file_format_version: '1.0.0', ICD: { library_path: library, api_version: '1.3.0' } }),
    );
  } catch (error) {
    removeDriver(driver);
    throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
