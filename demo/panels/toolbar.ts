// The buttons above the picture, their keys, and the status line under it.

import { formatNumber, formatQuantity } from 'covolume';
import { button, find, h } from '../dom.js';
import type { Player } from '../engine/player.js';
import type { Run } from '../engine/run.js';
import type { OpenCase } from '../store/open-case.js';
import { quantitiesFor, type Quantity } from '../view/quantities.js';
import type { Stage } from '../view/stage.js';
import { Tools, type Tool } from '../view/tools.js';

const TOOLS: [Tool, string, string][] = [
  ['move', 'Move', 'Drag to pan, or to move a body'],
  ['probe', 'Probe', 'Click in the gas to record it in time'],
  ['cut', 'Cut', 'Drag a line to plot the field along it'],
  ['circle', 'Circle', 'Drag from the centre of a new body'],
  ['box', 'Box', 'Drag between the corners of a new body'],
  ['polygon', 'Polygon', 'Click each corner of a new body, and then the first again'],
];

export class Toolbar {
  readonly tools: Tools;
  private readonly play = find('#play', HTMLButtonElement);
  private readonly menu = find('#quantity', HTMLSelectElement);
  private readonly status = find('#status', HTMLElement);
  private readonly progress = find('#progress', HTMLProgressElement);
  private quantities: Quantity[] = [];
  /** Until the user chooses a field, each case gets the one that suits it. */
  private chosen: string | undefined;

  constructor(
    private readonly player: Player,
    private readonly stage: Stage,
    openCase: OpenCase,
  ) {
    const buttons = TOOLS.map(([tool, label, title]) =>
      button(
        label,
        () => {
          this.tools.choose(tool);
          stage.element.focus({ preventScroll: true });
        },
        { title },
      ),
    );
    find('#tools', HTMLElement).append(...buttons);
    this.tools = new Tools(stage, openCase, player.refresh.bind(player), (chosen) => {
      for (const [k, [tool]] of TOOLS.entries()) buttons[k].ariaPressed = String(tool === chosen);
    });
    this.tools.choose('move');

    const zoom = (factor: number) => (): void => {
      stage.camera.zoomBy(factor);
      stage.redraw();
    };
    const playOrPause = (): void => {
      const isOver = player.run?.tracks[0].isOver ?? true;
      if (isOver) openCase.restart();
      player.setPlaying(isOver || !player.playing);
    };
    const actions: [id: string, keys: string[], () => void][] = [
      ['play', [' '], playOrPause],
      ['step', ['.'], player.step.bind(player)],
      ['reset', ['r', 'R'], openCase.restart.bind(openCase)],
      ['zoom-in', ['+', '='], zoom(1.5)],
      ['zoom-out', ['-'], zoom(1 / 1.5)],
      ['zoom-fit', ['0'], zoom(0)],
    ];
    for (const [id, , action] of actions) find(`#${id}`, HTMLButtonElement).onclick = action;
    addEventListener('keydown', (event) => {
      const { key, target } = event;
      const taken =
        key === ' '
          ? 'input, select, button, summary, .cm-editor'
          : 'input:not([type=checkbox]), select, .cm-editor';
      if (
        event.ctrlKey ||
        event.metaKey ||
        event.altKey ||
        stage.element.clientWidth === 0 ||
        (target instanceof Element && target.closest(taken))
      )
        return;
      const found = actions.find(([, keys]) => keys.includes(key));
      if (found) event.preventDefault();
      found?.[2]();
    });

    this.menu.onchange = () => {
      this.select((this.chosen = this.menu.value));
      player.refresh();
    };
    const contours = find('#contours', HTMLInputElement);
    contours.onchange = () => {
      stage.contours = contours.checked;
      stage.redraw();
    };
  }

  /** Sets the toolbar up for a new run. */
  prepare({ input: { settings }, progress }: Run): void {
    this.quantities = quantitiesFor(progress.extraFields);
    this.menu.replaceChildren(...this.quantities.map(({ key, label }) => new Option(label, key)));
    const suited = settings.piston ? 'temperature' : settings.transport ? 'speed' : 'density';
    this.select(this.quantities.some(({ key }) => key === this.chosen) ? this.chosen : suited);
  }

  show(run: Run): void {
    const { engine, adapter, steps, time, cells, finished, failure } = run.progress;
    const { playing, rate } = this.player;
    const state = failure ? 'failed' : finished ? 'done' : playing ? 'running' : 'paused';
    const label = state === 'running' ? 'Pause' : state === 'paused' ? 'Run' : 'Again';
    if (this.play.textContent !== label) this.play.textContent = label;
    this.progress.value = run.done;
    Object.assign(this.status.dataset, { engine, state, steps, time, cells, rate });
    const fact = (name: string, value: string): HTMLElement => h('span', {}, h('i', {}, name), ` ${value}`);
    this.status.replaceChildren(
      fact('Time', formatQuantity(time, 's')),
      fact('Step', steps.toLocaleString('en-US')),
      fact('Cells', cells.toLocaleString('en-US')),
      fact(
        'Cell updates',
        rate < 1e6
          ? `${Number(rate.toPrecision(3)).toLocaleString('en-US')}/s`
          : `${formatNumber(rate / 1e6, 3)} million/s`,
      ),
      h(
        'span',
        {},
        `${state[0].toUpperCase()}${state.slice(1)} on ${engine === 'gpu' ? `WebGPU, ${adapter}` : 'the CPU'}`,
      ),
    );
  }

  private select(key: string | undefined): void {
    this.stage.quantity = this.quantities.find((quantity) => quantity.key === key) ?? this.quantities[0];
    this.menu.value = this.stage.quantity.key;
  }
}
