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
  // Once a case is loaded, nothing reads its text or its files again.
  const readers = { regex: '/case/(formats/|load\\.js$)', message };
  const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));
  const rulesOf = (folder) => [
    allBut([folder, ...LAYERS.slice(0, rowOf(folder)).flat()]),
    readers,
    entry,
    NODE_ONLY,
  ];
  return [
    // A folder that LAYERS lacks, or a file at the top, may import from none.
    restricting('src/**/*.ts', allBut([]), entry, NODE_ONLY),
    restricting('src/index.ts', allBut(LAYERS.slice(0, -1).flat()), NODE_ONLY),
    ...LAYERS.flat().map((folder) =>
      folder === 'node'
        ? restricting('src/node/**/*.ts', entry)
        : restricting(`src/${folder}/**/*.ts`, ...rulesOf(folder)),
    ),
    // Within case/, text becomes data, then settings, and then a Case.
    restricting('src/case/{formats,schema}/**/*.ts', ...rulesOf('case'), {
      regex: '^(\\.\\./)+(resolve/|(case|load)\\.js$)',
      message,
    }),
  ];
}

const SCHEME_NAME = 'Literal[value=/^(flic|godunov|implicit)$/]';

/** What each seam of docs/architecture.md forbids, and where. */
const SEAMS = {
  scheme: {
    selector: `:matches(BinaryExpression, SwitchCase, MemberExpression[property.name='includes'] > ArrayExpression) > ${SCHEME_NAME}`,
    message: "Ask the scheme's definition in schemes/registry.ts, and do not test its name.",
  },
  gas: {
    selector: "BinaryExpression[operator='instanceof'][right.name=/(Gas|Mixture|Medium)$/]",
    message: 'Ask the gas or the medium, and do not test its class.',
  },
  spacing: {
    selector:
      ':matches(MemberExpression > .property, ObjectPattern > Property > .key)[name=/^(spacing|inverseSpacing)$/]',
    message: "Ask the mesh's Metrics for the width of a cell.",
  },
  axes: {
    selector:
      ":matches(BinaryExpression[operator=/^(<|>=)$/][left.name='side'][right.raw=/^[24]$/], BinaryExpression[operator='-'][left.value=1][right.name='axis'])",
    message: 'Use the axes and sides of mesh/metrics.ts, which do not assume two axes.',
  },
};

function seams() {
  const keeping = (files, ...kept) => ({ files, rules: { 'no-restricted-syntax': ['error', ...kept] } });
  const { scheme, gas, spacing, axes } = SEAMS;
  return [
    keeping(['src/**/*.ts', 'demo/**/*.ts'], scheme, gas),
    keeping(['src/case/**/*.ts'], gas),
    keeping(['src/thermo/**/*.ts'], scheme),
    keeping(['src/schemes/**/*.ts'], scheme, gas, spacing, axes),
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
  ...seams(),
  {
    // The workbench is a user of the library like any other.
    files: ['demo/**/*.ts'],
    ignores: ['demo/vite.config.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*', 'covolume/node', '**/src/**'] }] },
  },
);
