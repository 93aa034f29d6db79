// The tables that get rows while a run goes on, and that a resumed run takes back to its checkpoint.

import { existsSync, fsyncSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { CaseError } from '../../case/errors.js';
import { messageOf } from '../../format.js';
import { crcOf, patiently, withFile } from '../files.js';
import type { OutputFolder } from '../folder/output-folder.js';

/** How far a table had got: its bytes, and their CRC-32. */
export interface TableMark {
  name: string;
  length: number;
  crc: number;
  /** The rows after those, which could not be added while another program held the file. */
  waiting?: string;
}

/** The most that waits in memory for one table, in characters. Beyond it the run itself waits. */
const MOST_WAITING = 2 ** 26;
/** Rows that have waited this long, in milliseconds, are worth a notice. */
const NOTICEABLE = 2000;

/** The marks whose tables are still there. Throws a CaseError if rows could not be added to one of those. */
export function presentTables(folder: string, marks: readonly TableMark[]): TableMark[] {
  return marks.filter(({ name, length, crc }) => {
    const path = join(folder, name);
    if (!existsSync(path)) return false;
    let fault = 'has been changed or cut short since the run wrote it';
    try {
      if (patiently(() => withFile(path, 'r+', (file) => crcOf(file, length))) === crc) return true;
    } catch (error) {
      fault = `cannot be written (${messageOf(error)})`;
    }
    const message = `${fault}, so rows cannot be added. Put it back as it was, or move it away to get a new table from the checkpoint on.`;
    throw new CaseError([{ file: path, message }]);
  });
}

interface Table extends Omit<TableMark, 'waiting'> {
  waiting: string;
  /** When the rows began to wait, until that has been said. */
  heldSince?: number;
}

/** A spreadsheet may hold a table for hours. Its rows then wait in memory, and the run goes on. */
export class GrowingTables {
  private readonly tables = new Map<string, Table>();

  constructor(private readonly folder: OutputFolder) {}

  /** Adds whole rows to a table, or none. It gets its header if it is new. Throws a WriteError. */
  append(name: string, header: () => string, rows: string): void {
    const table = this.tables.get(name);
    if (!table) {
      const bytes = Buffer.from(header() + rows);
      this.folder.write(name, [bytes], { grows: true });
      this.tables.set(name, { name, length: bytes.length, crc: crc32(bytes), waiting: '' });
      return;
    }
    if (table.waiting === '') table.heldSince = performance.now();
    table.waiting += rows;
    if (table.waiting.length > MOST_WAITING)
      this.folder.change(name, (path) => {
        this.add(table, path);
      });
    else this.tryToAdd(table);
  }

  private add(table: Table, path: string): void {
    if (table.waiting === '') return;
    withFile(path, 'a', (file) => {
      const bytes = Buffer.from(table.waiting);
      try {
        writeFileSync(file, bytes);
      } catch (error) {
        truncateSync(path, table.length);
        throw error;
      }
      Object.assign(table, {
        length: table.length + bytes.length,
        crc: crc32(bytes, table.crc),
        waiting: '',
      });
    });
  }

  private tryToAdd(table: Table): void {
    const { folder } = this;
    if (
      folder.tryToChange(table.name, (path) => {
        this.add(table, path);
      })
    )
      return;
    if (performance.now() - (table.heldSince ?? Infinity) < NOTICEABLE) return;
    table.heldSince = undefined;
    folder.notify(
      `warning: another program holds ${join(folder.path, table.name)}. Its rows are kept until you close it there.`,
    );
  }

  /** Adds the rows that still wait. Throws a WriteError. */
  finish(): void {
    for (const table of this.tables.values())
      this.folder.change(table.name, (path) => {
        this.add(table, path);
      });
  }

  /** Puts the tables on the disk itself, and says how far each has got. */
  save(): TableMark[] {
    return [...this.tables.values()].map((table) => {
      this.tryToAdd(table);
      const { name, length, crc, waiting } = table;
      this.folder.tryToChange(name, (path) => {
        withFile(path, 'r+', fsyncSync);
      });
      return { name, length, crc, ...(waiting !== '' && { waiting }) };
    });
  }

  /** Drops the rows after some marks that `presentTables` has passed. */
  restore(marks: readonly TableMark[]): void {
    for (const { name, length, crc, waiting = '' } of marks) {
      this.folder.record({ name, size: length, crc, grows: true });
      this.folder.change(name, (path) => {
        truncateSync(path, length);
      });
      this.tables.set(name, { name, length, crc, waiting });
    }
  }
}

/** The tables that end at their marks, so that going back to those loses nothing. */
export function tablesAtMarks(folder: string, marks: readonly TableMark[]): string[] {
  return marks
    .filter(({ name, length }) => statSync(join(folder, name)).size === length)
    .map(({ name }) => name);
}
