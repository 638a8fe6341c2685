import ts from '#typescript';
import type { Project } from '../project/project.js';
import { exportsOf, isStrippedSymbol, unaliased } from './exports.js';
import { isOpen, isReference } from './open-types.js';
import type { Trail } from './trail.js';
import { isDeclareKeyword, isPrivate, isStripped } from './visibility.js';

export interface PublicMember {
  trail: Trail;
  /** Whether its type lets a consumer use names that the surface does not list. */
  isOpen: boolean;
}

/** Every member that a consumer can name through the entries' declarations. */
export interface Surface {
  byDeclaration: ReadonlyMap<ts.Node, PublicMember>;
  /** Members keyed by a symbol are under `@iterator` and so on, or under `@` for a symbol that is not well known. */
  byName: ReadonlyMap<string, PublicMember>;
}

/** A generic alias can expand without end. Past this many uses, its declaration and its arguments stand for the rest. */
const MOST_INSTANCES = 100;

function nameOf(member: ts.Symbol): string {
  const symbolName = /^__@(\w+)@\d+$/.exec(member.escapedName as string)?.[1];
  if (symbolName === undefined) return member.name;
  return symbolName in Symbol || /^(async)?dispose$/i.test(symbolName) ? `@${symbolName}` : '@';
}

class SurfaceWalk implements Surface {
  readonly byDeclaration = new Map<ts.Node, PublicMember>();
  readonly byName = new Map<string, PublicMember>();
  private readonly seen = new Set<ts.Type | ts.Symbol>();
  private readonly instances = new Map<ts.Symbol, number>();
  private readonly queue: [ts.Type, Trail][] = [];
  private readonly checker: ts.TypeChecker;

  constructor(private readonly project: Project) {
    this.checker = project.checker;
  }

  run(): Surface {
    for (const [type, trail] of this.queue) this.walkType(type, trail);
    return this;
  }

  addExport(exported: ts.Symbol, previous?: Trail): void {
    const symbol = unaliased(this.checker, exported);
    if (this.seen.has(symbol) || isStrippedSymbol(this.project, symbol)) return;
    this.seen.add(symbol);
    const trail = { node: exported.declarations?.[0], text: `\`${exported.name}\` is exported`, previous };
    if (symbol.flags & ts.SymbolFlags.Value) this.add(this.checker.getTypeOfSymbol(symbol), trail);
    if (symbol.flags & ts.SymbolFlags.Type) this.add(this.checker.getDeclaredTypeOfSymbol(symbol), trail);
    if (symbol.flags & ts.SymbolFlags.Module && this.isOurs(symbol)) {
      for (const member of this.checker.getExportsOfModule(symbol)) this.addExport(member, trail);
    }
  }

  /** What a source adds to the global scope or to another package is declared to consumers too. */
  addAugmentations(file: ts.SourceFile): void {
    const blocks = file.statements
      .filter(ts.isModuleDeclaration)
      .filter((node) => node.modifiers?.some(isDeclareKeyword));
    for (const block of blocks) this.addTypesIn(block, { node: block.name, text: 'this block is declared' });
  }

  private add(type: ts.Type | undefined, trail: Trail): void {
    if (!type || this.seen.has(type)) return;
    this.seen.add(type);
    this.queue.push([type, trail]);
  }

  private addTypesIn(node: ts.Node, trail: Trail): void {
    ts.forEachChild(node, (child) => {
      if (ts.isTypeNode(child)) this.add(this.checker.getTypeFromTypeNode(child), trail);
      else this.addTypesIn(child, trail);
    });
  }

  private isOurs({ declarations }: ts.Symbol): boolean {
    const { program, sources } = this.project;
    return !!declarations?.some((declaration) => {
      const file = declaration.getSourceFile();
      return (
        sources.has(file) ||
        (!program.isSourceFileDefaultLibrary(file) && !file.fileName.includes('/node_modules/')) ||
        file === this.project.typesFile
      );
    });
  }

