// Rewrites what oscilloscopes and LabVIEW export as a plain table. Each line keeps its number, and each column its place.

import { quote, type Refuse } from '../../errors.js';
import { numberIn, split, type Line } from '../lines.js';

function tabbed({ number }: Line, cells: readonly string[]): Line {
  return { number, text: cells.map((cell) => cell.replaceAll('\t', ' ')).join('\t') };
}

function labelled(name: string, unit: string | undefined): string {
  return unit ? `${name} [${unit}]` : name;
}

/** The function that gives the time of a sample from its count, with the decimal mark of the file. */
function clock(
  start: string,
  step: string,
  line: Line,
  names: string,
  refuse: Refuse,
): (count: number) => string {
  const [first, interval] = [numberIn(start), numberIn(step)];
  if (Number.isNaN(first) || !(interval > 0))
    throw refuse(
      line.number,
      `counts its samples, but has no ${names} to give their times. Export it again.`,
    );
  const mark = (start + step).includes(',') ? ',' : '.';
  return (count) => {
    // Rounded to a billionth of a step, so that the sample at the trigger is at 0.
    const time = Number((Math.round((first / interval + count) * 1e9) * 1e-9 * interval).toPrecision(14));
    return time.toExponential().replace('.', mark);
  };
}

/** The first of the usual separators that a line holds. A spreadsheet may have saved the export again. */
function separatorIn({ text }: Line): string {
  return ['\t', ';'].find((separator) => text.includes(separator)) ?? ',';
}

/** Rigol: a column counts the samples, and the heading ends in the Start and the Increment of their times. */
function rigol(lines: Line[], refuse: Refuse): Line[] {
  const separator = separatorIn(lines[0]);
  const [names, units] = lines.slice(0, 2).map(({ text }) => split(text, separator));
  const [start, step] = ['start', 'increment'].map((key) =>
    names.findIndex((name) => name.toLowerCase() === key),
  );
  const timeOf = clock(units[start] ?? '', units[step] ?? '', lines[1], 'Start and Increment', refuse);
  const channels = names.slice(1, Math.min(start, step)).map((name, k) => labelled(name, units.at(k + 1)));
  const rows = lines.slice(2).map((line) => {
    const [count, ...values] = split(line.text, separator);
    if (!/^\d+$/.test(count))
      throw refuse(line.number, `starts with ${quote(count)}, and not with the count of a sample. Mend it.`);
    return tabbed(line, [timeOf(Number(count)), ...values]);
  });
  return [tabbed(lines[0], [labelled(`${names[0]} time`, 's'), ...channels]), ...rows];
}

/** Later Rigols have no column of counts. Their heading ends in "t0 = ..., tInc = ...", and the time takes that place. */
function rigolUncounted(lines: Line[], refuse: Refuse): Line[] {
  const separator = separatorIn(lines[0]);
  const names = split(lines[0].text, separator);
  const channels = names.findIndex((name) => /^t0\s*=/i.test(name));
  const [start = '', step = ''] = names.slice(channels).map((name) => name.replace(/.*=\s*/, ''));
  const timeOf = clock(start, step, lines[0], 't0 and tInc', refuse);
  const rows = lines.slice(1).map((line, count) => {
    const cells = split(line.text, separator);
    return tabbed(line, [...Array.from({ length: channels }, (_, k) => cells.at(k) ?? ''), timeOf(count)]);
  });
  const heading = names.slice(0, channels).map((name) => name.replace(/(?<=\d)V$/, ' [V]'));
  return [tabbed(lines[0], [...heading, labelled('time', 's')]), ...rows];
}

/** A Tektronix TDS gives each channel six columns: a setting's name, value and unit, then the time and the reading. */
const TDS_WIDTH = 6;

