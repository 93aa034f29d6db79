// Writes the validation page, its pictures, and the marked tables in other pages.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { applyPalette, quantize } from 'gifenc';
import { format, resolveConfig } from 'prettier';
import { renderPng } from '../../src/node/render.js';
import { Figures } from './figures.js';
import { blocks } from './jobs.js';
import { page } from './page.js';
import { pictures } from './pictures.js';

/** Puts each table between the marks of its name. */
function fill(text, tables, file) {
  for (const [name, table] of Object.entries(tables)) {
    const marked = new RegExp(`(<!-- validate: ${name} -->).*?(<!-- end -->)`, 's');
    if (!marked.test(text)) throw new Error(`${file} has lost the marks of its table "${name}".`);
    text = text.replace(marked, (_, start, end) => `${start}\n\n${table}\n\n${end}`);
  }
  return text;
}

function scaled(svg, scale) {
  return svg.replace(
    /width="(\d+)" height="(\d+)"/,
    (_, w, h) => `width="${w * scale}" height="${h * scale}"`,
  );
}

/** Far smaller, for pictures that are committed again whenever a figure changes. */
function withPalette(png) {
  const { width, height, data } = decode(png);
  const rgba = new Uint8Array(data);
  const palette = quantize(rgba, 128);
  return encode({ width, height, channels: 1, palette, data: applyPalette(rgba, palette) });
}

/** Everything is made before anything is written, so a missing figure leaves the docs as they were. */
export async function publish(list, docs = 'docs') {
  const figures = new Figures(list);
  const files = new Map([['validation.md', page(figures)]]);
  for (const [file, tables] of Object.entries(blocks(figures)))
    files.set(file, fill(readFileSync(join(docs, file), 'utf8'), tables, file));
  const style = await resolveConfig('docs/validation.md');
  for (const [file, text] of files) files.set(file, await format(text, { ...style, parser: 'markdown' }));
  for (const [name, [svg, scale]] of Object.entries(pictures(figures)))
    files.set(`pictures/validation/${name}.png`, withPalette(await renderPng(scaled(svg, scale))));
  mkdirSync(join(docs, 'pictures/validation'), { recursive: true });
  for (const [file, content] of files) writeFileSync(join(docs, file), content);
}
