import ts from '#typescript';
import { describeUnnamed, type ExternNames, type Pending } from '../../externs/extern-names.js';
import { builtinExterns } from '../../jsdoc/builtin-externs.js';
import { toVariableName, unusedName } from '../../jsdoc/identifiers.js';
import { modifiersOf } from '../../jsdoc/members.js';
import type { TypeNames, UnnamedType } from '../../jsdoc/translator.js';
import type { Project } from '../../project/project.js';
import { unaliased } from '../../surface/exports.js';
import { PATHS, type ModulePlace } from '../layout.js';
import { becomesClosureEnum, endsTypedNamespace, isAmbient, typeStatementOf } from '../lower/types.js';
import type { Module, ModuleGraph } from './module-graph.js';
import { placeInNamespace } from '../comments/namespace-types.js';

/** Closure declares a type as a variable, which must not hide or clash with one that the code has. */
export function typeVariableOf(module: Module, statement: ts.Statement): string {
  const { text } = (statement as ts.InterfaceDeclaration).name;
  const isTaken = (name: string): boolean =>
    module.used.has(name) || module.declared.has(name) || module.escaping.has(name);
  return isTaken(text) ? unusedName(`${text}$Type`, isTaken) : text;
}

export function exportsType(checker: ts.TypeChecker, module: Module, symbol: ts.Symbol): boolean {
  const owner = checker.getSymbolAtLocation(module.source);
  if (!owner || module.isReflected || module.isDeferred) return false;
  return checker.getExportsOfModule(owner).some((exported) => unaliased(checker, exported) === symbol);
}

/** Whether a module declares the members of a namespace to Closure, which needs a variable to put them on. */
export function declaresMembers(checker: ts.TypeChecker, module: Module, { name }: ts.ModuleDeclaration): boolean {
  const symbol = checker.getSymbolAtLocation(name);
  if (module.isDeferred || !symbol?.declarations?.some((node) => endsTypedNamespace(checker, node))) return false;
  if (module.exportNames.has(name.text)) return true;
  return (
    !module.isReflected &&
    !(symbol.flags & ts.SymbolFlags.Type) &&
    typeVariableOf(module, name.parent as ts.Statement) === name.text
  );
}

/** Where a type is declared: at the top level of a module, under a name. */
interface Home {
  owner: ModulePlace;
  name: string;
}

/** What one file calls types. Another's go through `goog.requireType`, which leaves the order of loading alone. */
export class ModuleNames implements TypeNames {
  /** The variable for each module whose types are named. */
  readonly required = new Map<ModulePlace, string>();
  private readonly taken: Set<string>;

  constructor(
    private readonly shared: SharedTypes,
    /** Absent for the module of shared types. */
    private readonly module?: Module,
  ) {
    const types = (module?.source.statements ?? [])
      .filter(
        (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isModuleDeclaration(node),
      )
      .map((node) => typeVariableOf(module!, node));
    this.taken = new Set(module ? [...module.used, ...module.declared, ...module.escaping, ...types] : []);
  }

  ofType(symbol: ts.Symbol): string | undefined {
    if (this.isAmbient(symbol)) return this.shared.ambient.ofType(symbol);
    return this.reach(this.find(symbol) ?? this.shared.copyOf(symbol));
  }

  ofValue(symbol: ts.Symbol): string | undefined {
    return symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum) ? this.reach(this.find(symbol)) : undefined;
  }

  ofUnnamed(unnamed: UnnamedType): string | undefined {
    return this.reach(this.shared.recordFor(unnamed));
  }

  isStructural(symbol: ts.Symbol): boolean {
    return !this.find(symbol);
  }

  shows(member: ts.Symbol): boolean {
    return !(member.flags & ts.SymbolFlags.Prototype) && !(modifiersOf(member) & ts.ModifierFlags.Private);
  }

  claim(wanted: string): string {
    const name = unusedName(wanted, (candidate) => this.taken.has(candidate));
    this.taken.add(name);
    return name;
  }

