import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { decode } from 'fast-png';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser, startServer } from '../../scripts/browser.js';

/** One browser and one server for a file of tests. It gives the function that opens the workbench. */
export function workbench() {
  let browser, server;
  beforeAll(async () => {
    [browser, server] = await Promise.all([launchBrowser(), startServer()]);
  });
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });

  /** The test fails on any error in the console, and on any request to another place. `beside` is a page to share storage with. */
  return async (hash, { before, beside, paced = false, ...options } = {}) => {
    const context =
      beside?.context() ?? (await browser.newContext({ viewport: { width: 1200, height: 760 }, ...options }));
    const page = await context.newPage();
    const problems = [];
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on(
      'request',
      (request) =>
        /^(?!blob:|data:)/.test(request.url()) &&
        !request.url().startsWith(server.address) &&
        problems.push(request.url()),
    );
    onTestFinished(async () => {
      await context.close();
      expect(problems).toEqual([]);
    });
    page.setDefaultTimeout(60_000);
    if (before) await page.addInitScript(before);
    await page.goto(server.address + hash);
    if (!paced) await page.locator('[name=paced]').uncheck();
    return page;
  };
}

export const NO_WEBGPU = () => delete Navigator.prototype.gpu;

/** A link in the first format. `files` are pairs of a name and base64. */
export const linkTo = (text, files = []) =>
  `#link=${deflateSync(JSON.stringify({ version: 1, text, files })).toString('base64url')}`;

/** Drops texts on the page, by their file names. */
export const drop = (page, files) =>
  page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of entries) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, Object.entries(files));

export const status = (page) => page.locator('#status').evaluate(({ dataset }) => ({ ...dataset }));
export const reaches = (page, state, more = '') =>
  page.waitForSelector(`#status[data-state=${state}]${more}`);
export const tab = (page, name) => page.getByRole('tab', { name, exact: true }).click();

/** Presses a button that downloads a file. */
export async function saved(page, label, panel = 'Export') {
  await tab(page, panel);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: label, exact: true }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function caseText(page) {
  const { name, bytes } = await saved(page, 'Save the case');
  return String(name.endsWith('.zip') ? Buffer.from(unzipSync(bytes)[name.replace(/zip$/, 'yaml')]) : bytes);
}

/** The part of a new link from its #. */
export async function copiedLink(page) {
  await tab(page, 'Export');
  await page.getByRole('button', { name: 'Copy a link' }).click();
  await page.locator('#link').waitFor();
  return new URL(await page.locator('#link').inputValue()).hash;
}

/** The columns of the page's CSV. */
export async function fieldsOf(page) {
  const [header, ...rows] = String((await saved(page, 'CSV')).bytes)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(header.map((name, k) => [name, rows.map((row) => Number(row[k]))]));
}

/** Gives the colour at shares of a PNG's width and height. */
export function coloursIn(png) {
  const { data, width, height, channels } = decode(png);
  return (x, y) => [
    ...data.subarray(channels * (Math.floor(x * width) + width * Math.floor(y * height))).subarray(0, 3),
  ];
}

/** The field as it is on screen, with all that is drawn over it. */
export async function flowColours(page, pane = 0) {
  return coloursIn(
    await page.screenshot({ clip: await page.locator('canvas.flow').nth(pane).boundingBox() }),
  );
}

/** The place on the page at shares of the field's width and height. */
export async function spot(page, x, y) {
  const box = await page.locator('canvas.flow').first().boundingBox();
  return [box.x + x * box.width, box.y + y * box.height];
}

export async function drag(page, from, to) {
  await page.mouse.move(...(await spot(page, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await spot(page, ...to)), { steps: 3 });
  await page.mouse.up();
}

export function expectColour(found, hex, tolerance = 12) {
  const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  expect(
    Math.max(...found.map((channel, k) => Math.abs(channel - wanted[k]))),
    `${found} against ${wanted}`,
  ).toBeLessThanOrEqual(tolerance);
}
