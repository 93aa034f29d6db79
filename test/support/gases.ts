import { loadGas } from '../../src/index.js';

const EOS = {
  PR: 'peng-robinson',
  PR78: 'peng-robinson-78',
  SRK: 'soave-redlich-kwong',
  RK: 'redlich-kwong',
  VDW: 'van-der-waals',
};

export const molesOf = (species, x) => Object.fromEntries(species.map((name, k) => [name, x[k]]));
export const pairsOf = ({ species, kij }) =>
  species.flatMap((a, i) => species.slice(0, i).map((b, j) => [a, b, kij?.[i][j] ?? 0]));

/** The `gas` of a case, from a record of the reference data. */
export function gasSettings(record, x = record.x) {
  return { eos: EOS[record.eos ?? 'PR'], moles: molesOf(record.species, x), kij: pairsOf(record) };
}

export const gasOf = (record, x = record.x) => loadGas(gasSettings(record, x));
export const pure = (name, eos = 'peng-robinson', rest = {}) => loadGas({ eos, moles: name, ...rest });
