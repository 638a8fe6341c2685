// Where a listed key stops being a key: as text, or compared with a string that renaming leaves as it is.
import type { Operation } from '../solver/cell.js';
import type { Heap } from './heap.js';
import { ANY_NUMBER, OTHER_LITERAL, type NameKey, type VagueKey } from './keys.js';
import { AbstractObject } from './objects.js';
import { callMethod } from './properties.js';
import type { Reason } from './reasons.js';
import { Sink } from './sink.js';
import { Call, ListedKey, Primitive, type Value, type Values } from './values.js';

/** The conversion methods of our own objects are taken to run in any case. */
export function textSink(heap: Heap): Sink {
  return new Sink((value, reason) => {
    if (value instanceof ListedKey) value.spelling.keep(reason);
    if (!(value instanceof AbstractObject) || !value.isOurs) return;
    if (value.mayBe('function') && value.node) heap.facts.ofFunction(value.node).isSourceRead = true;
    // One that is written under a key that is not known is found only here.
    const call = new Call(heap, undefined, heap.noContext, []);
    const convert = (): void => heap.texts.take(callMethod(value.cell, heap.tokens.name('toString'), call), reason);
    value.forEachMember(({ key }) => key.kind === 'vague' && key.spells('toString') && convert());
    const arrays = heap.library.prototypeOf('Array');
    value.forEachAncestor((each) => each === arrays && heap.texts.take(value.readVague(ANY_NUMBER, reason), reason));
  });
}

/** The values are turned into strings. */
export function useAsText(heap: Heap, values: Values, reason: Reason): void {
  const isPlain = values.constants?.every((value) => value instanceof Primitive && !(value instanceof ListedKey));
  if (!isPlain) heap.texts.take(values, reason);
}

/** The listed keys and the other strings of a set. */
class Strings implements Operation<Value> {
  readonly listed: Values;
  readonly fixed: Values;

  constructor(heap: Heap) {
    [this.listed, this.fixed] = [heap.cell(), heap.cell()];
  }

  visit(value: Value): void {
    if (value instanceof ListedKey) this.listed.add(value);
    else if (value.mayBe('string') && value.key !== OTHER_LITERAL)
      this.fixed.add(value instanceof Primitive ? value : value.heap.tokens.stringFor(value.key as VagueKey));
  }

  absorb(twin: Strings): void {
    this.listed.flowsTo(twin.listed);
    this.fixed.flowsTo(twin.fixed);
  }
}

/** The listed keys of a set, compared with one string. */
class Comparison implements Operation<Value> {
  constructor(
    private readonly key: NameKey | VagueKey,
    readonly reason: Reason,
  ) {}

  visit(value: Value): void {
    const { key, reason } = this;
    const listed = value as ListedKey;
    const isSpelled = key.kind === 'name' ? key === listed.key : key.spells(listed.key.name);
    if (isSpelled) listed.spelling.keep(reason);
    else if (key.kind === 'vague') listed.meetsComputedString = true;
  }

  absorb(twin: Comparison): void {
    this.reason.because(twin.reason);
  }
}

function stringsOf(heap: Heap, values: Values): Strings {
  return values.share(Strings, () => new Strings(heap));
}

function compareOneWay(heap: Heap, keys: Values, others: Values, reason: () => Reason): void {
  if (keys.constants && !keys.constants.some((value) => value instanceof ListedKey)) return;
  const { listed } = stringsOf(heap, keys);
  listed.whenFilled(() => {
    stringsOf(heap, others).fixed.forEach(({ key }) => {
      if (key.kind !== 'name' && key.kind !== 'vague') return;
      listed.share(heap.purpose(key, 'compare'), () => new Comparison(key, reason().derive())).reason.because(reason());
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
