import { expect } from 'chai';
import { differingRoutines } from './support/programs/effects.js';
import { differingErrors } from './support/programs/errors.js';
import { describeFailure, runPrograms, samplePrograms } from './support/programs/generate.js';
import { QUIET } from './support/programs/observations.js';
import { differingStatements } from './support/programs/statements.js';

describe('random programs', () => {
  let results;
  // Most stories rightly keep their names, so some are taken that do not reflect on their object.
  const alone = samplePrograms(2, 96, ['typescript'])
    .map((each) => ({ ...each, stories: each.stories.slice(0, 1) }))
    .filter(
      ({ stories: [{ names, observations }] }) =>
        names[0].endsWith('_') && observations.every((name) => QUIET.includes(name)),
    );
  before(async () => (results = await runPrograms([...alone, ...samplePrograms(1, 24)])));

  it('behave as the output of tsc does', () => {
    expect(results.filter(({ differs }) => differs).map(describeFailure)).to.deep.equal([]);
  });

  it('mostly run to their end, and often lose a name, so that the comparison means something', () => {
    const losesName = ({ program, code }) =>
      program.stories.some(({ names: [key] }) => key.endsWith('_') && !code.includes(key.slice(0, -1)));
    expect(results.filter(({ runsToEnd }) => runsToEnd).length).to.be.above(results.length * 0.8);
    expect(results.filter(losesName).length).to.be.above(alone.length * 0.15);
  });
});

describe('random routines', () => {
  it('keep the order of their effects', async () => expect(await differingRoutines(1, 150)).to.deep.equal([]));
  it('throw where they did, and convert as often', async () => expect(await differingErrors(1, 250)).to.deep.equal([]));
  it('compute the same from ordinary statements', async () =>
    expect(await differingStatements(1, 100)).to.deep.equal([]));
});
