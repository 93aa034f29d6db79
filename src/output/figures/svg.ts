import { ticks } from 'd3-array';
import { FIELDS, type AnyFieldName } from '../../fields/table.js';
import { axisLabel, round, unitFor } from '../../format.js';
import type { Point } from '../../mesh/grid.js';
import { escape } from '../markup.js';

export const INK = '#1f2933';
const FAINT = '#e4e7eb';
export const FIGURE_WIDTH = 1100;
/** The room that `figure` takes at the top for its title. */
export const TITLE_HEIGHT = 44;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** What an axis or a colour bar shows. */
export interface Quantity {
  name: string;
  unit: string;
  /** The ticks to draw in place of evenly spaced numbers. */
  marks?: { value: number; words: string }[];
}

export function quantityOf(field: AnyFieldName): Quantity {
  const { label, unit } = FIELDS[field];
  return { name: label, unit };
}

export function px(value: number): string {
  return String(Math.round(value * 10) / 10);
}

export function text(x: number, y: number, words: string, attributes = ''): string {
  return `<text x="${px(x)}" y="${px(y)}" ${attributes}>${escape(words)}</text>`;
}

export function rectangle({ left, top, width, height }: Box, attributes = ''): string {
  return `<rect x="${px(left)}" y="${px(top)}" width="${px(width)}" height="${px(height)}" ${attributes}/>`;
}

export function figure(title: string, width: number, height: number, body: string): string {
  const size = `width="${Math.ceil(width)}" height="${Math.ceil(height)}"`;
  const style = `font-family="DejaVu Sans, Verdana, sans-serif" font-size="13" fill="${INK}"`;
  const heading = text(width / 2, 28, title, 'font-size="17" text-anchor="middle"');
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${Math.ceil(width)} ${Math.ceil(height)}" ${style}><rect ${size} fill="#fff"/>${heading}${body}</svg>`;
}

/** A range that can be drawn. One no wider than rounding error is widened, or that error would fill the plot. */
export function drawable([low, high]: Point): Point {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 5e-6 * size && size > 1e-30) return [low, high];
  const half = size > 1e-30 ? 0.01 * size : 1;
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

/** Maps a range of a quantity onto pixels, and labels it. */
export class Scale {
  readonly label: string;
  private readonly factor: number;

  constructor(
    private readonly quantity: Quantity,
    readonly range: Point,
    private readonly pixels: Point,
    /** The size that chooses the unit's prefix. */
    size = Math.max(Math.abs(range[0]), Math.abs(range[1])),
  ) {
    const { name, unit, marks } = quantity;
    const best = unitFor(marks ? 1 : size, unit);
    this.factor = best.factor;
    this.label = axisLabel(name, best.unit);
  }

  at(value: number): number {
    return (
      this.pixels[0] +
      ((value - this.range[0]) / (this.range[1] - this.range[0])) * (this.pixels[1] - this.pixels[0])
    );
  }

  /** The ticks of the axis, about one in each `gap` pixels. */
  marks(gap: number): { at: number; words: string }[] {
    if (this.quantity.marks)
      return this.quantity.marks.map(({ value, words }) => ({ at: this.at(value), words }));
    const values = ticks(...this.range, Math.max(Math.abs(this.pixels[1] - this.pixels[0]) / gap, 2));
    // All the ticks of an axis use the same notation.
    const largest = Math.max(...values.map((value) => Math.abs(value / this.factor)));
    const words = (value: number): string =>
      largest >= 1e-3 && largest < 1e7 && Math.abs(value) > 1e-6
        ? String(Number(value.toPrecision(10)))
        : round(value, 10);
    return values.map((value) => ({
      at: this.at(value),
      words: words(value / this.factor).replace(/^-/, '−'),
    }));
  }
}

/** The marks and the label of an upright axis whose line is at x. `side` is -1 for left of it and 1 for right. */
export function uprightAxis(scale: Scale, x: number, box: Box, side: number, rules = 0): string {
  const marks = scale.marks(55);
  const anchor = `text-anchor="${side < 0 ? 'end' : 'start'}"`;
  const longest = Math.max(...marks.map(({ words }) => words.length), 3);
  const [labelX, labelY] = [x + side * (22 + 8 * longest) + 4, box.top + box.height / 2];
  const drawn = marks.map(
    ({ at, words }) =>
      `<path d="M${px(x)} ${px(at)}h${rules}" stroke="${FAINT}"/><path d="M${px(x)} ${px(at)}h${5 * side}" stroke="${INK}"/>${text(x + 8 * side, at + 4.5, words, anchor)}`,
  );
  return (
    drawn.join('') +
    text(
      labelX,
      labelY,
      scale.label,
      `text-anchor="middle" transform="rotate(-90 ${px(labelX)} ${px(labelY)})"`,
    )
  );
}

/** The marks and labels of both axes, to lie under a plot; with `ruled`, grid lines too. */
export function axes(box: Box, x: Scale, y: Scale, ruled: boolean): string {
  const bottom = box.top + box.height;
  const marks = x
    .marks(90)
    .map(
      ({ at, words }) =>
        `<path d="M${px(at)} ${px(bottom)}v${ruled ? px(-box.height) : 0}" stroke="${FAINT}"/><path d="M${px(at)} ${px(bottom)}v5" stroke="${INK}"/>${text(at, bottom + 20, words, 'text-anchor="middle"')}`,
    );
  return (
    marks.join('') +
    text(box.left + box.width / 2, bottom + 40, x.label, 'text-anchor="middle"') +
    uprightAxis(y, box.left, box, -1, ruled ? box.width : 0)
  );
}

export function border(box: Box): string {
  return rectangle(box, `fill="none" stroke="${INK}"`);
}
