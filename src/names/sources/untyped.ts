// Members and functions that are used with no type to tell which they are. They meet their declarations by name.
import ts from '#typescript';
import { cached } from '../../cached.js';
import { causeAt, SILENT } from './causes.js';
import { Holder, type Mark, type Trail } from './graph.js';
import { Shape, undeclared, type Value } from './holders.js';
import { CONSUMES, LISTS, type Observer } from './observers.js';
import type { World } from './world.js';

export class Untyped {
  /** By name, what any member of that name holds, and what untyped code assigns under it. */
  private readonly reads = new Map<string, Holder>();
  private readonly writes = new Map<string, Holder>();
  private readonly assigned = new Map<string, Holder>();
  private readonly constructors = new Holder();
  private readonly attached = new Map<Holder, Value[]>();
  private readonly receivers = new Holder();
  private readonly viewed = new Set<Shape>();
  /** What is passed to the functions that were cast to a type, and what they return. */
  private readonly castArguments = new Holder();
  private readonly castResults = new Holder();
  private readonly calledAsCast = new Set<Shape>();
  private readonly overwriting = new Map<Observer, Mark>();
  private readonly spreading: Record<
    'called' | 'calledAsCast' | 'constructed' | 'recast' | 'viewed' | 'named' | 'usingThis' | 'merged' | 'keyed',
    Mark
  >;

  constructor(private readonly world: World) {
    const { marks } = world;
    this.spreading = {
      called: marks.backMark(
        (holder) => this.enter(holder),
        ({ value }) => this.call(value),
      ),
      calledAsCast: marks.backMark((holder) => this.enterAsCast(holder)),
      constructed: marks.backMark((holder) => this.addConstructor(holder)),
      recast: marks.backMark((holder) => this.loosen(holder), undefined, { isSilent: true }),
      viewed: {
        direction: 'forward',
        stopsAt: (holder) => holder instanceof Shape,
        reach: (holder) => this.view(holder, holder),
      },
      merged: marks.backMark((holder) => this.mergeInto(holder), undefined, { isSilent: true }),
      keyed: marks.backMark((holder, trail) => {
        for (const observer of holder.isOrigin && !(holder instanceof Shape && holder.isOfClass)
          ? [LISTS, CONSUMES]
          : [])
          if (observer === LISTS || !(holder instanceof Shape)) marks.fill([holder], observer, trail);
      }),
      usingThis: { direction: 'forward', reach: (holder) => this.addReceivers(holder) },
      named: { direction: 'back', reach: (holder, trail) => this.keepKeyOf(holder, trail) },
    };
  }

  /** `receiver.name`, where the receiver's type has no such member. */
  read(receiver: Value, name: string, at: ts.Node): Holder {
    const { holders } = this.world;
    const result = new Holder();
    this.loosenFor(receiver, name);
    holders.graph.connect(this.readsOf(name), result, at);
    // The result of an iterator has no holder but that of its value.
    for (const holder of holders.originsOf(receiver))
      holders.graph.connect(holder, result, at, name === 'value' ? 'copy' : 'forward');
    return result;
  }

  write(receiver: Value, name: string, value: Value, at: ts.Node): void {
    const { holders, marks, conversions } = this.world;
    this.loosenFor(receiver, name);
    marks.recordWrite(holders.originsOf(receiver), { member: undeclared(name), value });
    conversions.convert(value, holders.untyped(this.writesOf(name)), { at });
  }

  /** `receiver[key]`, for a key that is not known. */
  readAny(receiver: Value, at: ts.Node): Holder {
    const { holders, marks } = this.world;
    const result = new Holder();
    for (const holder of holders.originsOf(receiver)) {
      holders.graph.connect(holder, result, at, 'part');
      if (!(holder instanceof Shape)) holders.graph.connect(holder, result, at);
    }
    marks.fill([result], CONSUMES, causeAt('unknownForm', at));
    return result;
  }

  /** `receiver[key] = value`, or a copy of the value's members. What came from outside is then in the receiver. */
  writeAny(receiver: Value, value: Value, at: ts.Node): void {
    const { holders, marks } = this.world;
    const receivers = holders.originsOf(receiver);
    marks.recordWrite(receivers, { value });
    if (!value.open) return;
    if (receiver.open) holders.graph.connect(value.open, receiver.open, at, 'forward');
    marks.whenFilled(value.open, (by, trail) => {
      const make = (): Mark => marks.backMark((holder, last) => this.overwrite(holder, by, last));
      marks.spread(receivers, cached(this.overwriting, by, make), { ...trail, at, previous: trail });
    });
  }

