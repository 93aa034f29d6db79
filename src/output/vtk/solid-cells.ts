// VTK finds the value at a point as the mean of the cells around it, the hidden ones included. So a frame's solid
// cells hold values of the gas beside them.

import type { Grid } from '../../mesh/grid.js';

/** The steps to the cells that share a face, and to those that share only a corner. */
// prettier-ignore
const NEIGHBOURS = [[[-1, 0], [1, 0], [0, -1], [0, 1]], [[-1, -1], [1, -1], [-1, 1], [1, 1]]];

/**
 * A function that gives the solid cells of a field their values, in place. One that touches gas takes the mean across
 * its faces, or else across its corners. A deeper one copies a neighbour, so that no value lies outside the gas's range.
 */
export function solidFiller(
  { cells: [nx, ny] }: Grid,
  open: Float64Array,
): (values: Float32Array | Float64Array) => void {
  const around = (cell: number, steps: number[][]): number[] =>
    steps.flatMap(([di, dj]) => {
      const [i, j] = [(cell % nx) + di, Math.floor(cell / nx) + dj];
      return i >= 0 && i < nx && j >= 0 && j < ny ? i + nx * j : [];
    });
  const touchesGas = new Uint8Array(open.length);
  for (let j = 0; j < ny; j++)
    for (let i = 0; i < nx; i++) {
      if (open[i + nx * j] > 0) continue;
      for (let row = Math.max(j - 1, 0); row <= Math.min(j + 1, ny - 1); row++)
        for (let column = Math.max(i - 1, 0); column <= Math.min(i + 1, nx - 1); column++)
          if (open[column + nx * row] > 0) touchesGas[i + nx * j] = 1;
    }
  const walls: { cell: number; gas: number[] }[] = [];
  touchesGas.forEach((touches, cell) => {
    if (!touches) return;
    const [faces, corners] = NEIGHBOURS.map((steps) =>
      around(cell, steps).filter((other) => open[other] > 0),
    );
    walls.push({ cell, gas: faces.length > 0 ? faces : corners });
  });

  // The cells in the order in which they are reached from the walls, and the one that each is reached from.
  const [queue, origins] = [new Int32Array(open.length), new Int32Array(open.length).fill(-1)];
  let length = 0;
  const reach = (cell: number, from: number): void => {
    if (open[cell] > 0 || origins[cell] >= 0) return;
    origins[cell] = from;
    queue[length++] = cell;
  };
  for (const { cell } of walls) reach(cell, cell);
  for (let next = 0; next < length; next++) {
    const cell = queue[next];
    if (cell % nx > 0) reach(cell - 1, cell);
    if (cell % nx < nx - 1) reach(cell + 1, cell);
    if (cell >= nx) reach(cell - nx, cell);
    if (cell < nx * (ny - 1)) reach(cell + nx, cell);
  }
  return (values) => {
    for (const { cell, gas } of walls)
      values[cell] = gas.reduce((sum, other) => sum + values[other], 0) / gas.length;
    for (let k = walls.length; k < length; k++) values[queue[k]] = values[origins[queue[k]]];
  };
}
