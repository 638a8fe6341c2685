import ts from '#typescript';
import { describeUnnamed, type ExternNames, type Pending } from '../externs/extern-names.js';
import { toVariableName, unusedName } from '../jsdoc/identifiers.js';
import { modifiersOf } from '../jsdoc/members.js';
import { resolveAlias } from '../jsdoc/shape.js';
import type { TypeNames, UnnamedType } from '../jsdoc/translator.js';
import type { Project } from '../project/project.js';
import { becomesClosureEnum, isAmbient, typeStatementOf } from './lower-types.js';
import type { Module, ModuleGraph } from './module-graph.js';

/** Closure declares a type as a variable, which must not hide or clash with one that the code has. */
export function typeVariableOf(module: Module, statement: ts.Statement): string {
  const { text } = (statement as ts.InterfaceDeclaration).name;
  const isTaken = (name: string): boolean =>
    module.used.has(name) || module.declared.has(name) || module.escaping.has(name);
  return isTaken(text) ? unusedName(`${text}$Type`, isTaken) : text;
}

export function exportsType(checker: ts.TypeChecker, module: Module, symbol: ts.Symbol): boolean {
  const owner = checker.getSymbolAtLocation(module.source);
  if (!owner || module.isReflected) return false;
  return checker.getExportsOfModule(owner).some((exported) => resolveAlias(checker, exported) === symbol);
}

/**
 * What one module calls types. Another module's go through `goog.requireType`, which leaves the order of loading
 * alone. One that cannot be reached that way is declared again here, as a record.
 */
export class ModuleNames implements TypeNames {
  readonly pending: Pending[] = [];
  /** The variable for each module whose types are named. */
  readonly required = new Map<Module, string>();
  private readonly names = new Map<ts.Symbol, string | undefined>();
  private readonly taken: Set<string>;

  constructor(
    private readonly project: Project,
    private readonly graph: ModuleGraph,
    private readonly module: Module,
    private readonly ambient: ExternNames,
  ) {
    const types = module.source.statements
      .filter((node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
      .map((node) => typeVariableOf(module, node));
    this.taken = new Set([...module.used, ...module.declared, ...module.escaping, ...types]);
  }

  ofType(symbol: ts.Symbol): string | undefined {
    if (this.isAmbient(symbol)) return this.ambient.ofType(symbol);
    if (!this.names.has(symbol)) this.names.set(symbol, this.reach(symbol) ?? this.copy(symbol));
    return this.names.get(symbol);
  }

  ofValue(symbol: ts.Symbol): string | undefined {
    return symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum) ? this.reach(symbol) : undefined;
  }

  ofUnnamed(unnamed: UnnamedType): string {
    const name = this.claim(`${describeUnnamed(this.project.checker, unnamed.type)}$Type`);
    this.pending.push({ name, unnamed });
    return name;
  }

  isStructural(symbol: ts.Symbol): boolean {
    return !(symbol.flags & ts.SymbolFlags.Class) || !this.find(symbol);
  }

  shows(member: ts.Symbol): boolean {
    return !(member.flags & ts.SymbolFlags.Prototype) && !(modifiersOf(member) & ts.ModifierFlags.Private);
  }

  claim(wanted: string): string {
    // Scripts share one scope.
    const suffix = ts.isExternalModule(this.module.output) ? '' : `$${toVariableName(this.module.id)}`;
    const name = unusedName(wanted + suffix, (candidate) => this.taken.has(candidate));
    this.taken.add(name);
    return name;
  }

  private isAmbient(symbol: ts.Symbol): boolean {
    return (
      symbol.declarations?.some((node) => isAmbient(node) || !this.project.sources.has(node.getSourceFile())) ?? true
    );
  }

  /** The module that declares a type at its top level, and what this module can call it there. */
  private find(symbol: ts.Symbol): { owner: Module; name: string } | undefined {
    if (this.isAmbient(symbol)) return undefined;
    const type = typeStatementOf(symbol);
    const value = symbol.declarations?.find(
      (node): node is ts.ClassDeclaration | ts.EnumDeclaration =>
        ts.isClassDeclaration(node) || (ts.isEnumDeclaration(node) && becomesClosureEnum(this.project, node)),
    );
    const node = type ?? value;
    const owner = node && ts.isSourceFile(node.parent) ? this.graph.bySource.get(node.parent) : undefined;
    const local = owner && (type ? typeVariableOf(owner, type) : value?.name?.text);
    if (!owner || !local) return undefined;
    if (owner === this.module) return { owner, name: local };
    if (!owner.isCompiled || !ts.isExternalModule(this.module.output)) return undefined;
    const name = type ? exportsType(this.project.checker, owner, symbol) && local : owner.exportNames.get(local);
    return name ? { owner, name } : undefined;
  }

  private reach(symbol: ts.Symbol): string | undefined {
    const found = this.find(symbol);
    if (!found || found.owner === this.module) return found?.name;
    const { owner, name } = found;
    owner.isRequired = true;
    if (!this.required.has(owner)) {
      this.required.set(owner, this.claim(`${toVariableName(owner.path.replace(/^.*\/|\.js$/g, ''))}$`));
    }
    return `${this.required.get(owner)}.${name}`;
  }

  private copy(symbol: ts.Symbol): string | undefined {
    if (symbol.flags & ts.SymbolFlags.Enum) return undefined;
    const name = this.claim(`${toVariableName(symbol.name)}$Type`);
    this.pending.push({ name, symbol });
    return name;
  }
}
