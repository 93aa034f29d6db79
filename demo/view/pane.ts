import { h, themed } from '../dom.js';
import type { Box } from './camera.js';
import { CpuPainter } from './cpu-painter.js';
import { GpuPainter } from './gpu-painter.js';
import { drawOverlay, marginsFor, type Scene } from './overlay.js';
import type { Painter } from './painter.js';
import { positionsOf } from './places.js';

function resize(canvas: HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/** One picture: the field on one canvas, and all else on another above it. */
export class Pane {
  readonly painter: Painter;
  private readonly field = h('canvas', { className: 'flow' });
  private readonly overlay = h('canvas', { className: 'overlay' });
  readonly element = h('div', { className: 'pane' }, this.field, this.overlay);
  /** Without a real GPU, each pixel of the field takes time from the solver. */
  private readonly isSharp: boolean;

  constructor(device: GPUDevice | undefined) {
    this.painter = device ? new GpuPainter(device, this.field) : new CpuPainter(this.field);
    this.isSharp = device?.adapterInfo.isFallbackAdapter === false;
  }

  get room(): Box {
    const { clientWidth, clientHeight } = this.element;
    const { left, right, top, bottom } = marginsFor(clientWidth);
    return {
      left,
      top,
      width: Math.max(clientWidth - left - right, 20),
      height: Math.max(clientHeight - top - bottom, 20),
    };
  }

  draw(scene: Scene, contours: boolean): void {
    const { geometry, camera, quantity, range } = scene;
    const { frame } = camera;
    const ratio = Math.min(devicePixelRatio, 3);
    const pixels = (length: number, fine: boolean): number =>
      Math.max(Math.round(length * (fine ? ratio : 1)), 1);
    const size = [pixels(frame.width, this.isSharp), pixels(frame.height, this.isSharp)] as const;
    resize(this.field, ...size);
    for (const side of ['left', 'top', 'width', 'height'] as const)
      this.field.style[side] = `${frame[side]}px`;
    this.painter.draw({ quantity, range, contours, size, positions: positionsOf(geometry, camera, size) });

    const { clientWidth, clientHeight } = this.element;
    resize(this.overlay, pixels(clientWidth, true), pixels(clientHeight, true));
    const pen = this.overlay.getContext('2d');
    if (!pen) return;
    pen.reset();
    pen.scale(ratio, ratio);
    drawOverlay(pen, scene, clientWidth);
  }

  /** Both canvases as one, at the pane's place in the stage. It must come straight after `draw`. */
  copyTo(pen: CanvasRenderingContext2D, frame: Box): void {
    const { offsetLeft, offsetTop, clientWidth, clientHeight } = this.element;
    pen.fillStyle = themed('solid');
    pen.fillRect(offsetLeft + frame.left, offsetTop + frame.top, frame.width, frame.height);
    pen.drawImage(this.field, offsetLeft + frame.left, offsetTop + frame.top, frame.width, frame.height);
    pen.drawImage(this.overlay, offsetLeft, offsetTop, clientWidth, clientHeight);
  }

  destroy(): void {
    this.painter.destroy();
    this.element.remove();
  }
}
