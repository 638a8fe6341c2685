// A value of one type is stored as another. Their holders are connected, and so are those of their members, contents,
// parameters and results.
import ts from '#typescript';
import { cached } from '../../cached.js';
import { basesOf, classOrInterfaceOf, isCallable, isReference, objectFlagsOf } from '../../surface/types.js';
import { causeAt } from './causes.js';
import type { Context, Value } from './holders.js';
import { DEEPEST_TYPE } from './kinds.js';
import { INDEXES, LISTS, REFLECTS, SERIALISES } from './observers.js';
import { parameterAt, positionsOf, receiverOf, resultOf } from './signatures.js';
import type { World } from './world.js';

const isEmpty = ({ flags }: ts.Type): boolean => !!(flags & (ts.TypeFlags.Never | ts.TypeFlags.Void));

export class Conversions {
  private readonly compared = new Map<ts.Type, Set<ts.Type>>();
  private depth = 0;
  private readonly ancestors = new Map<ts.Type, Set<ts.Type>>();

  constructor(private readonly world: World) {}

  convert(from: Value, to: Value | undefined, context: Context): void {
    const { kinds, checker } = this.world.holders;
    if (!to || !kinds.leavesOf(from.type).length) return;
    if (from.type === to.type) return this.passOn(from, to, context);
    // An empty array has the type `never[]`, and nothing in it.
    if (
      !(from.type.flags & ts.TypeFlags.Never) &&
      kinds.leavesOf(from.type).every(isEmpty) &&
      !kinds.hasOpenPart(to.type)
    )
      return;
    const targets = kinds.alternativesOf(to.type);
    for (const type of kinds.alternativesOf(from.type)) {
      const isTyped = kinds.of(type).is !== 'open';
      const fitting = targets.includes(type)
        ? [type]
        : targets.filter((each) => targets.length > 1 && isTyped && checker.isTypeAssignableTo(type, each));
      if (!fitting.length && this.isRuledOut(type, from.type, to.type)) {
        for (const origin of this.world.holders.objectsOf({ type }))
          for (const target of this.world.holders.objectsOf(to))
            this.world.holders.graph.connect(origin, target, context.at, 'forward');
        continue;
      }
      // The checker cannot always tell for generic types, and a cast need not fit at all.
      const likely =
        fitting.length || targets.length < 2
          ? fitting
          : targets.filter((each) => this.world.fits.hasNamesOf(type, each));
      const isNarrowed =
        !fitting.length &&
        from.type.isUnion() &&
        checker.isTypeAssignableTo(to.type, from.type) &&
        !targets.some((each) => checker.isTypeAssignableTo(each, type));
      for (const target of likely.length ? likely : targets) {
        const [one, other] = [
          { type, open: from.open },
          { type: target, open: to.open },
        ];
        if (isNarrowed && [type, target].every((each) => kinds.of(each).is === 'shape' && !isCallable(each)))
          this.connect(one, other, context);
        else this.convertOne(one, other, context);
      }
    }
  }

  /** An assertion or a type guard, after which the object is used under members that its own type may not list. */
  cast(from: Value, to: Value, context: Context): void {
    const { holders, marks, untyped } = this.world;
    const objects = holders.objectsOf(from);
    this.convert(from, to, context);
    if (from.type === to.type) return;
    const isKnown = (type: ts.Type): boolean => /shape|container/.test(holders.kinds.of(type).is);
    const isOnlyObjects = !to.type.isUnion() && !from.type.isUnion() && isKnown(from.type);
    if (isOnlyObjects && !holders.kinds.alternativesOf(to.type).length)
      marks.observe(holders.originsOf(from), REFLECTS, causeAt('disguised', context.at));
    const shapes = holders.targetsOf({ type: to.type });
    if (!shapes.length || holders.checker.isTypeAssignableTo(from.type, to.type)) return;
    untyped.recast(from, to);
    this.world.outside.narrow(objects, shapes, context.at);
  }

  /** An heir stands for its base, and its members for those that they override. */
  inherit(heir: ts.Type, base: ts.Type, at: ts.Node): void {
    const { holders } = this.world;
    if (holders.kinds.of(base).is === 'shape') this.connect({ type: heir }, { type: base }, { at });
    else if (holders.kinds.of(base).is !== 'container')
      return this.convert({ type: heir }, { type: base, open: holders.stray }, { at });
    this.compareMembers({ type: heir }, heir, base, { at });
  }

