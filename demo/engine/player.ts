import { pause } from '../dom.js';
import type { Run } from './run.js';

/** Times are in milliseconds. A batch of steps takes a frame, or longer if drawing would take too much of the time. */
const FRAME = 16;
const LONGEST_BATCH = 900;
const BATCH_OVER_DRAWING = 7;
/** A run that is slowed for watching takes at least this long. */
const SHORTEST_RUN = 6000;

export interface Viewer {
  /** Shows the run as it now stands. `isNew` is set the first time. */
  show(run: Run, isNew: boolean): Promise<void>;
  onError(error: unknown): void;
}

/** Steps a run and has it drawn, by turns. All that touches a run goes through here, one thing at a time. */
export class Player {
  run: Run | undefined;
  playing = true;
  /** Whether it slows a run that would otherwise be over too soon to watch. */
  paced = true;
  /** The most that a batch may move the run on, as a share of the whole. */
  longestStride = Infinity;
  /** Cell updates a second, with the drawing but without any holding back. */
  rate = 0;
  private readonly jobs: (() => Promise<void>)[] = [];
  private wake: (() => void) | undefined;
  private isStale = false;
  private isHidden = false;
  private batch = 1;
  private drawing = 0;
  private work = { updates: 0, milliseconds: 0 };
  private requests = 0;

  constructor(private readonly viewer: Viewer) {
    void this.loop();
  }

  /** Replaces the run once the new one is ready. It gives false if a later call overtook this one. */
  replace(create: () => Promise<Run>): Promise<boolean> {
    const request = ++this.requests;
    return this.inTurn(async () => {
      if (request !== this.requests) return false;
      const run = await create();
      if (request !== this.requests) {
        run.destroy();
        return false;
      }
      this.run?.destroy();
      [this.run, this.batch, this.rate, this.work] = [run, 1, 0, { updates: 0, milliseconds: 0 }];
      await this.viewer.show(run, true);
      return true;
    });
  }

  /** Drops the run after the device is lost. */
  abandon(): void {
    this.run?.destroy();
    this.run = undefined;
  }

  setPlaying(playing: boolean): void {
    this.playing = playing;
    this.refresh();
  }

  /** A run waits while another page is on screen. */
  setHidden(isHidden: boolean): void {
    this.isHidden = isHidden;
    this.refresh();
  }

  step(): void {
    this.playing = false;
    this.inTurn(async () => {
      if (this.run && !this.run.tracks[0].isOver) await this.run.advance(1);
      this.isStale = true;
    }).catch(this.viewer.onError.bind(this.viewer));
  }

  /** Has the run shown again, as when the field to show has changed. */
  refresh(): void {
    this.isStale = true;
    this.wake?.();
  }

  inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.jobs.push(() => job().then(resolve, reject));
      this.wake?.();
    });
  }

  private async loop(): Promise<never> {
    for (;;) {
      try {
        const { run } = this;
        const job = this.jobs.shift();
        if (job) await job();
        else if (run && this.playing && !this.isHidden && !run.tracks[0].isOver) await this.play(run);
        else if (run && this.isStale) {
          this.isStale = false;
          await this.viewer.show(run, false);
        } else await new Promise<void>((resolve) => (this.wake = resolve));
      } catch (error) {
        this.playing = false;
        this.viewer.onError(error);
      }
    }
  }

  private async play(run: Run): Promise<void> {
    const [began, before, { batch }] = [performance.now(), run.done, this];
    const updates = await run.advance(batch);
    const solved = performance.now();
    this.isStale = false;
    await this.viewer.show(run, false);
    const shown = performance.now();
    this.drawing += 0.3 * (shown - solved - this.drawing);
    // The rate is a moving average over about two seconds.
    const kept = Math.exp((began - shown) / 2000);
    this.work = {
      updates: kept * this.work.updates + updates,
      milliseconds: kept * this.work.milliseconds + shown - began,
    };
    this.rate = (1000 * this.work.updates) / this.work.milliseconds;

    const gained = run.done - before;
    const target = Math.min(Math.max(BATCH_OVER_DRAWING * this.drawing, FRAME), LONGEST_BATCH);
    const stride = Math.min(
      this.longestStride,
      this.paced ? Math.max(shown - began, FRAME) / SHORTEST_RUN : Infinity,
    );
    this.batch = Math.max(Math.round(batch * Math.min(target / (solved - began), stride / gained, 4)), 1);
    if (this.paced) await pause(Math.min(gained * SHORTEST_RUN - (shown - began), 200));
  }
}
