import { SIDE_NAMES } from '../mesh/metrics.js';
import type { Path } from './errors.js';

/** Every release fills these in. A later one may fill in more, but this list must not grow. */
const ALWAYS_FILLED: Path[] = [
  ...['version', 'name', 'geometry', 'gas', 'bodies', 'probes', 'output'].map((key) => [key]),
  ...['scheme', 'twoPhase'].map((key) => ['solver', key]),
  ...SIDE_NAMES.map((side) => ['boundaries', side]),
];

/**
 * Whether a case was written by covolume, as in a summary, a checkpoint or a sweep. It has every default spelled out,
 * and its bare numbers are known to be SI.
 */
export function isResolved(raw: (path: Path) => unknown): boolean {
  return ALWAYS_FILLED.every((path) => raw(path) !== undefined);
}
