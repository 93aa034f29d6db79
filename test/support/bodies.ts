import { shockPressure } from './exact.js';
import { mean, solve } from './run.js';

/**
 * The pressure on a wedge or cone 120 square cells long, over that of the stream: the mean of its cut cells in
 * the rear half. `shift` moves the apex off the mesh lines.
 */
export async function surfacePressure(scheme, geometry, mach, degrees, shift = 0, fineness = 1) {
  const slope = Math.tan((degrees * Math.PI) / 180);
  const rows =
    Math.ceil(120 * Math.min(Math.tan(Math.asin(1 / mach) + (0.8 * degrees * Math.PI) / 180), 1.6)) + 12;
  const { fields, x } = await solve({
    geometry,
    solver: { scheme },
    mesh: { x: [-8, 120], y: [0, rows], cells: [128 * fineness, rows * fineness] },
    states: { stream: { rho: 1.4, p: 1, mach } },
    initial: [{ state: 'stream' }],
    boundaries: { xMin: { inflow: 'stream' }, xMax: 'outflow', yMax: 'outflow' },
    bodies: [
      {
        polygon: [
          [shift, 0],
          [130 + shift, 130 * slope],
          [130 + shift, 0],
        ],
      },
    ],
    // Behind a shock that leaves the flow barely supersonic, the start takes long to wash out.
    time: { end: (mach < 2.6 && geometry === 'planar' ? 16 : 6) * (120 / mach) },
  });
  return mean(
    fields.p.filter(
      (_, k) => fields.open[k] > 0 && fields.open[k] < 1 && Math.abs(x[k % x.length] - 87) < 27,
    ),
  );
}

/**
 * A blunt body of radius 1 in a steady stream, with its nose at x = 0: the pressures on it from the axis outwards,
 * over that of the stream, and how far ahead the shock stands. `shift` moves the mesh by some of a cell.
 */
export async function bluntBody(body, mach, cells, shift = 0, engine = 'gpu') {
  const ahead = Math.ceil(cells * (body === 'sphere' ? 0.6 : 1.2));
  const [behind, rows] = [cells, Math.round(2.4 * cells)];
  const { fields, x, warnings } = await solve(
    {
      geometry: 'axisymmetric',
      solver: { scheme: 'godunov' },
      mesh: {
        x: [(shift - ahead) / cells, (shift + behind - 1) / cells],
        y: [0, rows / cells],
        cells: [ahead + behind - 1, rows],
      },
      states: { stream: { rho: 1.4, p: 1, mach } },
      initial: [{ state: 'stream' }],
      boundaries: { xMin: { inflow: 'stream' }, xMax: 'outflow', yMax: 'outflow' },
      bodies: [
        body === 'sphere' ? { circle: { center: [1, 0], radius: 1 } } : { box: { x: [0, 2], y: [0, 1] } },
      ],
      time: { end: (body === 'sphere' ? 20 : 40) / mach },
    },
    engine,
  );
  const wall = Array.from({ length: cells }, (_, j) => {
    const row = fields.open.subarray(j * x.length, (j + 1) * x.length);
    return fields.p[j * x.length + row.findLastIndex((open) => open > 0)];
  });
  const half = (1 + shockPressure(mach)) / 2;
  const past = fields.p.findIndex((p) => p > half);
  const [low, high] = [fields.p[past - 1], fields.p[past]];
  return { wall, warnings, standOff: -(x[past - 1] + (half - low) / (high - low) / cells) };
}
