// The numbers of the implicit scheme. The shaders get them under the same names.

/** The law of the wall: von Karman's constant as KIVA's k-epsilon implies it, and y+ at the edge of the sublayer. */
export const KARMAN = 0.4327;
export const LOG_LAW_OFFSET = 5.5;
export const SUBLAYER = 11.05;
/** It is the turbulent Schmidt number too. */
export const TURBULENT_PRANDTL = 0.9;
export const EPSILON_PRANDTL = 1.3;
/** A floor under k and epsilon, in SI. */
export const LEAST_EDDY = 1e-16;

/** The step in composition that gives the partial enthalpies. */
export const NUDGE = 1 / 64;
/** An iterate of T or of the specific volume keeps at least this share of its value. */
export const LEAST_SHARE = 0.25;
/** A step that squeezes a cell to this share of its volume is too long. */
export const CRUSHED = 0.35;

/** A diffusion solve ends when its squared residual has fallen by this, or is lost in the rounding of a single. */
export const DIFFUSION_GOAL = 1e-8;
export const ROUNDING_GOAL = 1e-15;
export const MOST_DIFFUSION_ITERATIONS = 4000;
/**
 * Totals change by fluxes, which multiply what a solve leaves by the diffusion number. Beyond this diffusion number
 * the solved value takes over.
 */
export const STIFF_DIFFUSION = 300;
/** The most by which conduction can soften the gas: the greatest ratio of heat capacities of a dilute one. */
export const MOST_SOFTNESS = 1.7;
/** A pressure solve ends when its worst residual has fallen by this, or is this share of the outer tolerance. */
export const PRESSURE_GOAL = 1e-2;
export const PRESSURE_FLOOR = 1e-3;
export const MOST_PRESSURE_ITERATIONS = 300;
/** The weights of two Jacobi sweeps: Chebyshev's, for the upper three quarters of the spectrum. */
export const GENTLE_SWEEP = 0.562;
export const STRONG_SWEEP = 1.39;

/**
 * The share of a cell that may leave it along one axis in a subcycle of the rezone. Subcycles come in pairs
 * that take the axes in opposite orders. Alternating from step to step would keep a steady flow from ever being steady.
 */
export const SUBCYCLE_COURANT = 0.5;
export const MOST_SUBCYCLES = 400;
/** A cell that the piston has flattened limits the step as it did at the start, up to this many times `cfl`. */
export const MOST_FLAT_COURANT = 8;
/** The angle in radians through which swirl may turn in a step. The centrifugal force is explicit. */
export const MOST_TURN = 0.5;
/** The flow's limit on the step is rounded down to a ladder, so that it seldom changes and steps can be planned. */
export const RUNGS_AN_OCTAVE = 4;
