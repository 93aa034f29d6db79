import type { Settings } from '../case/schema.js';
import type { Incident } from '../run/errors.js';
import type { Measures } from '../run/meter.js';
import type { GaugeFigures } from './gauge.js';

/** What summary.json holds. All numbers are SI. */
export interface Summary {
  version: number;
  name: string;
  status: 'done' | 'failed' | 'interrupted';
  /** Why a failed run stopped. */
  error?: { message: string } & Partial<Incident>;
  engine: 'gpu' | 'cpu';
  adapter: string;
  scheme: string;
  /** The cells that hold gas. */
  cells: number;
  steps: number;
  time: number;
  seconds: { setup: number; solve: number; output: number };
  cellUpdatesPerSecond: number;
  /** The bytes that the engine held: on the device, for the GPU engine. */
  memory: number;
  totals: Record<'start' | 'end', { mass: number; energy: number; species?: Record<string, number> }>;
  /** With the contact cure: the energy that it added, which is part of `totals.end.energy`. */
  energyAdded?: number;
  /** With the Godunov scheme: how often it took a step again, with more care, to keep the gas positive. */
  retakenSteps?: number;
  /** With the implicit scheme: the iterations of the whole run, and the energy that crossed the boundary. */
  iterations?: { passes: number; pressure: number; diffusion: number; unconvergedSteps: number };
  balance?: { work: number; heat: number; heatLost: number };
  /** With `time.steady`: whether the flow stopped changing. Otherwise null. */
  converged: boolean | null;
  probes: Record<string, GaugeFigures>;
  /** The last rows of forces.csv and sections.csv, by name. */
  forces?: Record<string, Omit<Measures['forces'][number], 'name'>>;
  /** What the forces count from. */
  referencePressure?: number;
  sections?: Record<string, Omit<Measures['sections'][number], 'name'>>;
  warnings: string[];
  /** The case as resolved. It can be run again as it stands. */
  case: Settings;
}
