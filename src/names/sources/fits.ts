// Conversions that no line of the sources shows: a consumer's, and those by way of an open type. An object takes part
// in one if it has the members that the type requires.
import ts from '#typescript';
import { cached } from '../../cached.js';
import { isCallable, isReference, objectFlagsOf } from '../../surface/types.js';
import { isPrivate } from '../../surface/visibility.js';
import { SILENT } from './causes.js';
import { Holder, type Mark } from './graph.js';
import { Shape } from './holders.js';
import type { World } from './world.js';

/** Only a sink asks what a type holds. */
function isAsked({ extents }: Shape): boolean {
  return extents.some(({ mark }) => mark.direction === 'back' && !mark.isSilent);
}

/** An interface only holds what a class, a literal or a function has made. */
function isMade(holder: Holder): holder is Shape {
  const MAKERS =
    ts.SymbolFlags.Class |
    ts.SymbolFlags.ObjectLiteral |
    ts.SymbolFlags.Function |
    ts.SymbolFlags.Method |
    ts.SymbolFlags.ValueModule;
  return holder instanceof Shape && !!holder.symbol && !!(holder.symbol.flags & MAKERS);
}

/** For a class, keys for the members that its instances must have, beyond those of any object. */
function instanceKeysOf({ types: [type] }: Shape): string[] {
  const members = type!.getConstructSignatures()[0]?.getReturnType().getProperties() ?? [];
  return members.flatMap(({ name, flags }) => (flags & ts.SymbolFlags.Optional || name in {} ? [] : `new ${name}`));
}

/** Objects, by the names of their members, and the types that have been tried against them. */
class Candidates {
  readonly all = new Set<Shape>();
  readonly byName = new Map<string, [Shape, number][]>();
  readonly tried = new Map<Shape, number>();
}

export class Fits {
  /** The public types that an object of another class can have. */
  private readonly publicShapes = new Set<Shape>();
  /** The types that no mere data has, each with the open places that are converted to it. */
  private readonly trusted = new Map<Shape, Set<Holder>>();
  /** The other types that an open place is converted to. */
  private readonly views = new Set<Shape>();
  /** An enum keeps its names and holds no object, so it matters only once another object is stored as it. */
  private readonly enums: Shape[] = [];
  private readonly held = new Candidates();
  private readonly behindTrusted = new Candidates();
  private readonly behindViews = new Candidates();
  private readonly functions = new Holder();
  private readonly required = new Map<Shape, ts.Symbol[]>();
  private readonly twins = new Map<Shape, Shape>();
  private readonly withMethods = new Map<Shape, boolean>();
  private readonly probes: Record<'trusted' | 'viewed', Mark>;

  constructor(private readonly world: World) {
    const probe = (candidates: Candidates): Mark =>
      world.marks.backMark((holder) => isMade(holder) && this.addCandidate(candidates, holder), undefined, {
        isSilent: true,
      });
    this.probes = { trusted: probe(this.behindTrusted), viewed: probe(this.behindViews) };
  }

  publish(shape: Shape): void {
    // A mapped type holds only what some other type has declared.
    if (shape.symbol?.declarations?.some(ts.isMappedTypeNode)) return void this.publicShapes.add(shape);
    if (shape.symbol?.valueDeclaration && shape.symbol.declarations!.every(ts.isEnumDeclaration))
      this.enums.push(shape);
    else this.addCandidate(this.held, shape);
    if (!shape.isOfClass || !this.world.marks.membersOf(shape).some(({ isHidden }) => isHidden))
      this.publicShapes.add(shape);
  }

  hasNamesOf(object: ts.Type, type: ts.Type): boolean {
    const { holders } = this.world;
    const [isShape, wantsShape] = [object, type].map((each) => holders.kinds.of(each).is === 'shape');
    if (!isShape || !wantsShape) return !wantsShape || holders.kinds.of(object).is !== 'container';
    return this.requiredOf(holders.shapeOf(type)).every((symbol) => holders.propertyOf(object, symbol));
  }

  hasMethods(shape: Shape): boolean {
    const isMethod = ({ flags }: ts.Symbol): boolean => !!(flags & ts.SymbolFlags.Method);
    return cached(
      this.withMethods,
      shape,
      () => [...shape.types].some(isCallable) || this.requiredOf(shape).some(isMethod),
    );
  }

  /** Of all that an open place holds, only what has the methods can pass for a class or the like. */
  takeOver(from: Holder, to: Holder): boolean {
    if (from instanceof Shape || !(to instanceof Shape)) return false;
    if (!this.hasMethods(to)) return false;
    cached(this.trusted, to, () => new Set()).add(from);
    return true;
  }

  /** The members of what an open place holds are converted to those of the type that it is given. */
  view(from: Holder, to: Shape): void {
    this.views.add(to);
    this.world.marks.spread([from], this.probes.viewed, SILENT);
  }

