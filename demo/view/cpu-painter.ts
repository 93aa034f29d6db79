// Colours and contours without WebGPU. Its twin is shaders/render/draw.wgsl.

import { extent } from 'd3-array';
import { derive } from './derive.js';
import { cellsOf, levelsOf, PICKED, SOLID, type Measured, type Painter, type Picture } from './painter.js';

export class CpuPainter implements Painter {
  private values: Float32Array = new Float32Array(0);
  private cells = [0, 0];

  constructor(private readonly canvas: HTMLCanvasElement) {}

  measure(...[given, geometry, quantity, picks]: Parameters<Painter['measure']>): Promise<Measured> {
    const fields = given as Float32Array;
    const values = (this.values = derive(fields, geometry, quantity));
    this.cells = cellsOf(geometry);
    const [low = 0, high = 0] = extent(values.filter((value) => value < SOLID));
    const picked = new Float32Array(PICKED * picks.length);
    for (const [k, cell] of picks.entries())
      picked.set([...fields.subarray(8 * cell, 8 * cell + 8), values[cell]], PICKED * k);
    return Promise.resolve({ extremes: [low, high], picked });
  }

  draw(picture: Picture): void {
    const { quantity, range, positions } = picture;
    const [width, height] = picture.size;
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const colours = new Uint32Array(quantity.colours.buffer);
    const shaded = new Uint32Array(
      quantity.colours.map((channel, k) => (k % 4 === 3 ? channel : 0.72 * channel)).buffer,
    );
    const levels = levelsOf(picture);
    const bands = new Int8Array(width).fill(-1);
    for (let row = 0; row < height; row++) {
      const [y, mirrored] = positions.subarray(2 * (width + row));
      const sign = mirrored > 0 && quantity.kind === 'vorticity' ? -1 : 1;
      for (let column = 0, last = -1; column < width && y >= 0; column++) {
        const value = positions[2 * column] < 0 ? NaN : this.valueAt(positions[2 * column], y);
        const share = Math.min(Math.max((sign * value - range[0]) / (range[1] - range[0]), 0), 1);
        const band = Number.isNaN(share) ? -1 : Math.round(share * levels);
        const isLine = (last >= 0 && last !== band) || (bands[column] >= 0 && bands[column] !== band);
        if (band >= 0) pixels[column + row * width] = (isLine ? shaded : colours)[Math.round(255 * share)];
        last = bands[column] = band;
      }
    }
    this.canvas.getContext('2d')?.putImageData(image, 0, 0);
  }

  settled(): Promise<void> {
    return Promise.resolve();
  }

  destroy(): void {
    this.values = new Float32Array(0);
  }

  /** Solid cells have no weight, so the gas's colours run up to a wall. */
  private valueAt(x: number, y: number): number {
    const [nx, ny] = this.cells;
    const [i, j] = [Math.floor(x), Math.floor(y)];
    let [sum, whole] = [0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const value =
        this.values[Math.min(i + (corner & 1), nx - 1) + nx * Math.min(j + (corner >> 1), ny - 1)];
      const weight =
        value < SOLID ? (corner & 1 ? x - i : i + 1 - x) * (corner >> 1 ? y - j : j + 1 - y) + 1e-6 : 0;
      sum += weight * value;
      whole += weight;
    }
    return sum / whole;
  }
}
