// What is promised to later releases. A line may be added to these lists, but never changed or taken away.

import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { covolume } from './support/cli.js';

const promised = (lines, name) => expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`promised/${name}.txt`);

const declarations = (name) =>
  ts.createSourceFile(name, readFileSync(`dist/${name}.d.ts`, 'utf8'), ts.ScriptTarget.Latest, true)
    .statements;

test('the exports', async () => {
  const lines = [];
  for (const [entry, name] of [
    ['covolume', 'index'],
    ['covolume/node', 'node'],
  ]) {
    const values = Object.keys(await import(`../dist/${name}.js`));
    const declared = declarations(name)
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause }) => exportClause.elements.map((element) => element.name.text));
    expect(declared).toEqual(expect.arrayContaining(values));
    lines.push(...declared.sort().map((each) => `${entry}: ${values.includes(each) ? '' : 'type '}${each}`));
  }
  await promised(lines, 'exports');
});

test('the members of their types', () => {
  const isPublic = (member) =>
    member.name && !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private);
  const lines = ['index', 'node', 'shared']
    .flatMap(declarations)
    .flatMap(({ name, members = [] }) =>
      members.filter(isPublic).map((member) => `${name.text}.${member.name.getText()}`),
    );
  return promised(lines.sort(), 'members');
});

test('the keys of a case, and the words that they take', () => {
  const schema = JSON.parse(readFileSync('case.schema.json', 'utf8'));
  const lines = new Set();
  const walk = (node, path) => {
    if (typeof node !== 'object') return;
    if (node.$ref)
      walk(
        node.$ref
          .split('/')
          .slice(1)
          .reduce((part, key) => part[key], schema),
        path,
      );
    for (const word of node.enum ?? ('const' in node ? [node.const] : [])) lines.add(`${path} = ${word}`);
    for (const [key, value] of Object.entries(node.properties ?? {})) {
      const own = path ? `${path}.${key}` : key;
      lines.add(own);
      walk(value, own);
    }
    for (const each of [node.items, node.additionalProperties, ...(node.prefixItems ?? [])])
      walk(each, `${path}.*`);
    for (const each of [node.anyOf, node.oneOf, node.allOf].flat()) walk(each, path);
  };
  walk(schema, '');
  return promised([...lines].sort(), 'keys');
});

test('the commands and their flags', () => {
  const help = (...command) => covolume('.', [...command, '--help']).stdout;
  const commands = [
    ...help()
      .split('Commands:')[1]
      .matchAll(/^ {2}(?!help)(\w+)(?: \[options\])?((?: \S+)*)/gm),
  ];
  const lines = commands.flatMap(([, name, rest]) => [
    name + rest,
    ...help(name)
      .split(/\n(?= {2}-)/)
      .filter((entry) => entry.startsWith('  --'))
      .map((entry) => {
        const choices = /\(choices: ((?:"[^"]*",? ?)+)/
          .exec(entry.replace(/\s+/g, ' '))?.[1]
          .match(/[\w-]+/g);
        return `${name} ${/--\S+(?: [<[]\S+)?/.exec(entry)[0]}${choices ? ` = ${choices.join(', ')}` : ''}`;
      }),
  ]);
  return promised(lines.sort(), 'commands');
});
