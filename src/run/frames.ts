import { bisectRight, range } from 'd3-array';
import type { Case } from '../case/case.js';
import { LIMITS } from '../case/limits.js';
import type { Settings } from '../case/schema/schema.js';
import { roundTo15Digits } from '../format.js';
import { schemeOf } from '../schemes/registry.js';
import type { Prepared } from '../schemes/scheme.js';

const USUAL_FRAMES = 20;

export function wantsFrames({ output }: Settings): boolean {
  return output.frames !== 0;
}

/** Where a run pauses between its start and its end, each of which has a frame of its own. */
export class FrameSchedule {
  /** A step is cut short at each of these, so they shape the result. They do not depend on `time.steps`. */
  private readonly times: number[];
  /** If it is set, the frames come after these steps, and not at the times. */
  private readonly steps: number[] | undefined;

  constructor(
    input: Case,
    { estimatedSteps, typicalStep }: Pick<Prepared, 'estimatedSteps' | 'typicalStep'>,
  ) {
    const { settings, end } = input;
    const { steps } = settings.time;
    const { output } = settings;
    // Each frame cuts a step short, so a run of very few steps gets fewer unless it asks for them.
    const framesIn = (count: number): number => output.frames ?? Math.min(USUAL_FRAMES, Math.ceil(count / 2));
    const { plansSteps } = schemeOf(input).traits;
    this.times = frameTimes(input, framesIn(plansSteps ? estimatedSteps : Math.ceil(end / typicalStep)));
    if (steps === undefined) return;
    if (plansSteps) {
      // Equal steps are never cut short, so a frame falls on the nearest.
      this.steps = this.times.splice(0).map((time) => Math.round((time * steps) / end));
    } else if (!output.times && output.every === undefined && steps * typicalStep < end / 4) {
      // The steps will run out long before the end, so the frames share out those.
      const frames = framesIn(steps);
      this.steps = range(1, frames).map((k) => Math.round((k * steps) / frames));
    }
  }

  /** The next time and the next step to pause at. */
  after(time: number, step: number): { time: number; step: number } {
    const next = (stops: number[], now: number): number => stops.at(bisectRight(stops, now)) ?? Infinity;
    return { time: next(this.times, time), step: next(this.steps ?? [], step) };
  }

  hasFrame(time: number, step: number): boolean {
    const [stops, now] = this.steps ? [this.steps, step] : [this.times, time];
    return step === 0 || stops[bisectRight(stops, now) - 1] === now;
  }
}

function frameTimes({ settings: { output }, end }: Case, frames: number): number[] {
  // Rounding error must not put a frame a hair before the end.
  const isInside = (t: number): boolean => t > 0 && t < end * (1 - 1e-12);
  const { times, every } = output;
  if (times) return times.filter(isInside).sort((a, b) => a - b);
  if (every === undefined)
    return end < Infinity ? range(1, frames).map((k) => roundTo15Digits((k * end) / frames)) : [];
  return range(1, Math.min(end / every, LIMITS.frames) + 1)
    .map((k) => roundTo15Digits(k * every))
    .filter(isInside);
}
