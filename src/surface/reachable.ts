// Finds names without translating types, so that a type which Closure cannot express never costs one.
import ts from '#typescript';
import { isPublicMember, isStrippedSymbol, namespaceMembersOf, unaliased } from './exports.js';
import {
  basesOf,
  classOrInterfaceOf,
  isFromLibrary,
  isReference,
  objectFlagsOf,
  operandsOf,
  stringKeyOf,
} from './types.js';
import { isPrivate, isStripped } from './visibility.js';

/**
 * Declarations are finite and are all read. Their instances need not be, and add a name only where a mapped type
 * computes keys from a type argument, so those are followed for a limited number of steps and members.
 */
const MOST_GENERATIONS = 4;
const MOST_INSTANCE_MEMBERS = 4000;
/** `type List<T> = [T, List<T[]>]` has a new instance at every step. */
const MOST_EXPANSIONS = 100;

/** What a user of some declarations can meet, apart from TypeScript's own library. */
export interface Reachable {
  names: ReadonlySet<string>;
  members: ReadonlySet<ts.Declaration>;
  /** The declarations of the functions and variables, and of every signature. */
  values: ReadonlySet<ts.Declaration>;
  types: ReadonlySet<ts.Type>;
}

class NameFinder implements Reachable {
  readonly names = new Set<string>();
  readonly members = new Set<ts.Declaration>();
  readonly values = new Set<ts.Declaration>();
  readonly types = new Set<ts.Type>();
  private readonly checker: ts.TypeChecker;
  private readonly seen = new Set<ts.Symbol | ts.Node>();
  private readonly expansions = new Map<ts.Node, number>();
  private queue: ts.Type[] = [];
  private instances: ts.Type[] = [];

  constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  run(roots: readonly ts.Symbol[]): void {
    for (const root of roots) this.addSymbol(root);
    let budget = MOST_INSTANCE_MEMBERS;
    for (let generation = 0; generation <= MOST_GENERATIONS; generation++) {
      for (let type = this.queue.pop(); type; type = this.queue.pop()) this.visit(type);
      const instances = this.instances;
      this.instances = [];
      for (const type of instances) {
        const members = type.getProperties();
        if (generation < MOST_GENERATIONS && budget > 0) this.addMembers(type);
        else members.forEach((member) => this.addName(member));
        budget -= members.length + 1;
      }
    }
  }

  private isNew(item: ts.Symbol | ts.Node): boolean {
    return !this.seen.has(item) && Boolean(this.seen.add(item));
  }

  private add(type: ts.Type | undefined): void {
    if (!type || this.types.has(type)) return;
    this.types.add(type);
    this.queue.push(type);
  }

  private isInLibrary(node: ts.Node): boolean {
    return this.program.isSourceFileDefaultLibrary(node.getSourceFile());
  }

  private addName(member: ts.Symbol): boolean {
    const isEnvironment = member.declarations?.length && member.declarations.every((node) => this.isInLibrary(node));
    if (isEnvironment || !isPublicMember(this.program, member)) return false;
    this.names.add(stringKeyOf(member) ?? '');
    member.declarations?.forEach((node) => this.members.add(node));
    return true;
  }

  private addSymbol(alias: ts.Symbol): void {
    const symbol = unaliased(this.checker, alias);
    if (!this.isNew(symbol) || isStrippedSymbol({ program: this.program }, symbol)) return;
    if (symbol.flags & ts.SymbolFlags.Type) this.add(this.checker.getDeclaredTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Value) this.add(this.checker.getTypeOfSymbol(symbol));
    if (symbol.valueDeclaration) this.values.add(symbol.valueDeclaration);
    for (const member of namespaceMembersOf(this.program, symbol)) {
      if (unaliased(this.checker, member).flags & ts.SymbolFlags.Value) this.addName(member);
      this.addSymbol(member);
    }
  }

