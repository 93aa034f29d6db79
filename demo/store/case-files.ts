import type { Message, Messages } from '../messages.js';
import { placeFiles, type Placing } from './named-files.js';
import type { OpenCase } from './open-case.js';
import { baseName } from './paths.js';
import type { Files, Source } from './source.js';

function note(text: string): Message {
  return { kind: 'note', text };
}

function remarksOn({ unnamed, ambiguous }: Placing): Message[] {
  return [
    ...[...ambiguous].map(([name, paths]): Message => {
      const text = `${name} could be ${paths.join(' or ')}, so it was not taken. Choose a file for each under Files.`;
      return { kind: 'error', text };
    }),
    ...[...unnamed.keys()].map((name) =>
      note(`${name} is no case, and this case does not name it. It waits under Files until a case does.`),
    ),
  ];
}

function isSame(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, k) => byte === other[k]);
}

/**
 * Gives the user's files to the open case. A file joins a case only when that case names it, and never leaves it for
 * another. Its event is `change`, for the files that wait.
 */
export class CaseFiles extends EventTarget {
  /** Files that no case has named. They are not stored. Only one that came without a case may go to the next. */
  readonly waiting = new Map<string, { bytes: Uint8Array; cameAlone: boolean }>();

  constructor(
    private readonly openCase: OpenCase,
    private readonly messages: Messages,
  ) {
    super();
    openCase.addEventListener('open', () => {
      this.waiting.clear();
      messages.set('files');
    });
    openCase.addEventListener('typed', this.adoptWaiting.bind(this));
  }

  /** Opens another case, with the files that came beside it. */
  takeCase(source: Source, given: Files): void {
    const earlier = [...this.waiting].filter(([name, { cameAlone }]) => cameAlone && !given.has(name));
    const placing = placeFiles(
      source,
      new Map([...earlier.map(([name, { bytes }]) => [name, bytes] as const), ...given]),
    );
    for (const [name] of earlier) placing.unnamed.delete(name);
    const adopted = [...placing.placed.keys()].filter(
      (path) => !source.files.has(path) && !given.has(baseName(path)),
    );
    this.openCase.take({ ...source, files: new Map([...placing.placed, ...source.files]) });
    this.hold(placing.unnamed, false);
    this.messages.set(
      'files',
      ...adopted.map((path) => note(`This case uses the ${baseName(path)} that you dropped before it.`)),
      ...remarksOn(placing),
    );
  }

  /** Takes in files that came without a case. */
  takeFiles(given: Files): void {
    const placing = placeFiles(this.openCase.source, given);
    for (const name of given.keys()) this.waiting.delete(name);
    this.put(placing.placed);
    this.hold(placing.unnamed, true);
    this.messages.add('files', ...remarksOn(placing));
  }

  /** Files by their paths. One that replaces another starts a new draft, since it may have been meant for another case. */
  put(given: Files): void {
    const { files } = this.openCase.source;
    const replaced = [...given].filter(([path, bytes]) => !isSame(files.get(path) ?? bytes, bytes));
    const isKept = replaced.length > 0 && this.openCase.branch();
    const kept = isKept ? ' The case with the earlier one stays in the gallery.' : '';
    this.messages.set('files', ...replaced.map(([path]) => note(`${path} is replaced.${kept}`)));
    if (replaced.length > 0 || [...given.keys()].some((path) => !files.has(path)))
      this.openCase.setFiles(new Map([...files, ...given]));
  }

  /** Holds one of the case's files under another path. */
  move(from: string, to: string): void {
    const { files } = this.openCase.source;
    this.openCase.setFiles(new Map([...files].map(([path, bytes]) => [path === from ? to : path, bytes])));
  }

  remove(path: string): void {
    this.messages.set('files');
    this.openCase.setFiles(new Map([...this.openCase.source.files].filter(([other]) => other !== path)));
  }

  discard(name: string): void {
    this.waiting.delete(name);
    this.messages.set('files');
    this.dispatchEvent(new Event('change'));
  }

  private hold(files: Files, cameAlone: boolean): void {
    for (const [name, bytes] of files) this.waiting.set(name, { bytes, cameAlone });
    this.dispatchEvent(new Event('change'));
  }

  private adoptWaiting(): void {
    const offered = new Map([...this.waiting].map(([name, { bytes }]) => [name, bytes]));
    const { placed } = placeFiles(this.openCase.source, offered);
    for (const path of placed.keys()) this.discard(baseName(path));
    if (placed.size > 0) this.put(placed);
  }
}
