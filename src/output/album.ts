// Which pictures a run gets.

import { maxIndex, quantile } from 'd3-array';
import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateViridis,
} from 'd3-scale-chromatic';
import type { Case } from '../case/case.js';
import { prefixFor, round, withUnit } from '../format.js';
import { machField, type Sample, type Snapshot } from '../run/snapshot.js';

import { curveFigure, MOST_SERIES, type CurvePanel } from './figures/curves.js';
import { fieldFigure, type FieldStyle, type Scene } from './figures/field.js';
import { gradient, rangeOf, reduce, type Raster } from './figures/raster.js';
import { drawable, shorten, type Quantity } from './figures/svg.js';
import {
  COMPRESSIBILITY,
  CURVE_DETAIL,
  DENSITY,
  MACH,
  MASS_FRACTION,
  PRESSURE,
  profileFigure,
  profilePanel,
  SOUND_SPEED,
  TEMPERATURE,
} from './profiles.js';
import { Trace } from './trace.js';

/** Every picture that a run may write, as NAME.png. */
export const PICTURE_NAMES = [
  'density',
  'schlieren',
  'pressure',
  'temperature',
  'mach',
  'compressibility',
  'species',
  'soundspeed',
  'profiles',
  'sequence',
  'probes',
] as const;

export interface Picture {
  name: (typeof PICTURE_NAMES)[number];
  caption: string;
  svg: string;
}

/** The longest side of a raster: for a picture, and for a frame of the film. */
const DETAIL = { picture: 1100, frame: 520 };
const MOST_FRAMES = 48;
const SEQUENCE_LENGTH = 6;

function schlierenShade(share: number): string {
  const level = Math.round(255 * Math.exp(-4 * share));
  return `rgb(${level}, ${level}, ${level})`;
}

/** Gathers a little of each frame and probe while a run goes on, and draws them at its end. */
export class Album {
  private frames: { time: number; raster: Raster }[] = [];
  private framesSeen = 0;
  private frameStride = 1;
  private readonly traces: { name: string; p: Trace; T: Trace }[];
  private readonly scene: Scene;

  constructor(private readonly input: Case) {
    const { probes } = input.settings;
    this.scene = { grid: input.grid, bodies: input.bodies, probes };
    this.traces = Object.keys(probes)
      .slice(0, MOST_SERIES)
      .map((name) => ({ name, p: new Trace(), T: new Trace() }));
  }

  addSamples(samples: readonly Sample[]): void {
    for (const { time, readings } of samples) {
      for (const [k, trace] of this.traces.entries()) {
        trace.p.add(time, readings[k].p);
        trace.T.add(time, readings[k].T);
      }
    }
  }

  addFrame(snapshot: Snapshot, last: boolean): void {
    if (this.framesSeen++ % this.frameStride !== 0 && !last) return;
    if (this.frames.length === MOST_FRAMES) {
      this.frames = this.frames.filter((_, k) => k % 2 === 0);
      this.frameStride *= 2;
    }
    this.frames.push({
      time: snapshot.time,
      raster: this.raster(snapshot, snapshot.fields.rho, DETAIL.frame),
    });
  }

  pictures(final: Snapshot): Picture[] {
    const pictures: Picture[] = this.scene.grid.isOneDimensional
      ? [
          {
            name: 'profiles',
            caption: 'profiles',
            svg: profileFigure(this.input, final, this.title('profiles', final.time)),
          },
        ]
      : this.fields(final);
    if (this.frames.length > 2) pictures.push(this.sequence());
    if (this.traces.length > 0) pictures.push(this.probes());
    return pictures;
  }

  /** The density at each frame, as SVG, on one scale. */
  film(): { time: number; svg: string }[] {
    const style = { ...this.densityStyle(), contours: false };
    return this.frames.map(({ time, raster }) => {
      const title = this.title('density', time);
      const svg = this.scene.grid.isOneDimensional
        ? curveFigure(
            title,
            [{ ...profilePanel(this.scene.grid, DENSITY, [{ raster }]), yRange: style.range }],
            1,
          )
        : fieldFigure(title, this.scene, [{ raster }], style);
      return { time, svg };
    });
  }

  private title(subject: string, time?: number): string {
    return `${shorten(this.input.name, 40)}: ${subject}${time === undefined ? '' : ` at t = ${withUnit(time, 's')}`}`;
  }

  private raster({ fields }: Snapshot, values: Float64Array, detail: number): Raster {
    const { grid } = this.scene;
    return reduce(values, fields.open, grid.cells, grid.isOneDimensional ? CURVE_DETAIL : detail);
  }

  private get isReal(): boolean {
    return this.input.medium.isReal;
  }

