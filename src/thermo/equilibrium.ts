// Two phases side by side (LA-13981 eqs. 33 to 36).

import { round, withUnit } from '../format.js';
import { total } from '../numerics/integrate.js';
import { bisect, narrow } from '../numerics/roots.js';
import { criticalPacking } from './cubic.js';
import { Components, type MolarPhase } from './fugacity.js';
import { StateError, type Gas } from './gas.js';
import { descend, isTwoPhase, rivalOf } from './stability.js';
import { anyState, type StateInputs } from './states.js';

/** Lists follow the order of `gas.species`. */
export interface Phase {
  moleFractions: number[];
  rho: number;
  /** In J/mol. */
  partialEnthalpies: number[];
  /** In Pa. */
  fugacities: number[];
}

export interface Equilibrium {
  T: number;
  p: number;
  /** By moles. A single phase has 0 if it is denser than at its critical point, and otherwise 1. */
  vapourFraction: number;
  liquid?: Phase;
  vapour?: Phase;
  /** If there are two phases: what a kilogram of each species takes to go from the liquid to the vapour, in J. */
  latentHeat?: number[];
}

export interface SaturationPoint extends Required<Equilibrium> {
  /** A pure species has one point of saturation. A mixture begins to boil at `bubble`, and to condense at `dew`. */
  kind: 'saturation' | 'bubble' | 'dew';
}

const FLASH_STEPS = 100_000;
/** The search for a mixture's phase boundaries takes steps of this ratio. */
const SEARCH_STEP = { p: 1.02, T: 1.002 };

function componentsOf(gas: Gas, values: (number | undefined)[]): Components {
  const components = Components.of(gas);
  if (!components)
    throw new StateError(
      `${gas.label} never condenses. Choose a cubic equation of state, such as peng-robinson.`,
    );
  if (!values.every((value) => value !== undefined && value > 0 && value < Infinity))
    throw new StateError('T and p must be positive numbers.');
  return components;
}

function unconverged(what: string, { T, p }: MolarPhase): StateError {
  return new StateError(
    `${what} did not converge at ${round(T, 6)} K and ${withUnit(p, 'Pa', 6)}. That happens very near a critical point.`,
  );
}

function describe(components: Components, phase: MolarPhase): Phase {
  const fugacities = components.lnPhi(phase).map((lnPhi, i) => phase.x[i] * phase.p * Math.exp(lnPhi));
  return {
    moleFractions: [...phase.x],
    rho: components.density(phase),
    partialEnthalpies: components.partialEnthalpies(phase),
    fugacities,
  };
}

/** `share` is that of the second phase. */
function pair(
  components: Components,
  first: MolarPhase,
  second: MolarPhase,
  share: number,
): Required<Equilibrium> {
  if (second.packing > first.packing) return pair(components, second, first, 1 - share);
  const [liquid, vapour] = [describe(components, first), describe(components, second)];
  const latentHeat = components.species.map(
    ({ molarMass }, i) => (vapour.partialEnthalpies[i] - liquid.partialEnthalpies[i]) / molarMass,
  );
  return { T: first.T, p: first.p, vapourFraction: share, liquid, vapour, latentHeat };
}

/** The second phase's share of the feed, for given ratios of its mole fractions to the first's (Rachford and Rice). */
function split(feed: readonly number[], ratios: number[]): number {
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
  if (most <= 1 || least >= 1) return most <= 1 ? 0 : 1;
  const [from, to] = [1 / (1 - most), 1 / (1 - least)];
  return bisect(
    (share) =>
      share === from ? 1 : total(feed.map((z, i) => (z * (ratios[i] - 1)) / (1 + share * (ratios[i] - 1)))),
    from,
    to,
  );
}

/** Whether the single phase that two of T, p, rho and e fix would stay one phase. Throws a StateError. */
export function isStable(gas: Gas, given: StateInputs): boolean {
  return !isTwoPhase(gas, anyState(gas, given));
}

