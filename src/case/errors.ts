import { distance } from 'fastest-levenshtein';

/** The keys and list positions that lead to a value in a case. */
export type Path = readonly (string | number)[];

export interface Mistake {
  /** The file, or the `--set` argument, that holds it. */
  file: string;
  line?: number;
  /** As in `states.left.p`. */
  path?: string;
  message: string;
}

export function describeMistake({ file, line, path, message }: Mistake): string {
  return `${file}${line === undefined ? '' : `:${line}`}: ${path ? `${path}: ` : ''}${message}`;
}

/** Bad input. Nothing has been computed or written. */
export class CaseError extends Error {
  override readonly name = 'CaseError';

  constructor(readonly mistakes: readonly Mistake[]) {
    super(mistakes.map(describeMistake).join('\n'));
  }
}

/** Ties what is said about a case to its place in the text. */
export interface Locator {
  error(path: Path, message: string): CaseError;
  /** Keeps a warning, to be shown with the case. */
  warn(path: Path, message: string): void;
}

export function nearest(word: string, known: readonly string[]): string | undefined {
  const cost = (name: string): number => distance(word.slice(0, 64).toLowerCase(), name.toLowerCase());
  return [...known].sort((a, b) => cost(a) - cost(b)).at(0);
}

/** A likely cure for a name that is not known. */
export function suggest(word: string, known: readonly string[]): string {
  const guess = nearest(word, known);
  if (guess === undefined) return 'None is defined.';
  return `The nearest is "${guess}"${known.length > 1 && known.length <= 16 ? `, of: ${known.join(', ')}` : ''}.`;
}

/** A user's value, quoted and kept short. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value ?? null);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}
