// The key of a member expression, a literal's property, a pattern's property or a class member.
import type * as estree from 'estree';
import { FUNCTIONS, isType, type Node } from '../../../syntax/tree.js';
import { derive } from '../derived.js';
import { fieldsOf } from '../fields.js';
import { keepObjects } from '../filters.js';
import { ANY_NUMBER, ANY_STRING, indexKey, UNLISTED, type Key } from '../keys.js';
import { AbstractObject } from '../objects.js';
import type { Slot } from '../slot.js';
import {
  byLanguage,
  callEach,
  defineAccessor,
  forEachKey,
  forEachObject,
  prototypesOf,
  read,
  write,
  type Speller,
} from '../properties.js';
import { Spelling } from '../spelling.js';
import { useAsText } from '../text.js';
import { Call, type Value, type Values } from '../values.js';
import { readsListedObject } from './listings.js';
import type { Walk } from './walk.js';

export type Keyed = estree.MemberExpression | estree.Property | estree.MethodDefinition | estree.PropertyDefinition;

/** Runs an access for each key that a member can have. */
export type Keys = (access: (key: Key, speller: Speller) => void) => void;

function keyNode(member: Keyed): Node {
  return member.type === 'MemberExpression' ? member.property : member.key;
}

/** The key, where the text alone gives it. */
export function staticKey(walk: Walk, member: Keyed): [Key, Speller] | undefined {
  const { heap, unit } = walk;
  const node = keyNode(member);
  if (node.type === 'PrivateIdentifier') return [walk.grammar.privateKey(unit, node), byLanguage(heap)];
  if (node.type === 'Identifier' && !member.computed) return [heap.tokens.name(node.name), heap.facts.site(node)];
  if (node.type === 'Literal' && typeof node.value === 'number') return [indexKey(node.value), byLanguage(heap)];
  const text = unit.constantString(node);
  return text === undefined ? undefined : [heap.tokens.keyOf(text), walk.keyReason(node)];
}

/** Evaluates a computed key, once. */
export function keysOf(walk: Walk, member: Keyed): Keys {
  const known = staticKey(walk, member);
  if (known) return (access) => access(...known);
  const node = keyNode(member);
  const values = walk.evaluate(node);
  if (values === walk.heap.tokens.number.cell) return (access) => access(ANY_NUMBER, byLanguage(walk.heap));
  const reason = walk.keyReason(node);
  // An array is converted to a key through its elements.
  useAsText(walk.heap, derive(walk.heap, values, keepObjects), reason);
  return (access) => forEachKey(walk.heap, values, reason, access);
}

/** The objects on which a member expression looks its key up. */
export function holdersOf(walk: Walk, { object }: estree.MemberExpression): Values {
  return object.type === 'Super' ? prototypesOf(walk.heap, walk.frame.owner.home!.object.cell) : walk.evaluate(object);
}

/** An accessor that is reached through `super` runs on `this`, with `args`. Gives what it returns. */
export function runInheritedAccessors(walk: Walk, node: estree.MemberExpression, keys: Keys, args: Values[]): Values {
  const { heap, frame } = walk;
  const call = new Call(heap, node, frame.context, args);
  const run = (slot: Slot): void =>
    slot.forEachAccessor(
      ({ kind, functions }) => (kind === 'set') === args.length > 0 && callEach(functions, call, frame.owner.receiver),
    );
  forEachObject(holdersOf(walk, node), (holder) =>
    keys((key, speller) => {
      if (key.kind === 'vague') return holder.forEachMember(run);
      if (speller instanceof Spelling) speller.join(holder.lookUp(key));
      run(holder.lookUp(key));
    }),
  );
  return call.result;
}

/** Assigns to a member whose object and key have been evaluated. */
export function writeMember(
  walk: Walk,
  node: estree.MemberExpression,
  owners: Values,
  keys: Keys,
  values: Values,
): void {
  keys((key, speller) => write(walk.heap, owners, key, values, speller));
  if (node.object.type === 'Super') runInheritedAccessors(walk, node, keys, [values]);
}

export function readMember(walk: Walk, objects: Values, member: Keyed): Values {
  const known = staticKey(walk, member);
  if (known) return read(walk.heap, objects, ...known);
  const keys = keysOf(walk, member);
  const isListed = member.type === 'MemberExpression' && readsListedObject(walk.unit, member);
  const values = isListed ? readListed(walk, objects, keys) : readKeys(walk, objects, keys);
  walk.heap.facts.keyedReads.push([member, values]);
  return values;
}

const keepPlain = (value: Value, to: Values): void =>
  void (value instanceof AbstractObject && value.isOurs && to.add(value));
const dropPlain = (value: Value, to: Values): void =>
  void ((value instanceof AbstractObject && value.isOurs) || to.add(value));

/** The names that an object has are listed one by one, so a vague key only stands for what it has beyond those. */
function readListed({ heap }: Walk, objects: Values, keys: Keys): Values {
  const values = heap.cell();
  keys((key, speller) => {
    if (key.kind !== 'vague' || key.form !== 'computed') return read(heap, objects, key, speller).flowsTo(values);
    read(heap, derive(heap, objects, keepPlain), UNLISTED, speller).flowsTo(values);
    fieldsOf(heap, derive(heap, objects, dropPlain), 'inherited').forEach(
      (field) => field.key.kind === 'vague' && field.values.flowsTo(values),
    );
  });
  return values;
}

export function readKeys({ heap }: Walk, objects: Values, keys: Keys): Values {
  const values = heap.cell();
  keys((key, speller) => read(heap, objects, key, speller).flowsTo(values));
  return values;
}

/** Gives an object a member of its literal or its class. */
export function defineMember(
  walk: Walk,
  object: AbstractObject,
  member: Exclude<Keyed, estree.MemberExpression>,
  keys: Keys,
  values: Values,
): void {
  const { heap } = walk;
  const kind = member.type === 'PropertyDefinition' ? 'field' : member.kind;
  keys((key, speller) => {
    if (kind === 'get' || kind === 'set') defineAccessor(object, key, kind, values);
    const isEnumerable = member.type !== 'MethodDefinition' && key.kind !== 'private-name';
    const stored = kind === 'get' || kind === 'set' ? heap.nothing : values;
    const slot = object.define(key, stored, isEnumerable ? 'enumerable' : 'hidden');
    if (speller instanceof Spelling) speller.join(slot);
    else if (key.kind === 'name' || key.kind === 'vague') slot.keep(speller);
    // Such a key may be a symbol from elsewhere, under which the language or other code looks for a method.
    const isMethod = member.type === 'MethodDefinition' || (member.type === 'Property' && member.method);
    if (isMethod && key === ANY_STRING) heap.escapes.reached.take(object.family, slot.reason!);
    if (member.computed || key.kind === 'vague' || object.isUnknown) return;
    if (kind !== 'field') slot.isFixed = !slot.isLinked;
    slot.isMethod = slot.isFixed && isType(member.value ?? undefined, FUNCTIONS);
    const slots = heap.facts.definitions.get(member) ?? [];
    heap.facts.definitions.set(member, slots);
    slots.push(slot);
  });
}
