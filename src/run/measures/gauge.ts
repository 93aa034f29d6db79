import { followRinging, NO_RINGING, peakWithoutRinging, type Moment, type RingingState } from './ringing.js';

/** What a probe made of a blast, in SI. */
export interface GaugeFigures {
  /** Without the overshoot of a scheme that rings. */
  peakOverpressure: number;
  /** When the overpressure first reached half its peak. Null, with the next, if no wave came. */
  arrival: number | null;
  /** From the arrival until the impulse is complete, and the overpressure has fallen to zero after its peak. */
  duration: number | null;
  /** The peak of the running integral of the overpressure. */
  impulse: number;
  /** False if the run ended before that, so that the last two are too small. */
  phaseEnded: boolean;
}

/** A rise below this share of the first pressure is rounding. */
const LEAST_RISE = 1e-5;
/** Steps that together raise the peak by less than this factor share a record. */
const SAME_HEIGHT = 1.001;
/** A scheme rings with a period shorter than the time in which sound crosses this many cells. */
const RINGING_CELLS = 14;

export interface GaugeState {
  base: number | undefined;
  last: Moment;
  /** Each step that reached a new height, from where it began. */
  records: { from: Moment; to: Moment }[];
  /** When the overpressure first fell to zero after its peak. */
  peakEnded: number | undefined;
  /** The running integral, its peak, and when that was. */
  integral: number;
  impulse: number;
  impulseTime: number;
  ringing: RingingState;
}

/** Follows a probe's pressure, in memory that does not grow with the run. */
export class Gauge {
  private state: GaugeState;

  /** Without a `base`, overpressure counts from the first reading. A scheme that rings gives the width of its cells. */
  constructor(
    base?: number,
    private readonly ringingWidth?: number,
  ) {
    const blank = {
      records: [],
      peakEnded: undefined,
      integral: 0,
      impulse: 0,
      impulseTime: 0,
      ringing: NO_RINGING,
    };
    this.state = { base, last: { time: 0, rise: 0 }, ...blank };
  }

  private get highest(): number {
    return this.state.records.at(-1)?.to.rise ?? 0;
  }

  add(time: number, { p, rho }: { p: number; rho: number }): void {
    const { state, ringingWidth } = this;
    const [from, to] = [state.last, { time, rise: p - (state.base ??= p) }];
    state.last = to;
    // The speed of sound need only be rough, and probes.csv does not have it.
    if (ringingWidth !== undefined)
      state.ringing = followRinging(
        state.ringing,
        from,
        to,
        (RINGING_CELLS * ringingWidth) / Math.sqrt((1.4 * Math.abs(p)) / rho),
      );
    if (from.rise > 0 && to.rise <= 0) {
      const zero = from.time + ((time - from.time) * from.rise) / (from.rise - to.rise);
      state.peakEnded ??= zero;
      this.noteIntegral(state.integral + ((zero - from.time) * from.rise) / 2, zero);
    }
    state.integral += ((time - from.time) * (from.rise + to.rise)) / 2;
    this.noteIntegral(state.integral, time);
    if (to.rise <= this.highest) return;
    state.peakEnded = undefined;
    const { records } = state;
    const latest = records.at(-1);
    if (latest && to.rise < SAME_HEIGHT * latest.from.rise) latest.to = to;
    else records.push({ from, to });
    // Only those above half the peak can ever be the arrival.
    while (records[0].to.rise < to.rise / 2) records.shift();
  }

  save(): GaugeState {
    return this.state;
  }

  restore(state: GaugeState): void {
    this.state = state;
  }

  figures(): GaugeFigures {
    const { base = 0, last, records, peakEnded, impulse, impulseTime, ringing } = this.state;
    const { highest } = this;
    const peakOverpressure = this.ringingWidth === undefined ? highest : peakWithoutRinging(ringing);
    if (highest <= LEAST_RISE * Math.abs(base))
      return { peakOverpressure, arrival: null, duration: null, impulse: 0, phaseEnded: false };
    const [{ from, to }] = records;
    const arrival =
      from.time + (to.time - from.time) * Math.max((highest / 2 - from.rise) / (to.rise - from.rise), 0);
    const end = Math.max(peakEnded ?? last.time, impulseTime);
    return { peakOverpressure, arrival, duration: end - arrival, impulse, phaseEnded: end < last.time };
  }

  private noteIntegral(integral: number, time: number): void {
    if (integral <= this.state.impulse) return;
    this.state.impulse = integral;
    this.state.impulseTime = time;
  }
}
