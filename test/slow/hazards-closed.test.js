// The hazards once more, each joined with its consumer as a program that exports nothing. The analysis then sees the
// consumer's code, and Closure may inline and remove far more. Only behaviour is judged.
import path from 'node:path';
import json from '@rollup/plugin-json';
import { expect } from 'chai';
import forEsbuild from 'closurize/esbuild';
import forRollup from 'closurize/rollup';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import { buildStrictly, compare } from '../support/compare.js';
import { batchedOutcomes, expectSameBehaviour, HAZARDS } from '../support/hazards.js';

/** The program leaves its result in a global, from where a consumer that imports nothing fetches it. */
function asProgram({ name, files, ...rest }) {
  const place = `globalThis[Symbol.for('${name}')]`;
  const program = {
    'consumer.mjs': files['use.mjs'] ?? 'export default (library) => library.run();',
    'main.ts': `import use from './consumer.mjs';\nimport * as library from './index.js';\n${place} = use(library);`,
    'use.mjs': `export default () => ${place};`,
  };
  return { ...rest, name, files: { ...files, ...program } };
}

/**
 * Bundles tsc's output with and without the plugin, since a bundler and its minifier change some behaviour by
 * themselves. With `debug` the plugin writes its result even where that is no smaller.
 */
const throughPlugin =
  (bundle, makePlugin) =>
  async ({ cwd, entries }) => {
    const inputs = entries.map((entry) => entry.replace(/\.ts$/, ''));
    const table = (outputOf) =>
      Object.fromEntries(inputs.map((each) => [outputOf(each), path.join(cwd, 'plain', `${each}.js`)]));
    await bundle(table(String), path.join(cwd, 'bundled'), []);
    const outputs = table(inputs.length > 1 ? String : () => 'main');
    const warnings = await bundle(outputs, path.join(cwd, 'dist'), [makePlugin({ cwd, debug: true })]);
    expect(warnings.filter((text) => /bundle-unchanged|compiler-skipped|code-untouched/.test(text))).to.deep.equal([]);
    return { baseline: 'bundled' };
  };

async function minifyWithEsbuild(entryPoints, outdir, plugins) {
  const settings = {
    bundle: true,
    minify: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    packages: 'external',
  };
  const { warnings } = await esbuild.build({ ...settings, entryPoints, outdir, plugins, logLevel: 'silent' });
  return warnings.map(({ text }) => text);
}

async function bundleWithRollup(input, dir, plugins) {
  const warnings = [];
  const external = (specifier) => !specifier.startsWith('.') && !path.isAbsolute(specifier);
  const onLog = (_level, { message }) => warnings.push(message);
  await (await rollup({ input, plugins: [json(), ...plugins], external, onLog, treeshake: false })).write({ dir });
  return warnings;
}

const asOneProgram = (options) => buildStrictly({ ...options, check: false });

const ROUTES = {
  'as one program': asOneProgram,
  "minified, through esbuild's plugin": throughPlugin(minifyWithEsbuild, forEsbuild),
  "through Rollup's plugin": throughPlugin(bundleWithRollup, forRollup),
};

for (const [title, route] of Object.entries(ROUTES)) {
  describe(`hazards, ${title}`, () => {
    // The bundlers, as they are set up here, join only ES modules.
    const isCommonJs = ({ files }) => Object.keys(files).some((file) => file.endsWith('.cts'));
    const hazards = HAZARDS.filter((hazard) => route === asOneProgram || !isCommonJs(hazard)).map(asProgram);
    const outcomeOf = batchedOutcomes(hazards, (programs, options) =>
      compare(programs, options, { route, entry: 'main' }),
    );
    for (const hazard of hazards) it(hazard.name, async () => expectSameBehaviour(await outcomeOf(hazard)));
  });
}
