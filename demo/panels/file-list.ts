import { formatNumber } from 'covolume';
import { button, download, find, h, messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import type { CaseFiles } from '../store/case-files.js';
import { bytesOf } from '../store/dropped.js';
import { namedPaths } from '../store/named-files.js';
import type { OpenCase } from '../store/open-case.js';
import { baseName } from '../store/paths.js';

function sizeOf({ length }: Uint8Array): string {
  if (length < 2 ** 10) return `${length} bytes`;
  return length < 2 ** 20
    ? `${formatNumber(length / 2 ** 10, 3)} KiB`
    : `${formatNumber(length / 2 ** 20, 3)} MiB`;
}

function row(
  path: string,
  detail: string,
  ...actions: [label: string, name: string, run: () => void][]
): HTMLElement {
  return h(
    'li',
    { className: 'file' },
    h('p', {}, h('code', {}, path), h('span', { className: 'hint' }, detail)),
    h(
      'div',
      { className: 'buttons' },
      ...actions.map(([label, ariaLabel, run]) => button(label, run, { ariaLabel })),
    ),
  );
}

function group(title: string, hint: string, rows: HTMLElement[]): HTMLElement[] {
  if (rows.length === 0) return [];
  return [h('section', {}, h('h2', {}, title), h('p', { className: 'hint' }, hint), h('ul', {}, ...rows))];
}

/** The Files panel: all that the open case names, holds or has waiting. */
export class FileListPanel {
  private readonly element = find('#case-files', HTMLElement);
  private readonly add: HTMLButtonElement;

  constructor(
    private readonly openCase: OpenCase,
    private readonly caseFiles: CaseFiles,
    private readonly messages: Messages,
    chooseFiles: () => void,
  ) {
    this.add = button('Add files…', chooseFiles);
    const hint = 'Files belong to this case alone. Drop them anywhere on the page, or add them here.';
    this.element.append(
      h('section', {}, h('div', { className: 'buttons' }, this.add), h('p', { className: 'hint' }, hint)),
    );
    for (const event of ['open', 'text']) openCase.addEventListener(event, this.show.bind(this));
    caseFiles.addEventListener('change', this.show.bind(this));
  }

  /** Finding the paths takes a reading of the case, so it is done only while the panel is shown. */
  show(): void {
    const { element, caseFiles } = this;
    if (element.hidden) return;
    const { source } = this.openCase;
    const named = namedPaths(source);
    const unnamed = [...source.files].filter(([path]) => !named.includes(path));
    const groups = [
      ...group(
        'Missing',
        'The case names these, and cannot run without them.',
        named.filter((path) => !source.files.has(path)).map((path) => this.missing(path, unnamed)),
      ),
      ...group(
        'In use',
        'These go with the case when you save it or copy a link.',
        [...source.files].filter(([path]) => named.includes(path)).map((file) => this.held(...file)),
      ),
      ...group(
        'Not named by the case',
        'These are kept with your edit, but go into no link or saved case.',
        unnamed.map((file) => this.held(...file)),
      ),
      ...group(
        'Waiting',
        'These join the case once it names them. Until then they are not kept.',
        [...caseFiles.waiting].map(([name, { bytes }]) =>
          row(name, sizeOf(bytes), ['Remove', `Remove ${name}`, caseFiles.discard.bind(caseFiles, name)]),
        ),
      ),
    ];
    const hadFocus = element.contains(document.activeElement);
    for (const old of [...element.children].slice(1)) old.remove();
    element.append(...groups);
    // The button that was pressed is gone, and the keyboard needs a place to go on from.
    if (hadFocus) this.add.focus({ preventScroll: true });
  }

  private missing(path: string, unnamed: [string, Uint8Array][]): HTMLElement {
    const { caseFiles } = this;
    const namesakes = unnamed.map(([other]) => other).filter((other) => baseName(other) === baseName(path));
    return row(
      path,
      '',
      ['Choose…', `Choose ${path}`, this.choose.bind(this, path)],
      ...namesakes.map((other): [string, string, () => void] => [
        `Use ${other}`,
        `Use ${other} as ${path}`,
        caseFiles.move.bind(caseFiles, other, path),
      ]),
    );
  }

  private held(path: string, bytes: Uint8Array): HTMLElement {
    const save = (): void => {
      download(baseName(path), new Blob([bytes.slice()], { type: 'application/octet-stream' }));
    };
    const remove = (): void => {
      // A file that came in a link may be nowhere else.
      if (confirm(`Remove ${path} from this case?`)) this.caseFiles.remove(path);
    };
    return row(path, sizeOf(bytes), ['Save', `Save ${path}`, save], ['Remove', `Remove ${path}`, remove]);
  }

  private choose(path: string): void {
    const chooser = h('input', { type: 'file' });
    chooser.onchange = async () => {
      const file = chooser.files?.item(0);
      try {
        if (file) this.caseFiles.put(new Map([[path, await bytesOf(file)]]));
      } catch (error) {
        this.messages.set('files', { kind: 'error', text: messageOf(error) });
      }
    };
    chooser.click();
  }
}
