// Every edit is kept in the browser's storage, so a reload or a look at another case loses nothing.

import { revive, serialise, type Source } from './source.js';

const PREFIX = 'covolume.draft.';

export interface Draft {
  id: string;
  saved: number;
  source: Source;
  /** The last text that ran. */
  good: string;
}

export function newDraftId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}

/** Throws if the browser has no room, or allows no storage. */
export function saveDraft({ id, saved, source, good }: Draft): void {
  localStorage.setItem(PREFIX + id, JSON.stringify({ saved, good, source: serialise(source) }));
}

export function readDraft(id: string): Draft | undefined {
  try {
    const { saved, good, source } = JSON.parse(localStorage.getItem(PREFIX + id) ?? '') as Record<
      string,
      unknown
    >;
    return { id, saved: Number(saved), good: String(good), source: revive(String(source)) };
  } catch {
    return undefined;
  }
}

/** The latest first. */
export function listDrafts(): Draft[] {
  try {
    const ids = Object.keys(localStorage).flatMap((key) =>
      key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : [],
    );
    return ids.flatMap((id) => readDraft(id) ?? []).sort((a, b) => b.saved - a.saved);
  } catch {
    return [];
  }
}

export function removeDraft(id: string): void {
  localStorage.removeItem(PREFIX + id);
}
