// The text of docs/validation.md. No figure of ours is written here: each comes from the records of the checks.

import { cell, comparison, Figures, inUnit, number, plain, table } from './figures.js';
import { mixtures, tutorialRows } from './jobs.js';

const SCHEMES = ['godunov', 'flic'];
const SEPARATE = 'A separate program';
const EXACT = 'Exact';

const picture = (name, words) => `![${words}](pictures/validation/${name}.png)`;

function tubes(figures) {
  const row = (check, test, ...labels) => [
    check,
    ...SCHEMES.flatMap((scheme) => {
      const found = labels.map((label) => {
        const figure = figures.worst(`${scheme}, gpu > ${test}`, label);
        return label.endsWith('%')
          ? { ...figure, value: figure.value / 100, high: figure.high / 100 }
          : figure;
      });
      return [cell('error', ...found), cell('limit', ...found)];
    }),
  ];
  const real = (check, test) => row(check, test, 'density error, %', 'pressure error, %');
  return `## Shock tubes, 400 cells

Errors against the exact solutions. For a real gas those come from a separate program, and the limit is 1.5 times that program's own error with the same scheme.

${picture('tubes', 'Density in three tubes, over the exact solutions')}

${table(
  ['Check', '`godunov`', 'Limit', '`flic`', 'Limit'],
  [
    row('Sod: density', "Sod's tube$", 'density error'),
    row('Two strong rarefactions: density', 'two rarefactions', 'density error'),
    real('Air, nearly ideal: density; pressure', 'real-gas tube air'),
    real('Nitrogen at 500 bar', 'real-gas tube nitrogen-dense'),
    real('Transcritical nitrogen', 'real-gas tube nitrogen-trans'),
    real('Transcritical carbon dioxide', 'real-gas tube carbon'),
    real('Hydrogen into air', 'the tube hydrogen.*false'),
    real('Dodecane meets nitrogen', 'the tube dodecane.*false'),
    real('The same, with the contact cure', 'the tube dodecane.*true'),
    row('Level behind a reflected shock, Mach 1.2 to 5', 'a Mach .* reflects', 'pressure error'),
    row('Exit Mach number of a supersonic duct', '.* area law', 'exit Mach number'),
  ],
)}`;
}

function order(figures) {
  const row = (flow, test, edge) => {
    const found = ['order', edge].map((label) => label && plain(figures.worst(`${test}.* converges`, label)));
    return [flow, ...found.flatMap((one) => (one ? [cell('value', one), cell('limit', one)] : ['', '']))];
  };
  return `## The order of \`godunov\`

From the mean error of density, over a fourfold refinement.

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

function bodies(figures) {
  const f = (test, label) => figures.worst(test, label);
  // The sweep names the scheme in its labels, and the quick tests in their groups.
  const surfaces = (body, scheme) =>
    new Figures(
      figures
        .all(`a ${body} at Mach .* degrees$`, /^surface/)
        .filter(({ test, label }) => (test + label).includes(scheme)),
    );
  const sweep = (body, range, source) => [
    `${surfaces(body, 'flic').count('.')} ${body}s, ${range}: \`godunov\`; \`flic\``,
    source,
    ...SCHEMES.map((scheme) => surfaces(body, scheme).worst('.')),
  ];
  const thin = (cells) =>
    SCHEMES.map((scheme) => f(`under ${scheme} > a cone`, `surface pressure, ${cells} cells long`));
  return `## Bodies

Wedges and cones are 120 square cells long, and the figure is the mean pressure in the cut cells of the rear half, over the stream's. Blunt bodies have 30 cells to a radius, at Mach 2 to 6, on four placings of the mesh.

${picture('bodies', 'Wedges, cones and spheres, over the outside figures')}

${comparison([
  sweep('wedge', 'Mach 1.5 to 8, 2° to 35°', 'The oblique shock'),
  sweep('cone', 'Mach 1.5 to 5, 2.5° to 45°', 'Taylor and Maccoll; Sims'),
  [
    'Two cones whose shock layers are five to seven cells thick (Mach 5, 20°; Mach 20, 30°)',
    'Taylor and Maccoll',
    ...thin(120),
  ],
  ['The same at 240 cells', 'Taylor and Maccoll', ...thin(240)],
  [
    'Nose pressure of a flat face; of a sphere',
    "Rayleigh's pitot pressure",
    f('blunt bodies', /flat face/),
    f('blunt bodies', /sphere/),
  ],
  ["The sphere's stand-off, in radii", 'Van Dyke and Gordon', plain(f('blunt bodies', /stand-off/), ' cell')],
  [
    'Dense toluene turning a corner (`dense-gas-expansion`): wall pressure, bar',
    'Prandtl and Meyer',
    inUnit(f('turns a corner'), 1e5),
  ],
])}`;
}

