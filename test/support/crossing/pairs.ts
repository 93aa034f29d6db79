// Chooses few combinations of features, in which every pair of them meets.

import { greatest, range } from 'd3-array';
import fc from 'fast-check';

/** Each choice is the best of this many that are drawn at random. */
const DRAWS = 60;

function pairsOf(choice, names) {
  return names.flatMap((one, k) =>
    names.slice(k + 1).map((other) => `${one} ${choice[one]}, ${other} ${choice[other]}`),
  );
}

/**
 * Gives choices that are `accepted`, each with a `jitter` from 0 to 1, and the pairs that no accepted choice has. The same
 * seed gives the same choices.
 */
export function crossing(features, accepted, seed) {
  const names = Object.keys(features);
  const all = names.reduce(
    (choices, name) =>
      choices.flatMap((choice) => features[name].map((value) => ({ ...choice, [name]: value }))),
    [{}],
  );
  const draws = fc.sample(fc.noBias(fc.nat(2 ** 30)), { seed, numRuns: 20_000 });
  const unmet = new Set(all.flatMap((choice) => pairsOf(choice, names)));
  const gain = (choice) => pairsOf(choice, names).filter((pair) => unmet.has(pair)).length;
  const choices = [];
  for (let left = all.filter(accepted); (left = left.filter(gain)).length > 0;) {
    const best = greatest(
      range(DRAWS).map(() => left[draws.pop() % left.length]),
      gain,
    );
    const choice = { ...best, jitter: draws.pop() / 2 ** 30 };
    choices.push(choice);
    for (const pair of pairsOf(choice, names)) unmet.delete(pair);
  }
  return { choices, refused: [...unmet] };
}

/** Few of some choices, which still have every single feature among them. */
export function covering(choices, names) {
  const entriesOf = (choice) => names.map((name) => `${name} ${choice[name]}`);
  const unmet = new Set(choices.flatMap(entriesOf));
  const few = [];
  while (unmet.size > 0) {
    few.push(greatest(choices, (choice) => entriesOf(choice).filter((entry) => unmet.has(entry)).length));
    for (const entry of entriesOf(few.at(-1))) unmet.delete(entry);
  }
  return few;
}
