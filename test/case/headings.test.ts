// What is written over a column decides how it is read, or the file is refused. Nothing there is passed over in silence.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadCase } from '../../src/index.js';

const BOX = {
  mesh: { x: [0, 1], y: [0, 1], cells: [10, 10] },
  states: { air: { p: 1e5, T: 300 } },
  initial: [{ state: 'air' }],
  time: { end: 0.03 },
  probes: { gauge: [0.01, 0.01] },
};
const load = (keys, text) => loadCase({ ...BOX, ...keys }, { readFile: () => text });

describe('an inflow table', () => {
  const read = (text, side = 'xMin') => load({ boundaries: { [side]: { inflow: 'f.csv' } } }, text);
  const rowsOf = (text) => read(text).settings.boundaries.xMin.inflow.table;
  const SPACED = '0 2500 126.85 250\n2 1000 26.85 0\n';
  const CSV = SPACED.replaceAll(' ', ',');

  test.each([
    ['units in a comment under the names', `# t p T u\n# [ms] [kPa] [degC] [m/s]\n${SPACED}`],
    ['bare units in a comment', `t p T u\n% ms kPa C m/s\n${SPACED}`],
    ['units above the names', `ms,kPa,°C,m/s\nt,p,T,u\n${CSV}`],
    ['units after a word', `// Columns: t, p, T, u\n// Units: ms, kPa, deg C, m/s\n${CSV}`],
    ['units in a sentence', `# Times in ms, pressures in kPa and temperatures in °C.\nt,p,T,u\n${CSV}`],
    ['units in a last comment', `t,p,T,u\n${CSV}# milliseconds, kPa, Celsius\n`],
    ['units after the first row', `t p T u\n${SPACED.replace('\n', ' # ms, kPa, degC, m/s\n')}`],
    ['units beside the numbers', 't,p,T,u\n0 ms,25 bar,400 K,250\n2 ms,10 bar,300 K,0\n'],
    [
      'a title with a cell for each column',
      `Shot 4,nitrogen,cold,driver at 20 bar\nt/ms,p/kPa,T/°C,u\n${CSV}`,
    ],
    ['longer names', `Elapsed time (ms),Static pressure (kPa abs),Gas temp. (C),Velocity x (m s^-1)\n${CSV}`],
    ['names as programs write them', `timeMs,pressureKPa,temperature_C,u_m_s\n${CSV}`],
    ['quoted names between spaces', `VARIABLES = "Time, ms" "p, kPa" "T, degC" "u, m/s"\n${SPACED}`],
    ['line breaks in its cells', 't [ms],"p\n[bar]",T,u,note\n0,25,400,250,"first\nshot"\n2,10,300,0,\n'],
    ['a count of the rows', ',t [ms],p [bar],T,u\n0,0,25,400,250\n1,2,10,300,0\n'],
    ['numbers in its title', '2 4\nt [ms],p [bar],T,u\n0,25,400,250\n2,10,300,0\n'],
    ['gauge pressures', 't [ms],p [MPa g],T,u\n0,2.398675,400,250\n2,0.898675,300,0\n'],
    ['gauge pressures in words', 't [ms],Gauge pressure [kPa],T,u\n0,2398.675,400,250\n2,898.675,300,0\n'],
    ['points between thousands', 't;p;T;u\n0;2.500.000;400;250\n0,002;1.000.000;300;0\n'],
    ['commas between thousands', 't,p,T,u\n0,"2,500,000",400,250\n0.002,"1,000,000.0",300,0\n'],
    [
      'German headings',
      '# Zeit in Millisekunden\nZeit;Druck [barü];Temperatur [°C];u\n0;23,98675;126,85;250\n2;8,98675;26,85;0\n',
    ],
    ['thousands beside decimal commas', 't;Absolutdruck [kPa];T;u\n0;2.500;400;250\n0,002;1.000;300;0\n'],
    ['thousands beside decimal points', 't,p [kPa],T,u\n0,"2,500",400,250\n0.002,"1,000",300,0\n'],
    ['spaces between thousands', 't;p;T;u\n0;2 500 000;400;250\n0,002;1 000 000;300;0\n'],
    ['points and semicolons', 't;p [MPa];T;u\n0;2.500;400;250\n0.002;1.000;300;0\n'],
  ])('is read with %s', (_, text) => {
    expect(rowsOf(text)).toEqual([
      { t: 0, p: 2.5e6, T: 400, u: 250 },
      { t: 0.002, p: 1e6, T: 300, u: 0 },
    ]);
  });

  test.each([
    ['t [ms];p [Pa];T;u\n0;250.000;400;250\n2;101.325;305;0', /f.csv:2: the point in "250.000" may mark/],
    ['t;p;T;u\n0;2.500.000;400.5;1\n2;1;305;0', /f.csv:2: the point in "400.5" may mark/],
    [`t,p,T,V [m/s]\n${CSV}`, /f.csv:1: "V \[m\/s\]" may be the velocity across this side or along it/],
    ['t\tp [kPa]\tT\tu\n0\t1.250\t400\t1\n2\t950\t305\t0', /f.csv:2: the point in "1.250" may mark/],
    ['t;p [bar];T;u\n0;1.013;400;1\n0,5;2;305;0', /f.csv:2: the point in "1.013" may mark/],
    [`# Drücke als Überdruck\nt,p [kPa],T,u\n${CSV}`, /f.csv:1: speaks of a pressure above/],
    [`# total pressure and temperature\nt,p [kPa],T,u\n${CSV}`, /f.csv:1: speaks of a stagnation state/],
    [`t,p0,T,u\n${CSV}`, /f.csv:1: unknown column "p0"/],
    [`t,total pressure,T,u\n${CSV}`, /f.csv:1: column "total pressure" has "total" in its heading/],
    [`run,stagnation,stagnation,mean\nt,p,T,u\n${CSV}`, /f.csv:2: column "p" has "stagnation"/],
    [`t,p x1000 [Pa],T,u\n${CSV}`, /f.csv:1: column "p x1000 \[Pa\]": "x1000" is not a known unit/],
    [`t,p [10^5 Pa],T,u\n${CSV}`, /is not a known unit of pressure/],
    [`t,p/p0,T,u\n${CSV}`, /"p0" is not a known unit of pressure/],
    [`t,p [Mbar],T,u\n${CSV}`, /"Mbar" is not a known unit/],
    [`# t p T u\n# [h] [kPa] [K] [m/s]\n${SPACED}`, /"h" is not a known unit of time/],
    [`# times in hours\nt,p,T,u\n${CSV}`, /f.csv:1: mentions "hours"/],
    [`# in kPa\n# converted to psi\nt,p,T,u\n${CSV}`, /f.csv:2: the titles and comments mention kPa and psi/],
    [`# gauge pressures\nt,p [kPa],T,u\n${CSV}`, /f.csv:1: speaks of a pressure above the ambient one/],
    ['t,p,T,u\n0,25 bar,400,250\n2,1 MPa,300,0', /f.csv:3: p is "1 MPa".*one unit/],
    ['t,p [bar],T,u\n0,2,20,5', /f.csv:1: "T" has no unit, so .* Do you mean 20 degC\?/],
    ['t,p,T,u\n0,2.5,300,5', /f.csv:1: "p" has no unit, so .* Do you mean 2.5 bar\?/],
    [`t,p,,u\n${CSV}`, /f.csv:1: column 3 has no name/],
  ])('%j is refused', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test('says what it takes from a title, and what it does not read', () => {
    expect(read('# in kPa\nt,p,T,u,gas,note\n0,100,300,1,He,first\n').notices).toEqual([
      expect.stringMatching(/"p" is read in kPa, which a title or a comment mentions/),
      expect.stringMatching(/and "gas" is not/),
    ]);
  });

  test('warns of a unit in a title that it does not know', () => {
    expect(read('# time in ezredmásodperc\nt,p,T,u\n0,1e5,300,1').warnings).toEqual([
      expect.stringMatching(/"t" is read in s, since line 1/),
    ]);
  });

  test('warns if its only velocity runs along the side', () => {
    expect(read(`t,p,T [degC],v\n${CSV}`).warnings).toContainEqual(
      expect.stringMatching(/so nothing flows in/),
    );
    expect(read('t,p,T,V\n0,1e5,300,5', 'yMin').settings.boundaries.yMin.inflow.table[0].v).toBe(5);
    expect(() => read('t,p,T,velocity\n0,1e5,300,5', 'yMin')).toThrow(/Name it v if it is across/);
  });

  test('gives the same rows in any order of its columns, with its units in any place', () => {
    const columns = [
      ['t', 'ms', 0, 2],
      ['p', 'bar', 25, 10],
      ['T', 'degC', 126.85, 26.85],
      ['u', 'km/s', 0.25, 0],
    ];
    const forms = [
      (name, unit) => [`${name} [${unit}]`],
      (name, unit) => [`${name}(${unit})`],
      (name, unit) => [`${name}_${unit}`],
      (name, unit) => [name, unit],
      (name, unit) => [name, `[${unit}]`],
    ];
    const table = fc.record({
      order: fc.shuffledSubarray(columns, { minLength: 4 }),
      form: fc.constantFrom(...forms),
      separator: fc.constantFrom(',', ';', '\t', ' ', '   ', ' | ', ', '),
      mark: fc.constantFrom('', '# ', '% ', '// '),
      title: fc.constantFrom('', 'Shot 12\n', '# 2 bar in the driver, for 5 us\n\n'),
    });
    const clean = rowsOf(`t [ms],p [kPa],T [degC],u\n${CSV}`);
    fc.assert(
      fc.property(table, ({ order, form, separator, mark, title }) => {
        const cells = order.map(([name, unit, ...values]) => [...form(name, unit), ...values]);
        const lines = cells[0].map(
          (first, k) =>
            (typeof first === 'string' ? mark : '') + cells.map((column) => column[k]).join(separator),
        );
        expect(rowsOf(title + lines.join('\n'))).toEqual(clean);
      }),
      { seed: 12, numRuns: 80 },
    );
  });
});

describe('a heat table', () => {
  const ENGINE = { piston: { crank: { stroke: 0.5, rod: 1, speed: '1000 rpm' } } };
  const read = (head) => load({ ...ENGINE, heat: { table: 'f.csv' } }, `${head}\n0,0\n10,2\n`);

  test.each([
    ['Crank angle [deg ATDC],Heat release rate [kW]', { crank: 10, power: 2000 }],
    ['CA,Cumulative heat release (kJ)', { crank: 10, energy: 2000 }],
    ['# t power\n# ms kW', { t: 0.01, power: 2000 }],
  ])('is read under %j', (head, row) => {
    expect(read(head).settings.heat.table[1]).toEqual(row);
  });

  test.each([
    ['crank,rate', /f.csv:1: "rate" may be for each second or for each degree/],
    ['crank,rate [J/deg]', /"J\/deg" is not a known unit/],
    ['crank [deg BTDC],power', /has "BTDC" in its heading/],
  ])('is refused under %j', (head, message) => {
    expect(() => read(head)).toThrow(message);
  });
});

describe('a volume trace', () => {
  const THREE = '0,1,500\n10,2,300\n30,10,50\n';
  const TWO = '0,500\n10,300\n30,50\n';
  const read = (text) => load({ piston: { volume: 'f.csv' } }, text);

  test.each([
    `time [ms],dV/dt,V\n${THREE}`,
    `time [ms],v [m/s],V [cm3]\n${THREE}`,
    `time [ms],volume flow [cm3/s],volume\n${THREE}`,
    `time [ms],V [V],V/V0\n${THREE}`,
    `time [ms],ignition delay [ms],volume [gal]\n${THREE}`,
    `t [ms],V(t)\n${TWO}`,
    `t [ms],T [K],V [%]\n${THREE}`,
    `# t V\n# [ms] [cc]\n${TWO.replaceAll(',', ' ')}`,
    `# in ms\nx,y\n${TWO}`,
  ])('is read from %j', (text) => {
    expect(read(text).settings.piston.volume).toEqual([
      [0, 500],
      [0.01, 300],
      [0.03, 50],
    ]);
  });

  test.each([
    [`time [ms],swept volume [cc],total volume [cc]\n${THREE}`, /f.csv:1: .* could each be the volume/],
    [`time [ms],time [s],V\n${THREE}`, /f.csv:1: .* could each be the time/],
    [`time [ms],swept volume [cc]\n${TWO}`, /has "swept" in its heading/],
    [`Zeit [ms],Hubvolumen [cm³]\n${TWO}`, /has "Hubvolumen" in its heading/],
    [`# swept volume only\nt [ms],V\n${TWO}`, /f.csv:1: speaks of a swept volume/],
    [`time [ms],dV [cc]\n${TWO}`, /has "d" in its heading/],
    [`time [ms],ΔV\n${TWO}`, /has "Δ" in its heading/],
    [`time [ms],dV/dt\n${TWO}`, /"dV\/dt" does not seem to be a volume/],
    [`time [ms],V0/V\n${TWO}`, /does not seem to be a volume/],
    [`time [ms],v [m/s]\n${TWO}`, /does not seem to be a volume/],
    [`Weg,Hub\n${TWO}`, /"Hub" does not seem to be a volume/],
    [`sample,V\n${TWO}`, /the unit of time is not clear/],
    [`dt [ms],V\n${TWO}`, /does not seem to be a time/],
    [`position,V\n${TWO}`, /"position" does not seem to be a time/],
    [`t/tau,V\n${TWO}`, /the unit of time is not clear/],
  ])('%j is refused', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test('says how it reads a heading with a word that it does not know, and which columns it leaves', () => {
    expect(read(`t [ms],p [bar],RCM volume\n${THREE}`).notices).toEqual([
      expect.stringMatching(/"RCM volume" is read as the whole volume of the gas/),
      expect.stringMatching(/and "p \[bar\]" is not/),
    ]);
  });
});

describe('a contour', () => {
  const ROWS = '0,100\n500,50\n900,200\n';
  const read = (text) => load({ bodies: [{ file: 'f', solid: 'above' }] }, text);

  test.each([
    `x [mm],Radius [mm]\n${ROWS}`,
    `Position [mm],Wall [mm]\n${ROWS}`,
    `xw [mm],r(x) [mm]\n${ROWS}`,
    '0mm\t100mm\t0mm\n500mm\t50mm\t0mm\n900mm\t200mm\t0mm\n',
    `z/mm,r/mm\n${ROWS}`,
    `# x r\n# (mm) (mm)\n${ROWS.replaceAll(',', ' ')}`,
    `# Throat diameter 100 mm; lengths in mm\n${ROWS}`,
    'x_mm,y_mm,z_mm\n0,100,7\n500,50,7\n900,200,7\n',
    '{"unit": "mm", "columns": ["r", "x"], "data": [[100, 0], [50, 500], [200, 900]]}',
  ])('is read from %j', (text) => {
    expect(read(text).settings.bodies[0].polygon.slice(0, 3)).toEqual([
      [0, 0.1],
      [0.5, 0.05],
      [0.9, 0.2],
    ]);
  });

  test.each(
    [
      'Ø [mm]',
      '⌀',
      'ID [mm]',
      'Durchmesser',
      'Innendurchmesser',
      'D [mm]',
      'A/A*',
      'A [mm2]',
      'Mach',
      '2r',
      'r^2',
    ].flatMap((name) => [`x [mm],${name}\n${ROWS}`, `x ${name}\n${ROWS.replaceAll(',', ' ')}`]),
  )('%j is refused at its heading', (text) => {
    expect(() => read(text)).toThrow(/^f:1: /);
  });

  test.each([
    [`x/L,r/R\n${ROWS}`, /f:1: divides x by "L" and y by "R"/],
    [`x [mm],r/Rt\n${ROWS}`, /f:1: divides x by nothing/],
    [`# diameter against position, in mm\n${ROWS}`, /f:1: speaks of a diameter/],
    [`# y is the diameter\nx [mm],y [mm]\n${ROWS}`, /f:1: speaks of a diameter/],
    ['x,y,z\n0,0.1,0\n0.5,0.2,0.3', /f:1: "z" changes from row to row/],
    ['{"x": [0, 1], "y": [0.1, 0.2],\n"z": [0, 1]}', /f:2: z.1: differs from the first/],
    ['{"x": [0, 1], "y": [0.1, 0.2],\n"scale": 0.5}', /f:2: scale: would be ignored/],
    ['{"x_mm": [0, 1], "y_mm": [0.1, 0.2], "unit": "m"}', /gives one length in mm and in m/],
    ['{"diameters": [[0, 0.1], [1, 0.2]]}', /diameters: does not seem to hold x and y/],
  ])('%j is refused', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('a measured trace', () => {
  const ROWS = '0,0\n0.2,25\n';
  const read = (text, more = {}, keys = {}) => load({ measured: [{ file: 'f', ...more }], ...keys }, text);
  const pressures = (...given) => read(...given).measured[0].rows.map(([, p]) => p);

  test.each([
    ['Time (ms),Overpressure (kPa)', {}, 1e5],
    ['t [ms],side-on over-pressure [kPa]', {}, 1e5],
    ['t [ms],Δp [kPa]', {}, 1e5],
    ['t [ms],p - p0 [kPa]', {}, 1e5],
    ['Overpressure at gauge 3\nt [ms],p [kPa]', {}, 1e5],
    ['t [ms],Overpressure [V]', { unit: 'kPa' }, 1e5],
    ['t [ms],Overpressure [kPa]', { offset: '0.9 bar' }, 9e4],
    ['t [ms],Gauge pressure [kPa]', {}, 101325],
    ['t [ms],p [kPa(g)]', {}, 101325],
    ['t [ms],p [kPag]', { offset: -325 }, 101000],
    ['t [ms],p [kPag]', { offset: '1 bar' }, 1e5],
    ['t [ms],p [kPa abs]', {}, 0],
    ['t [ms],overpressure at 100 mm (kPa)', {}, 1e5],
  ])('under %j, with %j, counts from %d Pa', (head, more, zero) => {
    expect(pressures(`${head}\n${ROWS}`, more)).toEqual([zero, zero + 25_000]);
    expect(read(`${head}\n${ROWS}`, more).warnings).toEqual([]);
  });

  test('of an overpressure counts from the pressure at its own probe, on the wall too', () => {
    const tube = {
      states: { ...BOX.states, driver: { p: 5e5, T: 300 } },
      initial: [...BOX.initial, { state: 'driver', box: { x: [0.5, 1] } }],
      probes: { end: [1, 1] },
    };
    expect(pressures(`t [ms],overpressure [kPa]\n${ROWS}`, {}, tube)).toEqual([5e5, 5.25e5]);
  });

  test.each(['p [kPa]', 'Gauge 2 [kPa]'])('under %j, that starts at 0, brings a warning', (name) => {
    expect(read(`t [ms],${name}\n${ROWS}`).warnings).toEqual([
      expect.stringMatching(/If it is an overpressure/),
    ]);
  });

  test.each([
    ['t [ms],dp/dt', {}, /does not say which columns/],
    ['t [ms],p/p0', {}, /does not say which columns/],
    ['t [ms],impulse [kPa ms]', {}, /does not say which columns/],
    ['x [m],p [bar]', {}, /is not in a known unit of time/],
    ['CH1,CH2', { unit: 'bar' }, /does not say which columns/],
    ['radius,p [bar]', {}, /does not say which columns/],
    ['t [ms],temperature', {}, /does not say which columns/],
    ['t [ms],p x100 [kPa]', {}, /is not in a known unit of pressure/],
  ])('under %j, with %j, is refused', (head, more, message) => {
    expect(() => read(`${head}\n${ROWS}`, more)).toThrow(message);
  });
});
