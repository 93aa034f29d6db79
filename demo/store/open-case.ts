import { CaseError, type Case, type Mistake } from 'covolume';
import { messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import { newDraftId, saveDraft } from './drafts.js';
import { changed, type Change } from './edits.js';
import { load, type Source } from './source.js';

/** Typing waits this long before the case is run again. */
const TYPING_PAUSE = 600;

/**
 * The case in hand. The controls and the editor are two views of its text. Its events are `open` for another case,
 * `text` for a change to this one, `run` when the controls should show the running one, and `mistakes`.
 */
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

  /** Another case. If it does not run, the `good` text does. */
  async open(source: Source, draft: string | undefined, good: string | undefined): Promise<void> {
    this.draft = draft;
    this.setSource(source, 'open');
    if ((await this.run(source, true)) || good === undefined || this.source !== source) return;
    const { mistakes } = this;
    await this.run({ ...source, text: good }, true);
    if (this.source === source) this.setMistakes(mistakes);
  }

  /** From the editor. */
  type(text: string): void {
    this.keep({ ...this.source, text });
    this.timer = setTimeout(() => void this.run(this.source), TYPING_PAUSE);
  }

  /** From a control or a tool. It works on the text as it now stands, and is taken back if the result cannot run. */
  change(make: (input: Case) => Change[]): void {
    const before = this.source;
    const undo = (why: string): void => {
      // It has a topic of its own, or an earlier change that starts to run later would wipe it.
      this.messages.set('change', { kind: 'error', text: why });
      this.dispatchEvent(new Event('run'));
    };
    let input: Case;
    try {
      input = load(before);
    } catch {
      undo('The case file has a mistake, so the controls cannot change it. Mend it under Case file first.');
      return;
    }
    let after: Source;
    try {
      after = { ...before, text: changed(before.text, make(input)) };
    } catch (error) {
      undo(`That change cannot be made here: ${messageOf(error)}. Make it under Case file.`);
      return;
    }
    this.keep(after);
    void this.run(after).then((ran) => {
      if (ran || this.source !== after) return;
      const why = this.mistakes
        .map(({ path, message }) => (path ? `${path}: ${message}` : message))
        .join('\n');
      this.keep(before);
      this.setMistakes([]);
      // An earlier change may have given way to this one.
      if (this.running?.source.text !== before.text) void this.run(before);
      undo(`That change was not made. ${why}`);
    });
  }

  /** Files that were dropped: a case, or what the case names, or both. */
  take(text: string | undefined, files: Source['files']): void {
    if (text !== undefined) this.draft = undefined;
    this.keep(
      { text: text ?? this.source.text, files: new Map([...this.source.files, ...files]) },
      text === undefined ? 'text' : 'open',
    );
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

  private setSource(source: Source, event: 'text' | 'open'): void {
    clearTimeout(this.timer);
    this.messages.set('change');
    this.source = source;
    this.dispatchEvent(new Event(event));
  }

  private keep(source: Source, event: 'text' | 'open' = 'text'): void {
    this.setSource(source, event);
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
      if (this.source === source) this.setMistakes([]);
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
