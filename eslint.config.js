import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** The folders of src/, in the order in which data moves. Each imports only from the rows before its own. */
const LAYERS = [
  ['numerics', 'gpu'],
  ['thermo', 'mesh'],
  ['exact', 'fields'],
  ['case'],
  ['problem'],
  ['schemes'],
  ['run'],
  ['output'],
  ['node'],
];

/** The `covolume` entry runs in a browser too. */
const NODE_ONLY = {
  regex: `^(node:.*|webgpu|${builtinModules.join('|')})$`,
  message: 'Only src/node/ may use Node or Dawn.',
};

function restricting(files, ...patterns) {
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function directionOfImports() {
  const message = 'Imports run one way: see docs/architecture.md.';
  const allBut = (folders) => ({
    regex: `^(\\.\\.?/)+(${LAYERS.flat()
      .filter((folder) => !folders.includes(folder))
      .join('|')})/`,
    message,
  });
  // The entry gathers every folder, so an import of it would go round the rule.
  const entry = { regex: '^(covolume(/node)?|(\\.\\./)+index\\.js)$', message };
  return [
    // A folder that LAYERS lacks, or a file at the top, may import from none.
    restricting('src/**/*.ts', allBut([]), entry, NODE_ONLY),
    restricting('src/index.ts', allBut(LAYERS.slice(0, -1).flat()), NODE_ONLY),
    ...LAYERS.flatMap((row, k) =>
      row.map((folder) =>
        folder === 'node'
          ? restricting('src/node/**/*.ts', entry)
          : restricting(
              `src/${folder}/**/*.ts`,
              allBut([folder, ...LAYERS.slice(0, k).flat()]),
              entry,
              NODE_ONLY,
            ),
      ),
    ),
  ];
}

export default defineConfig(
  { ignores: ['dist', 'runs', '.validation'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['src/**/*.ts', 'demo/**/*.ts', 'bench/**/*.ts', 'scripts/**/*.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  ...directionOfImports(),
  {
    // The workbench is a user of the library like any other.
    files: ['demo/**/*.ts'],
    ignores: ['demo/vite.config.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*', 'covolume/node', '**/src/**'] }] },
  },
);
