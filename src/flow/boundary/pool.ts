// The objects that have left the program, and so may come back.
import type ts from 'typescript';
import { derive } from '../language/derived.js';
import type { Heap } from '../language/heap.js';
import type { ExactKey, Key } from '../language/keys.js';
import type { AbstractObject } from '../language/objects.js';
import type { Slot } from '../language/slot.js';
import type { Values } from '../language/values.js';
import { Stream } from '../solver/stream.js';
import { memberName, type Shape } from './shapes.js';

/** One object that has left. */
export class Resident {
  /** The keys that it has, or that the program looks for on it. */
  readonly keys: Stream<ExactKey>;
  readonly vagueSlots: Stream<Slot>;
  readonly has = new Set<Key>();
  readonly memberNames = new Set<string>();
  /** The keys that other code can name, through a declared type or through none. */
  readonly shown = new Set<Key>();
  readonly classes = new Set<ts.Symbol>();

  private readonly byName = new Map<string, { keys: ExactKey[]; listeners: ((key: ExactKey) => void)[] }>();
  private readonly awaited = new Map<Key, (() => void)[]>();

  constructor(readonly object: AbstractObject) {
    this.keys = new Stream(object.heap.solver);
    this.vagueSlots = new Stream(object.heap.solver);
    this.keys.forEach((key) => {
      const { keys, listeners } = this.named(memberName(key) ?? '');
      keys.push(key);
      for (const listener of [...listeners]) listener(key);
    });
  }

  forEachKeyNamed(name: string, listener: (key: ExactKey) => void): void {
    const { keys, listeners } = this.named(name);
    listeners.push(listener);
    this.object.heap.solver.work++;
    this.object.heap.solver.replay(keys, keys.length, listener);
  }

  whenHas(key: Key, task: () => void): void {
    listIn(this.awaited, key).push(task);
  }

  addOwned(key: ExactKey): void {
    this.has.add(key);
    this.keys.add(key);
    for (const task of this.awaited.get(key)?.splice(0) ?? []) task();
  }

  private named(name: string): { keys: ExactKey[]; listeners: ((key: ExactKey) => void)[] } {
    return this.byName.get(name) ?? this.byName.set(name, { keys: [], listeners: [] }).get(name)!;
  }
}

interface Interest {
  shape: Shape;
  required: string[];
  fitting: Set<Resident>;
  listener: (resident: Resident) => void;
}

function listIn<Id, Item>(lists: Map<Id, Item[]>, id: Id): Item[] {
  return lists.get(id) ?? lists.set(id, []).get(id)!;
}

export class Pool {
  readonly objects: Values;
  readonly symbols: Values;
  private readonly residents = new Map<AbstractObject, Resident>();
  private readonly holders = new Map<Key, Values>();
  /** By a name or a class that an object must have in order to fit. */
  private readonly interests = new Map<string | ts.Symbol, Interest[]>();
  private readonly having = new Map<string | ts.Symbol, Resident[]>();
  private readonly awaited = new Map<AbstractObject, (() => void)[]>();
  private readonly changed = new Set<Resident>();
  private readonly arrivalListeners: ((resident: Resident) => void)[] = [];

  constructor(
    private readonly heap: Heap,
    /** The class in the sources whose prototype or constructor an object is. */
    private readonly classOf: (object: AbstractObject) => ts.Symbol | undefined,
  ) {
    [this.objects, this.symbols] = [heap.roster(), heap.roster()];
  }

