// A scheme that rings overshoots behind a shock, and then swings about the true pressure. This finds the highest pressure
// without those swings.
//
//        P                P is a crest, T the trough after it, and E its echo: a lower crest that follows so soon that
//       / \     E         the mesh could hold no such wave. The true pressure is then near (P + 2 T + E) / 4.
//      /   \   / \___
//     /     \_/
//   _/       T

export interface Moment {
  time: number;
  rise: number;
}

export interface RingingState {
  /** The highest pressure that has been settled. */
  level: number;
  /** The latest crest, and the lowest pressure since. */
  crest: (Moment & { isEcho: boolean; trough: number }) | undefined;
  /** The last reading, if the pressure is on its way up. */
  rising: (Moment & { isEcho: boolean }) | undefined;
}

export const NO_RINGING: RingingState = { level: 0, crest: undefined, rising: undefined };

/** `period` is the longest that the scheme's ringing can have there. */
export function followRinging(state: RingingState, from: Moment, to: Moment, period: number): RingingState {
  const { level, crest, rising } = state;
  if (to.rise > from.rise) {
    const isEcho = crest !== undefined && to.rise < crest.rise && to.time - crest.time < period;
    return { level, crest, rising: { ...to, isEcho } };
  }
  if (!rising) return { level, rising, crest: crest && { ...crest, trough: to.rise } };
  const settled =
    crest && rising.isEcho ? (crest.rise + 2 * crest.trough + rising.rise) / 4 : ownHeight(crest);
  return { level: Math.max(level, settled), crest: { ...rising, trough: to.rise }, rising: undefined };
}

function ownHeight(crest: RingingState['rising']): number {
  return crest && !crest.isEcho ? crest.rise : 0;
}

/** A crest that the run ended too soon to see the echo of counts in full. */
export function peakWithoutRinging({ level, crest, rising }: RingingState): number {
  return Math.max(level, ownHeight(crest), ownHeight(rising));
}
