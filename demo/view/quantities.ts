import { describeField, machOf, speedOf, type FlowState } from 'covolume';
import { rgb } from 'd3-color';
import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic';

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
  /** Works the quantity out from the state of an exact solution or a probe. */
  of?: (state: Pick<FlowState, 'rho' | 'u' | 'v' | 'p' | 'T' | 'c'> & { Z?: number }) => number | undefined;
}

function palette(colour: (share: number) => string): Uint8ClampedArray {
  const colours = Array.from({ length: 256 }, (_, k) => rgb(colour(k / 255)));
  return Uint8ClampedArray.from(colours.flatMap(({ r, g, b }) => [r, g, b, 255]));
}

const [VIRIDIS, PLASMA, INFERNO, MAGMA, CIVIDIS] = [
  interpolateViridis,
  interpolatePlasma,
  interpolateInferno,
  interpolateMagma,
  interpolateCividis,
].map(palette);
const SIGNED = palette((share) => interpolateRdBu(1 - share));
const SHADOW = palette((share) => {
  const level = 250 * Math.exp(-5 * share);
  return rgb(level, level, level).formatRgb();
});

/** How the library labels one of its fields: `name` within a sentence, and `label` in the menu. */
function wordsFor(field: string): Pick<Quantity, 'label' | 'name' | 'unit'> {
  const { label, unit } = describeField(field);
  // A species keeps its own spelling.
  return { name: label, label: isFraction(field) ? label : label[0].toUpperCase() + label.slice(1), unit };
}

function isFraction(field: string): boolean {
  return field.startsWith('Y_');
}

const COMMON: Omit<Quantity, 'key'>[] = [
  { kind: 'density', ...wordsFor('rho'), colours: VIRIDIS, of: ({ rho }) => rho },
  { kind: 'pressure', ...wordsFor('p'), colours: PLASMA, of: ({ p }) => p },
  { kind: 'temperature', ...wordsFor('T'), colours: INFERNO, of: ({ T }) => T },
  { kind: 'speed', ...wordsFor('speed'), colours: MAGMA, of: speedOf },
  { kind: 'mach', ...wordsFor('mach'), colours: MAGMA, of: machOf },
  { kind: 'Z', ...wordsFor('Z'), colours: CIVIDIS, of: ({ Z }) => Z },
  // These two are gradients that only the page works out.
  { kind: 'vorticity', label: 'Vorticity', name: 'vorticity', unit: '1/s', colours: SIGNED },
  { kind: 'schlieren', label: 'Schlieren', name: 'density gradient', unit: 'kg/m⁴', colours: SHADOW },
];

export function quantitiesFor(extraFields: readonly string[]): Quantity[] {
  const extras = extraFields.map((key): Quantity => ({
    key,
    kind: 'chosen',
    chosen: key,
    ...wordsFor(key),
    colours: isFraction(key) ? CIVIDIS : VIRIDIS,
  }));
  return [...COMMON.map((quantity) => ({ key: quantity.kind, ...quantity })), ...extras];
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
