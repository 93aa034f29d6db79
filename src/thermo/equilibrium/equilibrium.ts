// The equilibrium of a liquid with a vapour (LA-13981 eqs. 33 to 36).

import { round, withUnit } from '../../format.js';
import { normalised, total } from '../../numerics/integrate.js';
import { bisect, narrow } from '../../numerics/roots.js';
import { StateError, type Gas, type Root } from '../gas.js';
import { anyState, type StateInputs } from '../states.js';
import { Components, type MolarPhase } from './fugacity.js';
import { incipientPhase, isTwoPhase, minimiseDistance, startAt } from './stability.js';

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
  /**
   * The vapour's share of the moles. A single phase has 0 if it is denser than at its critical point, and otherwise 1.
   */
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

const FREE_STEPS = 50;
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
    `${what} did not converge at ${round(T, 6)} K and ${withUnit(p, 'Pa', 6)}. It may be very near a critical point, or have three phases.`,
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

/** Describes two phases as a liquid and a vapour. `share` is the second phase's share of the moles. */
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
function rachfordRice(feed: readonly number[], ratios: number[]): number {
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

/** Divides the feed between two phases until their fugacities agree, by successive substitution. */
function equalFugacities(
  components: Components,
  first: MolarPhase,
  second: MolarPhase,
): { first: MolarPhase; second: MolarPhase; share: number } | undefined {
  const { feed } = components;
  const { T, p } = first;
  const wanted = (): number[] => first.lnPhi.map((lnPhi, i) => lnPhi - second.lnPhi[i]);
  let logs = wanted();
  let roots: (Root | undefined)[] = [];
  for (let n = 0; n < FLASH_STEPS; n++) {
    // If it has not settled by now it may be swinging, so the phases keep their roots and the steps are halved.
    if (n === FREE_STEPS) roots = [first, second].map((phase) => startAt(components, phase).root);
    const ratios = logs.map(Math.exp);
    const share = rachfordRice(feed, ratios);
    const x = feed.map((z, i) => z / (1 + share * (ratios[i] - 1)));
    [first, second] = [x, x.map((part, i) => part * ratios[i])].map((amounts, k) =>
      components.phase(normalised(amounts), T, p, roots[k]),
    );
    const changes = wanted().map((log, i) => log - logs[i]);
    if (changes.some(Number.isNaN)) break;
    if (changes.every((change) => Math.abs(change) < 1e-12)) {
      const real = Math.abs(first.v / second.v - 1) > 1e-8 && share > -1e-9 && share < 1 + 1e-9;
      return real ? { first, second, share: Math.min(Math.max(share, 0), 1) } : undefined;
    }
    logs = logs.map((log, i) => log + (n < FREE_STEPS ? 1 : 0.5) * changes[i]);
  }
  return undefined;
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
  const incipient = incipientPhase(components, whole);
  if (!incipient) {
    const dense = components.isDense(whole);
    return {
      T,
      p,
      vapourFraction: dense ? 0 : 1,
      [dense ? 'liquid' : 'vapour']: describe(components, whole),
    };
  }
  // If a third phase would lower the Gibbs energy of a pair, the pair is not the answer. That phase may replace one of
  // the two.
  const waiting = [[whole, minimiseDistance(components, whole, startAt(components, incipient), false).phase]];
  let hasThirdPhase = false;
  for (const [one, other] of waiting) {
    const found = equalFugacities(components, one, other);
    if (!found) continue;
    const third = incipientPhase(components, found.first);
    if (!third) return pair(components, found.first, found.second, found.share);
    const { phase } = minimiseDistance(components, found.first, startAt(components, third), false);
    if (!hasThirdPhase) waiting.push([found.first, phase], [found.second, phase]);
    hasThirdPhase = true;
  }
  if (!hasThirdPhase) throw unconverged('the flash', whole);
  throw new StateError(
    `${gas.label} forms three phases at ${round(T, 6)} K and ${withUnit(p, 'Pa', 6)}, and the flash finds only two.`,
  );
}

/**
 * Every point at which a second phase appears, at one temperature or one pressure, in rising order of the other.
 * There is none above the critical point, and a mixture may have two dew points. Throws a StateError.
 */
export function saturation(gas: Gas, given: { T: number } | { p: number }): SaturationPoint[] {
  const isothermal = 'T' in given;
  if (isothermal && 'p' in given)
    throw new StateError('saturation takes T or p, not both. For both, use flash.');
  const components = componentsOf(gas, [isothermal ? given.T : given.p]);
  const { feed, species } = components;
  const point = (value: number): [number, number] => (isothermal ? [given.T, value] : [value, given.p]);
  const feedAt = (value: number): MolarPhase => components.phase(feed, ...point(value));
  const hottest = Math.max(...species.map(({ Tc }) => Tc));
  // The search runs from the side of the vapour to that of the liquid.
  const [thin, dense] = isothermal ? [1e-20, 1e9] : [1.2 * hottest, 0.15 * hottest];

  // This is where the feed jumps from one root to the other. A mixture has two phases there, however narrow their
  // range.
  const isDense = (value: number): boolean => components.isDense(feedAt(value));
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
  const incipients = values.sort((a, b) => a - b).map((value) => incipientPhase(components, feedAt(value)));
  return values.slice(1).flatMap((_, k): SaturationPoint[] => {
    let incipient = incipients[k] ?? incipients[k + 1];
    if (!incipient || (incipients[k] && incipients[k + 1])) return [];
    const splits = (value: number): boolean => {
      const found = incipientPhase(components, feedAt(value), incipient && startAt(components, incipient));
      incipient = found ?? incipient;
      return found !== undefined;
    };
    const [inside, outside] = incipients[k] ? [values[k], values[k + 1]] : [values[k + 1], values[k]];
    const whole = feedAt(narrow(splits, inside, outside, 1e-12).outside);
    const { phase, converged, distance } = minimiseDistance(
      components,
      whole,
      startAt(components, incipient),
      false,
    );
    if (!converged || Math.abs(distance) > 1e-8) throw unconverged('a phase boundary', whole);
    return [{ kind: phase.packing > whole.packing ? 'dew' : 'bubble', ...pair(components, whole, phase, 0) }];
  });
}
