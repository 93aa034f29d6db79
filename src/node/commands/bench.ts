import { BENCH_GASES, measure, type BenchGas, type Measurement } from '../../run/benchmark.js';
import { deviceFor, type Engine } from '../adapter/engine.js';
import { hostMemory } from '../run-case.js';
import { columns, notify, say } from './terminal.js';

export interface BenchFlags {
  engine: Engine;
  gas?: BenchGas;
  cells: number;
  seconds: number;
  json?: boolean;
}

export async function bench({ engine, gas, cells, seconds, json }: BenchFlags): Promise<void> {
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
