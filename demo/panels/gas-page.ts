import {
  CaseError,
  formatNumber,
  formatQuantity,
  loadCase,
  loadGas,
  properties,
  saturation,
  speciesNames,
  StateError,
  type Gas,
  type Properties,
} from 'covolume';
import { range } from 'd3-array';
import { h, labelled, menu, messageOf, pause } from '../dom.js';
import { readAmounts } from './amounts.js';
import { GASES, quantityFrom } from './case-changes.js';
import { Chart, type Curve } from './chart.js';

const ROWS: [keyof Omit<Properties, 'lnPhi'>, string, string][] = [
  ['Z', 'Compressibility, Z', ''],
  ['rho', 'Density', 'kg/m³'],
  ['c', 'Sound speed', 'm/s'],
  ['cp', 'cp', 'J/(kg K)'],
  ['cv', 'cv', 'J/(kg K)'],
  ['gamma', 'cp / cv', ''],
  ['e', 'Internal energy', 'J/kg'],
  ['eDep', 'Its departure from ideal', 'J/kg'],
  ['h', 'Enthalpy', 'J/kg'],
  ['s', 'Entropy', 'J/(kg K)'],
];
const ISOTHERMS = [0.8, 0.9, 1, 1.2, 1.5, 2.5];
const HEIGHT = 300;

/** Undefined where the gas has no such state. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof StateError) return undefined;
    throw error;
  }
}

/** T and p in SI, from text with any unit that a case takes. */
function readState(T: string, p: string): { T: number; p: number } {
  const states = { given: { T: quantityFrom(T), p: quantityFrom(p) } };
  const { settings } = loadCase({
    mesh: { x: [0, 1], cells: [1, 1] },
    states,
    initial: [{ state: 'given' }],
    time: { end: 1 },
  });
  return { T: settings.states.given.T ?? NaN, p: settings.states.given.p ?? NaN };
}

function describeFault(error: unknown): string {
  if (!(error instanceof CaseError)) return messageOf(error);
  const fieldOf = (path = ''): string =>
    path
      .replace(/^states\.given\.T$/, 'Temperature')
      .replace(/^states\.given\.p$/, 'Pressure')
      .replace(/^(gas\.)?(moles|masses)$|^(gas)?$/, 'Mixture')
      .replace(/^(gas\.)?(moles|masses)\./, '');
  return error.mistakes.map(({ path, message }) => `${fieldOf(path)}: ${message}`).join(' ');
}

function isotherms(gas: Gas, state: { T: number; p: number }): Curve[] {
  const x = range(1, 161).map((k) => (k * Math.max(2 * state.p, 20e6)) / 160);
  return ISOTHERMS.map((share, colour) => {
    const T = share * state.T;
    return {
      name: formatQuantity(T, 'K'),
      colour,
      x,
      y: x.map((p) => attempt(() => properties(gas, { T, p }).Z) ?? null),
    };
  });
}

/** It climbs in T until two phases no longer meet, and closes in on that point. The curves come as they grow. */
function* saturationCurves(gas: Gas): Generator<Curve[]> {
  const points = new Map<string, [number, number][]>();
  const boiling = attempt(() => saturation(gas, { p: 2e4 }))?.map(({ T }) => T) ?? [];
  // A point of a mixture takes a hundred times as long as one of a pure species.
  const usual = gas.species.length > 1 ? 0.04 : 0.015;
  for (
    let [T, stride, last] = [boiling.length > 0 ? Math.min(...boiling) : 2, 0.15, 0];
    T < 1500 && stride > 6e-4;
    T *= 1 + stride
  ) {
    const found = attempt(() => saturation(gas, { T })) ?? [];
    for (const [k, { kind, p }] of found.entries()) {
      const isSecond = found.slice(0, k).some((other) => other.kind === kind);
      const name = kind === 'saturation' ? 'vapour pressure' : `${isSecond ? 'second ' : ''}${kind} point`;
      if (p > 1e3) points.set(name, [...(points.get(name) ?? []), [T, p]]);
    }
    if (found.some(({ p }) => p > 1e3)) [last, stride] = [T, Math.min(stride, usual)];
    else if (last > 0) [T, stride] = [last, stride / 3];
    yield [...points].map(([name, pairs], colour) => ({
      name,
      colour,
      x: pairs.map(([at]) => at),
      y: pairs.map(([, p]) => p),
    }));
  }
}

