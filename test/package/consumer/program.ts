// A user's program for Node, which takes both entries.

import { builtInCases, CaseError, loadCase, Simulation, type Snapshot } from 'covolume';
import { loadCaseFile, requestDevice, runCase, type Summary } from 'covolume/node';

const device: GPUDevice = await requestDevice();
const simulation = await Simulation.create(loadCase(builtInCases.get('sod') ?? ''), { device });
await simulation.advance();
const { fields }: Snapshot = await simulation.snapshot();
simulation.destroy();

const summary: Summary = (await runCase(loadCaseFile('sod', { set: ['output.frames=0'] }), { device }))
  .summary;

let isSameClass = false;
try {
  loadCaseFile('no-such-case');
} catch (error) {
  isSameClass = error instanceof CaseError;
}

export function mistakes(): void {
  // @ts-expect-error The types are real ones, and not `any`.
  void fields.pressure;
  // @ts-expect-error As above.
  void runCase(loadCaseFile('sod'), { engine: 'abacus' });
}

console.log(
  JSON.stringify({ engine: simulation.engine, p: fields.p[240], status: summary.status, isSameClass }),
);
device.destroy();
