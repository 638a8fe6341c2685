// Random programs: each follows a few objects from a declaration, through some hands, to an observation.
import fc from 'fast-check';
import { compare } from '../compare.js';
import { DECLARATIONS, NAMES, OBSERVATIONS, PASSES, QUIET, SHARED } from './parts.js';

const oneOf = (table) => fc.constantFrom(...Object.keys(table));

const story = fc.record({
  names: fc.shuffledSubarray(NAMES, { minLength: 3, maxLength: 3 }),
  declaration: oneOf(DECLARATIONS),
  passes: fc.array(oneOf(PASSES), { maxLength: 3 }),
  observations: fc.array(fc.oneof(fc.constantFrom(...QUIET), oneOf(OBSERVATIONS)), { minLength: 1, maxLength: 2 }),
});

const program = fc.array(story, { minLength: 1, maxLength: 4 });

function tell({ names: [key, other, absent], declaration, passes, observations }, id) {
  const words = { id, key, other, absent, n: 10 * id + 1 };
  const fill = (part, step) => part(words).replaceAll('$', `v${id}_${step}`).replace(/\bT\b/g, `T${id}`);
  const [top, made] = DECLARATIONS[declaration](words);
  const values = [made, ...passes.map((name, step) => fill(PASSES[name], step))];
  const body = [
    ...values.map((value, step) => `const v${id}_${step}: T${id} = ${value};`),
    ...observations.map((name) => `out.push(${fill(OBSERVATIONS[name], passes.length)});`),
  ];
  return { top, body };
}

export function sourceOf(stories) {
  const told = stories.map(tell);
  const code = [
    ...told.map(({ top }) => top),
    'declare function structuredClone<T>(value: T): T;',
    'export async function run() {',
    '  const out: unknown[] = [];',
    ...told.flatMap(({ body }) => body.map((line) => `  ${line}`)),
    '  return out;',
    '}',
  ].join('\n');
  const imported = new Set(code.match(/(?<=lib\.)\w+/g));
  return `import { ${[...imported].join(', ')} } from './shared.js';\n${code.replaceAll('lib.', '')}`;
}

function filesOf(stories) {
  const source = sourceOf(stories);
  const imported = source.split('\n')[0].match(/\w+/g);
  const shared = SHARED.split('\n').filter((line) => imported.includes(line.split(/[^\w*]+/)[2]));
  return { 'index.ts': source, 'shared.ts': `${shared.join('\n')}\nexport {};` };
}

export const samplePrograms = (seed, count) => fc.sample(program, { seed, numRuns: count, unbiased: true });

/** Builds programs together. Each result has what tsc's output and ours gave, and whether they `differ`. */
export async function runPrograms(programs, compilerOptions, options) {
  const libraries = programs.map((each, at) => [`p${at}`, filesOf(each)]);
  const outcomes = Object.values(
    await compare(Object.fromEntries(libraries), { lib: ['es2022'], ...compilerOptions }, options),
  );
  return outcomes.map(({ expected, actual, code }, at) => ({
    program: programs[at],
    expected,
    actual,
    code,
    // The text of an error holds names.
    differs: expected.threw ? !actual.threw : expected.returned !== actual.returned,
  }));
}

const without = (list) => list.map((_, at) => list.toSpliced(at, 1));

/** A smallest program that still differs. fast-check would build each candidate apart; here a round is one build. */
export async function shrink(failure, compilerOptions) {
  const stories = failure.program;
  const simpler = (each) => [
    ...without(each.passes).map((passes) => ({ ...each, passes })),
    ...(each.observations.length > 1 ? without(each.observations) : []).map((observations) => ({
      ...each,
      observations,
    })),
  ];
  const candidates = [
    ...(stories.length > 1 ? [...stories.map((each) => [each]), ...without(stories)] : []),
    ...stories.flatMap((each, at) => simpler(each).map((changed) => stories.with(at, changed))),
  ];
  const smaller = candidates.length && (await runPrograms(candidates, compilerOptions)).find(({ differs }) => differs);
  return smaller ? shrink(smaller, compilerOptions) : failure;
}

export const describeFailure = ({ program: stories, expected, actual }) =>
  `${sourceOf(stories)}\n// tsc:       ${expected.returned ?? expected.threw}\n// closurize: ${actual.returned ?? actual.threw}\n`;
