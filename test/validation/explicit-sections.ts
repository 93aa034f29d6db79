// The sections of docs/validation.md about the explicit schemes.

import { cell, comparison, Figures, inUnit, number, parts, picture, plain, table } from './figures.js';

const SCHEMES = ['godunov', 'flic'];
const PITOT = "Rayleigh's pitot pressure";

export function tubes(figures) {
  const row = (check, test, label) => [
    check,
    ...SCHEMES.flatMap((scheme) => {
      const found = figures.worst(`${scheme}, gpu > ${test}`, label);
      const figure = label.endsWith('%')
        ? { ...found, value: found.value / 100, high: found.high / 100 }
        : found;
      return [cell('error', figure), cell('limit', figure)];
    }),
  ];
  const real = (tube, test) =>
    ['density', 'pressure'].map((field) => row(`${tube}: ${field}`, test, `${field} error, %`));
  return `## Shock tubes, 400 cells

These are errors against the exact solutions. For a real gas the exact solution comes from a separate program, and the limit is 1.5 times the error that this program has with the same scheme.

${picture('tubes', 'Density in three tubes, over the exact solutions')}

${table(
  ['Check', 'Error of `godunov`', 'Limit', 'Error of `flic`', 'Limit'],
  [
    row("Sod's tube: density", "Sod's tube$", 'density error'),
    row('Two strong rarefactions: density', 'two rarefactions', 'density error'),
    ...real('Air, nearly ideal', 'real-gas tube air'),
    ...real('Nitrogen at 500 bar', 'real-gas tube nitrogen-dense'),
    ...real('Transcritical nitrogen', 'real-gas tube nitrogen-trans'),
    ...real('Transcritical carbon dioxide', 'real-gas tube carbon'),
    ...real('Hydrogen into air', 'the tube hydrogen.*false'),
    ...real('Dodecane meets nitrogen', 'the tube dodecane.*false'),
    ...real('The same with `contactCure`', 'the tube dodecane.*true'),
    row('Pressure behind a reflected shock, Mach 1.2 to 5', 'a Mach .* reflects', 'pressure error'),
    row('Exit Mach number of a supersonic duct', '.* area law', 'exit Mach number'),
  ],
)}`;
}

export function order(figures) {
  const row = (flow, test, edge) => {
    const found = ['order', edge].map((label) => label && plain(figures.worst(`${test}.* converges`, label)));
    return [flow, ...found.flatMap((one) => (one ? [cell('value', one), cell('limit', one)] : ['', '']))];
  };
  return `## The order of \`godunov\`

The order is found from the mean error of density, as the cells are made four times smaller.

${picture('order', 'The error against the number of cells')}

${table(
  ['Flow', 'Order', 'Limit', 'In the cells at the axis or the walls', 'Limit'],
  [
    row("Shu's vortex", '> a vortex'),
    row('A spherical pulse that focuses on the axis', 'axisymmetric pulse', 'order on the axis'),
    row(
      'The supersonic vortex of Aftosmis, Gaitonde and Tavares, between curved walls',
      'curved walls',
      'order in the cut cells',
    ),
  ],
)}`;
}

export function bodies(figures) {
  const f = (test, label) => figures.worst(test, label);
  const bySchemes = (figureOf) =>
    Object.fromEntries(SCHEMES.map((scheme) => [`\`${scheme}\``, figureOf(scheme)]));
  // The sweep names the scheme in its labels, and the quick tests in their groups.
  const surfaces = (body, scheme) =>
    new Figures(
      figures
        .all(`a ${body} at Mach .* degrees$`, /^surface/)
        .filter(({ test, label }) => (test + label).includes(scheme)),
    );
  const sweep = (body, range, source) =>
    parts(
      `${surfaces(body, 'flic').count('.')} ${body}s, ${range}`,
      source,
      bySchemes((scheme) => surfaces(body, scheme).worst('.')),
    );
  const thin = (cells) =>
    parts(
      `Two cones with thin shock layers, ${cells} cells long`,
      'Taylor and Maccoll',
      bySchemes((scheme) => f(`under ${scheme} > a cone`, `surface pressure, ${cells} cells long`)),
    );
  return `## Bodies

Wedges and cones are 120 square cells long. Their figure is the mean pressure in the cut cells of the rear half, divided by the pressure of the stream. The two cones with thin shock layers are one of 20° at Mach 5 and one of 30° at Mach 20. At 120 cells their layers are only five to seven cells thick, so the limit applies at 240.

Blunt bodies have 30 cells to a radius. They are run at Mach 2 to 6, and in four positions on the mesh.

${picture('bodies', 'Wedges, cones and spheres, over the outside figures')}

${comparison([
  ...sweep('wedge', 'Mach 1.5 to 8, 2° to 35°', 'The oblique shock'),
  ...sweep('cone', 'Mach 1.5 to 5, 2.5° to 45°', 'Taylor and Maccoll, and Sims'),
  ...thin(120),
  ...thin(240),
  ...parts('Nose pressure', PITOT, {
    'a flat face': f('blunt bodies', /flat face/),
    'a sphere': f('blunt bodies', /sphere/),
  }),
  [
    "Stand-off of the sphere's shock, in radii",
    'Van Dyke and Gordon',
    plain(f('blunt bodies', /stand-off/), ' cell'),
  ],
  [
    'Dense toluene turning a corner (`dense-gas-expansion`): wall pressure, bar',
    'Prandtl and Meyer',
    inUnit(f('turns a corner'), 1e5),
  ],
])}`;
}

