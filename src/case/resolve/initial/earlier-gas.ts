// Finds the gas of an earlier run among the species of this case, and checks that it behaves as it did.

import { greatest, least, max, range, sum } from 'd3-array';
import { round } from '../../../format.js';
import type { Gas } from '../../../thermo/gas.js';
import { CaseError, quote, type Path } from '../../errors.js';
import type { FinalTable } from '../../formats/runs/final-table.js';
import type { EarlierCase } from '../../formats/runs/summary.js';
import type { Amounts, GasSettings } from '../../schema/gas-schema.js';
import { toSI } from '../../units.js';
import type { InflowContext } from '../inflow.js';

/** So many rows are checked, and the densest. */
const SAMPLES = 32;
/** Single precision leaves p and e well within this of what rho and T give. */
const MOST_MISFIT = 1e-3;
const CURE = 'Give both cases the same gas.';

interface Context extends InflowContext {
  path: Path;
  refuse: (message: string) => Error;
}

function describe({ eos, gamma, molarMass }: EarlierCase['gas']): string {
  if (eos) return `eos ${quote(eos)}`;
  if (gamma === undefined || molarMass === undefined) return 'none that it names';
  return `gamma ${round(gamma, 6)} and ${round(1e3 * toSI(molarMass, 'molar mass'), 6)} g/mol`;
}

/** Amounts that sum to 1, which draw no remark. */
function rescaled(amounts: Amounts | undefined): Amounts | undefined {
  if (typeof amounts !== 'object') return amounts;
  const whole = sum(Object.values(amounts));
  return Object.fromEntries(Object.entries(amounts).map(([name, amount]) => [name, amount / whole]));
}

export function gasesOf(
  { fields: { rho, T, p, e, c }, species, fractions }: FinalTable,
  old: EarlierCase,
  settings: GasSettings,
  { family, states, path, refuse }: Context,
): {
  gases: Gas[];
  gasAt: (row: number) => Gas;
  /** The gas of one of that run's states. */
  gasOf: (state: EarlierCase['states'][string]) => Gas | undefined;
} {
  if (describe(old.gas) !== describe(settings))
    throw refuse(`has another gas: ${describe(old.gas)}, against ${describe(settings)} here. ${CURE}`);
  const known = ({ moles, masses }: { moles?: Amounts; masses?: Amounts }): Gas | undefined => {
    try {
      return family.of({ moles: rescaled(moles), masses: rescaled(masses) }, path);
    } catch (error) {
      if (error instanceof CaseError) return undefined;
      throw error;
    }
  };
  const densest = greatest(range(rho.length), (row) => rho[row]) ?? 0;
  const rows = [densest, ...range(SAMPLES).map((k) => Math.floor((k * rho.length) / SAMPLES))];
  const misfit = (gasAt: (row: number) => Gas): number =>
    max(rows, (row) => {
      const state = gasAt(row).state(rho[row], T[row]);
      const ofPressure = Math.abs(state.p - p[row]) / Math.max(rho[row] * c[row] ** 2, p[row]);
      return Math.max(ofPressure, Math.abs(state.e - e[row]) / (state.cv * state.T));
    }) ?? Infinity;

  const gases = species.map((name) => {
    const gas = known({ masses: name });
    if (!gas) throw refuse(`holds ${quote(name)}, which this case does not know. ${CURE}`);
    return gas;
  });
  if (gases.length === 0) {
    // The table does not name a composition that is the same everywhere, so it is the one that fits.
    const named = [old.gas, ...Object.values(old.states)].flatMap((amounts) => known(amounts) ?? []);
    const own = [family.usual ?? [], ...[...states.values()].map(({ gas }) => gas)].flat();
    const best = least([...named, ...own], (gas) => misfit(() => gas));
    if (best) gases.push(best);
  }
  const gasAt = (row: number): Gas =>
    species.length > 0
      ? family.of({ masses: Object.fromEntries(species.map((name, n) => [name, fractions[n][row]])) }, path)
      : gases[0];
  if (gases.length === 0 || misfit(gasAt) > MOST_MISFIT)
    throw refuse(
      `has another gas: at its densities and temperatures, that of this case has other pressures or energies. ${CURE}`,
    );
  return {
    gases,
    gasAt,
    gasOf: (state) =>
      species.length > 0 ? known((state.moles ?? state.masses) ? state : old.gas) : gases[0],
  };
}
