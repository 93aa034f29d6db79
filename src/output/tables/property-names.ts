import { quantityOf, type Quantity } from '../figures/svg.js';

/** What `props` calls each property, for people. */
export const PROPERTY_NAMES = {
  T: quantityOf('T'),
  p: quantityOf('p'),
  rho: quantityOf('rho'),
  Z: quantityOf('Z'),
  e: quantityOf('e'),
  eDep: { name: 'departure energy', unit: 'J/kg' },
  eDepRatio: { name: 'departure over thermal energy', unit: '' },
  h: { name: 'enthalpy', unit: 'J/kg' },
  s: { name: 'entropy', unit: 'J/(kg K)' },
  sDep: { name: 'departure entropy', unit: 'J/(kg K)' },
  cv: { name: 'cv', unit: 'J/(kg K)' },
  cp: { name: 'cp', unit: 'J/(kg K)' },
  gamma: { name: 'cp / cv', unit: '' },
  c: quantityOf('c'),
  cT: { name: 'isothermal sound speed', unit: 'm/s' },
  dpdT: { name: 'dp/dT at fixed density', unit: 'Pa/K' },
  dpdrho: { name: 'dp/dρ at fixed T', unit: 'm²/s²' },
  dedT: { name: 'de/dT at fixed p', unit: 'J/(kg K)' },
  dvdT: { name: 'dv/dT at fixed p', unit: 'm³/(kg K)' },
  dvdp: { name: 'dv/dp at fixed entropy', unit: 'm³/(kg Pa)' },
} satisfies Record<string, Quantity>;

export type PropertyName = keyof typeof PROPERTY_NAMES;
export const PROPERTY_KEYS = Object.keys(PROPERTY_NAMES) as PropertyName[];
