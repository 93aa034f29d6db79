// All that is drawn over a field: solids, marks, axes and the colour bar.

import { axisLabel, formatNumber, unitFor, type Geometry, type Point, type Shape } from 'covolume';
import { ticks } from 'd3-array';
import { themed } from '../dom.js';
import { extentOf, isMirrored, isTube, type Camera } from './camera.js';
import type { Quantity, Range } from './quantities.js';

export interface Marks {
  probes: Record<string, Point>;
  cut?: readonly [Point, Point];
  /** The index of a body. */
  selected?: number;
  /** A body that is being drawn or dragged. */
  sketch?: Shape;
}

export interface Scene {
  geometry: Geometry;
  camera: Camera;
  quantity: Quantity;
  range: Range;
  marks: Marks;
  caption: string;
}

/** A narrow pane has its colour bar underneath. */
export function marginsFor(width: number): { left: number; right: number; top: number; bottom: number } {
  return width < 560
    ? { left: 50, right: 12, top: 26, bottom: 92 }
    : { left: 60, right: 108, top: 26, bottom: 44 };
}

export function outline(shape: Shape, camera: Camera, mirror = 1): Path2D {
  const path = new Path2D();
  const at = ([x, y]: Point): Point => camera.toPixels([x, mirror * y]);
  if ('circle' in shape) {
    const { center, radius } = shape.circle;
    const [middle, corner] = [at(center), at([center[0] + radius, center[1] + radius])];
    path.ellipse(
      ...middle,
      Math.abs(corner[0] - middle[0]),
      Math.abs(corner[1] - middle[1]),
      0,
      0,
      2 * Math.PI,
    );
  } else for (const corner of shape.polygon) path.lineTo(...at(corner));
  path.closePath();
  return path;
}

type Pen = CanvasRenderingContext2D;
type Rectangle = [x: number, y: number, width: number, height: number];

function write(pen: Pen, text: string, [x, y]: Point, align: CanvasTextAlign, upright = false): void {
  pen.save();
  pen.translate(x, y);
  if (upright) pen.rotate(-Math.PI / 2);
  pen.textAlign = align;
  pen.fillText(text, 0, 0);
  pen.restore();
}

function drawSolids(pen: Pen, { geometry, camera }: Scene): void {
  const { frame } = camera;
  const axis = Math.round(camera.toPixels([0, 0])[1]);
  for (const mirror of isMirrored(geometry) ? [1, -1] : [1]) {
    const paths = geometry.solids.map((shape) => outline(shape, camera, mirror));
    pen.save();
    if (isMirrored(geometry)) {
      const half = new Path2D();
      half.rect(
        frame.left,
        axis,
        frame.width,
        mirror > 0 ? frame.top - axis : frame.top + frame.height - axis,
      );
      pen.clip(half);
    }
    // The fills are drawn over the outlines, so that only the outline of the union shows.
    Object.assign(pen, { strokeStyle: themed('solid-edge'), lineWidth: 3.2, fillStyle: themed('solid') });
    for (const path of paths) pen.stroke(path);
    Object.assign(pen, { strokeStyle: themed('solid'), lineWidth: 1.4 });
    for (const path of paths) {
      pen.fill(path, 'evenodd');
      pen.stroke(path);
    }
    pen.restore();
  }
}

/** White within black shows on any colour. */
function drawMarks(pen: Pen, { geometry, camera, marks }: Scene): void {
  const trace = (path: Path2D, colour: string, dashes: number[] = []): void => {
    Object.assign(pen, { strokeStyle: '#000a', lineWidth: 3.5 });
    pen.stroke(path);
    pen.setLineDash(dashes);
    Object.assign(pen, { strokeStyle: colour, lineWidth: 1.6 });
    pen.stroke(path);
    pen.setLineDash([]);
  };
  const selected = marks.selected === undefined ? undefined : geometry.solids.at(marks.selected);
  if (selected) trace(outline(selected, camera), '#ffc247');
  if (marks.sketch) trace(outline(marks.sketch, camera), '#ffc247', [6, 4]);
  if (marks.cut && !isTube(geometry)) {
    const line = new Path2D();
    for (const end of marks.cut) line.lineTo(...camera.toPixels(end));
    trace(line, '#fff', [7, 5]);
  }
  for (const [name, point] of Object.entries(marks.probes).slice(0, 40)) {
    const [x, y] = camera.toPixels(point);
    const ring = new Path2D();
    ring.arc(x, y, 4, 0, 2 * Math.PI);
    trace(ring, '#fff');
    const side = x > camera.frame.left + 0.8 * camera.frame.width ? -1 : 1;
    const label = [
      name.slice(0, 20),
      x + 9 * side,
      Math.min(Math.max(y, camera.frame.top + 9), camera.frame.top + camera.frame.height - 9),
    ] as const;
    Object.assign(pen, {
      strokeStyle: '#000b',
      lineWidth: 3,
      fillStyle: '#fff',
      textAlign: side < 0 ? 'right' : 'left',
    });
    pen.strokeText(...label);
    pen.fillText(...label);
  }
}

