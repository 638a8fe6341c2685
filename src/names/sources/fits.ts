// Conversions that no line of the sources shows: a consumer's, and those by way of an open type. An object takes part
// in one if it has the members that the type requires.
import ts from '#typescript';
import { cached } from '../../cached.js';
import type { Holder } from './graph.js';
import { Shape, type Holders } from './holders.js';
import type { Marks } from './marks.js';

export class Fits {
  /** The public types that an object of another class can have, and the shapes that a consumer can come by. */
  readonly publicShapes = new Set<Shape>();
  readonly held = new Set<Shape>();
  private readonly trusted = new Set<Shape>();
  private readonly progress = new Map<Set<Shape>, Map<Shape, number>>();

  constructor(
    private readonly holders: Holders,
    private readonly marks: Marks,
  ) {}

  /** Whether a type has methods, which no mere data has. If so, what fits it will be added. */
  takeAtItsWord(holder: Holder): boolean {
    if (!(holder instanceof Shape)) return false;
    const hasMethods = (): boolean => this.requiredOf(holder).some(({ flags }) => flags & ts.SymbolFlags.Method);
    if (!this.trusted.has(holder) && hasMethods()) this.trusted.add(holder);
    return this.trusted.has(holder);
  }

  /** Tells whether it found more. */
  add(): boolean {
    const untyped = [...this.holders.anything.incoming.keys()].filter((holder) => holder instanceof Shape);
    return [this.connect(this.held, this.publicShapes), this.connect(new Set(untyped), this.trusted)].includes(true);
  }

  private requiredOf({ types: [type] }: Shape): ts.Symbol[] {
    const members = this.holders.membersOf(type!).filter(({ isHidden }) => !isHidden);
    return members.flatMap(({ symbol }) => (symbol!.flags & ts.SymbolFlags.Optional ? [] : symbol!));
  }

  private connect(objects: Set<Shape>, types: Set<Shape>): boolean {
    const { holders, marks } = this;
    const byName = new Map<string, [Shape, number][]>();
    [...objects].forEach((shape, at) => marks.membersOf(shape).forEach(({ name }) => cached(byName, name, () => []).push([shape, at])));
    const progress = cached(this.progress, types, () => new Map<Shape, number>());
    let isChanged = false;
    for (const shape of types) {
      const done = progress.get(shape) ?? 0;
      // Only a sink asks what a type holds.
      if (done === objects.size || ![...shape.marks.keys()].some(({ direction }) => direction === 'back')) continue;
      progress.set(shape, objects.size);
      const required = this.requiredOf(shape);
      const lists = (required.length ? required : marks.membersOf(shape)).map(({ name }) => byName.get(name) ?? []);
      const candidates = required.length ? lists.reduce((a, b) => (a.length <= b.length ? a : b)) : lists.flat();
      for (const [other, at] of candidates) {
        const isFit = (type: ts.Type): boolean => required.every((symbol) => holders.propertyOf(type, symbol));
        if (at < done || other === shape || ![...other.types].some(isFit)) continue;
        holders.graph.connect(other, shape, shape.symbol?.declarations?.[0], 'back');
        isChanged = true;
      }
    }
    return isChanged;
  }
}