function tektronix(lines: Line[], refuse: Refuse): Line[] {
  const separator = separatorIn(lines[0]);
  const head = lines.slice(0, 40).map(({ text }) => split(text, separator));
  const heading: string[] = [];
  for (let at = 0; /^record length$/i.test(head[0][at] ?? ''); at += TDS_WIDTH) {
    const setting = (key: string): string | undefined =>
      head.find((cells) => cells.at(at)?.toLowerCase() === key)?.[at + 1];
    const length = numberIn(setting('record length') ?? '');
    if (lines.length !== length)
      throw refuse(
        lines[lines.length - 1].number,
        `is the last of ${lines.length} rows, and the Record Length is ${length}. If you changed the rows yourself, mend that number.`,
      );
    const channel = labelled(
      setting('source') ?? `CH${at / TDS_WIDTH + 1}`,
      setting('vertical units') ?? 'V',
    );
    heading.push('', '', '', labelled('time', setting('horizontal units') ?? 's'), channel, '');
  }
  const rows = lines.map((line) =>
    tabbed(
      line,
      split(line.text, separator).map((cell, k) => (k % TDS_WIDTH < 3 ? '' : cell)),
    ),
  );
  return [tabbed(lines[0], heading), ...rows];
}

const END_OF_HEADER = '***End_of_Header***';

/**
 * A LabVIEW measurement file has a header, and then segments, each with a header of its own that gives the units and
 * the clock of its channels. Its times stand in one column, in one for each channel, or in none.
 */
function labview(lines: Line[], refuse: Refuse): Line[] {
  const separator = lines.slice(0, 10).some(({ text }) => /^Separator,Comma/i.test(text)) ? ',' : '\t';
  const table: Line[] = [];
  const settings = new Map<string, string[]>();
  let timeOf: ((count: number) => string) | undefined;
  let [count, inHeader, isTimed] = [0, true, true];
  for (const line of lines) {
    const cells = split(line.text, separator);
    const [key] = cells;
    if (key === 'X_Value') {
      const unitAt = (name: string, k: number): string => settings.get(name)?.at(k) ?? '';
      const heading = cells.map((name, k) => {
        if (name !== key) return labelled(name, unitAt('Y_Unit_Label', k));
        const dimension = unitAt('X_Dimension', k + 1) || 'Time';
        if (dimension !== 'Time')
          throw refuse(line.number, `has its samples against ${quote(dimension)}, and the time is needed.`);
        return labelled(dimension, unitAt('X_Unit_Label', k + 1) || 's');
      });
      const [starts, steps] = ['X0', 'Delta_X'].map(
        (name) => new Set(settings.get(name)?.slice(1).filter(Boolean)),
      );
      if (!isTimed && (starts.size > 1 || steps.size > 1))
        throw refuse(
          line.number,
          'has channels on different clocks, and no column of times. Save it with one for each channel.',
        );
      if (!isTimed) timeOf = clock([...starts].join(), [...steps].join(), line, 'X0 and Delta_X', refuse);
      const row = tabbed(line, heading);
      if (table.length === 0) table.push(row);
      else if (row.text !== table[0].text)
        throw refuse(line.number, 'starts a segment with other channels. Give it a file of its own.');
      [count, inHeader] = [0, false];
      settings.clear();
    } else if (inHeader || key === 'Channels' || key === 'Notes' || key === END_OF_HEADER) {
      inHeader = true;
      if (key === 'X_Columns') isTimed = cells[1] !== 'No';
      settings.set(key, cells);
    } else table.push(tabbed(line, timeOf ? [timeOf(count++), ...cells.slice(1)] : cells));
  }
  if (table.length === 0)
    throw refuse(lines[lines.length - 1].number, 'ends before the line X_Value, which starts the samples.');
  return table;
}

/** How many lines of titles someone may have put above an export. */
const MOST_TITLES = 20;

function readerOf(line: Line): typeof rigol | undefined {
  const cells = split(line.text, separatorIn(line)).map((cell) => cell.toLowerCase());
  if (cells[0] === 'labview measurement') return labview;
  if (cells[0] === 'x' && cells.includes('start') && cells.includes('increment')) return rigol;
  if (cells.some((cell, k) => k > 0 && /^t0\s*=/.test(cell) && /^tinc\s*=/.test(cells.at(k + 1) ?? '')))
    return rigolUncounted;
  return cells[0] === 'record length' && cells.slice(3).some(Boolean) ? tektronix : undefined;
}

/** The same lines, unless they are an instrument's. */
export function plainTable(lines: Line[], refuse: Refuse): Line[] {
  for (const [k, line] of lines.slice(0, Math.min(MOST_TITLES, lines.length - 1)).entries()) {
    const read = readerOf(line);
    if (read) return [...lines.slice(0, k), ...read(lines.slice(k), refuse)];
  }
  return lines;
}
