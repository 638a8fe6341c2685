// The hazards and the random programs once more, through `annotate`, the stock compiler and `finish`.
import { expect } from 'chai';
import { annotate } from '../../dist/commands/annotate.js';
import { throughAnnotate } from '../support/annotated.js';
import { compare } from '../support/compare.js';
import { failureOf } from '../support/folder.js';
import { batchedOutcomes, expectSameBehaviour, HAZARDS } from '../support/hazards.js';
import { differingRoutines } from '../support/programs/effects.js';
import { differingErrors } from '../support/programs/errors.js';
import { describeFailure, runPrograms, samplePrograms } from '../support/programs/generate.js';
import { differingStatements } from '../support/programs/statements.js';

const ROUTE = { route: throughAnnotate, check: false };

/** Syntax that the compiler itself rejects. */
const REFUSED = {
  'commonjs-default-in-node': 'default import of a CommonJS source',
  'syntax-await-forms': 'await outside a function',
  'syntax-await-lazy-chunk': 'await outside a function',
  'top-level-await': 'await outside a function',
  'syntax-export-forms': 'not a plain identifier',
};

/** One ES module cannot run code before one of its imports. `annotate` warns of that, and suggests this format. */
const FORMATS = { 'setup-before-dependency': 'cjs' };

describe('hazards, annotated', () => {
  const hazards = HAZARDS.map((each) =>
    REFUSED[each.name] || FORMATS[each.name] ? { ...each, batch: each.name } : each,
  );
  const outcomeOf = batchedOutcomes(hazards, (libraries, compilerOptions) => {
    const [name] = Object.keys(libraries);
    const route = REFUSED[name] ? annotate : throughAnnotate;
    return compare(libraries, compilerOptions, { ...ROUTE, route, format: FORMATS[name] });
  });

  for (const hazard of hazards) {
    it(hazard.name, async () => {
      if (!REFUSED[hazard.name]) return expectSameBehaviour(await outcomeOf(hazard));
      const { code, message } = await failureOf(() => outcomeOf(hazard));
      expect(code).to.equal('unsupported-syntax');
      expect(message).to.contain(REFUSED[hazard.name]);
    });
  }
});

describe('hazards, annotated and not finished', () => {
  const hazards = HAZARDS.filter(({ name, options }) => options === '{}' && !REFUSED[name] && !FORMATS[name]);
  const outcomeOf = batchedOutcomes(hazards, (libraries) => compare(libraries, {}, { ...ROUTE, finishes: false }));
  for (const hazard of hazards) it(hazard.name, async () => expectSameBehaviour(await outcomeOf(hazard)));
});

describe('random programs, annotated', () => {
  it('behave as the output of tsc does', async () => {
    const results = await runPrograms(samplePrograms(2, 60, ['typescript']), {}, ROUTE);
    expect(results.filter(({ differs }) => differs).map(describeFailure)).to.deep.equal([]);
  });

  for (const [claim, differing] of [
    ['keep the order of their effects', differingRoutines],
    ['throw where they did, and convert as often', differingErrors],
    ['compute the same from ordinary statements', differingStatements],
  ])
    it(claim, async () => expect(await differing(2, 200, ROUTE)).to.deep.equal([]));
});
