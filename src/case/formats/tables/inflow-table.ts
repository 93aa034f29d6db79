// The columns of an inflow table: the time, and the variables of a state.

import type { TableFile } from './file.js';
import { says, type Heading } from './headings.js';
import { layoutOf, nameOf } from './layout.js';
import { placeColumns, type ColumnKind } from './named-columns.js';
import { ALONG_X, ALONG_Y, DENSITY, MACH, PRESSURE, TEMPERATURE, TIME, VELOCITY } from './quantities.js';
import { readRows, type Row } from './rows.js';

type Name = 't' | 'p' | 'T' | 'rho' | 'u' | 'v' | 'mach';

function isAlongY(heading: Heading): boolean {
  return says(heading, ALONG_Y) || (says(heading, /^v$/) && !says(heading, ALONG_X));
}

const KINDS: Record<Name, ColumnKind> = {
  t: { quantity: TIME, sign: 'any' },
  p: { quantity: PRESSURE, sign: 'positive' },
  T: { quantity: TEMPERATURE, sign: 'positive' },
  rho: { quantity: DENSITY, sign: 'positive' },
  u: { quantity: VELOCITY, sign: 'any', accepts: (heading) => !isAlongY(heading) },
  v: { quantity: VELOCITY, sign: 'any', accepts: isAlongY },
  mach: { quantity: MACH, sign: 'any' },
};

/** The question to ask about a column that has no unit, if its values are in doubt. */
type UnitQuestion = (name: 'T' | 'p', states: Row<Name>['values'][]) => string | undefined;

/** `inward` is the velocity across the side that the gas enters by. A row has only the table's own columns. */
export function readInflowTable(file: TableFile, inward: 'u' | 'v', unitQuestion: UnitQuestion): Row<Name>[] {
  const layout = layoutOf(file, 'a time and a state');
  const placed = placeColumns(layout, KINDS);
  if (!placed.some(({ name }) => name === 't'))
    throw file.refuse(layout.at, 'has no time. Name its column t; T is temperature.');
  const velocities = placed.filter(({ name }) => name === 'u' || name === 'v');
  if (velocities.length === 1 && velocities[0].name !== inward) {
    const [{ name, column, heading }] = velocities;
    // V and "velocity" may mean the speed of the stream, whichever way it runs.
    if (
      !heading.words.includes(name) &&
      !says(heading, name === 'u' ? ALONG_X : ALONG_Y) &&
      !says(heading, /^u$/)
    )
      throw file.refuse(
        layout.at,
        `${nameOf(column)} may be the velocity across this side or along it. Name it ${inward} if it is across, and ${name} if it is along.`,
      );
    file.warn(
      `${nameOf(column)} is the velocity along this side, so nothing flows in. The velocity across it is ${inward}.`,
    );
  }
  const rows = readRows(layout, placed);
  const states = rows.map(({ values }) => values);
  for (const { name, unit, column } of placed) {
    if (unit !== undefined || (name !== 'T' && name !== 'p')) continue;
    const question = unitQuestion(name, states);
    if (question)
      throw file.refuse(
        layout.at,
        `${nameOf(column)} has no unit, so ${question.replace(/ Write .*/, '')} Put its unit in the heading, as in "${name} [${name === 'T' ? 'degC' : 'bar'}]".`,
      );
  }
  return rows;
}
