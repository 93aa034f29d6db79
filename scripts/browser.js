// Finds a Chromium for the workbench's tests and pictures. Run as a program, it gets one if there is none.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];
/** A canvas needs all four. They choose the software adapter, so that every machine tests the same thing. */
const WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
];

/** @returns {string | undefined} */
function findBrowser() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return (
    process.env.CHROME ??
    [...onPath, ...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path))
  );
}

/** @returns {Promise<import('playwright-core').Browser>} */
export function launchBrowser() {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error('No Chromium was found. Install one, or name it in CHROME.');
  return chromium.launch({ executablePath, args: [...QUIET, ...WEBGPU] });
}

/**
 * Starts `covolume serve` on a free port.
 * @returns {Promise<{ address: string, stop: () => void }>}
 */
export async function startServer() {
  const program = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
  const child = spawn(process.execPath, [program, 'serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [line] = await once(child.stdout, 'data');
  return { address: String(line).trim(), stop: () => void child.kill() };
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findBrowser()) {
  process.stderr.write("Getting Chromium for the workbench's tests ...\n");
  const isDebianRoot = process.getuid?.() === 0 && existsSync('/etc/debian_version');
  const commands = [
    ...(isDebianRoot
      ? ['apt-get update -qq; apt-get install -qq -y --no-install-recommends chromium fonts-dejavu-core']
      : []),
    'npx playwright-core install --no-shell chromium',
  ];
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const isFound = commands.some(
    (command) =>
      spawnSync(command, { shell: true, env, stdio: ['ignore', 'ignore', 2] }).status === 0 && findBrowser(),
  );
  if (!isFound)
    process.stderr.write(
      'Could not get Chromium, so the tests that need it will fail. Install Chrome or Chromium, or name one in CHROME.\n',
    );
}
