import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic';
import type { FlowState } from 'covolume';

/** In the order of shaders/render/derive.wgsl. */
export const QUANTITIES = [
  'density',
  'pressure',
  'temperature',
  'speed',
  'mach',
  'Z',
  'chosen',
  'vorticity',
  'schlieren',
] as const;

/** What a picture can show. */
export interface Quantity {
  key: string;
  kind: (typeof QUANTITIES)[number];
  label: string;
  name: string;
  unit: string;
  /** 256 colours, as red, green, blue and alpha. */
  colours: Uint8ClampedArray;
  /** The simulation's name for it, if it is one of its extra fields. */
  chosen?: string;
  /** From an exact solution or a probe. */
  of?: (state: Pick<FlowState, 'rho' | 'u' | 'v' | 'p' | 'T' | 'c'> & { Z?: number }) => number | undefined;
}

function palette(colour: (share: number) => string): Uint8ClampedArray {
  const channels = (text: string): number[] =>
    text.startsWith('#')
      ? [1, 3, 5].map((at) => parseInt(text.slice(at, at + 2), 16))
      : (text.match(/\d+/g) ?? []).map(Number);
  return Uint8ClampedArray.from(
    Array.from({ length: 256 }, (_, k) => [...channels(colour(k / 255)), 255]).flat(),
  );
}

const [VIRIDIS, PLASMA, INFERNO, MAGMA, CIVIDIS] = [
  interpolateViridis,
  interpolatePlasma,
  interpolateInferno,
  interpolateMagma,
  interpolateCividis,
].map(palette);
const SIGNED = palette((share) => interpolateRdBu(1 - share));
const SHADOW = palette(
  (share) =>
    `rgb(${Array<number>(3)
      .fill(Math.round(250 * Math.exp(-5 * share)))
      .join()})`,
);

function plain(
  kind: Quantity['kind'],
  label: string,
  unit: string,
  colours: Uint8ClampedArray,
  of?: Quantity['of'],
): Quantity {
  return {
    key: kind,
    kind,
    label,
    name: kind === 'mach' || kind === 'Z' ? label : label.toLowerCase(),
    unit,
    colours,
    of,
  };
}

const COMMON = [
  plain('density', 'Density', 'kg/m³', VIRIDIS, ({ rho }) => rho),
  plain('pressure', 'Pressure', 'Pa', PLASMA, ({ p }) => p),
  plain('temperature', 'Temperature', 'K', INFERNO, ({ T }) => T),
  plain('speed', 'Speed', 'm/s', MAGMA, ({ u, v }) => Math.hypot(u, v)),
  plain('mach', 'Mach number', '', MAGMA, ({ u, v, c }) => Math.hypot(u, v) / c),
  plain('Z', 'Z', '', CIVIDIS, ({ Z }) => Z),
  plain('vorticity', 'Vorticity', '1/s', SIGNED),
  { ...plain('schlieren', 'Schlieren', 'kg/m⁴', SHADOW), name: 'density gradient' },
];

const EXTRAS = new Map([
  ['w', ['Swirl speed', 'm/s']],
  ['k', ['Turbulent energy', 'm²/s²']],
  ['epsilon', ['Dissipation', 'm²/s³']],
]);

export function quantitiesFor(extraFields: readonly string[]): Quantity[] {
  const extras = extraFields.map((key): Quantity => {
    const [label, unit] = EXTRAS.get(key) ?? [`${key.slice(2)} mass fraction`, ''];
    const isSpecies = !EXTRAS.has(key);
    return {
      key,
      kind: 'chosen',
      chosen: key,
      label,
      name: isSpecies ? label : label.toLowerCase(),
      unit,
      colours: isSpecies ? CIVIDIS : VIRIDIS,
    };
  });
  return [...COMMON, ...extras];
}

export type Range = readonly [number, number];

/** The colour scale for some extremes. One no wider than rounding error is opened up, or that error would fill it. */
export function scaleFor({ kind }: Quantity, [low, high]: Range, noise: number): Range {
  const size = Math.max(Math.abs(low), Math.abs(high), noise);
  // The few cells in a shock or a corner would wash out the rest.
  if (kind === 'vorticity') return [-0.4 * size, 0.4 * size];
  if (kind === 'schlieren') return [0, 0.5 * size];
  if (kind === 'speed' || kind === 'mach') return [0, size];
  return high - low > 2e-5 * size && size > 0
    ? [low, high]
    : [low - (0.005 * size || 0.5), high + (0.005 * size || 0.5)];
}