function thermodynamics(figures) {
  const f = (test, label) => figures.worst(test, label);
  return `## Thermodynamics and exact solutions

The separate program's values are in \`test/data/\`.

${picture('saturation', "Saturation, with the separate program's points")}

${comparison([
  [
    `${figures.all('in double precision').length} states under five cubics, in double precision`,
    SEPARATE,
    f('in double precision'),
  ],
  ['The same in the shader: T, c, cv, and p over ρc²', SEPARATE, f("solver's shader")],
  [
    `${figures.all('saturation of every').length / 2} saturation states; ${figures.count('bubble and dew')} binary bubble and dew points; ${figures.count('> a flash of')} flashes`,
    SEPARATE,
    f('saturation of every'),
    f('bubble and dew'),
    f('> a flash of'),
  ],
  [
    `${figures.count('the exact tube')} exact shock tubes; the isentropes of compression`,
    SEPARATE,
    f('the exact tube'),
    f('waves.* the isentrope'),
  ],
  [
    'Hydrogen at 300 K with the volume shift, kg/m³: 350; 700 bar',
    'Its standard equation',
    f('gives hydrogen', /350/),
    f('gives hydrogen', /700/),
  ],
  [
    'Air at sea level: density; speed of sound',
    'The standard atmosphere',
    f('JANAF', 'density'),
    f('JANAF', /sound/),
  ],
  [
    'Carbon dioxide: enthalpy, kJ/mol; entropy, J/(mol K)',
    'JANAF',
    inUnit(f('JANAF', 'enthalpy'), 1e3),
    f('JANAF', 'entropy'),
  ],
  [
    'Dilute gases: viscosity, µPa s; conductivity, mW/(m K)',
    'CoolProp',
    inUnit(f('dilute gases', /viscosity/), 1e-6),
    inUnit(f('dilute gases', /conductivity/), 1e-3),
  ],
  [
    "`wedge`: the weak and strong shocks' angles and Mach numbers",
    'NACA Report 1135',
    f('weak and the strong'),
  ],
  ["`cone`: the shock's angle, and the surface's pressure and density", 'Sims', f("Sims's tables")],
  ["`sedov`: the shock's radius in three geometries", 'Kamm and Timmes', f("Kamm and Timmes's tables")],
])}`;
}

