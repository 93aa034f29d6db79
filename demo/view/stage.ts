import {
  describeField,
  formatNumber,
  formatQuantity,
  machOf,
  schemeTraits,
  type Geometry,
  type Point,
} from 'covolume';
import { find, h, themed } from '../dom.js';
import type { Run } from '../engine/run.js';
import { aspectOf, Camera, isTube } from './camera.js';
import type { Marks } from './overlay.js';
import { MOST_PICKS, PICKED } from './painter.js';
import { Pane } from './pane.js';
import { cellAt } from './places.js';
import { quantitiesFor, scaleFor, type Quantity, type Range } from './quantities.js';

/** The quantity along the cut, for each gas. It is null off the gas. */
export interface Cut {
  points: Point[];
  values: (number | null)[][];
}

const CUT_POINTS = 400;

/** Along a tube, the middles of its cells; or of as many as can be picked. */
function tubePoints({ xEdges, yEdges }: Geometry): Point[] {
  const alongX = yEdges.length === 2;
  const [edges, across] = alongX ? [xEdges, yEdges] : [yEdges, xEdges];
  const count = Math.min(edges.length - 1, MOST_PICKS - 1);
  return Array.from({ length: count }, (_, k): Point => {
    const cell = Math.floor(((k + 0.5) * (edges.length - 1)) / count);
    const middle = (edges[cell] + edges[cell + 1]) / 2;
    return alongX ? [middle, across[0]] : [across[0], middle];
  });
}

function linePoints([from, to]: readonly [Point, Point]): Point[] {
  const at = (axis: number, k: number): number =>
    from[axis] + ((to[axis] - from[axis]) * k) / (CUT_POINTS - 1);
  return Array.from({ length: CUT_POINTS }, (_, k) => [at(0, k), at(1, k)]);
}

/** The pictures of a run, on one camera and one colour scale. */
export class Stage {
  readonly element = find('#stage', HTMLElement);
  readonly camera = new Camera();
  readonly marks: Marks = { probes: {} };
  quantity: Quantity = quantitiesFor([])[0];
  contours = true;
  /** The point whose values are shown, and the pane that it is in. */
  pointer: { at: Point; pane: number } | undefined;
  geometry: Geometry | undefined;
  cut: Cut | undefined;
  panes: Pane[] = [];
  private device: GPUDevice | undefined;
  private captions: string[] = [];
  private range: Range = [0, 1];
  /** The extremes of the whole run so far, which keep the colour scale from flickering. */
  private seen: { key: string; extremes: Range } | undefined;
  private frame = 0;
  private readonly readout = find('#readout', HTMLElement);

  constructor() {
    new ResizeObserver(this.redraw.bind(this)).observe(this.element);
  }

  /** Sets the stage up for a new run. */
  prepare({ tracks, input, progress }: Run, device: GPUDevice | undefined): void {
    for (const pane of this.panes.splice(device === this.device ? tracks.length : 0)) pane.destroy();
    this.device = device;
    while (this.panes.length < tracks.length) this.panes.push(new Pane(device));
    this.element.append(...this.panes.map(({ element }) => element));
    const { geometry } = progress;
    this.element.classList.toggle('tube', isTube(geometry) && geometry.yEdges.length === 2);
    this.element.classList.toggle('stacked', isTube(geometry) || aspectOf(geometry) > 1.5);
    this.element.style.setProperty('--aspect', String(aspectOf(geometry)));
    this.element.style.setProperty('--panes', String(tracks.length));
    [this.seen, this.marks.probes, this.marks.sketch] = [undefined, input.settings.probes, undefined];
  }

