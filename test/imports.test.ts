import { ESLint } from 'eslint';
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
  ['src/output/new.ts', '../case/case.js', true],
  ['src/node/commands/new.ts', 'node:fs', true],
])('%s may import %s: %s', async (filePath, source, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`export type { A } from '${source}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(isAllowed ? [] : ['no-restricted-imports']);
});
