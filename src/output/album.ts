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
import type { Shape } from '../mesh/shapes.js';
import type { StepReport } from '../schemes/solver.js';
import { solidsAt } from '../run/geometry.js';
import { machField, type Sample, type Snapshot } from '../run/snapshot.js';

import { curveFigure } from './figures/curves.js';
import { fieldFigure, type FieldStyle, type Scene } from './figures/field.js';
import { gradient, rangeOf, type Raster } from './figures/raster.js';
import { drawable, shorten } from './figures/svg.js';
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
  SWIRL,
  TEMPERATURE,
} from './profiles.js';
import { StepCurves } from './step-curves.js';
import { ProbeCurves } from './probe-curves.js';
import { longestReach, rasterOf, viewOf } from './view.js';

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
  'speed',
  'swirl',
  'turbulence',
  'piston',
  'residuals',
  'peak',
  'impulse',
  'lines',
  'forces',
  'surface',
  'sections',
  'convergence',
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

const SUBJECTS = {
  density: { ...DENSITY, colours: interpolateViridis },
  temperature: { ...TEMPERATURE, colours: interpolateInferno },
  'temperature over its mean': { name: 'T / mean T', unit: '', colours: interpolateInferno },
  speed: { name: 'speed', unit: 'm/s', colours: interpolateMagma },
};

function speedField({ fields: { u, v } }: Snapshot): Float64Array {
  return u.map((along, k) => Math.hypot(along, v[k]));
}

/** Over four decades: a blast's loads fall steeply with distance. */
function logarithm(values: Float64Array): Float64Array {
  const least = Math.max(1e-4 * (quantile(values, 0.999) ?? 0), 1e-12);
  return values.map((value) => Math.log10(Math.max(value, least)));
}

function schlierenShade(share: number): string {
  const level = Math.round(255 * Math.exp(-4 * share));
  return `rgb(${level}, ${level}, ${level})`;
}

interface Frame {
  time: number;
  crank?: number;
  raster: Raster;
  bodies: readonly Shape[];
}

/** Gathers a little of each frame and probe while a run goes on, and draws them at its end. */
export class Album {
  private frames: Frame[] = [];
  private framesSeen = 0;
  private frameStride = 1;
  private readonly probes: ProbeCurves;
  /** It has room for the whole of a piston's stroke. */
  private readonly scene: Scene;
  private readonly curves: StepCurves | undefined;
  /** What the frames show. A slow flow hardly changes its density, and compression would swamp all else in T. */
  private readonly subject: keyof typeof SUBJECTS;

  constructor(private readonly input: Case) {
    const { probes } = input.settings;
    const { scheme, piston, release, layers } = input;
    this.scene = { grid: viewOf(input, longestReach(input)), bodies: input.bodies, probes };
    this.curves = scheme.name === 'implicit' ? new StepCurves(input) : undefined;
    const isUniform = layers.length === 1 && !input.grid.isOneDimensional;
    const isViscous = scheme.name === 'implicit' && scheme.transport.model !== 'none';
    if (piston ?? release) this.subject = isViscous ? 'temperature over its mean' : 'temperature';
    else this.subject = this.curves && isUniform ? 'speed' : 'density';
    this.probes = new ProbeCurves(input);
  }

  addSamples(samples: readonly Sample[]): void {
    this.probes.add(samples);
  }

  addSteps(reports: readonly StepReport[]): void {
    for (const report of reports) this.curves?.add(report);
  }

  addFrame(snapshot: Snapshot, last: boolean): void {
    if (this.framesSeen++ % this.frameStride !== 0 && !last) return;
    if (this.frames.length === MOST_FRAMES) {
      this.frames = this.frames.filter((_, k) => k % 2 === 0);
      this.frameStride *= 2;
    }
    const { rho, T } = snapshot.fields;
    const values = {
      density: () => rho,
      temperature: () => T,
      'temperature over its mean': () => T.map((value) => value / snapshot.totals.T),
      speed: () => speedField(snapshot),
    }[this.subject]();
    const { grid } = this.scene;
    this.frames.push({
      time: snapshot.time,
      crank: snapshot.crank,
      raster: rasterOf(
        this.input,
        snapshot,
        values,
        grid,
        grid.isOneDimensional ? CURVE_DETAIL : DETAIL.frame,
      ),
      bodies: solidsAt(this.input, snapshot.xEdges),
    });
  }

  pictures(final: Snapshot): Picture[] {
    const pictures: Picture[] = this.scene.grid.isOneDimensional
      ? [
          {
            name: 'profiles',
            caption: 'profiles',
            svg: profileFigure(this.input, final, this.title('profiles', final)),
          },
        ]
      : this.fields(final);
    if (this.frames.length > 2) pictures.push(this.sequence());
    pictures.push(...this.probes.pictures((caption) => this.title(caption)));
    const charts = this.curves?.pictures(final, (caption) => this.title(caption)) ?? [];
    return [
      ...charts.filter(({ name }) => name === 'piston'),
      ...pictures,
      ...charts.filter(({ name }) => name !== 'piston'),
    ];
  }