  admit(object: AbstractObject): Resident {
    const known = this.residents.get(object);
    if (known) return known;
    const resident = new Resident(object);
    this.residents.set(object, resident);
    this.objects.add(object);
    object.exposure ??= 'extendable';
    object.forEachMember((slot) =>
      slot.key.kind === 'vague' ? resident.vagueSlots.add(slot) : this.addMember(resident, slot.key),
    );
    object.forEachLookUp(({ key }) => resident.keys.add(key as ExactKey));
    object.forEachAncestor((ancestor) => this.addClass(resident, ancestor));
    resident.keys.forEach((key) => {
      const hold = (): void => this.heap.whenSolved(() => resident.shown.has(key) || this.holdersOf(key).add(object));
      // What the language's own members give is what other code has seen of the object anyway.
      const isBuiltIn =
        key.kind === 'name' ? this.heap.library.hasName(key.name) : key.kind === 'symbol' && !!key.publicName;
      if (isBuiltIn && !resident.has.has(key)) resident.whenHas(key, hold);
      else hold();
    });
    for (const listener of this.arrivalListeners) listener(resident);
    for (const task of this.awaited.get(object) ?? []) task();
    return resident;
  }

  /** The functions that have left, which other code can hand back under any type of function. */
  functions(kind: 'called' | 'constructed'): Values {
    return derive(
      this.heap,
      this.objects,
      (value, to) =>
        value.mayBe('function') &&
        (kind === 'constructed'
          ? (value as AbstractObject).hasOwnPrototype
          : !(value as AbstractObject).node?.type.startsWith('Class')) &&
        to.add(value),
      kind,
    );
  }

  whenAdmitted(object: AbstractObject, task: () => void): void {
    if (this.residents.has(object)) task();
    else listIn(this.awaited, object).push(task);
  }

  onArrival(listener: (resident: Resident) => void): void {
    this.arrivalListeners.push(listener);
  }

  /** The objects that have left with this key unseen. Only a cast can read it from one that comes back. */
  holdersOf(key: Key): Values {
    return this.holders.get(key) ?? this.holders.set(key, this.heap.roster()).get(key)!;
  }

  /** Listens for each object that other code could pass off as having the type. */
  forEachFit(shape: Shape, listener: (resident: Resident) => void): void {
    const { required, classSymbol, isNominal } = shape;
    const interest = { shape, required, listener, fitting: new Set<Resident>() };
    // As in TypeScript, a type with only optional members needs one of them.
    const names = isNominal ? [] : required.length ? required.slice(-1) : shape.members.keys();
    for (const mark of [...names, ...(classSymbol ? [classSymbol] : [])]) {
      listIn(this.interests, mark).push(interest);
      this.heap.whenSolved(() => this.having.get(mark)?.forEach((resident) => this.test(interest, resident)));
    }
  }

  /** The consumer's compiler takes an object to have the members of the type that it left under, as with a brand. */
  passOff(resident: Resident, { required }: Shape): void {
    for (const name of required) this.addName(resident, name);
  }

  private addMember(resident: Resident, key: ExactKey): void {
    resident.addOwned(key);
    const name = memberName(key);
    if (name !== undefined) this.addName(resident, name);
  }

  private addName(resident: Resident, name: string): void {
    if (resident.memberNames.has(name)) return;
    resident.memberNames.add(name);
    this.mark(resident, name);
  }

  private addClass(resident: Resident, ancestor: AbstractObject): void {
    const symbol = ancestor.isOurs ? this.classOf(ancestor) : undefined;
    if (!symbol || resident.classes.has(symbol)) return;
    resident.classes.add(symbol);
    this.mark(resident, symbol);
  }

  private mark(resident: Resident, mark: string | ts.Symbol): void {
    listIn(this.having, mark).push(resident);
    if (this.changed.has(resident)) return;
    this.changed.add(resident);
    this.heap.whenSolved(() => {
      this.changed.delete(resident);
      for (const each of [...resident.classes, ...resident.memberNames])
        for (const interest of this.interests.get(each) ?? []) this.test(interest, resident);
    });
  }

  private test(interest: Interest, resident: Resident): void {
    const { shape, required, fitting } = interest;
    const { object, classes, memberNames } = resident;
    if (fitting.has(resident)) return;
    const isOfClass = !!shape.classSymbol && classes.has(shape.classSymbol);
    if (shape.isCallable ? !object.mayBe('function') : isOfClass && !object.mayBe('object')) return;
    if (!isOfClass && (shape.isNominal || !required.every((name) => memberNames.has(name)))) return;
    fitting.add(resident);
    interest.listener(resident);
  }
}
