// What the cells over a column say, when they are read as one quantity.

import { roundTo15Digits } from '../../../format.js';
import { ATMOSPHERE, converter, dimensionOf, unitNamed, type Dimension } from '../../units.js';
import { FILLERS, FOREIGN_UNITS, GAUGE, QUANTITIES, type Quantity } from './quantities.js';

export interface Heading {
  /** Whether a word in it names the quantity. */
  isNamed: boolean;
  /** Its words other than units, as they are written. */
  words: string[];
  /** The different units of the quantity's dimension that it gives. */
  units: string[];
  /** What stands in the place of a unit and is none of this dimension, such as volts or a factor. */
  stray?: string;
  /** What it is divided by, as the c in x/c. */
  divisor?: string;
  /** A word that makes it another quantity. */
  contrary?: string;
  /** The words that are neither its name nor known to leave it as it is. */
  unknown: string[];
}

const BRACKETS = /\[([^[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}/g;
const WORD =
  /2[ry]\b|[\p{L}°%⌀∅∂][\p{L}\d]*(\^-?\d|-[123](?!\d))?|\d[\d.]*(e[-+]?\d+)?|[×^]|\*(?=\s*\d)|(?<=\d\s*)\*/gu;
/** A factor or a power, as in "p x1000" and "r^2". */
const FACTOR = /^(x10+|x?[\d.]+e[-+]?\d+|x0?\.\d+|[*×^]|.*\^.*)$/i;
/** A value in a name, as in "p at 100 mm". */
const VALUE = /(?<![\p{L}\d^.-])\d[\d.]*\s?(\p{L}+)/gu;
const NO_UNIT = /^([-–1]*|a\.?u\.?|none|dimensionless)$/i;
/** No heading is longer, and the search for its unit grows as the square of its words. */
const LONGEST = 200;

interface Word {
  text: string;
  start: number;
  end: number;
}

/** A name such as "pressureKPa" is parted at its capitals, and a unit such as "mPa" is not. */
function wordsIn(text: string, dimension: Dimension): Word[] {
  return [...text.matchAll(WORD)].flatMap(({ 0: word, index }) => {
    const isUnit = dimensionOf(word) ?? FOREIGN_UNITS[dimension]?.test(word.toLowerCase());
    let start = index;
    return (isUnit ? [word] : word.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=^[δΔ∂])/u)).map((part) => ({
      text: part,
      start,
      end: (start += part.length),
    }));
  });
}

/** The unit that some words spell, and the "g", "ü" or "a" that a pressure's may end in. */
function spelledUnit(text: string, dimension: Dimension): { unit: string; suffix: string[] } | undefined {
  const ways = [text.replace(/[\s_]per[\s_]/i, '/').replaceAll('_', ''), text.replaceAll('_', '/')];
  const unit = ways.map((way) => unitNamed(way, dimension)).find(Boolean);
  if (dimension === 'pressure' && unit !== 'Pa' && /[agü]$/i.test(ways[0])) {
    const stem = unitNamed(ways[0].slice(0, -1), dimension);
    if (stem) return { unit: stem, suffix: [ways[0].slice(-1)] };
  }
  return unit === undefined ? undefined : { unit, suffix: [] };
}

interface Phrase {
  words: string[];
  unit?: string;
  divisor?: string;
}

/** Takes the last and longest unit out of some words. */
function readPhrase(written: string, { dimension, names }: Quantity): Phrase {
  const text = written.replace(VALUE, (value, unit: string) =>
    dimensionOf(unit) && !unitNamed(unit, dimension) && !names.test(unit) ? ' ' : value,
  );
  const words = wordsIn(text, dimension);
  const isName = (word: Word): boolean => names.test(word.text.toLowerCase());
  for (let last = words.length - 1; last >= 0; last--) {
    for (let first = Math.max(last - 3, 0); first <= last; first++) {
      const [before, after] = [words.slice(0, first), words.slice(last + 1)];
      const spelling = text.slice(words[first].start, words[last].end);
      const [left, right] = [text.slice(0, words[first].start), text.slice(words[last].end)];
      // The s of "u m/s" is part of another unit, but the ms of "t/ms" follows a name.
      const isPart = /^\s*\//.test(right) || (/\/\s*$/.test(left) && !before.some(isName));
      if (isPart || (/^in$/i.test(spelling) && after.length > 0)) continue;
      const found = first === 0 && isName(words[0]) ? undefined : spelledUnit(spelling, dimension);
      if (!found) continue;
      // In "p 100 kPa" the number is a factor, and in "gauge 2 kPa" it is not.
      const rest = [...before, ...after].map((word) =>
        word === before.at(-1) && /^(100+|0?\.\d+)$/.test(word.text) ? `x${word.text}` : word.text,
      );
      return { words: [...rest, ...found.suffix], unit: found.unit };
    }
  }
  const slash = text.indexOf('/');
  return {
    words: words.filter(({ start }) => slash < 0 || start < slash).map((word) => word.text),
    divisor: slash < 0 ? undefined : text.slice(slash + 1).trim(),
  };
}

/** `labels` are the cells over one column: its name, and any row of units. */
export function readHeading(labels: readonly string[], quantity: Quantity): Heading {
  const { dimension, names, qualifiers, others } = quantity;
  const isKnown = (word: string): boolean =>
    [names, qualifiers, others, FILLERS].some((pattern) => pattern?.test(word.toLowerCase()));
  const outside: Phrase[] = [];
  const inside: (Phrase & { text: string; isRound: boolean })[] = [];
  for (const label of labels) {
    const plain = label.slice(0, LONGEST).replaceAll('º', '°').normalize('NFKC');
    // The brackets of V(t) and r(x) hold no unit.
    const bare = plain.replace(/(?<=\p{L})\([txz]\)/gu, '').replace(BRACKETS, (group) => {
      const text = group.slice(1, -1).trim();
      if (!NO_UNIT.test(text))
        inside.push({ ...readPhrase(text, quantity), text, isRound: group[0] === '(' });
      return ' ';
    });
    if (!NO_UNIT.test(bare.trim())) outside.push(readPhrase(bare.replace(/\/\s*$/, ''), quantity));
  }
  const units = [...new Set([...outside, ...inside].flatMap(({ unit }) => unit ?? []))];
  // Brackets hold the unit. Round ones may hold a remark, if the unit stands elsewhere.
  const isSpelled = outside.some(({ words }) =>
    words.some((word) => word.length > 1 && names.test(word.toLowerCase())),
  );
  const strays = inside.filter(({ text, words, unit, divisor, isRound }) => {
    // The V of "Volume (V)" is its symbol, and that of "Voltage (V)" is a unit.
    if (unit === undefined && names.test(text.toLowerCase())) return !isSpelled;
    if (divisor !== undefined || words.some((word) => FACTOR.test(word))) return true;
    if (unit !== undefined) return words.some((word) => /^\d/.test(word) || dimensionOf(word) === dimension);
    return !words.every(isKnown) && !(isRound && units.length > 0);
  });
  const words = [...outside, ...inside.filter((phrase) => !strays.includes(phrase))].flatMap(
    (phrase) => phrase.words,
  );
  const isStray = (word: string): boolean =>
    FACTOR.test(word) ||
    (units.length === 0 &&
      !isKnown(word) &&
      (FOREIGN_UNITS[dimension]?.test(word.toLowerCase()) === true ||
        (word.length > 1 && dimensionOf(word) !== undefined)));
  const isNamed = words.some((word) => names.test(word.toLowerCase()));
  const divisor = outside.find((phrase) => phrase.divisor !== undefined)?.divisor;
  // A slash in the name of a channel, as in "Dev1/ai0 [bar]", divides nothing.
  const isChannel = !isNamed && units.length > 0 && !/^d?t\b/i.test(divisor ?? '');
  return {
    isNamed,
    words,
    units,
    stray: strays.at(0)?.text ?? words.find(isStray),
    divisor: isChannel ? undefined : divisor,
    contrary: words.find((word) => others?.test(word.toLowerCase())),
    unknown: words.filter((word) => !isKnown(word)),
  };
}

export function says({ words }: Heading, pattern: RegExp): boolean {
  return words.some((word) => pattern.test(word.toLowerCase()));
}

/** Whether a cell names any quantity that some table holds. */
export function namesQuantity(cell: string): boolean {
  const words = wordsIn(cell.slice(0, LONGEST).replace(BRACKETS, ' '), 'number');
  return words.some(({ text }) => QUANTITIES.some(({ names }) => names.test(text.toLowerCase())));
}

/** Whether a cell holds a unit and no name, as those of a row of units do. */
export function holdsUnit(cell: string): boolean {
  const text = cell.slice(0, LONGEST);
  return (
    NO_UNIT.test(text) ||
    text.replace(BRACKETS, '').trim() === '' ||
    /^(m?v|volts?|%)$/i.test(text) ||
    QUANTITIES.some((quantity) => {
      const { units, isNamed, unknown } = readHeading([text], quantity);
      return units.length > 0 && !isNamed && unknown.length === 0;
    })
  );
}

/** The function that takes a column's numbers to SI. A gauge pressure counts from one atmosphere. */
export function converterOf(heading: Heading, unit: string, dimension: Dimension): (value: number) => number {
  const toSI = converter(unit, dimension);
  return dimension === 'pressure' && says(heading, GAUGE) && toSI(0) === 0
    ? (value) => roundTo15Digits(toSI(value) + ATMOSPHERE)
    : toSI;
}
