// What the titles and comments of a table say of columns whose headings leave it open.

import { quote } from '../../errors.js';
import { dimensionOf, siUnit, unitNamed, type Dimension } from '../../units.js';
import type { Line } from '../lines.js';
import type { Heading } from './headings.js';
import { nameOf, type Column, type Layout } from './layout.js';
import { FOREIGN_UNITS, QUANTITIES } from './quantities.js';

const WORD = /\d[\d.,]*(e[-+]?\d+)?|[\p{L}°][\p{L}\d]*([/^][\p{L}\d]+)*/gu;
/** Units that are also words or initials. They count only where something marks them as units. */
const COMMON = /^(.|in|us|min|ft|km|ms|cm|mm|pa|cad|deg|rad|cc|ml|mph|hp|kn|ev|ma|ps|fs|hr|dm|nm)$/i;
const LOWER_CASE_SUFFICES = /^(ms|cm|mm|Pa|cc|ml)$/;
/** These are too common in titles to say anything of a column. */
const NO_CLUE = /^(samples?|counts?|index|ticks?|frames?|days?|voltage|degrees?|deg)$/i;

interface Mention {
  word: string;
  line: number;
  isMarked: boolean;
}

/** The words of the titles. One that stands by a number, as in "took 38 ms" or "diameter 20", is about that number. */
function mentions({ titles }: Layout): Mention[] {
  return titles.flatMap(({ text, number: line }) => {
    const plain = text.normalize('NFKC').replace(/\b(deg(?:rees?)?|°)\s+([CFK])\b/g, 'deg$2');
    const found = [...plain.matchAll(WORD)];
    return found.flatMap(({ 0: word, index }, k) => {
      const before = plain.slice(Math.max(index - 12, 0), index);
      const after = plain.slice(index + word.length, index + word.length + 12);
      if (/^\d/.test(word) || /(\d\s*|\p{L}['’])$/u.test(before)) return [];
      const follows = k > 0 ? found[k - 1][0].toLowerCase() : '';
      const isNamed = QUANTITIES.some(({ names }) => names.test(follows));
      const isMarked =
        (/[[(]\s*$/.test(before) && /^\s*[\])]/.test(after)) ||
        (!/^\s*\p{L}/u.test(after) &&
          (isNamed || /^(in|units?)$/.test(follows) || dimensionOf(follows) !== undefined));
      const isValued = /^\s*(of|is|was|[:=])?\s*[-+]?\.?\d/.test(after);
      // A name and its unit may be joined by a slash, as in p/bar.
      const words = dimensionOf(word) ? [word] : word.split(/\/(.*)/, 2);
      return isValued && !isMarked
        ? []
        : words.map((part, n) => ({ word: part, line, isMarked: isMarked || n > 0 }));
    });
  });
}

/** The first word of the titles that fits a pattern. */
export function titleSays(layout: Layout, pattern: RegExp): Mention | undefined {
  return mentions(layout).find(({ word }) => word.length > 2 && pattern.test(word.toLowerCase()));
}

/** The first title that has some phrase, other than as the name of one value, as in "total pressure 3 bar". */
export function titleWith({ titles }: Layout, phrase: RegExp): Line | undefined {
  const pattern = new RegExp(`(${phrase.source})(?!\\p{L}|\\s*(of|is|was|[:=])?\\s*\\d)`, 'iu');
  return titles.find(({ text }) => pattern.test(text));
}

/** The only unit of a dimension that the titles mention. `cure` says how else to give it. */
export function unitInTitles(layout: Layout, dimension: Dimension, cure: string): string | undefined {
  const found = mentions(layout).filter(
    ({ word, isMarked }) => isMarked || !COMMON.test(word) || LOWER_CASE_SUFFICES.test(word),
  );
  const units = new Map<string, Mention>();
  for (const mention of found) {
    const unit = unitNamed(mention.word, dimension);
    if (unit !== undefined) units.set(unit, mention);
    else if (FOREIGN_UNITS[dimension]?.test(mention.word.toLowerCase()) && !NO_CLUE.test(mention.word))
      throw layout.file.refuse(
        mention.line,
        `mentions ${quote(mention.word)}, which is not a known unit of ${dimension}. ${cure}`,
      );
  }
  if (units.size > 1)
    throw layout.file.refuse(
      [...units.values()][1].line,
      `the titles and comments mention ${[...units.keys()].join(' and ')}. ${cure}`,
    );
  return [...units.keys()].at(0);
}

/** A column's own unit, if it has one. It may not have two. */
export function ownUnit(layout: Layout, column: Column, { units }: Heading): string | undefined {
  if (units.length > 1)
    throw layout.file.refuse(
      layout.at + Number(column.labels.length > 1),
      `column ${quote(column.labels[0])} has a second unit, ${quote(units[1])} beside ${quote(units[0])}. Remove one.`,
    );
  return units.at(0);
}

/** A column's own unit or else, with a notice, the one that the titles mention. */
export function unitOf(
  layout: Layout,
  column: Column,
  heading: Heading,
  dimension: Dimension,
  cure = 'Give the unit in the heading.',
): string | undefined {
  const own = ownUnit(layout, column, heading);
  const mentioned = own ? undefined : unitInTitles(layout, dimension, cure);
  if (mentioned)
    layout.file.note(
      `${nameOf(column)} is read in ${mentioned}, which a title or a comment mentions. Is that wrong? ${cure}`,
    );
  // A title may give the unit in a language that is not known here.
  const phrase = QUANTITIES.filter((each) => each.dimension === dimension).map(({ names }) =>
    names.source.slice(1, -1),
  );
  const unread =
    (own ?? mentioned)
      ? undefined
      : titleWith(layout, new RegExp(`(?<!\\p{L})(${phrase.join('|')}) (in|en) (?!the\\b)\\p{L}+`, 'u'));
  if (unread && siUnit(dimension) !== '')
    layout.file.warn(
      `${nameOf(column)} is read in ${siUnit(dimension)}, since line ${unread.number} names no known unit. ${cure}`,
    );
  return own ?? mentioned;
}
