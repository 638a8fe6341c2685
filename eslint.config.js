import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The pipeline's folders, in order. Each may import only from those before it. */
const STEPS = [
  'diagnostics',
  'project',
  'surface',
  'flow',
  'names',
  'jsdoc',
  'externs',
  'emit',
  'link',
  'closure',
  'output',
  'inspect',
  'annotate',
  'plugin',
  'app',
  'cli',
];

const oneWayImports = STEPS.slice(0, -1).map((step, at) => ({
  files: [`src/${step}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${STEPS.slice(at + 1).join('|')})/`,
            message: `${step}/ may import only from earlier steps of the pipeline.`,
          },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['**/dist/', '**/node_modules/', 'test/fixtures/', 'externs/', 'examples/*/build/', '.scratch/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  { files: ['**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  oneWayImports,
);
