// Which known species an unknown name is a spelling of. One letter often makes another chemical, as in H2S and H2O or
// propene and propane, so nearness alone is never enough.

import { distance } from 'fastest-levenshtein';

/** Further names of built-in species, which are offered and not taken. */
const SYNONYMS: Record<string, string[] | undefined> = {
  N2: ['dinitrogen', 'GN2', 'R728'],
  O2: ['dioxygen', 'GO2', 'GOX', 'R732'],
  H2: ['dihydrogen', 'GH2', 'R702'],
  He: ['GHe', 'helium-4', 'R704'],
  H2O: ['R718'],
  CH4: ['R50'],
  C2H6: ['R170'],
  C2H4: ['R1150'],
  C3H8: ['R290'],
  C4H10: ['R600', 'nC4H10'],
  C7H16: ['nC7H16'],
  C8H18: ['iC8H18', 'i-octane'],
  C10H22: ['nC10H22'],
  C12H26: ['nC12H26'],
  C7H8: ['methylbenzene', 'C6H5CH3', 'toluol'],
  CH3OH: ['methyl alcohol', 'MeOH'],
  C2H5OH: ['ethyl alcohol', 'EtOH', 'CH3CH2OH'],
  NO: ['nitrogen monoxide'],
  N2O: ['dinitrogen monoxide', 'laughing gas'],
  R134a: ['CH2FCF3', 'CF3CH2F', 'norflurane'],
};

/** A name that the rules of organic chemistry give, and so no slip of the finger. */
const SYSTEMATIC =
  /^(iso|neo|cyclo|sec|tert|[icnt])?(meth|eth|prop|but|pent|hex|hept|oct|non|dec|undec|dodec)(yl)?([aey]ne|[ae]n(ol|al|one)|yl)$/;
const ENDING = /([aeiy]ne|one|ol|al|yl|[ai]te|ide)$/;
/** The symbols that the formulas of mechanisms are made of. */
const FORMULA = /^(cl|br|si|al|na|li|be|fe|ti|[bcfhiknops])+$/;

/** Without case, spaces, hyphens, subscripts, a word for the gas phase, or the marks that look like others. */
function plain(name: string): string {
  return name
    .slice(0, 256)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\(g(as)?\)$|[\s_-](gas|vapou?r)$|^n-/g, '')
    .replace(/[\s_\p{Pd}\p{M}]/gu, '')
    .replaceAll('sulph', 'sulf')
    .replaceAll('0', 'o');
}

/** A name in words, as against a formula. */
function isWord(name: string): boolean {
  return /^[a-z]{5,}$/.test(name) && /[aeiuy]/.test(name) && !FORMULA.test(name);
}

function isTypo(typed: string, known: string): boolean {
  if (!isWord(known) || SYSTEMATIC.test(typed)) return false;
  // Another ending on the same stem is another class of compound.
  if (
    ENDING.test(typed) &&
    typed.replace(ENDING, '') === known.replace(ENDING, '') &&
    typed.length === known.length
  )
    return false;
  const at = known.split('').findIndex((letter, k) => letter !== typed[k]);
  const swapped = known.slice(0, at) + known.charAt(at + 1) + known.charAt(at) + known.slice(at + 2);
  return typed === swapped || distance(typed, known) === 1;
}

/** `species` has the names of each, the first being its own. It gives the known names that may be meant. */
export function spellingsOf(name: string, species: readonly (readonly string[])[]): string[] {
  const typed = plain(name);
  const search = (fits: (known: string) => boolean): string[] =>
    species.flatMap((names) => {
      const synonyms = Object.hasOwn(SYNONYMS, names[0]) ? SYNONYMS[names[0]] : undefined;
      const own = names.find((known) => fits(plain(known)));
      return own ?? (synonyms?.some((known) => fits(plain(known))) ? names[0] : []);
    });
  const same = search((known) => known === typed);
  return same.length > 0 ? same : search((known) => isTypo(typed, known));
}
