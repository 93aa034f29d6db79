// The `covolume` entry, which runs anywhere. Whatever is exported here is promised to later releases.

export { builtInCases } from './case/built-in.js';
export { loadCase, type Case, type LoadOptions } from './case/case.js';
export { CaseError, type Mistake } from './case/errors.js';
export { RunError, type Incident } from './run/errors.js';
export { Simulation, type AdvanceOptions, type SimulationOptions } from './run/simulation.js';
export type { FieldName, Snapshot, Totals } from './run/snapshot.js';
export type { Reading, Sample } from './schemes/solver.js';
export type { Gas, GasState } from './thermo/gas.js';
