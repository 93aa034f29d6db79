// The pictures of docs/validation.md, as SVG: the curves that the checks kept, over the outside answers.

import { extent, groups, range } from 'd3-array';
import { isentrope, loadGas, saturation, sedov } from '../../src/index.js';
import { curveFigure } from '../../src/output/figures/curves.js';
import compression from '../data/compression.json';
import tubes from '../data/riemann.json';
import vle from '../data/vle.json';
import { riemann } from '../support/exact.js';
import { gasOf, pure } from '../support/gases.js';
import { BLAST, TUNNEL } from './jobs.js';

const axis = (name, unit = '') => ({ name, unit });
const [X, TIME] = [axis('x', 'm'), axis('time', 's')];
const curve = (name, { x, y }) => ({ name, x, y });
const reference = (name, x, y) => ({ name, x, y: typeof y === 'function' ? x.map(y) : y, reference: true });

/** A level across the whole of a curve. */
function levels(name, { x }, ...values) {
  return reference(
    name,
    values.flatMap(() => [x[0], x.at(-1), x[0]]),
    values.flatMap((y) => [y, y, NaN]),
  );
}

/** A panel of curves, with a cross at each of some points. */
function panel(x, y, series, [name, points] = ['', []]) {
  const [dx, dy] = ['x', 'y'].map((key, k) => {
    const [low, high] = extent([...series.flatMap((one) => one[key]), ...points.map((point) => point[k])]);
    return (high - low) * [0.018, 0.02][k];
  });
  const crosses = {
    name,
    x: points.flatMap(([at]) => [at - dx, at + dx, at, at - dx, at + dx, at]),
    y: points.flatMap(([, at]) => [at - dy, at + dy, NaN, at + dy, at - dy, NaN]),
    measured: 0,
  };
  // Cells' centres fall just short of the ends of a unit length, which would lose the axis its marks there.
  const xRange = x.name === 'x' ? [0, 1] : undefined;
  return { x, y, xRange, series: points.length > 0 ? [...series, crosses] : series };
}

/** The panels side by side. The figure's legend is that of the first, so others that differ have their own. */
function row(title, panels) {
  const [first] = panels;
  const names = first.series.map(({ name }) => name);
  const isShared = panels.every(({ series }) => series.map(({ name }) => name).join() === names.join());
  return curveFigure(
    title,
    panels.map((one, k) => ({ ...one, ownLegend: k > 0 && !isShared })),
    panels.length,
  );
}

function sod({ x }) {
  const { density } = riemann({ rho: 1, p: 1 }, { rho: 0.125, p: 0.1 });
  return reference('exact', x, (at) => density((at - 0.5) / 0.2));
}

function tubePicture(figures) {
  const computed = (test) =>
    ['godunov', 'flic'].map((scheme) => curve(scheme, figures.worst(`${scheme}, gpu > ${test}`, 'density')));
  const real = (id, test) => {
    const { samples } = tubes.problems.find((problem) => problem.id === id);
    return panel(X, axis('density', 'kg/m³'), [
      ...computed(test),
      reference('exact', samples.x, samples.rho),
    ]);
  };
  const perfect = computed("Sod's tube$");
  return row("Sod's tube, transcritical nitrogen, and hydrogen into air", [
    panel(axis('x'), axis('density'), [...perfect, sod(perfect[0])]),
    real('nitrogen-transcritical', 'real-gas tube nitrogen-trans'),
    real('hydrogen-into-air', 'the tube hydrogen.*false'),
  ]);
}

function orderPicture(figures) {
  return row(
    "Shu's vortex, the pulse, and the vortex between walls",
    ['> a vortex', 'axisymmetric pulse', 'curved walls'].map((test) => {
      const [x, y] = ['x', 'y'].map((key) => figures.worst(test, 'error')[key].map(Math.log10));
      return panel(axis('log₁₀ of the cells to a side'), axis('log₁₀ of the error'), [
        curve('godunov', { x, y }),
        reference('second order', x, (at) => y[0] - 2 * (at - x[0])),
      ]);
    }),
  );
}

function bodyPicture(figures) {
  const along = (x, y, test, label) => {
    const found = groups(figures.all(test, label), (figure) => Number(new RegExp(test).exec(figure.test)[1]));
    const shown = found.map(([at, family]) => [at, family.toSorted((a, b) => b.value - a.value)[0]]);
    const line = { x: shown.map(([at]) => at), y: shown.map(([, { ours }]) => ours) };
    return panel(
      axis(x),
      axis(y),
      [curve('godunov', line)],
      ['outside (×)', shown.map(([at, { outside }]) => [at, outside])],
    );
  };
  const label = 'surface pressure, godunov';
  return row('Wedges at Mach 5, cones at Mach 3, and spheres', [
    along('angle (degrees)', "pressure over the stream's", 'wedge at Mach 5 and ([\\d.]+)', label),
    along('half-angle (degrees)', "pressure over the stream's", 'cone at Mach 3 and ([\\d.]+)', label),
    along('Mach number', 'stand-off (radii)', 'blunt bodies at Mach (\\d+)', /stand-off/),
  ]);
}

