import { applyPalette, GIFEncoder, quantize } from 'gifenc';
import type { Stage } from '../view/stage.js';

export const FRAMES = 60;
const WIDEST = 800;
/** In milliseconds. The last frame stays for longer. */
const DELAY = { each: 70, last: 1500 };

/** A GIF of a run, a frame at a time. */
export class Film {
  private readonly encoder = GIFEncoder();
  private size: [number, number] | undefined;
  private due = 0;

  constructor(private readonly stage: Stage) {}

  /** `done` runs from 0 to 1. */
  offer(done: number, isLast: boolean): void {
    if (done * FRAMES < this.due && !isLast) return;
    this.due = Math.floor(done * FRAMES) + 1;
    const pen = this.stage.capture(Math.min(WIDEST / this.stage.element.clientWidth, 1));
    const [width, height] = (this.size ??= [pen.canvas.width, pen.canvas.height]);
    const { data } = pen.getImageData(0, 0, width, height);
    const palette = quantize(data, 256);
    this.encoder.writeFrame(applyPalette(data, palette), width, height, {
      palette,
      delay: isLast ? DELAY.last : DELAY.each,
    });
  }

  finish(): Blob {
    this.encoder.finish();
    return new Blob([this.encoder.bytes()], { type: 'image/gif' });
  }
}
