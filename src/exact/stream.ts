// What the exact solutions in moving gas share.

import { StateError, type GasState } from '../thermo/gas.js';

/** A state and how fast it moves. */
export interface MovingState extends GasState {
  speed: number;
  mach: number;
}

export function moving({ rho, T, p, e, eDep, c, Z, cv, dpdT, dpdrho }: GasState, speed: number): MovingState {
  return { rho, T, p, e, eDep, c, Z, cv, dpdT, dpdrho, speed, mach: speed / c };
}

export function enthalpy({ e, p, rho }: GasState): number {
  return e + p / rho;
}

/** A state that steady flow reaches from `from`, with the speed that keeps the total enthalpy. */
export function steadyFrom(from: MovingState, state: GasState): MovingState {
  return moving(state, Math.sqrt(Math.max(from.speed ** 2 + 2 * (enthalpy(from) - enthalpy(state)), 0)));
}

/** Throws unless each value is a finite number above zero. */
export function requirePositive(values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!(Number.isFinite(value) && value > 0)) throw new StateError(`${name} must be a positive number.`);
  }
}

/** The name and value of the only one of some measures that is given. */
export function oneOf<Name extends string>(
  given: Partial<Record<Name, number>>,
  names: Name[],
): [Name, number] {
  const found = names.filter((name) => given[name] !== undefined);
  if (found.length !== 1)
    throw new StateError(
      `give exactly one of ${names.slice(0, -1).join(', ')} and ${names[names.length - 1]}.`,
    );
  const [name, value] = [found[0], given[found[0]] ?? NaN];
  requirePositive({ [name]: value });
  return [name, value];
}
