// The edition of JavaScript that the optimised code may use.
import { minifySync } from 'oxc-minify';
import ts from '#typescript';
import { syntaxTargetOf } from '../link/syntax-target.js';
import type { Tree } from '../syntax/tree.js';
import { Unsuitable, type Target } from './bundle.js';

const { ES2015, ES2016, ES2019, ES2020, ES2021, ES2022 } = ts.ScriptTarget;

/** Oldest first, the syntax that the optimisers bring in, under esbuild's names for it. */
export const FEATURES = [
  { name: 'arrow', edition: ES2015, example: 'f(()=>a)', trace: '=>' },
  { name: 'template-literal', edition: ES2015, example: 'f(`${a}`)', trace: '`' },
  { name: 'exponent-operator', edition: ES2016, example: 'f(a**b)', trace: '**' },
  { name: 'optional-catch-binding', edition: ES2019, example: 'try{f()}catch{}', trace: 'catch{' },
  { name: 'nullish-coalescing', edition: ES2020, example: 'f(a??b)', trace: '??' },
  { name: 'optional-chain', edition: ES2020, example: 'f(a?.b)', trace: '?.' },
  { name: 'logical-assignment', edition: ES2021, example: 'a||=b', trace: '||=' },
];

/** The minifier has a table of engines. It brings into this code each feature that an engine supports. */
const SAMPLE = 'f((a,b)=>{a||(a=b);try{b("a")}catch(e){}return[a==null?void 0:a.b,a!=null?a:b,Math.pow(a,b)]})';

/** The minifier writes nothing for an engine that it does not know, which then supports nothing. */
function newestAllowed({ engines, supported }: Target): number {
  const samples = engines.map((target) => minifySync('sample.mjs', SAMPLE, { compress: { target } }).code);
  const lacking = FEATURES.find(
    ({ name, trace }) => !(supported[name] ?? samples.every((code) => code.includes(trace))),
  );
  return lacking ? lacking.edition - 1 : ES2022;
}

export function editionFor(target: Target, trees: readonly Tree[]): ts.ScriptTarget {
  const allowed = newestAllowed(target);
  const used = syntaxTargetOf(trees) ?? (target.supported.arrow ? ES2015 : undefined);
  if (allowed < ES2015 || (used === undefined && !target.isFinal))
    throw new Unsuitable('the scripts are ES5, and the optimised code would need ES2015', {
      remedy: 'give the bundler a target of ES2015 or later; in Rollup, set `output.generatedCode` to "es2015"',
    });
  return target.isFinal ? allowed : Math.min(allowed, used!);
}
