// The constants of the explicit schemes that both engines share.

import { AXES } from '../../mesh/metrics.js';

/** A section keeps the flux of mass, and of the momentum along each axis. */
export const FLUX_COMPONENTS = 1 + AXES.length;

/** See shaders/physics/species-flux.wgsl. */
export const SPECIES_LIMITS = {
  /** The double flux acts where the error in pressure is above this share of the pressure, */
  LEAST_ERROR: 1e-4,
  /** and the jumps to the neighbours sum to less than this share, so that no shock is near. */
  MOST_JUMPS: 0.1,
  /** A mass fraction that falls below this has the step taken again. Above it, the fraction is clipped at zero. */
  LEAST_FRACTION: -1e-4,
};
