import { compare } from '../compare.js';

/**
 * Builds sources that each declare `routine<index>`, and evaluates `observation` for each `routine`. Gives the sources
 * whose result differs from that of tsc's output, with both results.
 */
export async function differing(prelude, sources, observation, compilerOptions, options) {
  const names = sources.map((_, id) => `routine${id}`).join(', ');
  const run = `export async function run() {
    const results = [];
    for (const routine of [${names}]) results.push(${observation});
    return results;
  }`;
  const library = { 'index.ts': [prelude, ...sources, run].join('\n') };
  const { expected, actual } = (await compare({ library }, { lib: ['es2022'], ...compilerOptions }, options)).library;
  if (expected.threw || actual.threw) throw new Error(expected.threw ?? actual.threw);
  const [wanted, got] = [JSON.parse(expected.returned), JSON.parse(actual.returned)];
  return sources.flatMap((source, at) =>
    wanted[at] === got[at] ? [] : `${source}\n// tsc:       ${wanted[at]}\n// closurize: ${got[at]}\n`,
  );
}
