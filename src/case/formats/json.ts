// JSON, held to the limits before the parser takes memory for it.

import { count } from '../../format.js';
import type { Refuse } from '../errors.js';
import { LIMITS } from '../limits.js';
import { lineAt } from './lines.js';

export const TOO_DEEP = `nests more than ${LIMITS.nesting} levels deep. Check for brackets that are not closed.`;
const TOO_MANY = `holds more than ${count(LIMITS.jsonValues)} values. Keep fewer.`;

/** The first limit that a text passes, and where. */
function excessIn(text: string): { at: number; message: string } | undefined {
  let [depth, values, isQuoted] = [0, 1, false];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (isQuoted) {
      if (mark === '\\') at++;
      else if (mark === '"') isQuoted = false;
    } else if (mark === '"') isQuoted = true;
    else if (mark === ']' || mark === '}') depth--;
    else if (mark === ',' || mark === '[' || mark === '{') {
      if (mark !== ',' && ++depth > LIMITS.nesting) return { at, message: TOO_DEEP };
      if (++values > LIMITS.jsonValues) return { at, message: TOO_MANY };
    }
  }
  return undefined;
}

/** As JSON.parse, whose SyntaxError it lets through. */
export function parseJson(text: string, refuse: Refuse): unknown {
  const excess = excessIn(text);
  if (excess) throw refuse(lineAt(text, excess.at), excess.message);
  return JSON.parse(text);
}
