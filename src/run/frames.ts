import type { Case } from '../case/case.js';
import { LIMITS } from '../case/limits.js';
import type { Settings } from '../case/schema.js';
import type { Prepared } from './prepare.js';

const USUAL_FRAMES = 20;

/** Where to stop for a frame: at a time, or after a count of steps. */
export type Stop = { until: number } | { step: number };

export function wantsFrames({ output }: Settings): boolean {
  return output.frames !== 0;
}

/** The frames between the start and the end, each of which has one of its own. */
export function frameStops(input: Case, prepared: Pick<Prepared, 'estimatedSteps' | 'typicalStep'>): Stop[] {
  const { steps } = input.settings.time;
  const stops = [...wantedStops(input, prepared)];
  if (input.scheme.name !== 'implicit' || steps === undefined) return stops;
  // Equal steps are never cut short, so a frame falls on the nearest.
  const nearest = stops.map((stop) =>
    'step' in stop ? stop.step : Math.round((stop.until * steps) / input.end),
  );
  return [...new Set(nearest)].filter((step) => step > 0 && step < steps).map((step) => ({ step }));
}

function* wantedStops(
  { settings: { time, output }, end }: Case,
  { estimatedSteps, typicalStep }: Pick<Prepared, 'estimatedSteps' | 'typicalStep'>,
): Generator<Stop> {
  const { steps = Infinity } = time;
  // Rounding must not put a frame a hair before the end: 3 x 0.1 is 0.3.
  const tidy = (t: number): number => Number(t.toPrecision(15));
  const isInside = (t: number): boolean => t > 0 && t < end * (1 - 1e-12);
  if (output.times) {
    for (const until of [...new Set(output.times)].filter(isInside).sort((a, b) => a - b)) yield { until };
  } else if (output.every !== undefined) {
    // A run that only its steps end has no last time to stop at.
    for (let k = 1; k <= LIMITS.frames && isInside(k * output.every); k++)
      yield { until: tidy(k * output.every) };
  } else {
    // Each frame cuts a step short, so a run of very few steps gets fewer unless it asks for them.
    const frames = output.frames ?? Math.min(USUAL_FRAMES, Math.ceil(estimatedSteps / 2));
    // If the steps will run out long before the end, the frames share out those.
    const bySteps = end === Infinity || steps * typicalStep < end / 4;
    for (let k = 1; k < frames; k++)
      yield bySteps ? { step: Math.round((k * steps) / frames) } : { until: tidy((k * end) / frames) };
  }
}
