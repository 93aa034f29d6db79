// The live curves under the picture.

import { exactTube, type Measures, type StepReport } from 'covolume';
import { find } from '../dom.js';
import type { Run } from '../engine/run.js';
import { extentOf, isTube } from '../view/camera.js';
import { quantitiesFor } from '../view/quantities.js';
import type { Stage } from '../view/stage.js';
import { Chart, type Curve, type Plot } from './chart.js';

const MOST_PROBES = 6;
const LEAST_RESIDUAL = 1e-10;

function gasName({ tracks }: Run, track: number): string {
  return tracks.length === 1 ? 'computed' : ['real gas', 'ideal gas'][track];
}

function timeAxis({ input: { end } }: Run): Plot['x'] {
  return { name: 'time', unit: 's', range: end < Infinity ? [0, end] : undefined };
}

function cutPlot(run: Run, { cut, quantity }: Stage): Plot | undefined {
  if (!cut) return undefined;
  const { geometry, time } = run.progress;
  const tube = isTube(geometry);
  const axis = geometry.yEdges.length === 2 ? 0 : 1;
  const [start] = cut.points;
  const x = cut.points.map((point) =>
    tube ? point[axis] : Math.hypot(point[0] - start[0], point[1] - start[1]),
  );
  const curves = cut.values.map((y, k): Curve => ({ name: gasName(run, k), x, y, colour: k }));
  const { of } = quantity;
  const exact = of && exactTube(run.input, time);
  if (of && exact) {
    const y = x
      .map((position) => of(exact(position)) ?? NaN)
      .map((value) => (Number.isFinite(value) ? value : null));
    curves.push({ name: 'exact', x, y, dashed: true });
  }
  return {
    title: `Along the ${geometry.spherical ? 'radius' : tube ? 'tube' : 'cut'}`,
    x: {
      name: geometry.spherical ? 'radius' : tube ? 'xy'[axis] : 'distance',
      unit: 'm',
      range: tube && axis === 0 ? extentOf(geometry)[0] : undefined,
    },
    y: quantity,
    curves,
  };
}

/** Plots the field on show if the probes read it, and otherwise the pressure. */
function probePlot(run: Run, stage: Stage): Plot | undefined {
  const names = Object.keys(run.input.settings.probes).slice(0, MOST_PROBES);
  if (names.length === 0) return undefined;
  const { quantity: shown } = stage;
  const quantity = shown.of && shown.kind !== 'Z' ? shown : quantitiesFor([])[1];
  const curves = run.tracks.flatMap(({ samples: { entries } }, track) =>
    names.map((name, k): Curve => ({
      name: track === 0 ? name : `${name}, ideal`,
      x: entries.map(({ time }) => time),
      y: entries.map(({ readings }) => quantity.of?.(readings[k]) ?? null),
      colour: k,
      dashed: track > 0,
    })),
  );
  return { title: 'Probes', x: timeAxis(run), y: quantity, curves };
}

function pistonPlot(run: Run): Plot | undefined {
  const { piston } = run.input.settings;
  if (!piston) return undefined;
  const curves = run.tracks.map(({ reports: { entries } }, k): Curve => ({
    name: gasName(run, k),
    x: entries.map(({ crank, time }) => crank ?? time),
    y: entries.map(({ p }) => p),
    colour: k,
  }));
  const { crank } = piston;
  const x = crank
    ? {
        name: 'crank angle',
        unit: '°',
        range: crank.to === undefined ? undefined : ([crank.from, crank.to] as const),
      }
    : timeAxis(run);
  return { title: 'Pressure trace', x, y: { name: 'mean pressure', unit: 'Pa' }, curves };
}

