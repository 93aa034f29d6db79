/** What a probe made of a blast, in SI. Overpressure counts from its first reading. */
export interface GaugeFigures {
  peakOverpressure: number;
  /** When the overpressure first reached half its peak. Null, with the next, if no wave came. */
  arrival: number | null;
  /** Of the positive phase that holds the peak: how long from the arrival, and the integral of its overpressure. */
  duration: number | null;
  impulse: number;
  /** False if the run ended within that phase, so that the last two are too small. */
  phaseEnded: boolean;
}

/** A rise below this share of the first pressure is rounding. */
const LEAST_RISE = 1e-5;
/** Steps that together raise the peak by less than this factor share a record. */
const SAME_HEIGHT = 1.001;

/** Follows a probe's pressure, in memory that does not grow with the run. */
export class Gauge {
  private base = NaN;
  private last = { time: 0, rise: 0 };
  /** Each step that reached a new height, from where it began. */
  private records: { from: Gauge['last']; to: Gauge['last'] }[] = [];
  private phase = { start: 0, impulse: 0, end: NaN };
  private best = this.phase;

  add(time: number, p: number): void {
    if (Number.isNaN(this.base)) this.base = p;
    const [from, to] = [this.last, { time, rise: p - this.base }];
    this.last = to;
    const zero = from.time + ((time - from.time) * from.rise) / (from.rise - to.rise);
    if (from.rise <= 0 && to.rise > 0)
      this.phase = { start: zero, impulse: ((time - zero) * to.rise) / 2, end: NaN };
    else if (to.rise > 0) this.phase.impulse += ((time - from.time) * (from.rise + to.rise)) / 2;
    else if (from.rise > 0) {
      this.phase.impulse += ((zero - from.time) * from.rise) / 2;
      this.phase.end = zero;
    }
    if (to.rise <= this.peak) return;
    this.best = this.phase;
    const latest = this.records.at(-1);
    if (latest && to.rise < SAME_HEIGHT * latest.from.rise) latest.to = to;
    else this.records.push({ from, to });
    // Only those above half the peak can ever be the arrival.
    while (this.records[0].to.rise < to.rise / 2) this.records.shift();
  }

  figures(): GaugeFigures {
    const { peak, best } = this;
    const crossing = this.records.find(({ to }) => to.rise >= peak / 2);
    if (!crossing || peak <= LEAST_RISE * Math.abs(this.base))
      return { peakOverpressure: peak, arrival: null, duration: null, impulse: 0, phaseEnded: false };
    const { from, to } = crossing;
    const arrival =
      from.time + (to.time - from.time) * Math.max((peak / 2 - from.rise) / (to.rise - from.rise), 0);
    const phaseEnded = !Number.isNaN(best.end);
    const duration = (phaseEnded ? best.end : this.last.time) - Math.max(arrival, best.start);
    return { peakOverpressure: peak, arrival, duration, impulse: best.impulse, phaseEnded };
  }

  private get peak(): number {
    return this.records.at(-1)?.to.rise ?? 0;
  }
}
