// The tables that get rows while a run goes on, and that a resumed run takes back to its checkpoint.

import { existsSync, fsyncSync, readSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { CaseError } from '../case/errors.js';
import { messageOf } from '../format.js';
import { withFile } from './files.js';
import type { RunFolder } from './run-folder.js';

/** How far a table had got: its bytes, and their CRC-32. */
export interface TableMark {
  name: string;
  length: number;
  crc: number;
}

/** Of the first bytes of a file; undefined if it is shorter. */
function crcOf(file: number, length: number): number | undefined {
  const window = Buffer.alloc(2 ** 20);
  let crc = 0;
  for (let at = 0; at < length;) {
    const read = readSync(file, window, 0, Math.min(window.length, length - at), at);
    if (read === 0) return undefined;
    crc = crc32(window.subarray(0, read), crc);
    at += read;
  }
  return crc;
}

/** The marks whose tables are still there. Throws a CaseError if rows could not be added to one of those. */
export function presentTables(folder: string, marks: readonly TableMark[]): TableMark[] {
  return marks.filter(({ name, length, crc }) => {
    const path = join(folder, name);
    if (!existsSync(path)) return false;
    let fault = 'has been changed or cut short since the run wrote it';
    try {
      if (withFile(path, 'r+', (file) => crcOf(file, length)) === crc) return true;
    } catch (error) {
      fault = `cannot be written (${messageOf(error)})`;
    }
    const message = `${fault}, so rows cannot be added. Put it back as it was, or move it away to get a new table from the checkpoint on.`;
    throw new CaseError([{ file: path, message }]);
  });
}

export class GrowingTables {
  private readonly marks = new Map<string, TableMark>();

  constructor(private readonly folder: RunFolder) {}

  /** Adds whole rows to a table, or none. It gets its header if it is new. Throws a WriteError. */
  append(name: string, header: () => string, rows: string): void {
    const before = this.marks.get(name);
    const bytes = Buffer.from(before ? rows : header() + rows);
    const { length, crc } = before ?? { length: 0, crc: 0 };
    if (!before) this.folder.write(name, [bytes]);
    else if (bytes.length === 0) return;
    else {
      this.folder.change(name, (path) => {
        try {
          writeFileSync(path, bytes, { flag: 'a' });
        } catch (error) {
          truncateSync(path, length);
          throw error;
        }
      });
    }
    this.marks.set(name, { name, length: length + bytes.length, crc: crc32(bytes, crc) });
  }

  /** Puts the tables on the disk itself, and says how far each has got. */
  save(): TableMark[] {
    for (const name of this.marks.keys()) {
      this.folder.change(name, (path) => {
        withFile(path, 'r+', fsyncSync);
      });
    }
    return [...this.marks.values()];
  }

  /** Drops the rows after some marks that `presentTables` has passed. */
  restore(marks: readonly TableMark[]): void {
    for (const mark of marks) {
      this.folder.change(mark.name, (path) => {
        truncateSync(path, mark.length);
      });
      this.marks.set(mark.name, mark);
    }
  }
}
