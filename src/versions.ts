/** Of summary.json, which a run writes and a later case may start from. */
export const SUMMARY_VERSION = 1;
