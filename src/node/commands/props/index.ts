import { CaseError } from '../../../case/errors.js';
import { unitQuestion } from '../../../case/resolve/bare-values.js';
import { loadGas } from '../../../case/resolve/gas/gas.js';
import { readValue, readValues, VARIABLES, type Variable } from '../../../case/resolve/variables.js';
import { isBare } from '../../../case/units.js';
import { isentrope } from '../../../exact/isentrope.js';
import { header } from '../../../output/tables/csv.js';
import { flash, saturation } from '../../../thermo/equilibrium/equilibrium.js';
import { StateError, type Gas, type Root } from '../../../thermo/gas.js';
import { criticalWarning } from '../../../thermo/near-critical.js';
import { properties } from '../../../thermo/properties.js';
import { criticalPointOf, isLiquid } from '../../../thermo/states.js';
import { deviceFor, type Engine } from '../../adapter/engine.js';
import { readInput } from '../../case-file.js';
import { renderPng } from '../../render.js';
import { notify, print, say } from '../terminal.js';
import { answerBatch } from './batch.js';
import { checkTableFolder, writeTableFolder } from './folder.js';
import { GAS_NOTICES, warnOfRange } from './notices.js';
import { tabulate } from './table.js';
import { EXPANSION_KEYS, expansionEnd, expansionText, flashText, saturationText, stateText } from './text.js';

interface GasFlags {
  eos?: string;
  moles?: string;
  masses?: string;
  gamma?: string;
  molarMass?: string;
  kij?: string;
  speciesFile?: string[];
  volumeShift?: string | true;
}

export interface PropsFlags extends GasFlags, Partial<Record<Variable, string>> {
  root?: Root;
  json?: boolean;
  csv?: boolean;
  batch?: string;
  engine?: Engine;
  adapter?: string;
  saturation?: boolean;
  flash?: boolean;
  isentrope?: boolean;
  to?: string;
  table?: boolean;
  plot?: string;
  out?: string;
  overwrite?: boolean;
}

const GAS_FLAGS = [
  'eos',
  'moles',
  'masses',
  'gamma',
  'molarMass',
  'kij',
  'speciesFile',
  'volumeShift',
  'json',
];

/** The flags that each question takes, beside its own and those of the gas. */
const QUESTIONS = {
  batch: ['engine', 'adapter'],
  saturation: ['T', 'p'],
  flash: ['T', 'p'],
  isentrope: ['T', 'p', 'rho', 'e', 'to', 'csv'],
  table: ['T', 'p', 'rho', 'e', 'root', 'plot', 'out', 'overwrite', 'csv'],
  state: ['T', 'p', 'rho', 'e', 'root'],
};

function refuse(flag: string, message: string): CaseError {
  return new CaseError([
    { file: `--${flag.replace(/(?<=.)[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`, message },
  ]);
}

/** `N2:79,O2:21`, or one name. A name may hold commas, as 2,2,4-trimethylpentane does. */
function readAmounts(flag: string, text: string | undefined): Record<string, string> | undefined {
  if (text === undefined) return undefined;
  if (!text.includes(':')) return { [text]: '1' };
  const entries = [...text.matchAll(/([^:]+):([^,:]+)(?:,|$)/g)];
  const names = new Set(entries.map(([, name]) => name.trim()));
  // What follows a decimal comma would become the start of the next name.
  const isSlip = (name: string): boolean => /^\d[\d,]*,\D/.test(name);
  if (
    entries.map(([whole]) => whole).join('') !== text ||
    names.size < entries.length ||
    [...names].some(isSlip)
  ) {
    throw refuse(flag, 'write it as NAME:AMOUNT,NAME:AMOUNT, with each name once and decimals with a point.');
  }
  return Object.fromEntries(entries.map(([, name, amount]) => [name.trim(), amount]));
}

function gasFrom({ eos, moles, masses, gamma, molarMass, kij, speciesFile, volumeShift }: GasFlags): Gas {
  const settings = {
    eos: eos ?? ((moles ?? masses) === undefined ? undefined : 'peng-robinson'),
    moles: readAmounts('moles', moles),
    masses: readAmounts('masses', masses),
    gamma,
    molarMass,
    kij: kij === 'none' ? [] : kij?.split(',').map((entry) => entry.split(':').map((part) => part.trim())),
    speciesFile,
    volumeShift: volumeShift === true || readAmounts('volumeShift', volumeShift),
  };
  return loadGas(settings, {
    readFile: readInput,
    ...GAS_NOTICES,
  });
}