/** What a gas becomes at a temperature and pressure: one phase or two. Throws a StateError. */
export function flash(gas: Gas, { T, p }: { T: number; p: number }): Equilibrium {
  const components = componentsOf(gas, [T, p]);
  const { feed } = components;
  const whole = components.phase(feed, T, p);
  const rival = rivalOf(components, whole);
  if (!rival) {
    const dense = whole.packing > criticalPacking(components.rules.model);
    return {
      T,
      p,
      vapourFraction: dense ? 0 : 1,
      [dense ? 'liquid' : 'vapour']: describe(components, whole),
    };
  }
  let [first, second] = [whole, descend(components, whole, rival.x, false).phase];
  for (let n = 0; n < FLASH_STEPS; n++) {
    const ratios = first.lnPhi.map((lnPhi, i) => Math.exp(lnPhi - second.lnPhi[i]));
    const share = split(feed, ratios);
    const x = feed.map((z, i) => z / (1 + share * (ratios[i] - 1)));
    [first, second] = [x, x.map((part, i) => part * ratios[i])].map((amounts) => {
      const sum = total(amounts);
      return components.phase(
        amounts.map((amount) => amount / sum),
        T,
        p,
      );
    });
    if (!ratios.every((ratio, i) => Math.abs(first.lnPhi[i] - second.lnPhi[i] - Math.log(ratio)) < 1e-12))
      continue;
    if (Math.abs(first.v / second.v - 1) < 1e-8 || share < -1e-9 || share > 1 + 1e-9) break;
    // A third phase would have less Gibbs energy than the plane that these two share.
    const third = feed.length > 2 ? rivalOf(components, first) : undefined;
    if (third)
      throw new StateError(
        `${gas.label} forms three phases at ${round(T, 6)} K and ${withUnit(p, 'Pa', 6)}, and the flash finds only two.`,
      );
    return pair(components, first, second, Math.min(Math.max(share, 0), 1));
  }
  throw unconverged('the flash', whole);
}

/**
 * Every point at which a second phase appears, at one temperature or one pressure, in rising order of the other.
 * There is none above the critical point, and a mixture may have two dew points. Throws a StateError.
 */
export function saturation(gas: Gas, given: { T: number } | { p: number }): SaturationPoint[] {
  const isothermal = 'T' in given;
  const components = componentsOf(gas, [isothermal ? given.T : given.p]);
  const { feed, species, rules } = components;
  const point = (value: number): [number, number] => (isothermal ? [given.T, value] : [value, given.p]);
  const feedAt = (value: number): MolarPhase => components.phase(feed, ...point(value));
  const hottest = Math.max(...species.map(({ Tc }) => Tc));
  // From the side of the vapour to that of the liquid.
  const [thin, dense] = isothermal ? [1e-20, 1e9] : [1.2 * hottest, 0.15 * hottest];

  // Where the feed jumps from one root to the other. A mixture has two phases there, however narrow their range.
  const isDense = (value: number): boolean => feedAt(value).packing > criticalPacking(rules.model);
  const jump = isDense(dense) && !isDense(thin) ? narrow(isDense, dense, thin).inside : undefined;
  if (feed.length === 1) {
    if (jump === undefined || point(jump)[0] >= hottest) return [];
    const [liquid, vapour] = (['liquid', 'vapour'] as const).map((root) =>
      components.phase(feed, ...point(jump), root),
    );
    return liquid.v < vapour.v ? [{ kind: 'saturation', ...pair(components, liquid, vapour, 1) }] : [];
  }

  const step = SEARCH_STEP[isothermal ? 'p' : 'T'];
  const values = Array.from(
    { length: Math.ceil(Math.abs(Math.log(dense / thin)) / Math.log(step)) },
    (_, n) => Math.min(thin, dense) * step ** n,
  );
  if (jump !== undefined) values.push(jump);
  const rivals = values.sort((a, b) => a - b).map((value) => rivalOf(components, feedAt(value)));
  return values.slice(1).flatMap((_, k): SaturationPoint[] => {
    let rival = rivals[k] ?? rivals[k + 1];
    if (!rival || (rivals[k] && rivals[k + 1])) return [];
    const splits = (value: number): boolean => {
      const found = rivalOf(components, feedAt(value), rival?.x);
      rival = found ?? rival;
      return found !== undefined;
    };
    const [inside, outside] = rivals[k] ? [values[k], values[k + 1]] : [values[k + 1], values[k]];
    const whole = feedAt(narrow(splits, inside, outside, 1e-12).outside);
    const { phase, converged, distance } = descend(components, whole, rival.x, false);
    if (!converged || Math.abs(distance) > 1e-8) throw unconverged('a phase boundary', whole);
    return [{ kind: phase.packing > whole.packing ? 'dew' : 'bubble', ...pair(components, whole, phase, 0) }];
  });
}