  /** Tells whether it found more. */
  add(): boolean {
    const { holders, marks, conversions } = this.world;
    const asked = [...this.trusted.keys()].filter(isAsked);
    for (const shape of asked) {
      marks.spread([...this.trusted.get(shape)!], this.probes.trusted, SILENT);
      if (!this.requiredOf(shape).length) holders.graph.add(this.functions, shape, undefined, 'back');
    }
    const isChanged = holders.graph.solve();
    for (const shape of this.enums)
      if (shape.back.edges.some(({ kind }) => kind === 'copy')) this.addCandidate(this.held, shape);
    const hold = (object: Shape, type: Shape, at?: ts.Node): void => holders.graph.connect(object, type, at, 'back');
    // A consumer's code is type-checked too.
    const holdIfChecked = (object: Shape, type: Shape, at?: ts.Node): void => {
      const members = this.requiredOf(type).length
        ? this.requiredOf(type)
        : marks.membersOf(type).map(({ symbol }) => symbol!);
      if (members.every((member) => this.mayBeAssigned(object, member))) hold(this.ownObjectsOf(object), type, at);
    };
    const compare = (object: Shape, type: Shape, at?: ts.Node): void =>
      at && conversions.compare({ type: [...object.types][0]! }, { type: [...type.types][0]! }, { at });
    return [
      isChanged,
      this.match(this.held, [...this.publicShapes].filter(isAsked), holdIfChecked),
      this.match(this.behindTrusted, asked, hold),
      this.match(
        this.behindViews,
        [...this.views].filter((shape) => marks.insideOf(shape).length),
        compare,
      ),
    ].includes(true);
  }

  private addCandidate(candidates: Candidates, shape: Shape): void {
    const { all, byName } = candidates;
    if (all.has(shape)) return;
    const shown = this.world.marks.membersOf(shape).filter(({ declarations }) => !declarations.some(isPrivate));
    const entry: [Shape, number] = [shape, all.size];
    for (const name of new Set([...shown.map((each) => each.name), ...instanceKeysOf(shape)]))
      cached(byName, name, () => []).push(entry);
    all.add(shape);
    if (candidates === this.behindTrusted && [...shape.types].some(isCallable))
      this.world.holders.graph.add(shape, this.functions, undefined, 'back');
  }

  /** What the sources put under a public type. What only fits it must fit the next type by itself. */
  private ownObjectsOf(shape: Shape): Shape {
    return cached(this.twins, shape, () => {
      const twin = new Shape(shape.symbol, shape.party);
      for (const type of shape.types) twin.types.add(type);
      for (const { from, at, kind } of shape.back.edges)
        if (kind === 'copy') this.world.holders.graph.add(from, twin, at, 'back');
      return twin;
    });
  }

  private mayBeAssigned({ types: [type] }: Shape, member: ts.Symbol): boolean {
    const { holders } = this.world;
    const { checker, kinds } = holders;
    // Code that reflects on a type's data expects to find it on the object, and not on a prototype.
    const own = holders.propertyOf(type!, member);
    if (
      own &&
      holders.describe(own).isMethod &&
      !holders.describe(member).isMethod &&
      !(own.flags & ts.SymbolFlags.Method)
    )
      return false;
    const [from, to] = [holders.propertyOf(type!, member) ?? member, member].map((each) =>
      checker.getTypeOfSymbol(each),
    );
    const isGeneric = (each: ts.Type): boolean =>
      isCallable(each) ||
      !!(objectFlagsOf(each) & ts.ObjectFlags.Instantiated) ||
      (isReference(each) && !!each.target.typeParameters?.length) ||
      kinds.of(each).is !== 'shape';
    return [from!, to!].some((each) => kinds.leavesOf(each).some(isGeneric)) || checker.isTypeAssignableTo(from!, to!);
  }

  private requiredOf(shape: Shape): ts.Symbol[] {
    return cached(this.required, shape, () => {
      const [type] = shape.types;
      const members = this.world.holders
        .membersOf(type!)
        .filter(({ isHidden, name }) => !isHidden && name !== 'prototype');
      return members.flatMap(({ symbol }) => (symbol!.flags & ts.SymbolFlags.Optional ? [] : symbol!));
    });
  }

  private match(
    { all, byName, tried }: Candidates,
    types: readonly Shape[],
    convert: (object: Shape, type: Shape, at?: ts.Node) => void,
  ): boolean {
    const { holders, marks } = this.world;
    let isChanged = false;
    for (const shape of types) {
      const done = tried.get(shape) ?? 0;
      if (done === all.size) continue;
      tried.set(shape, all.size);
      const required = this.requiredOf(shape);
      // A type that requires nothing takes an object that has one of its members. Every class has a `prototype`.
      const names = (required.length ? required : marks.membersOf(shape)).map(({ name }) => name);
      const keys = required.length ? names : shape.isOfClass ? instanceKeysOf(shape) : [];
      const listOf = (key: string): [Shape, number][] => byName.get(key) ?? [];
      const found = keys.length
        ? keys.map(listOf).reduce((a, b) => (a.length <= b.length ? a : b))
        : new Set([...new Set(names)].flatMap(listOf));
      const isFit = (type: ts.Type): boolean => required.every((symbol) => holders.propertyOf(type, symbol));
      for (const [other, at] of found) {
        if (at < done || other === shape || ![...other.types].some(isFit)) continue;
        if (!required.length && !other.isOfClass && !isMade(other)) continue;
        if (!required.length && !holders.checker.isTypeAssignableTo([...other.types][0]!, [...shape.types][0]!))
          continue;
        convert(other, shape, shape.symbol?.declarations?.[0]);
        isChanged = true;
      }
    }
    return isChanged;
  }
}
