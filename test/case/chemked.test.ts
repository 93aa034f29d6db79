import { expect, test } from 'vitest';
import { loadCase } from '../../src/index.js';

const OLD = `chemked-version: 0.3.0
datapoints:
- volume-history:
    time: { units: s, column: 0 }
    volume: { units: cm3, column: 1 }
    values:
    - - 0.0
      - 1.0
    - - 5.0e-03
      - 0.25
`;
const POINT = `  - time-histories:
      - { type: pressure, values: [[0, 1]] }
      - type: volume
        time: { units: ms, column: 1 }
        quantity: { units: cm3, column: 0 }
        values: [[1.0000000E+0, 0], [2.5E-1, 5.0E+0]]
`;
const NEW = `---\nchemked-version: 0.4.1\ndatapoints:\n${POINT}`;

function load(text, more = {}) {
  const files = { 'runs/a.yaml': text, 'runs/v.csv': '1,0\n0.25,5\n' };
  const settings = {
    mesh: { x: [0, 1], cells: [10, 1] },
    states: { air: { p: 1e5, T: 300 } },
    initial: [{ state: 'air' }],
    piston: { volume: 'runs/a.yaml', ...more },
  };
  return loadCase(settings, { readFile: (name) => files[name] }).settings.piston;
}

test.each([
  ['volume-history', OLD, {}],
  ['time-histories', NEW, {}],
  ['a file beside it', NEW.replace(/\[\[1.0.*/, '{ filename: v.csv }'), {}],
  ['the chosen datapoint', NEW.replace('2.5E-1', '0.5') + POINT, { datapoint: 1 }],
])('a ChemKED trace is read from %s', (_, text, more) => {
  expect(load(text, more)).toEqual({
    after: 'follow',
    volume: [
      [0, 1],
      [0.005, 0.25],
    ],
  });
});

test.each([
  [NEW + POINT, /a.yaml:3: datapoints: have volume histories at 0, 1.*piston.datapoint/],
  [NEW.replace('type: volume', 'type: light'), /hold no volume history/],
  [OLD.replace('units: s', 'units: K'), /a.yaml:4: .*"K" is not a unit of time/],
  [OLD.replace('0.25', '-0.25'), /a.yaml:9: .*volume must be positive/],
  [OLD.replace('0.25', 'n/a'), /a.yaml:9: .*volume is "n\/a"/],
  [OLD.replace('5.0e-03', '-1'), /a.yaml:9: .*the time must rise/],
  [NEW.replace('2.5E-1', '0,25'), /a.yaml:9: .*has 3 values/],
])('a faulty one is refused: %#', (text, message) => {
  expect(() => load(text)).toThrow(message);
});
