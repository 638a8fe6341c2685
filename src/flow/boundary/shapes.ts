// What a declared type lets other code do with a value. Nothing here follows values.
import ts from '#typescript';
import type { Project } from '../../project/project.js';
import { isPublicMember } from '../../surface/exports.js';
import { contentsOf, isCallable, isReference } from '../../surface/open-types.js';
import { isPrivate, isStripped } from '../../surface/visibility.js';
import type { Key } from '../language/keys.js';
import { isName } from '../language/vocabulary.js';

/** The language's containers, whose contents no member's type describes. */
export type ContainerKind = 'Array' | 'Tuple' | 'Map' | 'Set' | 'Promise' | 'Iterator' | 'Iterable';

/** A member's name in a shape: `@iterator` for a well-known symbol, and `@` for any other symbol. */
export function memberName(key: Key): string | undefined {
  if (key.kind !== 'symbol') return key.kind === 'name' ? key.name : undefined;
  return /^\w+$/.test(key.publicName ?? '') ? `@${key.publicName}` : '@';
}

function nameOf({ checker }: Project, member: ts.Symbol): string {
  const name = member.valueDeclaration && ts.getNameOfDeclaration(member.valueDeclaration);
  if (!String(member.escapedName).startsWith('__@')) return member.name;
  const key = name && ts.isComputedPropertyName(name) ? name.expression : undefined;
  const isWellKnown =
    key && ts.isPropertyAccessExpression(key) && checker.getSymbolAtLocation(key.expression)?.name === 'Symbol';
  return isWellKnown ? `@${key.name.text}` : '@';
}

function containerKind(project: Project, type: ts.Type): ContainerKind | undefined {
  if (!contentsOf(project, type)) return undefined;
  if (project.checker.isTupleType(type)) return 'Tuple';
  const { name } = type.symbol;
  if (/Iterator|Generator/.test(name)) return 'Iterator';
  return (['Iterable', 'Array', 'Map', 'Set', 'Promise'] as const).find((kind) => name.includes(kind)) ?? 'Set';
}

/** An object type, or an intersection of them. */
export class Shape {
  readonly container: ContainerKind | undefined;
  /** The type and, for an intersection, its parts. */
  private readonly symbols: ts.Symbol[];
  private quotedMembers: ts.Symbol[] | undefined;
  private requiredNames: string[] | undefined;
  private table: { shown: Map<string, ts.Symbol[]>; hidden: Map<string, ts.Symbol> } | undefined;

  constructor(
    private readonly project: Project,
    readonly type: ts.Type,
  ) {
    this.container = containerKind(project, type);
    this.symbols = (type.isIntersection() ? type.types : [type]).flatMap(({ symbol }) => symbol ?? []);
  }

  get members(): ReadonlyMap<string, ts.Symbol[]> {
    return this.read().shown;
  }

  /** The members whose keys are neither names nor symbols. */
  get quoted(): ts.Symbol[] {
    const isQuoted = (name: string): boolean => !isName(name) && !/^@\w*$/.test(name);
    return (this.quotedMembers ??= [...this.members].flatMap(([name, members]) => (isQuoted(name) ? members : [])));
  }

  get contents(): readonly ts.Type[] {
    return contentsOf(this.project, this.type) ?? [];
  }

  /** The class of which it is an instance or the constructor. */
  get classSymbol(): ts.Symbol | undefined {
    return this.symbols.find(({ flags }) => flags & ts.SymbolFlags.Class);
  }

  get isCallable(): boolean {
    return isCallable(this.type);
  }

  /** The name of the standard library's or the platform's class that it is, such as `Date`. */
  get platformClass(): string | undefined {
    const { symbol } = this.type;
    const isClass = symbol?.flags & ts.SymbolFlags.Interface && symbol.flags & ts.SymbolFlags.Variable;
    return isClass && this.isInLibrary(symbol) ? symbol.name : undefined;
  }

  /** Whether only our own class, or a subclass, can have made such an object. */
  get isNominal(): boolean {
    const isSealed = (node: ts.Declaration): boolean =>
      this.project.sources.has(node.getSourceFile()) && !isStripped(this.project, node);
    return !this.isCallable && [...this.read().hidden.values()].some((member) => member.declarations?.some(isSealed));
  }

  /** The names that every object of the type has, and that no base from outside the build can give it. */
  get required(): string[] {
    return (this.requiredNames ??= this.findRequired());
  }

  private findRequired(): string[] {
    const isOurs = this.symbols.some((symbol) => this.isInProject(symbol));
    const counts = (member: ts.Symbol): boolean =>
      !(member.flags & ts.SymbolFlags.Optional) &&
      (!isOurs || !member.declarations?.length || this.isInProject(member));
    return [...this.members].flatMap(([name, members]) => (members.some(counts) ? name : []));
  }

  get signatures(): { calls: ts.Signature[]; constructs: ts.Signature[] } {
    const isShown = ({ declaration }: ts.Signature): boolean =>
      !declaration || !(isPrivate(declaration) || isStripped(this.project, declaration));
    const { type } = this;
    return {
      calls: type.getCallSignatures().filter(isShown),
      constructs: type.getConstructSignatures().filter(isShown),
    };
  }

  get indexes(): readonly ts.IndexInfo[] {
    return this.project.checker.getIndexInfosOfType(this.type);
  }

  /** Whether the name is one that the declarations keep from whoever makes such an object. */
  hides(name: string): boolean {
    return this.read().hidden.has(name);
  }

  isOurClass(): boolean {
    return !!this.classSymbol && this.isInProject(this.classSymbol);
  }

  isInProject({ declarations = [] }: ts.Symbol): boolean {
    const { sources, typesFile } = this.project;
    return declarations.some((node) => sources.has(node.getSourceFile()) || node.getSourceFile() === typesFile);
  }

  isInLibrary({ declarations = [] }: ts.Symbol): boolean {
    return declarations.some((node) => this.project.program.isSourceFileDefaultLibrary(node.getSourceFile()));
  }

  /** The generic that it instantiates, and the arguments for that one's parameters. */
  get generic():
    { symbol: ts.Symbol; type: ts.Type; parameters: readonly ts.Type[]; given: readonly ts.Type[] } | undefined {
    const { type, project } = this;
    const { checker } = project;
    if (isReference(type) && type.target !== type && type.symbol) {
      const { target } = type;
      return {
        symbol: type.symbol,
        type: target,
        parameters: target.typeParameters ?? [],
        given: checker.getTypeArguments(type),
      };
    }
    const declared = type.aliasTypeArguments && checker.getDeclaredTypeOfSymbol(type.aliasSymbol!);
    if (!declared || declared === type) return undefined;
    return {
      symbol: type.aliasSymbol!,
      type: declared,
      parameters: declared.aliasTypeArguments ?? [],
      given: type.aliasTypeArguments!,
    };
  }

  private read(): NonNullable<Shape['table']> {
    if (this.table) return this.table;
    const [shown, hidden] = [new Map<string, ts.Symbol[]>(), new Map<string, ts.Symbol>()];
    for (const member of this.type.getProperties()) {
      const name = nameOf(this.project, member);
      if (member.flags & ts.SymbolFlags.Prototype) continue;
      const isShown = !String(member.escapedName).startsWith('__#') && isPublicMember(this.project.program, member);
      if (isShown) shown.set(name, [...(shown.get(name) ?? []), member]);
      else hidden.set(name, member);
    }
    return (this.table = { shown, hidden });
  }
}
