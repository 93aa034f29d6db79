import { range } from 'd3-array';
import { least, using } from './run.js';

/** Half a cylinder of radius 1 in a stream, with this many cells to the radius. */
export function slowCylinder(mach, cells, end, half = 6) {
  const far = { farfield: 'stream' };
  return {
    mesh: { x: [-half, half], y: [0, half], cells: [2 * half * cells, half * cells] },
    states: { stream: { p: 1e5, T: 300, mach } },
    initial: [{ state: 'stream' }],
    bodies: [{ name: 'cylinder', circle: { center: [0, 0], radius: 1 } }],
    boundaries: { xMin: far, xMax: far, yMax: far },
    reference: { state: 'stream', area: 1 },
    time: { end },
  };
}

/** Cp at the nose, its least value on the wall, and cd. Potential flow has 1, -3 and 0. */
export async function coefficients(settings, engine) {
  let last;
  const { fields, warnings } = await using('godunov').solve(settings, engine, {
    onMeasures: (rows) => (last = rows.at(-1)),
  });
  const { p, open } = fields;
  const cp = (cell) => (p[cell] - 1e5) / (0.7e5 * settings.states.stream.mach ** 2);
  const cut = range(p.length).filter((cell) => open[cell] > 0 && open[cell] < 1);
  return { nose: cp(open.indexOf(0) - 1), lowest: least(cut.map(cp)), cd: last.forces[0].cd, warnings };
}