  /** A function is used as one of another type: arguments come in through that, and results go out. */
  convertSignature(from: ts.Signature, to: ts.Signature, context: Context): void {
    const { holders } = this.world;
    const given = receiverOf(holders, to, context);
    if (given) this.convert(given, receiverOf(holders, from, context), context);
    const count = Math.max(positionsOf(holders, from), positionsOf(holders, to));
    for (let at = 0; at < count; at++) {
      const taken = parameterAt(holders, from, at, context) ?? this.world.untyped.furtherArgumentsOf(from);
      const argument = taken && parameterAt(holders, to, at, context);
      if (argument) this.convert(argument, taken, context);
    }
    this.convert(resultOf(holders, from, context), resultOf(holders, to, context), context);
  }

  /** Where a union is cast to some of its alternatives, another is not meant if it, or they, are no mere data. */
  private isRuledOut(alternative: ts.Type, union: ts.Type, target: ts.Type): boolean {
    const { holders, fits } = this.world;
    const { checker, kinds } = holders;
    const isDistinct = (type: ts.Type): boolean =>
      kinds.of(type).is === 'container' || (kinds.of(type).is === 'shape' && fits.hasMethods(holders.shapeOf(type)));
    return (
      union.isUnion() &&
      !isCallable(alternative) &&
      (isDistinct(alternative) || kinds.alternativesOf(target).every(isDistinct)) &&
      !checker.isTypeAssignableTo(alternative, target) &&
      !kinds.alternativesOf(target).some((each) => checker.isTypeAssignableTo(each, alternative)) &&
      checker.isTypeAssignableTo(target, union)
    );
  }

  /** A container can be filled through any variable that holds it, so what is open in one flows both ways. */
  private passOn(from: Value, to: Value, { at }: Context): void {
    const { holders } = this.world;
    if (!from.open || !to.open) return;
    holders.graph.connect(from.open, to.open, at);
    const isContainer = (type: ts.Type): boolean => 'parts' in holders.kinds.of(type);
    if (holders.kinds.alternativesOf(from.type).some(isContainer)) holders.graph.connect(to.open, from.open, at);
  }

  private connect(from: Value, to: Value, { at }: Context): void {
    const { holders, untyped, marks } = this.world;
    // A `T` that is cast to `T[K]` or the like goes back to the caller that it came from, and to no other.
    const given = holders.kinds.parametersOf(from.type);
    const taken = holders.kinds.leavesOf(to.type).flatMap((leaf) => holders.kinds.parametersOf(leaf));
    const staysWithCaller =
      given.length > 0 && given.every((each) => taken.includes(each)) && taken.every((each) => given.includes(each));
    const [origins, targets] = [
      holders.originsOf(from),
      staysWithCaller ? holders.originsOf(to) : holders.targetsOf(to),
    ];
    for (const origin of origins) for (const target of targets) holders.graph.connect(origin, target, at);
    const [isFromOpen, isToOpen] = [from, to].map(({ type }) => holders.kinds.hasOpenPart(type));
    if (isToOpen)
      for (const origin of holders.originsOf({ type: from.type })) holders.graph.connect(origin, holders.anything, at);
    if (isFromOpen) untyped.recast(from, to);
    // A dictionary has no holder, so what an open place is converted to as one is settled here.
    const isDictionary = (value: Value): boolean =>
      holders.kinds.leavesOf(value.type).some((leaf) => holders.kinds.of(leaf).is === 'dictionary');
    if (from.open && isDictionary(to)) marks.observe([from.open], INDEXES, causeAt('dictionary', at));
    if (to.open && isDictionary(from)) marks.fill([to.open], LISTS, causeAt('dictionary', at));
    // What is put into a container under an open type is there for its earlier holders too.
    if (isFromOpen && isToOpen && 'parts' in holders.kinds.of(from.type)) this.passOn(from, to, { at });
  }

