import { withUnit } from '../format.js';
import { narrow } from '../numerics/roots.js';
import { isTwoPhase } from '../thermo/equilibrium/stability.js';
import { StateError, type Gas, type GasState } from '../thermo/gas.js';
import { describeState, stateFrom, type StateInputs } from '../thermo/states.js';
import { Isentrope } from './isentrope.js';
import { Hugoniot } from './normal-shock.js';
import { behindShock } from './shock.js';
import { enthalpy, moving, steadyFrom, type MovingState } from './stream.js';

/** A smaller share of the reservoir's pressure gives speeds that are mostly rounding error. */
const LEAST_DROP = 1e-9;

export interface NozzleFlow {
  choked: boolean;
  /** The mass flux through the throat, in kg/(m2 s). */
  massFlux: number;
  throat: MovingState;
  exit: MovingState;
  /** The exit's momentum flux and pressure force, over the throat's area. */
  vacuumThrust: number;
  /** A normal shock in the bell, and the area at which it stands over the throat's. */
  shock?: { areaRatio: number; ahead: MovingState; behind: MovingState };
}

type Stations = Pick<NozzleFlow, 'choked' | 'throat' | 'exit' | 'shock'>;

const flux = ({ rho, speed }: MovingState): number => rho * speed;

/** The steady flow out of one reservoir. */
class Discharge {
  private readonly path: Isentrope;

  constructor(
    private readonly gas: Gas,
    private readonly rest: MovingState,
    private readonly areaRatio: number,
  ) {
    this.path = new Isentrope(gas, rest);
  }

  against(backPressure: number): Stations {
    const { gas, areaRatio } = this;
    const sonic = this.first(({ mach }) => mach >= 1);
    if (!sonic || backPressure > sonic.p) {
      const exit = this.first(({ p }) => p <= backPressure) ?? this.refuse();
      const needed = flux(exit) * areaRatio;
      if (!sonic || needed <= flux(sonic)) {
        const throat =
          areaRatio === 1 ? exit : this.first((state) => flux(state) >= needed || state.mach >= 1);
        return { choked: false, throat: throat ?? this.refuse(), exit };
      }
    }
    const exitFlux = flux(sonic) / areaRatio;
    const isExit = (state: MovingState): boolean => state.p < sonic.p && flux(state) <= exitFlux;
    const free = areaRatio === 1 ? sonic : this.first(isExit);
    // A back pressure below that behind a shock in the exit plane is met outside the nozzle.
    if (free && (areaRatio === 1 || backPressure <= free.p || backPressure <= this.shocked(free).p)) {
      this.requirePlain(free);
      return { choked: true, throat: sonic, exit: free };
    }
    // Mass and energy fix the exit wherever the shock stands. It stands where it makes the exit's entropy.
    const exit = this.subsonicExit(backPressure, exitFlux) ?? this.refuse(free !== undefined);
    const entropy = ({ rho, T }: GasState): number => gas.entropy(rho, T);
    const ahead =
      this.first(
        (state) => isExit(state) || (state.p < sonic.p && entropy(this.shocked(state)) >= entropy(exit)),
      ) ?? this.refuse();
    this.requirePlain(ahead);
    const shocks = new Hugoniot(gas, ahead);
    const { behind } = shocks.checked(shocks.atSpeed(ahead.speed));
    const shock = {
      areaRatio: flux(sonic) / flux(ahead),
      ahead,
      behind: moving(behind, ahead.speed - behind.speed),
    };
    return { choked: true, throat: sonic, exit, shock };
  }

  private first(passes: (state: MovingState) => boolean): MovingState | undefined {
    const found = this.path.first((state) => passes(steadyFrom(this.rest, state)));
    return found && steadyFrom(this.rest, found);
  }

  /** The state behind a shock that stands in this flow. */
  private shocked(state: MovingState): GasState {
    const { gas } = this;
    const behind = behindShock({ ...state, u: 0, v: 0, gas }, { speed: state.speed });
    if (!behind) throw new StateError(`${gas.label} at ${describeState(state)} admits no shock that strong.`);
    return behind;
  }

  private subsonicExit(p: number, massFlux: number): MovingState | undefined {
    const { gas, rest, path } = this;
    if (p === 0) return undefined;
    const at = (T: number): MovingState => {
      const state = gas.state(gas.density(T, p), T);
      return moving(state, massFlux / state.rho);
    };
    const excess = (state: MovingState): number => enthalpy(state) + state.speed ** 2 / 2 - enthalpy(rest);
    const exit = at(narrow((T) => excess(at(T)) > 0, 100 * rest.T, path.last.T / 2).inside);
    // Where the isobar crosses saturation, the enthalpy jumps past the wanted value.
    const fits = Math.abs(excess(exit)) < 1e-5 * exit.c ** 2;
    return fits && exit.mach < 1 + 1e-5 && !isTwoPhase(gas, exit) ? exit : undefined;
  }

  private get where(): string {
    return `the flow of ${this.gas.label} from ${describeState(this.rest)}`;
  }

  private requirePlain({ p }: GasState): void {
    if (!this.path.isRarefactionDownTo(p))
      throw new StateError(`${this.where} may hold an expansion shock, which this solver does not find.`);
  }

  private refuse(behindTheShock = false): never {
    const { path } = this;
    const cause = behindTheShock
      ? 'leaves the vapour region behind its shock'
      : `${path.ending} inside the nozzle, at ${describeState(path.last)}`;
    throw new StateError(`${this.where} ${cause}. Give a hotter reservoir or a smaller areaRatio.`);
  }
}

/**
 * Steady one-dimensional flow of any gas from rest through a nozzle whose exit has `areaRatio` times the area of
 * its throat. Without a back pressure it blows into a vacuum. Throws a StateError.
 */
export function nozzle(
  gas: Gas,
  from: StateInputs,
  { areaRatio, backPressure = 0 }: { areaRatio: number; backPressure?: number },
): NozzleFlow {
  const rest = moving(stateFrom(gas, { ...from, root: undefined }), 0);
  if (!(Number.isFinite(areaRatio) && areaRatio >= 1))
    throw new StateError(
      "areaRatio is the exit's area over the throat's, and must be a number of at least 1.",
    );
  if (!(Number.isFinite(backPressure) && backPressure >= 0 && backPressure < (1 - LEAST_DROP) * rest.p)) {
    throw new StateError(
      `backPressure must be at least 0 and below the reservoir's ${withUnit(rest.p, 'Pa', 6)}, or nothing flows out.`,
    );
  }
  const stations = new Discharge(gas, rest, areaRatio).against(backPressure);
  const { throat, exit } = stations;
  return {
    ...stations,
    massFlux: flux(throat),
    vacuumThrust: (flux(exit) * exit.speed + exit.p) * areaRatio,
  };
}
