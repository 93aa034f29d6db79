// What fills a mesh. Where compositions differ, cells carry the mass fractions of a few constituents: the
// distinct compositions themselves, or the species if those are fewer. So helium and air take two, not four.

import { oneLine } from '../format.js';
import { BIT } from './conditions.js';
import { crossAttraction, type Attraction } from './eos/cubic.js';
import { Fluid, type Coefficients } from './eos/fluid.js';
import { energyPieces, pieceLimits } from './eos/ideal-gas.js';
import { Mixture } from './eos/mixture.js';
import { VapourEdge } from './equilibrium/vapour-edge.js';
import { isUnstable, type EquationOfState, type Gas, type GasState } from './gas.js';
import { blend, type Species } from './species/species.js';
import { isLiquid } from './states.js';

/** A cell with more than this of one constituent is judged as that one. */
export const PURE = 0.999;
/** A constituent's range of fits counts where there is more than this of it. */
export const PRESENT = 0.01;
/** So that a state on the very bound of the fits is not outside them by rounding. */
const LEEWAY = 1e-4;

function massFraction(gas: Mixture, species: Species): number {
  return ((gas.composition.get(species) ?? 0) * species.molarMass) / gas.molarMass;
}

function isSame(one: Gas, other: Gas): boolean {
  if (!(one instanceof Mixture && other instanceof Mixture)) return one === other;
  for (const { composition } of [one, other])
    for (const species of composition.keys())
      if (!(Math.abs(massFraction(one, species) - massFraction(other, species)) < 1e-13)) return false;
  return true;
}

function sortOut(gases: readonly Gas[]): { distinct: Gas[]; mixtures: Mixture[]; species: Species[] } {
  const distinct: Gas[] = [];
  for (const gas of gases) if (!distinct.some((other) => isSame(gas, other))) distinct.push(gas);
  const mixtures = distinct.filter((gas) => gas instanceof Mixture);
  const species = [...new Set(mixtures.flatMap(({ composition }) => [...composition.keys()]))];
  return { distinct, mixtures, species };
}

/** How many mixtures a medium of these gases would carry. It is known long before that could be built. */
export function constituentCount(gases: readonly Gas[]): number {
  const { mixtures, species } = sortOut(gases);
  return Math.min(mixtures.length, species.length);
}

export class Medium {
  readonly constituents: Gas[];
  /** The constituents again, unless the gas is a perfect one. */
  readonly mixtures: Mixture[];
  readonly transported: boolean;
  /** Those whose mass fractions vary: none, unless they are transported. */
  readonly species: Species[];
  /** For each of those, its mass fraction in each constituent. */
  readonly speciesShares: number[][];
  readonly limits: number[];
  /** Each constituent on the common `limits`, and the attraction of each pair of them. */
  readonly parts: (Coefficients & {
    coldest: number;
    hottest: number;
    critical: ReturnType<Mixture['criticalPoint']>;
  })[];
  readonly pairs: Attraction[][];
  readonly condensesBelow: number;
  private readonly fluid: Fluid | undefined;
  private tabulated: VapourEdge[] | undefined;

  /** The gases must be one perfect gas, or mixtures under the same rules. */
  constructor(gases: readonly Gas[]) {
    const { distinct, mixtures, species } = sortOut(gases);
    const rules = mixtures.at(0)?.rules;
    this.transported = distinct.length > 1;
    this.species = this.transported ? species : [];
    this.mixtures =
      mixtures.length > species.length
        ? species.map((one) => new Mixture(new Map([[one, 1]]), rules))
        : mixtures;
    this.constituents = this.transported ? this.mixtures : distinct;
    this.speciesShares = this.species.map((one) => this.mixtures.map((gas) => massFraction(gas, one)));
    this.limits = pieceLimits(species);
    this.parts = this.mixtures.map((gas) => ({
      ...gas.coefficients,
      pieces: energyPieces(gas.composition, this.limits, species),
      coldest: gas.fittedRange[0] * (1 - LEEWAY),
      hottest: gas.fittedRange[1] * (1 + LEEWAY),
      critical: gas.criticalPoint(),
    }));
    this.pairs = this.mixtures.map((one) =>
      this.mixtures.map((other) =>
        rules ? crossAttraction(one.composition, other.composition, rules) : [0, 0, 0, 0],
      ),
    );
    this.condensesBelow = Math.max(0, ...this.mixtures.map((gas) => gas.condensesBelow));
    this.fluid = this.transported
      ? new Fluid(blankLike(this.parts[0]), this.limits, rules?.model)
      : undefined;
  }

