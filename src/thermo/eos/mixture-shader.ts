// The constants and the uniform of shaders/thermo/mixture.wgsl.

import source from '../../../shaders/thermo/mixture.wgsl?raw';
import type { Value } from '../../gpu/layout.js';
import { PRESENT, PURE, SATURATION_NODES } from '../conditions.js';
import type { CriticalPoint } from '../gas.js';
import { gasShader, type GasShader } from '../shader.js';
import type { Attraction } from './cubic.js';
import { SOUND_FLOOR, type Coefficients } from './fluid.js';
import type { CubicModel } from './models.js';

/** One constituent, with its polynomials on the temperature ranges that all the constituents share. */
export interface Part extends Coefficients {
  /** The range in which its heat capacity is known. */
  coldest: number;
  hottest: number;
  critical: CriticalPoint | undefined;
}

/** All that is needed to mix some constituents in any proportions. */
export interface MixingTable {
  model: CubicModel | undefined;
  /** The temperatures at which any polynomial ends, and then infinity. */
  limits: readonly number[];
  parts: readonly Part[];
  /** The attraction between each pair of constituents. */
  pairs: readonly (readonly Attraction[])[];
}

/** `saturation` has each constituent's table of temperatures. Without it, the shader does not look for a second phase. */
export function mixtureShader(
  { model, limits, parts, pairs }: MixingTable,
  saturation?: { condensesBelow: number; tables: readonly number[][] },
): GasShader {
  const { u = 0, w = 0, fades = false } = model ?? {};
  const constants = {
    CONSTITUENTS: parts.length,
    REAL_GAS: model !== undefined,
    FADES: fades,
    SHIFTED: parts.some(({ shift }) => shift !== 0),
    INVERSE_TERMS: parts.some(({ pieces }) => pieces[0].length > 6),
    PIECES: limits.length,
    SATURATION_QUADS: SATURATION_NODES.count / 4,
  };
  return gasShader(source, constants, {
    u,
    w,
    spread: Math.sqrt(u * u - 4 * w),
    soundFloor: SOUND_FLOOR,
    condensesBelow: saturation?.condensesBelow ?? 0,
    pure: PURE,
    present: PRESENT,
    saturationFirst: SATURATION_NODES.first,
    saturationStep: SATURATION_NODES.step,
    limits: limits.slice(0, -1).map((limit) => [limit]),
    pairs: pairs.flat(),
    parts: parts.map((part, k) => constituentValue(part, saturation?.tables.at(k) ?? [])),
  });
}

/** The shader's `struct Constituent`. */
function constituentValue(part: Part, saturation: readonly number[]): Value {
  const { gasConstant, b, shift, coldest, hottest, critical, pieces, energyZero } = part;
  return {
    gasConstant,
    b,
    shift,
    coldest,
    hottest,
    critical: critical ? [critical.T, critical.rho] : [],
    // In thousands of kelvin, the coefficients all have the size of an energy.
    pieces: pieces.map((piece) => {
      const [reciprocal = 0, logarithmic = 0] = piece.slice(6);
      const scaled = piece.map((coefficient, power) =>
        power === 0 ? coefficient - energyZero + logarithmic * Math.log(1000) : coefficient * 1000 ** power,
      );
      return {
        low: scaled.slice(0, 4),
        high: scaled.slice(4, 6),
        inverse: [reciprocal / 1000, logarithmic],
      };
    }),
    saturation: Array.from({ length: saturation.length / 4 }, (_, n) => saturation.slice(4 * n, 4 * n + 4)),
  };
}