  private walkType(type: ts.Type, trail: Trail): void {
    const addAll = (types: readonly (ts.Type | undefined)[] = []): void =>
      types.forEach((each) => this.add(each, trail));
    if (type.isUnionOrIntersection()) return addAll(type.types);
    if (type.flags & ts.TypeFlags.Object) return this.walkObject(type as ts.ObjectType, trail);
    if (!(type.flags & ts.TypeFlags.Instantiable)) return;
    addAll(type.aliasTypeArguments);
    if (type.flags & ts.TypeFlags.TypeParameter) addAll([type.getConstraint(), type.getDefault()]);
    else if (type.flags & ts.TypeFlags.Conditional) {
      const { root, checkType } = type as ts.ConditionalType;
      addAll([checkType]);
      this.addTypesIn(root.node, trail);
    } else if (type.flags & ts.TypeFlags.IndexedAccess) addAll([(type as ts.IndexedAccessType).objectType]);
    else if (type.flags & ts.TypeFlags.Substitution) addAll([(type as ts.SubstitutionType).baseType]);
  }

  private walkObject(type: ts.ObjectType, trail: Trail): void {
    const { checker } = this;
    const addAll = (types: readonly (ts.Type | undefined)[] = []): void =>
      types.forEach((each) => this.add(each, trail));
    const declaration = type.symbol?.declarations?.[0];
    const isMapped = type.objectFlags & ts.ObjectFlags.Mapped;
    if (isReference(type)) {
      addAll(checker.getTypeArguments(type));
      if (type.target !== type) return addAll([type.target]);
    }
    if (!type.symbol || (!isMapped && !this.isOurs(type.symbol))) return addAll(type.aliasTypeArguments);
    if (type.isClassOrInterface())
      addAll(checker.getBaseTypes(type).flatMap((base) => (isReference(base) ? checker.getTypeArguments(base) : [])));

    const count = this.instances.get(type.symbol) ?? 0;
    this.instances.set(type.symbol, count + 1);
    if (count > MOST_INSTANCES || (isMapped && !type.getProperties().length)) {
      addAll(type.aliasTypeArguments);
      if (declaration) this.addTypesIn(declaration, trail);
      if (count > MOST_INSTANCES) return;
    }
    for (const member of type.getProperties()) this.addMember(member, trail);
    addAll(checker.getIndexInfosOfType(type).map((info) => info.type));
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      const { declaration, parameters, thisParameter, typeParameters } = signature;
      const isHidden = declaration && (isPrivate(declaration) || isStripped(this.project, declaration));
      if (isHidden) continue;
      addAll(
        [...parameters, ...(thisParameter ? [thisParameter] : [])].map((parameter) =>
          checker.getTypeOfSymbol(parameter),
        ),
      );
      addAll([
        signature.getReturnType(),
        checker.getTypePredicateOfSignature(signature)?.type,
        ...(typeParameters ?? []),
      ]);
    }
  }

  private addMember(member: ts.Symbol, previous: Trail): void {
    const declarations = member.declarations ?? [];
    if (
      (member.escapedName as string).startsWith('__#') ||
      declarations.some(isPrivate) ||
      isStrippedSymbol(this.project, member)
    )
      return;
    const name = nameOf(member);
    const trail = { node: declarations[0], text: `its type has the member \`${name}\``, previous };
    // Following what others declare would lead through the whole platform.
    const isFollowed = !declarations.length || this.isOurs(member);
    const type = isFollowed ? this.checker.getTypeOfSymbol(member) : undefined;
    const open = !type || isOpen(this.project, type);
    const record = <Key>(members: Map<Key, PublicMember>, key: Key): void => {
      const known = members.get(key);
      if (known) known.isOpen ||= open;
      else members.set(key, { trail, isOpen: open });
    };
    record(this.byName, name);
    for (const declaration of declarations) record(this.byDeclaration, declaration);
    this.add(type, trail);
  }
}

export function findSurface(project: Project): Surface {
  const walk = new SurfaceWalk(project);
  for (const file of project.typesFile ? [project.typesFile] : project.entries.map((entry) => entry.file)) {
    for (const symbol of exportsOf(project, file)) walk.addExport(symbol);
  }
  for (const file of project.sources) walk.addAugmentations(file);
  return walk.run();
}
