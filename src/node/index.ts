// The `covolume/node` entry. Whatever is exported here is promised to later releases.

export { requestDevice } from './adapter/device.js';
export { NoAdapterError } from './adapter/errors.js';
export { loadCaseFile } from './case-file.js';
export { runCase, type RunResult } from './run/run-case.js';
export type { RunOptions } from './run/run-options.js';
export type { Summary } from '../output/summary.js';
