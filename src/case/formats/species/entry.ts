import { count } from '../../../format.js';
import type { Fits } from '../../../thermo/eos/ideal-gas.js';
import type { Species } from '../../../thermo/species/species.js';
import { CaseError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { rangeFault } from '../../schema/fields.js';
import type { Dimension } from '../../units.js';

export const LONG_FILE = `holds more than ${count(LIMITS.speciesInFile)} species. Keep those that are needed.`;

export const NO_ACENTRIC_FACTOR = 'is no acentric factor. They lie between -0.5 and 2.';

export const NO_GAS = 'is a liquid or a solid, or lies on a surface. The solver is for gases.';

export function isAcentricFactor(omega: number): boolean {
  return omega > -0.5 && omega < 2;
}

export type Critical = Partial<Pick<Species, 'Tc' | 'Pc' | 'omega'>>;

/** Whether Pc was probably meant in bar or MPa. Helium's is the least of all, at 2.3 bar; a reduced one goes with a Tc of 1. */
export function isCriticalSlip({ Tc = Infinity, Pc = Infinity }: Critical): boolean {
  return Tc > 2 && Pc < 1e4;
}

/**
 * What a file, or the case itself, says of a species. Whatever it leaves out may come from elsewhere. A part that
 * cannot be read holds its error, which is thrown only if that part of that species is needed.
 */
export interface Entry {
  name: string;
  formula?: string;
  molarMass?: number | Error;
  fits?: Fits | Error;
  critical?: Critical | Error;
  /** The critical point that the entry's own a and b imply, by the name of their equation of state. */
  implied?: Record<string, Critical | Error | undefined>;
  /** The a of its pair with each other species, in Pa, m and mol, by the name of their equation of state. */
  crossAttractions?: Record<string, ReadonlyMap<string, number | Error> | undefined>;
  refuse: (message: string) => Error;
}

export interface SpeciesFile {
  entries: Entry[];
  /** What was passed over and belongs to no species by name, so that it may have been one that is needed. */
  unread: CaseError[];
  /** The files that it takes species from, with an entry for each that it names. */
  imports: { file: string; entries: Entry[]; refusal: CaseError }[];
}

/** A value, or the error that reading it gave. */
export function orFault<Value>(read: () => Value): Value | CaseError {
  try {
    return read();
  } catch (error) {
    if (error instanceof CaseError) return error;
    throw error;
  }
}

/** The value of a part that is needed. */
export function sound<Value>(part: Value | Error): Value {
  if (part instanceof Error) throw part;
  return part;
}

/** Holds a file's value to the range that those of a case have. */
export function checkRange(
  name: string,
  dimension: Dimension,
  value: number,
  refuse: Entry['refuse'],
): number {
  const fault = rangeFault(value, dimension, 'positive');
  if (fault) throw refuse(`has ${name} out of range: ${fault}`);
  return value;
}
