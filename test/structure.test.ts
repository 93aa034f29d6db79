import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { rollup } from 'd3-array';
import { ESLint } from 'eslint';
import typescript from 'typescript';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';

// The rule needs no types, and these files do not exist.
const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });

test.each([
  ['src/case/new.ts', '../output/summary.js', false],
  ['src/schemes/implicit/cpu/new.ts', '../../../run/errors.js', false],
  ['src/gpu/new.ts', '../thermo/gas.js', false],
  ['src/mesh/new.ts', '../thermo/gas.js', false],
  ['src/run/new.ts', '../index.js', false],
  ['src/run/new.ts', 'node:fs', false],
  ['src/output/new.ts', 'fs', false],
  ['src/unlisted/new.ts', '../case/case.js', false],
  ['src/index.ts', './node/index.js', false],
  ['demo/new.ts', '../src/run/errors.js', false],
  ['src/case/formats/tables/new.ts', '../../resolve/states.js', false],
  ['src/case/schema/new.ts', '../load.js', false],
  ['src/case/schema/new.ts', '../../problem/problem.js', false],
  ['src/problem/new.ts', '../case/formats/tables/file.js', false],
  ['src/run/new.ts', '../case/load.js', false],
  ['src/case/resolve/new.ts', '../formats/text.js', true],
  ['src/output/new.ts', '../case/case.js', true],
  ['src/node/commands/new.ts', 'node:fs', true],
])('%s may import %s: %s', async (filePath, source, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`export type { A } from '${source}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(isAllowed ? [] : ['no-restricted-imports']);
});

test.each([
  ['src/run/new.ts', "scheme.name === 'flic'", false],
  ['src/schemes/explicit/new.ts', "'godunov' !== name", false],
  ['src/output/new.ts', "['flic', 'godunov'].includes(name)", false],
  ['demo/new.ts', "solver.scheme === 'implicit'", false],
  ['src/case/resolve/new.ts', "name === 'implicit'", true],
  ['src/case/resolve/new.ts', 'gas instanceof Mixture', false],
  ['src/schemes/new.ts', 'medium instanceof PerfectMedium', false],
  ['src/thermo/new.ts', 'gas instanceof PerfectGas', true],
  ['src/run/new.ts', 'error instanceof CaseError', true],
  ['src/schemes/flic/new.ts', 'grid.spacing[0]', false],
  ['src/schemes/flic/new.ts', '({ spacing }): number => spacing', false],
  ['src/mesh/new.ts', 'grid.spacing[0]', true],
  ['src/schemes/new.ts', 'side < 2', false],
  ['src/schemes/new.ts', 'side < 4', false],
  ['src/schemes/new.ts', '1 - axis', false],
  ['src/schemes/new.ts', 'side < sides.length', true],
])('%s may hold %s: %s', async (filePath, code, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`export const a = ${code};\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(
    isAllowed ? [] : expect.arrayContaining(['no-restricted-syntax']),
  );
});

const sources = ['src', 'shaders', 'demo'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /\.(ts|wgsl)$/.test(file))
    .map((file) => join(folder, file)),
);

test('no folder holds more than 15 source files', () => {
  const counts = rollup(sources, (files) => files.length, dirname);
  expect(counts.size).toBeGreaterThan(50);
  expect([...counts].filter(([, count]) => count > 15)).toEqual([]);
});

test('no imports form a cycle, not even those of types', () => {
  const importsOf = (file) =>
    typescript
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
      .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, '.ts')));
  const [cleared, cycles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!cleared.has(file)) {
      for (const next of importsOf(file)) visit(next, [...path, file]);
      cleared.add(file);
    }
  };
  for (const file of sources.filter((file) => file.endsWith('.ts'))) visit(file, []);
  expect(importsOf('src/index.ts').length).toBeGreaterThan(10);
  expect(cycles).toEqual([]);
});

test('only the two-dimensional marches assume two axes in their shaders', () => {
  const assuming = sources.filter(
    (file) =>
      /(?<!march)\.wgsl$/.test(file) &&
      /\bside (<|>=) [24]u?\b|\b1u? - axis\b/.test(readFileSync(file, 'utf8')),
  );
  expect(assuming).toEqual([]);
});
