// Every edit is kept in the browser's storage, so a reload or a look at another case loses nothing.
// Each function here throws if the browser allows no storage, and those that write throw if it has no room.

import { revive, serialise } from './format.js';
import type { Source } from './source.js';

const PREFIX = 'covolume.draft.';

export const NO_STORAGE = 'This browser allows the page no storage, so it keeps no edits.';

export interface Draft {
  id: string;
  /** The time of its last edit, which also tells one revision from another. */
  saved: number;
  source: Source;
  /** The last text of this case that ran. */
  good: string;
}

function readRecord(id: string): Record<string, unknown> | undefined {
  const json = localStorage.getItem(PREFIX + id);
  return json === null ? undefined : (JSON.parse(json) as Record<string, unknown>);
}

export function newDraftId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}

export function saveDraft({ id, saved, source, good }: Draft): void {
  localStorage.setItem(PREFIX + id, JSON.stringify({ saved, good, source: serialise(source) }));
}

/** What has become of a draft since it was read or saved. */
export function fateOf({ id, saved }: Draft): 'same' | 'changed' | 'removed' {
  const record = readRecord(id);
  return record ? (record.saved === saved ? 'same' : 'changed') : 'removed';
}

/** Undefined if there is none. It throws, with words for the user, if there is one that cannot be read. */
export function readDraft(id: string): Draft | undefined {
  try {
    const record = readRecord(id);
    if (!record) return undefined;
    const good = String(record.good);
    return { id, saved: Number(record.saved), good, source: revive(String(record.source), good) };
  } catch (error) {
    const why = error instanceof RangeError ? error.message : 'is damaged, and cannot be read.';
    throw new Error(error instanceof DOMException ? NO_STORAGE : `This edit ${why}`, { cause: error });
  }
}

export function draftIds(): string[] {
  return Object.keys(localStorage).flatMap((key) =>
    key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : [],
  );
}

export function removeDraft(id: string): void {
  localStorage.removeItem(PREFIX + id);
}