  /** Calls whatever function the value is, and gives the holder of the result. */
  call(callee: Value, values: readonly Value[] = [], at?: ts.Node): Holder {
    const { holders, marks, conversions } = this.world;
    const result = new Holder();
    holders.graph.connect(holders.untypedResults, result, at);
    for (const holder of holders.objectsOf(callee)) {
      marks.spread([holder], this.spreading.called, SILENT);
      holders.graph.connect(holder, result, at, 'forward');
      marks.whenFilled(holder, (by, trail) => {
        for (const value of by.callsWith ? values : [])
          marks.observe(holders.originsOf(value), by, { ...trail, at, previous: trail });
      });
    }
    for (const value of values) conversions.convert(value, holders.untyped(holders.untypedArguments), { at: at! });
    return result;
  }

  /** Notes that a value, if it is a function, can be called as a method of `receiver`. */
  attach(receiver: Value, value: Value): void {
    const { holders } = this.world;
    for (const holder of holders.objectsOf(value))
      if (!(holder instanceof Shape) || value.type.getNonNullableType().getCallSignatures().length)
        cached(this.attached, holder, () => []).push(receiver);
  }

  /** What `this` can be in a function that does not declare it: any object that has come to hold such a function. */
  receiversOf(owner: ts.Node): Holder {
    const { holders, marks } = this.world;
    const literal = ts.isObjectLiteralExpression(owner.parent) ? owner.parent : undefined;
    const [type, holder] = [owner, literal].map((each) => each && holders.checker.getTypeAtLocation(each));
    marks.spread(holders.objectsOf({ type: type! }), this.spreading.usingThis, SILENT);
    for (const origin of holder ? holders.objectsOf({ type: holder }) : [])
      holders.graph.connect(origin, this.receivers);
    return this.receivers;
  }

  /** What is assigned to the members of this name that have an open type. A narrower namesake may stand behind one. */
  assignedAs(name: string): Holder {
    return cached(this.assigned, name, () => new Holder());
  }

  constructorOf(receiver: Value): Holder {
    const { holders, marks } = this.world;
    const result = new Holder();
    marks.spread(holders.objectsOf(receiver), this.spreading.constructed, SILENT);
    holders.graph.connect(this.constructors, result);
    return result;
  }

  /** A method takes its `name` from its key. */
  readName(receiver: Value, at: ts.Node): void {
    this.world.marks.spread(this.world.holders.objectsOf(receiver), this.spreading.named, causeAt('named', at));
  }

  /** The members of all these come to be on one object, where a private one meets its namesakes. */
  merge(values: readonly Value[]): void {
    const { holders, marks } = this.world;
    marks.spread(
      values.flatMap((value) => holders.objectsOf(value)),
      this.spreading.merged,
      SILENT,
    );
  }

  /** A computed key can give an object any name, whatever type that later gets. */
  addAnyName(receiver: Value, at: ts.Node): void {
    const { holders, marks } = this.world;
    marks.spread(holders.objectsOf(receiver), this.spreading.keyed, causeAt('indexed', at));
  }

  /** An object is used under a type that it was not checked against. */
  recast(from: Value, to: Value): void {
    const { holders, marks } = this.world;
    const targets = holders.targetsOf({ type: to.type });
    if (!targets.length) return;
    marks.spread(holders.originsOf(from), this.spreading.recast, SILENT);
    for (const target of targets) this.view(target, from.open);
  }

  /** Where a function that reads `arguments` gets those that it does not declare. */
  furtherArgumentsOf({ declaration }: ts.Signature): Value | undefined {
    const { holders } = this.world;
    const isRead = declaration && 'body' in declaration && declaration.body?.getText().includes('arguments');
    return isRead ? holders.untyped(holders.untypedArguments) : undefined;
  }

  private loosenFor(receiver: Value, name: string): void {
    const { holders, marks, ledger } = this.world;
    ledger.looseNames.add(name);
    marks.spread(holders.objectsOf(receiver), this.spreading.recast, SILENT);
  }

  private valuesNamed(name: string): Value[] {
    const { holders, declarationsByName } = this.world;
    return (declarationsByName.get(name) ?? []).flatMap((node) => {
      const symbol = holders.checker.getSymbolAtLocation(node.name);
      return symbol && !holders.owners.of(node) ? holders.valueOfMember(symbol, { at: node }) : [];
    });
  }

  private readsOf(name: string): Holder {
    const { holders } = this.world;
    return cached(this.reads, name, () => {
      const all = new Holder();
      const origins = this.valuesNamed(name).flatMap((value) => holders.originsOf(value));
      for (const origin of [holders.placeOfName(name), ...origins]) holders.graph.connect(origin, all);
      return all;
    });
  }

