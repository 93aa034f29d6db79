import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { loadCase } from '../../src/index.js';
import { BASE } from '../fuzz/samples.js';

const COUNTS = range(8);
const time = (k) => ((k - 2) * 5e-5).toFixed(6);
const volts = (k) => (k < 5 ? '0.00e+00' : '2.00e+00');
const lines = (...all) => `${all.flat().join('\r\n')}\r\n`;

const RIGOL = lines(
  'X,CH1,Start,Increment,',
  'Sequence,Volt,-1.000000e-04,5.000000e-05',
  COUNTS.map((k) => `${k},${volts(k)},`),
);
const RIGOL_TWO = lines(
  'X,CH1,CH4,Start,Increment,',
  'Sequence,Volt,Volt,-1.100000e-03,5.000000e-05,',
  COUNTS.map((k) => `${k + 20},9,${volts(k)},`),
);

const SETTINGS = ['Record Length,8.0e+00', 'Sample Interval,5e-05', ',', 'Source,CH1', 'Vertical Units,V'];
const tdsRow = (k) => `${SETTINGS[k] ?? ','},,  ${time(k)},  ${volts(k)},`;
const TDS = lines(COUNTS.map(tdsRow));
const TDS_TWO = lines(
  COUNTS.map((k) => `${tdsRow(k).replace(volts(k), 9)},${tdsRow(k).replace('CH1', 'CH2')}`),
);

const segment = (start, names, unit = 'Volts') => [
  '\t',
  'Channels\t1\t',
  `Y_Unit_Label\t${unit}\t`,
  'X_Dimension\tTime\t',
  `X0\t${start}\t`,
  'Delta_X\t5.000000E-5\t',
  '***End_of_Header***\t\t',
  `X_Value\t${names}\tComment`,
];
const lvm = (columns, ...rest) =>
  lines(
    'LabVIEW Measurement\t',
    'Separator\tTab',
    `X_Columns\t${columns}`,
    'Time\t12:00:00',
    '***End_of_Header***\t',
    ...rest,
  );
const untimed = (counts) => counts.map((k) => `\t${volts(k)}`);
const LVM = lvm(
  'One',
  segment('-1E-4', 'Gauge'),
  COUNTS.map((k) => `${time(k)}\t${volts(k)}${k === 3 ? '\tfired' : ''}`),
);
const LVM_UNTIMED = lvm('No', segment('-1.0E-4', 'Gauge'), untimed(COUNTS));

const read = (text, more = {}) =>
  loadCase(
    { ...BASE, measured: [{ file: 'f', unit: 'bar', scale: 0.5, offset: '1 bar', ...more }] },
    { readFile: () => text },
  );

test.each([
  ['Rigol', RIGOL],
  ['Rigol, saved again with semicolons', RIGOL.replaceAll(',', ';').replaceAll('.', ',')],
  ['Rigol under a title, with spaces', `Shot 4\n${RIGOL.replaceAll(',', ', ')}`],
  ['Rigol with two channels and a late first count', RIGOL_TWO, { columns: ['X', 'CH4'] }],
  ['Rigol by the places of its columns', RIGOL_TWO, { columns: [1, 3] }],
  [
    'an older Rigol',
    lines(
      'X,CH1,',
      'Second,Volt,',
      COUNTS.map((k) => `${time(k)},${volts(k)},`),
    ),
  ],
  [
    'a later Rigol',
    lines(
      'CH1V,CH2V,t0 =-1.000000e-04, tInc = 5.000000e-05,',
      COUNTS.map((k) => `9,${volts(k)},,`),
    ),
    { columns: ['time', 'CH2'] },
  ],
  [
    'a Rigol with times',
    lines(
      'Time(s),CH1V,CH2V',
      COUNTS.map((k) => `${time(k)},9,${volts(k)}`),
    ),
    { columns: ['time', 'CH2'] },
  ],
  [
    'an older Rigol with two channels',
    lines(
      'X,CH1,CH2',
      'Second,Volt,Volt',
      COUNTS.map((k) => `${time(k)},9,${volts(k)}`),
    ),
    { columns: ['time', 'CH2'] },
  ],
  ['a Tektronix TDS', TDS],
  ['a Tektronix TDS, by the places of its columns', TDS, { columns: [4, 5] }],
  ['a Tektronix TDS with two channels', TDS_TWO, { columns: ['time', 'CH2'] }],
  [
    'a later Tektronix',
    lines(
      'Model,MSO24',
      'Record Length,8',
      'Vertical Units,V',
      '',
      'TIME,CH1',
      COUNTS.map((k) => `${time(k)},${volts(k)}`),
    ),
  ],
  ['LabVIEW', LVM],
  ['LabVIEW with commas between columns', LVM.replaceAll('\t', ',').replace('Tab', 'Comma')],
  ['LabVIEW with no times', LVM_UNTIMED],
  ['LabVIEW with no times and decimal commas', LVM_UNTIMED.replaceAll('.', ',')],
  [
    'LabVIEW in two segments',
    lvm(
      'No',
      segment('-1.0E-4', 'Gauge'),
      untimed([0, 1, 2]),
      segment('5.0E-5', 'Gauge'),
      untimed(range(3, 8)),
    ),
  ],
  [
    'LabVIEW with times for each channel',
    lvm(
      'Multi',
      segment('0', 'A\tX_Value\tB'),
      COUNTS.map((k) => `${k}\t9\t${time(k)}\t${volts(k)}`),
    ),
    { columns: ['time', 'B'] },
  ],
])('a step is read from %s', (_, text, more = {}) => {
  const { measured, warnings } = read(text, more);
  expect(measured[0].rows).toEqual(COUNTS.map((k) => [Number(time(k)), k < 5 ? 1e5 : 2e5]));
  expect(warnings).toEqual([]);
});

test("LabVIEW's own unit of pressure is read", () => {
  const plain = { unit: undefined, scale: undefined };
  expect(read(LVM.replace('Volts', 'kPa'), plain).measured[0].rows.at(-1)[1]).toBe(102_000);
});

test.each([
  [RIGOL, { unit: undefined }, /^f:1: "CH1 \[Volt\]" is not in a known unit of pressure/],
  [TDS, { unit: undefined }, /^f:1: "CH1 \[V\]" is not in a known unit of pressure/],
  [RIGOL_TWO, {}, /^f:1: does not say which columns.*3 "CH4 \[Volt\]"/],
  [RIGOL.replace(',5.000000e-05', ''), {}, /^f:2: counts its samples, but has no Start and Increment/],
  [RIGOL.replace('3,0.00e+00', '3,****'), {}, /^f:6: pressure is "\*\*\*\*"/],
  [TDS.replace('8.0e+00', '2.5e+03'), {}, /^f:8: is the last of 8 rows, and the Record Length is 2500/],
  [LVM.replace('X_Dimension\tTime', 'X_Dimension\tFrequency'), {}, /^f:13: .*Frequency/],
  [LVM + lines(segment('1', 'Other')), {}, /starts a segment with other channels/],
  [LVM.slice(0, LVM.indexOf('X_Value')), {}, /ends before the line X_Value/],
])('a faulty or unclear export is refused: %#', (text, more, message) => {
  expect(() => read(text, more)).toThrow(message);
});
