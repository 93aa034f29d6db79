// The folder of a table of properties.

import { join } from 'node:path';
import { CaseError } from '../../../case/errors.js';
import { startOf } from '../../files.js';
import { checkCollisions } from '../../folder/collisions.js';
import { checkFolder, newFolder, OutputFolder, type FolderKind } from '../../folder/output-folder.js';
import { notify } from '../terminal.js';

const PARENT = 'runs';
const [CSV, PLOT] = ['table.csv', 'table.png'];

const TABLE: FolderKind = {
  name: 'table',
  mayWrite: (name) => name === CSV || name === PLOT,
  recognise: (folder) =>
    startOf(join(folder, CSV)).startsWith('T,p,rho,Z,e,eDep,') ? () => true : undefined,
};

/** Throws a CaseError. It changes nothing. */
export function checkTableFolder(
  out: string | undefined,
  { overwrite = false, speciesFile = [] }: { overwrite?: boolean; speciesFile?: string[] },
): void {
  checkFolder(out ?? PARENT);
  if (out === undefined) return;
  const folder = new OutputFolder(out, TABLE);
  checkCollisions(folder, {
    writes: () => true,
    replaces: overwrite,
    inputs: speciesFile.map((path) => ({ path })),
  });
  const message = `${out} already holds a table. Choose another folder, or replace the table with --overwrite.`;
  if (!overwrite && folder.holdsOutput()) throw new CaseError([{ file: '--out', message }]);
}

/** Gives the folder's path. */
export async function writeTableFolder(
  out: string | undefined,
  csv: string,
  png: Uint8Array,
): Promise<string> {
  const folder = new OutputFolder(out ?? newFolder(PARENT, 'props'), TABLE, notify);
  try {
    folder.write(CSV, [csv]);
    folder.write(PLOT, [png]);
  } finally {
    await folder.close();
  }
  return folder.path;
}