function residualPlot({ tracks: [{ reports }] }: Run): Plot | undefined {
  if (reports.entries.length === 0) return undefined;
  const taken = reports.entries.slice(1);
  const curve = (name: string, colour: number, value: (report: StepReport) => number): Curve => ({
    name,
    colour,
    x: taken.map(({ step }) => step),
    y: taken.map((report) => Math.max(value(report), LEAST_RESIDUAL)),
  });
  return {
    title: 'Pressure iteration',
    x: { name: 'step', unit: '' },
    y: { name: 'volume out of balance', unit: '', logarithmic: true },
    curves: [
      curve('last pass', 0, ({ imbalance }) => imbalance),
      curve('after its solve', 1, ({ pressureResidual }) => pressureResidual),
    ],
  };
}

/** One curve for each of some named values of the measures. */
function measurePlot(
  run: Run,
  title: string,
  y: Plot['y'],
  valuesOf: (row: Measures) => [string, number][],
): Plot | undefined {
  const curves = run.tracks.flatMap(({ measures: { entries } }, track) => {
    const rows = entries.map(valuesOf);
    return (rows.at(0) ?? []).slice(0, MOST_PROBES).map(([name], k): Curve => ({
      name: track === 0 ? name : `${name}, ideal`,
      x: entries.map(({ time }) => time),
      y: rows.map((row) => row[k][1]),
      colour: k,
      dashed: track > 0,
    }));
  });
  // A steady run ends long before its time is up.
  const x = run.input.settings.time.steady ? { name: 'time', unit: 's' } : timeAxis(run);
  return curves.length > 0 ? { title, x, y, curves } : undefined;
}

function loadPlots(run: Run): (Plot | undefined)[] {
  const { reference, geometry } = run.input.settings;
  const depth = geometry === 'planar' ? '/m' : '';
  const y = reference?.area ? { name: 'coefficient', unit: '' } : { name: 'force', unit: `N${depth}` };
  const loads = ({ name, fx, fy, cd, cl }: Measures['forces'][number]): [string, number][] => {
    const both: [string, number][] = [
      [`${name} ${cd === undefined ? 'fx' : 'cd'}`, cd ?? fx],
      [`${name} ${cl === undefined ? 'fy' : 'cl'}`, cl ?? fy],
    ];
    return both.slice(0, depth ? 2 : 1);
  };
  const ofSections =
    (key: 'massFlow' | 'thrust') =>
    ({ sections }: Measures): [string, number][] =>
      sections.map((one) => [one.name, one[key]]);
  return [
    reference && measurePlot(run, 'Loads', y, ({ forces }) => forces.flatMap(loads)),
    measurePlot(run, 'Mass flow', { name: 'mass flow', unit: `kg/s${depth}` }, ofSections('massFlow')),
    measurePlot(run, 'Thrust in vacuum', { name: 'thrust', unit: `N${depth}` }, ofSections('thrust')),
  ];
}

function steadyPlot({ progress: { residuals, converged } }: Run): Plot | undefined {
  if (residuals.length === 0) return undefined;
  const y = residuals.map(({ change }) => Math.max(change, LEAST_RESIDUAL));
  return {
    title: converged ? 'Steady' : 'Not yet steady',
    x: { name: 'step', unit: '' },
    y: { name: 'change in a crossing', unit: '', logarithmic: true },
    curves: [{ name: 'change', x: residuals.map(({ step }) => step), y, colour: 0 }],
  };
}

export class Curves {
  private readonly charts = ['cut', 'piston', 'probes', 'residuals', 'loads', 'flow', 'thrust', 'steady'].map(
    (name) => new Chart(`${name}-chart`),
  );

  constructor() {
    find('#charts', HTMLElement).append(...this.charts.map(({ element }) => element));
  }

  show(run: Run, stage: Stage): void {
    const plots = [
      cutPlot(run, stage),
      pistonPlot(run),
      probePlot(run, stage),
      residualPlot(run),
      ...loadPlots(run),
      steadyPlot(run),
    ];
    // In a tube the curves are the main picture.
    const height = run.progress.geometry.yEdges.length === 2 ? 380 : undefined;
    for (const [k, chart] of this.charts.entries()) chart.show(plots[k], height);
  }
}
