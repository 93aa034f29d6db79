/** What can go wrong in a cell. Both engines report a set of these as bits, numbered in this order. */
export const CONDITIONS = [
  /** The internal energy was lost in the rounding error of the kinetic energy, and was raised to a floor. */
  'FLOORED',
  /** The temperature is outside the range of the heat-capacity fits. */
  'EXTRAPOLATED',
  /** Gases mix where one of them might condense. That takes a stability test, which is left to the host. */
  'COLD_MIXTURE',
  'LIQUID',
  'TWO_PHASE',
  /** The pressure, or its slope with density, is not positive. */
  'UNSTABLE',
  'NO_TEMPERATURE',
  /** The gas is so dense that its molecules would fill more than all space. */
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

/** A cell with a greater mass fraction than this of one constituent is judged as if it held only that one. */
export const PURE = 0.999;
/** A constituent's range of fits is checked only where its mass fraction is greater than this. */
export const PRESENT = 0.01;

/**
 * The nodes of the table by which TWO_PHASE is judged. They are evenly spaced in ln(rho / (maxDensity - rho)), from a
 * pressure of about a pascal to a cold liquid.
 */
export const SATURATION_NODES = { count: 128, first: -18, step: 0.165 };
