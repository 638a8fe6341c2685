// The values of a set that can pass a test. A filter lets a value through whenever it is in doubt.
import type { Heap } from './heap.js';
import { ANY_NUMBER, OTHER_LITERAL } from './keys.js';
import { AbstractObject, Container } from './objects.js';
import { forEachObject, holderOf, read } from './properties.js';
import { derive } from './derived.js';
import { StringConstant, Primitive, type TypeTag, type Value, type Values } from './values.js';

const TAGS: readonly TypeTag[] = ['number', 'string', 'symbol', 'object', 'function'];

function asTag(value: Value, tag: TypeTag): Value {
  if (!value.isUnknown) return value;
  const { heap, key } = value;
  return tag === 'number'
    ? heap.tokens.number
    : tag === 'string' && key.kind === 'vague'
      ? heap.tokens.stringFor(key)
      : value;
}

function mayEqual(one: Value, other: Value): boolean {
  if (one === other || one.isUnknown || other.isUnknown) return true;
  if (!one.mayBe('string') || !other.mayBe('string')) return false;
  if (one.key.kind === 'name' && other.key.kind === 'name') return one.key === other.key;
  if (one.key !== OTHER_LITERAL && other.key !== OTHER_LITERAL) return true;
  if (one.key === other.key) return !(one instanceof StringConstant && other instanceof StringConstant);
  return one.key.kind !== 'name' && other.key.kind !== 'name';
}

function typeOf(heap: Heap, values: Values, text: string, isEqual: boolean): Values {
  const tag = text === 'boolean' || text === 'bigint' ? 'number' : TAGS.find((each) => each === text);
  if (!tag) return isEqual && text === 'undefined' ? heap.nothing : values;
  if (isEqual) return derive(heap, values, (value, to) => value.mayBe(tag) && to.add(asTag(value, tag)), `is ${tag}`);
  if (tag === 'number') return values;
  const passes = (value: Value): boolean => TAGS.some((other) => other !== tag && value.mayBe(other));
  return derive(heap, values, (value, to) => passes(value) && to.add(value), `is not ${tag}`);
}

function keepFalsy(value: Value, to: Values): void {
  if (value.isUnknown) for (const falsy of [value.heap.tokens.number, value.heap.tokens.string('')]) to.add(falsy);
  else if (value instanceof Primitive && value.key.kind === 'vague')
    to.add(value.tag === 'number' || value.key === ANY_NUMBER ? value : value.heap.tokens.string(''));
}

function keepArrays(value: Value, to: Values): void {
  if (!(value instanceof AbstractObject)) return;
  const arrays = value.heap.library.prototypeOf('Array');
  if (value instanceof Container) return void (value.kind === 'Array' && to.add(value));
  value.forEachAncestor((ancestor) => (ancestor === arrays || ancestor.isUnknown) && to.add(value));
}

function dropArrays(value: Value, to: Values): void {
  if (!(value instanceof Container && value.kind === 'Array')) to.add(value);
}

export function keepObjects(value: Value, to: Values): void {
  if (value instanceof AbstractObject) to.add(value);
}

function memberValues(value: Value, name: string): Values {
  return holderOf(value).get(value.heap.tokens.name(name)).values;
}

function havingMember(heap: Heap, values: Values, name: string): Values {
  return derive(heap, values, (value, to) => memberValues(value, name).whenFilled(() => to.add(value)), `has ${name}`);
}

function memberEquals(heap: Heap, values: Values, name: string, expected: Values): Values {
  const passing = heap.cell();
  expected.forEach((wanted) => {
    const equal = (found: Value, to: Values): void => void (mayEqual(found, wanted) && to.add(wanted));
    const step = (value: Value, to: Values): void =>
      derive(heap, memberValues(value, name), equal, heap.purpose(wanted, 'equals')).whenFilled(() => to.add(value));
    const key = heap.purpose(wanted, `equals ${name}`);
    derive(heap, values, step, key).flowsTo(passing);
  });
  return passing;
}

/** `isGlobal` tells that the class is named by a global, and so is no class of the language in disguise. */
function instanceOf(heap: Heap, values: Values, classes: Values, isGlobal: boolean): Values {
  const passing = heap.cell();
  forEachObject(read(heap, classes, heap.tokens.name('prototype')), (prototype) => {
    const key = heap.purpose(prototype, 'instanceof');
    const step = (value: Value, to: Values): void => {
      if (!(value instanceof AbstractObject)) return;
      if (value.isUnknown && prototype.isOurs) return derive(heap, heap.escapes.objects, step, key).flowsTo(to);
      value.forEachAncestor((ancestor) => {
        if (ancestor === prototype || ancestor.isUnknown) to.add(value);
        // An unknown class may be one of ours that has escaped.
        else if (prototype.isUnknown) heap.escapes.of(ancestor).whenFilled(() => to.add(value));
      });
    };
    (prototype.isUnknown && !isGlobal ? values : derive(heap, values, step, key)).flowsTo(passing);
  });
  // A bound function has no `prototype`, and answers for its target.
  forEachObject(classes, (each) => each.isOurs && !each.hasOwnPrototype && values.flowsTo(passing));
  return passing;
}

/** `classes` is a single class. A value passes if one of its possible chains of prototypes avoids it. */
function notInstanceOf(heap: Heap, values: Values, classes: Values): Values {
  const passing = heap.cell();
  const prototypes = read(heap, classes, heap.tokens.name('prototype'));
  forEachObject(prototypes, (avoided) => {
    const step = (value: Value, to: Values): void => {
      if (!(value instanceof AbstractObject) || avoided.isUnknown) return to.add(value);
      const seen = new Set<AbstractObject>();
      const climb = (object: AbstractObject): void => {
        if (object.isUnknown) return to.add(value);
        object.prototypes.forEach((next) => {
          if (!next) to.add(value);
          else if (next !== avoided && !seen.has(next)) climb((seen.add(next), next));
        });
      };
      climb(value);
    };
    derive(heap, values, step, heap.purpose(avoided, 'not instanceof')).flowsTo(passing);
  });
  return passing;
}

export const filters = {
  typeOf,
  havingMember,
  memberEquals,
  instanceOf,
  notInstanceOf,
  falsy: (heap: Heap, values: Values): Values => derive(heap, values, keepFalsy),
  isArray: (heap: Heap, values: Values, outcome: boolean): Values =>
    derive(heap, values, outcome ? keepArrays : dropArrays),
};
