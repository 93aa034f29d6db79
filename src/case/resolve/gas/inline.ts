// The species that a case defines or changes itself, under gas.species.

import { round } from '../../../format.js';
import { MOLAR_GAS_CONSTANT } from '../../../thermo/gas.js';
import type { Path } from '../../errors.js';
import { isCriticalSlip, type Entry } from '../../formats/species/entry.js';
import { ALL_TEMPERATURES, fitsFrom, FORMS, type Form } from '../../formats/species/fits.js';
import type { GasSettings } from '../../schema/gas-schema.js';
import type { CaseSource } from '../../source.js';
import { isBare, toSI } from '../../units.js';
import type { Catalogue } from './catalogue.js';
import { Distinct } from './distinct.js';

function pathOf(name: string): Path {
  return ['gas', 'species', name];
}

export function inlineEntries({ species = {} }: GasSettings, at: CaseSource): Entry[] {
  return Object.entries(species).map(([name, given]) => {
    const { formula, gamma, cp, Tc, Pc, omega } = given;
    const molarMass = given.molarMass === undefined ? undefined : toSI(given.molarMass, 'molar mass');
    const refuse = (message: string): Error => at.error(pathOf(name), message);
    const fitted = (Object.keys(FORMS) as Form[]).flatMap((form) =>
      given[form] ? fitsFrom(form, given[form].ranges, given[form].data) : [],
    );
    if ([gamma, cp, ...fitted].filter((way) => way !== undefined).length > 1)
      throw refuse('gives its heat capacity twice. Keep one of gamma, cp, nasa7, nasa9 and shomate.');
    if (cp !== undefined && molarMass === undefined)
      throw refuse('gives cp, which needs molarMass beside it. Add that.');
    const place = [...pathOf(name), 'Pc'];
    if (Pc !== undefined && isCriticalSlip({ Tc, Pc }) && at.isTyped(place) && isBare(at.raw(place))) {
      const shown = round(Pc, 6);
      throw at.error(
        place,
        `a bare number is in pascals, and no substance has its critical point at ${shown} Pa. Do you mean ${shown} bar? Write the unit.`,
      );
    }
    const constant =
      gamma === undefined ? ((cp ?? NaN) * (molarMass ?? NaN)) / MOLAR_GAS_CONSTANT : gamma / (gamma - 1);
    const flat = Number.isNaN(constant)
      ? undefined
      : { ranges: [...ALL_TEMPERATURES], polynomials: [[constant, 0, 0, 0, 0, -298.15 * constant, 0]] };
    return { name, formula, molarMass, fits: fitted.at(0) ?? flat, critical: { Tc, Pc, omega }, refuse };
  });
}

export function checkRepeats(inline: readonly Entry[], catalogue: Catalogue, at: CaseSource): void {
  const [own, distinct] = [new Set(inline), new Distinct(at)];
  for (const { id, entries } of catalogue.groups)
    for (const entry of entries) if (own.has(entry)) distinct.add(id, pathOf(entry.name));
}

/** A case may keep several whole species to choose from. A part of one that is not known is a slip in its name. */
export function warnOfUnused(
  inline: readonly Entry[],
  used: ReadonlySet<Entry>,
  catalogue: Catalogue,
  at: CaseSource,
): void {
  const isAnyUsed = inline.some((entry) => used.has(entry));
  const own = new Set(inline);
  for (const { entries, isBuiltIn } of catalogue.groups) {
    const entry = entries.find((one) => own.has(one) && !used.has(one));
    const isWhole = isBuiltIn || entries.some(({ fits }) => fits);
    if (entry && !(isAnyUsed && isWhole) && at.isTyped(pathOf(entry.name)))
      at.warn(
        pathOf(entry.name),
        'is not used, as no composition names it. Check its spelling, here and under moles or masses.',
      );
  }
}
