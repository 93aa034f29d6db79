import { behindShock } from '../exact/shock.js';
import { round, withUnit } from '../format.js';
import type { Gas, GasState } from '../thermo/gas.js';
import { stateFrom, type FlowState } from '../thermo/states.js';
import { quote, suggest, type Locator, type Path } from './errors.js';
import type { StateSettings } from './schema.js';
import type { CaseSource } from './source.js';

export type States = ReadonlyMap<string, FlowState>;

export function describeState({ p, T, rho }: Pick<GasState, 'p' | 'T' | 'rho'>): string {
  return `p = ${withUnit(p, 'Pa', 6)}, T = ${round(T, 6)} K, rho = ${round(rho, 6)} kg/m3`;
}

function refuseCondensed(gas: Gas, state: GasState, refuse: (message: string) => Error): void {
  const reason = gas.condensed(state);
  if (reason)
    throw refuse(
      `${gas.label} at ${describeState(state)} ${reason}. The solver is for gases: raise T, or lower p.`,
    );
}

/** The state that two of p, T and rho give, with its velocity. */
export function readVariables(gas: Gas, given: StateSettings, refuse: (message: string) => Error): FlowState {
  const names = (['p', 'T', 'rho'] as const).filter((name) => given[name] !== undefined);
  if (names.length > 2) throw refuse('gives all of p, T and rho, but two fix a state. Remove one.');
  if (names.length < 2)
    throw refuse(
      `gives ${names.length === 0 ? 'none' : `only ${names[0]}`} of p, T and rho, but two fix a state. Add ${names.length === 0 ? 'two' : 'another'}.`,
    );
  if (given.mach !== undefined && (given.u ?? given.v) !== undefined) {
    throw refuse('gives its velocity twice. Give mach, or u and v.');
  }
  if (given.rho !== undefined && given.rho >= gas.maxDensity) {
    throw refuse(
      `rho is above ${round(gas.maxDensity)} kg/m3, at which ${gas.label} fills all space. Check its unit.`,
    );
  }
  const state = stateFrom(gas, given);
  if (!state) throw refuse(`${gas.label} has no state at this ${names.join(' and ')}. Check their units.`);
  refuseCondensed(gas, state, refuse);
  return { ...state, u: given.u ?? (given.mach ?? 0) * state.c, v: given.v ?? 0 };
}

function readShock(
  gas: Gas,
  given: NonNullable<StateSettings['behindShock']>,
  ahead: FlowState,
  path: Path,
  at: Locator,
): FlowState {
  const { mach, overpressure, speed } = given;
  if ([mach, overpressure, speed].filter((value) => value !== undefined).length !== 1) {
    throw at.error(path, 'needs one measure of strength. Give exactly one of mach, overpressure and speed.');
  }
  const strength = overpressure === undefined ? { speed: speed ?? (mach ?? 0) * ahead.c } : { overpressure };
  if (strength.speed !== undefined && strength.speed <= ahead.c) {
    const cure = mach === undefined ? `a speed above ${round(ahead.c)} m/s` : 'a Mach number above 1';
    throw at.error(
      [...path, mach === undefined ? 'speed' : 'mach'],
      `a shock outruns sound in the gas ahead. Give ${cure}.`,
    );
  }
  const state = behindShock(gas, ahead, strength);
  if (!state) throw at.error(path, `${gas.label} admits no such shock. Try a weaker one.`);
  refuseCondensed(gas, state, (message) => at.error(path, message));
  return state;
}

export function readStates(gas: Gas, settings: Record<string, StateSettings>, source: CaseSource): States {
  const given = new Map(Object.entries(settings));
  const done = new Map<string, FlowState>();
  const read = (name: string, entry: StateSettings, waiting: string[]): FlowState => {
    const path = ['states', name];
    const { behindShock: shock, ...variables } = entry;
    if (!shock) return readVariables(gas, variables, (message) => source.error(path, message));
    const stray = Object.keys(variables).at(0);
    if (stray) throw source.error([...path, stray], 'follows from behindShock. Remove it.');
    const into = [...path, 'behindShock', 'into'];
    const ahead = named(given, shock.into, into, source);
    if (waiting.includes(shock.into))
      throw source.error(into, 'leads back to this state. Name the gas ahead of the shock.');
    return readShock(
      gas,
      shock,
      done.get(shock.into) ?? read(shock.into, ahead, [...waiting, shock.into]),
      into.slice(0, -1),
      source,
    );
  };
  for (const [name, entry] of given) {
    const state = read(name, entry, [name]);
    done.set(name, state);
    warnOfSlips(gas, state, ['states', name], source);
  }
  return done;
}

/** Valid values that were probably meant in another unit. */
function warnOfSlips(gas: Gas, state: FlowState, path: Path, source: CaseSource): void {
  // A case without dimensions has a tiny temperature too, and is left alone.
  if (Number(source.raw([...path, 'p'])) < 1000 && state.T > 50) {
    const p = round(state.p, 6);
    source.warn(
      [...path, 'p'],
      `a bare number is in pascals, so this is ${p} Pa. Write "${p} bar" if that was meant, or "${p} Pa" to confirm.`,
    );
  }
  const [low, high] = gas.fittedRange;
  if (state.T < low || state.T > high) {
    source.warn(
      path,
      `T = ${round(state.T)} K is outside ${low} to ${high} K, where the heat capacities were fitted. They are extrapolated.`,
    );
  }
}

export function named<State>(
  states: ReadonlyMap<string, State>,
  name: string,
  path: Path,
  at: Locator,
): State {
  const state = states.get(name);
  if (state) return state;
  throw at.error(path, `there is no state ${quote(name)} under states. ${suggest(name, [...states.keys()])}`);
}