  /** Reads the types that a conditional or mapped type is written with, which the checker does not expose. */
  private addWritten(node: ts.Node | undefined): void {
    if (!node || this.isInLibrary(node) || !this.isNew(node)) return;
    ts.forEachChild(node, (child) => {
      if (ts.isTypeNode(child)) this.add(this.checker.getTypeFromTypeNode(child));
      else if (ts.isTypeParameterDeclaration(child)) this.addWritten(child);
    });
  }

  private addMembers(type: ts.Type): void {
    for (const member of type.getProperties()) if (this.addName(member)) this.add(this.checker.getTypeOfSymbol(member));
    for (const info of this.checker.getIndexInfosOfType(type)) this.add(info.type);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      const { declaration, thisParameter, parameters, typeParameters = [] } = signature;
      if (declaration && (isPrivate(declaration) || isStripped({ program: this.program }, declaration))) continue;
      if (declaration) this.values.add(declaration);
      for (const parameter of thisParameter ? [thisParameter, ...parameters] : parameters) {
        this.add(this.checker.getTypeOfSymbol(parameter));
      }
      typeParameters.forEach((parameter) => this.add(parameter));
      this.add(signature.getReturnType());
      this.add(this.checker.getTypePredicateOfSignature(signature)?.type);
    }
  }

  /** Whether a type argument could give a mapped type its keys. */
  private hasKeys(type: ts.Type): boolean {
    if (type.isUnionOrIntersection()) return type.types.some((member) => this.hasKeys(member));
    return type.isStringLiteral() || (type.flags & ts.TypeFlags.Object && !isReference(type)) === true;
  }

  private visit(type: ts.Type): void {
    const { checker } = this;
    const written = isReference(type) ? type.node : undefined;
    if (written) {
      const count = (this.expansions.get(written) ?? 0) + 1;
      this.expansions.set(written, count);
      if (count > MOST_EXPANSIONS) return type.aliasTypeArguments?.forEach((operand) => this.add(operand));
    }
    operandsOf(checker, type).forEach((operand) => this.add(operand));
    if (type.isTypeParameter()) {
      this.addWritten(type.symbol?.declarations?.find(ts.isTypeParameterDeclaration));
    }
    const conditional = type.flags & ts.TypeFlags.Conditional ? (type as ts.ConditionalType) : undefined;
    this.addWritten(conditional?.root.node);
    if (!(type.flags & ts.TypeFlags.Object) || checker.isTupleType(type)) return;

    const named = classOrInterfaceOf(type);
    const flags = objectFlagsOf(type);
    const declaration = type.symbol?.declarations?.[0];
    if (named && named !== type) {
      this.add(named);
      const givesKeys = operandsOf(checker, type).some((operand) => this.hasKeys(operand));
      if (givesKeys && !isFromLibrary(this.program, named.symbol)) this.instances.push(type);
    } else if (flags & ts.ObjectFlags.Instantiated) {
      if (flags & ts.ObjectFlags.Mapped) this.addWritten(declaration);
      else if (declaration) this.addDeclared(type.symbol, declaration);
      this.instances.push(type);
    } else if (type.symbol?.name !== 'globalThis') {
      if (flags & ts.ObjectFlags.Mapped) this.addWritten(declaration);
      basesOf(checker, type).forEach((base) => this.add(base));
      this.addMembers(type);
    }
  }

  /** The generic type that an unnamed instance was made from. */
  private addDeclared(symbol: ts.Symbol, declaration: ts.Node): void {
    if (!this.isNew(declaration)) return;
    if (symbol.flags & ts.SymbolFlags.Value) this.add(this.checker.getTypeOfSymbol(symbol));
    else this.add(this.checker.getTypeAtLocation(declaration));
  }
}

export function reachableFrom(program: ts.Program, roots: readonly ts.Symbol[]): Reachable {
  const finder = new NameFinder(program);
  finder.run(roots);
  return finder;
}
