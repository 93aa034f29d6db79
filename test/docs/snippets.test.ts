// Runs every command and snippet of each page, in order, in a folder of the page's own.

import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { builtInCases, CaseError } from '../../src/index.js';
import { loadCaseFile } from '../../src/node/index.js';
import { read, scratch } from '../support/folders.js';
import { solve } from '../support/run.js';
import { perform, wordsOf } from './commands.js';
import { PAGES, tokensOf } from './markdown.js';
import { firstRun, furnish } from './user-files.js';

const PLAIN = {
  mesh: { x: [-1, 3], y: [0, 1], cells: [40, 20] },
  states: { air: { p: 1e5, T: 300 }, stream: { p: 1e5, T: 300, mach: 2 } },
  initial: [{ state: 'air' }],
  time: { end: 1e-3 },
};

/** A fragment of a case is laid over each of these in turn, until it fits one. */
const SURROUNDINGS = [
  PLAIN,
  { ...PLAIN, probes: { nose: [0, 0.5] } },
  { ...parse(builtInCases.get('kiva-air')), mesh: { x: [0, 0.12], y: [0, 0.05], cells: [24, 10] } },
];

/** Reads a case from its file, builds its mesh and takes a step. */
async function starts(folder, settings) {
  const file = join(folder, 'snippet.json');
  writeFileSync(file, JSON.stringify(settings));
  const { steps } = await solve(loadCaseFile(file, { set: ['time.end=1e-7', 'time.steps=1'] }), 'cpu');
  expect(steps).toBe(1);
}

async function fits(folder, fragment) {
  const refusals = [];
  for (const around of SURROUNDINGS) {
    try {
      return await starts(folder, {
        ...around,
        ...fragment,
        states: { ...around.states, ...fragment.states },
      });
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      refusals.push(error.message);
    }
  }
  throw new Error(`${JSON.stringify(fragment)} fits no case:\n${refusals.join('\n')}`);
}

const RUNNERS = {
  bash: (text, folder) => RUNNERS.sh(text, folder),

  async sh(text, folder) {
    for (const line of text.replaceAll('\\\n', ' ').split('\n'))
      if (/^\s*[^\s#]/.test(line)) await perform(line, folder);
  },

  /** A first line such as `# my.yaml: covolume run my.yaml` names the file, and may give its command. */
  async yaml(text, folder) {
    const [, name, command] = /^# (\S+\.yaml)(?:: (.*))?/.exec(text) ?? [];
    if (text.includes('runs/first') && !name && !existsSync(join(folder, 'runs/first')))
      await firstRun(folder);
    if (name) writeFileSync(join(folder, name), text);
    const settings = parse(text);
    if (command) await perform(command, folder);
    else await (settings.mesh && settings.initial ? starts : fits)(folder, settings);
  },

  csv(text, folder) {
    writeFileSync(join(folder, 'wave.csv'), text);
    return fits(folder, { boundaries: { xMin: { inflow: 'wave.csv' } } });
  },

  /** The page's own command has read it by now. */
  json(text, folder) {
    expect(JSON.parse(text)).toEqual(JSON.parse(read(folder, 'states.json')));
  },

  /** A number in a comment after `console.log` is what it prints, to that many digits. */
  js(text, folder) {
    writeFileSync(join(folder, 'snippet.mjs'), text);
    const printed = execFileSync(process.execPath, ['snippet.mjs'], {
      cwd: folder,
      encoding: 'utf8',
      stdio: 'pipe',
    });
    expect(printed).toMatch(/\d/);
    expect(printed).not.toMatch(/NaN|undefined|failed/);
    for (const [k, [, said]] of [...text.matchAll(/^console\.log.*?(?:\/\/ ([\d.e]+))?$/gm)].entries()) {
      const digits = said?.replace(/^0\.0*|\.|e.*/g, '').length;
      if (said) expect(Number(Number(printed.split('\n')[k]).toPrecision(digits))).toBe(Number(said));
    }
  },

  /** An entry for the table of cubics. It is put there, and must then give a gas. */
  async ts(text, folder) {
    const file = join(folder, 'models.ts');
    writeFileSync(file, read('src/thermo/eos/models.ts').replace(/\};\s*$/, `${text}\n};\n`));
    vi.resetModules();
    vi.doMock('../../src/thermo/eos/models.js', () => import(file));
    const [{ loadGas }, { properties }] = [
      await import('../../src/case/resolve/gas/gas.js'),
      await import('../../src/thermo/properties.js'),
    ];
    vi.doUnmock('../../src/thermo/eos/models.js');
    const Z = (eos) => properties(loadGas({ eos, moles: 'CO2' }), { T: 400, p: 1e7 }).Z;
    const [added, nearest] = [Z(/^'(.*?)'/.exec(text)[1]), Z('soave-redlich-kwong')];
    expect(added).not.toBe(nearest);
    expect(added).toBeCloseTo(nearest, 2);
  },

  /** A diagram, or what a command prints. */
  text() {},
};

/** A command in a sentence is only a name if it has a placeholder, or lacks what it needs. pages.test.ts checks those. */
const isWhole = (span) =>
  /^(npm|npx|covolume) \w/.test(span) &&
  !/\b[A-Z]{3,}\b|\.\.\./.test(span) &&
  !/covolume( (run|check|sweep)( --.*)?| props( --\w+)?)?$/.test(span);

/** Those that need no file and leave none would do the same on every page. */
const done = new Set();
const isRepeat = (span) => !/[.>]/.test(span) && done.size === done.add(span).size;

const withCode = PAGES.map((page) => ({
  page,
  tokens: tokensOf(page, 'code', 'codespan').filter(
    ({ type, text }) => type === 'code' || isWhole(text) || text.startsWith("--set '"),
  ),
})).filter(({ tokens }) => tokens.length > 0);

test.each(withCode)('$page', async ({ tokens }) => {
  const folder = scratch();
  furnish(folder);
  // A page may name its batch of states before it shows it.
  for (const { lang, text } of tokens) if (lang === 'json') writeFileSync(join(folder, 'states.json'), text);
  let subject;
  for (const { type, lang, text } of tokens) {
    if (type === 'code') {
      expect(Object.keys(RUNNERS), text).toContain(lang);
      await RUNNERS[lang](text, folder);
      subject = /covolume run (\S+)/.exec(text)?.[1] ?? subject;
    } else if (text.startsWith('--set')) {
      // An option alone is for the case that the page last ran.
      expect(loadCaseFile(subject, { set: [wordsOf(text).words[1]] }).settings).not.toEqual(
        loadCaseFile(subject).settings,
      );
    } else if (!isRepeat(text)) await perform(text, folder);
  }
});
