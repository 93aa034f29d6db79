// The `covolume/node` entry. Whatever is exported here is promised to later releases.

export { NoAdapterError, requestDevice } from './adapter/dawn.js';
export { loadCaseFile } from './case-file.js';
export { runCase, type RunOptions, type RunResult } from './run-case.js';
export type { Summary } from '../output/summary.js';
