// A table file that a case names, and the ways to speak of it.

import { quote, refuseIn, type Locator, type Path, type Refuse } from '../../errors.js';
import { readNamedFile, type ReadFile } from '../text.js';

export interface TableFile {
  name: string;
  text: string;
  refuse: Refuse;
  /** Says how something was read that the file does not state outright. */
  note(message: string): void;
  warn(message: string): void;
}

export function openTable(name: string, path: Path, at: Locator, readFile: ReadFile | undefined): TableFile {
  return {
    name,
    text: readNamedFile(name, path, at, readFile),
    refuse: refuseIn(name),
    note: (message) => {
      at.note(path, `in ${quote(name)}, ${message}`);
    },
    warn: (message) => {
      at.warn(path, `in ${quote(name)}, ${message}`);
    },
  };
}
