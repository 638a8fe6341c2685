// The forms in which a random program reaches a build: as its sources, or as a bundled package of plain JavaScript.
import { minifySync } from 'oxc-minify';
import ts from '#typescript';

const transpile = (compilerOptions) => (text) =>
  ts.transpileModule(text, { compilerOptions: { target: 'es2022', module: 'esnext', ...compilerOptions } }).outputText;

const JAVASCRIPT = {
  esm: { type: 'module', convert: transpile({}) },
  minified: { type: 'module', convert: (text) => minifySync('index.mjs', transpile({})(text), { module: true }).code },
  commonjs: { type: 'commonjs', convert: transpile({ module: 'commonjs', useDefineForClassFields: false }) },
  // Classes become constructor functions, and async functions become state machines.
  es5: { type: 'commonjs', convert: transpile({ module: 'commonjs', target: 'es5', downlevelIteration: true }) },
};

export const FORMS = ['typescript', ...Object.keys(JAVASCRIPT)];

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** The table of files that `compare` takes, for what `writeProgram` gave. */
export function filesOf({ index, shared, exports, declarations, consumer, dependency }, form, number) {
  const around = { 'use.mjs': consumer, ...under(`packages/outside${number}`, dependency) };
  if (form === 'typescript') return { 'index.ts': index, 'shared.ts': shared, ...around };
  const { type, convert } = JAVASCRIPT[form];
  return {
    'index.ts': `export { ${exports.join(', ')} } from 'inside${number}';`,
    ...under(`bundled/inside${number}`, {
      'package.json': JSON.stringify({ type, main: 'index.js' }),
      'index.d.ts': declarations,
      'index.js': convert(index),
      'shared.js': convert(shared),
    }),
    ...around,
  };
}
