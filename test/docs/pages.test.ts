// What the manual names must exist. snippets.test.ts runs what it shows.

import { existsSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { groups, range } from 'd3-array';
import Slugger from 'github-slugger';
import { format, resolveConfig } from 'prettier';
import { describe, expect, test } from 'vitest';
import { builtInCases } from '../../src/index.js';
import { read } from '../support/folders.js';
import { builtIn } from '../support/run.js';
import { PAGES, tokensOf } from './markdown.js';

const { scripts } = JSON.parse(read('package.json'));
const COMMANDS = read('test/promised/commands.txt')
  .split('\n')
  .map((line) => line.split(' '));

/** The exception is the first line of a checkpoint. */
const COMMAND = /^covolume (?!checkpoint VERSION)[a-z]/;

function linksOf(page) {
  return tokensOf(page, 'link', 'image')
    .filter(({ href }) => !/^https?:/.test(href))
    .map(({ href }) => href.split('#'))
    .map(([path, anchor]) => ({ file: path ? posix.join(posix.dirname(page), path) : page, anchor }));
}

function anchorsOf(page) {
  const slugger = new Slugger();
  return tokensOf(page, 'heading').map(({ text }) => slugger.slug(text));
}

describe.each(PAGES)('%s', (page) => {
  const spans = tokensOf(page, 'codespan').map(({ text }) => text);

  test('links only to files and headings that exist', () => {
    const broken = linksOf(page).filter(
      ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)),
    );
    expect(broken).toEqual([]);
  });

  test('names only files, scripts and commands that exist', () => {
    const files = spans.filter((span) =>
      /^(src|shaders|demo|test|bench|scripts|cases|docs|\.ci)\/[\w./-]*$/.test(span),
    );
    expect(files.filter((file) => !existsSync(file))).toEqual([]);
    const shaders = spans.filter((span) => /^\w+\/[\w-]+\.wgsl$/.test(span));
    expect(shaders.filter((file) => !existsSync(`shaders/${file}`))).toEqual([]);
    for (const [, script] of read(page).matchAll(/npm run ([\w:]+)/g))
      expect(scripts).toHaveProperty([script]);
    for (const [command, ...words] of spans.flatMap((span) =>
      COMMAND.test(span) ? [span.split(' ').slice(1)] : [],
    )) {
      const known = COMMANDS.filter(([name]) => name === command).map(([, flag]) => flag);
      expect(known, command).not.toEqual([]);
      expect(known).toEqual(expect.arrayContaining(words.filter((word) => /^--\w/.test(word))));
    }
  });
});

test('the README leads to every page, and the pages show every picture', () => {
  const reached = new Set(['README.md']);
  for (const page of reached)
    if (page.endsWith('.md') && existsSync(page)) for (const { file } of linksOf(page)) reached.add(file);
  const pictures = readdirSync('docs', { recursive: true })
    .filter((file) => file.endsWith('.png'))
    .map((file) => `docs/${file.replaceAll('\\', '/')}`);
  expect([...PAGES, ...pictures].filter((file) => !reached.has(file))).toEqual([]);
});

test.each([
  ['FLIC', 1, 30],
  ['LA-13981', 2, 36],
])('the methods give each equation of %s once', (_, table, last) => {
  const numbers = tokensOf('docs/methods.md', 'table')[table].rows.flatMap(([{ text }]) => {
    const named = text.split(/, | to /).map(Number);
    return text.includes(' to ') ? range(named[0], named[1] + 1) : named;
  });
  expect(numbers).toEqual(range(1, last + 1));
});

test('the gallery is that of the built-in cases', async () => {
  const HEADINGS = {
    godunov: 'With the default scheme',
    flic: "The FLIC paper's",
    implicit: 'With the implicit scheme',
  };
  const cases = [...builtInCases.keys()].map((name) => ({ name, input: builtIn(name) }));
  const byScheme = new Map(groups(cases, ({ input }) => input.scheme.name));
  const sections = Object.entries(HEADINGS).map(([scheme, heading]) => {
    const rows = byScheme
      .get(scheme)
      .map(
        ({ name, input }) =>
          `| ![](../demo/pictures/${name}.png) | [\`${name}\`](../cases/${name}.yaml) | ${input.settings.description} |`,
      );
    return `## ${heading}\n\n| Picture | Case | What happens |\n| - | - | - |\n${rows.join('\n')}`;
  });
  const page = `# Gallery

Each name leads to the case's commented file. \`covolume run NAME\` runs it, and \`covolume cases NAME\` prints a copy to edit. [The workbench](workbench.md) has them all too.

${sections.join('\n\n')}`;
  const style = await resolveConfig('docs/gallery.md');
  await expect(await format(page, { ...style, parser: 'markdown' })).toMatchFileSnapshot(
    '../../docs/gallery.md',
  );
});
