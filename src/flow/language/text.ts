// Where a listed key stops being a key: as text, or compared with a string that renaming leaves as it is.
import type { Operation } from '../solver/solver.js';
import type { Heap } from './heap.js';
import { ANY_NUMBER, type Key } from './keys.js';
import { AbstractObject } from './objects.js';
import type { Reason } from './reasons.js';
import { Sink } from './sink.js';
import { ListedKey, Primitive, type Value, type Values } from './values.js';

const sinks = new WeakMap<Heap, Sink>();

/** The values are turned into strings. Their own conversion methods are taken to run in any case. */
export function useAsText(heap: Heap, values: Values, reason: Reason): void {
  if (values.constants?.every((value) => value instanceof Primitive && !(value instanceof ListedKey))) return;
  if (!sinks.has(heap)) {
    const sink = new Sink((value, why) => {
      if (value instanceof ListedKey) value.spelling.keep(why);
      if (!(value instanceof AbstractObject) || !value.isOurs) return;
      if (value.mayBe('function') && value.node) heap.factsOf(value.node).isSourceRead = true;
      value.forEachAncestor((ancestor) => {
        if (ancestor === heap.library.prototypeOf('Array')) sink.take(value.gather(ANY_NUMBER, why), why);
        if (ancestor !== heap.library.prototypeOf('Error')) return;
        for (const name of ['name', 'message']) sink.take(value.get(heap.name(name)).values, why);
      });
    });
    sinks.set(heap, sink);
  }
  sinks.get(heap)!.take(values, reason);
}

/** The listed keys and the other strings of a set. */
class Strings implements Operation<Value> {
  readonly listed: Values;
  readonly fixed: Values;

  constructor(heap: Heap) {
    [this.listed, this.fixed] = [heap.roster(), heap.cell()];
  }

  visit(value: Value): void {
    if (value instanceof ListedKey) this.listed.add(value);
    else if (value.mayBe('string')) this.fixed.add(value);
  }

  absorb(twin: Strings): void {
    this.listed.forEach((value) => twin.listed.add(value));
    this.fixed.forEach((value) => twin.fixed.add(value));
  }
}

function stringsOf(heap: Heap, values: Values): Strings {
  return values.share(Strings, () => new Strings(heap));
}

function compareOneWay(heap: Heap, keys: Values, others: Values, reason: () => Reason): void {
  if (keys.constants && !keys.constants.some((value) => value instanceof ListedKey)) return;
  const { listed } = stringsOf(heap, keys);
  listed.whenFilled(() => {
    stringsOf(heap, others).fixed.forEach(({ key }: { key: Key }) => {
      if (key.kind === 'name') {
        const twin = heap.listedKey(key);
        return listed.forEach((value) => value === twin && twin.spelling.keep(reason()));
      }
      if (key.kind !== 'vague' || key.form !== 'computed') return;
      listed.forEach((value) => {
        const { spelling, key: own } = value as ListedKey;
        if (key.spells(own.name, () => heap.environment.isHiddenEverywhere(own.name))) spelling.keep(reason());
        else (value as ListedKey).meetsComputedString = true;
      });
    });
  });
}

/** A listed key keeps its name if it may be compared with a string that spells it. */
export function compare(heap: Heap, left: Values, right: Values, reason: () => Reason): void {
  const mayHoldString = (values: Values): boolean => values.constants?.some((value) => value.mayBe('string')) ?? true;
  if (!mayHoldString(left) || !mayHoldString(right)) return;
  compareOneWay(heap, left, right, reason);
  compareOneWay(heap, right, left, reason);
}
