import { mean, solve } from './run.js';

/**
 * The pressure on a wedge or cone 120 square cells long, over that of the stream: the mean of its cut cells in
 * the rear half. `shift` moves the apex off the mesh lines.
 */
export async function surfacePressure(geometry, mach, degrees, shift = 0, fineness = 1) {
  const slope = Math.tan((degrees * Math.PI) / 180);
  const rows =
    Math.ceil(120 * Math.min(Math.tan(Math.asin(1 / mach) + (0.8 * degrees * Math.PI) / 180), 1.6)) + 12;
  const { fields, x } = await solve({
    geometry,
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
