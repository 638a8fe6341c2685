// What the analysis found, as plain data that holds none of the solver's sets.
import { isType, type Node } from '../syntax/tree.js';
import type { FunctionFacts } from './language/facts.js';
import type { Heap } from './language/heap.js';
import { AbstractObject } from './language/objects.js';
import { Slot } from './language/slot.js';
import type { Cause, Reason } from './language/reasons.js';
import type { Spelling } from './language/spelling.js';
import { nameAt } from './language/vocabulary.js';

export type { Cause, FunctionFacts };

/** Whose names a new name could meet: none, those of a consumer who extends its object, or those of its owner. */
export type Exposure = 'internal' | 'extendable' | 'guest';

/** The places that must spell a name alike, because one object can meet them all. */
export interface Group {
  name: string;
  /** The identifiers and the strings of lowered code, in code that can run. */
  sites: Node[];
  /** What keeps it, as far as is known. `hasFurtherCauses` means that the list leaves some out. */
  causes: Cause[];
  hasFurtherCauses: boolean;
  /** Whether any object reaches it, and whether one of those has the member. */
  isMet: boolean;
  isDefined: boolean;
  /** It can be seen without its name, so the optimiser may neither remove nor inline it. */
  isPinned: boolean;
  exposure: Exposure;
  /** Two groups that have a family in common may be on one object. */
  families: number[];
}

export interface Followed {
  groups: Group[];
  functions: ReadonlyMap<Node, FunctionFacts>;
  /** The members of classes and literals that nothing can read. */
  unread: ReadonlySet<Node>;
  /** Calls of `eval` and `Function`. */
  codeFromText: Node[];
  /** Explicit conversions of one of the program's functions to its source. */
  sourceReads: Node[];
  /** The functions and classes whose `name` each place reads. */
  nameReads: ReadonlyMap<Node, Node[]>;
}

/** What the text alone can say about functions. */
export type TextFacts = Pick<Followed, 'functions' | 'codeFromText' | 'sourceReads' | 'nameReads'>;

export interface Findings extends Followed {
  /** Why the values could not be followed within the budget. The rest then keeps every name and every function. */
  gaveUp?: Cause;
  /** Whether the program assigns or defines a name anywhere. */
  isEverDefined(name: string): boolean;
  /** Whether the language or the platform has a member of this name, or the language alone. */
  isPlatformName(name: string): boolean;
  languageNames: ReadonlySet<string>;
}

/** Keys that were listed can be compared with each other, whatever objects they came from. */
const LISTED_FAMILY = 0;

/** Rule 4. The language looks these up in more places than a model could list. */
const LOOKED_UP = new Set(['then', 'next', 'return', 'throw', 'done', 'value', 'length']);
const LOOKED_UP_CAUSE: Cause = { rule: 'foreign', text: 'the language looks for this name' };

/** Through `Object.create`, an object also shows what such a key has put on its prototype. */
function meetsComputedKey(object: AbstractObject, seen = new Set<AbstractObject>()): boolean {
  seen.add(object);
  const isInherited = (prototype: AbstractObject | null): boolean =>
    !!prototype?.isOurs && !prototype.isPrototype && !seen.has(prototype) && meetsComputedKey(prototype, seen);
  return object.meetsComputedKey || object.prototypes.items.some(isInherited);
}

function describe(
  name: string,
  sites: Node[],
  members: Spelling[],
  listed: { meetsComputedString: boolean } | undefined,
): Group {
  const slots = members.filter((member) => member instanceof Slot);
  const reasons = members.flatMap(({ reason }): Reason[] => (reason ? [reason] : []));
  const causes = new Set([...(LOOKED_UP.has(name) ? [LOOKED_UP_CAUSE] : []), ...reasons.map(({ cause }) => cause)]);
  const owners = causes.size ? [] : [...new Set(slots.map(({ owner }) => owner))].filter(({ isOurs }) => isOurs);
  const objects = [...new Set(owners.flatMap((owner) => owner.family.tokens as AbstractObject[]))];
  const meetsString = listed?.meetsComputedString || objects.some((object) => meetsComputedKey(object));
  return {
    name,
    sites,
    causes: [...causes],
    hasFurtherCauses: reasons.some(({ isShared }) => isShared),
    isMet: slots.length > 0,
    isDefined: slots.some(({ isOwn }) => isOwn),
    isPinned: slots.some(({ isPinned }) => isPinned),
    exposure: meetsString && !causes.size ? 'extendable' : 'internal',
    families: [...objects.map(({ id }) => id), ...(listed ? [LISTED_FAMILY] : [])],
  };
}

function groupsOf(heap: Heap): Group[] {
  const sitesByGroup = new Map<Spelling, Node[]>();
  for (const [node, { group }] of heap.facts.sites)
    (sitesByGroup.get(group) ?? sitesByGroup.set(group, []).get(group)!).push(node);
  return [...sitesByGroup].map(([group, sites]) => {
    const name = nameAt(sites[0]!);
    const listed = heap.tokens.listedKeys.get(heap.tokens.name(name));
    return describe(name, sites, group.members(), listed?.spelling.group === group ? listed : undefined);
  });
}

const isNeeded = (slot: Slot): boolean => slot.isUsed() || (slot.key.kind === 'name' && LOOKED_UP.has(slot.key.name));

export function findingsOf(heap: Heap, fromText: TextFacts): Followed {
  const isOurFunction = (value: unknown): boolean =>
    value instanceof AbstractObject &&
    value.isOurs &&
    isType(value.node, [
      'FunctionDeclaration',
      'FunctionExpression',
      'ArrowFunctionExpression',
      'ClassDeclaration',
      'ClassExpression',
    ]) &&
    value.mayBe('function');
  const nameReads = new Map<Node, Node[]>();
  for (const [read, { tokens }] of heap.facts.nameReads) {
    const named = tokens.filter(isOurFunction).map((value) => (value as AbstractObject).node!);
    if (named.length) nameReads.set(read, [...new Set([...(nameReads.get(read) ?? []), ...named])]);
  }

  return {
    groups: groupsOf(heap),
    // What is read from a function that comes back from unknown code, only the text can tell.
    functions: new Map(
      [...heap.facts.functions].map(([node, facts]) => [
        node,
        facts.isVisible ? { ...fromText.functions.get(node), ...facts } : facts,
      ]),
    ),
    unread: new Set([...heap.facts.definitions].flatMap(([member, slots]) => (slots.some(isNeeded) ? [] : member))),
    codeFromText: [...heap.facts.codeFromText],
    sourceReads: [
      ...new Set(
        heap.facts.conversions.flatMap(([node, { tokens }]) =>
          tokens.length && tokens.every(isOurFunction) ? node : [],
        ),
      ),
    ],
    nameReads,
  };
}
