// YAML as plain data, within the limits. The library's own conversion, and its search for repeated keys, take a time
// that grows as the square of the aliases and the keys, and it lets an anchor be used only a hundred times.

import {
  Composer,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  type Alias,
  type CST,
  type ErrorCode,
  type Node,
  type Pair,
} from 'yaml';
import { bytes, count } from '../../format.js';
import { quote, type Path, type Refuse } from '../errors.js';
import { LIMITS } from '../limits.js';
import { TOO_DEEP } from './json.js';
import { lineAt } from './lines.js';

const CURES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'YAML does not allow tabs for indenting. Use spaces.',
};
const IN_FILES = 'Put long tables in files of their own.';
/** What the lexer puts before a scalar. */
const SCALAR_MARK = '\x1f';

export class YamlText {
  readonly value: unknown;
  private readonly root: unknown;
  private readonly lines = new LineCounter();
  private readonly anchors = new Map<string, Node>();
  private readonly targets = new Map<Alias, Node>();
  private repeated = 0;

  constructor(
    text: string,
    private readonly refuse: Refuse,
  ) {
    if (text.length > LIMITS.yaml)
      throw refuse(
        undefined,
        `is larger than ${bytes(LIMITS.yaml)}, and only valid JSON may be. ${IN_FILES}`,
      );
    if (text.length > LIMITS.yamlTokens) this.countTokens(text);
    this.root = this.compose(text);
    this.value = this.convert(this.root, 0);
  }

  /** The line of a key, or else that of the nearest key above it that is there. */
  locate(path: Path): { line: number; found: boolean } {
    let [node, last] = [this.root, this.root];
    for (const key of path) {
      if (isAlias(node)) node = this.targets.get(node);
      const entry = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
        : undefined;
      const mark: unknown = entry ? entry.key : isSeq(node) ? node.items[Number(key)] : undefined;
      if (!isNode(mark)) return { line: this.lineOf(last), found: false };
      [node, last] = [entry ? entry.value : mark, mark];
    }
    return { line: this.lineOf(last), found: true };
  }

  private lineOf(node: unknown): number {
    return this.lines.linePos(isNode(node) ? (node.range?.[0] ?? 0) : 0).line;
  }

  /** The lexer keeps nothing, so this costs no memory. */
  private countTokens(text: string): void {
    let [tokens, offset] = [0, 0];
    for (const token of new Lexer().lex(text)) {
      if (token === SCALAR_MARK) continue;
      offset += token.length;
      if (++tokens > LIMITS.yamlTokens)
        throw this.refuse(
          lineAt(text, offset),
          `has more than ${count(LIMITS.yamlTokens)} words, marks and spaces, and only valid JSON may. ${IN_FILES}`,
        );
    }
  }

  private *parse(text: string): Generator<CST.Token> {
    const parser = new Parser(this.lines.addNewLine);
    this.lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      // The stack holds the document and a scalar too.
      if (parser.stack.length > LIMITS.nesting + 2)
        throw this.refuse(this.lines.linePos(parser.offset).line, TOO_DEEP);
    }
    yield* parser.end();
  }

  private compose(text: string): unknown {
    let first: Error | undefined;
    const fail = (offset: number, message: string, cure?: string): never => {
      const plain = `not valid YAML or JSON: ${message.slice(0, 120)}. Check the indentation, brackets and quotes here and above.`;
      throw (first ??= this.refuse(this.lines.linePos(offset).line, cure ?? plain));
    };
    const composer = new Composer({ merge: true, uniqueKeys: false });
    // Left to itself it goes on after an error, and keeps a stack trace for each of millions.
    const onError = (
      place: number | number[] | { offset: number },
      code: ErrorCode,
      message: string,
      isWarning?: boolean,
    ): void => {
      if (isWarning) return;
      const offset = typeof place === 'number' ? place : 'offset' in place ? place.offset : place[0];
      fail(offset, message, CURES[code]);
    };
    Reflect.set(composer, 'onError', onError);
    let documents = 0;
    for (const token of this.parse(text)) {
      if (token.type === 'error')
        fail(token.offset, token.source ? `${token.message}: ${quote(token.source)}` : token.message);
      if (token.type === 'document' && ++documents > 1)
        fail(token.offset, '', 'a second document starts here. Keep one case in a file.');
      // It hands out a document only when another starts.
      Array.from(composer.next(token));
    }
    const [{ contents, errors }] = composer.end(true, text.length);
    if (errors.length > 0) fail(errors[0].pos[0], errors[0].message, CURES[errors[0].code]);
    return contents;
  }

  /** Each use of an alias gets a copy. `via` is the outermost alias that is being copied. */
  private convert(node: unknown, depth: number, via?: Alias): unknown {
    if (isAlias(node)) return this.convert(this.follow(node, via ?? node), depth, via ?? node);
    if (isNode(node) && node.anchor && !via) this.anchors.set(node.anchor, node);
    // A date or binary data, which a tag may ask for, stays as it was written.
    if (isScalar(node))
      return ['object', 'symbol'].includes(typeof node.value) && node.value ? node.source : node.value;
    if (!isCollection(node) && !isPair(node)) return null;
    if (depth >= LIMITS.nesting)
      throw this.refuse(
        this.lineOf(via ?? node),
        via ? `an alias holds itself, or nests more than ${LIMITS.nesting} levels deep.` : TOO_DEEP,
      );
    if (isSeq(node)) return node.items.map((item) => this.convert(item, depth + 1, via));
    return this.mapOf(isPair(node) ? [node] : node.items, depth + 1, via);
  }

  private follow(alias: Alias, outermost: Alias): Node {
    const target = this.targets.get(alias) ?? this.anchors.get(alias.source);
    if (!target)
      throw this.refuse(
        this.lineOf(alias),
        `${quote(`*${alias.source}`)} is an alias, and no anchor of that name stands above it. Put text that starts with * in quotes.`,
      );
    this.targets.set(alias, target);
    const [start, end] = target.range ?? [0, 0];
    if ((this.repeated += end - start) > LIMITS.aliased)
      throw this.refuse(
        this.lineOf(outermost),
        `aliases repeat more than ${bytes(LIMITS.aliased)} of text by here. Use fewer, or name a file.`,
      );
    return target;
  }

  private mapOf(pairs: readonly Pair[], depth: number, via: Alias | undefined): object {
    const [entries, own] = [new Map<string, unknown>(), new Set<string>()];
    for (const pair of pairs) {
      const refuse = (message: string): Error => this.refuse(this.lineOf(pair.key), message);
      const [key, value] = [this.convert(pair.key, depth, via), this.convert(pair.value, depth, via)];
      if (isScalar(pair.key) && typeof pair.key.value === 'symbol') {
        // The merge key, <<. A map's own keys hold over those that it takes, and the earlier of those over the later.
        for (const other of [value].flat()) {
          if (typeof other !== 'object' || other === null || Array.isArray(other))
            throw refuse('<< takes a map or a list of maps, as in "<<: *air".');
          for (const [name, item] of Object.entries(other)) if (!entries.has(name)) entries.set(name, item);
        }
        continue;
      }
      if (typeof key === 'object' && key !== null)
        throw refuse('a list or a map stands where a key should. Check the brackets.');
      const name = String((key as string | number | boolean | null) ?? '');
      if (own.has(name)) throw refuse('this key is given twice. Remove one.');
      own.add(name);
      entries.set(name, value);
    }
    return Object.fromEntries(entries);
  }
}
