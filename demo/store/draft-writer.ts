import { messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import { fateOf, newDraftId, NO_STORAGE, saveDraft, type Draft } from './drafts.js';
import { saveCase } from './save.js';
import { nameOf, type Source } from './source.js';

function isFull(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'QuotaExceededError';
}

/** Stores the edits of one case. It writes only on an edit, and only over the revision that it last read or wrote. */
export class DraftWriter {
  /** Whether some of the last edit is nowhere but in this tab. */
  isUnsaved = false;
  /** The last text of this case that ran. It is stored with the next edit, which may have a mistake. */
  good: string | undefined;
  /** Each case has its own, so that word of an edit that was not stored outlasts the opening of another case. */
  private readonly topic = `storage ${newDraftId()}`;

  constructor(
    private readonly messages: Messages,
    private stored?: Draft,
  ) {
    this.good = stored?.good;
    messages.set('draft');
  }

  /** To be called after each edit. */
  write(source: Source): void {
    try {
      if (this.stored) this.leaveIfNotSame(this.stored);
      this.store(source);
      this.messages.set(this.topic);
    } catch (error) {
      this.salvage(source, error);
    }
  }

  /** Leaves the stored draft as it is, so that the next edit starts another. It gives false if there is none. */
  branch(): boolean {
    const { stored } = this;
    this.stored = undefined;
    return stored !== undefined;
  }

  /** To be called after another tab has written to the storage. */
  checkForNewer(): void {
    if (!this.stored || fateOf(this.stored) !== 'changed') return;
    this.messages.set('draft', {
      kind: 'warning',
      text: 'This case has a newer edit in another tab. An edit here will be kept apart from it.',
      action: { label: 'Open the newer', run: location.reload.bind(location) },
    });
  }

  private leaveIfNotSame(stored: Draft): void {
    const fate = fateOf(stored);
    if (fate === 'same') return;
    this.branch();
    const cause = fate === 'changed' ? 'has a newer edit from another tab' : 'was removed from the gallery';
    this.messages.set('draft', {
      kind: 'warning',
      text: `This case ${cause}, so your edit here starts a new entry in the gallery.`,
    });
  }

  private store(source: Source): void {
    const { id = newDraftId(), saved = 0 } = this.stored ?? {};
    const draft = { id, saved: Math.max(Date.now(), saved + 1), source, good: this.good ?? source.text };
    saveDraft(draft);
    [this.stored, this.isUnsaved] = [draft, false];
    if (location.hash !== `#draft=${id}`) history.replaceState(null, '', `#draft=${id}`);
  }

  /** The text may still fit, with the files that are stored already. */
  private salvage(source: Source, error: unknown): void {
    const name = `"${nameOf(source)}"`;
    const held = new Set(this.stored?.source.files.values());
    const isStored = ([, bytes]: [string, Uint8Array]): boolean => held.has(bytes);
    const cure = 'Save the case, or remove some of your edits in the gallery.';
    let text: string;
    try {
      this.store({ ...source, files: new Map([...source.files].filter(isStored)) });
      const left = [...source.files].filter((file) => !isStored(file)).map(([path]) => path);
      text = `The browser's storage is full. It keeps the text of ${name}, but not ${left.join(', ')}. ${cure}`;
    } catch {
      text = isFull(error)
        ? `The browser's storage is full, so your edit of ${name} is not kept. ${cure}`
        : `${NO_STORAGE} Save your edit of ${name} before you leave.`;
    }
    this.isUnsaved = true;
    const run = (): void => {
      saveCase(source).catch((failure: unknown) => {
        this.messages.add(this.topic, {
          kind: 'error',
          text: `That could not be saved: ${messageOf(failure)}`,
        });
      });
    };
    this.messages.set(this.topic, { kind: 'error', text, action: { label: 'Save it', run } });
  }
}
