import type ts from 'typescript';
import type { Call } from './calls.js';
import { Cell } from './cell.js';
import type { Heap } from './heap.js';
import { Member } from './member.js';
import { DYNAMIC } from './parts.js';

export type Kind =
  /** Made by the program. */
  | 'object'
  /** Made by a consumer, the platform or a dependency, or made by us and handed back. */
  | 'outside'
  /** An outside value with its type, which tells which of our objects it may be or hold. */
  | 'typed'
  /** A part of the standard library whose behaviour is modelled. */
  | 'native'
  /** A string or a symbol. Other primitives name no property, and are not followed. */
  | 'key';

export type Builtin = 'Array' | 'Map' | 'Set' | 'Promise' | 'Iterator' | 'Function';

/** A list that tells its listeners of every element, present or future. */
export class Feed<Element> {
  readonly elements: Element[] = [];
  private readonly listeners: ((element: Element) => void)[] = [];

  constructor(private readonly heap: Heap) {}

  push(element: Element): void {
    this.elements.push(element);
    for (const listener of this.listeners) this.heap.later(() => listener(element));
  }

  each(listener: (element: Element) => void): void {
    this.listeners.push(listener);
    const present = this.elements.length;
    if (present) this.heap.later(() => this.elements.slice(0, present).forEach((element) => listener(element)));
  }
}

/** One property of one shape. */
export class Slot extends Member {
  readonly values: Cell;
  /** Whether anything gives the object this property. A slot also exists where one is only looked for. */
  isDefined = false;
  /** Whether every such object has it, so that nothing inherited shows through. */
  isCertain = false;
  /** Whether a key that is not known, or code outside, could give it. */
  mayBeDefined = false;
  isEnumerable = true;
  /** What to do again for each use, should the object turn out to inherit from outside. */
  uses?: ((base: Shape) => void)[];
  private setters?: Cell[];
  private heirs?: Slot[];

  constructor(
    readonly shape: Shape,
    name: string,
    readonly declarations: readonly ts.Declaration[],
  ) {
    super(name);
    this.values = new Cell(shape.heap);
  }

  define(): this {
    if (!this.isDefined) {
      this.isDefined = true;
      this.shape.definitions.push(this);
      this.shape.reconsider();
    }
    return this;
  }

  /** Repeats a use on each outside or native object that the shape inherits from, now or later. */
  onOuterBases(repeat: (base: Shape) => void): void {
    (this.uses ??= []).push(repeat);
    this.shape.outerBases.forEach(repeat);
  }

  addSetter(parameter: Cell): void {
    if (this.setters?.includes(parameter)) return;
    (this.setters ??= []).push(parameter);
    this.values.flowTo(parameter);
    for (const heir of this.heirs ?? []) heir.addSetter(parameter);
  }

  inheritFrom(base: Slot): void {
    if (!this.isCertain) base.values.flowTo(this.values);
    (base.heirs ??= []).push(this);
    for (const parameter of base.setters ?? []) this.addSetter(parameter);
  }
}

/** All the objects that one place in the program makes, or one kind of value that it does not make. */
export class Shape {
  readonly id: number;
  readonly slots: Feed<Slot>;
  readonly definitions: Feed<Slot>;
  readonly bases: Feed<Shape>;
  /** The outside and native objects that it inherits from, directly or not, or that it copies. */
  readonly outerBases: Shape[] = [];
  readonly heirs: Shape[] = [];
  builtin?: Builtin;
  /** For a tuple, how many positions are followed one by one. */
  positions?: number;
  invoke?: (call: Call) => void;
  /** For a function, the declarations of its parameters. For a class, also what it constructs. */
  parameters?: readonly ts.ParameterDeclaration[];
  thisValue?: Cell;
  instance?: Shape;
  /** How much of it code outside can use. See `Reach`. */
  reach = 0;
  isLost = false;
  isMerged = false;
  /** For a key, its text. For a native, its path. */
  text?: string;
  /** For a key whose text is only partly known. */
  matches?: (name: string) => boolean;
  type?: ts.Type;
  private readonly byName = new Map<string, Slot>();
  turnedAway: (() => unknown)[] = [];
  private isReconsidering = false;
  private alone?: Cell;
  private family?: Cell;

  constructor(
    readonly heap: Heap,
    readonly kind: Kind,
    readonly node?: ts.Node,
  ) {
    this.id = heap.shapes.push(this);
    [this.slots, this.definitions, this.bases] = [new Feed(heap), new Feed(heap), new Feed(heap)];
  }

  /** A cell that holds just this shape. */
  get cell(): Cell {
    return (this.alone ??= new Cell(this.heap).add(this));
  }

  /** This shape and all that inherit from it: what `this` can be in its methods. */
  get selves(): Cell {
    if (!this.family) {
      this.family = new Cell(this.heap).add(this);
      for (const heir of this.heirs) heir.selves.flowTo(this.family);
    }
    return this.family;
  }

  /** Tries again the cells whose types it did not fit, now that it has more members. */
  reconsider(): void {
    if (this.isReconsidering || (!this.turnedAway.length && !this.heirs.length)) return;
    this.isReconsidering = true;
    this.heap.later(() => {
      this.isReconsidering = false;
      for (const shape of this.selves.shapes) shape.turnedAway = shape.turnedAway.filter((retry) => !retry());
    });
  }

  /** Itself and all that it inherits from. Bases can form a cycle. */
  get lineage(): Set<Shape> {
    const all = new Set<Shape>([this]);
    for (const shape of all) for (const base of shape.bases.elements) all.add(base);
    return all;
  }

  mayHave(name: string): boolean {
    const has = ({ byName }: Shape): boolean => !!byName.get(name)?.isDefined || byName.has(DYNAMIC);
    return has(this) || (this.bases.elements.length > 0 && [...this.lineage].some(has));
  }

  existingSlot(name: string): Slot | undefined {
    return this.byName.get(name);
  }

  slot(name: string, declarations: readonly ts.Declaration[] = []): Slot {
    const known = this.byName.get(name);
    if (known) return known;
    const slot = new Slot(this, name, declarations);
    this.byName.set(name, slot);
    this.slots.push(slot);
    for (const base of this.bases.elements) this.heap.later(() => slot.inheritFrom(base.slot(name, declarations)));
    return slot;
  }

  inherit(base: Shape): void {
    if (base.kind !== 'object') return this.addOuterBase(base);
    if (base === this || this.bases.elements.includes(base)) return;
    this.bases.push(base);
    base.heirs.push(this);
    this.reconsider();
    if (base.family) this.selves.flowTo(base.family);
    for (const slot of this.slots.elements) slot.inheritFrom(base.slot(slot.name, slot.declarations));
    for (const outer of [
      ...base.outerBases,
      ...(base.builtin && base.builtin !== this.builtin ? [this.heap.native(`${base.builtin}.prototype`)] : []),
    ])
      this.addOuterBase(outer);
  }

  private addOuterBase(base: Shape): void {
    if (base.kind === 'key' || this.outerBases.includes(base)) return;
    this.outerBases.push(base);
    this.reconsider();
    for (const slot of this.slots.elements) for (const repeat of slot.uses ?? []) this.heap.later(() => repeat(base));
    for (const heir of this.heirs) heir.addOuterBase(base);
  }
}