/** Asks about a temperature or a pressure that has no unit, and was probably meant in another. */
function checkBareValues(gas: Gas, flags: PropsFlags): void {
  const valuesOf = (name: 'T' | 'p', text: string | undefined): number[] =>
    text === undefined ? [] : flags.table ? readValues(name, text) : [readValue(name, text)];
  const [temperatures, pressures] = [valuesOf('T', flags.T), valuesOf('p', flags.p)];
  const states = [...temperatures.map((T) => ({ T })), ...pressures.map((p) => ({ p }))];
  const lacksUnit = (text = ''): boolean => text !== '' && isBare(text.split(/[,:]/)[0]);
  // A second phase is sought where it is cold, so Celsius is likely only if the gas could have one there too.
  const couldBeCelsius = !flags.saturation || criticalPointOf(gas, temperatures[0] + 273.15) !== undefined;
  const inPascals = lacksUnit(flags.p) ? pressures : [];
  const questions = {
    T: lacksUnit(flags.T) && couldBeCelsius && unitQuestion('T', temperatures, gas, states),
    p: unitQuestion('p', inPascals, gas, states),
    to:
      lacksUnit(flags.to) &&
      unitQuestion('p', [readValue('p', flags.to ?? '', 'to'), ...inPascals], gas, states),
  };
  for (const [flag, question] of Object.entries(questions)) if (question) throw refuse(flag, question);
}

async function writeTable(gas: Gas, flags: PropsFlags, names: Variable[]): Promise<void> {
  const { out, root, plot = 'Z,eDep,cv,cp,gamma,c' } = flags;
  if (names.length !== 2)
    throw refuse('table', 'needs two of --T, --p, --rho and --e, as in --T 300:900:61 --p "1 bar, 50 bar".');
  checkTableFolder(out, flags);
  const { rows, csv, svg } = tabulate(
    gas,
    names.map((name) => ({ name, values: readValues(name, flags[name] ?? '') })),
    root,
    plot,
  );
  warnOfRange(
    gas,
    rows.map(({ T }) => T),
  );
  const folder = await writeTableFolder(out, csv, await renderPng(svg));
  print(flags.json ? `${JSON.stringify(rows)}\n` : csv);
  notify(`The table and its plot are in ${folder}`);
}

export async function props(flags: PropsFlags): Promise<void> {
  const question =
    (Object.keys(QUESTIONS) as (keyof typeof QUESTIONS)[]).find((name) => name in flags) ?? 'state';
  const allowed = [question, ...QUESTIONS[question], ...(question === 'batch' ? ['json'] : GAS_FLAGS)];
  const stray = Object.keys(flags).find(
    (flag) => !allowed.includes(flag) && !(flag === 'engine' && flags.engine === 'cpu'),
  );
  if (stray)
    throw refuse(
      stray,
      `does not go with ${question === 'state' ? 'a single state' : `--${question}`}. See "covolume props --help".`,
    );
  if (flags.batch !== undefined) {
    const answers = await answerBatch(flags.batch, () => deviceFor({ engine: 'cpu', ...flags }, notify));
    print(`${JSON.stringify(answers).replaceAll('},{"', '},\n{"')}\n`);
    return;
  }
  const gas = gasFrom(flags);
  checkBareValues(gas, flags);
  const names = (Object.keys(VARIABLES) as Variable[]).filter((name) => name in flags);
  if (question === 'table') return writeTable(gas, flags, names);
  const given: Partial<Record<Variable, number>> = Object.fromEntries(
    names.map((name) => [name, readValue(name, flags[name] ?? '')]),
  );
  const { T = NaN, p = NaN } = given;
  const answer = (found: object, text: string): void => {
    say(flags.json ? JSON.stringify(found, null, 2) : text);
  };

  if (question === 'saturation') {
    if (names.length !== 1) throw refuse('saturation', 'needs either --T or --p.');
    const points = saturation(gas, 'T' in given ? { T } : { p });
    if (points.length === 0)
      throw new StateError(
        `${gas.label} has no second phase at this ${names[0]}. It is above the critical point, or far too cold.`,
      );
    answer(points, saturationText(gas, points));
  } else if (question === 'flash') {
    if (names.length !== 2) throw refuse('flash', 'needs --T and --p.');
    const found = flash(gas, { T, p });
    answer(found, flashText(gas, found));
  } else if (question === 'isentrope') {
    const found = isentrope(gas, given, {
      to: flags.to === undefined ? undefined : readValue('p', flags.to, 'to'),
    });
    const ending = expansionEnd(found);
    warnOfRange(
      gas,
      found.rows.map((row) => row.T),
    );
    if (ending && (flags.csv || flags.json)) notify(ending);
    answer(
      found,
      flags.csv
        ? header(EXPANSION_KEYS) +
            found.rows.map((row) => EXPANSION_KEYS.map((key) => row[key]).join(',')).join('\n')
        : expansionText(gas, found),
    );
  } else {
    const state = properties(gas, { ...given, root: flags.root });
    warnOfRange(gas, [state.T]);
    const nearCritical = criticalWarning(gas, state);
    if (nearCritical) notify(`warning: ${nearCritical}`);
    if (flags.root && isLiquid(state, criticalPointOf(gas, state.T)) !== (flags.root === 'liquid')) {
      notify(`warning: there is no ${flags.root} root at this state, so the only one is given.`);
    }
    answer(state, stateText(gas, state));
  }
}
