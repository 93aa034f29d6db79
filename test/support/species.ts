import { loadGas, properties } from '../../src/index.js';

/** One species in CHEMKIN's columns: cp / R is `low` below `middle`, and rises from there by 0.001 for each kelvin. */
export function card(name, elements, low, middle = 1000, phase = 'G') {
  const field = (value) =>
    value
      .toExponential(8)
      .toUpperCase()
      .replace(/([-+])(\d)$/, '$10$2')
      .padStart(15);
  const high = [
    low - 0.001 * middle,
    0.001,
    0,
    0,
    0,
    0.0005 * middle ** 2 - 900,
    0.001 * middle * (Math.log(middle) - 1) - 2,
  ];
  const numbers = [...high, low, 0, 0, 0, 0, -900, -2].map(field);
  const head = `${name.padEnd(18)}made  ${elements.padEnd(20)}${phase}${[250, 4000, middle].map((T) => T.toFixed(3).padStart(10)).join('')}`;
  return [head, ...[0, 5, 10].map((at) => numbers.slice(at, at + 5).join(''))]
    .map((line, k) => `${line.padEnd(79)}${k + 1}\n`)
    .join('');
}

/** Nitrogen, from McBride, Zehe and Gordon, NASA TP-2002-211556. */
// prettier-ignore
export const NASA9 = {
  ranges: [200, 1000, 6000, 20000],
  data: [
    [22103.71497, -381.846182, 6.08273836, -8.53091441e-3, 1.384646189e-5, -9.62579362e-9, 2.519705809e-12, 710.846086, -10.76003744],
    [587712.406, -2239.249073, 6.06694922, -6.1396855e-4, 1.491806679e-7, -1.923105485e-11, 1.061954386e-15, 12832.10415, -15.86640027],
    [831013916, -642073.354, 202.0264635, -3.065092046e-2, 2.486903333e-6, -9.70595411e-11, 1.437538881e-15, 4938707.04, -1672.09974],
  ],
};

/** Carbon dioxide, from NIST's fit to the JANAF tables. */
export const SHOMATE = {
  ranges: [298, 1200, 6000],
  data: [
    [24.99735, 55.18696, -33.69137, 7.948387, -0.136638, -403.6075, 228.2431],
    [58.16639, 2.720074, -0.492289, 0.038844, -6.447293, -425.9186, 263.6125],
  ],
};

/** One species in the layout of NASA's thermo.inp. */
export function nasaCard(name, { ranges, data } = NASA9, phase = 0) {
  const fields = (values) =>
    values
      .map((value) =>
        value
          .toExponential(9)
          .replace(/e([-+])(\d+)/, (_, sign, n) => `D${sign}${n.padStart(2, '0')}`)
          .padStart(16),
      )
      .join('');
  const bound = (T) => T.toFixed(3).padStart(11);
  return [
    `${name.padEnd(18)}A remark, 1978.`,
    ` ${data.length} tpis78 N   2.00    0.00    0.00    0.00    0.00 ${phase}   28.0134000          0.000`,
    ...data.flatMap((row, k) => [
      `${bound(ranges[k])}${bound(ranges[k + 1])}7 -2.0 -1.0  0.0  1.0  2.0  3.0  4.0  0.0         8670.104`,
      fields(row.slice(0, 5)),
      `${fields(row.slice(5, 7))}${' '.repeat(16)}${fields(row.slice(7))}`,
    ]),
    '',
  ].join('\n');
}

/** An ideal gas from the text of a species file, unless `gas` says otherwise, with its warnings. */
export function gasFrom(
  content,
  gas,
  file = /^species:|\nspecies:|phases:/.test(content) ? 'gas.yaml' : 'therm.dat',
) {
  const warnings = [];
  const options = { readFile: () => content, onWarning: (warning) => warnings.push(warning) };
  return Object.assign(loadGas({ eos: 'ideal', speciesFile: file, ...gas }, options), { warnings });
}

/** cp, h and s for a mole at 1 bar. */
export function molar(gas, T) {
  const { cp, h, s } = properties(gas, { T, p: 1e5 });
  return [cp, h, s].map((value) => value * gas.molarMass);
}