  private isAmbient({ declarations }: ts.Symbol): boolean {
    const { sources } = this.shared.project;
    return declarations?.some((node) => isAmbient(node) || !sources.has(node.getSourceFile())) ?? true;
  }

  /** The type's own declaration, if this file can name it. */
  private find(symbol: ts.Symbol): Home | undefined {
    const { project, graph } = this.shared;
    if (this.isAmbient(symbol)) return undefined;
    const nested = placeInNamespace(symbol);
    if (nested) return this.findInNamespace(nested.root, nested.path);
    const type = typeStatementOf(symbol);
    const value = symbol.declarations?.find(
      (node): node is ts.ClassDeclaration | ts.EnumDeclaration =>
        ts.isClassDeclaration(node) || (ts.isEnumDeclaration(node) && becomesClosureEnum(project, node)),
    );
    const node = type ?? value;
    const owner = node && ts.isSourceFile(node.parent) ? graph.bySource.get(node.parent) : undefined;
    const local = owner && (type ? typeVariableOf(owner, type) : value?.name?.text);
    // Closure is very slow to find that two large records are alike, so everyone uses the one shared copy.
    if (!owner || !local || owner.isDeferred || (type && owner.isReflected)) return undefined;
    if (owner === this.module) return { owner, name: local };
    const name = type ? exportsType(project.checker, owner, symbol) && local : owner.exportNames.get(local);
    return name && owner.isCompiled ? { owner, name } : undefined;
  }

  private findInNamespace(root: ts.ModuleDeclaration, path: string): Home | undefined {
    const owner = this.shared.graph.bySource.get(root.getSourceFile());
    const isDeclared = owner && declaresMembers(this.shared.project.checker, owner, root);
    return isDeclared && (owner === this.module || owner.isCompiled) ? { owner, name: path } : undefined;
  }

  private reach(home: Home | undefined): string | undefined {
    if (!home || home.owner === (this.module ?? this.shared.place)) return home?.name;
    if (this.module && this.module.isScript) return undefined;
    const { owner, name } = home;
    owner.isRequired = true;
    if (!this.required.has(owner)) {
      this.required.set(owner, this.claim(`${toVariableName(owner.path.replace(/^.*\/|\.js$/g, ''))}$`));
    }
    return `${this.required.get(owner)}.${name}`;
  }
}

/** A module for the types that no other can export: unnamed ones, and copies of those that are out of reach. */
export class SharedTypes {
  readonly place: ModulePlace = { path: PATHS.types, id: 'closurize.types', isRequired: true };
  readonly names = new ModuleNames(this);
  readonly pending: Pending[] = [];
  private readonly copies = new Map<ts.Symbol, string>();
  private readonly records = new Map<ts.Type, (UnnamedType & { name: string })[]>();

  constructor(
    readonly project: Project,
    readonly graph: ModuleGraph,
    readonly ambient: ExternNames,
  ) {}

  copyOf(symbol: ts.Symbol): Home | undefined {
    if (symbol.flags & ts.SymbolFlags.Enum) return undefined;
    let name = this.copies.get(symbol);
    if (!name) {
      name = this.claim(toVariableName(symbol.name));
      this.copies.set(symbol, name);
      this.pending.push({ name, symbol });
    }
    return { owner: this.place, name };
  }

  recordFor(unnamed: UnnamedType): Home {
    const known = this.records.get(unnamed.type) ?? [];
    const { typeParameters } = unnamed;
    let name = known.find(
      ({ typeParameters: theirs }) =>
        theirs.length === typeParameters.length && theirs.every((each, at) => each === typeParameters[at]),
    )?.name;
    if (!name) {
      name = this.claim(describeUnnamed(this.project.checker, unnamed.type));
      this.records.set(unnamed.type, [...known, { ...unnamed, name }]);
      this.pending.push({ name, unnamed });
    }
    return { owner: this.place, name };
  }

  /** A name that hides none of Closure's own types. */
  private claim(label: string): string {
    return this.names.claim(builtinExterns().names.has(label) || label === 'goog' ? `${label}$Type` : label);
  }
}
