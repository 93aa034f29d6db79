// The section of docs/validation.md about the places where a plain scheme goes wrong.

import { comparison, parts, plain } from './figures.js';

export function hardPlaces(figures) {
  const f = (test, label) => figures.worst(test, label);
  const [slow, burst, contacts] = ['a cylinder at Mach', 'air bursts from 10 bar', 'level across a contact'];
  const [exact, larger] = ['Exact', 'The same run in a larger domain'];
  return `## Open sides, thin bodies, contacts and bursts

Each figure is the worst of the schemes and engines that its test runs.

${comparison([
  ...parts(
    'A shock leaves by `outflow`, and sends back this share of its pressure',
    'A larger domain, or exact',
    {
      'the explicit schemes, Mach 1.1 to 10': f('shock leave with no echo', 'echo'),
      '`implicit`, Mach 1.1 to 3': f('implicit-waves.* a Mach .* shock leaves', 'echo'),
    },
  ),
  ['Blasts, jets and shocks that leave: the mean pressure', larger, f('against a larger domain', /^mean/)],
  ["The wall's pressure where a wedge's shock leaves the top", exact, f('shock from a wedge leaves')],
  ['The lift of a wing with open sides two chords away, N/m', larger, f('open sides near a wing')],
  [
    'The lift coefficient of a plate thinner than a cell, at Mach 2',
    'Shock-expansion theory',
    f('a thin plate has'),
  ],
  [
    'The load on a sheet within a cell, N/m',
    'The reflected shock',
    f('a sheet within a cell', 'load on a sheet'),
  ],
  [
    'The choked flow through a slot of three or four cells, kg/(m s)',
    '0.84 of the ideal flow',
    f('a square-edged slot'),
  ],
  ...parts('A cylinder at Mach 0.01 to 0.05, with `godunov`', 'Potential flow', {
    'Cp at the nose': plain(f(slow, 'Cp at the nose')),
    'the least Cp': plain(f(slow, 'least Cp')),
    cd: plain(f(slow, 'cd')),
  }),
  ...parts('The pressure across a contact', exact, {
    'between gases': f(
      `${contacts} (?!that is transcritical)|contact.* stays level(?!:)`,
      /^(error of p|pressure)$/,
    ),
    transcritical: f(`${contacts} that is transcritical|a transcritical contact`, /^(error of p|pressure)$/),
  }),
  [
    'The temperature at a probe on an end wall, K',
    'The reflected shock',
    f('run-wall-heating', 'temperature'),
  ],
  ...parts('A burst at a pressure ratio of a million', exact, {
    "the shock's travel, m": f(burst, 'travel'),
    'the speed behind it, m/s': f(burst, 'velocity behind'),
  }),
  [
    'The speed of still gas under gravity, beside cut cells',
    exact,
    plain(f('implicit-walls', 'speed, in m/s'), ' m/s'),
  ],
])}`;
}
