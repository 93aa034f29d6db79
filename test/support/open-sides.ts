// Flows that meet an open side, each with the cells that a larger domain adds beyond its sides.

import { range } from 'd3-array';
import { using } from './run.js';

export const AIR = { p: 1e5, T: 300 };
export const behind = (mach) => ({ behindShock: { into: 'air', mach } });
const OPEN = { xMin: 'outflow', xMax: 'outflow', yMin: 'outflow', yMax: 'outflow' };
const TUBE = { x: [0, 1], y: [0, 1], cells: [100, 1] };

/** A shock that starts in the middle of a tube, and has left it by the end. */
export function leavingShock(mach, rest = {}) {
  return {
    mesh: TUBE,
    states: { air: AIR, shocked: behind(mach) },
    initial: [{ state: 'air' }, { state: 'shocked', box: { x: [-9, 0.5] } }],
    boundaries: { xMin: { inflow: 'shocked' }, xMax: 'outflow' },
    time: { end: 3.5e-3 / mach },
    ...rest,
  };
}

/** A shock that an inflow drives along the top of the mesh. */
export const SHOCK_ALONG = {
  mesh: { x: [0, 2], y: [0, 0.6], cells: [40, 12] },
  states: { air: AIR, shocked: behind(1.5) },
  initial: [{ state: 'air' }],
  boundaries: { xMin: { inflow: 'shocked' }, xMax: 'outflow', yMax: 'outflow' },
  time: { end: 2.5e-3 },
};

const jet = (u, end) => ({
  geometry: 'axisymmetric',
  mesh: { x: [0, 1.5], y: [0, 0.8], cells: [30, 16] },
  states: { air: AIR, jet: { ...AIR, u } },
  initial: [{ state: 'air' }],
  bodies: [{ box: { x: [-1, 0.1], y: [0.2, 9] } }],
  boundaries: { xMin: { inflow: 'jet' }, xMax: 'outflow', yMax: 'outflow' },
  time: { end },
});

export const FLOWS = {
  "Sod's fan and shock leave a tube": {
    mesh: TUBE,
    states: { left: { rho: 1, p: 1 }, right: { rho: 0.125, p: 0.1 } },
    initial: [{ state: 'right' }, { state: 'left', box: { x: [-9, 0.5] } }],
    boundaries: { xMin: 'outflow', xMax: 'outflow' },
    time: { end: 1 },
    beyond: { xMin: 150, xMax: 150 },
  },
  'a hot inflow at another pressure fills a tube': {
    mesh: TUBE,
    states: { air: AIR, hot: { p: 1.5e5, T: 500, u: 120 } },
    initial: [{ state: 'air' }],
    boundaries: { xMin: { inflow: 'hot' }, xMax: 'outflow' },
    time: { end: 0.012 },
    beyond: { xMax: 450 },
  },
  'a shock leaves dense CO2': {
    ...leavingShock(1.4, { gas: { eos: 'peng-robinson', moles: 'CO2' } }),
    states: { air: { p: 6e6, T: 320 }, shocked: behind(1.4) },
    beyond: { xMax: 100 },
  },
  'a spherical blast leaves, and draws air back': {
    geometry: 'spherical',
    mesh: { x: [0, 3], cells: [100, 1] },
    states: { air: AIR },
    initial: [{ state: 'air' }, { charge: { tnt: 1, radius: 0.2 } }],
    boundaries: { xMax: 'outflow' },
    time: { end: 9e-3 },
    beyond: { xMax: 100 },
  },
  'a charge lies across a side': {
    mesh: { x: [0, 2], y: [0, 1], cells: [40, 20] },
    states: { air: AIR },
    initial: [{ state: 'air' }, { charge: { energy: 2e4, radius: 0.2, center: [1, 0.9] } }],
    boundaries: { ...OPEN, yMin: 'wall' },
    time: { end: 5e-3 },
    beyond: { xMin: 20, xMax: 20, yMax: 30 },
  },
  'a shock along the top passes a block': {
    ...SHOCK_ALONG,
    mesh: { x: [0, 2], y: [0, 1], cells: [40, 20] },
    bodies: [{ box: { x: [0.5, 0.7], y: [0, 0.3] } }],
    time: { end: 5e-3 },
    beyond: { xMax: 25, yMax: 25 },
  },
  'four shocks run along the sides and into the corners': {
    mesh: { x: [0, 1], y: [0, 1], cells: [40, 40] },
    states: {
      a: { rho: 1.5, p: 1.5 },
      b: { rho: 0.5323, p: 0.3, u: 1.206 },
      c: { rho: 0.138, p: 0.029, u: 1.206, v: 1.206 },
      d: { rho: 0.5323, p: 0.3, v: 1.206 },
    },
    initial: [
      { state: 'a' },
      { state: 'b', box: { x: [-9, 0.5] } },
      { state: 'd', box: { y: [-9, 0.5] } },
      { state: 'c', box: { x: [-9, 0.5], y: [-9, 0.5] } },
    ],
    boundaries: OPEN,
    time: { end: 0.6 },
    beyond: { xMin: 16, xMax: 16, yMin: 16, yMax: 16 },
  },
  'a Mach 10 shock meets the top at 60 degrees': {
    mesh: { x: [0, 3], y: [0, 1], cells: [72, 24] },
    states: { air: { rho: 1.4, p: 1 }, shocked: { rho: 8, p: 116.5, u: 7.14471, v: -4.125 } },
    initial: [
      { state: 'air' },
      {
        state: 'shocked',
        polygon: [
          [-1, 0],
          [1 / 6, 0],
          [1 / 6 + 9 / Math.sqrt(3), 9],
          [-1, 9],
        ],
      },
    ],
    boundaries: { xMin: { inflow: 'shocked' }, xMax: 'outflow', yMax: 'outflow' },
    time: { end: 0.17 },
    beyond: { yMax: 36 },
  },
  'a supersonic jet leaves into still air': { ...jet(700, 0.012), beyond: { xMax: 40, yMax: 24 } },
  'a subsonic jet leaves into still air': { ...jet(120, 0.05), beyond: { xMax: 40, yMax: 24 } },
};

/** How far the pressure differs from that in the larger domain: its mean and its most, over the highest pressure there. */
export async function againstLarger({ beyond, ...settings }, scheme, engine) {
  const { xMin = 0, xMax = 0, yMin = 0, yMax = 0 } = beyond;
  const [nx, ny] = settings.mesh.cells;
  const widen = (bounds, cells, low, high) =>
    bounds?.map((bound, end) => bound + ([-low, high][end] * (bounds[1] - bounds[0])) / cells);
  const mesh = {
    x: widen(settings.mesh.x, nx, xMin, xMax),
    y: widen(settings.mesh.y, ny, yMin, yMax),
    cells: [nx + xMin + xMax, ny + yMin + yMax],
  };
  const { solve } = using(scheme);
  const [{ fields }, larger] = [await solve(settings, engine), await solve({ ...settings, mesh }, engine)];
  const cells = range(nx * ny).filter((cell) => fields.open[cell] > 0);
  const wanted = cells.map(
    (cell) => larger.fields.p[xMin + (cell % nx) + (yMin + Math.floor(cell / nx)) * mesh.cells[0]],
  );
  const errors = cells.map((cell, k) => Math.abs(fields.p[cell] - wanted[k]) / Math.max(...wanted));
  return { mean: errors.reduce((a, b) => a + b) / errors.length, most: Math.max(...errors) };
}
