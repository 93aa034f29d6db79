// How time and memory grow with a job: each part of a case at its usual size, and at ten times that.
// `node bench/limits.js bodies probes` measures only the rows with those words in their names.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { stringify } from 'yaml';
import { heading, row } from './figures.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const REPORT_USAGE = `data:text/javascript,import{writeFileSync}from'node:fs';process.on('exit',()=>writeFileSync('usage.json',JSON.stringify(process.resourceUsage())))`;

/** @type {<Item>(length: number, item: (k: number) => Item) => Item[]} */
const list = (length, item) => Array.from({ length }, (_, k) => item(k));
/** @type {(length: number, item: (k: number) => unknown) => object} */
const named = (length, item) => Object.fromEntries(list(length, (k) => [`n${k}`, item(k)]));
/** @type {(length: number, line: (k: number) => unknown[]) => string} */
const table = (length, line) => list(length, (k) => `${line(k).join(',')}\n`).join('');
/** @type {(side: number) => object} */
const square = (side) => ({ mesh: { x: [0, 1], y: [0, 1], cells: list(2, () => Math.round(side)) } });
/** Spread evenly, with no two on one line. @type {(k: number) => number[]} */
const scattered = (k) => [0.7548777, 0.5698403].map((step) => 0.05 + 0.9 * ((0.5 + step * k) % 1));
/** @type {(k: number) => object} */
const disc = (k) => ({ circle: { center: scattered(k), radius: 0.006 } });

const AIR = { p: 1e5, T: 300 };
const BASE = {
  ...square(20),
  states: { air: AIR },
  initial: [{ state: 'air' }],
  time: { steps: 10 },
  output: { frames: 0 },
};

/**
 * A name, the usual size, and for any size the keys of the case, with the text of its one file as `file`.
 * @type {[string, number, (n: number) => object & { file?: string }][]}
 */
const JOBS = [
  ['Cells', 40_000, (n) => square(Math.sqrt(n))],
  ['Bodies, on 200 × 200 cells', 100, (n) => ({ ...square(200), bodies: list(n, disc) })],
  ['Cells, with 100 bodies', 40_000, (n) => ({ ...square(Math.sqrt(n)), bodies: list(100, disc) })],
  [
    'Corners of two outlines that overlap',
    10_000,
    (n) => ({
      ...square(200),
      bodies: [0.4, 0.6].map((x) => ({ file: 'file', scale: 0.2, at: [x, 0.5] })),
      file: table(n / 2, (k) => [Math.cos((4 * Math.PI * k) / n), Math.sin((4 * Math.PI * k) / n)]),
    }),
  ],
  [
    'Initial layers, on 200 × 200 cells',
    99,
    (n) => ({
      ...square(200),
      initial: [...BASE.initial, ...list(n, (k) => ({ state: 'air', ...disc(k) }))],
    }),
  ],
  [
    'Charges, on 200 × 200 cells',
    10,
    (n) => ({
      ...square(200),
      initial: [
        ...BASE.initial,
        ...list(n, (k) => ({ charge: { energy: 100, center: scattered(k), radius: 0.01 } })),
      ],
    }),
  ],
  [
    'States, each its own mixture',
    99,
    (n) => ({
      gas: { eos: 'peng-robinson', moles: 'N2' },
      states: { air: AIR, ...named(n, (k) => ({ ...AIR, moles: { N2: 1 - k / n, He: k / n } })) },
      initial: [...BASE.initial, ...list(n, (k) => ({ state: `n${k}`, box: { x: [k / n, (k + 1) / n] } }))],
    }),
  ],
  [
    'Species in a cubic mixture that can condense',
    10,
    (n) => ({
      gas: {
        eos: 'peng-robinson',
        species: named(n, (k) => ({
          molarMass: 0.03,
          gamma: 1.3,
          Tc: 100 + (220 * k) / n,
          Pc: 4e6,
          omega: 0.1,
        })),
        moles: named(n, () => 1 / n),
      },
    }),
  ],
  ['Probes, for 500 steps', 100, (n) => ({ probes: named(n, scattered), time: { steps: 500 } })],
  [
    'Sections, for 500 steps',
    10,
    (n) => ({ sections: named(n, (k) => ({ x: k / n })), time: { steps: 500 } }),
  ],
  [
    'Lines, with their pictures',
    1,
    (n) => ({
      lines: named(n, (k) => ({ from: [0, k / n], to: [1, k / n] })),
      time: { steps: 500 },
      output: { frames: 1 },
    }),
  ],
  ['Frames', 500, (n) => ({ ...square(8), time: { steps: n }, output: { frames: n } })],
  [
    'Rows of a measured trace',
    100_000,
    (n) => ({
      probes: { a: [0.5, 0.5] },
      measured: [{ file: 'file' }],
      file: table(n, (k) => [k / n, 1e5 + k]),
    }),
  ],
  [
    'Rows of an inflow table',
    20_000,
    (n) => ({
      boundaries: { xMin: { inflow: { file: 'file' } } },
      file: `t,p,T,u\n${table(n, (k) => [k / n, 1e5 + k / n, 300, 9])}`,
    }),
  ],
  [
    'Rows of a volume trace, in YAML',
    20_000,
    (n) => ({ piston: { volume: list(n, (k) => [k / n, 1 - k / n / 100]) } }),
  ],
];

/** @type {(keys: object & { file?: string }) => { seconds: number, mebibytes: number }} */
function measure({ file = '', ...keys }) {
  const cwd = mkdtempSync(join(tmpdir(), 'covolume-limits-'));
  try {
    writeFileSync(join(cwd, 'file'), file);
    writeFileSync(join(cwd, 'case.yaml'), stringify({ ...BASE, ...keys }));
    const command = ['--import', REPORT_USAGE, CLI, 'run', 'case.yaml', '--engine', 'cpu', '--out', 'run'];
    const { status, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    const usage = JSON.parse(readFileSync(join(cwd, 'usage.json'), 'utf8'));
    return { seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, mebibytes: usage.maxRSS / 1024 };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const words = process.argv.slice(2).map((word) => word.toLowerCase());
const least = [measure({}), measure({})][1];
heading('What grows', 'Usual size', 'Seconds', 'At ten times', 'Ratio', 'MiB', 'At ten times', 'Ratio');
row('Nothing', '', least.seconds.toFixed(1), '', '', least.mebibytes.toFixed(0), '', '');
for (const [name, usual, keysAt] of JOBS) {
  if (words.length > 0 && !words.some((word) => name.toLowerCase().includes(word))) continue;
  const [small, large] = [usual, 10 * usual].map((size) => measure(keysAt(size)));
  /** @type {(key: keyof typeof least, digits: number) => string[]} */
  const cells = (key, digits) => [
    small[key].toFixed(digits),
    large[key].toFixed(digits),
    (large[key] / small[key]).toFixed(1),
  ];
  row(name, usual.toLocaleString('en-US'), ...cells('seconds', 1), ...cells('mebibytes', 0));
}