  private densityStyle(frames = this.frames): FieldStyle {
    const range = drawable(rangeOf(frames.map(({ raster }) => raster.values)));
    return { ...DENSITY, range, colours: interpolateViridis, contours: true };
  }

  private fields(final: Snapshot): Picture[] {
    const { rho, p, T, Z, c } = final.fields;
    const reduced = (values: Float64Array): Raster => this.raster(final, values, DETAIL.picture);
    const draw = (
      name: Picture['name'],
      raster: Raster,
      style: Omit<FieldStyle, 'range' | 'contours'> & Partial<FieldStyle>,
    ): Picture => {
      const subject = name === 'schlieren' ? name : style.name;
      const full = { range: drawable(rangeOf([raster.values])), contours: true, ...style };
      return {
        name,
        caption: subject,
        svg: fieldFigure(this.title(subject, final.time), this.scene, [{ raster }], full),
      };
    };
    const density = reduced(rho);
    const spans = this.scene.grid.bounds.map(([low, high]) => high - low);
    const slopes = gradient(density, spans);
    // The few steepest cells would wash out the rest; and in uniform gas, rounding error would be all that shows.
    const steep = Math.max(
      quantile(slopes.values, 0.998) ?? 0,
      (0.05 * rangeOf([density.values])[1]) / Math.max(...spans),
    );
    return [
      draw('density', density, { ...DENSITY, colours: interpolateViridis }),
      draw('schlieren', slopes, {
        name: 'density gradient',
        unit: 'kg/m⁴',
        colours: schlierenShade,
        range: [0, steep],
        contours: false,
      }),
      draw('pressure', reduced(p), { ...PRESSURE, colours: interpolatePlasma }),
      draw('temperature', reduced(T), { ...TEMPERATURE, colours: interpolateInferno }),
      draw('mach', reduced(machField(final)), { ...MACH, colours: interpolateMagma }),
      ...(this.isReal
        ? [
            draw('compressibility', reduced(Z), { ...COMPRESSIBILITY, colours: interpolateCividis }),
            draw('soundspeed', reduced(c), { ...SOUND_SPEED, colours: interpolateViridis }),
          ]
        : []),
      ...(this.input.medium.transported ? [this.species(final)] : []),
    ];
  }

  /** The main species of each constituent. */
  private species(final: Snapshot): Picture {
    const { species, speciesShares, constituents } = this.input.medium;
    const main = new Set(
      constituents.map((_, n) => species[maxIndex(speciesShares, (shares) => shares[n])].id),
    );
    const shown = [...main].slice(0, SEQUENCE_LENGTH).map((id) => ({
      raster: this.raster(final, final.massFractions[id], DETAIL.picture),
      caption: shorten(id, 40),
    }));
    const style: FieldStyle = {
      ...MASS_FRACTION,
      range: [0, rangeOf(shown.map(({ raster }) => raster.values))[1] || 1],
      colours: interpolateCividis,
      contours: false,
    };
    return {
      name: 'species',
      caption: 'mass fractions',
      svg: fieldFigure(this.title('mass fraction', final.time), this.scene, shown, style),
    };
  }

  private sequence(): Picture {
    const { frames } = this;
    const length = Math.min(SEQUENCE_LENGTH, frames.length);
    const chosen = Array.from(
      { length },
      (_, k) => frames[Math.round((k * (frames.length - 1)) / (length - 1))],
    );
    const { prefix, factor } = prefixFor(frames[frames.length - 1].time);
    const panels = chosen.map(({ time, raster }) => ({
      raster,
      caption: `t = ${round(time / factor)} ${prefix}s`,
    }));
    const caption = 'density in time';
    const svg = this.scene.grid.isOneDimensional
      ? curveFigure(
          this.title(caption),
          [
            profilePanel(
              this.scene.grid,
              DENSITY,
              panels.map(({ raster, caption: name }) => ({ raster, name })),
            ),
          ],
          1,
        )
      : fieldFigure(this.title(caption), this.scene, panels, this.densityStyle(chosen));
    return { name: 'sequence', caption, svg };
  }

  private probes(): Picture {
    const panel = (y: Quantity, key: 'p' | 'T'): CurvePanel => ({
      x: { name: 'time', unit: 's' },
      y,
      series: this.traces.map((trace) => ({ name: trace.name, ...trace[key].curve() })),
    });
    const caption =
      Object.keys(this.scene.probes).length > MOST_SERIES ? `the first ${MOST_SERIES} probes` : 'probes';
    return {
      name: 'probes',
      caption,
      svg: curveFigure(this.title(caption), [panel(PRESSURE, 'p'), panel(TEMPERATURE, 'T')], 1),
    };
  }
}
