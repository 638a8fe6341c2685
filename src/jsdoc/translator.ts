import ts from '#typescript';
import { classOrInterfaceOf, isCallable, isReference, isThisType } from '../surface/types.js';
import { Allowance } from './allowance.js';
import { BorrowedMembers } from './borrowed-members.js';
import { builtinTypeOf } from './builtin-types.js';
import {
  ALL,
  ANY,
  INEXPRESSIBLE,
  alternatives,
  instance,
  isPlain,
  optional,
  plain,
  printType,
  union,
} from './closure-type.js';
import type { ClosureType, Instance } from './closure-type.js';
import { builtinBaseOf, declaredKindOf, type DeclaredKind } from './declared-kind.js';
import { enumMembersOf, enumValueType, isBitSet } from './enums.js';
import { writtenNullability } from './nullability.js';
import { TOP_SCOPE, type Scope } from './scope.js';
import { shapeOf } from './shape.js';
import { isTooLargeToCompute, translateIntersection, translateStructure } from './structure.js';

/** A type with no name of its own, which needs to be declared as a record. */
export interface UnnamedType {
  type: ts.Type;
  typeParameters: readonly ts.Type[];
  lineage: readonly ts.Type[];
}

/** What the file being written calls things. Asking for a name obliges that file to declare it. */
export interface TypeNames {
  ofType(symbol: ts.Symbol): string | undefined;
  /** For `typeof`: the name of a class, enum or namespace as a value. */
  ofValue(symbol: ts.Symbol): string | undefined;
  ofUnnamed(unnamed: UnnamedType): string | undefined;
  /** Whether a class is declared as a record. */
  isStructural(symbol: ts.Symbol): boolean;
  /** Whether a member belongs in a record. */
  shows(member: ts.Symbol): boolean;
}

const PRIMITIVES: [ts.TypeFlags, string][] = [
  [ts.TypeFlags.StringLike, 'string'],
  [ts.TypeFlags.NumberLike, 'number'],
  [ts.TypeFlags.BooleanLike, 'boolean'],
  [ts.TypeFlags.BigIntLike, 'bigint'],
  [ts.TypeFlags.ESSymbolLike, 'symbol'],
  [ts.TypeFlags.VoidLike, 'undefined'],
  [ts.TypeFlags.Null, 'null'],
  [ts.TypeFlags.Unknown, '*'],
];

/** Each typedef that waits for another holds a dozen stack frames or more. */
const LONGEST_TYPEDEF_CHAIN = 40;

/** Turns TypeScript's types into Closure's, for externs and annotations alike. */
export class Translator {
  readonly checker: ts.TypeChecker;
  readonly borrowed: BorrowedMembers;
  /** Each unnamed type that has a record, with the type parameters that the record takes. */
  readonly hoisted = new Map<ts.Type, { name: string; typeParameters: readonly ts.Type[] }>();
  /** How many members those records have between them. */
  hoistedMembers = 0;
  /** How many members the checker has computed for mapped types and intersections, which is where its time goes. */
  computedMembers = 0;
  private readonly kinds = new Map<ts.Symbol, DeclaredKind>();
  private readonly typedefs = new Map<ts.Symbol, ClosureType | 'in progress'>();
  private readonly enums = new Map<ts.Symbol, ClosureType>();
  private allowance = new Allowance();
  private openTypedefs = 0;

  constructor(
    readonly program: ts.Program,
    readonly names: TypeNames,
  ) {
    this.checker = program.getTypeChecker();
    this.borrowed = new BorrowedMembers(this.checker, (member) => names.shows(member));
  }

