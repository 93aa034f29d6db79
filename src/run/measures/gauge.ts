/** What a probe made of a blast, in SI. All belong to the positive phase that holds the peak. */
export interface GaugeFigures {
  peakOverpressure: number;
  /** When the overpressure first reached half its peak. Null, with the next, if no wave came. */
  arrival: number | null;
  /** From the arrival to the end of the phase, and the integral of the overpressure in the phase. */
  duration: number | null;
  impulse: number;
  /** False if the run ended within that phase, so that the last two are too small. */
  phaseEnded: boolean;
}

/** A rise below this share of the first pressure is rounding. */
const LEAST_RISE = 1e-5;
/** Steps that together raise the peak by less than this factor share a record. */
const SAME_HEIGHT = 1.001;

interface Moment {
  time: number;
  rise: number;
}

/** A time in which the overpressure is positive. */
interface Phase {
  /** Each step that reached a new height, from where it began. */
  records: { from: Moment; to: Moment }[];
  impulse: number;
  end?: number;
}

export interface GaugeState {
  base: number | undefined;
  last: Moment;
  phase: Phase;
  /** The one with the peak, if it is not the latest. */
  best: Phase | undefined;
}

const peakOf = ({ records }: Phase): number => records.at(-1)?.to.rise ?? 0;

/** Follows a probe's pressure, in memory that does not grow with the run. */
export class Gauge {
  private last: Moment = { time: 0, rise: 0 };
  private phase: Phase = { records: [], impulse: 0 };
  private best = this.phase;

  /** Without a `base`, overpressure counts from the first reading. */
  constructor(private base?: number) {}

  add(time: number, p: number): void {
    const [from, to] = [this.last, { time, rise: p - (this.base ??= p) }];
    this.last = to;
    const zero = from.time + ((time - from.time) * from.rise) / (from.rise - to.rise);
    if (from.rise <= 0 && to.rise > 0) this.phase = { records: [], impulse: ((time - zero) * to.rise) / 2 };
    else if (to.rise > 0) this.phase.impulse += ((time - from.time) * (from.rise + to.rise)) / 2;
    else if (from.rise > 0) {
      this.phase.impulse += ((zero - from.time) * from.rise) / 2;
      this.phase.end = zero;
    }
    if (to.rise <= peakOf(this.phase)) return;
    if (to.rise > peakOf(this.best)) this.best = this.phase;
    const { records } = this.phase;
    const latest = records.at(-1);
    if (latest && to.rise < SAME_HEIGHT * latest.from.rise) latest.to = to;
    else records.push({ from, to });
    // Only those above half the peak can ever be the arrival.
    while (records[0].to.rise < to.rise / 2) records.shift();
  }

  save(): GaugeState {
    const { base, last, phase, best } = this;
    return { base, last, phase, best: best === phase ? undefined : best };
  }

  restore({ base, last, phase, best = phase }: GaugeState): void {
    Object.assign(this, { base, last, phase, best });
  }

  figures(): GaugeFigures {
    const { records, impulse, end } = this.best;
    const peak = peakOf(this.best);
    if (peak <= LEAST_RISE * Math.abs(this.base ?? 0))
      return { peakOverpressure: peak, arrival: null, duration: null, impulse: 0, phaseEnded: false };
    const [{ from, to }] = records;
    const arrival =
      from.time + (to.time - from.time) * Math.max((peak / 2 - from.rise) / (to.rise - from.rise), 0);
    return {
      peakOverpressure: peak,
      arrival,
      duration: (end ?? this.last.time) - arrival,
      impulse,
      phaseEnded: end !== undefined,
    };
  }
}
