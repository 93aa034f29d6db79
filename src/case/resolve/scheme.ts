// Which scheme a case runs, with that scheme's settings. A key that it would ignore is refused.

import { SIDE_NAMES } from '../../mesh/metrics.js';
import type { FixedDiffusivities } from '../../thermo/transport.js';
import type { Locator, Path } from '../errors.js';
import type { Settings } from '../schema/schema.js';

export interface FlicScheme {
  name: 'flic';
  cfl: number;
  viscosity: { B: number; K: number };
  contactCure: boolean;
}

export interface GodunovScheme {
  name: 'godunov';
  cfl: number;
  contactCure: boolean;
}

export interface ImplicitScheme {
  name: 'implicit';
  cfl: number;
  tolerance: number;
  passes: number;
  transport: FixedDiffusivities & Record<keyof typeof USUAL_TRANSPORT, number> & { model: TransportModel };
}

export type ExplicitScheme = FlicScheme | GodunovScheme;
export type Scheme = ExplicitScheme | ImplicitScheme;
export type TransportModel = 'none' | 'laminar' | 'k-epsilon';

const USUAL_CFL = 0.5;
const GODUNOV_CFL = 0.8;
const USUAL_TRANSPORT = { schmidt: 0.74, cmu: 0.09, c1: 1.44, c2: 1.92, c3: -1 };

/** A value that a case may hold, and where. */
type Entry = readonly [Path, unknown];

function entriesOf<Holder extends object>(
  path: Path,
  holder: Holder,
  ...names: (keyof Holder & string)[]
): Entry[] {
  return names.map((name) => [[...path, name], holder[name]]);
}

/** The keys of a case, by what they need. */
function keysOf(settings: Settings): Record<'transport' | 'friction' | 'swirl' | 'turbulence', Entry[]> {
  const walls = SIDE_NAMES.flatMap((side) => {
    const given = settings.boundaries[side];
    return typeof given === 'object' && given.wall
      ? [{ path: ['boundaries', side, 'wall'], wall: given.wall }]
      : [];
  });
  const inStates = (...names: ('swirl' | 'k' | 'epsilon')[]): Entry[] =>
    Object.entries(settings.states).flatMap(([name, state]) => entriesOf(['states', name], state, ...names));
  const surfaces = [...walls, ...settings.bodies.map((wall, k) => ({ path: ['bodies', k], wall }))];
  const transport = typeof settings.transport === 'object' ? settings.transport : { model: 'none' as const };
  return {
    transport: [
      ...surfaces.flatMap(({ path, wall }): Entry[] => [
        [[...path, 'T'], wall.T],
        // Without transport every wall is a slip wall, so to say so is harmless.
        [[...path, 'slip'], wall.slip === false || undefined],
      ]),
      ...walls.flatMap(({ path, wall }) => entriesOf(path, wall, 'u', 'v', 'swirl')),
      ...entriesOf(['transport'], transport, 'viscosity', 'conductivity', 'schmidt'),
    ],
    friction: walls.flatMap(({ path, wall }) => (wall.slip ? entriesOf(path, wall, 'u', 'v', 'swirl') : [])),
    swirl: [...inStates('swirl'), ...walls.flatMap(({ path, wall }) => entriesOf(path, wall, 'swirl'))],
    turbulence: [
      ...inStates('k', 'epsilon'),
      ...entriesOf(['transport'], transport, 'cmu', 'c1', 'c2', 'c3'),
    ],
  };
}

/** Fills the scheme's defaults into `settings`. */
export function readScheme(settings: Settings, at: Locator): Scheme {
  const { solver, time, transport = 'none' } = settings;
  const refuse = (entries: Entry[], message: string): void => {
    const given = entries.find(([, value]) => value !== undefined);
    if (given) throw at.error(given[0], message);
  };
  const name = (solver.scheme ??= settings.piston ? 'implicit' : 'godunov');
  const diffusion = {
    ...USUAL_TRANSPORT,
    ...(typeof transport === 'object' ? transport : { model: transport }),
  };
  const keys = keysOf(settings);
  if (name !== 'implicit') {
    refuse(
      [
        ...entriesOf([], settings, 'piston', 'heat', 'gravity'),
        [['transport'], diffusion.model === 'none' ? undefined : true],
        ...entriesOf(['solver'], solver, 'tolerance', 'passes'),
        ...Object.values(keys).flat(),
      ],
      `would be ignored by ${name}. Remove it, or set solver.scheme to implicit.`,
    );
  }
  if (name === 'godunov') {
    refuse(
      entriesOf(['solver'], solver, 'viscosity'),
      'would be ignored by godunov, which needs no artificial viscosity. Remove it, or set solver.scheme to flic.',
    );
    return { name, cfl: (solver.cfl ??= GODUNOV_CFL), contactCure: (solver.contactCure ??= false) };
  }
  if (name === 'flic') {
    return {
      name,
      cfl: (solver.cfl ??= USUAL_CFL),
      viscosity: (solver.viscosity ??= { B: 0.3, K: 1 }),
      contactCure: (solver.contactCure ??= false),
    };
  }
  refuse(
    entriesOf(['solver'], solver, 'viscosity', 'contactCure'),
    'belongs to an explicit scheme, and would be ignored by the implicit scheme. Remove it.',
  );
  refuse(
    [
      ...entriesOf([], settings, 'sections', 'lines', 'reference'),
      ...entriesOf(['time'], time, 'steady'),
      ...entriesOf(['output'], settings.output, 'peaks'),
      ...SIDE_NAMES.flatMap((side) => {
        const given = settings.boundaries[side];
        return typeof given === 'object'
          ? entriesOf(['boundaries', side], given, 'outflow', 'reservoir', 'farfield')
          : [];
      }),
    ],
    'needs an explicit scheme. Remove it, or set solver.scheme to godunov.',
  );
  if (time.steps === undefined) solver.cfl ??= USUAL_CFL;
  else
    refuse(
      entriesOf(['solver'], solver, 'cfl'),
      'would be ignored, since time.steps fixes the step. Remove one.',
    );
  if (diffusion.model === 'none')
    refuse(
      keys.transport,
      'would be ignored without transport. Remove it, or add "transport: laminar" or k-epsilon.',
    );
  refuse(keys.friction, 'would be ignored, since the gas slips on this wall. Remove it, or slip.');
  if (settings.geometry !== 'axisymmetric') refuse(keys.swirl, 'needs "geometry: axisymmetric". Remove it.');
  else if (settings.gravity?.[1])
    throw at.error(['gravity'], 'must lie along the axis of an axisymmetric mesh. Make its second value 0.');
  if (diffusion.model === 'k-epsilon') requireTurbulence(settings, at);
  else refuse(keys.turbulence, 'would be ignored without "transport: k-epsilon". Remove it, or add that.');
  return {
    name,
    cfl: solver.cfl ?? USUAL_CFL,
    tolerance: (solver.tolerance ??= 1e-5),
    passes: (solver.passes ??= 12),
    transport: diffusion,
  };
}

function requireTurbulence({ states }: Settings, at: Locator): void {
  for (const [name, state] of Object.entries(states)) {
    const missing = (['k', 'epsilon'] as const).find((key) => state[key] === undefined);
    if (missing && !state.behindShock) {
      throw at.error(
        ['states', name, missing],
        'is missing, and k-epsilon needs it. In an engine, k is about a tenth of the mean piston speed squared, and epsilon = 0.164 k^1.5 / L with L a twentieth of the bore.',
      );
    }
  }
}
