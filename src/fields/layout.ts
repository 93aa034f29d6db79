// The order of the numbers in a cell's state. A scheme lists its variables once, and both their offsets and their names
// in a checkpoint follow from that list.

/**
 * For each variable, in order, the names under which a checkpoint stores its components. Those names belong to
 * version 1 of the checkpoint format, so they stay as they are when a variable is renamed.
 */
export type Variables<Name extends string = string> = Record<Name, readonly string[]>;

/** The name of each number in a state. */
export function storedNames(variables: Variables): string[] {
  return Object.values(variables).flat();
}

/** Where each variable starts in a state. */
export function offsetsOf<Name extends string>(variables: Variables<Name>): Record<Name, number> {
  const offsets = {} as Record<Name, number>;
  let next = 0;
  for (const name of Object.keys(variables) as Name[]) {
    offsets[name] = next;
    next += variables[name].length;
  }
  return offsets;
}

/** The stored names of a variable that has a component for each constituent: `mass0`, `mass1` and so on. */
export function numbered(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, n) => `${stem}${n}`);
}