function drawAxes(pen: Pen, { geometry, camera }: Scene): void {
  const { left, top, width, height } = camera.frame;
  const [low, high] = [camera.toWorld([left, top + height]), camera.toWorld([left + width, top])];
  const shown = [geometry.xEdges.length > 2, geometry.yEdges.length > 2 || geometry.axisymmetric];
  const { unit, factor } = unitFor(
    Math.max(...extentOf(geometry).flatMap((ends, axis) => (shown[axis] ? ends.map(Math.abs) : []))),
    'm',
  );
  pen.strokeRect(left, top, width, height);
  const marks = (axis: number, room: number): number[] => {
    const hair = 1e-9 * (high[axis] - low[axis]);
    return shown[axis] ? ticks(low[axis] - hair, high[axis] + hair, Math.max(room, 2)) : [];
  };
  for (const value of marks(0, width / 90)) {
    const [x] = camera.toPixels([value, 0]);
    pen.fillRect(x - 0.5, top + height, 1, 4);
    write(pen, formatNumber(value / factor, 7), [x, top + height + 14], 'center');
  }
  for (const value of marks(1, height / 60)) {
    const [, y] = camera.toPixels([0, value]);
    pen.fillRect(left - 4, y - 0.5, 4, 1);
    write(pen, formatNumber(value / factor, 7), [left - 7, y], 'right');
  }
  if (shown[0])
    write(
      pen,
      axisLabel(geometry.spherical ? 'radius' : 'x', unit),
      [left + width / 2, top + height + 32],
      'center',
    );
  if (shown[1])
    write(
      pen,
      axisLabel(geometry.axisymmetric && !isMirrored(geometry) ? 'radius' : 'y', unit),
      [left - 42, top + height / 2],
      'center',
      true,
    );
}

function drawColourBar(pen: Pen, { camera, quantity, range }: Scene, beneath: boolean): void {
  const { left, top, width, height } = camera.frame;
  const length = beneath ? Math.max(width - 24, 140) : Math.max(height, 70);
  const [x, y] = beneath
    ? [left + (width - length) / 2, top + height + 48]
    : [left + width + 16, top + (height + length) / 2];
  const along = (share: number): Point => (beneath ? [x + share * length, y] : [x, y - share * length]);
  const gradient = pen.createLinearGradient(...along(0), ...along(1));
  for (let k = 0; k <= 51; k++)
    gradient.addColorStop(k / 51, `rgb(${quantity.colours.subarray(20 * k, 20 * k + 3).join()})`);
  const box: Rectangle = beneath ? [x, y, length, 10] : [x, y - length, 12, length];
  pen.save();
  pen.fillStyle = gradient;
  pen.fillRect(...box);
  pen.restore();
  pen.strokeRect(...box);
  const { unit, factor } = unitFor(Math.max(...range.map(Math.abs)), quantity.unit);
  for (const value of ticks(range[0], range[1], Math.max(length / (beneath ? 80 : 55), 3.5))) {
    const [px, py] = along((value - range[0]) / (range[1] - range[0]));
    const tick: Rectangle = beneath ? [px - 0.5, py + 10, 1, 3] : [px + 12, py - 0.5, 3, 1];
    pen.fillRect(...tick);
    write(
      pen,
      formatNumber(value / factor, 7),
      beneath ? [px, py + 21] : [px + 18, py],
      beneath ? 'center' : 'left',
    );
  }
  const label = axisLabel(quantity.name.slice(0, 40), unit);
  write(pen, label, beneath ? [x + length / 2, y + 36] : [x + 74, y - length / 2], 'center', !beneath);
}

export function drawOverlay(pen: Pen, scene: Scene, paneWidth: number): void {
  const { left, top, width, height } = scene.camera.frame;
  Object.assign(pen, { font: `12px ${themed('font')}`, textBaseline: 'middle', lineJoin: 'round' });
  const frame = new Path2D();
  frame.rect(left, top, width, height);
  pen.save();
  pen.clip(frame);
  drawSolids(pen, scene);
  drawMarks(pen, scene);
  pen.restore();
  Object.assign(pen, { strokeStyle: themed('line-strong'), fillStyle: themed('muted'), lineWidth: 1 });
  drawAxes(pen, scene);
  drawColourBar(pen, scene, marginsFor(paneWidth).right < 50);
  pen.fillStyle = themed('text');
  write(pen, scene.caption, [left + width / 2, top - 12], 'center');
}
