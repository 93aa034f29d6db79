import { MOLAR_GAS_CONSTANT } from './gas.js';
import { molarMassOf, type Composition, type Species } from './species.js';

/**
 * A species' molar internal energy over R, as the coefficients of T^0 to T^5, in the range that holds T.
 * Below its fits the lowest one goes on. Above them cv stays constant, as the polynomials soon turn negative.
 */
function energyPolynomial(species: Species, T: number): number[] {
  const top = species.ranges[species.ranges.length - 1];
  if (T > top) {
    const last = energyPolynomial(species, top);
    const cv = slope(last, top);
    return [value(last, top) - cv * top, cv, 0, 0, 0, 0];
  }
  const a = species.nasa7[species.ranges.findIndex((bound, k) => k > 0 && T <= bound) - 1];
  return [a[5], a[0] - 1, a[1] / 2, a[2] / 3, a[3] / 4, a[4] / 5];
}

function value(k: number[], T: number): number {
  return k[0] + T * (k[1] + T * (k[2] + T * (k[3] + T * (k[4] + T * k[5]))));
}

function slope(k: number[], T: number): number {
  return k[1] + T * (2 * k[2] + T * (3 * k[3] + T * (4 * k[4] + T * 5 * k[5])));
}

/** The ideal-gas internal energy of a fixed composition: one piecewise polynomial, however many species. */
export class IdealEnergy {
  /** Piece k holds up to `limits[k]`; the last limit is infinite. */
  readonly limits: number[];
  /** In J/kg, the coefficients of T^0 to T^5 for each piece. */
  readonly pieces: number[][];

  constructor(composition: Composition) {
    const bounds = [...composition.keys()].flatMap((species) => species.ranges.slice(1));
    this.limits = [...new Set(bounds), Infinity].sort((a, b) => a - b);
    const gasConstant = MOLAR_GAS_CONSTANT / molarMassOf(composition);
    this.pieces = this.limits.map((limit) =>
      [0, 1, 2, 3, 4, 5].map((power) =>
        [...composition].reduce(
          (sum, [s, x]) => sum + x * gasConstant * energyPolynomial(s, limit)[power],
          0,
        ),
      ),
    );
  }

  energy(T: number): number {
    return value(this.piece(T), T);
  }

  cv(T: number): number {
    return slope(this.piece(T), T);
  }

  private piece(T: number): number[] {
    let k = 0;
    while (T > this.limits[k]) k++;
    return this.pieces[k];
  }
}
