// The section of docs/validation.md about the gases and the exact solutions.

import { comparison, inUnit, parts, picture } from './figures.js';

const SEPARATE = 'A separate program';

export function thermodynamics(figures) {
  const f = (test, label) => figures.worst(test, label);
  return `## Thermodynamics and exact solutions

The separate program is one that was written apart from covolume, in double precision. Its values are in \`test/data/\`.

${picture('saturation', "Saturation, with the separate program's points")}

${comparison([
  [
    `${figures.all('in double precision').length} states under five cubics, in double precision`,
    SEPARATE,
    f('in double precision'),
  ],
  ['The same in the shader: T, c, cv, and p over ρc²', SEPARATE, f("solver's shader")],
  [`${figures.all('saturation of every').length / 2} saturation states`, SEPARATE, f('saturation of every')],
  [`${figures.count('bubble and dew')} binary bubble and dew points`, SEPARATE, f('bubble and dew')],
  [`${figures.count('> a flash of')} flashes`, SEPARATE, f('> a flash of')],
  [`${figures.count('the exact tube')} exact shock tubes`, SEPARATE, f('the exact tube')],
  ['The isentropes of compression', SEPARATE, f('waves.* the isentrope')],
  ...parts('Density of hydrogen at 300 K with the volume shift, kg/m³', 'Its standard equation', {
    '350 bar': f('gives hydrogen', /350/),
    '700 bar': f('gives hydrogen', /700/),
  }),
  ...parts('Air at sea level', 'The standard atmosphere', {
    'density, kg/m³': f('JANAF', 'density'),
    'speed of sound, m/s': f('JANAF', /sound/),
  }),
  ...parts('Carbon dioxide', 'JANAF', {
    'enthalpy, kJ/mol': inUnit(f('JANAF', 'enthalpy'), 1e3),
    'entropy, J/(mol K)': f('JANAF', 'entropy'),
  }),
  ...parts('Dilute gases', 'CoolProp', {
    'viscosity, µPa s': inUnit(f('dilute gases', /viscosity/), 1e-6),
    'conductivity, mW/(m K)': inUnit(f('dilute gases', /conductivity/), 1e-3),
  }),
  [
    "`wedge`: the weak and strong shocks' angles and Mach numbers",
    'NACA Report 1135',
    f('weak and the strong'),
  ],
  ["`cone`: the shock's angle, and the surface's pressure and density", 'Sims', f("Sims's tables")],
  ["`sedov`: the shock's radius in three geometries", 'Kamm and Timmes', f("Kamm and Timmes's tables")],
])}`;
}
