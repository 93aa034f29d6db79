const WORD = 2 ** 32;
/** A typical step has about this many ticks, so that all the digits of a single-precision step count. */
const TICKS_PER_STEP = 2 ** 24;
const MOST_TICKS = 2 ** 63;

/** The most steps of the typical size that the clock can count. */
export const CLOCK_RANGE = MOST_TICKS / (2 * TICKS_PER_STEP);

/** The device has no doubles, so it counts time exactly: in ticks, as the low and high words of 64 bits. */
export class Ticks {
  /** In seconds. A power of two, so that converting loses nothing. */
  readonly length: number;

  constructor(typicalStep: number) {
    this.length = 2 ** Math.floor(Math.log2(typicalStep / TICKS_PER_STEP));
  }

  from(seconds: number): [number, number] {
    const ticks = seconds > 0 ? Math.min(Math.max(Math.round(seconds / this.length), 1), MOST_TICKS) : 0;
    return [ticks % WORD, Math.floor(ticks / WORD)];
  }

  /** What a double drops of a late time, in seconds: `restored` needs it. */
  remainder(ticks: readonly number[], seconds: number): number {
    const [low, high] = this.from(seconds);
    return this.seconds([ticks[0] - low, ticks[1] - high]);
  }

  restored(seconds: number, remainder: number): [number, number] {
    const [low, high] = this.from(seconds);
    const sum = low + Math.round(remainder / this.length);
    const carry = Math.floor(sum / WORD);
    return [sum - carry * WORD, high + carry];
  }

  seconds([low, high]: readonly number[]): number {
    return (high * WORD + low) * this.length;
  }
}
