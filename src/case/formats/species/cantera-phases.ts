// What the phases of a Cantera file say about its species: where they stand, whether they are gases, and the weights
// of their elements.

import { quote, type Path } from '../../errors.js';
import type { CaseSource } from '../../source.js';
import { numberFrom } from '../lines.js';
import { isMap, itemsAt } from './cantera-units.js';
import { symbolOf, type Weights } from './elements.js';

/** The models that have a gas, by their names and by their older ones in small letters. */
const GAS = /^(ideal-?gas|peng-?robinson|redlich-?kwong(mftp)?|pure-?fluid|plasma)$/i;

/** Some or all of the names in a section, which is another file's if it is written as FILE/SECTION. */
export interface Selection {
  section: string;
  names: ReadonlySet<string> | undefined;
  path: Path;
}

export interface Phase {
  isGas: boolean;
  species: Selection[];
  weights: Weights;
}

export function fileOf({ section }: Selection): string | undefined {
  return section.includes('/') ? section.slice(0, section.lastIndexOf('/')) : undefined;
}

function selections(source: CaseSource, path: Path, usual: string): Selection[] {
  const namesIn = (list: unknown): Set<string> | undefined =>
    Array.isArray(list) ? new Set(list.map(String)) : undefined;
  const given = source.raw(path);
  if (!Array.isArray(given) || !given.some(isMap)) return [{ section: usual, names: namesIn(given), path }];
  return given.flatMap((item: unknown, k) =>
    Object.entries(isMap(item) ? item : {}).map(([section, list]) => ({
      section,
      names: namesIn(list),
      path: [...path, k],
    })),
  );
}

export function weightsIn(source: CaseSource, section: string): Weights {
  return new Map(
    itemsAt(source, [section]).map((path) => {
      const symbol = source.raw([...path, 'symbol']);
      if (typeof symbol !== 'string')
        throw source.error(path, 'needs a symbol, as in "{symbol: C13, atomic-weight: 13.003}".');
      const place = [...path, 'atomic-weight'];
      const weight = numberFrom(source.raw(place));
      return [
        symbolOf(symbol),
        weight > 0 ? weight : source.error(place, 'must be a positive number, in g/mol.'),
      ];
    }),
  );
}

export function readPhases(source: CaseSource, usual: Weights): Phase[] {
  const sections = new Map([['elements', usual]]);
  return itemsAt(source, ['phases']).map((path) => {
    const own = new Map<string, number | Error | undefined>();
    for (const selection of selections(source, [...path, 'elements'], 'elements')) {
      const { section, names = [] } = selection;
      const weights = sections.get(section) ?? weightsIn(source, section);
      sections.set(section, weights);
      for (const symbol of [...names].map(symbolOf)) {
        const message = `takes the weight of ${symbol} from ${quote(section)}, which is not read. Copy it under "elements" in this file.`;
        if (section !== 'elements')
          own.set(symbol, fileOf(selection) ? source.error(selection.path, message) : weights.get(symbol));
      }
    }
    const weights = own.size === 0 ? undefined : new Map(usual);
    for (const [symbol, weight] of own)
      if (weight === undefined) weights?.delete(symbol);
      else weights?.set(symbol, weight);
    const model = source.raw([...path, 'thermo']);
    return {
      isGas: typeof model !== 'string' || GAS.test(model),
      species: selections(source, [...path, 'species'], 'species'),
      weights: weights ?? usual,
    };
  });
}
