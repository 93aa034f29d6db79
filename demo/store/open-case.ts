import { CaseError, type Case, type Mistake } from 'covolume';
import { messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import { newDraftId, saveDraft } from './drafts.js';
import { changed, type Change } from './edits.js';
import { load, type Source } from './source.js';

/** Typing waits this long before the case is run again. */
const TYPING_PAUSE = 600;

/** The case in hand. The controls and the editor are two views of its text. */
export class OpenCase extends EventTarget {
  source: Source = { text: '', files: new Map() };
  /** What is on screen: the last case that ran. */
  running: { source: Source; input: Case } | undefined;
  mistakes: readonly Mistake[] = [];
  private draft: string | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `start` gives false if a later case overtook this one, and rejects if it cannot run. */
  constructor(
    private readonly messages: Messages,
    private readonly start: (source: Source, input: Case, isNew: boolean) => Promise<boolean>,
  ) {
    super();
  }

  /** Another case. If it is a draft that does not run, its last good text does. */
  async open(source: Source, draft?: { id: string; good: string }): Promise<void> {
    this.draft = draft?.id;
    this.setSource(source);
    if ((await this.run(source, true)) || !draft) return;
    const { mistakes } = this;
    await this.run({ ...source, text: draft.good }, true);
    this.setMistakes(mistakes);
  }

  /** From the editor. */
  type(text: string): void {
    this.keep({ ...this.source, text });
    this.timer = setTimeout(() => void this.run(this.source), TYPING_PAUSE);
  }

  /** From a control. */
  change(...changes: Change[]): void {
    try {
      this.keep({ ...this.source, text: changed(this.source.text, changes) });
      void this.run(this.source);
    } catch (error) {
      this.messages.set('case', { kind: 'error', text: messageOf(error) });
    }
  }

  /** Files that were dropped: a case, or what the case names, or both. */
  take(text: string | undefined, files: Source['files']): void {
    if (text !== undefined) this.draft = undefined;
    this.keep({ text: text ?? this.source.text, files: new Map([...this.source.files, ...files]) });
    void this.run(this.source, text !== undefined);
  }

  restart(): void {
    const { running, mistakes } = this;
    if (mistakes.length === 0 || !running) void this.run(this.source);
    else this.start(running.source, running.input, false).catch(this.refuse.bind(this));
  }

  /** The case with only the files that it uses. */
  portable(): Source {
    const used = new Set<string>();
    try {
      load(this.source, [], (name) => used.add(name));
    } catch {
      return this.source;
    }
    return { ...this.source, files: new Map([...this.source.files].filter(([name]) => used.has(name))) };
  }

  private setSource(source: Source): void {
    clearTimeout(this.timer);
    this.source = source;
    this.dispatchEvent(new Event('text'));
  }

  private keep(source: Source): void {
    this.setSource(source);
    this.draft ??= newDraftId();
    this.save();
  }

  private save(): void {
    const { draft: id, source, running } = this;
    if (id === undefined) return;
    try {
      saveDraft({ id, saved: Date.now(), source, good: running?.source.text ?? source.text });
      if (location.hash !== `#draft=${id}`) history.replaceState(null, '', `#draft=${id}`);
      this.messages.set('storage');
    } catch {
      const text =
        'The browser could not store this edit, so a reload would lose it. Save the case file, or remove some of your cases in the gallery.';
      this.messages.set('storage', { kind: 'warning', text });
    }
  }

  private async run(source: Source, isNew = false): Promise<boolean> {
    try {
      const input = load(source);
      if (!(await this.start(source, input, isNew))) return true;
      this.running = { source, input };
      this.setMistakes([]);
      this.save();
      this.dispatchEvent(new Event('run'));
      return true;
    } catch (error) {
      this.refuse(error);
      return false;
    }
  }

  private refuse(error: unknown): void {
    this.setMistakes(error instanceof CaseError ? error.mistakes : [{ file: '', message: messageOf(error) }]);
  }

  private setMistakes(mistakes: readonly Mistake[]): void {
    this.mistakes = mistakes;
    const lines = mistakes.slice(0, 3).map(({ file, line, path, message }) => {
      const where = file.startsWith('case.yaml')
        ? line && `Line ${line}`
        : [file, line].filter(Boolean).join(', line ');
      return [where, path, message].filter(Boolean).join(': ');
    });
    if (lines.length > 0 && this.running) lines.push('The last good run stays on screen.');
    this.messages.set(
      'case',
      ...(lines.length > 0 ? [{ kind: 'error' as const, text: lines.join('\n') }] : []),
    );
    this.dispatchEvent(new Event('mistakes'));
  }
}
