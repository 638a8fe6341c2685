// What the objects that a consumer or a dependency makes have in common, whatever their type.
import type { Heap } from '../language/heap.js';
import type { ExactKey, Key } from '../language/keys.js';
import { AbstractObject } from '../language/objects.js';
import { OutsideObject } from '../language/outside.js';
import type { Values } from '../language/values.js';
import type { Party } from './party.js';
import type { Pool } from './pool.js';

/** The members that the program adds to others' objects under keys that those others cannot know. */
export class Additions {
  /** On instances of our own classes, and on any other object. */
  readonly onInstances: AbstractObject;
  readonly onOthers: AbstractObject;

  constructor(heap: Heap) {
    [this.onInstances, this.onOthers] = [
      new AbstractObject(heap, undefined, null),
      new AbstractObject(heap, undefined, null),
    ];
    this.onInstances.exposure = 'extendable';
    this.onOthers.exposure = 'guest';
  }
}

export interface Surroundings {
  heap: Heap;
  pool: Pool;
  additions: Additions;
}

export abstract class ForeignObject extends OutsideObject {
  constructor(
    protected readonly surroundings: Surroundings,
    protected readonly party: Party,
  ) {
    super(surroundings.heap, undefined);
  }

  override get key(): Key {
    return this.party.string.key;
  }

  /** Whether only the program can use the key. One object can arrive under many types, so all share such members. */
  protected isOnlyOurs(key: Key): boolean {
    return key.kind === 'private-name' || (key.kind === 'symbol' && key.publicName === undefined);
  }

  protected override mayHave(key: ExactKey): boolean {
    return !this.isOnlyOurs(key) || key.kind === 'symbol';
  }

  protected additionsFor(_key: ExactKey): AbstractObject {
    return this.surroundings.additions.onOthers;
  }

  /** Runs `task` once other code can spell the key, which for a symbol of ours means once that has left. */
  protected onceKnown(key: Key, task: () => void): void {
    if (!this.isOnlyOurs(key)) return task();
    this.surroundings.pool.symbols.forEach((symbol) => symbol.key === key && task());
  }

  /** A value under a key that no declaration lists. */
  protected arriveUnlisted(key: Key): Values {
    if (!this.isOnlyOurs(key)) return this.party.untyped;
    const values = this.heap.cell();
    this.onceKnown(key, () => this.party.untyped.flowsTo(values));
    return values;
  }

  protected receiveUnlisted(key: Key, values: Values): void {
    const reason = this.heap.reason(
      'boundary',
      "its object is stored on another's object, under a key that no type lists",
    );
    this.onceKnown(key, () => this.party.takeUntyped(values, reason));
    if (this.isOnlyOurs(key)) return;
    if (key.kind !== 'symbol') values.flowsTo(this.deposits);
    // It may be an object of the platform, which the program can also reach by another way.
    if (key.kind === 'name') this.heap.library.storeOnPlatform(key, this.party.untyped);
  }

  receiveCode(values: Values): void {
    this.party.takeUntyped(
      values,
      this.heap.reason('boundary', "it becomes an accessor or the prototype of another's object"),
    );
  }
}
