import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

// In a process of its own and on the built library, since the test runner's imports keep V8 from inlining.
const SCRIPT = `
import { Session } from 'node:inspector/promises';
import { builtInCases, loadCase, Simulation } from './dist/index.js';
const [name, ...set] = process.argv.slice(1);
const simulation = await Simulation.create(loadCase(builtInCases.get(name), { set: [...set, 'probes={}'] }));
await simulation.advance({ steps: 60 });
const session = new Session();
session.connect();
const all = { includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true };
await session.post('HeapProfiler.startSampling', { samplingInterval: 1024, ...all });
await simulation.solver.advance(1e9, 30);
const sum = ({ selfSize, children }) => children.reduce((bytes, child) => bytes + sum(child), selfSize);
console.log(sum((await session.post('HeapProfiler.stopSampling')).profile.head) / 30 / simulation.cells);`;

test.each([
  [['sphere', 'mesh.cells=[100, 50]']],
  [['cone']],
  [['shock-bubble', 'mesh.cells=[150, 30]', 'gas.eos=peng-robinson', 'solver.contactCure=true']],
])('a step of %j on the CPU engine allocates nothing for its cells', (options) => {
  // V8 otherwise compiles on another thread, and a busy machine would still be interpreting.
  const flags = ['--no-concurrent-recompilation', '--input-type=module'];
  const bytes = execFileSync(process.execPath, [...flags, '-e', SCRIPT, ...options], { encoding: 'utf8' });
  // One boxed number for each cell would be 12 or more.
  expect(Number.parseFloat(bytes)).toBeLessThan(6);
});
