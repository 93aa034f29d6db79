import { toCsv, toVtk, type Case, type Snapshot } from 'covolume';
import { button, download, find, h, messageOf } from '../dom.js';
import type { Player } from '../engine/player.js';
import type { Run } from '../engine/run.js';
import type { Messages } from '../messages.js';
import { encodeLink } from '../store/link.js';
import { portable } from '../store/named-files.js';
import type { OpenCase } from '../store/open-case.js';
import { fileStem, saveCase } from '../store/save.js';
import type { Stage } from '../view/stage.js';
import type { Film } from './film.js';

function fileName(input: Case | undefined, extension: string): string {
  return `${fileStem(input?.name ?? '')}.${extension}`;
}

/** The Export menu, with everything that the page can save or share. */
export class Exports {
  private readonly link = h('input', { id: 'link', readOnly: true, hidden: true, ariaLabel: 'The link' });
  private readonly recordButton = this.action('Record a GIF', this.record.bind(this));
  /** `run` is set once the run that it films has started. */
  private recording: { film: Film; run?: Run } | undefined;

  constructor(
    private readonly openCase: OpenCase,
    private readonly player: Player,
    private readonly stage: Stage,
    private readonly messages: Messages,
    chooseFiles: () => void,
  ) {
    const group = (
      title: string,
      hint: string,
      buttons: HTMLElement[],
      ...rest: HTMLElement[]
    ): HTMLElement =>
      h(
        'section',
        {},
        h('h2', {}, title),
        h('div', { className: 'buttons' }, ...buttons),
        ...rest,
        h('p', { className: 'hint' }, hint),
      );
    find('#export', HTMLElement).append(
      group(
        'The case',
        'Run the same file headless with "covolume run". A case with files is saved as a ZIP archive. A link holds the case and the files that it names, and nothing is sent anywhere.',
        [
          this.action('Save the case', () => saveCase(openCase.source)),
          this.action('Copy a link', this.share.bind(this)),
          button('Open…', chooseFiles),
        ],
        this.link,
      ),
      group('Pictures', 'A recording starts the run again, and is saved when it ends.', [
        this.action('PNG', this.savePicture.bind(this)),
        this.recordButton,
      ]),
      group('The fields as they stand', 'Every cell, in SI units. VTK opens in ParaView.', [
        this.action('CSV', this.saveTable.bind(this)),
        this.action('VTK', this.saveVtk.bind(this)),
      ]),
    );
    // A link holds the case as it was, so a change makes it stale.
    for (const event of ['text', 'open'])
      openCase.addEventListener(event, () => {
        this.link.hidden = true;
        messages.set('export');
      });
  }

  /** To be called after each picture is drawn. */
  onShown(run: Run, isNew: boolean): void {
    const { recording } = this;
    if (!recording || this.stage.element.clientWidth === 0) return;
    if (isNew) recording.run ??= run;
    if (!recording.run) return;
    const isOver = run.tracks[0].isOver;
    if (recording.run === run) recording.film.offer(run.done, isOver);
    if (isOver || recording.run !== run) this.stopRecording();
  }

  private action(label: string, work: () => void | Promise<void>): HTMLButtonElement {
    return button(label, () => {
      Promise.resolve()
        .then(work)
        .catch((error: unknown) => {
          this.messages.set('export', {
            kind: 'error',
            text: `That could not be saved: ${messageOf(error)}`,
          });
        });
    });
  }

  private async share(): Promise<void> {
    const { source } = this.openCase;
    const shared = portable(source);
    const address = `${location.href.replace(/#.*/, '')}#link=${await encodeLink(shared)}`;
    Object.assign(this.link, { value: address, hidden: false });
    this.link.select();
    let text = 'The link is on the clipboard.';
    try {
      await navigator.clipboard.writeText(address);
    } catch {
      text = 'Copy the link from its box.';
    }
    const left = [...source.files.keys()].filter((path) => !shared.files.has(path));
    if (shared.files.size > 0) text += ` It holds ${[...shared.files.keys()].join(', ')}.`;
    if (left.length > 0) text += ` It leaves out ${left.join(', ')}, which the case does not name.`;
    this.messages.set('export', { kind: 'note', text });
  }

  private async savePicture(): Promise<void> {
    const { canvas } = this.stage.capture(Math.min(devicePixelRatio, 3));
    const blob = await new Promise<Blob | null>((resolve) => {
      canvas.toBlob(resolve);
    });
    if (blob) download(fileName(this.player.run?.input, 'png'), blob);
  }

  private fields(): Promise<{ input: Case; snapshot: Snapshot }> {
    return this.player.inTurn(async () => {
      const { run } = this.player;
      if (!run) throw new Error('nothing is running.');
      return { input: run.input, snapshot: await run.tracks[0].runner.snapshot() };
    });
  }

  private async saveTable(): Promise<void> {
    const { input, snapshot } = await this.fields();
    download(fileName(input, 'csv'), new Blob(toCsv(snapshot), { type: 'text/csv' }));
  }

  private async saveVtk(): Promise<void> {
    const [{ input, snapshot }, { zlibSync }] = await Promise.all([this.fields(), import('fflate')]);
    const { extension, pieces } = toVtk(input, snapshot, (bytes) => zlibSync(bytes, { level: 1 }));
    download(fileName(input, extension), new Blob(pieces, { type: 'application/octet-stream' }));
  }

  private async record(): Promise<void> {
    if (this.recording) {
      this.stopRecording();
      return;
    }
    const { Film, FRAMES } = await import('./film.js');
    this.recording = { film: new Film(this.stage) };
    this.player.longestStride = 1 / FRAMES;
    this.recordButton.textContent = 'Stop and save';
    this.openCase.restart();
    this.player.setPlaying(true);
  }

  private stopRecording(): void {
    if (this.recording?.run)
      download(fileName(this.recording.run.input, 'gif'), this.recording.film.finish());
    [this.recording, this.player.longestStride, this.recordButton.textContent] = [
      undefined,
      Infinity,
      'Record a GIF',
    ];
  }
}
