import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The pipeline's folders, in order. Each may import only from those before it. */
const STEPS = [
  'diagnostics',
  'syntax',
  'project',
  'surface',
  'emit',
  'link',
  'flow',
  'names',
  'jsdoc',
  'externs',
  'closure',
  'output',
  'inspect',
  'annotate',
  'prefixes',
  'app',
  'commands',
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

const forbidding = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});
const laterThanFlow = `^(\\.\\./)+(${STEPS.slice(STEPS.indexOf('flow') + 1).join('|')})/`;

/** The solver knows nothing of JavaScript, and the analysis nothing of types. */
const partsOfTheAnalysis = [
  forbidding(
    ['src/flow/solver/**'],
    '^(?!\\./)',
    'The solver knows only sets and constraints, and imports nothing from outside its folder.',
  ),
  forbidding(
    ['src/flow/*.ts', 'src/flow/language/**'],
    `${laterThanFlow}|typescript$|/surface/`,
    'The analysis by value knows no types.',
  ),
];

export default defineConfig(
  {
    ignores: [
      '**/dist/',
      '**/node_modules/',
      'test/fixtures/',
      'externs/',
      'examples/*/build/',
      '.scratch/',
      'scripts/bench/data-pages/',
    ],
  },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  { files: ['**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  oneWayImports,
  partsOfTheAnalysis,
);
