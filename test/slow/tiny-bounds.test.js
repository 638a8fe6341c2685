// With tiny bounds the analysis widens at once. That may keep more names, but must never change behaviour.
import { expect } from 'chai';
import { batchedOutcomes, expectSameBehaviour, HAZARDS } from '../support/hazards.js';
import { describeFailure, runPrograms, samplePrograms } from '../support/programs/generate.js';

describe('with tiny bounds', () => {
  before(() => (process.env.CLOSURIZE_TINY_BOUNDS = '1'));
  after(() => delete process.env.CLOSURIZE_TINY_BOUNDS);

  const outcomeOf = batchedOutcomes();
  for (const hazard of HAZARDS) it(hazard.name, async () => expectSameBehaviour(await outcomeOf(hazard)));

  for (const seed of [2, 3, 4, 5]) {
    it(`random programs of seed ${seed}`, async () => {
      const results = await runPrograms(samplePrograms(seed, 50));
      expect(results.filter(({ differs }) => differs).map(describeFailure)).to.deep.equal([]);
    });
  }
});