function saturationPicture() {
  return row(
    'Saturation of nitrogen, carbon dioxide and decane, under Peng-Robinson',
    ['N2', 'CO2', 'C10H22'].map((species) => {
      const wanted = vle.saturation.filter((point) => point.species === species);
      const [low, high] = extent(wanted, ({ T }) => T);
      const found = range(200).flatMap((k) =>
        saturation(pure(species), { T: low + (1.2 * (high - low) * k) / 199 }),
      );
      const dome = [
        ...found.map(({ vapour, T }) => [vapour.rho, T]),
        ...found.map(({ liquid, T }) => [liquid.rho, T]).reverse(),
      ];
      return panel(
        axis('density', 'kg/m³'),
        axis('temperature', 'K'),
        [curve('here', { x: dome.map(([rho]) => rho), y: dome.map(([, T]) => T) })],
        [
          'outside (×)',
          wanted.flatMap(({ T, rhoVapour, rhoLiquid }) => [
            [rhoVapour, T],
            [rhoLiquid, T],
          ]),
        ],
      );
    }),
  );
}

function paperPicture(figures) {
  const [tunnel, shocks] = ['the Z tunnel', '> shock on shock'];
  const [corner, door] = [0, 1].map((k) => curve(`point ${k + 1}`, figures.worst(tunnel, `probe ${k}`)));
  const whole = figures.worst(shocks, 'probe 0');
  const from = whole.x.findIndex((time) => time > 7.5);
  const nose = curve('nose', { x: whole.x.slice(from), y: whole.y.slice(from) });
  const exact = [/before/, 'peak', /after/].map((label) => figures.worst(shocks, label).outside);
  return row('The Z tunnel, and shock on shock', [
    panel(TIME, axis('overpressure', 'atm'), [
      corner,
      door,
      levels('normal reflection', corner, figures.worst(tunnel, /point 1,/).high),
    ]),
    panel(axis('time'), axis("pressure over the stream's"), [nose, levels('exact levels', nose, ...exact)]),
  ]);
}

function implicitPicture(figures) {
  const [air] = compression.cases;
  const { rows } = isentrope(gasOf(air), { T: air.end.T, p: air.end.p }, { to: air.start.p });
  const across = figures.worst('the cavity at', 'v');
  const extremes = ['greatest', 'least'].map(
    (which) => figures.worst('the cavity at', new RegExp(`${which} v, against Botella`)).outside,
  );
  const tube = figures.worst("Sod's tube, on the gpu", 'density');
  return row(
    "A stroke of air and its return, the cavity beside Botella and Peyret's extremes, and Sod's tube",
    [
      panel(axis('compression ratio'), axis('pressure', 'Pa'), [
        curve('here', figures.worst('its return, on the gpu', 'p')),
        reference(
          'outside',
          rows.map(({ rho }) => rho / air.start.rho),
          rows.map(({ p }) => p),
        ),
      ]),
      panel(axis('x'), axis('v at half height'), [
        curve('here', across),
        levels('outside', across, ...extremes),
      ]),
      panel(axis('x'), axis('density'), [curve('here', tube), { ...sod(tube), name: 'outside' }]),
    ],
  );
}

function tutorialPicture(figures) {
  const gauges = [0, 1, 2].map((k) => figures.worst(BLAST, `gauge ${k}`));
  const peaks = [0, 1, 2].map((k) =>
    ['arrival', 'peak'].map((name) => figures.worst(BLAST, `gauge ${k}, ${name}`).outside),
  );
  const blast = figures.worst('sedov has', 'pressure');
  const { sample } = sedov(loadGas({ gamma: 1.4 }), { rho: 1, p: 1e-9 }, { energy: 0.851072, time: 1 });
  const wall = figures.worst(TUNNEL, 'pressure at the wall');
  return row("Gauges beside Kingery and Bulmash's peaks (×), Sedov's blast, and a shock tunnel's end wall", [
    panel(
      TIME,
      axis('overpressure', 'Pa'),
      [curve('here', { x: gauges.flatMap(({ x }) => [...x, 0]), y: gauges.flatMap(({ y }) => [...y, NaN]) })],
      ['outside', peaks],
    ),
    panel(axis('radius'), axis('pressure'), [
      curve('here', blast),
      reference('outside', range(0, 1.2, 0.002), (r) => sample(r).p),
    ]),
    panel(TIME, axis('pressure', 'Pa'), [
      curve('here', wall),
      levels('outside', wall, figures.worst(TUNNEL, 'reflected pressure').outside),
    ]),
  ]);
}

/** By name, the SVG and the scale of its PNG. */
export function pictures(figures) {
  const field = (test, title) => [figures.worst(test, title).svg, 0.5];
  const curves = {
    tubes: tubePicture,
    order: orderPicture,
    bodies: bodyPicture,
    saturation: saturationPicture,
    paper: paperPicture,
    implicit: implicitPicture,
    tutorials: tutorialPicture,
  };
  return {
    ...Object.fromEntries(Object.entries(curves).map(([name, draw]) => [name, [draw(figures), 1]])),
    implosion: field('godunov, gpu > an implosion', /^An implosion/),
    cone: field('the cone, on 1', /^Pressure/),
    'blunt-b0': field('figure 5', 'Pressure with B = 0'),
    blunt: field('figure 5', 'Pressure with B = 0.5'),
  };
}
