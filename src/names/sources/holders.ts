// Which holders of the graph stand for a type, and which for a declaration whose type is open.
import ts from '#typescript';
import { cached } from '../../cached.js';
import type { Project } from '../../project/project.js';
import { isStrippedSymbol } from '../../surface/exports.js';
import { classOrInterfaceOf, isReference, objectFlagsOf, operandsOf, stringKeyOf } from '../../surface/types.js';
import { isPrivate } from '../../surface/visibility.js';
import { Graph, Holder } from './graph.js';
import { Kinds } from './kinds.js';
import type { Named } from './ledger.js';
import { Owners, PLATFORM, type Party } from './owners.js';

/** What an expression gives or a declaration takes. `open` holds whatever stands where the type is open. */
export interface Value {
  type: ts.Type;
  open?: Holder;
}

/** Where the open parts of a declaration are being asked for. */
export interface Context {
  at: ts.Node;
  /** Holds what a call passes under the type parameters that it fills with an open type. */
  call?: Holder;
  /** It is a parameter that a call passes a value to. */
  isPassed?: boolean;
}

export interface Member extends Named {
  /** A member that only untyped code assigns has none. */
  symbol?: ts.Symbol;
  /** It is on a prototype, so no listing and no JSON shows it. */
  isMethod: boolean;
  /** The `.d.ts` leaves it out. */
  isHidden: boolean;
  hasSymbolKey: boolean;
}

/** The objects of a class, an interface, a literal or a function, with all its instantiations. */
export class Shape extends Holder {
  readonly types = new Set<ts.Type>();
  override isOrigin = true;
  isPublic = false;

  constructor(
    readonly symbol: ts.Symbol | undefined,
    readonly party: Party | undefined,
  ) {
    super();
  }

  get isOfClass(): boolean {
    return !!this.symbol && !!(this.symbol.flags & ts.SymbolFlags.Class);
  }
}

/** What is read as a `T` was given by a caller or cast to `T`. Only the latter goes back to the callers' types. */
interface Variable {
  given: Holder;
  cast: Holder;
  /** For a function, what it takes and gives, which `Parameters<T>` and the like stand for. */
  ends: Holder;
}

export interface Hooks {
  /** Other code is at the far end of this holder. */
  openTo(party: Party, holder: Holder, at: ts.Node): void;
  addShape(shape: Shape, declaration: ts.Node | undefined): void;
  addPlace(holder: Holder, declaration: ts.Node): void;
  isFiltered(from: Holder, to: Holder): boolean;
}

/** A type that expands without end has new instances at every step. They add no declaration. */
const MOST_INSTANCES = 100;

export function undeclared(name: string): Member {
  return { name, declarations: [], isMethod: false, isHidden: false, hasSymbolKey: name === '' };
}

export function isMemberDeclaration(node: ts.Node): boolean {
  const isExpando = ts.isPropertyAccessExpression(node) || ts.isBinaryExpression(node);
  const isOfType = ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node);
  return isExpando || (isOfType && !!node.name) || ts.isParameterPropertyDeclaration(node, node.parent ?? node);
}

export class Holders {
  readonly graph: Graph;
  readonly checker: ts.TypeChecker;
  readonly kinds: Kinds;
  readonly owners: Owners;
  /** What untyped calls pass and return. */
  readonly untypedArguments = new Holder();
  readonly untypedResults = new Holder();
  readonly thrown = new Holder();
  /** What a container holds under an open type, where no variable tells which container it is. */
  readonly stray = new Holder();
  /** The sources' own objects that stand for an `Iterable`, a `PromiseLike` or the like. */
  readonly posing = new Holder();
  /** All that is converted to an open type anywhere: the answer for a form that the judge does not know. */
  readonly anything = new Holder();
  readonly shapes = new Map<ts.Symbol | ts.Type, Shape>();
  private readonly variables = new Map<ts.Symbol | ts.Type, Variable>();
  private readonly byType = { given: new Map<ts.Type, Holder[]>(), cast: new Map<ts.Type, Holder[]>() };
  private readonly places = new Map<ts.Node, Holder>();
  private readonly namedPlaces = new Map<string, Holder>();
  private readonly members = new Map<ts.Type, Member[]>();

  constructor(
    private readonly project: Project,
    private readonly hooks: Hooks,
    mostCauses: number,
  ) {
    this.graph = new Graph((from, to) => hooks.isFiltered(from, to), mostCauses);
    this.checker = project.checker;
    this.kinds = new Kinds(project.program);
    this.owners = new Owners(project);
  }

