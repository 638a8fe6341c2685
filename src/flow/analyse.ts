// Follows every value of a closed program from its first statements. All that is not in it is unknown code.
import { currentBounds } from './bounds.js';
import { solveWithinBudget } from './budget.js';
import { findingsOf, type Findings, type TextFacts } from './findings.js';
import { Heap } from './language/heap.js';
import { runImplicitCalls } from './language/library/implicit-calls.js';
import { describeLibrary } from './language/library/description.js';
import { Modules, type LinkedModule, type Resolve } from './language/modules.js';
import { forEachObject } from './language/properties.js';
import { Reason, type Cause } from './language/reasons.js';
import type { Slot } from './language/slot.js';
import { Call } from './language/values.js';
import { stringsIn, Vocabulary, wordsIn } from './language/vocabulary.js';
import { worstCase } from './worst-case.js';

export type { LinkedModule };

export interface ClosedProgram {
  modules: readonly LinkedModule[];
  resolve: Resolve;
  /** Our own markers start with this. */
  markerPrefix: string;
  /** Why the user wants a name kept on every object. */
  requested(name: string): Cause | undefined;
}

/** What stands in for the facts about functions where values cannot be followed. */
type FactsFromText = (modules: readonly LinkedModule[], resolve: Resolve) => TextFacts;

/** Other code reads, calls and replaces one member, on the object that has it and on that object's heirs. */
function useFromOutside({ key, owner }: Slot, reason: Reason): void {
  const { heap } = owner;
  if (key.kind !== 'name' || !owner.isOurs) return;
  const call = new Call(heap, undefined, heap.noContext, [], heap.unknown.cell);
  heap.escape(call.result, reason);
  forEachObject(owner.family, (object) => {
    const slot = object.get(key);
    slot.keep(reason);
    heap.escape(slot.values, reason);
    forEachObject(slot.values, (method) => method.isOurs && method.call(call, object.cell));
    slot.values.add(heap.unknown);
    slot.use('set');
  });
}

function honourRequests(heap: Heap, { requested }: ClosedProgram): void {
  heap.slots.forEach((slot) => {
    const cause = slot.key.kind === 'name' && requested(slot.key.name);
    // A name that only data spells needs no request here, since a value stands for that data.
    if (cause && cause.rule !== 'data') useFromOutside(slot, new Reason(cause));
  });
}

/** Code that is made from text can use any name that the program's strings spell. */
function honourText(heap: Heap, { modules }: ClosedProgram): void {
  const [node] = heap.facts.codeFromText;
  const words = new Set(modules.flatMap(({ tree }) => stringsIn(tree)).flatMap(wordsIn));
  for (const link of ['prototype', 'constructor']) words.delete(link);
  const reason = heap.reason('data', 'code is made from text here, and a string spells the name', node);
  heap.slots.forEach((slot) => slot.key.kind === 'name' && words.has(slot.key.name) && useFromOutside(slot, reason));
}

export function analyse(program: ClosedProgram & { factsFromText: FactsFromText }): Findings {
  const { modules } = program;
  const trees = modules.map(({ tree }) => tree);
  const heap = new Heap(currentBounds(), new Vocabulary(trees));
  runImplicitCalls(heap);
  honourRequests(heap, program);
  new Modules(heap, modules, program.resolve, program.markerPrefix).load();
  let isSolved = solveWithinBudget(heap);
  if (isSolved && heap.facts.codeFromText.size) {
    honourText(heap, program);
    isSolved = solveWithinBudget(heap);
  }
  const gaveUp: Cause | undefined = isSolved
    ? undefined
    : {
        rule: 'boundary',
        text: 'too many kinds of object meet here for the program to be followed',
        node: heap.facts.busiestPlace(),
      };
  const fromText = program.factsFromText(modules, program.resolve);
  const { defined } = heap.vocabulary;
  const { platform } = describeLibrary();
  return {
    ...(gaveUp ? worstCase(trees, gaveUp, defined, fromText) : findingsOf(heap, fromText)),
    gaveUp,
    isEverDefined: (name) => defined.has(name),
    isPlatformName: (name) => platform.has(name),
    languageNames: heap.library.names,
  };
}
