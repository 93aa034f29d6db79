// Changes to a case's text. They keep its comments, and leave alone what they can.

import { isCollection, isNode, isScalar, parse, parseDocument, stringify, type Document } from 'yaml';

export type Path = readonly (string | number)[];
/** A value of undefined removes the key. */
export type Change = readonly [Path, unknown];

/** The library pads lists as it pads maps, and the built-in cases pad only maps. */
function tightened(text: string): string {
  return text.replace(/("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)|(?<=\[) | (?=\])/g, '$1');
}

function flowText(value: unknown): string {
  return tightened(stringify([value], { collectionStyle: 'flow', lineWidth: 0 }))
    .trim()
    .slice(1, -1);
}

function apply(text: string, [path, value]: Change): string {
  const document: Document = parseDocument(text.replace(/[\u00A0\u202F]/g, ' '));
  const node: unknown = document.getIn(path, true);
  if (value === undefined && node === undefined) return text;
  const isInline = (isScalar(node) && node.value !== null) || (isCollection(node) && node.flow);
  if (value !== undefined && isInline && isNode(node) && node.range && !node.anchor)
    return text.slice(0, node.range[0]) + flowText(value) + text.slice(node.range[1]);
  if (value === undefined) document.deleteIn(path);
  else {
    // A section with nothing under it is as good as absent.
    for (let depth = 1; depth < path.length; depth++) {
      const parent = path.slice(0, depth);
      if (isScalar(document.getIn(parent, true))) document.deleteIn(parent);
    }
    document.setIn(path, document.createNode(value, { flow: typeof value === 'object' }));
  }
  return tightened(document.toString({ lineWidth: 0 }));
}

/** A case in JSON stays so. */
export function changed(text: string, changes: readonly Change[]): string {
  const result = changes.reduce(apply, text);
  try {
    JSON.parse(text);
  } catch {
    return result;
  }
  return `${JSON.stringify(parse(result), null, 2)}\n`;
}

/** A value as it was written. */
export function written(text: string): (path: Path) => string | undefined {
  const document = parseDocument(text);
  return (path) => {
    const value: unknown = document.getIn(path);
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
  };
}
