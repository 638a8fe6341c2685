// Listing and copying properties. A copy joins each slot with its namesake, and keeps no name.
import type { Operation } from '../solver/cell.js';
import { Stream } from '../solver/stream.js';
import type { Heap } from './heap.js';
import { ANY_NUMBER, type Key } from './keys.js';
import { AbstractObject } from './objects.js';
import type { Slot } from './slot.js';
import { OutsideObject } from './outside.js';
import { write } from './properties.js';
import type { Reason } from './reasons.js';
import { Spelling } from './spelling.js';
import type { Value, Values } from './values.js';

/** The slots of one key, on all the objects of a set. */
export interface Field {
  key: Key;
  spelling: Spelling;
  values: Values;
}

/** The own enumerable properties, those that `for…in` gives, or all own properties. */
export type Listing = 'enumerable' | 'inherited' | 'all';

class List implements Operation<Value> {
  readonly fields: Stream<Field>;
  private readonly byKey = new Map<Key, Field>();

  constructor(
    private readonly heap: Heap,
    private readonly listing: Listing,
  ) {
    this.fields = new Stream(heap.solver);
  }

  visit(value: Value): void {
    if (value.mayBe('string')) this.fieldOf(ANY_NUMBER).values.add(this.heap.anyString);
    if (!(value instanceof AbstractObject)) return;
    if (this.listing === 'inherited') value.forEachAncestor((ancestor) => this.list(ancestor, value));
    else this.list(value, value);
  }

  absorb(twin: List): void {
    this.fields.forEach((field) => twin.fields.add(field));
  }

  private list(object: AbstractObject, receiver: AbstractObject): void {
    if (object instanceof OutsideObject) {
      return object.forEachField((key, values) => {
        const field = this.fieldOf(key);
        if (key.kind === 'name') field.spelling.join(object.lookUp(key));
        values.flowsTo(field.values);
      });
    }
    object.markListed();
    if (this.listing === 'all') object.prepareListing();
    object.forEachOwn(this.listing === 'all' ? 'own' : 'enumerable', (slot) => this.add(slot, receiver));
  }

  private add(found: Slot, receiver: AbstractObject): void {
    const { key } = found;
    if (key.kind === 'private-name' || key.kind === 'internal') return;
    const field = this.fieldOf(key);
    const slot = key.kind === 'vague' ? found : receiver.get(key);
    slot.values.flowsTo(field.values);
    if (key.kind !== 'name') return;
    found.isPinned = true;
    field.spelling.join(found);
  }

  private fieldOf(key: Key): Field {
    let field = this.byKey.get(key);
    if (!field) {
      this.byKey.set(key, (field = { key, spelling: new Spelling(), values: this.heap.cell() }));
      this.fields.add(field);
    }
    return field;
  }
}

export function fieldsOf(heap: Heap, objects: Values, listing: Listing): Stream<Field> {
  return objects.share(listing, () => new List(heap, listing)).fields;
}

/** The value that listing gives for a key. */
export function keyValue(heap: Heap, key: Key, spelling: Spelling): Value {
  if (key.kind === 'symbol') return heap.symbolFor(key);
  if (key.kind === 'vague') return key.form === 'number' ? heap.digits : heap.stringFor(key);
  if (key.kind !== 'name') return heap.digits;
  const listed = heap.listedKey(key);
  listed.spelling.join(spelling);
  return listed;
}

export function keysOf(heap: Heap, objects: Values, listing: Listing, tags = ['string', 'symbol']): Values {
  const keys = heap.cell();
  fieldsOf(heap, objects, listing).forEach(({ key, spelling }) => {
    if (tags.includes(key.kind === 'symbol' ? 'symbol' : 'string')) keys.add(keyValue(heap, key, spelling));
  });
  return keys;
}

export function valuesOf(heap: Heap, objects: Values): Values {
  const all = heap.cell();
  fieldsOf(heap, objects, 'enumerable').forEach(({ key, values }) => key.kind !== 'symbol' && values.flowsTo(all));
  return all;
}

/** `Object.assign`, a spread, or a rest pattern that leaves out `except`. */
export function copyFields(heap: Heap, from: Values, to: Values, reason: Reason, except: readonly Key[] = []): void {
  fieldsOf(heap, from, 'enumerable').forEach(({ key, spelling, values }) => {
    if (key.kind === 'name' && except.includes(key)) return;
    write(heap, to, key, values, key.kind === 'name' ? spelling : reason);
  });
}