  /** The holders that the objects in a value come from, at any depth of containers. */
  originsOf(value: Value): readonly Holder[] {
    return this.holdersOf(value, 'given');
  }

  /** The holders that get what is stored as a value. */
  targetsOf(value: Value): readonly Holder[] {
    return this.holdersOf(value, 'cast');
  }

  /** As `originsOf`, but only what the value itself can be, and not what it contains. */
  objectsOf({ type, open }: Value): Holder[] {
    return this.kinds.alternativesOf(type).flatMap((each) => {
      const kind = this.kinds.of(each);
      if (kind.is === 'intersection') return kind.parts.flatMap((part) => this.objectsOf({ type: part, open }));
      return 'parts' in kind && !kind.isStructural ? [] : this.holdersOfLeaf(each, open, 'given');
    });
  }

  untyped(open: Holder): Value {
    return { type: this.checker.getAnyType(), open };
  }

  /** A value of `type`, as a variable, a parameter, a member or a function's result declares it. */
  declared(type: ts.Type, declaration: ts.Node | undefined, context: Context): Value {
    return { type, open: this.kinds.hasOpenPart(type) ? this.placeOf(type, declaration, context) : undefined };
  }

  valueOfMember(symbol: ts.Symbol, context: Context, type = this.checker.getTypeOfSymbol(symbol)): Value {
    const [first, ...others] = symbol.declarations ?? [];
    if (!this.kinds.hasOpenPart(type)) return { type };
    const open = first ? this.placeOf(type, first, context) : this.placeOfName(symbol.name);
    for (const other of others) this.join(open, this.placeOf(type, other, context));
    return { type, open };
  }

  /** Members of an open type have one place for each name. */
  placeOfName(name: string): Holder {
    return cached(this.namedPlaces, name, () => new Holder());
  }

  join(one: Holder, other: Holder, at?: ts.Node): void {
    this.graph.connect(one, other, at);
    this.graph.connect(other, one, at);
  }

  /** Notes that a type parameter stands for `argument` somewhere. */
  bind(parameter: ts.Type, argument: Value, at: ts.Node): void {
    if (parameter === argument.type || !this.kinds.leavesOf(argument.type).length) return;
    const { given, cast, ends } = this.variableOf(parameter);
    if (argument.type.flags & ts.TypeFlags.TypeParameter) this.graph.connect(this.variableOf(argument.type).ends, ends);
    for (const signature of argument.type.flags & ts.TypeFlags.TypeParameter
      ? []
      : [...argument.type.getCallSignatures(), ...argument.type.getConstructSignatures()]) {
      const types = [
        signature.getReturnType(),
        ...signature.parameters.map((_, position) => signature.getTypeParameterAtPosition(position)),
      ];
      for (const origin of types.flatMap((type) => this.originsOf({ type })))
        this.graph.connect(origin, ends, at, 'back');
    }
    for (const origin of this.originsOf(argument)) this.graph.connect(origin, given, at);
    for (const target of this.targetsOf(argument)) this.graph.connect(cast, target, at);
  }

  variableOf(type: ts.Type): Variable {
    // A generic method of a generic class has a copy of its type parameters for each instance of the class.
    const key = type.isTypeParameter() && type.symbol ? type.symbol : type;
    const known = this.variables.get(key);
    if (known) return known;
    const variable = { given: new Holder(), cast: new Holder(), ends: new Holder() };
    this.variables.set(key, variable);
    this.graph.connect(variable.cast, variable.given);
    const declaration = type.isTypeParameter() ? type.symbol?.declarations?.[0] : undefined;
    const party = declaration && this.owners.of(declaration);
    if (party && !this.kinds.isOfFunction(declaration) && !this.kinds.isOfContainer(declaration))
      for (const end of [variable.given, variable.cast]) this.hooks.openTo(party, end, declaration);
    if (!type.isTypeParameter()) this.derive(type, variable);
    return variable;
  }

  /** A method under a computed key gives its class an index signature that nobody wrote. */
  indexesOf(type: ts.Type): ts.IndexInfo[] {
    const isClass = type.symbol?.flags & ts.SymbolFlags.Class;
    return this.checker.getIndexInfosOfType(type).filter(({ declaration }) => declaration ?? !isClass);
  }

  /** What the index signatures of a type with members hold. */
  indexedIn(type: ts.Type, at: ts.Node): Value[] {
    return this.kinds.alternativesOf(type).flatMap((each) => {
      const infos = this.kinds.of(each).is === 'shape' ? this.indexesOf(each) : [];
      return infos.map((info) =>
        info.declaration ? this.declared(info.type, info.declaration, { at }) : { type: info.type, open: this.stray },
      );
    });
  }