  private convertOne(from: Value, to: Value, context: Context): void {
    const { holders, marks } = this.world;
    const [source, target] = [holders.kinds.of(from.type), holders.kinds.of(to.type)];
    if (from.type === to.type) return this.passOn(from, to, context);
    if (this.depth >= DEEPEST_TYPE) return this.connect(from, to, context);
    this.depth++;
    if (target.is === 'intersection') {
      const own = source.is === 'intersection' ? source.parts : [];
      for (const type of target.parts)
        this.convert(own.includes(type) ? { ...from, type } : from, { ...to, type }, context);
    } else if (source.is === 'intersection') {
      for (const type of source.parts) this.convert({ ...from, type }, to, context);
    } else if ('parts' in source && 'parts' in target) {
      this.convertContents(source.parts, target.parts, from, to, context);
    } else if (source.is === 'shape' && target.is === 'dictionary') {
      marks.observe(holders.objectsOf(from), INDEXES, causeAt('dictionary', context.at));
      // A subtype may have further members.
      for (const holder of from.type.isClassOrInterface() ? holders.targetsOf(to) : [])
        holders.graph.connect(holders.shapeOf(from.type), holder, context.at, 'part');
      for (const { symbol } of holders.shapeOf(from.type).party ? [] : holders.membersOf(from.type))
        for (const type of target.parts)
          this.convert(holders.valueOfMember(symbol!, context), { ...to, type }, context);
    } else {
      if (source.is !== 'shape' || target.is !== 'container') this.connect(from, to, context);
      else if (target.isStructural)
        holders.graph.connect(holders.shapeOf(from.type), holders.posing, context.at, 'back');
      else marks.observe(holders.objectsOf(from), SERIALISES, causeAt('dictionary', context.at));
      if (source.is === 'dictionary' && target.is !== 'open') {
        marks.fill(holders.targetsOf(to), INDEXES, causeAt('dictionary', context.at));
        for (const { symbol } of target.is === 'shape' ? holders.membersOf(to.type) : [])
          this.convert({ ...from, type: source.parts[0]! }, holders.valueOfMember(symbol!, context), context);
      } else if (/shape|container/.test(source.is) && /shape|container/.test(target.is))
        this.compare(from, to, context);
    }
    this.depth--;
  }

  private convertContents(
    sources: readonly ts.Type[],
    targets: readonly ts.Type[],
    from: Value,
    to: Value,
    context: Context,
  ): void {
    const { checker, kinds } = this.world.holders;
    if (from.open && to.open) this.passOn(from, to, context);
    const [isFromTuple, isToTuple] = [checker.isTupleType(from.type), checker.isTupleType(to.type)];
    const isAligned = isFromTuple === isToTuple && sources.length === targets.length;
    // A map iterates over pairs.
    const pair = !isAligned && !isFromTuple && sources.length === 2 && targets.length === 1 && kinds.of(targets[0]!);
    if (pair && pair.is === 'container' && pair.parts.length === 2)
      return this.convertContents(sources, pair.parts, from, { ...to, type: from.type }, context);
    sources.forEach((type, at) => {
      for (const target of isAligned ? [targets[at]!] : targets)
        this.convert({ ...from, type }, { ...to, type: target }, context);
    });
  }

  /** Member by member. Two classes or interfaces of the sources are compared once, whatever their type arguments. */
  compare(from: Value, to: Value, outer: Context): void {
    const { holders } = this.world;
    const isOurs = ({ symbol }: ts.Type): boolean => !!symbol?.declarations?.some((each) => !holders.owners.of(each));
    const isWritten = (type: ts.Type): boolean => isOurs(type) || !classOrInterfaceOf(type);
    if (!isWritten(from.type) && !isWritten(to.type)) return;
    const named = [from, to].map(({ type }) => (isOurs(type) ? classOrInterfaceOf(type) : undefined));
    const [source, target] = named[0] && named[1] ? [named[0], named[1]] : [from.type, to.type];
    const isSame = source.symbol === target.symbol && !(objectFlagsOf(source) & ts.ObjectFlags.Mapped);
    if (isSame && isReference(from.type) && isReference(to.type))
      return this.compareArguments(from.type, to.type, outer);
    if (isSame && !((objectFlagsOf(source) | objectFlagsOf(target)) & ts.ObjectFlags.Instantiated)) return;
    if (named[0] && named[1] && this.descends(named[0], named[1]))
      return this.compareInherited(from.type, to.type, outer);
    const context = { ...outer, call: from.open ?? to.open ?? outer.call };
    const known = cached(this.compared, source, () => new Set());
    if (known.has(target) && (!context.call || this.depth > 2)) return;
    known.add(target);
    this.compareMembers(from, source, target, context);
  }

