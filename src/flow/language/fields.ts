// Listing and copying properties. A copy joins each slot with its namesake, and keeps no name.
import type { Operation } from '../solver/cell.js';
import { Stream } from '../solver/stream.js';
import type { Heap } from './heap.js';
import { ANY_NUMBER, ANY_STRING, type Key } from './keys.js';
import { AbstractObject, Container } from './objects.js';
import type { Slot } from './slot.js';
import { write } from './properties.js';
import type { Reason } from './reasons.js';
import { Spelling } from './spelling.js';
import { ListedKey, type Value, type Values } from './values.js';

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
    if (value instanceof ListedKey)
      value.spelling.keep(this.heap.reason('data', 'a key that was listed is used as text'));
    if (value.mayBe('string')) this.fieldOf(ANY_NUMBER).values.add(this.heap.tokens.anyString);
    if (!(value instanceof AbstractObject)) return;
    // Arrays, functions and regular expressions are born with members that no slot shows.
    if (this.listing === 'all' && (value instanceof Container || value.mayBe('function')))
      for (const name of ['length', 'name', 'prototype', 'lastIndex'])
        this.add(value.get(this.heap.tokens.name(name)), value);
    if (this.listing === 'inherited') value.forEachAncestor((ancestor) => this.list(ancestor, value));
    else this.list(value, value);
  }

  absorb(twin: List): void {
    this.fields.forEach((field) => twin.fields.add(field));
  }

  private list(object: AbstractObject, receiver: AbstractObject): void {
    const { tokens, unknown } = this.heap;
    if (this.listing === 'all' ? !object.isOurs : object.listsUnknownKeys) {
      this.fieldOf(ANY_STRING).values.add(unknown);
      return tokens.sharedSymbols.forEach(({ key }) => this.fieldOf(key).values.add(unknown));
    }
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
  if (key.kind === 'symbol') return heap.tokens.symbolFor(key);
  if (key.kind === 'vague') return key.form === 'number' ? heap.tokens.digits : heap.tokens.stringFor(key);
  if (key.kind !== 'name') return heap.tokens.digits;
  const listed = heap.tokens.listedKey(key);
  listed.spelling.join(spelling);
  return listed;
}

export function keysOf(heap: Heap, objects: Values, listing: Listing, tags: readonly string[]): Values {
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
