// Finds the species in CHEMKIN's thermodynamic data, in a whole mechanism, or in NASA's thermo.inp. Each is known by
// the form of its lines and not by their count, so that damage to one does not spread to the next.

import { min } from 'd3-array';
import { CaseError, refuseIn, type Refuse } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { linesOf, type Line } from '../lines.js';
import { readNasa7 } from './chemkin-nasa7.js';
import { rangeCount, readNasa9 } from './chemkin-nasa9.js';
import { symbolOf, type Weights } from './elements.js';
import { LONG_FILE, type Entry, type SpeciesFile } from './entry.js';
import { coefficientsIn, numberIn } from './fortran.js';

/** A card has 80 columns, and may have slipped sideways. */
const WIDEST = 200;
const ELEMENTS = /^\s*ELEM(ENTS)?(\s|$)/i;
const OTHER_SECTION = /^\s*(SPEC(IES)?|REAC(TIONS?)?|TRAN(S|SPORT)?)(\s|$)/i;
/** NASA's file goes on with its reactants after END PRODUCTS. */
const END = /^\s*END(?:OFDATA|\s+(?!PRODUCTS)\w+)?$/i;
const THERMO = /^\s*THER(MO?)?(\s+(ALL|NASA9))*$/i;

/** The lines of each section of thermodynamic data, and the text of the section of elements. */
function sectionsOf(lines: Line[]): { sections: Line[][]; elements: Line[] } {
  const [sections, elements]: [Line[][], Line[]] = [[], []];
  // Data that were cut from a longer file have no keyword.
  let into = lines.some(({ text }) => THERMO.test(text)) ? undefined : (sections[0] = [] as Line[]);
  for (const line of lines) {
    if (THERMO.test(line.text)) sections.push((into = []));
    else if (END.test(line.text)) into = undefined;
    else if (ELEMENTS.test(line.text)) (into = elements).push(line);
    else if (OTHER_SECTION.test(line.text) && !looksLikeHead(line)) into = undefined;
    else into?.push(line);
  }
  return { sections, elements };
}

/** Text that was copied from a page is often indented as a whole, which moves every column. */
function unindented(lines: Line[]): Line[] {
  const indent = min(lines, ({ text }) => text.length - text.trimStart().length);
  return lines.map(({ number, text }) => ({ number, text: text.slice(indent) }));
}

/** An isotope is declared as in `D /2.014/`. */
function weightsOf(elements: Line[], refuse: Refuse): Weights {
  return new Map(
    elements.flatMap(({ number, text }) =>
      [...text.matchAll(/([^\s/]+)\s*\/([^/]*)\/?/g)].map(([, name, field]): [string, number | Error] => [
        symbolOf(name),
        numberIn(field) > 0
          ? numberIn(field)
          : refuse(number, `the weight of ${name} should be a positive number, as in "D /2.014/".`),
      ]),
    ),
  );
}

function isRow({ text }: Line): boolean {
  return /^\s*[-+]?\d*\.\d/.test(text) || coefficientsIn(text).length > 1;
}

/** The low, middle and high temperature, if the line gives those of its section. */
function defaultsIn({ text }: Line): number[] | undefined {
  const numbers = text
    .trim()
    .split(/[\s,]+/)
    .slice(0, 3)
    .map(numberIn);
  const areTemperatures =
    numbers.length === 3 && numbers.every((T) => T >= 10) && coefficientsIn(text).length < 4;
  return areTemperatures ? numbers : undefined;
}

/** The second line of NASA's layout starts with its number of ranges. */
function countsRanges(line: Line | undefined): boolean {
  return line !== undefined && /^\s*\d\d?\s.*\d\.\d/.test(line.text) && !isRow(line);
}

/** Whether a line without coefficients after it was the start of a species, and no title or remark. */
function looksLikeHead({ text }: Line): boolean {
  return /^\S+.*\d\.\d*\s+\d+\./.test(text) && text.length >= 60;
}

/** The species of a file that have been found but not yet read. */
interface Found {
  readers: (() => Entry)[];
  unread: CaseError[];
}

function findSpecies(lines: Line[], weights: Weights, file: string, found: Found): void {
  const refuse = refuseIn(file);
  let defaults = [NaN, 1000, NaN];
  let next = 0;
  const take = (belongs: (line: Line) => boolean): Line[] => {
    const first = next;
    while (next < lines.length && belongs(lines[next])) next++;
    return lines.slice(first, next);
  };
  const passOver = (rows: Line[]): void => {
    const message =
      'holds coefficients that belong to no species, and is passed over. Is the line with its name missing?';
    if (rows.length > 0 && found.unread.length === 0)
      found.unread.push(new CaseError([{ file, line: rows[0].number, message }]));
  };
  while (next < lines.length) {
    const head = lines[next++];
    const temperatures = defaultsIn(head);
    if (temperatures) {
      defaults = temperatures;
    } else if (isRow(head) || countsRanges(head)) {
      passOver([head, ...take(isRow)]);
    } else if (countsRanges(lines.at(next))) {
      const second = lines[next++];
      const rows = take(isRow);
      found.readers.push(() => readNasa9([head, second, ...rows], weights, refuse));
      passOver(rows.slice(Math.max(3 * rangeCount(second), 1)));
    } else {
      const continued = take((line) => lines[next - 1].text.endsWith('&') && !isRow(line));
      const rows = take((line) => isRow(line) && !defaultsIn(line));
      const card = { head, continued, rows, defaults };
      if (rows.length > 0 || looksLikeHead(head)) found.readers.push(() => readNasa7(card, weights, refuse));
      passOver(rows.slice(3));
    }
    if (found.readers.length > LIMITS.speciesInFile) throw refuse(head.number, LONG_FILE);
  }
}

export function readChemkin(text: string, file: string): SpeciesFile {
  const refuse = refuseIn(file);
  const lines = linesOf(text, refuse)
    .map(({ number, text: line }) => ({
      number,
      text: line
        .slice(0, WIDEST)
        .replace(/!.*|^\s*#.*/s, '')
        .trimEnd(),
    }))
    .filter((line) => /[^\s\p{Cc}]/u.test(line.text));
  const { sections, elements } = sectionsOf(lines);
  const weights = weightsOf(elements, refuse);
  const found: Found = { readers: [], unread: [] };
  for (const section of sections) findSpecies(unindented(section), weights, file, found);
  if (found.readers.length > 0)
    return { entries: found.readers.map((read) => read()), unread: found.unread, imports: [] };
  throw refuse(
    1,
    elements.length > 0
      ? 'is a mechanism without thermodynamic data. Name the file that holds them, which is often therm.dat.'
      : 'holds no species. It should be CHEMKIN thermodynamic data or Cantera YAML.',
  );
}
