import ts from '#typescript';
import type { Project } from '../project/project.js';
import { exportsOf, isStrippedSymbol, unaliased } from './exports.js';
import { isReference } from './open-types.js';
import { isDeclareKeyword, isPrivate, isStripped } from './visibility.js';

/** What a consumer can reach through the entries' declarations. */
export interface Surface {
  names: ReadonlySet<string>;
  members: ReadonlySet<ts.Node>;
  /** The classes whose instances have a type there, and those whose constructors do. */
  classes: ReadonlySet<ts.Symbol>;
  constructors: ReadonlySet<ts.Symbol>;
  /** The types that a consumer can name, or narrow a value to. */
  narrowings: ReadonlySet<ts.Type>;
}

/** A generic alias can expand without end. Past this many uses, its declaration and its arguments stand for the rest. */
const MOST_INSTANCES = 100;

class SurfaceWalk implements Surface {
  readonly names = new Set<string>();
  readonly members = new Set<ts.Node>();
  readonly classes = new Set<ts.Symbol>();
  readonly constructors = new Set<ts.Symbol>();
  readonly narrowings = new Set<ts.Type>();
  private readonly seen = new Set<ts.Type | ts.Symbol>();
  private readonly instances = new Map<ts.Symbol, number>();
  private readonly queue: ts.Type[] = [];
  private readonly checker: ts.TypeChecker;

  constructor(private readonly project: Project) {
    this.checker = project.checker;
  }

  run(): Surface {
    for (const type of this.queue) this.walkType(type);
    return this;
  }

  addExport(exported: ts.Symbol): void {
    const symbol = unaliased(this.checker, exported);
    if (this.seen.has(symbol) || isStrippedSymbol(this.project, symbol)) return;
    this.seen.add(symbol);
    if (symbol.flags & ts.SymbolFlags.Value) this.add(this.checker.getTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Type) this.addNarrowing(this.checker.getDeclaredTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Module && this.isOurs(symbol)) {
      for (const member of this.checker.getExportsOfModule(symbol)) this.addExport(member);
    }
  }

  /** What a source adds to the global scope or to another package is declared to consumers too. */
  addAugmentations(file: ts.SourceFile): void {
    const blocks = file.statements
      .filter(ts.isModuleDeclaration)
      .filter((node) => node.modifiers?.some(isDeclareKeyword));
    for (const block of blocks) this.addTypesIn(block);
  }

  private add(type: ts.Type | undefined): void {
    if (!type || this.seen.has(type)) return;
    this.seen.add(type);
    this.queue.push(type);
  }

  private addNarrowing(type: ts.Type | undefined): void {
    if (type) this.narrowings.add(type);
    this.add(type);
  }

  private addTypesIn(node: ts.Node): void {
    ts.forEachChild(node, (child) => {
      if (ts.isTypeNode(child)) this.add(this.checker.getTypeFromTypeNode(child));
      else this.addTypesIn(child);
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

  private walkType(type: ts.Type): void {
    const addAll = (types: readonly (ts.Type | undefined)[] = []): void => types.forEach((each) => this.add(each));
    if (type.isUnionOrIntersection()) return addAll(type.types);
    if (type.flags & ts.TypeFlags.Object) return this.walkObject(type as ts.ObjectType);
    if (!(type.flags & ts.TypeFlags.Instantiable)) return;
    addAll(type.aliasTypeArguments);
    if (type.flags & ts.TypeFlags.TypeParameter) addAll([type.getConstraint(), type.getDefault()]);
    else if (type.flags & ts.TypeFlags.Conditional) {
      const { root, checkType } = type as ts.ConditionalType;
      addAll([checkType]);
      this.addTypesIn(root.node);
    } else if (type.flags & ts.TypeFlags.IndexedAccess) addAll([(type as ts.IndexedAccessType).objectType]);
    else if (type.flags & ts.TypeFlags.Substitution) addAll([(type as ts.SubstitutionType).baseType]);
  }

  private walkObject(type: ts.ObjectType): void {
    const { checker } = this;
    const addAll = (types: readonly (ts.Type | undefined)[] = []): void => types.forEach((each) => this.add(each));
    const declaration = type.symbol?.declarations?.[0];
    const isMapped = type.objectFlags & ts.ObjectFlags.Mapped;
    if (isReference(type)) {
      addAll(checker.getTypeArguments(type));
      if (type.target !== type) return addAll([type.target]);
    }
    if (!type.symbol || (!isMapped && !this.isOurs(type.symbol))) return addAll(type.aliasTypeArguments);
    if (type.symbol.flags & ts.SymbolFlags.Class) {
      (type.isClass() ? this.classes : this.constructors).add(type.symbol);
      this.narrowings.add(type);
    }
    if (type.isClassOrInterface())
      addAll(checker.getBaseTypes(type).flatMap((base) => (isReference(base) ? checker.getTypeArguments(base) : [])));

    const count = this.instances.get(type.symbol) ?? 0;
    this.instances.set(type.symbol, count + 1);
    if (count > MOST_INSTANCES || (isMapped && !type.getProperties().length)) {
      addAll(type.aliasTypeArguments);
      if (declaration) this.addTypesIn(declaration);
      if (count > MOST_INSTANCES) return;
    }
    for (const member of type.getProperties()) this.addMember(member);
    addAll(checker.getIndexInfosOfType(type).map((info) => info.type));
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      const { declaration, parameters, thisParameter, typeParameters } = signature;
      const isHidden = declaration && (isPrivate(declaration) || isStripped(this.project, declaration));
      if (isHidden) continue;
      this.addNarrowing(checker.getTypePredicateOfSignature(signature)?.type);
      addAll(
        [...parameters, ...(thisParameter ? [thisParameter] : [])].map((parameter) =>
          checker.getTypeOfSymbol(parameter),
        ),
      );
      addAll([signature.getReturnType(), ...(typeParameters ?? [])]);
    }
  }

  private addMember(member: ts.Symbol): void {
    const declarations = member.declarations ?? [];
    if (
      (member.escapedName as string).startsWith('__#') ||
      declarations.some(isPrivate) ||
      isStrippedSymbol(this.project, member)
    )
      return;
    this.names.add(member.name);
    for (const declaration of declarations) this.members.add(declaration);
    // Following what others declare would lead through the whole platform.
    if (!declarations.length || this.isOurs(member)) this.add(this.checker.getTypeOfSymbol(member));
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
