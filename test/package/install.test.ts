// Installs the working tree as a user would, from a tarball and from a git URL, and uses each. It needs npm's cache or
// its registry, git, an adapter and Chromium.

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { publint } from 'publint';
import { preview } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../../scripts/browser.js';
import { read } from '../support/folders.js';

/** Between Sod's waves. */
const STAR_PRESSURE = expect.closeTo(0.30313, 3);

// A space in every path finds whatever goes through a shell unquoted.
const root = mkdtempSync(join(tmpdir(), 'covolume package '));
const installed = (origin) => join(root, origin, 'node_modules', 'covolume');

// Nothing is inherited from the npm and the Vitest that run this, but the user's own settings for npm are.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|VITEST|NODE_ENV)/.test(name),
  ),
);
const execute = async (cwd, program, ...options) =>
  (await promisify(execFile)(program, options, { cwd, env })).stdout;
const node = (cwd, ...options) => execute(cwd, process.execPath, ...options);

/** npm's own scripts, since on Windows the commands are batch files. */
function tool(name) {
  if (!process.env.npm_execpath) throw new Error('Start this with "npm run test:package".');
  return join(dirname(process.env.npm_execpath), `${name}-cli.js`);
}

/** The files that a commit of the working tree would hold. */
async function checkout(name) {
  const folder = join(root, name);
  const listed = await execute('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((file) => file && existsSync(file)))
    cpSync(file, join(folder, file));
  return folder;
}

async function tarball() {
  const folder = await checkout('to-pack');
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  await node(folder, tool('npm'), 'pack', '--pack-destination', root);
  return join(
    root,
    readdirSync(root).find((name) => name.endsWith('.tgz')),
  );
}

async function repository() {
  const folder = await checkout('to-clone');
  await execute(folder, 'git', 'init');
  await execute(folder, 'git', 'add', '.');
  const author = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  await execute(folder, 'git', ...author, 'commit', '--quiet', '--no-verify', '--message', 'Everything');
  return `git+${pathToFileURL(folder).href}`;
}

const ORIGINS = { tarball, repository };
let packed, browser;

beforeAll(async () => {
  [[packed], browser] = await Promise.all([
    Promise.all(
      Object.entries(ORIGINS).map(async ([origin, make]) => {
        const [source, folder] = [await make(), join(root, origin)];
        mkdirSync(folder);
        writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
        await node(folder, tool('npm'), 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
        cpSync('test/package/consumer', folder, { recursive: true });
        return source;
      }),
    ),
    launchBrowser(),
  ]);
}, 600_000);

afterAll(async () => {
  await browser?.close();
  rmSync(root, { recursive: true, force: true });
});

function filesOf(origin) {
  return readdirSync(installed(origin), { recursive: true })
    .filter((file) => !file.startsWith('node_modules') && statSync(join(installed(origin), file)).isFile())
    .map((file) => file.replaceAll(sep, '/'))
    .sort();
}

test('publint has nothing to say', async () => {
  const { messages } = await publint({
    pack: { tarball: new Uint8Array(readFileSync(packed)).buffer },
    strict: true,
  });
  expect(messages).toEqual([]);
});

test('both hold what users need, and no more', () => {
  const files = filesOf('tarball');
  const isBuilt = (file) => /^dist\/([\w-]+-[\w-]{8}\.js|demo\/assets\/[\w-]+\.(js|css|png))$/.test(file);
  expect(files.filter((file) => !isBuilt(file))).toEqual([
    'CHANGELOG.md',
    'CREDITS.md',
    'LICENSE',
    'README.md',
    'case.schema.json',
    'dist/cli.js',
    'dist/demo/icon.svg',
    'dist/demo/index.html',
    'dist/demo/licences.txt',
    'dist/index.d.ts',
    'dist/index.js',
    'dist/node.d.ts',
    'dist/node.js',
    'dist/shared.d.ts',
    'package.json',
  ]);
  const unhashed = (names) => names.map((name) => name.replace(/-[\w-]{8}\./, '.')).sort();
  expect(unhashed(filesOf('repository'))).toEqual(unhashed(files));
  for (const file of files) expect(read(installed('tarball'), file), file).not.toContain(root);
});

test("npm's scripts use only what every shell has", () => {
  for (const script of Object.values(JSON.parse(read('package.json')).scripts))
    for (const command of script.split(' && '))
      expect(command).toMatch(/^(node|npm|vite|vitest|tsc|eslint|prettier)( [\w.:/-]+)*$/);
});

describe.concurrent.each(Object.keys(ORIGINS))('installed from the %s', (origin) => {
  const folder = join(root, origin);
  // `--no` forbids npx to fetch a package of that name.
  const npx = (...options) => node(folder, tool('npx'), '--no', 'covolume', ...options);

  test('npx covolume runs a real gas round bodies on the GPU, and reports', async ({ expect }) => {
    await npx(
      'run',
      'real-gas-tunnel',
      '--engine',
      'gpu',
      '--set',
      'mesh.cells=[97,40]',
      '--set',
      'output.frames=2',
      '--out',
      'my run',
    );
    const summary = JSON.parse(read(folder, 'my run', 'summary.json'));
    expect(summary).toMatchObject({ status: 'done', engine: 'gpu', time: summary.case.time.end });
    expect(summary.probes[Object.keys(summary.probes)[0]].peakOverpressure).toBeGreaterThan(1e6);
    expect(read(folder, 'my run', 'report.html')).toContain('data:image/png');
    expect(read(folder, 'my run', 'final.csv').trim().split('\n')).toHaveLength(summary.cells + 1);
  });

  test('serve shows the workbench', async ({ expect, onTestFinished }) => {
    // Not through npx, whose child would outlive it.
    const { bin } = JSON.parse(read(installed(origin), 'package.json'));
    const server = spawn(process.execPath, [join(installed(origin), bin.covolume), 'serve', '--port', '0'], {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    onTestFinished(() => server.kill());
    const address = String(await once(server.stdout, 'data')).trim();
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const html = await (await fetch(address)).text();
    expect(html).toContain('id="status"');
    const script = await fetch(new URL(/<script [^>]*src="(.*?)"/.exec(html)[1], address));
    expect([script.status, script.headers.get('content-type')]).toEqual([
      200,
      'text/javascript; charset=utf-8',
    ]);
    expect(await script.text()).toContain('@compute');
  });

  test('both entries compile under strict types, and run in Node', async ({ expect }) => {
    await node(folder, resolve('node_modules/typescript/bin/tsc'));
    expect(JSON.parse(await node(folder, 'compiled/program.js'))).toEqual({
      engine: 'gpu',
      p: STAR_PRESSURE,
      status: 'done',
      isSameClass: true,
    });
  });

  test('a Vite app builds, and solves in a browser', async ({ expect, onTestFinished }) => {
    await node(folder, resolve('node_modules/vite/bin/vite.js'), 'build');
    const server = await preview({
      root: folder,
      configFile: false,
      logLevel: 'silent',
      preview: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(server.resolvedUrls.local[0], { timeout: 0 });
    expect(JSON.parse(await page.locator('output').textContent({ timeout: 0 }))).toEqual({
      engine: 'gpu',
      p: STAR_PRESSURE,
    });
  });
});
