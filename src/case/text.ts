import { bytes, messageOf } from '../format.js';
import { quote, type Locator, type Path } from './errors.js';
import { LIMITS } from './limits.js';

export type ReadFile = (path: string) => Uint8Array | string;

export const LARGE_FILE = `it is larger than ${bytes(LIMITS.file)}`;

/** The same reader, held to the limits on one file and on all that it reads. */
export function limited(readFile: ReadFile): ReadFile {
  let total = 0;
  return (path) => {
    const content = readFile(path);
    if (content.length > LIMITS.file) throw new Error(LARGE_FILE);
    if ((total += content.length) > LIMITS.allFiles)
      throw new Error(`with it, the case reads more than ${bytes(LIMITS.allFiles)} of files`);
    return content;
  };
}

/** The text of a file as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, marked or not. */
export function decodeText(content: Uint8Array | string): string {
  if (typeof content === 'string') return content;
  const [first, second] = content;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder('utf-16le').decode(content);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0))
    return new TextDecoder('utf-16be').decode(content);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(content);
  } catch {
    return new TextDecoder('windows-1252').decode(content);
  }
}

/** The text of a file that a case names at `path`. */
export function readNamedFile(file: string, path: Path, at: Locator, readFile: ReadFile | undefined): string {
  if (!readFile)
    throw at.error(
      path,
      `there is no way to read ${quote(file)}. Pass readFile, or put its content in the case.`,
    );
  let text: string;
  try {
    text = decodeText(readFile(file)).replace(/^\uFEFF/, '');
  } catch (error) {
    throw at.error(
      path,
      `cannot read ${quote(file)}: ${messageOf(error)}. Paths are relative to the case file.`,
    );
  }
  if (text.startsWith('PK\x03\x04') || text.startsWith('ÐÏ\x11à'))
    throw at.error(
      path,
      `${quote(file)} is a workbook or an archive, and text is needed. Save the sheet as CSV.`,
    );
  return text;
}
