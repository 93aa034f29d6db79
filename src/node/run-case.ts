import { totalmem } from 'node:os';
import type { Case } from '../case/case.js';
import type { Summary } from '../output/summary.js';
import { SUMMARY_VERSION } from '../versions.js';
import { RunError } from '../run/errors.js';
import { frameStops } from '../run/frames.js';
import type { Measures } from '../run/meter.js';
import { Simulation, type AdvanceOptions } from '../run/simulation.js';
import type { Sample, Snapshot } from '../run/snapshot.js';
import type { StepReport } from '../schemes/solver.js';

import { deviceFor, type Engine } from './adapter/engine.js';
import { MeasureRecorder } from './measure-recorder.js';
import { Recorder } from './recorder.js';
import { checkFolder, RunFolder } from './run-folder.js';

const RUNS = 'runs';

export interface RunOptions {
  /** By default a new folder under `runs`. */
  out?: string;
  /** Replaces a run that the folder already holds. */
  overwrite?: boolean;
  /** `auto`, the default, falls back to the CPU engine if there is no adapter. */
  engine?: Engine;
  /** A device to use in place of one of the run's own. */
  device?: GPUDevice;
  /** Ends the run early, with what it has computed and the status `interrupted`. */
  signal?: AbortSignal;
  /** Told of warnings, and of a fall back to the CPU engine. */
  onNotice?: (notice: string) => void;
  /** `done` runs from 0 to 1. */
  onProgress?: (progress: { done: number; time: number; steps: number }) => void;
}

export interface RunResult {
  folder: string;
  summary: Summary;
}

/** The memory that this process may have, in bytes. */
export function hostMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** What the simulation has told since it was last written down. */
interface News {
  samples: Sample[];
  reports: StepReport[];
  measures: Measures[];
}

/** Splits the time that passes among set-up, solving and output. */
class Stopwatch {
  readonly seconds = { setup: 0, solve: 0, output: 0 };
  private last = performance.now();

  /** Charges the time since the last call to a phase. */
  charge(phase: keyof Summary['seconds']): void {
    const now = performance.now();
    this.seconds[phase] += (now - this.last) / 1000;
    this.last = now;
  }
}

/**
 * Runs a case into a folder. Bad input throws a CaseError before anything is written. A run that fails on the
 * way does not throw: it keeps its last good fields, and its summary says why it stopped.
 */
export async function runCase(input: Case, options: RunOptions = {}): Promise<RunResult> {
  const { out, overwrite = false, engine = 'auto', onNotice = () => undefined } = options;
  const watch = new Stopwatch();
  checkFolder(out ?? RUNS, overwrite || out === undefined);
  for (const notice of input.notices) onNotice(`note: ${notice}`);
  const device = (engine === 'cpu' ? undefined : options.device) ?? (await deviceFor(engine, onNotice));
  const news: News = { samples: [], reports: [], measures: [] };
  let simulation: Simulation | undefined;
  try {
    simulation = await Simulation.create(input, {
      device,
      hostMemory: hostMemory(),
      onSamples: (more) => news.samples.push(...more),
      onSteps: (more) => news.reports.push(...more),
      onMeasures: (more) => news.measures.push(...more),
      onWarning: (warning) => {
        onNotice(`warning: ${warning}`);
      },
    });
    watch.charge('setup');
    const folder = out === undefined ? RunFolder.under(RUNS, input.name) : RunFolder.at(out);
    const precision = device ? 'single' : 'double';
    const recorder = new Recorder(
      input,
      folder,
      precision,
      new MeasureRecorder(simulation, folder, precision),
    );
    return { folder: folder.path, summary: await record(simulation, recorder, news, watch, options) };
  } finally {
    simulation?.destroy();
    if (device !== options.device) device?.destroy();
  }
}

async function record(
  simulation: Simulation,
  recorder: Recorder,
  { samples, reports, measures }: News,
  watch: Stopwatch,
  { signal, onProgress }: RunOptions,
): Promise<Summary> {
  const { settings, name, end, scheme } = simulation.input;
  const { steps: lastStep = Infinity } = settings.time;
  const afterBatch = (): void => {
    watch.charge('solve');
    recorder.samples(samples.splice(0));
    recorder.steps(reports.splice(0));
    recorder.measured.measures(measures.splice(0));
    const { time, steps } = simulation;
    onProgress?.({ done: Math.max(time / end, steps / lastStep), time, steps });
    watch.charge('output');
  };
  let latest: Snapshot = await simulation.snapshot();
  const start = latest.totals;
  let failure: RunError | undefined;
  const noteFailure = (error: unknown): void => {
    if (!(error instanceof RunError)) throw error;
    failure ??= error;
  };
  /** Writes the latest frame while the solver goes on. A frame that cannot be written stops it. */
  const advance = async (reach: AdvanceOptions): Promise<void> => {
    const unwritten = new AbortController();
    const writing = recorder.frame(latest);
    writing.catch(unwritten.abort.bind(unwritten));
    watch.charge('output');
    try {
      const stops = AbortSignal.any(signal ? [signal, unwritten.signal] : [unwritten.signal]);
      await simulation.advance({ ...reach, signal: stops, onProgress: afterBatch });
    } finally {
      watch.charge('solve');
      await writing;
      watch.charge('output');
    }
  };
  try {
    for (const stop of frameStops(simulation.input, simulation.prepared)) {
      await advance('until' in stop ? stop : { steps: stop.step - simulation.steps });
      if (simulation.finished || signal?.aborted) break;
      latest = await simulation.snapshot();
    }
    await advance({});
  } catch (error) {
    noteFailure(error);
  }
  afterBatch();
  // If the device is lost, the last frame is the last good state that there is.
  await simulation.snapshot().then((snapshot) => (latest = snapshot), noteFailure);
  const parts = await recorder.finish(latest);
  watch.charge('output');

  const { engine, adapter, cells, memory, warnings } = simulation;
  const { iterations, lastReport: last } = recorder;
  const summary: Summary = {
    version: SUMMARY_VERSION,
    name,
    status: failure ? 'failed' : simulation.finished ? 'done' : 'interrupted',
    ...(failure && { error: { message: failure.message, ...failure.incident } }),
    engine,
    adapter,
    scheme: scheme.name,
    cells,
    steps: latest.steps,
    time: latest.time,
    seconds: watch.seconds,
    cellUpdatesPerSecond: (cells * simulation.steps) / watch.seconds.solve,
    memory,
    totals: {
      start: { mass: start.mass, energy: start.energy, ...(start.species && { species: start.species }) },
      end: {
        mass: latest.totals.mass,
        energy: latest.totals.energy,
        ...(start.species && { species: latest.totals.species }),
      },
    },
    ...(settings.solver.contactCure && { energyAdded: latest.totals.energyAdded ?? 0 }),
    ...(scheme.name === 'godunov' && { retakenSteps: simulation.retakenSteps }),
    ...(last && { iterations, balance: { work: last.work, heat: last.heat, heatLost: last.heatLost } }),
    converged: settings.time.steady === undefined ? null : simulation.converged,
    ...recorder.measured.summary,
    warnings,
    case: settings,
  };
  recorder.close(summary, parts);
  return summary;
}