  get label(): string {
    if (!this.transported) return this.constituents[0].label;
    return `${this.mixtures[0].model?.label ?? 'ideal'} ${this.species.map(({ id }) => oneLine(id)).join(', ')}, transported`;
  }

  /** Whether it has a cubic. */
  get isReal(): boolean {
    return this.condensesBelow > 0;
  }

  /** Whether p, T and c cost enough that an engine should store them rather than compute them again. */
  get iterative(): boolean {
    return this.mixtures.length > 0;
  }

  /** For each constituent of a real gas. They take some milliseconds, so they wait until they are needed. */
  get edges(): VapourEdge[] {
    return (this.tabulated ??= this.isReal ? this.mixtures.map((gas) => new VapourEdge(gas)) : []);
  }

  /** The constituents' shares in one of the gases that this was made from. */
  fractionsOf(gas: Gas): number[] {
    const whole = this.constituents.map((constituent) => Number(isSame(gas, constituent)));
    if (whole.includes(1) || !(gas instanceof Mixture)) return whole;
    return this.species.map((species) => massFraction(gas, species));
  }

  /** The equation of state at some fractions. It is one object, which holds only until the next call. */
  at(fractions: ArrayLike<number>): EquationOfState {
    const { fluid, parts, pairs } = this;
    if (!fluid) return this.constituents[0];
    const mixed = fluid.coefficients;
    mixed.gasConstant = mixed.b = mixed.shift = 0;
    for (let k = 0; k < mixed.a.length; k++) mixed.a[k] = 0;
    for (let n = 0; n < mixed.pieces.length; n++)
      for (let k = 0; k < mixed.pieces[n].length; k++) mixed.pieces[n][k] = 0;
    for (let i = 0; i < parts.length; i++) {
      const share = fractions[i];
      if (share === 0) continue;
      mixed.gasConstant += share * parts[i].gasConstant;
      mixed.b += share * parts[i].b;
      mixed.shift += share * parts[i].shift;
      for (let n = 0; n < mixed.pieces.length; n++)
        for (let k = 0; k < mixed.pieces[n].length; k++) mixed.pieces[n][k] += share * parts[i].pieces[n][k];
      for (let j = 0; j < parts.length; j++)
        for (let k = 0; k < mixed.a.length; k++) mixed.a[k] += share * fractions[j] * pairs[i][j][k];
    }
    return fluid;
  }

  /** The same, as a gas of its own. */
  gasAt(fractions: readonly number[]): Gas {
    if (!this.transported) return this.constituents[0];
    return new Mixture(
      blend(this.mixtures.map((gas, k) => [gas.composition, fractions[k] / gas.molarMass])),
      this.mixtures[0].rules,
    );
  }

  /** The bits of what is amiss in a state. */
  conditions(state: GasState, fractions: ArrayLike<number>): number {
    const { parts } = this;
    const { rho, T } = state;
    let found = isUnstable(state) ? BIT.UNSTABLE : 0;
    let pure = -1;
    for (let k = 0; k < parts.length; k++) {
      if (fractions[k] > PRESENT && (T < parts[k].coldest || T > parts[k].hottest)) found |= BIT.EXTRAPOLATED;
      if (fractions[k] > PURE) pure = k;
    }
    if (T >= this.condensesBelow || found & BIT.UNSTABLE) return found;
    if (pure < 0) return found | BIT.COLD_MIXTURE;
    if (this.edges[pure].isPassedBy(rho, T)) return found | BIT.TWO_PHASE;
    return isLiquid(state, parts[pure].critical) ? found | BIT.LIQUID : found;
  }
}

/** Its arrays hold doubles from the start. Those of a structuredClone would allocate for every value put in them. */
function blankLike({ a, pieces }: Coefficients): Coefficients {
  const blank = (values: number[]): number[] => Array.from(values, () => NaN);
  return { gasConstant: NaN, b: NaN, shift: NaN, a: blank(a), pieces: pieces.map(blank) };
}
