// JSON, held to the limits before the parser takes memory for it.

import { count } from '../format.js';
import { LIMITS } from './limits.js';
import type { Refuse } from './errors.js';

export const TOO_DEEP = `nests more than ${LIMITS.nesting} levels deep. Check for brackets that are not closed.`;

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** As JSON.parse, whose SyntaxError it lets through. */
export function parseJson(text: string, refuse: Refuse): unknown {
  let [depth, values, isQuoted] = [0, 1, false];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (isQuoted) {
      if (mark === '\\') at++;
      else if (mark === '"') isQuoted = false;
    } else if (mark === '"') isQuoted = true;
    else if (mark === ']' || mark === '}') depth--;
    else if (mark === ',' || mark === '[' || mark === '{') {
      if (mark !== ',' && ++depth > LIMITS.nesting) throw refuse(lineAt(text, at), TOO_DEEP);
      if (++values > LIMITS.jsonValues)
        throw refuse(lineAt(text, at), `holds more than ${count(LIMITS.jsonValues)} values. Keep fewer.`);
    }
  }
  return JSON.parse(text);
}