  kindOf(symbol: ts.Symbol): DeclaredKind {
    let kind = this.kinds.get(symbol);
    if (!kind) {
      // Bases may form a cycle in code with errors.
      this.kinds.set(symbol, 'record');
      kind = declaredKindOf(this.program, symbol, (base) => this.kindOf(base));
      const isRecord = symbol.flags & ts.SymbolFlags.Class && this.names.isStructural(symbol);
      if (isRecord && !builtinBaseOf(this.program, this.checker.getDeclaredTypeOfSymbol(symbol))) kind = 'record';
      const isOthersAlias = symbol.flags & ts.SymbolFlags.TypeAlias && this.names.isStructural(symbol);
      if (isOthersAlias && kind === 'record' && isTooLargeToCompute(this, this.checker.getDeclaredTypeOfSymbol(symbol)))
        kind = 'typedef';
      this.kinds.set(symbol, kind);
    }
    return kind;
  }

  translate(type: ts.Type, scope: Scope): ClosureType {
    const isLeaf = !(type.flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.InstantiableNonPrimitive));
    const translate = (): ClosureType => this.byAlias(type, scope) ?? this.byContent(type, scope);
    return isLeaf ? translate() : (this.allowance.spend(translate) ?? INEXPRESSIBLE);
  }

  /** The type of a variable, property or parameter. */
  translateSymbol(symbol: ts.Symbol, scope: Scope): ClosureType {
    const type = this.checker.getTypeOfSymbol(symbol);
    const setter = symbol.declarations?.find(ts.isSetAccessorDeclaration)?.parameters[0]?.type;
    const getter = symbol.declarations?.find(ts.isGetAccessorDeclaration)?.type;
    if (setter && getter) {
      // Closure gives a property one type, and either of the two would be wrong for the other use.
      const [written, read] = [this.checker.getTypeFromTypeNode(setter), this.checker.getTypeFromTypeNode(getter)];
      if (!this.checker.isTypeAssignableTo(written, read)) return INEXPRESSIBLE;
    }
    const written = (symbol.valueDeclaration as ts.ParameterDeclaration | undefined)?.type;
    const translated = union([this.translate(type, scope), ...writtenNullability(written)]);
    return symbol.flags & ts.SymbolFlags.Optional ? optional(translated) : translated;
  }

  /** What the `@typedef` of a symbol says. A typedef has no templates, so its type parameters are lost. */
  typedefOf(symbol: ts.Symbol): ClosureType {
    const known = this.typedefs.get(symbol);
    if (known) return known === 'in progress' ? INEXPRESSIBLE : known;
    if (this.openTypedefs >= LONGEST_TYPEDEF_CHAIN) return INEXPRESSIBLE;
    this.typedefs.set(symbol, 'in progress');
    // A typedef is written once, so it does not depend on the type that first names it.
    const outer = this.allowance;
    this.allowance = new Allowance();
    this.openTypedefs++;
    const body = this.allowance.spend(() => this.typedefBody(symbol))!;
    this.openTypedefs--;
    this.allowance = outer;
    this.typedefs.set(symbol, body);
    return body;
  }

  private typedefBody(symbol: ts.Symbol): ClosureType {
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    const isWholeFunction = !type.isUnion() && shapeOf(this.checker, type) === 'hybrid';
    const scope = { ...TOP_SCOPE, bansTypeof: !isWholeFunction };
    if (symbol.flags & ts.SymbolFlags.Enum) return enumValueType(enumMembersOf(this.checker, symbol));
    if (symbol.flags & ts.SymbolFlags.Interface) return translateStructure(this, type, scope);
    return type.aliasSymbol === symbol ? this.byContent(type, scope) : this.translate(type, scope);
  }

  /** A type as `@extends` or `@implements` would name it, if it has such a name. */
  translateBase(type: ts.Type, scope: Scope): { type: Instance; isClass: boolean } | undefined {
    const named = classOrInterfaceOf(type);
    const symbol = named?.symbol ?? type.aliasSymbol;
    if (!symbol) return undefined;
    const builtin = named && builtinTypeOf(this.program, symbol);
    if (builtin?.name === 'Object' || builtin?.name === 'Function') return undefined;
    if (!builtin && this.kindOf(symbol) === 'typedef') return undefined;
    const typeArguments = named ? this.typeArgumentsOf(type, named) : (type.aliasTypeArguments ?? []);
    const reference = builtin
      ? this.instanceOf(builtin.name, typeArguments.slice(0, builtin.templates.length), scope)
      : this.instanceOf(this.names.ofType(symbol), typeArguments, scope);
    return reference && { type: reference, isClass: (builtin?.kind ?? this.kindOf(symbol)) === 'class' };
  }

  private instanceOf(name: string | undefined, types: readonly ts.Type[], scope: Scope): Instance | undefined {
    if (!name) return undefined;
    // Closure's own collections accept a narrower element type, and other generic types do not.
    const inner = { ...scope, isInput: scope.isInput && /^(Readonly)?Array$|^Iterable$/.test(name) };
    return instance(
      name,
      types.map((type) => this.translate(type, inner)),
    );
  }

  private typeArgumentsOf(type: ts.Type, named: ts.InterfaceType): readonly ts.Type[] {
    if (!isReference(type)) return [];
    const from = named.outerTypeParameters?.length ?? 0;
    const parameters = named.localTypeParameters ?? [];
    const given = this.checker.getTypeArguments(type).slice(from, from + parameters.length);
    // Closure too reads an argument that is left out as unknown.
    const isOmitted = (each: ts.Type, at: number): boolean =>
      (each.flags & ts.TypeFlags.Any) !== 0 && each === parameters[at]!.getDefault();
    return given.slice(0, given.findLastIndex((each, at) => !isOmitted(each, at)) + 1);
  }

  private byAlias(type: ts.Type, scope: Scope): ClosureType | undefined {
    const alias = type.aliasSymbol;
    if (!alias || !(alias.flags & ts.SymbolFlags.TypeAlias)) return undefined;
    if (this.kindOf(alias) === 'record') {
      return this.instanceOf(this.names.ofType(alias), type.aliasTypeArguments ?? [], scope);
    }
    return this.byTypedef(alias, type.aliasTypeArguments ?? [], scope);
  }

  private byTypedef(symbol: ts.Symbol, typeArguments: readonly ts.Type[], scope: Scope): ClosureType | undefined {
    // A typedef takes no arguments, so it serves only where they would add nothing.
    const addsNothing = (type: ts.Type): boolean =>
      (type.flags & ts.TypeFlags.Any) !== 0 ||
      (type.isTypeParameter() && !scope.templates.has(type) && !isThisType(type));
    if (!typeArguments.every(addsNothing)) return undefined;
    const body = this.typedefOf(symbol);
    const isRecursive = this.typedefs.get(symbol) !== body;
    if (body.kind === 'unknown') return isRecursive && !typeArguments.length ? body : undefined;
    if (body.kind === 'typeof') return undefined;
    if (body.kind === 'plain') return body;
    const name = this.names.ofType(symbol);
    if (!name) return body;
    // A bare name that is declared further down is nullable, and `!` would strip what the typedef does allow.
    const isNullable = alternatives(body).some((member) => isPlain(member, 'null') || isPlain(member, 'undefined'));
    return isNullable ? plain(name) : instance(name);
  }

  private byContent(type: ts.Type, scope: Scope): ClosureType {
    if (type.flags & ts.TypeFlags.Any) return ANY;
    if (type.flags & ts.TypeFlags.EnumLike && type.symbol) return this.enumOf(type.symbol);
    if (type.isUnion()) return this.unionOf(type, scope);
    const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
    if (primitive) return plain(primitive[1]);
    if (type.flags & ts.TypeFlags.NonPrimitive) return instance('Object');
    if (type.isIntersection()) return translateIntersection(this, type, scope);
    if (type.flags & ts.TypeFlags.Object) return this.objectOf(type, scope);
    if (type.flags & ts.TypeFlags.Substitution) return this.translate((type as ts.SubstitutionType).baseType, scope);
    return this.genericOf(type, scope);
  }

  private unionOf(type: ts.UnionType, scope: Scope): ClosureType {
    // The checker flattens `string | Tree`, so a union can come round again without the alias that would name it.
    if (type.types.some((member) => scope.open.includes(member))) return INEXPRESSIBLE;
    return union(type.types.map((member) => this.translate(member, scope)));
  }

  private enumOf(symbol: ts.Symbol): ClosureType {
    const member = symbol.declarations?.find(ts.isEnumMember);
    const owner = (member && this.checker.getSymbolAtLocation(member.parent.name)) ?? symbol;
    let type = this.enums.get(owner);
    if (!type) {
      const members = enumMembersOf(this.checker, owner);
      const name = this.kindOf(owner) === 'enum' && !isBitSet(members) ? this.names.ofType(owner) : undefined;
      type = name ? instance(name) : enumValueType(members);
      this.enums.set(owner, type);
    }
    return type;
  }

  /** A type parameter, or a type that waits for one: `T[K]`, `keyof T`, a conditional type. Also `never`. */
  private genericOf(type: ts.Type, scope: Scope): ClosureType {
    const template = scope.templates.get(type);
    if (template) return { kind: 'template', name: template };
    if (!isThisType(type) && !scope.isInput) return INEXPRESSIBLE;
    if (scope.enclosing.includes(type)) return INEXPRESSIBLE;
    const bound = this.checker.getBaseConstraintOfType(type);
    if (!bound || bound === type || bound.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any)) return INEXPRESSIBLE;
    return this.translate(bound, { ...scope, enclosing: [...scope.enclosing, type] });
  }

  private objectOf(type: ts.Type, outer: Scope): ClosureType {
    if (outer.open.includes(type)) return INEXPRESSIBLE;
    const scope = isReference(type) ? { ...outer, open: [...outer.open, type] } : outer;
    if (this.checker.isTupleType(type)) return this.tupleOf(type as ts.TupleTypeReference, scope);
    const named = classOrInterfaceOf(type);
    if (named) return this.namedObjectOf(type, named, scope);
    const isNamedValue = type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule);
    const isBanned = scope.bansTypeof && isCallable(type);
    const name = isNamedValue && !isBanned ? this.names.ofValue(type.symbol) : undefined;
    return name ? { kind: 'typeof', name } : translateStructure(this, type, scope);
  }

  private namedObjectOf(type: ts.Type, named: ts.InterfaceType, scope: Scope): ClosureType {
    const builtin = isCallable(named) ? undefined : builtinTypeOf(this.program, named.symbol);
    if (builtin?.name === 'Object') return ALL;
    if (builtin?.name === 'Function') return instance('Function');
    if (!builtin && this.kindOf(named.symbol) === 'typedef') {
      return (
        this.byTypedef(named.symbol, this.typeArgumentsOf(type, named), scope) ?? translateStructure(this, type, scope)
      );
    }
    if (isCallable(named)) return translateStructure(this, type, scope);
    if (!builtin && scope.isInput && !named.isClass()) {
      // No constructor makes such a value, so a caller passes an instance of the base.
      const base = builtinBaseOf(this.program, named);
      if (base && !scope.enclosing.includes(type)) {
        return this.translate(base, { ...scope, enclosing: [...scope.enclosing, type] });
      }
    }
    const reference = this.translateBase(type, scope)?.type;
    if (!reference) return translateStructure(this, type, scope);
    const takesString = scope.isInput && /^(Iterable|IArrayLike)$/.test(reference.name);
    // Closure does not count a string as iterable.
    return takesString && isPlain(reference.typeArguments[0] ?? ALL, 'string')
      ? union([reference, plain('string')])
      : reference;
  }

  private tupleOf(type: ts.TupleTypeReference, scope: Scope): ClosureType {
    const elements = this.checker
      .getTypeArguments(type)
      .slice(0, type.target.elementFlags.length)
      .map((element, at) =>
        type.target.elementFlags[at]! & ts.ElementFlags.Variadic ? INEXPRESSIBLE : this.translate(element, scope),
      );
    const joined = union(elements);
    const isMixed = elements.some((element) => printType(element) !== printType(elements[0]!));
    const element = isMixed && !scope.isInput ? INEXPRESSIBLE : joined;
    return instance(type.target.readonly ? 'ReadonlyArray' : 'Array', [element]);
  }
}
