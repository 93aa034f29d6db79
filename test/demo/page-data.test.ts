// The page loses no edit and no file, and passes none from one case to another.

import { inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { HIGH, LOW, withBodies } from '../support/outlines.js';
import {
  caseText,
  copiedLink,
  drop,
  fieldsOf,
  linkTo,
  NO_WEBGPU,
  reaches,
  saved,
  tab,
  workbench,
} from '../support/page.js';

const openPage = workbench();
const PLAIN = withBodies('plain');

/** None of this depends on the engine, and the CPU's starts sooner. */
async function open(hash = linkTo(PLAIN), options = {}) {
  const page = await openPage(hash, { before: NO_WEBGPU, ...options });
  page.on('dialog', (dialog) => void dialog.accept());
  return page;
}

const says = (page, words) => page.locator('#messages').getByText(words).waitFor();
const press = (page, name) => page.getByRole('button', { name, exact: true }).press('Enter');
const shows = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();
const addressOf = (page) => page.evaluate(() => location.hash);
const goTo = (page, hash) => page.evaluate((value) => (location.hash = value), hash);
const inLink = (hash) => JSON.parse(inflateSync(Buffer.from(hash.replace('#link=', ''), 'base64url')));
const pathsIn = ({ files }) => files.map(([path]) => path);

/** The oldest first. */
async function drafts(page) {
  const records = (await page.evaluate(() => Object.values(localStorage))).map((json) => JSON.parse(json));
  return records
    .sort((a, b) => a.saved - b.saved)
    .map(({ source, good }) => ({ ...JSON.parse(source), good }));
}

async function append(page, text) {
  await tab(page, 'Case file');
  await page.locator('.cm-content').press('ControlOrMeta+End');
  await page.keyboard.insertText(text);
}

/** The paths in the Files panel, by their headings. */
async function listed(page) {
  await tab(page, 'Files');
  return page
    .locator('#case-files section:has(h2)')
    .evaluateAll((sections) =>
      Object.fromEntries(
        sections.map((section) => [
          section.querySelector('h2').textContent,
          [...section.querySelectorAll('code')].map(({ textContent }) => textContent),
        ]),
      ),
    );
}

/** Presses Reset, and waits until the case has started again. */
async function reset(page) {
  await reaches(page, 'done');
  const control = await page.locator('[name=scheme]').elementHandle();
  await press(page, 'Reset');
  await page.waitForFunction((old) => !old.isConnected, control);
}

describe('drafts', () => {
  test('an older tab never overwrites a newer edit', async () => {
    const older = await open();
    await append(older, '# first\n');
    const newer = await open(await addressOf(older), { beside: older });
    await append(newer, '# newer\n');
    await says(older, 'has a newer edit in another tab');
    await reset(older);
    const texts = async () => (await drafts(older)).map(({ text }) => text.replace(PLAIN, ''));
    expect(await texts()).toEqual(['# first\n# newer\n']);
    await append(older, '# older\n');
    await says(older, 'starts a new entry in the gallery');
    expect(await texts()).toEqual(['# first\n# newer\n', '# first\n# older\n']);
    expect(await addressOf(older)).not.toBe(await addressOf(newer));
  });

  test('one that was removed stays so', async () => {
    const page = await open();
    await append(page, '# mine\n');
    await tab(page, 'Gallery');
    await press(page, 'Remove');
    await tab(page, 'Workbench');
    await reset(page);
    expect(await drafts(page)).toEqual([]);
  });

  test('a case that cannot run has its own name, and nothing of the case before it', async () => {
    const page = await open();
    const text = `${withBodies('"broken" # note')}solver: [`;
    await drop(page, { 'file.yaml': text });
    await says(page, 'not valid YAML');
    expect((await saved(page, 'Save the case')).name).toBe('broken.yaml');
    expect((await saved(page, 'CSV')).name).toBe('plain.csv');
    await page.reload();
    await says(page, 'The last good run stays');
    expect((await drafts(page)).map(({ good }) => good)).toEqual([text]);
    await tab(page, 'Gallery');
    expect(await page.locator('.draft a').textContent()).toMatch(/^broken, /);
  });

  test('a full storage keeps the text if it can, and says what it does not keep', async () => {
    const page = await open();
    await drop(page, { 'big.yaml': withBodies('big', 'wing.dat'), 'wing.dat': LOW.padEnd(4e6) });
    await says(page, 'It keeps the text of "big", but not wing.dat');
    expect(await drafts(page)).toMatchObject([{ text: withBodies('big', 'wing.dat'), files: [] }]);
    await page.evaluate(() => {
      for (let [size, key] = [2 ** 22, 0]; size >= 1;)
        try {
          localStorage.setItem(String(key++), 'x'.repeat(size));
        } catch {
          size /= 2;
        }
    });
    await append(page, '# an edit for which there is no room\n');
    await says(page, 'your edit of "big" is not kept');
    await goTo(page, linkTo(PLAIN));
    await shows(page, 'plain');
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Save it')]);
    expect(download.suggestedFilename()).toBe('big.zip');
  });

  test('a blocked storage is said to be so, in view on a phone', async () => {
    const before = () => {
      delete Navigator.prototype.gpu;
      const get = () => {
        throw new DOMException('Access is denied.', 'SecurityError');
      };
      Object.defineProperty(window, 'localStorage', { get });
    };
    const page = await open(linkTo(PLAIN), { before, viewport: { width: 360, height: 640 } });
    await append(page, '# mine\n');
    await page.evaluate(() => scrollTo(0, 1e4));
    const { y, height } = await page.getByRole('alert').filter({ hasText: 'no storage' }).boundingBox();
    expect(y).toBeGreaterThanOrEqual(0);
    expect(y + height).toBeLessThanOrEqual(640);
    const leaving = () => dispatchEvent(new Event('beforeunload', { cancelable: true }));
    expect(await page.evaluate(leaving)).toBe(false);
    await tab(page, 'Gallery');
    expect(await page.locator('#gallery').textContent()).toContain('allows the page no storage');
  });
});

describe('files', () => {
  test('never pass into another case, draft or link', async () => {
    const page = await open();
    await drop(page, { 'one.yaml': withBodies('one', 'wing.dat'), 'wing.dat': LOW, 'beside.dat': HIGH });
    await shows(page, 'one');
    await drop(page, { 'large.csv': 'x'.repeat(2e6) });
    await says(page, 'large.csv is no case');
    await append(page, '# an edit\n');
    expect(await listed(page)).toEqual({ 'In use': ['wing.dat'], Waiting: ['beside.dat', 'large.csv'] });
    await drop(page, { 'two.yaml': withBodies('two', 'wing.dat', 'beside.dat') });
    await says(page, 'cannot read "wing.dat"');
    expect(await listed(page)).toEqual({ Missing: ['wing.dat', 'beside.dat'] });
    expect(pathsIn(inLink(await copiedLink(page)))).toEqual([]);
    expect((await drafts(page)).map(pathsIn)).toEqual([['wing.dat'], []]);
  });

  test('wait for the case that names them, whether it is dropped or typed', async () => {
    const page = await open();
    await drop(page, { 'low.dat': LOW });
    await drop(page, { 'one.txt': withBodies('one', 'data/low.dat'), 'two.yaml': withBodies('two') });
    await shows(page, 'one');
    await says(page, 'uses the low.dat that you dropped before it');
    await says(page, 'two.yaml is a case too');
    await drop(page, { 'high.dat': HIGH });
    await says(page, 'high.dat is no case');
    await append(page, '  - file: more/high.dat\n');
    await expect.poll(() => listed(page)).toEqual({ 'In use': ['data/low.dat', 'more/high.dat'] });
    expect((await drafts(page)).map(pathsIn)).toEqual([['data/low.dat', 'more/high.dat']]);
  });

  test('are not lost when one of the same name replaces them', async () => {
    const page = await open();
    await drop(page, { 'one.yaml': withBodies('one', 'wing.dat'), 'wing.dat': LOW });
    await shows(page, 'one');
    await drop(page, { 'wing.dat': HIGH });
    await says(page, 'wing.dat is replaced');
    expect((await drafts(page)).map(({ files }) => atob(files[0][1]))).toEqual([LOW, HIGH]);
  });

  test('of one name in two folders are chosen by keyboard, and stay apart in a link and an archive', async () => {
    const page = await open();
    await drop(page, { 'two.yaml': withBodies('two', 'a/wing.dat', 'b/wing.dat'), 'wing.dat': LOW });
    await says(page, 'wing.dat could be a/wing.dat or b/wing.dat');
    expect(await listed(page)).toEqual({ Missing: ['a/wing.dat', 'b/wing.dat'] });
    for (const [path, text] of Object.entries({ 'a/wing.dat': LOW, 'b/wing.dat': HIGH })) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, `Choose ${path}`)]);
      await chooser.setFiles({ name: 'wing.dat', mimeType: 'text/plain', buffer: Buffer.from(text) });
      await page.getByRole('button', { name: `Remove ${path}` }).waitFor();
    }
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe('Add files…');
    const expectBothBodies = async () => {
      await shows(page, 'two');
      expect((await fieldsOf(page)).x).toHaveLength(100 - 4 - 6);
      await goTo(page, linkTo(PLAIN));
      await shows(page, 'plain');
    };
    const [link, { name, bytes }] = [await copiedLink(page), await saved(page, 'Save the case')];
    await expectBothBodies();
    await goTo(page, link);
    await expectBothBodies();
    await page.setInputFiles('#files', { name, mimeType: 'application/zip', buffer: bytes });
    await expectBothBodies();
  });

  test('that an old link holds in vain are listed, can be saved and removed, and go no further', async () => {
    const stray = '<img src=x onerror=alert(1)>.csv';
    const text = withBodies('old', 'data/wing.dat');
    const page = await open(
      linkTo(text, [
        ['wing.dat', btoa(LOW)],
        [stray, btoa('private')],
      ]),
    );
    await shows(page, 'old');
    expect(await listed(page)).toEqual({ 'In use': ['data/wing.dat'], 'Not named by the case': [stray] });
    expect(String((await saved(page, `Save ${stray}`, 'Files')).bytes)).toBe('private');
    await append(page, 'solver: [');
    expect(pathsIn(inLink(await copiedLink(page)))).toEqual(['data/wing.dat']);
    await says(page, `It leaves out ${stray}`);
    await tab(page, 'Files');
    await press(page, `Remove ${stray}`);
    expect((await drafts(page)).map(pathsIn)).toEqual([['data/wing.dat']]);
  });

  test('serve under another path only when the user says so', async () => {
    const page = await open(linkTo(withBodies('one', 'a/wing.dat'), [['wing.dat', btoa(LOW)]]));
    await append(page, '');
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(withBodies('moved', 'b/wing.dat'));
    await says(page, 'cannot read "b/wing.dat"');
    await tab(page, 'Files');
    await press(page, 'Use a/wing.dat as b/wing.dat');
    await shows(page, 'moved');
  });
});

test('an escaped link opens its case, and an address that names none says so', async () => {
  const page = await open(linkTo(PLAIN).replace('=', '%3D'));
  await shows(page, 'plain');
  await goTo(page, 'lnk=abc');
  await says(page, 'This address names no case');
});

test("one case's mixture is not given to another of the same name", async () => {
  const page = await open(linkTo(`${PLAIN}gas: { eos: ideal, moles: CO2 }\n`));
  await page.selectOption('[name=eos]', 'perfect');
  await goTo(page, linkTo(PLAIN.replace('[10, 10]', '[5, 5]')));
  await reaches(page, 'done', '[data-cells="25"]');
  await page.selectOption('[name=eos]', 'ideal');
  expect(await caseText(page)).toContain('moles: air');
});

test('the gas page refuses a repeated species, and shows nothing of the gas before', async () => {
  const page = await open();
  await tab(page, 'Gas');
  await page.locator('#z-chart').waitFor();
  await page.locator('[name=mixture]').fill('CH4: 90, C2H6: 5, CH4: 5');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').getByText('CH4 is given twice').waitFor();
  expect(await page.locator('#gas :is(.chart, tr):visible').count()).toBe(0);
});
