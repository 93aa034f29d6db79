import { cubicRoots } from '../numerics/roots.js';
import { MOLAR_GAS_CONSTANT } from './gas.js';
import { molarMassOf, type Composition, type Interaction } from './species.js';

/** A member of the family p = R T / (v - b) - a(T) / (v^2 + u b v + w b^2). */
export interface CubicModel {
  label: string;
  u: number;
  w: number;
  omegaA: number;
  omegaB: number;
  /** m in sqrt(a / a_c) = 1 + m (1 - sqrt(T / Tc)), from the acentric factor. */
  slope(omega: number): number;
}

export const pengRobinson: CubicModel = {
  label: 'Peng-Robinson',
  u: 2,
  w: -1,
  omegaA: 0.4572355289213823,
  omegaB: 0.07779607390388846,
  slope: (omega) => 0.37464 + 1.54226 * omega - 0.26992 * omega ** 2,
};

/** A cubic equation of state mixed for one composition (LA-13981 eqs. 1 to 3), per unit mass. */
export class Cubic {
  readonly gasConstant: number;
  /** The covolume. */
  readonly b: number;
  /**
   * a(T) = a[0] + a[1] sqrt(T) + a[2] T. Each sqrt(a_i) is linear in sqrt(T), so this is the exact mixing
   * rule. The roots keep their signs: taken as positive, they would put a jump in a hot mixture's energy.
   */
  readonly a = [0, 0, 0];
  /** b sqrt(u^2 - 4 w): the distance between the poles of the attraction term. */
  readonly gap: number;

  constructor(
    readonly model: CubicModel,
    composition: Composition,
    interaction: Interaction,
  ) {
    const molarMass = molarMassOf(composition);
    const R = MOLAR_GAS_CONSTANT / molarMass;
    this.gasConstant = R;
    this.b = [...composition].reduce((sum, [s, x]) => sum + (x * model.omegaB * R * s.Tc) / s.Pc, 0);
    this.gap = this.b * Math.sqrt(model.u ** 2 - 4 * model.w);
    const terms = [...composition].map(([species, x]) => {
      const scale = x * R * species.Tc * Math.sqrt(model.omegaA / species.Pc);
      const m = model.slope(species.omega);
      return { species, atZero: scale * (1 + m), perRoot: (-scale * m) / Math.sqrt(species.Tc) };
    });
    for (const i of terms) {
      for (const j of terms) {
        const weight = 1 - interaction(i.species, j.species);
        this.a[0] += weight * i.atZero * j.atZero;
        this.a[1] += weight * 2 * i.atZero * j.perRoot;
        this.a[2] += weight * i.perRoot * j.perRoot;
      }
    }
  }

  attraction(T: number): number {
    return this.a[0] + this.a[1] * Math.sqrt(T) + this.a[2] * T;
  }

  /** J, the integral of dv / (v^2 + u b v + w b^2) from 1 / rho to infinity. */
  integral(rho: number): number {
    if (this.gap === 0) return rho;
    return (2 / this.gap) * Math.atanh((this.gap * rho) / (2 + this.model.u * this.b * rho));
  }

  /** The density at T and p whose phase has the least fugacity (LA-13981 eq. 36). */
  stableDensity(T: number, p: number): number {
    const { u, w } = this.model;
    const RT = this.gasConstant * T;
    const A = (this.attraction(T) * p) / RT ** 2;
    const B = (this.b * p) / RT;
    const roots = cubicRoots(u * B - B - 1, A + (w - u) * B * B - u * B, -B * (A + w * B + w * B * B), B);
    const lnPhi = (Z: number): number =>
      Z - 1 - Math.log(Z - B) - (this.attraction(T) * this.integral(p / (Z * RT))) / RT;
    const [Z = NaN] = roots.sort((one, other) => lnPhi(one) - lnPhi(other));
    return p / (Z * RT);
  }

  /** Whether the isotherm at T has a loop, so that the mixture taken as one fluid can condense. */
  isSubcritical(T: number): boolean {
    return this.attraction(T) / (this.b * this.gasConstant * T) > this.model.omegaA / this.model.omegaB;
  }

  /** Below the critical temperature, this parts vapour from liquid. */
  get criticalDensity(): number {
    const { u, omegaB } = this.model;
    return (3 * omegaB) / (this.b * (1 + (1 - u) * omegaB));
  }
}
