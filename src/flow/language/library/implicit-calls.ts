// Members that the language runs with no call in the source. They are taken to run on every object that has them.
import type { Heap } from '../heap.js';
import { ANY_NUMBER, CONTENTS, type SymbolKey } from '../keys.js';
import { AbstractObject, Container } from '../objects.js';
import type { Slot } from '../slot.js';
import { OutsideObject } from '../outside.js';
import { byLanguage, callEach, forEachObject, read } from '../properties.js';
import { useAsText } from '../text.js';
import { Call } from '../values.js';
import type { Members } from './description.js';

const CONVERSIONS = new Set(['toString', 'toLocaleString', 'valueOf']);
/** The symbols whose members the model calls where the language does. */
const FOLLOWED = new Set(['iterator', 'asyncIterator', 'dispose', 'asyncDispose', 'hasInstance']);
const ONLY_READ = new Set(['toStringTag', 'isConcatSpreadable', 'unscopables', 'metadata']);

/** The members that built-in methods call on an instance of a class, which a subclass may replace. */
const OVERRIDABLE: ReadonlyMap<string, string> = new Map([
  ['exec', 'RegExp'],
  ['flags', 'RegExp'],
  ['source', 'RegExp'],
  ['join', 'Array'],
  ['toISOString', 'Date'],
]);

function runOverride(heap: Heap, { owner, key, values }: Slot, className: string): void {
  owner.forEachAncestor((ancestor) => {
    if (className === 'Date' ? !(ancestor instanceof OutsideObject) : ancestor !== heap.library.prototypeOf(className))
      return;
    const call = new Call(heap, undefined, heap.noContext, [heap.anyString.cell]);
    read(heap, owner.family, key);
    heap.library.escape(callEach(values, call, owner.family), byLanguage(heap));
  });
}

function convert(heap: Heap, { owner, key }: Slot): void {
  if (key.kind === 'vague') return;
  const hints = heap.constant(...['string', 'number', 'default'].map((hint) => heap.string(hint)));
  const call = new Call(heap, undefined, heap.noContext, key.kind === 'symbol' ? [hints] : []);
  forEachObject(owner.family, (object) => callEach(object.get(key).values, call, object.cell));
  call.result.forEach((value) =>
    value instanceof AbstractObject && value.isOurs
      ? undefined
      : value.mayBe('string') && heap.converted(owner).add(value),
  );
  useAsText(heap, call.result, heap.reason('data', 'a key that was listed is turned into text', owner.node));
}

/** A member under a well-known symbol that has no model, such as `Symbol.replace`, is run by unknown code. */
function runWellKnown(heap: Heap, owner: AbstractObject, key: SymbolKey): void {
  forEachObject(owner.family, (object) => {
    const { values } = object.get(key);
    if (key.publicName === 'species')
      forEachObject(values, (each) => each.isOurs && heap.library.escape(each.cell, byLanguage(heap)));
    else if (!ONLY_READ.has(key.publicName!)) heap.library.escape(heap.union(values, object.cell), byLanguage(heap));
  });
}

export function runImplicitCalls(heap: Heap, wellKnown: Members): void {
  heap.onSlot((slot) => {
    const { key, owner } = slot;
    if (!owner.isOurs) return;
    const isConversion = key.kind === 'name' ? CONVERSIONS.has(key.name) : key === heap.symbol('toPrimitive').key;
    const overridden = key.kind === 'name' && OVERRIDABLE.get(key.name);
    if (overridden) runOverride(heap, slot, overridden);
    else if (owner instanceof Container && key === heap.symbol('iterator').key)
      owner.put(owner.kind === 'Array' ? ANY_NUMBER : CONTENTS, heap.library.follow(owner, 'iterate'));
    else if (isConversion) heap.solver.later(() => convert(heap, slot));
    else if (key.kind === 'symbol' && wellKnown.has(key.publicName ?? '') && !FOLLOWED.has(key.publicName!))
      heap.solver.later(() => runWellKnown(heap, owner, key));
  });
}
