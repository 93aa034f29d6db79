import type * as z from 'zod';
import { CaseError, quote, type Path } from '../errors.js';
import type { CaseSource } from '../source.js';

const MOST_SHOWN = 10;
/** Of a text with more values only the first mistake is told, since there might be millions to word. */
const MANY_VALUES = 20_000;

const KINDS: Record<string, string | undefined> = {
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  record: 'a map',
  object: 'a map',
};

function plainMessage(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'is missing. Add it.';
  const wanted = (issue.code === 'invalid_union' ? issue.errors.flat() : [issue]).flatMap((branch) =>
    branch.code === 'invalid_type' ? (KINDS[branch.expected] ?? []) : [],
  );
  const kinds = [...new Set(wanted)].join(' or ');
  const finite = typeof issue.input === 'number' && !Number.isFinite(issue.input);
  if (finite) return `must be a finite number, not ${quote(issue.input)}.`;
  return kinds ? `must be ${kinds}, not ${quote(issue.input)}.` : `cannot be ${quote(issue.input)}.`;
}

interface Complaint {
  path: Path;
  message: string;
  /** A stray key, which is often why another is missing. */
  stray?: boolean;
}

/** Whether a branch of a union failed because the value is of another kind altogether. */
function isOtherKind(branch: z.core.$ZodIssue[]): boolean {
  return branch.some((issue) => {
    if (issue.path.length > 0) return false;
    if (issue.code === 'invalid_union') return issue.errors.every(isOtherKind);
    return (
      issue.code === 'invalid_type' || (issue.code === 'invalid_value' && typeof issue.input !== 'string')
    );
  });
}

function complaints(issue: z.core.$ZodIssue, parent: Path): Complaint[] {
  const path = [...parent, ...issue.path.map((key) => (typeof key === 'number' ? key : String(key)))];
  if (issue.code === 'unrecognized_keys') {
    const lines = issue.message.split('\n');
    return issue.keys.map((key, k) => ({ path: [...path, key], message: lines[k], stray: true }));
  }
  const meant =
    issue.code === 'invalid_union' ? issue.errors.find((branch) => !isOtherKind(branch)) : undefined;
  return meant ? meant.flatMap((inner) => complaints(inner, path)) : [{ path, message: issue.message }];
}

/** Checks every key and value on its own, and reports all that are wrong at once. */
export function validate<Output>(source: CaseSource, schema: z.ZodType<Output>, path: Path = []): Output {
  const options = { error: plainMessage, reportInput: true, abortEarly: source.size > MANY_VALUES };
  const result = schema.safeParse(source.raw(path), options);
  if (result.success) return result.data;
  const all = result.error.issues.flatMap((issue) => complaints(issue, path));
  all.sort((a, b) => Number(b.stray ?? false) - Number(a.stray ?? false));
  throw new CaseError(all.slice(0, MOST_SHOWN).map(({ path, message }) => source.mistake(path, message)));
}
