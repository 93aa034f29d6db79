// VTK's XML formats, for ParaView.

import { fromUint8Array } from 'js-base64';
import type { Grid } from '../mesh/grid.js';
import { machField, type Snapshot } from '../run/snapshot.js';
import { fractionName, type Precision } from './csv.js';
import { escape } from './markup.js';

/** Compresses to the zlib format. */
export type Deflate = (bytes: Uint8Array) => Uint8Array;

const BLOCK = 2 ** 20;
/** The flag in vtkGhostType that makes a viewer leave a cell out. */
const HIDDEN_CELL = 32;

function* dataArray(
  name: string,
  values: Float32Array | Float64Array | Uint8Array,
  components: number,
  deflate: Deflate,
): Generator<string> {
  const type = values instanceof Uint8Array ? 'UInt8' : `Float${8 * values.BYTES_PER_ELEMENT}`;
  const bytes = new Uint8Array(values.buffer);
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK) }, (_, k) =>
    deflate(bytes.subarray(k * BLOCK, (k + 1) * BLOCK)),
  );
  const sizes = Uint32Array.of(
    blocks.length,
    BLOCK,
    bytes.length % BLOCK,
    ...blocks.map(({ length }) => length),
  );
  const joined = new Uint8Array(blocks.reduce((sum, { length }) => sum + length, 0));
  blocks.reduce((offset, block) => (joined.set(block, offset), offset + block.length), 0);
  yield `<DataArray type="${type}" Name="${escape(name)}" NumberOfComponents="${components}" NumberOfTuples="${values.length / components}" format="binary">`;
  yield fromUint8Array(new Uint8Array(sizes.buffer));
  // Pieces of a multiple of three bytes need no padding, so their codes join up.
  for (let at = 0; at < joined.length; at += 3 * BLOCK)
    yield fromUint8Array(joined.subarray(at, at + 3 * BLOCK));
  yield '</DataArray>\n';
}

/** One frame, in pieces: a .vti file or, if the mesh moves, a .vtr file. */
export function* frameContent(
  grid: Grid,
  moves: boolean,
  snapshot: Snapshot,
  precision: Precision,
  deflate: Deflate,
): Generator<string> {
  const { rho, u, v, p, T, e, c, Z, open, w, k: turbulentEnergy, epsilon } = snapshot.fields;
  const type = moves ? 'RectilinearGrid' : 'ImageData';
  const Floats = precision === 'single' ? Float32Array : Float64Array;
  const extent = `0 ${grid.cells[0]} 0 ${grid.cells[1]} 0 0`;
  yield '<?xml version="1.0"?>\n';
  yield `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">\n`;
  const lattice = ` Origin="${grid.bounds[0][0]} ${grid.bounds[1][0]} 0" Spacing="${grid.spacing.join(' ')} ${Math.min(...grid.spacing)}"`;
  yield `<${type} WholeExtent="${extent}"${moves ? '' : lattice}>\n<FieldData>\n`;
  yield* dataArray('TimeValue', Float64Array.of(snapshot.time), 1, deflate);
  yield `</FieldData>\n<Piece Extent="${extent}">\n<CellData Scalars="density" Vectors="velocity">\n`;
  const scalars = {
    density: rho,
    pressure: p,
    temperature: T,
    internalEnergy: e,
    soundSpeed: c,
    mach: machField(snapshot),
    Z,
    open,
    ...(turbulentEnergy && epsilon && { k: turbulentEnergy, epsilon }),
  };
  for (const [name, values] of Object.entries(scalars))
    yield* dataArray(name, new Floats(values), 1, deflate);
  for (const [name, values] of Object.entries(snapshot.massFractions))
    yield* dataArray(fractionName(name), new Floats(values), 1, deflate);
  const velocity = new Floats(3 * grid.count);
  for (let k = 0; k < grid.count; k++) {
    velocity[3 * k] = u[k];
    velocity[3 * k + 1] = v[k];
    velocity[3 * k + 2] = w?.[k] ?? 0;
  }
  yield* dataArray('velocity', velocity, 3, deflate);
  if (open.includes(0))
    yield* dataArray(
      'vtkGhostType',
      new Uint8Array(grid.count).map((_, k) => (open[k] > 0 ? 0 : HIDDEN_CELL)),
      1,
      deflate,
    );
  yield '</CellData>\n';
  if (moves) {
    yield '<Coordinates>\n';
    for (const [name, lines] of Object.entries({
      x: snapshot.xEdges,
      y: grid.edges[1],
      z: new Float64Array(1),
    }))
      yield* dataArray(name, lines, 1, deflate);
    yield '</Coordinates>\n';
  }
  yield `</Piece>\n</${type}>\n</VTKFile>\n`;
}

/** The .pvd file that gives each frame its time. */
export function collectionFile(frames: readonly { time: number; file: string }[]): string {
  const entries = frames.map(
    ({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escape(file)}"/>\n`,
  );
  return `<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">\n<Collection>\n${entries.join('')}</Collection>\n</VTKFile>\n`;
}
