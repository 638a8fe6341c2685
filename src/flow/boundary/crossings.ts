// Values that go to one party, and come from it, under declared types.
import ts from '#typescript';
import type { Project } from '../../project/project.js';
import { isCallable, isPrimitive } from '../../surface/open-types.js';
import { derive } from '../language/derived.js';
import { dropFunctions } from '../language/filters.js';
import { Callable } from '../language/functions.js';
import type { Heap } from '../language/heap.js';
import { AbstractObject } from '../language/objects.js';
import { callEach, forEachObject } from '../language/properties.js';
import type { Reason } from '../language/reasons.js';
import { Sink } from '../language/sink.js';
import { Call, ListedKey, SymbolValue, type Value, type Values } from '../language/values.js';
import { Stream } from '../solver/stream.js';
import { arriveContents } from './containers.js';
import { Departure } from './departure.js';
import type { Surroundings } from './foreign-object.js';
import { leavingReason, type Party } from './party.js';
import { Shape } from './shapes.js';
import { Typed } from './typed.js';

/** A type as the alternatives that it allows. */
interface Parts {
  primitives: ts.Type[];
  shapes: Shape[];
  /** One of them lists no names. */
  isOpen: boolean;
  /** What arrives may have more than the shapes list, as with `T extends { id: string }`. */
  arrivesOpen: boolean;
  /** The type parameters among them, which stand for the arguments of instantiations past the bound. */
  parameters: ts.Type[];
  exits: Map<object, { values: Values; reason: Reason }>;
}

/** `Array<T>` and `Partial<T>` have far more uses in ordinary declarations than any generic of the project's own. */
const LIBRARY_FACTOR = 16;

function keepOurFunctions(value: Value, to: Values): void {
  if (value instanceof AbstractObject && value.isOurs && value.mayBe('function')) to.add(value);
}

function keepOurs(value: Value, to: Values): void {
  const isOurs =
    value instanceof AbstractObject ? value.isOurs : value instanceof ListedKey || value instanceof SymbolValue;
  if (isOurs) to.add(value);
}

export class Crossings {
  readonly heap: Heap;
  /** What the party passes as `this` where no type says. */
  readonly receivers: Values;
  /** What `ThisType` tells the party to expect as `this` in its methods. */
  readonly receiverTypes: Stream<ts.Type>;
  private readonly parts = new Map<ts.Type, Parts>();
  private readonly shapes = new Map<ts.Type, Shape | undefined>();
  private readonly instantiations = new Map<ts.Symbol | undefined, number>();
  private readonly departures = new Map<Shape, Departure>();
  private readonly arrivals = new Map<ts.Type | Shape, Values>();
  private readonly tokens = new Map<Shape, Typed>();
  private readonly primitives = new Sink((value, reason) => this.takePrimitive(value, reason));

  constructor(
    readonly surroundings: Surroundings,
    readonly project: Project,
    readonly party: Party,
    /** Takes each object that the party gets hold of. */
    readonly visible: Sink,
  ) {
    this.heap = surroundings.heap;
    this.receivers = this.heap.cell();
    this.receiverTypes = new Stream(this.heap.solver);
    party.untyped.flowsTo(this.receivers);
  }

  /** `holder` is the object on which the values are found, and so the receiver of those that are functions. */
  leave(type: ts.Type | (() => ts.Type), values: Values, reason: Reason, holder?: AbstractObject): void {
    if (values.constants?.length === 0) return;
    // Asking for a type has a cost, and most members never hold an object.
    const ours = derive(this.heap, values, keepOurs);
    ours.whenFilled(() => {
      const declared = typeof type === 'function' ? type() : type;
      const { shapes } = this.partsOf(declared);
      const callables = holder ? shapes.filter(({ isCallable }) => isCallable) : [];
      ours.flowsTo(this.exitFor(declared, reason, callables.length > 0));
      for (const shape of callables)
        forEachObject(derive(this.heap, ours, keepOurFunctions), (callee) =>
          this.leaveMethod(this.departureOf(shape), callee, holder!, reason),
        );
    });
  }

