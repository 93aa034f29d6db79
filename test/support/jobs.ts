import { builtIn, solve } from './run.js';

/** Runs a built-in case, and gives its last measures too. */
export async function measured(name, ...set) {
  const input = builtIn(name, ...set);
  let last;
  const result = await solve(input, 'gpu', { onMeasures: (rows) => (last = rows.at(-1)) });
  return { ...result, ...last, input };
}