  async show({ tracks, input, progress }: Run): Promise<void> {
    const { quantity, pointer, marks } = this;
    const { geometry } = progress;
    const points = isTube(geometry) ? tubePoints(geometry) : marks.cut ? linePoints(marks.cut) : [];
    const cells = [...points, ...(pointer ? [pointer.at] : [])].map((point) => cellAt(geometry, point));
    const picks = Uint32Array.from(cells, (cell) => cell ?? 0);
    const measured = await Promise.all(
      tracks.map(async (track, k) =>
        this.panes[k].painter.measure(
          await track.runner.fields(quantity.chosen),
          track.progress.geometry,
          quantity,
          picks,
        ),
      ),
    );
    const picked = (pane: number, k: number): Float32Array | undefined => {
      const values = measured.at(pane)?.picked.subarray(PICKED * k, PICKED * (k + 1));
      return cells[k] === undefined || values?.[0] === 0 ? undefined : values;
    };

    // A piston changes the whole gas, so its scale follows the present state. So does that of a gradient.
    const isKept =
      !schemeTraits(input).isLowSpeed && quantity.kind !== 'schlieren' && quantity.kind !== 'vorticity';
    const ends = [
      ...measured.flatMap(({ extremes }) => extremes),
      ...(isKept && this.seen?.key === quantity.key ? this.seen.extremes : []),
    ];
    this.seen = { key: quantity.key, extremes: [Math.min(...ends), Math.max(...ends)] };
    this.range = scaleFor(quantity, this.seen.extremes, noiseOf(quantity, input, geometry));
    this.geometry = geometry;
    const when = `t = ${formatQuantity(progress.time, 's')}${geometry.crank === undefined ? '' : `, crank ${formatNumber(Number(geometry.crank.toFixed(1)), 6)}°`}`;
    this.captions = tracks.length > 1 ? [`Real gas, ${when}`, 'Ideal gas'] : [when];
    this.cut =
      points.length > 0
        ? { points, values: tracks.map((_, pane) => points.map((_point, k) => picked(pane, k)?.[8] ?? null)) }
        : undefined;
    this.showReadout(pointer && this.pointer ? picked(pointer.pane, points.length) : undefined, pointer?.at);
    this.draw();
    await this.panes[0].painter.settled();
  }

  /** Draws what was last measured again, in the next frame. */
  redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(this.draw.bind(this));
  }

  /** What the stage shows, `scale` pixels to each of the page's. */
  capture(scale: number): CanvasRenderingContext2D {
    this.draw();
    const { clientWidth, clientHeight } = this.element;
    const pen = h('canvas', {
      width: Math.round(scale * clientWidth),
      height: Math.round(scale * clientHeight),
    }).getContext('2d');
    if (!pen || clientWidth === 0) throw new Error('the picture is not on screen');
    pen.scale(scale, scale);
    pen.fillStyle = themed('surface');
    pen.fillRect(0, 0, clientWidth + 1, clientHeight + 1);
    for (const pane of this.panes) pane.copyTo(pen, this.camera.frame);
    return pen;
  }

  private draw(): void {
    cancelAnimationFrame(this.frame);
    const { geometry, camera, quantity, range, marks, panes } = this;
    if (!geometry || panes.length === 0 || this.element.clientWidth === 0) return;
    camera.fit(geometry, panes[0].room);
    for (const [k, pane] of panes.entries())
      pane.draw({ geometry, camera, quantity, range, marks, caption: this.captions[k] ?? '' }, this.contours);
  }

  private showReadout(values: Float32Array | undefined, at: Point | undefined): void {
    this.readout.classList.toggle('idle', !values);
    if (!values || !at) {
      this.readout.replaceChildren('Point at the gas to read its values. Drag to pan, and scroll to zoom.');
      return;
    }
    const [rho, u, v, p, T, c, Z, , own] = values;
    const { kind, name, unit } = this.quantity;
    const reading = (field: string, value: number, digits?: number): string =>
      formatQuantity(value, describeField(field).unit, digits);
    const entries = [
      ['x', formatQuantity(at[0], 'm')],
      ['y', formatQuantity(at[1], 'm')],
      ['ρ', reading('rho', rho)],
      ['p', reading('p', p, 5)],
      ['T', reading('T', T)],
      ['u', reading('u', u)],
      ['v', reading('v', v)],
      ['Mach', formatNumber(machOf({ u, v, c }), 3)],
      ['Z', formatNumber(Z)],
      ...(kind === 'chosen' || kind === 'vorticity' ? [[name, formatQuantity(own, unit)]] : []),
    ];
    this.readout.replaceChildren(
      ...entries.map(([label, value]) => h('span', {}, h('i', {}, label), ` ${value}`)),
    );
  }
}

/** A size below which a quantity is only the rounding of a uniform gas. */
function noiseOf({ kind }: Quantity, { states }: Run['input'], { xEdges }: Geometry): number {
  const [{ rho, c }] = states.values();
  const length = xEdges[xEdges.length - 1] - xEdges[0];
  const sizes: Partial<Record<Quantity['kind'], number>> = {
    speed: 1e-5 * c,
    mach: 1e-5,
    vorticity: (1e-3 * c) / length,
    schlieren: (0.01 * rho) / length,
  };
  return sizes[kind] ?? 0;
}