  membersOf(type: ts.Type): Member[] {
    return cached(this.members, type, () => type.getProperties().map((symbol) => this.describe(symbol)));
  }

  /** `getProperty` cannot find a member whose key is a symbol. */
  propertyOf(type: ts.Type, { name, escapedName }: ts.Symbol): ts.Symbol | undefined {
    if (!name.startsWith('__@') && !name.startsWith('#')) return type.getProperty(name);
    return type.getProperties().find((each) => each.escapedName === escapedName);
  }

  describe(symbol: ts.Symbol): Member {
    const declarations = symbol.declarations ?? [];
    const isOnPrototype = (node: ts.Node): boolean =>
      ts.isMethodSignature(node) || (ts.isFunctionLike(node) && ts.isClassLike(node.parent));
    return {
      symbol,
      name: symbol.name,
      declarations,
      isMethod: declarations.length > 0 && declarations.every(isOnPrototype),
      isHidden: symbol.name.startsWith('#') || declarations.some(isPrivate) || isStrippedSymbol(this.project, symbol),
      hasSymbolKey: stringKeyOf(symbol) === undefined && !symbol.name.startsWith('#'),
    };
  }

  shapeOf(instance: ts.Type): Shape {
    const type = classOrInterfaceOf(instance) ?? instance;
    const isMapped = objectFlagsOf(type) & ts.ObjectFlags.Mapped;
    // A class has one symbol for its instances and its constructor, and all uses of a mapped type share one.
    const key = type.symbol && !isMapped && !type.isClassOrInterface() ? type.symbol : type;
    const declarations = isMapped ? [] : (type.symbol?.declarations ?? []);
    const isNew = !this.shapes.has(key);
    const shape = cached(this.shapes, key, () => {
      const parties = declarations.map((each) => this.owners.of(each));
      if (type.symbol?.name === 'globalThis' && !declarations.length) return new Shape(type.symbol, PLATFORM);
      const isBound = parties[0]?.isPlatform && this.kinds.isOfFunction(declarations[0]!);
      return new Shape(type.symbol, parties.every(Boolean) && !isBound ? parties[0] : undefined);
    });
    if (shape.types.has(type) || shape.types.size >= MOST_INSTANCES) return shape;
    shape.types.add(type);
    if (isNew) this.hooks.addShape(shape, declarations[0]);
    else this.graph.repeat(shape);
    return shape;
  }

  private holdersOf({ type, open }: Value, end: 'given' | 'cast'): readonly Holder[] {
    const holders = cached(this.byType[end], type, () => [
      ...new Set(this.kinds.leavesOf(type).flatMap((leaf) => this.holdersOfLeaf(leaf, undefined, end))),
    ]);
    return open && this.kinds.hasOpenPart(type) ? [open, ...holders] : holders;
  }

  private holdersOfLeaf(leaf: ts.Type, open: Holder | undefined, end: 'given' | 'cast'): Holder[] {
    const kind = this.kinds.of(leaf);
    if (kind.is === 'open') return open ? [open] : [];
    if (kind.is === 'dictionary') return [];
    if (kind.is === 'container') return end === 'given' ? [this.posing] : [];
    if (kind.is !== 'shape') return [this.variableOf(leaf)[end]];
    const shape = this.shapeOf(leaf);
    // The members of `Partial<T>` and of another's `Stream<T>` are not followed, so the arguments stand for them.
    const standsForArguments = shape.party ?? objectFlagsOf(leaf) & ts.ObjectFlags.Mapped;
    const written = isReference(leaf) ? this.checker.getTypeArguments(leaf) : (leaf.aliasTypeArguments ?? []);
    const inner = (standsForArguments ? written : []).flatMap((each) => this.kinds.leavesOf(each));
    return [
      shape,
      ...inner.flatMap((each) =>
        this.kinds.of(each).is === 'shape' ? this.shapeOf(each) : this.holdersOfLeaf(each, undefined, end),
      ),
    ];
  }

