// The tutorials' cases, against the outside answers that their pages give.

import { describe, test } from 'vitest';
import { isentrope, nozzle, wedge } from '../../src/index.js';
import { measured } from '../support/jobs.js';
import { agrees, holds, nears, off, plots } from '../support/run.js';

const THROAT = Math.PI * 0.01 ** 2;

describe('nozzle', () => {
  const theory = ({ input: { states } }, areaRatio) =>
    nozzle(states.get('tank').gas, { p: 4e6, T: 300 }, { areaRatio });

  test('as a duct', async () => {
    const result = await measured('nozzle', 'mesh.cells=[400, 1]');
    const [, radius] = result.input.settings.bodies[0].polygon.find(([x]) => x === 0.04);
    const exact = theory(result, (radius / 0.01) ** 2);
    agrees('mass flow', result.sections[0].massFlow, exact.massFlux * THROAT, 0.005);
    agrees('thrust', result.sections[1].thrust, exact.vacuumThrust * THROAT, 0.005);
  });

  // Kliegel and Levine (1969).
  test.each([
    [1, 0.9895, ['bodies.0={ file: docs/tutorials/contour.csv, solid: above }']],
    [2, 0.9962, []],
  ])('with a wall radius of %s throat radii', async (_ratio, exact, set) => {
    const result = await measured('nozzle', ...set);
    holds(
      'mass flow at the exit, against the throat',
      off(...result.sections.map(({ massFlow }) => massFlow)),
      0.002,
    );
    nears(
      'discharge coefficient',
      result.sections[0].massFlow / (theory(result, 4).massFlux * THROAT),
      exact,
      0.005,
    );
  });
});

test('a hydrogen jet', async () => {
  const { sections, lines, input } = await measured('hydrogen-jet');
  const { throat } = isentrope(input.states.get('tank').gas, { p: 5e6, T: 300 });
  agrees('mass flux', sections[0].massFlow / (Math.PI * 1e-6), throat.massFlux, 0.01);
  const [{ points, values }] = lines;
  const speeds = points.map((_, k) => values[4 * k + 3]);
  const fastest = speeds.indexOf(Math.max(...speeds));
  const disk = points[speeds.findIndex((speed, k) => k > fastest && speed < 0.6 * speeds[fastest])].distance;
  agrees('Mach disk, in diameters', disk / 0.002, 0.67 * Math.sqrt(50), 0.1);
  plots(
    'speed',
    points.map(({ distance }) => distance / 0.002),
    speeds,
  );
});

describe.each(['godunov', 'flic'])('%s', (scheme) => {
  // First order needs the finer mesh.
  const finer = (nx, ny) => [
    `solver.scheme=${scheme}`,
    ...(scheme === 'flic' ? [`mesh.cells=[${nx}, ${ny}]`] : []),
  ];

  test("a cone's drag", async () => {
    // Sims, NASA SP-3004 (1964).
    agrees('cd', (await measured('cone-drag', ...finer(396, 288))).forces[0].cd, 0.2022339, 0.02);
  });

  test("a diamond airfoil's lift and drag", async () => {
    const { forces, input } = await measured('diamond-airfoil', ...finer(640, 400));
    const { gas, p, T } = input.states.get('stream');
    const [half, attack] = [Math.atan(0.1), (5 * Math.PI) / 180];
    const [lower, upper] = [half + attack, half - attack].map((turn) => {
      const front = wedge(gas, { p, T }, { mach: 2, angle: (180 * turn) / Math.PI }).surface;
      const rear = wedge(
        gas,
        { p: front.p, T: front.T },
        { mach: front.mach, angle: (-360 * half) / Math.PI },
      ).surface;
      return [front.p, rear.p].map((value) => value / (0.7 * p * 4));
    });
    const normal = (lower[0] + lower[1] - upper[0] - upper[1]) / 2;
    const axial = 0.05 * (lower[0] - lower[1] + upper[0] - upper[1]);
    const [cl, cd] = [
      normal * Math.cos(attack) - axial * Math.sin(attack),
      normal * Math.sin(attack) + axial * Math.cos(attack),
    ];
    agrees('cl', forces[0].cl, cl, 0.02);
    agrees('cd', forces[0].cd, cd, 0.02);
  });
});
