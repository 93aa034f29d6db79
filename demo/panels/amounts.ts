// A mixture as it is typed on the gas page.

import { loadGas } from 'covolume';
import { quantityFrom } from './case-changes.js';

/** One name, or as in "CH4: 90, C2H6: 10". It throws on a species that is given twice, under any of its names. */
export function readAmounts(text: string): string | Record<string, number | string> {
  if (!/[:=]/.test(text)) return text.trim();
  const parts = text.split(/[,;]/).filter((part) => part.trim() !== '');
  const seen = new Map<string, string>();
  return Object.fromEntries(
    parts.map((part) => {
      const [name, amount = '', ...surplus] = part.split(/[:=]/).map((word) => word.trim());
      if (surplus.length > 0)
        throw new Error(
          `Mixture: "${part.trim()}" is more than a name and an amount. Put a comma between species.`,
        );
      const substance = loadGas({ eos: 'ideal', moles: name }).species.join();
      const first = seen.get(substance);
      if (first !== undefined)
        throw new Error(
          `Mixture: ${first} is given twice${first === name ? '' : `, once as ${name}`}. Give it one amount.`,
        );
      seen.set(substance, name);
      return [name, quantityFrom(amount.replace('%', ''))];
    }),
  );
}