function conservation(figures) {
  const row = (check, ...found) => [check, cell('error', ...found), cell('limit', ...found)];
  const f = (test, label, unit) => plain(figures.worst(test, label), unit);
  const [vessel, mixture, slivers] = ['vessel with bodies', 'vessel keeps each', 'slivers cost'].map(
    (test) => `, gpu > .*${test}`,
  );
  const step = figures.worst(slivers, /time step/);
  return `## Conservation, symmetry and the two engines

The worse of the two explicit schemes.

${picture('implosion', "Liska and Wendroff's implosion, whose jet keeps to the diagonal")}

${table(
  ['Check', 'Figure', 'Limit'],
  [
    row('Mass; energy in a closed vessel with bodies, 1000 steps', f(vessel, 'mass'), f(vessel, 'energy')),
    row(
      "Each species' mass there; the sum of the mass fractions",
      f(mixture, /species/),
      f(mixture, /fractions/),
    ),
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

function paper(figures) {
  const f = (test, label) => figures.worst(test, label);
  const ranged = (finding, test, words, ...labels) => {
    const found = labels.map((label) => plain(f(test, label)));
    return [finding, words(...found.map((one) => cell('value', one))), cell('limit', ...found)];
  };
  const [tunnel, shocks] = ['the Z tunnel', '> shock on shock'];
  const peak = f(tunnel, /peak at point 1,/);
  const door = number(f(tunnel, /peak at point 2,/).ours, 3);
  return `## The FLIC paper

Gentry, Martin and Daly's four applications, under \`flic\`: \`z-tunnel\`, \`shock-on-shock\`, \`cone\` and \`blunt-cylinder\`. Pressures in the tunnel are overpressures.

${picture('paper', 'The Z tunnel and shock on shock')}

${table(
  ["The paper's finding", 'Here', 'Limit'],
  [
    ranged(
      `The Z tunnel: the peak at point 1 is a little under a normal reflection, ${number(peak.high, 3)} atm`,
      tunnel,
      (p) => `${p} atm`,
      /peak at point 1,/,
    ),
    ranged(
      'It soon decays to a level',
      tunnel,
      (low, high) => `${low} to ${high} atm, from 120 to 400 µs`,
      /least of the level/,
      /most of that/,
    ),
    ranged(
      'The peak at point 2 is a little higher',
      tunnel,
      (ratio, time) => `${door} atm, or ${ratio} times; arriving at ${time} µs`,
      /over that at/,
      /passes 1 atm/,
    ),
    ranged('It lasts much longer', tunnel, (p) => `above ${p} atm from 380 to 700 µs`, /380 us/),
    ranged(
      'Shock on shock: the nose pressure undershoots',
      shocks,
      (p, time) => `to ${p}; at ${time} of its units of time after the arrival`,
      'undershoot',
      /scaled time/,
    ),
  ],
)}

${comparison([
  [
    "Shock on shock, nose pressure over the stream's: before; after",
    "Rayleigh's pitot pressure",
    f(shocks, /before/),
    f(shocks, /after/),
  ],
  ['Its peak', 'The reflection in one dimension', f(shocks, 'peak')],
  [
    "The cone's pressure at mid-length: on the paper's mesh, where it reports 2%; on cells half the size",
    'Taylor and Maccoll',
    f('the cone, on 1', /^surface/),
    f('the cone, on 2', /^surface/),
  ],
  [
    'Figure 5: the pitot pressure with B = 0; with B = 0.5',
    "Rayleigh's pitot pressure",
    f('figure 5', 'pitot pressure, B = 0'),
    f('figure 5', 'pitot pressure, B = 0.5'),
  ],
])}

${table(['The cone', 'Figure 5, B = 0', 'B = 0.5: viscosity widens the bow shock'], [[picture('cone', 'Pressure round the cone'), picture('blunt-b0', 'Pressure with B = 0'), picture('blunt', 'Pressure with B = 0.5')]])}`;
}

function implicit(figures) {
  const f = (test, label) => figures.worst(test, label);
  const gpu = (test, label) => f(`on the gpu > .*${test}`, label);
  const [stroke, sod] = ['its return, on the gpu', "Sod's tube, on the gpu"];
  const cavity = (source) =>
    ['least u', 'greatest v', 'least v'].map((label) =>
      f('the cavity at', new RegExp(`${label}, against ${source}`)),
    );
  return `## The implicit scheme

The stroke is 15.1 to 1, from 620 K and 0.175 MPa. Pressures are in bar.

${picture('implicit', "A stroke, the cavity and Sod's tube, over the outside figures")}

${comparison([
  [
    `${figures.count('isentropes > .* in 300 steps')} isentropes of real gases, 300 steps: p; T`,
    SEPARATE,
    inUnit(f('in 300 steps', 'error of p'), 1e5),
    f('in 300 steps', 'error of T'),
  ],
  [
    'A stroke of 600 steps: p; and on its return',
    SEPARATE,
    inUnit(f(stroke, /top centre/), 1e5),
    inUnit(f(stroke, /return/), 1e5),
  ],
  ["Otto's efficiency, with a quick burn", EXACT, f("Otto's")],
  [
    'A slow, isothermal compression: p; the heat lost, mJ',
    EXACT,
    inUnit(gpu('isothermal', 'error of p'), 1e5),
    inUnit(gpu('isothermal', /heat/), 1e-3),
  ],
  [
    'Spread of p after a 1% pulse, at acoustic Courant numbers of 100 to a million; one step after a 1% checkerboard',
    'A level p',
    f('a pulse levels'),
    f('a checkerboard'),
  ],
  [
    "Sod's tube, 200 cells: density behind the shock; p there; its place",
    EXACT,
    f(sod, /the density/),
    f(sod, /of p/),
    plain(f(sod, /place/), ' cells'),
  ],
  [
    'Conduction in a dense gas; diffusion of species: the amplitude of a wave',
    EXACT,
    gpu('real cp'),
    gpu('species diffuse', /amplitude/),
  ],
  ["Couette's flow: plates; cylinders", EXACT, gpu('between plates'), gpu('between cylinders')],
  ["Poiseuille's flow: channel; pipe", EXACT, gpu('flow, planar'), gpu('flow, axisymmetric')],
  ['Conduction between spheres, which cut the cells', EXACT, gpu('hot sphere')],
  ['The cavity at Re 100, 64 × 64: least u; greatest v; least v', 'Botella and Peyret', ...cavity('Botella')],
  ['The same', 'Ghia, Ghia and Shin', ...cavity('Ghia')],
  ['Decay of turbulence: k; ε', EXACT, gpu('turbulence decays', /of k/), gpu('turbulence decays', /epsilon/)],
  [
    'Rapid compression of turbulence: k; ε',
    EXACT,
    gpu('rapid compression', /of k/),
    gpu('rapid compression', /epsilon/),
  ],
  [
    'k-epsilon through a stroke: k; ε',
    'Its own equations',
    gpu('follows its equations', /of k/),
    gpu('follows its equations', /epsilon/),
  ],
  ['Friction in a turbulent channel: cf', "Dean's law", f("Dean's")],
  [
    "Solid-body swirl: angular momentum; radial speed over the rim's",
    'Conservation',
    { ...gpu('solid body', 'drift'), ours: undefined, outside: undefined },
    gpu('solid body', /radial/),
  ],
  [
    '10,000 steps: mass; energy net of work and heat',
    'Conservation',
    f('10,000 steps', /mass/),
    f('10,000 steps', /energy/),
  ],
  [
    `GPU against CPU, in the worst cell of ${figures.count('both engines agree')} kinds of piston and transport`,
    'The CPU engine',
    f('both engines agree'),
  ],
  [
    'Pressure iterations a solve, 512 × 512 over 32 × 32: square cells; flat ones; a bowl',
    '',
    ...['square', 'cells of 14', 'a bowl'].map((mesh) => plain(f(`iterations a solve, ${mesh}`), ' times')),
  ],
])}

[The four mixtures of LA-13981](pistons.md#the-mixtures-of-la-13981), beside its text:

${mixtures(figures)}`;
}

function tutorials(figures) {
  return `## The tutorials

[Blast](tutorials/blast.md), [a nozzle](tutorials/nozzle.md), [a hydrogen jet](tutorials/hydrogen-jet.md), [supersonic bodies](tutorials/supersonic-body.md) and [a shock tunnel](tutorials/shock-tunnel.md) describe these runs.

${picture('tutorials', "A blast's gauges, Sedov's blast and a shock tunnel, over the outside figures")}

${comparison(Object.values(tutorialRows(figures)).flat())}`;
}

export function page(figures) {
  return `# Validation

\`npm run validate\` runs every check and, if all pass, writes this page and its pictures. \`npm test\` has all but the sweeps, the long runs and some combinations of scheme and engine. The flows are from the GPU engine on ${figures.adapters.join(' and ')}, with the default solver settings.

A row that stands for a family of checks shows the worst of them. An error in a field is the sum of the errors over the sum of the exact values; the outside answer is then a whole field, and not one figure. [Credits](../CREDITS.md) gives the sources in full.

${[tubes, order, bodies, thermodynamics, conservation, paper, implicit, tutorials].map((section) => section(figures)).join('\n\n')}
`;
}
