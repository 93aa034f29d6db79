import { least } from 'd3-array';
import { oneLine, shorten } from '../format.js';
import type { Case } from './case.js';
import { decodeText, limited, type ReadFile } from './formats/text.js';
import { LIMITS } from './limits.js';
import { BareValues } from './resolve/bare-values.js';
import { readBoundaries } from './resolve/boundaries.js';
import { GasFamily } from './resolve/gas/gas.js';
import { readGrid } from './resolve/geometry.js';
import { readHeat } from './resolve/heat.js';
import { pressureAt, readInitial } from './resolve/initial/initial.js';
import { checkProbes, readInstruments } from './resolve/instruments.js';
import { readMeasured } from './resolve/measured.js';
import { readPiston } from './resolve/piston.js';
import { readScheme } from './resolve/scheme.js';
import { readSolids } from './resolve/solids.js';
import { readStates } from './resolve/states.js';
import { checkTimes, limitSteady } from './resolve/timing.js';
import { caseSchema } from './schema/schema.js';
import { checkSizes } from './schema/sizes.js';
import { validate } from './schema/validate.js';
import { CaseSource } from './source.js';

export interface LoadOptions {
  /** The name that messages give to the text. */
  file?: string;
  /** Changes in the form of `--set`, as in `mesh.cells=[800,1]`. */
  set?: readonly string[];
  /** Fetches a file that the case names. */
  readFile?: ReadFile;
}

/** Reads a case from YAML or JSON, or from the object that either would give. Throws a CaseError. */
export function loadCase(content: string | Uint8Array | object, options: LoadOptions = {}): Case {
  const { file = 'case', set = [] } = options;
  const filesRead = new Set<string>();
  const readFile = options.readFile && limited(options.readFile, filesRead);
  const isText = typeof content === 'string' || content instanceof Uint8Array;
  const source = isText ? new CaseSource(decodeText(content), file) : CaseSource.of(content, file);
  if (source.raw(['case', 'mesh']) !== undefined && source.raw(['mesh']) === undefined)
    throw source.error(
      ['case'],
      'holds the case of a run. To run it again, save what is under this key as a file of its own.',
    );
  for (const change of set) source.set(change);
  checkSizes(source);
  const settings = validate(source, caseSchema);
  const name = oneLine(
    (settings.name ??= shorten(file.replace(/^.*[\\/]/, '').replace(/\.\w+$/, ''), LIMITS.name)),
  );

  const scheme = readScheme(settings, source);
  const grid = readGrid(settings, source);
  const family = new GasFamily(settings.gas, source, readFile);
  const bare = new BareValues(settings, source);
  const states = readStates(family, settings.states, bare, source);
  bare.checkBoundaries([...new Set([family.usual ?? [], [...states.values()].map(({ gas }) => gas)].flat())]);
  const context = { family, states, at: source, readFile };
  const initial = readInitial(settings, grid, context);
  const bodies = readSolids(settings, grid, source, readFile);
  const piston = readPiston(settings, source, readFile);
  limitSteady(settings, grid, states);
  const end = settings.time.end ?? piston?.end ?? Infinity;
  const release = readHeat(settings, piston, end, source, readFile);
  const boundaries = readBoundaries(settings.boundaries, grid, context);
  family.finish();
  const inflowing = boundaries.flatMap((boundary) =>
    boundary.kind === 'inflow' ? boundary.schedule.map(({ gas }) => gas) : [],
  );
  const used = new Set([...initial.gases, ...inflowing]);
  // In the order of the states, which becomes that of the species' columns.
  const gases = [...new Set([...[...states.values()].map(({ gas }) => gas), ...used])].filter((gas) =>
    used.has(gas),
  );
  const medium = family.medium(gases);
  checkProbes(settings.probes, grid, source);
  checkTimes(settings, end, source);
  const instruments = readInstruments(
    settings,
    grid,
    states,
    least(
      initial.layers.length > 0 ? initial.layers.map(({ state }) => state) : states.values(),
      ({ p }) => p,
    ),
    source,
  );
  const ambientAt = (probe?: string): number =>
    (probe === undefined ? undefined : pressureAt(initial, grid, settings.probes[probe])) ??
    instruments.ambient;
  return {
    name,
    settings,
    end,
    scheme,
    piston,
    release,
    medium,
    states,
    warnings: source.warnings,
    notices: source.notices,
    grid,
    initial,
    instruments,
    layers: initial.layers,
    measured: readMeasured(settings, ambientAt, source, readFile),
    bodies,
    boundaries,
    source,
    filesRead,
  };
}
