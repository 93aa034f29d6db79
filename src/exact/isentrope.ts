import { integrate } from '../numerics/integrate.js';
import { narrow } from '../numerics/roots.js';
import { isTwoPhase } from '../thermo/equilibrium/stability.js';
import { StateError, type Gas, type GasState } from '../thermo/gas.js';
import { describeState, stateFrom, type StateInputs } from '../thermo/states.js';

/** Nodes are this far apart in ln(rho), or nearer where the sound speed changes fast. */
const STEP = 0.02;
/** The gas counts as a vacuum below this share of its first pressure, or of its first density. */
const VACUUM = 1e-30;

/** A state on an isentrope, and the speed that the gas has gained in an unsteady wave from the start to there. */
export interface Expanded extends GasState {
  gain: number;
}

/** An isentrope, which is followed towards lower density step by step, only as far as it is asked for. */
export class Isentrope {
  /** Why it goes no further than its last node, once that is known. */
  end: 'saturation' | 'vacuum' | 'cold' | undefined;
  readonly nodes: Expanded[];
  private readonly entropy: number;

  constructor(
    private readonly gas: Gas,
    start: GasState,
  ) {
    this.entropy = gas.entropy(start.rho, start.T);
    this.nodes = [{ ...gas.state(start.rho, start.T), gain: 0 }];
  }

  /** Finds the state at a density by Newton's method on ln T. The slope of the entropy in ln T is cv. */
  at(rho: number, guess: number): GasState {
    const { gas } = this;
    for (let n = 0, T = guess; n < 200; n++) {
      const change = (this.entropy - gas.entropy(rho, T)) / gas.state(rho, T).cv;
      T *= Math.exp(Math.min(Math.max(change, -0.5), 0.5));
      if (Math.abs(change) < 1e-6) return gas.state(rho, T);
    }
    return gas.state(rho, NaN);
  }

  /** The first state on the way down that passes a test, or undefined if the isentrope ends before it. */
  first(passes: (state: Expanded) => boolean): Expanded | undefined {
    const { nodes } = this;
    let n = 0;
    while (!passes(nodes[n])) if (++n === nodes.length && !this.extend()) return undefined;
    if (n === 0) return nodes[0];
    const before = nodes[n - 1];
    return this.onwards(
      before,
      narrow((rho) => passes(this.onwards(before, rho)), nodes[n].rho, before.rho).inside,
    );
  }

  get last(): Expanded {
    return this.nodes[this.nodes.length - 1];
  }

  /** What the gas does at the end, for a message. */
  get ending(): string {
    if (this.end === 'vacuum') return 'thins to a vacuum';
    return `leaves the ${this.end === 'cold' ? 'range of its heat capacities' : 'vapour region'}`;
  }

  /** Whether an expansion to this pressure is a simple rarefaction. In a heavy vapour it may steepen into a shock. */
  isRarefactionDownTo(p: number): boolean {
    const rays = this.nodes.filter((node) => node.p >= p).map(({ c, gain }) => c - gain);
    return rays.every((ray, n) => n === 0 || ray <= rays[n - 1]);
  }

  private onwards(from: Expanded, rho: number): Expanded {
    const gain = integrate(
      (log) => this.at(Math.exp(log), from.T).c,
      Math.log(rho),
      Math.log(from.rho),
      STEP,
    );
    return { ...this.at(rho, from.T), gain: from.gain + gain };
  }

  private extend(): boolean {
    if (this.end) return false;
    const { gas, last, nodes } = this;
    const isPast = (rho: number): boolean => {
      const state = this.at(rho, last.T);
      return !(state.cv > 0) || isTwoPhase(gas, state);
    };
    // A dense fluid loses its pressure within a small change of density.
    let rho = last.rho * Math.exp(-Math.min(STEP, (0.1 * last.p) / (last.rho * last.c ** 2)));
    if (isPast(rho)) {
      const { inside, outside } = narrow(isPast, rho, last.rho, 1e-12);
      this.end = this.at(inside, last.T).cv > 0 ? 'saturation' : 'cold';
      rho = outside;
    } else if (rho < VACUUM * nodes[0].rho || last.p < VACUUM * nodes[0].p) this.end = 'vacuum';
    nodes.push(this.onwards(last, rho));
    return true;
  }
}

/** One state of an expansion from rest, in SI. */
export interface ExpansionRow {
  p: number;
  T: number;
  rho: number;
  c: number;
  /** The speed of the gas behind a decompression wave in a pipe, which is the integral of dp / (rho c). */
  outflowSpeed: number;
  /** The speed at which this pressure runs into the pipe, c less the outflow speed. The pipe chokes where it is 0. */
  waveSpeed: number;
  /** The speed of steady flow from a vessel, which is the root of twice the drop in enthalpy. */
  nozzleSpeed: number;
  /** rho times the nozzle speed. */
  massFlux: number;
}

export interface Expansion {
  rows: ExpansionRow[];
  /** What the last row is: the pressure asked for, the edge of the two-phase region, or the end of the gas's data. */
  end: 'pressure' | 'saturation' | 'data';
  /** Where a nozzle chokes, with the greatest mass flux, if that comes before the end. */
  throat?: ExpansionRow;
}

/**
 * Expands a gas from rest, down to saturation or to the pressure `to`: by default 1 atm, or a hundredth of the
 * first pressure if that is less. Throws a StateError.
 */
export function isentrope(
  gas: Gas,
  from: StateInputs,
  options: { to?: number; rows?: number } = {},
): Expansion {
  const start = stateFrom(gas, { ...from, root: undefined });
  const { to = Math.min(101325, start.p / 100), rows = 41 } = options;
  if (!(to > 0 && to < start.p))
    throw new StateError(`an expansion from ${describeState(start)} must end at a lower, positive pressure.`);
  const path = new Isentrope(gas, start);
  const row = ({ p, T, rho, c, e, gain }: Expanded): ExpansionRow => {
    const nozzleSpeed = Math.sqrt(Math.max(2 * (start.e - e + (start.p / start.rho - p / rho)), 0));
    return {
      p,
      T,
      rho,
      c,
      outflowSpeed: gain,
      waveSpeed: c - gain,
      nozzleSpeed,
      massFlux: rho * nozzleSpeed,
    };
  };
  const reached = path.first(({ p }) => p <= to);
  const last = reached ?? path.last;
  const between = Array.from(
    { length: Math.max(rows - 2, 0) },
    (_, n) => path.first(({ p }) => p <= start.p * (last.p / start.p) ** ((n + 1) / (rows - 1))) ?? last,
  );
  const sonic = path.first((state) => state.p < last.p || row(state).nozzleSpeed >= state.c);
  return {
    rows: [path.nodes[0], ...between, last].map(row),
    end: reached ? 'pressure' : path.end === 'saturation' ? 'saturation' : 'data',
    ...(sonic && row(sonic).nozzleSpeed >= sonic.c && { throat: row(sonic) }),
  };
}
