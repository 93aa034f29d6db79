import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Document,
  type YAMLError,
} from 'yaml';
import { bytes, messageOf } from '../format.js';
import { CaseError, describeMistake, quote, type Locator, type Mistake, type Path } from './errors.js';

type Container = Record<string, unknown>;

const SYNTAX_CURES: Partial<Record<YAMLError['code'], string>> = {
  DUPLICATE_KEY: 'this key is given twice. Remove one.',
  TAB_AS_INDENT: 'YAML does not allow tabs for indenting. Use spaces.',
  MULTIPLE_DOCS: 'a second document starts here. Keep one case in a file.',
};

/** Past this size JSON goes to the much faster parser, which knows no lines. */
const LONG_JSON = 2 ** 20;
const LONGEST_YAML = 2 ** 24;

function longJson(text: string): unknown {
  try {
    return text.length > LONG_JSON ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

function isContainer(value: unknown): value is Container {
  return typeof value === 'object' && value !== null;
}

/** A copy in which no two places share a value, as those joined by an alias do. */
function unshared(value: unknown, depth = 0): unknown {
  if (depth > 32) throw new Error('it nests too deeply, or an alias holds itself');
  if (Array.isArray(value)) return value.map((item) => unshared(item, depth + 1));
  if (!isContainer(value)) return value;
  if (Object.hasOwn(value, '__proto__')) throw new Error('"__proto__" cannot be a name');
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unshared(item, depth + 1)]));
}

/** The text of a case, YAML or JSON, with what `--set` changed in it. It knows the line of every value. */
export class CaseSource implements Locator {
  readonly data: Container;
  readonly warnings: string[] = [];
  readonly notices: string[] = [];
  private numbered = true;
  private readonly lines = new LineCounter();
  private readonly document: Document;
  private readonly overrides: { path: Path; text: string }[] = [];

  constructor(
    text: string,
    readonly file: string,
    ifEmpty = 'holds no case. A case is a map with mesh, states, initial, solver and time; "covolume cases sod" prints one.',
  ) {
    // Web pages and word processors turn spaces into unbreakable ones, and old Macs end lines with CR alone.
    let plain = text
      .replace(/^\uFEFF/, '')
      .replace(/[\u00A0\u202F]/g, ' ')
      .replace(/\r\n?/g, '\n')
      // What is copied from a page may still have its code fence.
      .replace(/^```\w*$/gm, '');
    // Editors allow comment lines in JSON.
    if (/^(\s*\/\/.*\n)*\s*\{/.test(plain)) plain = plain.replace(/^[ \t]*\/\/.*/gm, '');
    const json = longJson(plain);
    if (json !== undefined) this.numbered = false;
    else if (plain.length > LONGEST_YAML) {
      const message = `is larger than ${bytes(LONGEST_YAML)}, and only valid JSON may be. Put long tables in files of their own.`;
      throw new CaseError([{ file, message }]);
    }
    this.document = parseDocument(json === undefined ? plain : '', {
      lineCounter: this.lines,
      merge: true,
      prettyErrors: false,
      logLevel: 'error',
    });
    const syntax = this.document.errors.at(0);
    if (syntax) {
      const message =
        SYNTAX_CURES[syntax.code] ??
        `not valid YAML or JSON: ${syntax.message.slice(0, 120)}. Check the indentation, brackets and quotes here and above.`;
      throw new CaseError([{ file, line: this.lines.linePos(syntax.pos[0]).line, message }]);
    }
    let data: unknown;
    try {
      data = unshared(json ?? this.document.toJS());
    } catch (error) {
      throw this.error([], `cannot be read: ${messageOf(error)}.`);
    }
    if (!isContainer(data) || Array.isArray(data)) {
      throw this.error([], ifEmpty);
    }
    // A section whose lines are all commented out is as good as absent.
    this.data = Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null));
  }

  /** From an object, which has no lines to name. */
  static of(data: object, file: string): CaseSource {
    const source = new CaseSource(
      JSON.stringify(data, (_, value: unknown) =>
        typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
      ),
      file,
    );
    source.numbered = false;
    return source;
  }

  /** Applies `PATH=VALUE`. The value is YAML, and null removes the key. */
  set(text: string): void {
    const refuse = (message: string): CaseError => new CaseError([{ file: `--set ${text}`, message }]);
    const split = text.indexOf('=');
    const path = text.slice(0, Math.max(split, 0)).trim().split('.');
    if (path.includes('') || path.includes('__proto__') || text.slice(split + 1).trim() === '') {
      throw refuse('write it as PATH=VALUE, as in mesh.cells=[800,1].');
    }
    let value: unknown;
    try {
      const document = parseDocument(text.slice(split + 1), { prettyErrors: false, logLevel: 'error' });
      if (document.errors.length > 0) throw document.errors[0];
      value = unshared(document.toJS());
    } catch (error) {
      throw refuse(`the value is not valid YAML: ${messageOf(error)}.`);
    }
    let parent = this.data;
    for (const [depth, key] of path.entries()) {
      if (Array.isArray(parent) && !(/^(0|[1-9]\d*)$/.test(key) && Number(key) <= parent.length)) {
        throw refuse(
          `${path.slice(0, depth).join('.')} is a list of ${parent.length}, counted from 0, and has no entry ${quote(key)}.`,
        );
      }
      if (depth < path.length - 1) {
        const child = Object.hasOwn(parent, key) ? parent[key] : undefined;
        // A word such as `wall` gives way to a map, and a missing list is begun.
        const begun: unknown = path[depth + 1] === '0' ? [] : {};
        parent = parent[key] = (isContainer(child) ? child : begun) as Container;
      } else if (value !== null) parent[key] = value;
      else if (!Object.hasOwn(parent, key)) throw refuse('there is no such key to remove.');
      else if (Array.isArray(parent)) parent.splice(Number(key), 1);
      else Reflect.deleteProperty(parent, key);
    }
    this.overrides.unshift({ path, text });
  }

  mistake(path: Path, message: string): Mistake {
    const { line, found } = this.locate(path);
    const startsWith = (long: Path, short: Path): boolean =>
      short.every((key, k) => String(key) === String(long[k]));
    const override = this.overrides.find(
      (set) => startsWith(path, set.path) || (!found && startsWith(set.path, path)),
    );
    const where = override
      ? { file: `${this.file}, --set ${override.text}` }
      : { file: this.file, line: this.numbered ? line : undefined };
    return { ...where, path: path.join('.'), message };
  }

  error(path: Path, message: string): CaseError {
    return new CaseError([this.mistake(path, message)]);
  }

  warn(path: Path, message: string): void {
    this.warnings.push(describeMistake(this.mistake(path, message)));
  }

  note(path: Path, message: string): void {
    this.notices.push(describeMistake(this.mistake(path, message)));
  }

  /** The value as it was written. */
  raw(path: Path): unknown {
    return path.reduce<unknown>((value, key) => (isContainer(value) ? value[key] : undefined), this.data);
  }

  /** The line of a key, or else that of the nearest key above it that is there. */
  private locate(path: Path): { line: number; found: boolean } {
    let node: unknown = this.document.contents;
    let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
    let found = true;
    for (const key of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      const entry = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
        : undefined;
      const mark: unknown = entry ? entry.key : isSeq(node) ? node.items[Number(key)] : undefined;
      found = isNode(mark);
      if (!isNode(mark)) break;
      offset = mark.range?.[0] ?? offset;
      node = entry ? entry.value : mark;
    }
    return { line: Math.max(this.lines.linePos(offset).line, 1), found };
  }
}
