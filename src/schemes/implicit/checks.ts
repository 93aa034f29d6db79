// What the implicit scheme refuses or warns of, once it has its mesh. The case serves only to name the keys.

import type { Case } from '../../case/case.js';
import { describeMistake, type Path } from '../../case/errors.js';
import { place } from '../../format.js';
import { SIDES } from '../../mesh/metrics.js';
import { hasCriticalPoint } from '../../thermo/transport.js';
import type { Chamber } from './chamber.js';
import type { Model } from './model.js';

/** A cell of the smallest region of gas, if walls part the gas into several. */
function disconnectedRegion(chamber: Chamber): number | undefined {
  const seen = new Uint8Array(chamber.grid.count);
  const regions: { first: number; size: number }[] = [];
  for (let first = 0; first < seen.length; first++) {
    if (seen[first] || !chamber.holdsGas(first)) continue;
    const region = [first];
    seen[first] = 1;
    for (const cell of region) {
      for (const side of SIDES) {
        const other = chamber.grid.neighbour(cell, side);
        if (chamber.faceArea(cell, side) === 0 || seen[other]) continue;
        seen[other] = 1;
        region.push(other);
      }
    }
    regions.push({ first, size: region.length });
  }
  return regions.length > 1 ? regions.sort((a, b) => a.size - b.size)[0].first : undefined;
}

/** The scheme has one mean pressure, so all the gas must be connected. Throws a CaseError if it is not. */
export function refuseDisconnected({ source }: Case, { chamber, problem }: Model): void {
  const cell = disconnectedRegion(chamber);
  if (cell === undefined) return;
  throw source.error(
    problem.bodyWalls.some(({ moves }) => !moves) ? ['bodies'] : ['piston', 'shape'],
    `seal off the gas at ${place(problem.grid.centreOf(cell))} from the rest, and the implicit scheme takes one chamber. Fill that part with a body, or open it.`,
  );
}

export function warningsOf({ source, settings }: Case, model: Model): string[] {
  const { problem, scheme, transport } = model;
  const warnings: string[] = [];
  const warn = (path: Path, message: string): void => {
    warnings.push(describeMistake(source.mistake(path, message)));
  };
  if (transport && scheme.transport.viscosity === undefined) {
    const { constituents } = problem.medium;
    const cure = 'Or give transport a viscosity and a conductivity.';
    const unknown = constituents
      .flatMap(({ composition }) => [...composition.keys()])
      .find((species) => !hasCriticalPoint(species));
    if (unknown)
      warn(
        ['transport'],
        `${unknown.id} has no critical point, so its molecule is taken to be of nitrogen's size. Add one. ${cure}`,
      );
    const [gas] = constituents;
    if (gas.gamma !== undefined && Math.abs(gas.gasConstant / 287 - 1) > 0.05)
      warn(
        ['transport'],
        `a perfect gas has the viscosity and conductivity of air, and this one is not air. Name its species. ${cure}`,
      );
  }
  for (const [probe, name] of Object.keys(settings.probes).entries()) {
    if (problem.stroke && model.locateProbe(probe, problem.stroke.range[0]).isCovered)
      warn(
        ['probes', name],
        'is covered by the piston for part of the run, and then reads the gas at its face.',
      );
  }
  return warnings;
}
