// In a shared build, a neighbour can keep a name or switch on a shield.
import { batchedOutcomes, expectRenamed, expectSameBehaviour, HAZARDS } from '../support/hazards.js';

describe('hazards, each built alone', () => {
  const hazards = HAZARDS.map((hazard) => ({ ...hazard, batch: hazard.name }));
  const outcomeOf = batchedOutcomes(hazards);

  hazards.forEach((hazard, at) =>
    it(hazard.name, async () => {
      const outcome = outcomeOf(hazard);
      // The next case is prepared while Closure works on this one. Its own test reports a failure.
      if (hazards[at + 1]) outcomeOf(hazards[at + 1]).catch(() => {});
      expectSameBehaviour(await outcome);
      expectRenamed(hazard, await outcome);
    }),
  );
});
