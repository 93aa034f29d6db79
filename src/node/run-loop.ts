// Steps a simulation from pause to pause, and writes its frames, checkpoints and summary.

import { count } from '../format.js';
import { summaryOf, totalsOf, type Summary } from '../output/summary.js';
import { RunError } from '../run/errors.js';
import { FrameSchedule } from '../run/frames.js';
import type { Measures } from '../run/meter.js';
import type { Simulation } from '../run/simulation.js';
import type { Sample, Snapshot } from '../run/snapshot.js';
import type { StepReport } from '../schemes/solver.js';
import { lastCheckpointStep, writeCheckpoint, type Checkpoint } from './checkpoint/store.js';
import { MeasureRecorder } from './measure-recorder.js';
import { Recorder } from './recorder.js';
import type { RunOptions } from './run-case.js';
import { WriteError, type RunFolder } from './run-folder.js';

/** Between checkpoints, unless the case counts them in steps. */
const CHECKPOINT_MILLISECONDS = 180_000;

/** What the simulation has told since it was last written down. */
export interface News {
  samples: Sample[];
  reports: StepReport[];
  measures: Measures[];
}

/** Splits the time that passes among set-up, solving and output. */
export class Stopwatch {
  readonly seconds = { setup: 0, solve: 0, output: 0 };
  private last = performance.now();

  /** Charges the time since the last call to a phase. */
  charge(phase: keyof Summary['seconds']): void {
    const now = performance.now();
    this.seconds[phase] += (now - this.last) / 1000;
    this.last = now;
  }
}

export class RunLoop {
  private readonly recorder: Recorder;
  private readonly frames: FrameSchedule;
  /** What a checkpoint says of the run as a whole. */
  private readonly past: Pick<Checkpoint, 'start' | 'parts'>;
  private savedAt = performance.now();
  private failure: RunError | undefined;

  constructor(
    private readonly simulation: Simulation,
    /** The last fields that were read. */
    private latest: Snapshot,
    /** What the simulation was made from. Without one, the run takes the place of any in the folder. */
    private readonly checkpoint: Checkpoint | undefined,
    private readonly folder: RunFolder,
    private readonly news: News,
    private readonly watch: Stopwatch,
    private readonly options: Pick<RunOptions, 'signal' | 'onProgress'>,
  ) {
    const { input, prepared, engine } = simulation;
    const precision = engine === 'gpu' ? 'single' : 'double';
    this.recorder = new Recorder(
      input,
      folder,
      precision,
      new MeasureRecorder(simulation, folder, precision),
    );
    this.frames = new FrameSchedule(input, prepared);
    this.past = { start: checkpoint?.start ?? totalsOf(latest), parts: checkpoint?.parts ?? [] };
  }

  async run(): Promise<Summary> {
    const { checkpoint, folder, recorder, watch } = this;
    try {
      if (checkpoint) {
        folder.rewind(
          checkpoint.tables,
          checkpoint.recorder.frames.map(({ file }) => file),
        );
        recorder.restore(checkpoint.recorder);
        for (const phase of ['setup', 'solve', 'output'] as const)
          watch.seconds[phase] += checkpoint.seconds[phase];
      } else folder.clear();
      await this.surviving(this.march());
      this.writeNews();
      // If the device is lost, the last frame is the last good state that there is.
      await this.surviving(this.read());
      const parts = await recorder.finish(this.latest);
      watch.charge('output');
      const summary = this.summary(this.failure);
      recorder.close(summary, parts);
      return summary;
    } catch (error) {
      throw error instanceof WriteError ? this.unwritten(error) : error;
    }
  }

  private async surviving(work: Promise<void>): Promise<void> {
    try {
      await work;
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.failure ??= error;
    }
  }

  private async read(): Promise<void> {
    if (this.latest.steps !== this.simulation.steps) this.latest = await this.simulation.snapshot();
  }

  private async march(): Promise<void> {
    const { simulation } = this;
    const { checkpointEvery: every } = simulation.input.settings.output;
    this.writeNews();
    while (!this.isOver()) {
      const { time, steps } = simulation;
      const isFrame = this.frames.hasFrame(time, steps);
      if (isFrame) await this.read();
      const next = this.frames.after(time, steps);
      const due = every === undefined ? Infinity : (Math.floor(steps / every) + 1) * every;
      await this.advance(next.time, Math.min(next.step, due) - steps, isFrame);
      if (!this.isOver() && (simulation.steps === due || this.isOverdue())) await this.save();
    }
    // The last frame of a finished run stays if it is extended. That of an interrupted one is only for now.
    if (simulation.finished) {
      await this.read();
      await this.recorder.frame(this.latest, true);
    }
    await this.save();
  }

  private isOver(): boolean {
    return this.simulation.finished || (this.options.signal?.aborted ?? false);
  }

  private isOverdue(): boolean {
    const { checkpointEvery } = this.simulation.input.settings.output;
    return checkpointEvery === undefined && performance.now() - this.savedAt > CHECKPOINT_MILLISECONDS;
  }

  /** Writes any frame while the solver goes on. A frame that cannot be written stops it. */
  private async advance(until: number, steps: number, isFrame: boolean): Promise<void> {
    const { watch } = this;
    const pause = new AbortController();
    const writing = isFrame ? this.recorder.frame(this.latest) : undefined;
    writing?.catch(pause.abort.bind(pause));
    const onProgress = (): void => {
      watch.charge('solve');
      this.writeNews();
      if (this.options.signal?.aborted || this.isOverdue()) pause.abort();
    };
    watch.charge('output');
    try {
      await this.simulation.advance({ until, steps, signal: pause.signal, onProgress });
    } finally {
      watch.charge('solve');
      await writing;
      watch.charge('output');
    }
  }

  private writeNews(): void {
    const { recorder, news } = this;
    const { time, steps, input } = this.simulation;
    recorder.samples(news.samples.splice(0));
    recorder.steps(news.reports.splice(0));
    recorder.measured.measures(news.measures.splice(0));
    const done = Math.max(time / input.end, steps / (input.settings.time.steps ?? Infinity));
    this.options.onProgress?.({ done, time, steps });
    this.watch.charge('output');
  }

  private async save(): Promise<void> {
    const { input, steps, engine, adapter } = this.simulation;
    const { start, parts } = this.past;
    writeCheckpoint(this.folder, {
      case: JSON.stringify(input.settings),
      end: input.end,
      simulation: await this.simulation.save(),
      recorder: this.recorder.save(),
      tables: this.folder.markTables(),
      start,
      seconds: this.watch.seconds,
      parts: parts.at(-1)?.steps === steps ? parts : [...parts, { steps, engine, adapter }],
    });
    this.savedAt = performance.now();
  }

  private summary(failure: Error | undefined): Summary {
    const { iterations, lastReport, measured } = this.recorder;
    return summaryOf(this.simulation, this.latest, {
      ...this.past,
      failure,
      seconds: this.watch.seconds,
      measured: measured.summary,
      implicit: lastReport && { iterations, lastReport },
    });
  }

  /** Leaves a summary if there is room for one, and says how to go on. */
  private unwritten(cause: WriteError): Error {
    const step = lastCheckpointStep(this.folder.path);
    const cure = step === undefined ? 'run it again' : `--resume goes on from step ${count(step)}`;
    const error = new Error(`${cause.message}. Once that is mended, ${cure}.`, { cause });
    try {
      this.recorder.summarise(this.summary(error));
    } catch {
      // The first error says all that there is to say.
    }
    return error;
  }
}