  private writesOf(name: string): Holder {
    const { holders } = this.world;
    return cached(this.writes, name, () => {
      const all = new Holder();
      const targets = this.valuesNamed(name).flatMap((value) => holders.targetsOf(value));
      for (const target of [holders.placeOfName(name), ...targets]) holders.graph.connect(all, target);
      return all;
    });
  }

  private enter(holder: Holder): void {
    const { holders, marks, conversions } = this.world;
    const at = holder instanceof Shape && holder.symbol?.declarations?.[0];
    if (!at) return;
    const { parameters, results } = marks.endsOf(holder);
    for (const value of parameters) conversions.convert(holders.untyped(holders.untypedArguments), value, { at });
    for (const value of results) conversions.convert(value, holders.untyped(holders.untypedResults), { at });
  }

  private enterAsCast(holder: Holder): void {
    const { holders, marks } = this.world;
    const { parameters, results } = marks.endsOf(holder);
    for (const { open } of parameters) if (open) holders.graph.connect(this.castArguments, open);
    for (const origin of results.flatMap((value) => holders.originsOf(value)))
      holders.graph.connect(origin, this.castResults);
  }

  private addReceivers(holder: Holder): void {
    const { holders } = this.world;
    for (const origin of (this.attached.get(holder) ?? []).flatMap((each) => holders.objectsOf(each)))
      holders.graph.connect(origin, this.receivers);
  }

  private addConstructor(holder: Holder): void {
    const { holders } = this.world;
    if (holder instanceof Shape && holder.isOfClass && !holder.party)
      holders.graph.connect(holders.shapeOf(holders.checker.getTypeOfSymbol(holder.symbol!)), this.constructors);
  }

  private mergeInto(holder: Holder): void {
    const { marks, ledger } = this.world;
    for (const member of marks.membersOf(holder)) {
      const page = ledger.pageOf(member);
      page.isRecast = true;
      if (!page.privateMember && !member.isMethod) ledger.looseNames.add(member.name);
    }
  }

  private loosen(holder: Holder): void {
    const { marks, ledger } = this.world;
    for (const member of marks.membersOf(holder)) ledger.pageOf(member).isRecast = true;
    // A cast covers what the object holds too.
    marks.spread(marks.insideOf(holder), this.spreading.recast, SILENT);
  }

  /** The members of a type that something is cast to may be private ones. `from` is the open place, if it was one. */
  private view(holder: Holder, from?: Holder): void {
    const { holders, marks, ledger, fits } = this.world;
    if (!(holder instanceof Shape)) return marks.spread([holder], this.spreading.viewed, SILENT);
    const isPlain = !holder.party && !holder.isOfClass;
    if (from && isPlain) fits.view(from, holder);
    if (from && isPlain && !this.calledAsCast.has(holder)) this.callAsCast(holder);
    if (this.viewed.has(holder)) return;
    this.viewed.add(holder);
    for (const member of [...holder.types].flatMap((type) => holders.membersOf(type)))
      if (!ledger.pageOf(member).privateMember) ledger.looseNames.add(member.name);
    for (const value of isPlain ? marks.contentsOf(holder) : [])
      for (const target of holders.targetsOf(value)) if (target instanceof Shape) this.view(target);
  }

  /** A function that was cast to a type is taken at that type's word, but for what it leaves open itself. */
  private callAsCast(shape: Shape): void {
    const { holders, marks } = this.world;
    const { parameters, results } = marks.endsOf(shape);
    this.calledAsCast.add(shape);
    if (results.length) marks.spread([shape], this.spreading.calledAsCast, SILENT);
    for (const origin of parameters.flatMap((value) => holders.originsOf(value)))
      holders.graph.connect(origin, this.castArguments);
    for (const value of results)
      for (const target of holders.targetsOf(value))
        holders.graph.connect(this.castResults, target, undefined, target === value.open ? 'copy' : 'forward');
  }

  private overwrite(holder: Holder, by: Observer, trail: Trail): void {
    const { marks, ledger } = this.world;
    for (const member of marks.membersOf(holder)) if (LISTS.sees(member)) ledger.pageOf(member).keep(trail);
    marks.fill([holder], by, trail);
  }

  private keepKeyOf(holder: Holder, trail: Trail): void {
    const declaration = holder instanceof Shape && !holder.party ? holder.symbol?.valueDeclaration : undefined;
    const member = declaration && (ts.isMethodDeclaration(declaration) ? declaration : declaration.parent);
    const isMember = member && (ts.isClassElement(member) || ts.isObjectLiteralElement(member));
    if (isMember && member.name && ts.isIdentifier(member.name))
      this.world.ledger.pageOf({ name: member.name.text, declarations: [member] }).keep(trail);
  }
}