export function conservation(figures) {
  const row = (check, figure) => [check, cell('error', figure), cell('limit', figure)];
  const f = (test, label, unit) => plain(figures.worst(test, label), unit);
  const [vessel, mixture, slivers] = ['vessel with bodies', 'vessel keeps each', 'slivers cost'].map(
    (test) => `, gpu > .*${test}`,
  );
  const step = figures.worst(slivers, /time step/);
  return `## Conservation, symmetry and the two engines

Each figure is that of the worse of the two explicit schemes. The closed vessel has bodies in it, and runs for 1000 steps.

${picture('implosion', "Liska and Wendroff's implosion, whose jet keeps to the diagonal")}

${table(
  ['Check', 'Figure', 'Limit'],
  [
    row('Closed vessel: drift of mass', f(vessel, 'mass')),
    row('Closed vessel: drift of energy', f(vessel, 'energy')),
    row("Closed vessel: drift of each species' mass", f(mixture, /species/)),
    row('Closed vessel: error in the sum of the mass fractions', f(mixture, /fractions/)),
    row('Speed of gas at rest beside slivers of 6e-6 of a cell', f(slivers, /speed/, ' m/s')),
    ['Time step there, over that of the empty box', number(step.value, 4), cell('limit', plain(step))],
    row("An implosion's asymmetry about the diagonal, at t = 0.1", f(', gpu > an implosion', /t = 0\.1/)),
    row(
      'GPU against CPU after 100 steps, for each geometry, boundary and gas',
      f('physics-(engines|species)', /GPU against CPU/),
    ),
  ],
)}`;
}

export function paper(figures) {
  const f = (test, label) => figures.worst(test, label);
  const [tunnel, shocks] = ['the Z tunnel', '> shock on shock'];
  const row = (finding, measure, test, label) => {
    const figure = plain(f(test, label));
    return [finding, measure, cell('value', figure), cell('limit', figure)];
  };
  const reflection = number(f(tunnel, /peak at point 1,/).high, 3);
  return `## The FLIC paper

These are the four applications of Gentry, Martin and Daly, run with \`flic\`: \`z-tunnel\`, \`shock-on-shock\`, \`cone\` and \`blunt-cylinder\`. Pressures in the tunnel are overpressures. The others are divided by the pressure of the stream.

${picture('paper', 'The Z tunnel and shock on shock')}

${table(
  ["The paper's finding", 'Our measure of it', 'Here', 'Limit'],
  [
    row(
      `In the Z tunnel, the peak at point 1 is a little under the ${reflection} atm of a normal reflection`,
      'That peak, atm',
      tunnel,
      /peak at point 1,/,
    ),
    row('It soon decays to a level', 'The least from 120 to 400 µs, atm', tunnel, /least of the level/),
    row('', 'The greatest in that time, atm', tunnel, /most of that/),
    row(
      'The peak at point 2 is a little higher',
      'That peak over the one at point 1',
      tunnel,
      /over that at/,
    ),
    row('', 'Its arrival, µs', tunnel, /passes 1 atm/),
    row('It lasts much longer', 'The least from 380 to 700 µs, atm', tunnel, /380 us/),
    row(
      'When a shock meets the bow shock, the nose pressure undershoots',
      'Its least value',
      shocks,
      'undershoot',
    ),
    row('', "The time from the arrival until then, in the paper's units", shocks, /scaled time/),
  ],
)}

${comparison([
  ...parts('Shock on shock, nose pressure', PITOT, {
    before: f(shocks, /before/),
    after: f(shocks, /after/),
  }),
  ['Shock on shock, nose pressure: the peak', 'The reflection in one dimension', f(shocks, 'peak')],
  ...parts("The cone's pressure at mid-length", 'Taylor and Maccoll', {
    "on the paper's mesh, where it reports 2%": f('the cone, on 1', /^surface/),
    'on cells half the size': f('the cone, on 2', /^surface/),
  }),
  ...parts("The pitot pressure of the paper's Figure 5", PITOT, {
    'B = 0': f('figure 5', 'pitot pressure, B = 0'),
    'B = 0.5': f('figure 5', 'pitot pressure, B = 0.5'),
  }),
])}

${table(['The cone', 'Figure 5, B = 0', 'B = 0.5: viscosity widens the bow shock'], [[picture('cone', 'Pressure round the cone'), picture('blunt-b0', 'Pressure with B = 0'), picture('blunt', 'Pressure with B = 0.5')]])}`;
}
