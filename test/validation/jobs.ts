// The figures of the tutorials and of the report's mixtures. Each table stands on the validation page, and between
// two marks on the page that it belongs to.

import { cell, comparison, inUnit, number, plain, table } from './figures.js';

const GAUGES = [0, 1, 2];
const KINGERY = 'Kingery and Bulmash';
export const BLAST = 'tnt-ground meets';
export const TUNNEL = 'a shock tunnel of 1800';

/** The rows of `comparison` for each tutorial. */
export function tutorialRows(figures) {
  const f = (test, label) => figures.worst(test, label);
  const gauges = (test, name, unit) => GAUGES.map((k) => inUnit(f(test, `gauge ${k}, ${name}`), unit));
  const discharge = (radii) => plain(f(`wall radius of ${radii}`, 'discharge coefficient'));
  return {
    blast: [
      ['Peak overpressure at 3, 5 and 10 m, kPa', KINGERY, ...gauges(BLAST, 'peak', 1e3)],
      ['Impulse there, Pa s', KINGERY, ...gauges(BLAST, 'impulse', 1)],
      ['Arrival there, ms', KINGERY, ...gauges(BLAST, 'arrival', 1e-3)],
      ['Peaks on a spherical mesh with cells of 1 cm', KINGERY, ...gauges('cells of 1 cm', 'peak', 1e3)],
      ['Impulses on that mesh', KINGERY, ...gauges('cells of 1 cm', 'impulse', 1)],
    ],
    sedov: [
      [
        '`sedov`: radius of the shock; pressure at the centre',
        'Kamm and Timmes',
        f('sedov has', 'shock radius'),
        f('sedov has', 'central pressure'),
      ],
      ...['godunov', 'flic'].map((scheme) => [
        `Radius with 120 cells, \`${scheme}\` on the CPU: planar; cylindrical; spherical`,
        'Kamm and Timmes',
        ...['planar', 'cylindrical', 'spherical'].map((shape) =>
          f(`${scheme} on the cpu > meets Sedov's ${shape}`, 'shock radius'),
        ),
      ]),
    ],
    nozzle: [
      [
        'Discharge coefficient, with a wall radius of 2 throat radii; of 1',
        'Kliegel and Levine',
        discharge(2),
        discharge(1),
      ],
      [
        'The nozzle as a duct: mass flow, kg/s; thrust, N',
        'One-dimensional theory',
        f('as a duct', 'mass flow'),
        f('as a duct', 'thrust'),
      ],
    ],
    'hydrogen-jet': [
      [
        'Mass flux of hydrogen in the hole, kg/(m² s)',
        'Where its isentrope chokes',
        f('a hydrogen jet', 'mass flux'),
      ],
      [
        'Mach disk, diameters from the hole',
        "Ashkenas and Sherman's 0.67 √(p₀/pₐ)",
        f('a hydrogen jet', /Mach disk/),
      ],
    ],
    'supersonic-body': [
      [
        'Diamond airfoil: cl; cd',
        'Shock-expansion theory',
        f('godunov > a diamond', 'cl'),
        f('godunov > a diamond', 'cd'),
      ],
      ['Cone of 15°: cd', 'Sims', f("godunov > a cone's drag", 'cd')],
    ],
    'shock-tunnel': [
      [
        'Pressure behind the incident; the reflected shock, bar',
        'Exact, for the real gases',
        ...['incident', 'reflected'].map((shock) => inUnit(f(TUNNEL, `${shock} pressure`), 1e5)),
      ],
      ['Arrival at the wall, ms', 'The same', inUnit(f(TUNNEL, 'arrival'), 1e-3)],
      [
        'Test time, until the pressure has fallen 3%, ms',
        "Until the expansion's head arrives",
        inUnit(f(TUNNEL, 'test time'), 1e-3),
      ],
      [
        'Temperature of the cell at the wall, K',
        'Behind the exact reflected shock',
        f(TUNNEL, /temperature/),
      ],
    ],
  };
}

/** What the report says of Z at bottom centre and at top centre. */
const MIXTURES = {
  'kiva-air': ['1.0', 'about 1.01'],
  'kiva-naphthalene-25': ['1.0', 'close to air'],
  'kiva-naphthalene-75': ['near 1.0', 'about 4% off'],
  'kiva-naphthalene-95': ['about 0.98', 'about 0.80'],
};

export function mixtures(figures) {
  return table(
    [
      'Case',
      'Z at bottom centre',
      "The report's",
      'Z at top centre, mid-chamber',
      "The report's",
      'Limit',
      'Least Z, by the walls',
    ],
    Object.entries(MIXTURES).map(([name, [bottom, top]]) => {
      const [first, last, least] = ['Z at bottom centre', 'Z at top centre', 'least Z'].map((label) =>
        figures.worst(`mixtures > .*${name}`, label),
      );
      return [
        `\`${name}\``,
        first.ours.toFixed(3),
        bottom,
        last.ours.toFixed(3),
        top,
        `±${cell('limit', plain(first), plain(last))} of ${number(first.outside, 3)}; ${number(last.outside, 3)}`,
        least.ours.toFixed(3),
      ];
    }),
  );
}

/** By page of docs/, the table for each of its marks. */
export function blocks(figures) {
  const { sedov, ...tutorials } = tutorialRows(figures);
  const pages = Object.fromEntries(
    Object.entries(tutorials).map(([name, rows]) => [`tutorials/${name}.md`, { [name]: comparison(rows) }]),
  );
  pages['tutorials/blast.md'].sedov = comparison(sedov);
  return { ...pages, 'pistons.md': { mixtures: mixtures(figures) } };
}
