import { CaseError } from '../../case/errors.js';
import { round } from '../../format.js';
import { BENCH_GASES, measure, type BenchGas, type Measurement } from '../../run/benchmark.js';
import { measurePiston, pistonCase } from '../../run/piston-benchmark.js';
import { deviceFor, type Engine } from '../adapter/engine.js';
import { suitThreads } from '../adapter/threads.js';
import { hostMemory } from '../run-case.js';
import { columns, notify, say } from './terminal.js';

export interface BenchFlags {
  engine: Engine;
  gas?: BenchGas;
  scheme: 'flic' | 'implicit';
  cells?: number;
  rows?: number;
  profile?: boolean;
  seconds: number;
  json?: boolean;
}

export function bench(flags: BenchFlags): Promise<void> {
  const stray = (flags.scheme === 'flic' ? (['rows', 'profile'] as const) : (['gas'] as const)).find(
    (name) => flags[name],
  );
  if (stray)
    throw new CaseError([
      { file: `--${stray}`, message: `would be ignored with --scheme ${flags.scheme}. Remove one.` },
    ]);
  return flags.scheme === 'flic' ? benchShocks(flags) : benchPiston(flags);
}

async function benchPiston({ engine, cells, rows, profile = false, json }: BenchFlags): Promise<void> {
  const size = [cells ?? 128, rows ?? cells ?? 32] as const;
  suitThreads(pistonCase(size));
  const device = await deviceFor(engine, notify);
  notify('Timing: piston ...');
  const result = await measurePiston(size, profile, { device, hostMemory: hostMemory() }).finally(() => {
    device?.destroy();
  });
  if (json) {
    say(JSON.stringify([result], null, 2));
    return;
  }
  say(`A piston's stroke in ${result.steps} steps, ${size.join(' x ')} cells, on ${result.adapter}\n`);
  const figures = {
    'solve (s)': result.solveSeconds,
    'set-up (s)': result.setupSeconds,
    'error of the end pressure (%)': 100 * result.pressureError,
    'bytes a cell': result.bytesPerCell,
    'passes a step': result.passes,
    'pressure iterations a step': result.pressureIterations,
    'dispatches a step': result.dispatches,
    'readbacks a step': result.readbacks,
    ...Object.fromEntries(
      Object.entries(result.profile ?? {}).map(([part, seconds]) => [`${part} (s)`, seconds]),
    ),
  };
  say(
    columns(
      Object.entries(figures).map(([name, value]) => [name, round(value, 3)]),
      1,
    ),
  );
}

async function benchShocks({ engine, gas, cells = 512, seconds, json }: BenchFlags): Promise<void> {
  const device = await deviceFor(engine, notify);
  const results: Measurement[] = [];
  try {
    for (const each of gas ? [gas] : BENCH_GASES) {
      notify(`Timing: ${each} ...`);
      results.push(await measure(each, cells, seconds, { device, hostMemory: hostMemory() }));
    }
  } finally {
    device?.destroy();
  }
  if (json) {
    say(JSON.stringify(results, null, 2));
    return;
  }
  const rows = results.map((row) => [
    row.scheme,
    row.gas,
    (row.cellUpdatesPerSecond / 1e6).toFixed(1),
    row.setupSeconds.toFixed(2),
    row.bytesPerCell.toFixed(0),
  ]);
  say(`The four-quadrant problem, ${cells} x ${cells} cells, on ${results[0].adapter}\n`);
  say(
    columns([['scheme', 'gas', 'million cell updates a second', 'set-up (s)', 'bytes a cell'], ...rows], 2),
  );
}