  /** `T[K]` and the like can be any of the types that they are computed from, or anything inside those. */
  private derive(type: ts.Type, { given, cast }: Variable): void {
    const declaration = type.symbol?.declarations?.[0];
    const node = type.flags & ts.TypeFlags.Conditional ? (type as ts.ConditionalType).root.node : declaration;
    const tested = type.flags & ts.TypeFlags.Conditional && (type as ts.ConditionalType).extendsType;
    const operands = operandsOf(this.checker, type).filter((each) => each !== tested);
    const addWritten = (each: ts.Node): void => {
      if (ts.isConditionalTypeNode(each.parent) && each.parent.extendsType === each) return;
      if (ts.isTypeReferenceNode(each) || ts.isTypeLiteralNode(each))
        operands.push(this.checker.getTypeFromTypeNode(each));
      ts.forEachChild(each, addWritten);
    };
    if (node && !this.owners.of(node)) addWritten(node);
    for (const parameter of tested ? this.kinds.parametersOf(type) : [])
      this.graph.connect(this.variableOf(parameter).ends, given);
    const constraint = this.checker.getBaseConstraintOfType(type);
    for (const operand of new Set([...operands, constraint ?? type])) {
      for (const origin of operand === type ? [] : this.originsOf({ type: operand })) {
        this.graph.connect(origin, given);
        if (type.flags & (ts.TypeFlags.IndexedAccess | ts.TypeFlags.Conditional))
          this.graph.connect(origin, given, undefined, 'part');
      }
      for (const target of operand === type ? [] : this.targetsOf({ type: operand })) this.graph.connect(cast, target);
    }
  }

  private placeOf(type: ts.Type, declaration: ts.Node | undefined, { at, call, isPassed }: Context): Holder {
    if (!declaration) return this.anything;
    if (ts.isIndexSignatureDeclaration(declaration) && !this.owners.of(declaration))
      return this.placeOfIndex(declaration);
    const party = this.owners.of(declaration);
    if (party?.isPlatform && this.kinds.isOfFunction(declaration))
      return ts.isParameter(declaration) ? this.untypedArguments : this.untypedResults;
    if (party && this.kinds.isOfContainer(declaration)) return this.placeInContainer(declaration) ?? call ?? this.stray;
    if (party) {
      const holder = new Holder();
      if (!(type.flags & ts.TypeFlags.Void)) this.hooks.openTo(party, holder, at);
      return holder;
    }
    const signature = ts.isFunctionLike(declaration) && !ts.isAccessor(declaration) && declaration;
    const written = signature
      ? (this.checker.getSignatureFromDeclaration(signature)?.getReturnType() ?? type)
      : this.checker.getTypeAtLocation(declaration);
    const variables = this.kinds.leavesOf(written).filter((leaf) => /parameter|derived/.test(this.kinds.of(leaf).is));
    if (variables.length && type.flags & (ts.TypeFlags.Void | ts.TypeFlags.Never)) return new Holder();
    if (call && variables.length && !this.kinds.hasOpenPart(written)) return call;

    if (isPassed && variables.length && !this.kinds.hasOpenPart(written) && this.kinds.of(written).is !== 'container') {
      const passed = new Holder();
      for (const leaf of variables) this.graph.connect(passed, this.variableOf(leaf).given);
      return passed;
    }

    const key = ts.isParameter(declaration) && ts.isSetAccessor(declaration.parent) ? declaration.parent : declaration;
    const known = this.places.get(key);
    const name = !signature && isMemberDeclaration(key) && ts.getNameOfDeclaration(key as ts.Declaration);
    const place =
      known ??
      (name ? this.placeOfName(ts.isComputedPropertyName(name) ? '' : (name as ts.Identifier).text) : new Holder());
    if (call && variables.length) this.join(place, call);
    if (known) return known;
    this.places.set(key, place);
    // Here the declared type is seen as an open one, through a type argument or by narrowing.
    for (const origin of this.originsOf({ type: written })) this.graph.connect(origin, place);
    for (const leaf of variables) this.graph.connect(place, this.variableOf(leaf).cast);
    this.hooks.addPlace(place, key);
    return place;
  }

  private placeOfIndex(declaration: ts.IndexSignatureDeclaration): Holder {
    const isNew = !this.places.has(declaration);
    const place = cached(this.places, declaration, () => new Holder());
    if (isNew) this.hooks.addPlace(place, declaration);
    return place;
  }

  /** The few parameters of the language's containers that hold something else than their contents. */
  private placeInContainer(declaration: ts.Node): Holder | undefined {
    if (!ts.isParameter(declaration)) return undefined;
    const name = declaration.name.getText();
    if (name === 'reason') return this.thrown;
    if (name === 'thisArg') return this.untypedArguments;
    const outer = declaration.parent.parent as ts.NamedDeclaration;
    return ts.isFunctionTypeNode(declaration.parent) && outer.name?.getText() === 'resolve' ? this.stray : undefined;
  }
}
