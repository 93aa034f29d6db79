import { CaseError, type Case, type Mistake } from 'covolume';
import { messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import { DraftWriter } from './draft-writer.js';
import type { Draft } from './drafts.js';
import { changed, type Change } from './edits.js';
import { load, type Files, type Source } from './source.js';

/** Typing waits this long before the case is run again. */
const TYPING_PAUSE = 600;

/**
 * The case in hand. The controls and the editor are two views of its text. Its events are `open` for another case,
 * `text` for a change to this one or its files, `typed` when the typing pauses, `run` when the controls should show the
 * running one, and `mistakes`.
 */
export class OpenCase extends EventTarget {
  source: Source = { text: '', files: new Map() };
  /** What is on screen: the last case that ran. */
  running: { source: Source; input: Case } | undefined;
  mistakes: readonly Mistake[] = [];
  private draft: DraftWriter;
  /** That of the case on screen, which is an earlier one until this one has run. */
  private shown: DraftWriter | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `start` gives false if a later case overtook this one, and rejects if it cannot run. */
  constructor(
    private readonly messages: Messages,
    private readonly start: (source: Source, input: Case, isNew: boolean) => Promise<boolean>,
  ) {
    super();
    this.draft = new DraftWriter(messages);
    addEventListener('storage', () => {
      this.draft.checkForNewer();
    });
    addEventListener('beforeunload', (event) => {
      if (this.draft.isUnsaved) event.preventDefault();
    });
  }

  /** Another case. If it does not run, its draft's last good text does, or `standIn` if the screen would be empty. */
  async open(source: Source, draft?: Draft, standIn?: Source): Promise<void> {
    this.draft = new DraftWriter(this.messages, draft);
    this.setSource(source, 'open');
    if ((await this.run(source)) || this.source !== source) return;
    const { mistakes } = this;
    if (draft && draft.good !== source.text) await this.run({ ...source, text: draft.good });
    if (standIn && !this.running && this.source === source) await this.run(standIn, false);
    if (this.source === source) this.setMistakes(mistakes);
  }

  /** Another case, from a file. It is a draft from the start, since no address leads to it. */
  take(source: Source): void {
    this.draft = new DraftWriter(this.messages);
    this.keep(source, 'open');
    void this.run(source);
  }

  /** Takes a change from the editor. */
  type(text: string): void {
    this.keep({ ...this.source, text });
    this.timer = setTimeout(() => {
      const { source } = this;
      this.dispatchEvent(new Event('typed'));
      // A listener that added a file has run the case already.
      if (this.source === source) void this.run(source);
    }, TYPING_PAUSE);
  }

  /**
   * Takes a change from a control or a tool. It applies to the text as it now stands, and is undone if the result
   * cannot run.
   */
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

  setFiles(files: Files): void {
    this.keep({ ...this.source, files });
    void this.run(this.source);
  }

  /** Leaves the draft as it is, so that the next edit starts another. It gives false if there is none. */
  branch(): boolean {
    return this.draft.branch();
  }

  restart(): void {
    const { running, mistakes } = this;
    if (mistakes.length === 0 || !running) void this.run(this.source);
    else this.start(running.source, running.input, false).catch(this.refuse.bind(this));
  }

  private setSource(source: Source, event: 'text' | 'open'): void {
    clearTimeout(this.timer);
    this.messages.set('change');
    this.source = source;
    this.dispatchEvent(new Event(event));
  }

  private keep(source: Source, event: 'text' | 'open' = 'text'): void {
    this.setSource(source, event);
    this.draft.write(source);
  }

  /** `isOwn` is false for a case that only fills the screen, which must not enter this one's draft. */
  private async run(source: Source, isOwn = true): Promise<boolean> {
    // Another case may be open by the time that this one has started.
    const { draft } = this;
    try {
      const input = load(source);
      if (!(await this.start(source, input, draft !== this.shown))) return true;
      this.running = { source, input };
      if (this.source === source) this.setMistakes([]);
      if (isOwn) [this.shown, draft.good] = [draft, source.text];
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