  private descends(heir: ts.Type, base: ts.Type): boolean {
    const { checker } = this.world.holders;
    const ancestors = cached(this.ancestors, heir, () => {
      const all = new Set([heir]);
      for (const type of all) for (const each of basesOf(checker, type)) all.add(classOrInterfaceOf(each) ?? each);
      return all;
    });
    return ancestors.has(base);
  }

  /** Their members were compared where the heir is declared. Any of its type arguments may be one of the base's. */
  private compareInherited(heir: ts.Type, base: ts.Type, context: Context): void {
    const { checker, kinds } = this.world.holders;
    const [sources, targets] = [heir, base].map((type) =>
      (isReference(type)
        ? checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
        : []
      ).filter((each) => !kinds.hasOpenPart(each)),
    );
    for (const target of targets!.filter((each) => !sources!.includes(each)))
      for (const source of sources!)
        if (kinds.leavesOf(source).length && checker.isTypeAssignableTo(source, target))
          this.convert({ type: source }, { type: target }, context);
  }

  private compareMembers(from: Value, source: ts.Type, target: ts.Type, context: Context): void {
    const { holders } = this.world;
    const isSame = source.symbol === target.symbol;
    const isOthers =
      !!classOrInterfaceOf(target) && !!target.symbol.declarations?.every((each) => holders.owners.of(each));
    for (const member of (isOthers ? source : target).getProperties()) {
      const [mine, theirs] = [source, target].map((type) => holders.propertyOf(type, member));
      if (
        !mine ||
        !theirs ||
        mine === theirs ||
        (!isSame && mine.valueDeclaration && mine.valueDeclaration === theirs.valueDeclaration)
      )
        continue;
      this.world.ledger.pageOf({
        name: member.name,
        declarations: [mine, theirs].flatMap((each) => each.declarations ?? []),
      });
      const value = holders.valueOfMember(mine, context);
      // What is assigned under the open type is then read under the other.
      const other = holders.valueOfMember(theirs, context);
      if (other.open && !value.open && !holders.describe(mine).isMethod)
        for (const holder of holders.targetsOf(value))
          holders.graph.connect(this.world.untyped.assignedAs(member.name), holder, context.at);
      if (holders.kinds.leavesOf(value.type).length)
        this.convert(value, holders.valueOfMember(theirs, context), context);
    }
    this.compareIndexes(from, target, context);
    for (const kind of isCallable(source) ? [ts.SignatureKind.Call, ts.SignatureKind.Construct] : [])
      for (const mine of holders.checker.getSignaturesOfType(source, kind))
        for (const theirs of holders.checker.getSignaturesOfType(target, kind))
          this.convertSignature(mine, theirs, context);
  }

  /** Whether a type parameter is read or written is not known here, so its arguments convert both ways. */
  private compareArguments(from: ts.TypeReference, to: ts.TypeReference, context: Context): void {
    const { holders } = this.world;
    const [sources, targets] = [from, to].map((type) => holders.checker.getTypeArguments(type));
    from.target.typeParameters?.forEach((parameter, at) => {
      const open = holders.variableOf(parameter).given;
      const [source, target] = [sources![at]!, targets![at]!].map((type) => ({ type, open }));
      if (source!.type === target!.type) return;
      if ([source, target].some((each) => holders.kinds.hasOpenPart(each!.type))) {
        // What arrived as an open argument is now read as the other.
        for (const holder of [source!, target!].flatMap(({ type }) => holders.targetsOf({ type })))
          holders.graph.connect(open, holder, context.at, 'forward');
        return;
      }
      this.convert(source!, target, context);
      if (!holders.checker.isTypeAssignableTo(source!.type, target!.type)) this.convert(target!, source, context);
    });
  }

  /** A type that has members beside an index signature takes any further member through that. */
  private compareIndexes(from: Value, target: ts.Type, context: Context): void {
    const { holders, marks } = this.world;
    const info = holders.indexesOf(target).find(({ keyType }) => keyType.flags & ts.TypeFlags.String);
    if (!info) return;
    marks.observe(holders.objectsOf(from), INDEXES, causeAt('dictionary', context.at));
    const contents = holders.declared(info.type, info.declaration, context);
    for (const { symbol } of holders.membersOf(from.type))
      this.convert(holders.valueOfMember(symbol!, context), contents, context);
  }
}
