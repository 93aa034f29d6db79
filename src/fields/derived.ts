// The fields that follow from a cell's other fields. They are not stored, but worked out whenever they are wanted.

import type { AnyFieldName, DerivedName, ExtraName, FieldName, ReadingName } from './table.js';

/** A value for each cell of every field that a snapshot holds. */
export type FieldArrays = Record<FieldName, Float64Array> & Partial<Record<ExtraName, Float64Array>>;

/** The speed in the plane of the mesh, which leaves out any swirl. */
export function speedOf({ u, v }: { u: number; v: number }): number {
  return Math.sqrt(u * u + v * v);
}

/** It is zero where there is no sound speed, as in a vacuum. */
export function machOf(state: { u: number; v: number; c: number }): number {
  return state.c > 0 ? speedOf(state) / state.c : 0;
}

const FORMULAS: Record<DerivedName, (cell: Record<ReadingName, number>) => number> = {
  speed: speedOf,
  mach: machOf,
};

function isDerived(name: AnyFieldName): name is DerivedName {
  return name in FORMULAS;
}

/** A field's value in one cell. */
export function valueOf(cell: Record<ReadingName, number>, name: ReadingName | DerivedName): number {
  return isDerived(name) ? FORMULAS[name](cell) : cell[name];
}

/** A field's value in every cell, or nothing if the case lacks the field. A solid cell has zero. */
export function valuesOf(fields: FieldArrays, name: FieldName | DerivedName): Float64Array;
export function valuesOf(fields: FieldArrays, name: AnyFieldName): Float64Array | undefined;
export function valuesOf(fields: FieldArrays, name: AnyFieldName): Float64Array | undefined {
  if (!isDerived(name)) return fields[name];
  const formula = FORMULAS[name];
  const { rho, u, v, p, T, e, c, open } = fields;
  return open.map((share, k) =>
    share > 0 ? formula({ rho: rho[k], u: u[k], v: v[k], p: p[k], T: T[k], e: e[k], c: c[k] }) : 0,
  );
}
