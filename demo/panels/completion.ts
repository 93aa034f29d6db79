// Completion in the editor, from the case's JSON Schema.

import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { speciesNames } from 'covolume';
import schema from 'covolume/case.schema.json';

interface Schema {
  description?: string;
  properties?: Record<string, Schema | undefined>;
  additionalProperties?: Schema | boolean;
  items?: Schema | Schema[];
  anyOf?: Schema[];
  enum?: unknown[];
  type?: string | string[];
}

/** Each form that a value may take. A list stands for its items. */
function formsOf(node: Schema | boolean | undefined): Schema[] {
  if (typeof node !== 'object') return [];
  return [node, ...[...(node.anyOf ?? []), ...[node.items ?? []].flat()].flatMap(formsOf)];
}

function formsAt(path: readonly string[]): Schema[] {
  const step = (forms: Schema[], key: string): Schema[] =>
    forms.flatMap(({ properties = {}, additionalProperties }) =>
      formsOf(Object.hasOwn(properties, key) ? properties[key] : additionalProperties),
    );
  return path.reduce(step, formsOf(schema));
}

/**
 * The keys that lead to the end of some text, and whether a value is due there. Text that is being typed is seldom
 * valid, so this goes by indentation and brackets alone.
 */
export function placeAtEnd(text: string): { path: string[]; isValue: boolean } {
  const blocks: { indent: number; key: string }[] = [];
  /** For each open bracket, the key in hand. */
  const flows: (string | undefined)[] = [];
  let isValue = false;
  const lines = text.split('\n');
  for (const [n, whole] of lines.entries()) {
    const line = whole.replace(/(^|\s)#.*/, '');
    if (line.trim() === '' && n < lines.length - 1) continue;
    const indent = /^[\s-]*/.exec(line)?.[0].length ?? 0;
    if (flows.length === 0) {
      while ((blocks.at(-1)?.indent ?? -1) >= indent) blocks.pop();
      isValue = false;
    }
    for (const [token, key] of line.matchAll(/([^\s,:{}[\]]+):(?=\s|$)|[{}[\],]/g)) {
      isValue = token.endsWith(':');
      if (token === '{' || token === '[') flows.push(undefined);
      else if (token === '}' || token === ']') flows.pop();
      else if (flows.length > 0) flows[flows.length - 1] = isValue ? key : undefined;
      else if (isValue) blocks.push({ indent, key });
    }
  }
  return { path: [...blocks.map(({ key }) => key), ...flows.filter((key) => key !== undefined)], isValue };
}

export function completeCase(
  stateNames: () => string[],
): (context: CompletionContext) => CompletionResult | null {
  return (context) => {
    const word = context.matchBefore(/[\w-]*/);
    if (!word || /#/.test(context.matchBefore(/.*/)?.text ?? '')) return null;
    const { path, isValue } = placeAtEnd(context.state.sliceDoc(0, word.from));
    if (word.from === word.to && !context.explicit) return null;
    const forms = formsAt(path);
    const named = (names: readonly unknown[], ending = ''): Completion[] =>
      names.map((name) => ({ label: String(name), apply: `${String(name)}${ending}` }));
    const last = path.at(-1) ?? '';
    const options = isValue
      ? named([
          ...forms.flatMap((form) => form.enum ?? (form.type === 'boolean' ? [true, false] : [])),
          ...(['state', 'into', 'inflow'].includes(last) ? stateNames() : []),
        ])
      : forms
          .flatMap(({ properties = {} }) => Object.entries(properties))
          .map(([label, node]): Completion => ({ label, apply: `${label}: `, info: node?.description }));
    if (last === 'moles' || last === 'masses')
      options.push(...named(['air', ...speciesNames], isValue ? '' : ': '));
    return { from: word.from, options, validFor: /^[\w-]*$/ };
  };
}
