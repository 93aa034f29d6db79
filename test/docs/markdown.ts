import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { marked } from 'marked';

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'CREDITS.md',
  ...readdirSync('docs', { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file.replaceAll(sep, '/')}`)
    .sort(),
];

/** A page's tokens of some types, in order, wherever they are nested. */
export function tokensOf(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(page, 'utf8')), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}
