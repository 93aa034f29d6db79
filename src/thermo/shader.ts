import mixtureSource from '../../shaders/thermo/mixture.wgsl?raw';
import perfectSource from '../../shaders/thermo/perfect.wgsl?raw';
import stateSource from '../../shaders/thermo/state.wgsl?raw';
import { assemble, type Constants } from '../gpu/assemble.js';
import { layoutsIn, type Value } from '../gpu/layout.js';
import { BIT } from './conditions.js';
import { SOUND_FLOOR } from './eos/fluid.js';
import { PerfectGas } from './eos/perfect.js';
import { EDGE } from './equilibrium/vapour-edge.js';
import { PRESENT, PURE, type Medium } from './medium.js';

/** The WGSL twin of a medium: files that define `Gas` and `gasState`, their constants, and the bytes of a `Gas`. */
export interface GasShader {
  files: string[];
  constants: Constants;
  uniforms: ArrayBuffer;
}

/** Without `watchEdge` the shader does not look for liquid, and no table is built for that. */
export function gasShader(medium: Medium, watchEdge: boolean): GasShader {
  const [gas] = medium.constituents;
  const perfect = gas instanceof PerfectGas;
  const files = [stateSource, perfect ? perfectSource : mixtureSource];
  const constants = {
    ...BIT,
    CONSTITUENTS: medium.constituents.length,
    CUBIC: medium.isReal,
    FADES: medium.mixtures.at(0)?.model?.fades ?? false,
    SHIFTED: medium.parts.some(({ shift }) => shift !== 0),
    INVERSE_TERMS: medium.parts.some(({ pieces }) => pieces[0].length > 6),
    PIECES: medium.limits.length,
    EDGE_QUADS: EDGE.nodes / 4,
  };
  const values = perfect
    ? {
        gamma: gas.gamma,
        gammaLessOne: gas.gamma - 1,
        inverseGammaLessOne: 1 / (gas.gamma - 1),
        cv: gas.cv,
        inverseCv: 1 / gas.cv,
      }
    : mixtureValues(medium, watchEdge);
  return { files, constants, uniforms: layoutsIn(assemble(files, constants))('Gas').pack(values) };
}

function mixtureValues(medium: Medium, watchEdge: boolean): Value {
  const { u = 0, w = 0 } = medium.mixtures[0].model ?? {};
  const parts = medium.parts.map(({ gasConstant, b, shift, coldest, hottest, critical, pieces }, k) => {
    const edge = watchEdge ? (medium.edges.at(k)?.temperatures ?? []) : [];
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
          power === 0
            ? coefficient - pieces[0][0] + logarithmic * Math.log(1000)
            : coefficient * 1000 ** power,
        );
        return {
          low: scaled.slice(0, 4),
          high: scaled.slice(4, 6),
          inverse: [reciprocal / 1000, logarithmic],
        };
      }),
      edge: Array.from({ length: edge.length / 4 }, (_, n) => edge.slice(4 * n, 4 * n + 4)),
    };
  });
  return {
    u,
    w,
    spread: Math.sqrt(u * u - 4 * w),
    soundFloor: SOUND_FLOOR,
    condensesBelow: watchEdge ? medium.condensesBelow : 0,
    pure: PURE,
    present: PRESENT,
    edgeFirst: EDGE.first,
    edgeStep: EDGE.step,
    limits: medium.limits.slice(0, -1).map((limit) => [limit]),
    pairs: medium.pairs.flat(),
    parts,
  };
}