  /** Each frame as SVG, on one scale. */
  film(): { caption: string; svg: string }[] {
    const style = { ...this.frameStyle(), contours: false };
    return this.frames.map((frame) => {
      const { raster } = frame;
      const title = this.title(this.subject, frame);
      const svg = this.scene.grid.isOneDimensional
        ? curveFigure(
            title,
            [{ ...profilePanel(this.scene.grid, style, [{ raster }]), yRange: style.range }],
            1,
          )
        : fieldFigure(title, this.scene, [frame], style);
      return { caption: title, svg };
    });
  }

  title(subject: string, moment?: Pick<Frame, 'time' | 'crank'>): string {
    const crank = moment?.crank === undefined ? '' : `, crank ${round(moment.crank)}°`;
    return `${shorten(this.input.name, 40)}: ${subject}${moment ? ` at t = ${withUnit(moment.time, 's')}${crank}` : ''}`;
  }

  private get isReal(): boolean {
    return this.input.medium.isReal;
  }

  private frameStyle(frames = this.frames): FieldStyle {
    const range = drawable(rangeOf(frames.map(({ raster }) => raster.values)));
    return { ...SUBJECTS[this.subject], range, contours: true };
  }

  private fields(final: Snapshot): Picture[] {
    const { rho, p, T, Z, c, w, k, peakPressure, impulse } = final.fields;
    const { input } = this;
    // A little of the piston shows.
    const [head, crown] = [final.xEdges[0], final.xEdges[final.xEdges.length - 1]];
    const grid = viewOf(input, crown + 0.1 * (crown - head));
    const scene = { ...this.scene, grid, bodies: solidsAt(input, final.xEdges) };
    const reduced = (values: Float64Array): Raster => rasterOf(input, final, values, grid, DETAIL.picture);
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
        svg: fieldFigure(this.title(subject, final), scene, [{ raster }], full),
      };
    };
    const density = reduced(rho);
    const spans = grid.bounds.map(([low, high]) => high - low);
    const slopes = gradient(density, spans);
    // The few steepest cells would wash out the rest; and in uniform gas, rounding error would be all that shows.
    const steep = Math.max(
      quantile(slopes.values, 0.998) ?? 0,
      (0.05 * rangeOf([density.values])[1]) / Math.max(...spans),
    );
    return [
      draw('density', density, SUBJECTS.density),
      draw('schlieren', slopes, {
        name: 'density gradient',
        unit: 'kg/m⁴',
        colours: schlierenShade,
        range: [0, steep],
        contours: false,
      }),
      draw('pressure', reduced(p), { ...PRESSURE, colours: interpolatePlasma }),
      draw('temperature', reduced(T), SUBJECTS.temperature),
      this.curves
        ? draw('speed', reduced(speedField(final)), SUBJECTS.speed)
        : draw('mach', reduced(machField(final)), { ...MACH, colours: interpolateMagma }),
      ...(peakPressure && impulse
        ? [
            draw('peak', reduced(logarithm(peakPressure.map((peak) => peak - input.instruments.ambient))), {
              name: 'log₁₀ of peak overpressure in Pa',
              unit: '',
              colours: interpolatePlasma,
            }),
            draw('impulse', reduced(logarithm(impulse)), {
              name: 'log₁₀ of impulse in Pa s',
              unit: '',
              colours: interpolateMagma,
            }),
          ]
        : []),
      ...(w ? [draw('swirl', reduced(w), { ...SWIRL, colours: interpolateViridis })] : []),
      ...(k
        ? [
            draw('turbulence', reduced(k), {
              name: 'turbulent energy',
              unit: 'm²/s²',
              colours: interpolatePlasma,
            }),
          ]
        : []),
      ...(this.isReal
        ? [
            draw('compressibility', reduced(Z), { ...COMPRESSIBILITY, colours: interpolateCividis }),
            draw('soundspeed', reduced(c), { ...SOUND_SPEED, colours: interpolateViridis }),
          ]
        : []),
      ...(this.input.medium.transported ? [this.species(final, scene)] : []),
    ];
  }

  /** The main species of each constituent. */
  private species(final: Snapshot, scene: Scene): Picture {
    const { species, speciesShares, constituents } = this.input.medium;
    const main = new Set(
      constituents.map((_, n) => species[maxIndex(speciesShares, (shares) => shares[n])].id),
    );
    const shown = [...main].slice(0, SEQUENCE_LENGTH).map((id) => ({
      raster: rasterOf(this.input, final, final.massFractions[id], scene.grid, DETAIL.picture),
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
      svg: fieldFigure(this.title('mass fraction', final), scene, shown, style),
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
    const panels = chosen.map(({ time, crank, raster, bodies }) => ({
      raster,
      bodies,
      caption: crank === undefined ? `t = ${round(time / factor)} ${prefix}s` : `crank ${round(crank)}°`,
    }));
    const caption = `${this.subject} in time`;
    const svg = this.scene.grid.isOneDimensional
      ? curveFigure(
          this.title(caption),
          [
            profilePanel(
              this.scene.grid,
              SUBJECTS[this.subject],
              panels.map(({ raster, caption: name }) => ({ raster, name })),
            ),
          ],
          1,
        )
      : fieldFigure(this.title(caption), this.scene, panels, this.frameStyle(chosen));
    return { name: 'sequence', caption, svg };
  }
}
