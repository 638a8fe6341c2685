// Samples random programs, compares their builds with tsc's output, and shrinks those that differ.
import fc from 'fast-check';
import { compare } from '../compare.js';
import { DECLARATIONS } from './declarations.js';
import { filesOf, FORMS } from './forms.js';
import { OBSERVATIONS, QUIET } from './observations.js';
import { PASSES, ROUND_TRIPS } from './passes.js';
import { writeProgram } from './story.js';

/** Few, so that unrelated objects share names. Some are what renaming gives, or what the standard library uses. */
const NAMES = ['alpha_', 'beta_', 'gamma_', 'delta_', 'omega_', 'kappa_', 'e', 't', 'value'];
const METHODS = ['total_', 'total_', 'weigh_', 'weigh_', 'add', 'test'];

const oneOf = (table) => fc.constantFrom(...Object.keys(table));

const pass = fc.oneof({ arbitrary: oneOf(PASSES), weight: 5 }, oneOf(ROUND_TRIPS));

// Half of the stories are short, since one pass that rightly keeps a name would hide the fault of another.
const story = fc.record({
  names: fc.shuffledSubarray(NAMES, { minLength: 3, maxLength: 3 }),
  method: fc.constantFrom(...METHODS),
  declaration: oneOf(DECLARATIONS),
  passes: fc.oneof(fc.array(pass, { maxLength: 1 }), fc.array(pass, { minLength: 1, maxLength: 3 })),
  observations: fc.array(fc.oneof(fc.constantFrom(...QUIET), oneOf(OBSERVATIONS)), { minLength: 1, maxLength: 2 }),
});

/** Half of the programs are TypeScript, unless `forms` says otherwise. */
export function samplePrograms(seed, count, forms) {
  const form = forms ? fc.constantFrom(...forms) : fc.oneof(fc.constant(FORMS[0]), fc.constantFrom(...FORMS.slice(1)));
  const program = fc.record({ form, stories: fc.array(story, { minLength: 1, maxLength: 4 }) });
  return fc.sample(program, { seed, numRuns: count, unbiased: true });
}

/** The programs as a table of libraries. */
export const librariesOf = (programs) =>
  Object.fromEntries(programs.map(({ form, stories }, at) => [`p${at}`, filesOf(writeProgram(stories, at), form, at)]));

/** All programs of a build share one consumer, so in a larger one their values would run together. */
export const BATCH_SIZE = 8;

/** Builds programs together. Each result has what tsc's output and ours gave, and whether they `differ`. */
export async function runPrograms(programs, compilerOptions, options, perBuild = BATCH_SIZE) {
  const results = [];
  for (let at = 0; at < programs.length; at += perBuild)
    results.push(...(await runBatch(programs.slice(at, at + perBuild), compilerOptions, options)));
  return results;
}

async function runBatch(programs, compilerOptions, options) {
  const libraries = librariesOf(programs);
  const outcomes = await compare(libraries, { lib: ['es2022'], ...compilerOptions }, options);
  return Object.entries(outcomes).map(([name, { expected, actual, code }], at) => ({
    program: programs[at],
    files: libraries[name],
    expected,
    actual,
    code,
    runsToEnd: !!expected.returned && !expected.returned.endsWith('"threw"]'),
    differs: expected.returned !== actual.returned,
  }));
}

const without = (list) => list.map((_, at) => list.toSpliced(at, 1));

function simplerStories(each) {
  const fewerObservations = each.observations.length > 1 ? without(each.observations) : [];
  return [
    ...without(each.passes).map((passes) => ({ ...each, passes })),
    ...fewerObservations.map((observations) => ({ ...each, observations })),
    ...(each.declaration === 'interface' ? [] : [{ ...each, declaration: 'interface' }]),
  ];
}

/** A smallest program that still differs. fast-check would build each candidate apart; here a round is one build. */
export async function shrink(failure, compilerOptions, options) {
  const { form, stories } = failure.program;
  const candidates = [
    ...(stories.length > 1 ? [...stories.map((each) => [each]), ...without(stories)] : []),
    ...stories.flatMap((each, at) => simplerStories(each).map((changed) => stories.with(at, changed))),
  ].map((simpler) => ({ form, stories: simpler }));
  if (form !== FORMS[0]) candidates.push({ form: FORMS[0], stories });
  const results = candidates.length ? await runPrograms(candidates, compilerOptions, options) : [];
  const smaller = results.find(({ differs }) => differs);
  return smaller ? shrink(smaller, compilerOptions, options) : failure;
}

/** One line that names the parts of a program. */
export const outline = ({ form, stories }) =>
  `${form}: ${stories.map((each) => [each.declaration, ...each.passes, each.observations.join('+')].join(' > ')).join('; ')}`;

export function describeFailure({ program, files, expected, actual }) {
  const shown = Object.entries(files).filter(([name]) => !name.endsWith('.json'));
  return [
    `// ${outline(program)}`,
    ...shown.map(([name, text]) => `// ${name}\n${text}`),
    `// tsc:       ${expected.returned ?? expected.threw}`,
    `// closurize: ${actual.returned ?? actual.threw}\n`,
  ].join('\n');
}
