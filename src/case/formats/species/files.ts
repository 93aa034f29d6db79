import { describeMistake, quote, type Locator } from '../../errors.js';
import { readNamedFile, type ReadFile } from '../text.js';
import { readCantera } from './cantera.js';
import { readChemkin } from './chemkin.js';
import type { Entry, SpeciesFile } from './entry.js';

const PATH = ['gas', 'speciesFile'];

export function readSpeciesFile(text: string, file: string): SpeciesFile {
  const found =
    /\.(ya?ml|json)$/i.test(file) || /^(species|phases)\s*:/m.test(text)
      ? readCantera(text, file)
      : readChemkin(text, file);
  // Of two entries of one name the first counts, as in CHEMKIN.
  const entries = [...new Map(found.entries.toReversed().map((entry) => [entry.name, entry])).values()];
  return { ...found, entries: entries.reverse() };
}

/** The files that a gas names. */
export class SpeciesFiles {
  /** The later lie over the earlier. */
  readonly entries: Entry[];
  private readonly files: (SpeciesFile & { name: string })[];

  constructor(
    names: readonly string[],
    private readonly at: Locator,
    readFile?: ReadFile,
  ) {
    this.files = names.map((name) => ({
      name,
      ...readSpeciesFile(readNamedFile(name, PATH, at, readFile), name),
    }));
    const lastPart = (name: string): string => name.replace(/^.*[\\/]/, '');
    const lacking = this.files
      .flatMap(({ imports }) => imports)
      .filter(({ file }) => names.every((name) => lastPart(name) !== lastPart(file)));
    const doubts = [
      ...this.files.flatMap(({ unread }) => unread),
      ...lacking.filter(({ entries }) => entries.length === 0).map(({ refusal }) => refusal),
    ];
    for (const { mistakes } of doubts) at.warn(PATH, describeMistake(mistakes[0]));
    this.entries = [...lacking, ...this.files].flatMap(({ entries }) => entries);
  }

  /** A file that gives nothing was named in vain, and the gas is probably not the one that was meant. */
  warnOfUnused(used: ReadonlySet<Entry>, formulas: ReadonlySet<string>): void {
    for (const { name, entries } of this.files) {
      if (entries.length === 0 || entries.some((entry) => used.has(entry))) continue;
      const alike = entries.filter(({ formula = '' }) => formulas.has(formula));
      const offered = alike.length > 0 ? alike : entries;
      const list = offered.slice(0, 8).map((entry) => quote(entry.name));
      this.at.warn(
        PATH,
        `no species of ${quote(name)} is used. To use one, name it under moles or masses as the file does: ${list.join(', ')}${offered.length > list.length ? ' and others' : ''}.`,
      );
    }
  }
}