  leaveAt(member: ts.Symbol, values: Values, holder?: AbstractObject): void {
    const reason = leavingReason(this.heap, this.party, member.declarations?.[0]);
    this.leave(() => this.project.checker.getTypeOfSymbol(member), values, reason, holder);
  }

  /** Shows the members of a type on objects that do not count as being of it. */
  show(type: ts.Type, values: Values): void {
    for (const shape of this.partsOf(type).shapes)
      forEachObject(
        values,
        (object) => object.isOurs && this.departureOf(shape).show(this.surroundings.pool.admit(object)),
      );
  }

  /** The party can narrow or cast any object that it holds to this type, if the object has the members. */
  allowNarrowing(type: ts.Type): void {
    for (const shape of this.partsOf(type).shapes) {
      if (shape.container || (!shape.classSymbol && (shape.isCallable || !shape.required.length))) continue;
      this.surroundings.pool.forEachFit(shape, (resident) => this.departureOf(shape).show(resident, true));
    }
  }

  /** Objects of ours inherit from one of theirs, whose methods see them as `this`. */
  adopt(shape: Shape, heirs: Values): void {
    const reason = leavingReason(this.heap, this.party, shape.type.symbol?.declarations?.[0]);
    forEachObject(heirs, (heir) => {
      heir.exposure = 'guest';
      if (this.party.kind === 'dependency') this.offerUnread(heir, reason);
      // A class's constructor and prototype are not what the base's code works on.
      if (shape.isCallable) return this.departureOf(shape).show(this.surroundings.pool.admit(heir));
      if (heir.isPrototype) return;
      this.departureOf(shape).sink.admit(heir, reason);
      this.receivers.add(heir);
    });
  }

  arriveAt(member: ts.Symbol): Values {
    return this.arrive(this.project.checker.getTypeOfSymbol(member));
  }

  arrive(type: ts.Type): Values {
    return this.lazily(type, (arrivals) => {
      const { primitives, shapes, arrivesOpen, parameters } = this.partsOf(type);
      if (arrivesOpen) this.party.untyped.flowsTo(arrivals);
      for (const each of primitives) this.arrivePrimitive(each, arrivals);
      for (const each of parameters) if (each !== type) this.arrive(each).flowsTo(arrivals);
      for (const shape of shapes) this.lazily(shape, (values) => this.arriveShape(shape, values)).flowsTo(arrivals);
    });
  }

  /** Without the objects of ours that come back. */
  madeByOthers(type: ts.Type): Values {
    const { shapes, isOpen } = this.partsOf(type);
    return this.heap.union(
      this.heap.constant(...shapes.map((shape) => this.tokenOf(shape))),
      isOpen ? this.party.untyped : this.heap.nothing,
    );
  }

  /** The set of all that leaves under one type for one cause. */
  private exitFor(type: ts.Type, reason: Reason, skipsCallables: boolean): Values {
    const { shapes, isOpen, exits } = this.partsOf(type);
    const key = skipsCallables ? this.heap.purpose(reason.cause, 'methods') : reason.cause;
    let exit = exits.get(key);
    if (!exit) {
      exits.set(key, (exit = { values: this.heap.roster(), reason: reason.derive() }));
      this.primitives.take(exit.values, exit.reason);
      if (isOpen) this.party.takeUntyped(exit.values, exit.reason);
      for (const shape of shapes)
        if (!skipsCallables || !shape.isCallable) this.departureOf(shape).sink.take(exit.values, exit.reason);
    }
    exit.reason.because(reason);
    return exit.values;
  }

  private lazily(key: ts.Type | Shape, fill: (values: Values) => void): Values {
    const known = this.arrivals.get(key);
    if (known) return known;
    const values = this.heap.cell();
    this.arrivals.set(key, values);
    this.heap.solver.later(() => fill(values));
    return values;
  }

