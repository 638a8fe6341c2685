import { batchedOutcomes, expectRenamed, expectSameBehaviour, HAZARDS } from './support/hazards.js';

describe('hazards', () => {
  const outcomeOf = batchedOutcomes();
  for (const hazard of HAZARDS) {
    it(hazard.name, async () => {
      const outcome = await outcomeOf(hazard);
      expectSameBehaviour(outcome);
      expectRenamed(hazard, outcome);
    });
  }
});