async function drawSaturation(chart: Chart, gas: Gas, isWanted: () => boolean): Promise<void> {
  const show = (curves: Curve[]): void => {
    const plot = {
      title: 'Saturation',
      x: { name: 'temperature', unit: 'K' },
      y: { name: 'pressure', unit: 'Pa' },
      curves,
    };
    chart.show(curves.length > 0 ? plot : undefined, HEIGHT);
  };
  let [latest, rested] = [[] as Curve[], performance.now()];
  for (latest of saturationCurves(gas)) {
    if (performance.now() - rested < 40) continue;
    show(latest);
    await pause();
    if (!isWanted()) return;
    rested = performance.now();
  }
  show(latest);
}

export function createGasPage(parent: HTMLElement): void {
  const [zChart, saturationChart] = ['z-chart', 'saturation-chart'].map((id) => new Chart(id));
  const field = (name: string, value: string): HTMLInputElement =>
    h('input', { name, value, spellcheck: false, onchange: () => void update() });
  const [mixture, T, p] = [field('mixture', 'CO2'), field('T', '350 K'), field('p', '100 bar')];
  const basis = menu({ moles: 'moles', masses: 'masses' }, 'moles', () => void update());
  const models = Object.fromEntries(Object.entries(GASES).filter(([key]) => key !== 'perfect'));
  const eos = menu(models, 'peng-robinson', () => void update());
  const table = h('table', { id: 'properties' });
  const fault = h('p', { className: 'fault', role: 'alert', hidden: true });
  const remark = h('p', { className: 'hint' });
  let requests = 0;

  async function update(): Promise<void> {
    const request = ++requests;
    fault.hidden = true;
    // Nothing of the last gas may stay, or after a mistake it would pass for this one's.
    for (const element of [table, remark]) element.replaceChildren();
    for (const chart of [zChart, saturationChart]) chart.show(undefined);
    try {
      const amounts = readAmounts(mixture.value);
      const gas = loadGas({ eos: eos.value, [basis.value]: amounts });
      const state = readState(T.value, p.value);
      const [coldest, hottest] = gas.fittedRange;
      remark.textContent =
        state.T < coldest || state.T > hottest
          ? `The heat capacities are extrapolated outside ${coldest} to ${hottest} K.`
          : '';
      zChart.show(
        {
          title: `Compressibility of ${gas.label}`,
          x: { name: 'pressure', unit: 'Pa' },
          y: { name: 'Z', unit: '' },
          curves: isotherms(gas, state),
        },
        HEIGHT,
      );
      try {
        const found = properties(gas, state);
        table.append(
          ...ROWS.map(([key, name, unit]) =>
            h('tr', {}, h('th', {}, name), h('td', {}, `${formatNumber(found[key], 5)} ${unit}`)),
          ),
        );
      } finally {
        if (eos.value !== 'ideal') await drawSaturation(saturationChart, gas, () => request === requests);
      }
    } catch (error) {
      const textContent = describeFault(error);
      if (request === requests) Object.assign(fault, { textContent, hidden: false });
    }
  }

  mixture.setAttribute('list', 'species');
  const examples = ['air', 'CH4: 90, C2H6: 10', 'N2: 19, C10H8: 81', ...speciesNames];
  parent.append(
    h(
      'div',
      { className: 'card panel' },
      h(
        'section',
        {},
        h('h2', {}, 'Mixture'),
        labelled('Species and amounts', mixture),
        h('datalist', { id: 'species' }, ...examples.map((value) => new Option(value))),
        h(
          'p',
          { className: 'hint' },
          `One name, or as in "CH4: 90, C2H6: 10". Known: air, ${speciesNames.join(', ')}.`,
        ),
        labelled('Amounts are', basis),
        labelled('Equation of state', eos),
      ),
      h(
        'section',
        {},
        h('h2', {}, 'State'),
        h('div', { className: 'row' }, labelled('Temperature', T), labelled('Pressure', p)),
        fault,
        table,
        remark,
      ),
    ),
    h('div', { className: 'charts' }, zChart.element, saturationChart.element),
  );
  void update();
}
