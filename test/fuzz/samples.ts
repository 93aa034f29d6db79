// A valid file of each kind that a case may name, and the keys that name it.

export const BASE = {
  mesh: { x: [0, 1], y: [0, 1], cells: [6, 5] },
  states: { air: { p: 1e5, T: 300 } },
  initial: [{ state: 'air' }],
  probes: { a: [0.01, 0.01] },
  time: { end: 1e-3 },
};

const CHEMKIN = `THERMO ALL
   300.000  1000.000  5000.000
XY                made  C   1O   2          G   250.000  4000.000  1000.000    1
 2.60000000E+00 1.00000000E-03 0.00000000E+00 0.00000000E+00 0.00000000E+00    2
-4.00000000E+02 3.90775528E+00 3.60000000E+00 0.00000000E+00 0.00000000E+00    3
 0.00000000E+00 0.00000000E+00-9.00000000E+02-2.00000000E+00                   4
END
`;

const CANTERA = `units: {length: cm, quantity: mol}
species:
- name: XY
  composition: {C: 1, O: 2}
  thermo:
    model: NASA7
    temperature-ranges: [200.0, 1000, 3000.0]
    data:
    - &low [4.5, 0, 0, 0, 0, -1.0e+04, 1]
    - *low
  equation-of-state:
  - {model: Peng-Robinson, a: 4.0E+11, b: 27, acentric-factor: 0.2}
  - {model: Redlich-Kwong, a: [6.5e7 bar*cm^6/mol^2*K^0.5, 0], b: 0.03 m^3/kmol}
- name: N2
  molecular-weight: 28.0
  critical-parameters: {critical-temperature: 128, critical-pressure: 3.5e6, acentric-factor: 0.04}
`;

const CHEMKED = `datapoints:
- time-histories:
  - { type: pressure, values: [[0, 1]] }
  - type: volume
    time: { units: ms, column: 1 }
    quantity: { units: cm3, column: 0 }
    values: [[1.0E+0, 0], [0.5, 0.7], [2.5E-1, 1.0E+0]]
`;

export const FILES = [
  {
    kind: 'an outline',
    keys: { bodies: [{ file: 'f' }] },
    texts: [
      '# a wedge\nx [cm], y [cm]\n20, 20\n80, 30\n70, 60\n30, 50\n',
      'FOIL\n3. 3.\n\n0.1 0.5\n0.5 0.6\n0.9 0.5\n\n0.1 0.5\n0.5 0.4\n0.9 0.5\n',
      '{"units": "mm", "x": [200, 800, 700], "r": [200, 300, 600]}',
      '[{"x": 0.2, "y": 0.2}, {"x": 0.8, "y": 0.3}, {"x": 0.7, "y": 0.6}]',
    ],
  },
  {
    kind: 'a wall',
    keys: { geometry: 'axisymmetric', bodies: [{ file: 'f', solid: 'above' }] },
    texts: ['"x";"radius"\n0;0,8\n0,5;0,3\n1;0,6\n', '[[0, 0.8], [0.5, 0.3], [1, 0.6]]'],
  },
  {
    kind: 'an inflow table',
    keys: { gas: { eos: 'peng-robinson', moles: 'N2' }, boundaries: { xMin: { inflow: { file: 'f' } } } },
    texts: [
      't [ms], p [bar], T [K], u\n0, 1, 300, 10\n0.5, 2, 320, 50\n0.5, 1, 300, 0\n',
      'time\trho\tp\tmach\ns\tkg/m3\tkPa\t-\n0\t1.2\t100\t0.5\n1e-3\t1.3\t110\t2\n',
    ],
  },
  {
    kind: 'a table of heat',
    keys: { solver: { scheme: 'implicit' }, heat: { table: 'f' } },
    texts: ['t [ms], power [kW]\n0, 0\n0.5, 2\n1, 0\n', 'time energy\n0 0\n1e-4 20\n1e-3 30\n'],
  },
  {
    kind: 'a volume trace',
    keys: { piston: { volume: 'f' } },
    texts: ['# rig 3\ntime (ms), volume (cm3)\n0, 500\n0.5, 300\n1, 100\n', '0 1\n5e-4 0.5\n1.0D-3 0.6\n'],
  },
  {
    kind: 'a ChemKED file',
    keys: { piston: { volume: 'f', after: 'hold' } },
    texts: [CHEMKED, CHEMKED.replace(/\[\[1.0E.*/, '{ filename: v.csv }')],
  },
  {
    kind: 'a measured trace',
    keys: { measured: [{ file: 'f' }] },
    texts: [
      'Run 7\nTime [us];Volts;Pressure [bar]\n0;1;1,0\n10;2;1,5\n20;1;1,25\n',
      '0 1e5\n1e-4 2e5\n2e-4 1e5\n',
    ],
  },
  { kind: 'CHEMKIN data', keys: { gas: { eos: 'ideal', speciesFile: 'f', moles: 'XY' } }, texts: [CHEMKIN] },
  {
    kind: 'a Cantera file',
    keys: { gas: { eos: 'peng-robinson', speciesFile: 'f', moles: { XY: 1, N2: 1 } } },
    texts: [CANTERA],
  },
];
