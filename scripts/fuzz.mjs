// Compares random programs and routines, built, with tsc's output.
import { parseArgs } from 'node:util';
import { throughAnnotate } from '../test/support/annotated.js';
import { differingRoutines } from '../test/support/programs/effects.js';
import { differingErrors } from '../test/support/programs/errors.js';
import { FORMS } from '../test/support/programs/forms.js';
import {
  BATCH_SIZE,
  describeFailure,
  outline,
  runPrograms,
  samplePrograms,
  shrink,
} from '../test/support/programs/generate.js';
import { differingStatements } from '../test/support/programs/statements.js';

const ROUTINES_PER_BUILD = 250;
const SETTINGS = [{}, {}, { target: 'es2017' }, { useDefineForClassFields: false }];
const ROUTINES = { effects: differingRoutines, errors: differingErrors, statements: differingStatements };
const KINDS = ['programs', ...Object.keys(ROUTINES)];

const USAGE = `usage: npm run fuzz -- [seed] [count] [programs per build] [options]
  --kind KIND   only this kind: ${KINDS.join(', ')}
  --form FORM   only programs in this form: ${FORMS.join(', ')}
  --shrink N    shrink and print the first N programs that differ (3); the others get one line each
  --annotate    go through annotate and the stock compiler, in place of a build
Set CLOSURIZE_TINY_BOUNDS=1 to make the analysis widen at once.`;

function readArguments() {
  const several = { type: 'string', multiple: true };
  const options = {
    kind: { ...several, default: KINDS },
    form: several,
    shrink: { type: 'string', default: '3' },
    annotate: { type: 'boolean' },
  };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [seed = Date.now() % 1e9, count = 3000, perBuild = BATCH_SIZE] = positionals.map(Number);
  const shrunk = Number(values.shrink);
  if (![seed, count, perBuild, shrunk].every(Number.isInteger) || count < 1 || perBuild < 1)
    throw new Error('the seed and the counts must be whole numbers');
  const unknown =
    values.kind.find((kind) => !KINDS.includes(kind)) ?? values.form?.find((form) => !FORMS.includes(form));
  if (unknown) throw new Error(`unknown kind or form: ${unknown}`);
  const route = { check: false, ...(values.annotate && { route: throughAnnotate }) };
  return { seed, count, perBuild, shrunk, kinds: values.kind, forms: values.form, route };
}

async function comparePrograms({ seed, count, perBuild, shrunk, forms, route }) {
  const programs = samplePrograms(seed, count, forms);
  let [differing, throwing] = [0, 0];
  for (let start = 0; start < count; start += perBuild) {
    const settings = SETTINGS[(start / perBuild) % SETTINGS.length];
    const results = await runPrograms(programs.slice(start, start + perBuild), settings, route, perBuild);
    throwing += results.filter(({ runsToEnd }) => !runsToEnd).length;
    for (const failure of results.filter(({ differs }) => differs)) {
      const report =
        differing++ < shrunk ? describeFailure(await shrink(failure, settings, route)) : outline(failure.program);
      console.log(`// ${JSON.stringify(settings)} ${report}`);
    }
    console.error(`${start + results.length} of ${count}`);
  }
  console.log(`seed ${seed}: ${differing} of ${count} programs differ; ${throwing} throw under tsc too`);
  return differing;
}

async function compareRoutines(kind, { seed, count, route }) {
  let found = 0;
  for (let start = 0; start < count; start += ROUTINES_PER_BUILD) {
    const failures = await ROUTINES[kind](seed + start, Math.min(ROUTINES_PER_BUILD, count - start), route);
    for (const failure of failures) console.log(failure);
    found += failures.length;
  }
  console.log(`seed ${seed}: ${found} of ${count} routines of ${kind} differ`);
  return found;
}

let run;
try {
  run = readArguments();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}
for (const kind of run.kinds)
  if (await (kind === 'programs' ? comparePrograms(run) : compareRoutines(kind, run))) process.exitCode = 1;
