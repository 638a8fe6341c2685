// The shields that keep Closure from changing what code does. They add only calls of the marker `use` and JSDoc tags,
// so they serve both a build, which takes them out again, and annotated modules, which run with them.
import { convertsWithEffects } from '../syntax/conversions.js';
import { CLASSES, plainKey, type Tree } from '../syntax/tree.js';
import type { Shielding, Survey } from './shielding.js';
import { findNamesOnThis } from './shields/aliases.js';
import { findNonClasses, shieldBaseFunctions } from './shields/base-functions.js';
import { shieldClassNames } from './shields/class-names.js';
import type { Notes } from './shields/comments.js';
import { shieldControlFlow } from './shields/control-flow.js';
import { shieldEarlyReads } from './shields/early-reads.js';
import { findInertMethods, findTriedMethods, shieldErrors } from './shields/errors.js';
import { shieldFolding } from './shields/folding.js';
import {
  findTakenNames,
  shieldAsyncResults,
  shieldClosures,
  shieldFieldFunctions,
  shieldMethodNames,
  shieldParameters,
  shieldTaggedTemplates,
} from './shields/functions.js';
import { shieldHiddenEffects } from './shields/hidden-effects.js';
import { shieldInstanceTests } from './shields/instance-tests.js';
import { shieldKeys } from './shields/keys.js';
import { shieldBindings } from './shields/patterns.js';
import { findAccessors, shieldReads } from './shields/reads.js';
import { shieldTexts } from './shields/texts.js';

export function surveyWhole(trees: Tree[]): Survey {
  return {
    ...findAccessors(trees),
    inertMethods: findInertMethods(trees),
    triedMethods: findTriedMethods(trees),
    subclassesExist: trees.some((tree) => tree.all(...CLASSES).some(({ superClass }) => superClass)),
    nonClasses: findNonClasses(trees),
    takenNames: findTakenNames(trees),
    namesOnThis: findNamesOnThis(trees),
    hasBigints: trees.some((tree) => tree.all('Literal').some(({ value }) => typeof value === 'bigint')),
    definesHasInstance: trees.some((tree) =>
      tree.all('MemberExpression').some((member) => plainKey(member)?.name === 'hasInstance'),
    ),
    convertsWithEffects: trees.some(convertsWithEffects),
  };
}

export function applyBehaviourShields(shielding: Shielding, notes: Notes): void {
  shieldKeys(shielding);
  shieldReads(shielding);
  shieldBindings(shielding);
  shieldErrors(shielding);
  shieldEarlyReads(shielding);
  shieldHiddenEffects(shielding);
  shieldInstanceTests(shielding);
  shieldControlFlow(shielding);
  shieldFolding(shielding);
  shieldTexts(shielding);
  shieldParameters(shielding, notes);
  shieldClosures(shielding);
  shieldFieldFunctions(shielding);
  shieldAsyncResults(shielding);
  shieldTaggedTemplates(shielding);
  shieldMethodNames(shielding);
  shieldClassNames(shielding);
  shieldBaseFunctions(shielding);
}
