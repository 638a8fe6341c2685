// Compares random programs, built, with tsc's output:   npm run fuzz -- [seed] [count] [programs per build]
import { differingRoutines } from '../test/support/programs/effects.js';
import { describeFailure, runPrograms, samplePrograms, shrink } from '../test/support/programs/generate.js';
import { differingStatements } from '../test/support/programs/statements.js';

const SHRUNK = 3;
const ROUTINES_PER_BUILD = 250;
const SETTINGS = [{}, {}, { target: 'es2017' }, { useDefineForClassFields: false }];

const [seed = Date.now() % 1e9, count = 2000, perBuild = 50] = process.argv.slice(2).map(Number);
if (![seed, count, perBuild].every(Number.isInteger) || count < 1 || perBuild < 1) {
  console.error('usage: npm run fuzz -- [seed] [count] [programs per build]');
  process.exit(2);
}

const programs = samplePrograms(seed, count);
let [differing, throwing] = [0, 0];
for (let start = 0; start < count; start += perBuild) {
  const settings = SETTINGS[(start / perBuild) % SETTINGS.length];
  const results = await runPrograms(programs.slice(start, start + perBuild), settings, { check: false });
  throwing += results.filter(({ expected }) => expected.threw).length;
  for (const failure of results.filter(({ differs }) => differs)) {
    const shown = differing++ < SHRUNK ? await shrink(failure, settings) : failure;
    console.log(`// ${JSON.stringify(settings)}\n${describeFailure(shown)}`);
  }
  console.error(`${start + results.length} of ${count}`);
}
console.log(`seed ${seed}: ${differing} of ${count} programs differ; ${throwing} throw under tsc too`);

async function compareRoutines(kind, differingIn) {
  let found = 0;
  for (let start = 0; start < count; start += ROUTINES_PER_BUILD) {
    const failures = await differingIn(seed + start, Math.min(ROUTINES_PER_BUILD, count - start));
    for (const failure of failures) console.log(failure);
    found += failures.length;
  }
  console.log(`seed ${seed}: ${found} of ${count} routines of ${kind} differ`);
  return found;
}

differing += await compareRoutines('effects', (from, size) => differingRoutines(from, size, { check: false }));
differing += await compareRoutines('statements', differingStatements);
process.exitCode = differing ? 1 : 0;
