// Writes the validation page, its pictures, and the marked tables in other pages.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { renderPng } from '../../src/node/render.js';
import { Figures } from './figures.js';
import { blocks } from './jobs.js';
import { page } from './page.js';
import { pictures } from './pictures.js';

/** Puts each table between the marks of its name. */
export function fill(text, tables, file) {
  for (const [name, table] of Object.entries(tables)) {
    const marked = new RegExp(`(<!-- validate: ${name} -->).*?(<!-- end -->)`, 's');
    if (!marked.test(text)) throw new Error(`${file} has lost the marks of its table "${name}".`);
    text = text.replace(marked, (_, start, end) => `${start}\n\n${table}\n\n${end}`);
  }
  return text;
}

function resized(svg, width) {
  return svg.replace(
    /width="(\d+)" height="(\d+)"/,
    (_, w, h) => `width="${width}" height="${Math.round((h * width) / w)}"`,
  );
}

/** Everything is made before anything is written, so a missing figure leaves the docs as they were. */
export async function publish(list, docs = 'docs') {
  const figures = new Figures(list);
  const files = new Map([['validation.md', page(figures)]]);
  for (const [file, tables] of Object.entries(blocks(figures)))
    files.set(file, fill(readFileSync(join(docs, file), 'utf8'), tables, file));
  const style = await resolveConfig('docs/validation.md');
  for (const [file, text] of files) files.set(file, await format(text, { ...style, parser: 'markdown' }));
  for (const [name, [svg, width]] of Object.entries(pictures(figures)))
    files.set(`pictures/validation/${name}.png`, await renderPng(resized(svg, width)));
  mkdirSync(join(docs, 'pictures/validation'), { recursive: true });
  for (const [file, content] of files) writeFileSync(join(docs, file), content);
}
