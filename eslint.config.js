import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'runs'] },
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
  {
    // The `covolume` entry runs in a browser too.
    files: ['src/**/*.ts', 'demo/**/*.ts'],
    ignores: ['src/node/**', 'demo/vite.config.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*', '**/node/*', 'webgpu'] }] },
  },
  {
    // The workbench is a user of the library like any other.
    files: ['demo/**/*.ts'],
    ignores: ['demo/vite.config.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*', 'covolume/node', '**/src/**'] }] },
  },
);
