// What the pointer and the keys do on the stage.

import type { Point } from 'covolume';
import { h } from '../dom.js';
import type { OpenCase } from '../store/open-case.js';
import { addBody, addProbe, moveBody, moved, removeBody } from './bodies.js';
import { isMirrored } from './camera.js';
import { outline } from './overlay.js';
import { folded } from './places.js';
import type { Stage } from './stage.js';

export type Tool = 'move' | 'probe' | 'cut' | 'circle' | 'box' | 'polygon';

/** A pointer that moves fewer pixels than this has clicked. */
const CLICK = 4;
const KEY_STEP = 12;
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export class Tools {
  tool: Tool = 'move';
  /** The pixel of each pointer that is down. */
  private readonly pointers = new Map<number, Point>();
  private drag: { from: Point; body?: number; isMoved: boolean } | undefined;
  /** Of the polygon in hand; or, by keyboard, the first point of another shape. */
  private corners: Point[] = [];
  /** Where the keyboard points, in pixels. */
  private cursor: Point | undefined;
  private readonly crosshair = h('div', { className: 'crosshair', hidden: true });
  private readonly tester = h('canvas').getContext('2d');

  constructor(
    private readonly stage: Stage,
    private readonly openCase: OpenCase,
    /** Has the values under the pointer and along the cut read again. */
    private readonly remeasure: () => void,
    private readonly onTool: (tool: Tool) => void,
  ) {
    const { element } = stage;
    element.append(this.crosshair);
    element.onpointerdown = this.press.bind(this);
    element.onpointermove = this.move.bind(this);
    element.onpointerup = element.onpointercancel = this.release.bind(this);
    element.onpointerleave = ({ pointerType }) => {
      if (pointerType !== 'touch') this.point(undefined);
    };
    element.ondblclick = () => {
      if (this.tool === 'move') stage.camera.reset();
      stage.redraw();
    };
    element.onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.key(event)) return;
      event.preventDefault();
      stage.redraw();
    };
    element.addEventListener('wheel', this.wheel.bind(this), { passive: false });
  }

  choose(tool: Tool): void {
    [this.tool, this.corners, this.stage.marks.sketch, this.cursor, this.crosshair.hidden] = [
      tool,
      [],
      undefined,
      undefined,
      true,
    ];
    this.stage.element.dataset.tool = tool;
    this.stage.redraw();
    this.onTool(tool);
  }

  select(body: number | undefined): void {
    this.stage.marks.selected = body;
    this.stage.redraw();
  }

  private locate({ clientX, clientY }: MouseEvent): { pixel: Point; pane: number } {
    const boxes = this.stage.panes.map(({ element }) => element.getBoundingClientRect());
    const pane = Math.max(
      boxes.findLastIndex(({ left, top }) => clientX >= left && clientY >= top),
      0,
    );
    const { left, top } = boxes.at(pane) ?? { left: 0, top: 0 };
    return { pixel: [clientX - left, clientY - top], pane };
  }

  private world(pixel: Point): Point {
    const { camera, geometry } = this.stage;
    const point = camera.toWorld(pixel);
    return geometry && this.tool !== 'cut' ? folded(geometry, point) : point;
  }

  private point(place: { pixel: Point; pane: number } | undefined): void {
    const { camera } = this.stage;
    this.stage.pointer =
      place && camera.shows(place.pixel) ? { at: camera.toWorld(place.pixel), pane: place.pane } : undefined;
    this.remeasure();
  }

  private bodyAt(pixel: Point): number | undefined {
    const { camera, geometry } = this.stage;
    const bodies = geometry?.solids.slice(0, this.openCase.running?.input.settings.bodies.length) ?? [];
    const mirror = geometry && isMirrored(geometry) && camera.toWorld(pixel)[1] < 0 ? -1 : 1;
    const index = bodies.findLastIndex((shape) =>
      this.tester?.isPointInPath(outline(shape, camera, mirror), ...pixel, 'evenodd'),
    );
    return index < 0 ? undefined : index;
  }

  private wheel(event: WheelEvent): void {
    const { pixel } = this.locate(event);
    if (!this.stage.camera.shows(pixel)) return;
    event.preventDefault();
    this.stage.camera.zoomBy(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), pixel);
    this.stage.redraw();
  }

  private press(event: PointerEvent): void {
    const place = this.locate(event);
    if (event.button !== 0 || !this.stage.camera.shows(place.pixel)) return;
    this.stage.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, place.pixel);
    const body = this.tool === 'move' ? this.bodyAt(place.pixel) : undefined;
    this.drag = this.pointers.size === 1 ? { from: place.pixel, body, isMoved: false } : undefined;
    this.select(body);
    this.point(place);
  }

  private move(event: PointerEvent): void {
    const { stage, drag, pointers } = this;
    const place = this.locate(event);
    const { pixel } = place;
    const last = pointers.get(event.pointerId);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (last) pointers.set(event.pointerId, pixel);
    if (drag) drag.isMoved ||= distance(drag.from, pixel) > CLICK;
    if (last && other)
      stage.camera.zoomBy(distance(pixel, other) / Math.max(distance(last, other), 1), other);
    else if (last && drag?.isMoved && this.tool === 'move' && drag.body === undefined)
      stage.camera.pan([pixel[0] - last[0], pixel[1] - last[1]]);
    else if (drag?.isMoved && this.tool !== 'polygon') this.sketch(this.world(drag.from), this.world(pixel));
    else if (this.corners.length > 0) this.sketch(this.corners[0], this.world(pixel));
    if (last || this.corners.length > 0) stage.redraw();
    this.point(place);
  }

  private release(event: PointerEvent): void {
    const { drag } = this;
    const { pixel } = this.locate(event);
    this.pointers.delete(event.pointerId);
    if (drag && event.type === 'pointerup') {
      if (drag.isMoved && this.tool !== 'polygon' && this.tool !== 'probe')
        this.finish(this.world(drag.from), this.world(pixel));
      else this.click(pixel);
    }
    this.drag = undefined;
  }

  private sketch(from: Point, to: Point): void {
    const { marks, geometry } = this.stage;
    const body = this.drag?.body;
    if (this.tool === 'cut') marks.cut = [from, to];
    else if (this.tool === 'circle') marks.sketch = { circle: { center: from, radius: distance(from, to) } };
    else if (this.tool === 'box') marks.sketch = { polygon: [from, [to[0], from[1]], to, [from[0], to[1]]] };
    else if (this.tool === 'polygon') marks.sketch = { polygon: [...this.corners, to] };
    else if (geometry && body !== undefined)
      marks.sketch = moved(geometry.solids[body], [to[0] - from[0], to[1] - from[1]]);
  }

  private click(pixel: Point): void {
    const point = this.world(pixel);
    const { corners, tool } = this;
    if (tool === 'move') return;
    if (tool === 'probe') {
      this.openCase.change((input) => [addProbe(input, point)]);
      this.choose('move');
    } else if (tool !== 'polygon' && corners.length > 0) this.finish(corners[0], point);
    else {
      // A second click on the first corner or on the last one closes the polygon.
      const isOn = (corner: Point | undefined): boolean =>
        corner !== undefined &&
        distance(this.stage.camera.toPixels(corner), this.stage.camera.toPixels(point)) < 2 * CLICK;
      if (!isOn(corners.at(0)) && !isOn(corners.at(-1))) corners.push(point);
      else if (corners.length >= 3) {
        this.openCase.change((input) => [addBody(input, { polygon: corners.map(([x, y]) => [x, y]) })]);
        this.choose('move');
      }
    }
  }

  private finish(from: Point, to: Point): void {
    const body = this.drag?.body;
    const span = (axis: number): [number, number] => [
      Math.min(from[axis], to[axis]),
      Math.max(from[axis], to[axis]),
    ];
    if (distance(from, to) === 0) return;
    if (this.tool === 'cut') this.stage.marks.cut = [from, to];
    else if (this.tool === 'circle')
      this.openCase.change((input) => [
        addBody(input, { circle: { center: [...from], radius: distance(from, to) } }),
      ]);
    else if (this.tool === 'box')
      this.openCase.change((input) => [addBody(input, { box: { x: span(0), y: span(1) } })]);
    else if (body !== undefined)
      this.openCase.change((input) => [moveBody(input, body, [to[0] - from[0], to[1] - from[1]])]);
    this.choose('move');
    this.remeasure();
  }

  /** It gives whether the key meant anything. */
  private key({ key, shiftKey }: KeyboardEvent): boolean {
    const { camera, marks, geometry } = this.stage;
    const bodies = this.openCase.running?.input.settings.bodies;
    const arrow = ARROWS[key]?.map((part) => part * KEY_STEP * (shiftKey ? 5 : 1));
    const { left, top, width, height } = camera.frame;
    const middle: Point = [left + width / 2, top + height / 2];
    const body = marks.selected !== undefined && bodies?.at(marks.selected) ? marks.selected : undefined;
    if (!geometry) return false;
    if (arrow && this.tool !== 'move') {
      const [x, y] = this.cursor ?? middle;
      const cursor: Point = (this.cursor = [
        Math.min(Math.max(x + arrow[0], left), left + width),
        Math.min(Math.max(y + arrow[1], top), top + height),
      ]);
      this.crosshair.hidden = false;
      this.crosshair.style.translate = `${cursor[0]}px ${cursor[1]}px`;
      if (this.corners.length > 0) this.sketch(this.corners[0], this.world(cursor));
      this.point({ pixel: cursor, pane: 0 });
    } else if (arrow && body !== undefined) {
      const [from, to] = [
        camera.toWorld(middle),
        camera.toWorld([middle[0] + arrow[0], middle[1] + arrow[1]]),
      ];
      this.openCase.change((input) => [moveBody(input, body, [to[0] - from[0], to[1] - from[1]])]);
    } else if (arrow) camera.pan([-3 * arrow[0], -3 * arrow[1]]);
    else if (key === 'Enter') this.click(this.cursor ?? middle);
    else if ((key === 'Delete' || key === 'Backspace') && body !== undefined) {
      this.openCase.change((input) => [removeBody(input, body)]);
      this.select(undefined);
    } else if (key === 'Escape') {
      this.select(undefined);
      this.choose('move');
    } else return false;
    return true;
  }
}
