import { loadCaseFile } from '../../src/node/index.js';
import { solve } from './run.js';

/** Runs a built-in case, and gives its last measures too. */
export async function measured(name, ...set) {
  const input = loadCaseFile(name, { set });
  let last;
  const result = await solve(input, 'gpu', { onMeasures: (rows) => (last = rows.at(-1)) });
  return { ...result, ...last, input };
}
