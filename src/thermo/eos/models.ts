// The cubic equations of state. An entry here is all that a new one needs: see docs/gases.md.

/** p = R T / (v - b) - a(T) / (v^2 + u b v + w b^2), with a = omegaA (R Tc g)^2 / Pc and b = omegaB R Tc / Pc. */
export interface CubicModel {
  label: string;
  u: number;
  w: number;
  omegaA: number;
  omegaB: number;
  /** m in g = 1 + m (1 - sqrt(T / Tc)), from the acentric factor. Without it, m is 0. */
  slope?: (omega: number) => number;
  /** Whether g has the further factor (T / Tc)^(-1/4). */
  fades?: boolean;
}

const PENG_ROBINSON = { u: 2, w: -1, omegaA: 0.4572355289213823, omegaB: 0.07779607390388846 };
const REDLICH_KWONG = { u: 1, w: 0, omegaA: 0.4274802335403413, omegaB: 0.0866403499649577 };

function slope1976(omega: number): number {
  return 0.37464 + 1.54226 * omega - 0.26992 * omega ** 2;
}

function slope1978(omega: number): number {
  return omega <= 0.491
    ? slope1976(omega)
    : 0.379642 + 1.48503 * omega - 0.164423 * omega ** 2 + 0.016666 * omega ** 3;
}

export const CUBIC_MODELS: Readonly<Record<string, CubicModel>> = {
  'peng-robinson': { label: 'Peng-Robinson', ...PENG_ROBINSON, slope: slope1976 },
  'peng-robinson-78': { label: 'Peng-Robinson (1978)', ...PENG_ROBINSON, slope: slope1978 },
  'soave-redlich-kwong': {
    label: 'Soave-Redlich-Kwong',
    ...REDLICH_KWONG,
    slope: (omega) => 0.48 + 1.574 * omega - 0.176 * omega ** 2,
  },
  'redlich-kwong': { label: 'Redlich-Kwong', ...REDLICH_KWONG, fades: true },
  'van-der-waals': { label: 'van der Waals', u: 0, w: 0, omegaA: 27 / 64, omegaB: 1 / 8 },
};
