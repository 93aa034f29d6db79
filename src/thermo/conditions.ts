/** What can be amiss in a cell. Both engines report a set of them as bits, numbered in this order. */
export const CONDITIONS = [
  'FLOORED',
  'EXTRAPOLATED',
  /** Gases mix where one of them might condense. That takes a stability test, which is left to the host. */
  'COLD_MIXTURE',
  'LIQUID',
  'TWO_PHASE',
  'UNSTABLE',
  'NO_TEMPERATURE',
  'NO_VOLUME',
  'NO_DENSITY',
] as const;

export type Condition = (typeof CONDITIONS)[number];

export const BIT = Object.fromEntries(CONDITIONS.map((name, k) => [name, 1 << k])) as Record<
  Condition,
  number
>;

/** The equation of state has no answer. */
export const FAULTS = BIT.NO_TEMPERATURE | BIT.NO_VOLUME | BIT.NO_DENSITY;

/** The gas is no longer one stable phase. */
export const CONDENSED = BIT.TWO_PHASE | BIT.UNSTABLE;
