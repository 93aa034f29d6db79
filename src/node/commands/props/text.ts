// The answers of `props`, for people.

import type { Expansion } from '../../../exact/isentrope.js';
import { round, withUnit } from '../../../format.js';
import { PROPERTY_KEYS, PROPERTY_NAMES } from '../../../output/tables/property-names.js';
import type { Equilibrium, SaturationPoint } from '../../../thermo/equilibrium/equilibrium.js';
import { isTwoPhase } from '../../../thermo/equilibrium/stability.js';
import type { Gas } from '../../../thermo/gas.js';
import type { Properties } from '../../../thermo/properties.js';
import { criticalPointOf, describeState, isLiquid } from '../../../thermo/states.js';
import { columns } from '../terminal.js';

const DIGITS = 7;

export function stateText(gas: Gas, state: Properties): string {
  const rows = PROPERTY_KEYS.map((key) => [
    key,
    PROPERTY_NAMES[key].name,
    `${round(state[key], DIGITS)} ${PROPERTY_NAMES[key].unit}`,
  ]);
  const fugacities = gas.species.map((name, k) => [
    'lnPhi',
    `ln of the fugacity coefficient of ${name}`,
    round(state.lnPhi[k], DIGITS),
  ]);
  return `${gas.label}${isLiquid(state, criticalPointOf(gas, state.T)) ? ', a liquid' : ''}${isTwoPhase(gas, state) ? ', metastable' : ''}\n\n${columns([...rows, ...fugacities])}`;
}

function phaseTable(gas: Gas, { liquid, vapour, latentHeat }: Equilibrium): string {
  const both = (pick: (phase: NonNullable<typeof liquid>) => number): string[] =>
    [liquid, vapour].map((phase) => (phase ? round(pick(phase), DIGITS) : '-'));
  const rows = [
    ['', 'liquid', 'vapour', latentHeat ? 'latent heat (J/kg)' : ''],
    ['density (kg/m³)', ...both(({ rho }) => rho), ''],
    ...gas.species.map((name, k) => [
      `mole fraction of ${name}`,
      ...both(({ moleFractions }) => moleFractions[k]),
      latentHeat ? round(latentHeat[k], DIGITS) : '',
    ]),
  ];
  return columns(rows, 1);
}

function at({ T, p }: Equilibrium): string {
  return `${round(T, DIGITS)} K and ${withUnit(p, 'Pa', DIGITS)}`;
}

export function flashText(gas: Gas, found: Equilibrium): string {
  const phases = found.latentHeat
    ? `two phases, with ${round(found.vapourFraction, DIGITS)} of the moles in the vapour`
    : 'one phase';
  return `${gas.label} at ${at(found)}: ${phases}\n\n${phaseTable(gas, found)}`;
}

export function saturationText(gas: Gas, points: SaturationPoint[]): string {
  return [
    gas.label,
    ...points.map(
      (point) =>
        `${point.kind === 'saturation' ? 'saturation' : `${point.kind} point`} at ${at(point)}\n${phaseTable(gas, point)}`,
    ),
  ].join('\n\n');
}

const EXPANSION_COLUMNS = {
  p: 'p (Pa)',
  T: 'T (K)',
  rho: 'rho (kg/m³)',
  c: 'c (m/s)',
  outflowSpeed: 'outflow (m/s)',
  waveSpeed: 'wave (m/s)',
  nozzleSpeed: 'nozzle (m/s)',
  massFlux: 'mass flux (kg/(m² s))',
};
export const EXPANSION_KEYS = Object.keys(EXPANSION_COLUMNS) as (keyof typeof EXPANSION_COLUMNS)[];

export function expansionEnd({ rows, end }: Expansion): string | undefined {
  const reasons = {
    pressure: undefined,
    saturation: 'at saturation, where a second phase would form',
    data: 'where its heat capacities end',
  };
  return reasons[end] && `The isentrope stops ${reasons[end]}: ${describeState(rows[rows.length - 1])}.`;
}

export function expansionText(gas: Gas, expansion: Expansion): string {
  const { rows, throat } = expansion;
  const table = columns(
    [Object.values(EXPANSION_COLUMNS), ...rows.map((row) => EXPANSION_KEYS.map((key) => round(row[key], 6)))],
    0,
  );
  const notes = [
    'Outflow and wave are the speeds of the gas and of the decompression wave in a pipe. The last two columns are for steady flow from a vessel.',
    throat &&
      `A nozzle chokes at ${describeState(throat)}, with a mass flux of ${round(throat.massFlux, 6)} kg/(m² s).`,
    expansionEnd(expansion),
  ];
  return `${gas.label}, expanding from rest\n\n${table}\n\n${notes.filter(Boolean).join('\n')}`;
}