  /** A member that nothing in the program reads is there for the base, whether or not that declares it. */
  private offerUnread(heir: AbstractObject, reason: Reason): void {
    const { heap, party } = this;
    heir.forEachOwn('own', (found) =>
      heap.whenSolved(() => {
        const { key } = found;
        if (key.kind !== 'name' || found.isUsed() || found.reason || heir.isHidden(key.name)) return;
        const slot = heir.get(key);
        slot.keep(reason);
        const call = new Call(heap, undefined, heap.noContext, [], party.untyped);
        callEach(slot.values, call, heir.family);
        for (const values of [derive(heap, slot.values, dropFunctions), call.result]) party.takeUntyped(values, reason);
      }),
    );
  }

  private leaveMethod(departure: Departure, callee: AbstractObject, holder: AbstractObject, reason: Reason): void {
    if (!(callee instanceof Callable) || !callee.isMethod) departure.sink.admit(callee, reason);
    departure.run(callee, holder.cell);
  }

  private takePrimitive(value: Value, reason: Reason): void {
    if (value instanceof ListedKey) value.spelling.keep(reason);
    if (value instanceof SymbolValue) this.surroundings.pool.symbols.add(value);
  }

  private arrivePrimitive(type: ts.Type, arrivals: Values): void {
    const { heap, party } = this;
    if (type.isStringLiteral() && party.kind === 'consumer') arrivals.add(heap.string(type.value));
    else if (type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.Index)) arrivals.add(party.string);
    if (
      type.flags &
      (ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike | ts.TypeFlags.BigIntLike | ts.TypeFlags.Index)
    )
      arrivals.add(heap.number);
    if (!(type.flags & (ts.TypeFlags.ESSymbolLike | ts.TypeFlags.Index))) return;
    for (const symbols of [heap.library.anySymbol, this.surroundings.pool.symbols]) symbols.flowsTo(arrivals);
  }

  private arriveShape(shape: Shape, arrivals: Values): void {
    const { heap, party } = this;
    const { platformClass } = shape;
    if (shape.container) arriveContents(this, shape, arrivals, leavingReason(heap, party, undefined));
    else if (platformClass === 'Function') party.untyped.flowsTo(arrivals);
    else if (platformClass && !heap.library.hasName(platformClass)) heap.library.platformObjects.flowsTo(arrivals);
    else if (!shape.isNominal) arrivals.add(this.tokenOf(shape));
    if (!shape.isCallable) this.fitting(shape).flowsTo(arrivals);
  }

  private fitting(shape: Shape): Values {
    const { pool } = this.surroundings;
    if (shape.isCallable && !shape.members.size && !shape.classSymbol) {
      const { calls, constructs } = shape.signatures;
      return this.heap.union(
        ...(calls.length ? [pool.functions('called')] : []),
        ...(constructs.length ? [pool.functions('constructed')] : []),
      );
    }
    const { held } = this.departureOf(shape);
    pool.forEachFit(shape, ({ object }) => held.add(object));
    return held;
  }

  private tokenOf(shape: Shape): Typed {
    if (!this.tokens.has(shape)) {
      let fitting: Values | undefined;
      this.tokens.set(
        shape,
        new Typed(this, shape, () => (fitting ??= shape.isCallable ? this.fitting(shape) : this.heap.nothing)),
      );
    }
    return this.tokens.get(shape)!;
  }

  private departureOf(shape: Shape): Departure {
    if (!this.departures.has(shape)) this.departures.set(shape, new Departure(this, shape));
    return this.departures.get(shape)!;
  }

  private partsOf(type: ts.Type): Parts {
    let parts = this.parts.get(type);
    if (parts) return parts;
    this.parts.set(
      type,
      (parts = { primitives: [], shapes: [], isOpen: false, arrivesOpen: false, parameters: [], exits: new Map() }),
    );
    this.addParts(type, parts);
    return parts;
  }

  private addParts(type: ts.Type, parts: Parts): void {
    const { checker } = this.project;
    const open = (): void => void (parts.isOpen = parts.arrivesOpen = true);
    const primitive = type.isIntersection() ? type.types.find(isPrimitive) : isPrimitive(type) ? type : undefined;
    for (const each of type.isIntersection() ? type.types : [])
      if (each.symbol?.name === 'ThisType')
        this.receiverTypes.add(checker.getTypeArguments(each as ts.TypeReference)[0]!);
    if (type.isUnion()) return type.types.forEach((each) => this.addParts(each, parts));
    if (primitive) return void parts.primitives.push(primitive);
    if (type.flags & ts.TypeFlags.Instantiable) return this.addGeneric(type, parts);
    if (
      type.isIntersection() &&
      type.types.some((each) => each.flags & ts.TypeFlags.Instantiable || this.isSpecial(each))
    )
      return type.types.forEach((each) => this.addParts(each, parts));
    if (!(type.flags & ts.TypeFlags.StructuredType)) return open();
    const isMapped = type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
    const isEmpty = !type.getProperties().length && !isCallable(type) && !checker.getIndexInfosOfType(type).length;
    const isClass = type.symbol?.flags & ts.SymbolFlags.Class;
    if (
      (isEmpty && !isClass) ||
      type.symbol?.name === 'Object' ||
      (isMapped && type.aliasTypeArguments?.[0]?.isTypeParameter())
    )
      open();
    const shape = isEmpty && !isClass ? undefined : this.shapeOf(type);
    if (shape) parts.shapes.push(shape);
    else open();
  }

  /** An intersection with a container or a class of the platform crosses as each of its parts. */
  private isSpecial(type: ts.Type): boolean {
    const { container, platformClass } = new Shape(this.project, type);
    return !!container || !!platformClass;
  }

  private addGeneric(type: ts.Type, parts: Parts): void {
    const constraint = this.project.checker.getBaseConstraintOfType(type);
    const bound = constraint && constraint !== type ? this.partsOf(constraint) : undefined;
    const isThis = type.isTypeParameter() && type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    if (type.isTypeParameter()) parts.parameters.push(type);
    parts.primitives.push(...(bound?.primitives ?? []));
    parts.shapes.push(...(bound?.shapes ?? []));
    // What extends a class is taken for an instance. Any other constraint leaves room for more members.
    const hasRoom =
      !isThis &&
      !!bound?.shapes.some(
        (shape) => !shape.isOurClass() && (!shape.platformClass || this.heap.library.hasName(shape.platformClass)),
      );
    parts.isOpen ||= !bound || bound.isOpen || hasRoom;
    parts.arrivesOpen ||= !bound || bound.arrivesOpen || hasRoom;
  }

  /** Past the bound, an instantiation is merged into its generic, whose parameters list no names. */
  private shapeOf(type: ts.Type): Shape | undefined {
    if (this.shapes.has(type)) return this.shapes.get(type);
    let shape: Shape | undefined = new Shape(this.project, type);
    const { generic } = shape;
    const symbol = generic?.symbol ?? type.symbol;
    const count = (this.instantiations.get(symbol) ?? 0) + 1;
    const bound = this.heap.bounds.instantiations * (generic && !shape.isInLibrary(symbol) ? 1 : LIBRARY_FACTOR);
    const isAsGeneric = generic?.given
      .slice(0, generic.parameters.length)
      .every((each) => each.flags & (ts.TypeFlags.TypeParameter | ts.TypeFlags.Any | ts.TypeFlags.Unknown));
    if (generic && (isAsGeneric || count > bound) && generic.type.flags & ts.TypeFlags.Object) {
      shape = this.shapeOf(generic.type);
      generic.parameters.forEach(
        (parameter, at) => generic.given[at] && this.arrive(generic.given[at]).flowsTo(this.arrive(parameter)),
      );
    } else if (count > bound * LIBRARY_FACTOR) shape = undefined;
    else this.instantiations.set(symbol, count);
    this.shapes.set(type, shape);
    return shape;
  }
}
