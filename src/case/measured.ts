import * as z from 'zod';
import type { Locator } from './errors.js';
import type { Settings } from './schema.js';
import type { ReadFile } from './text.js';

export const measuredSchema = z.never().optional();
export type MeasuredTrace = never;

export function readMeasured(_settings: Settings, _at: Locator, _readFile?: ReadFile): MeasuredTrace[] {
  return [];
}
