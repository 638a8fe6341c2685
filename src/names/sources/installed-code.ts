// Reads the JavaScript of a dependency, as far as the sources' imports reach it, to see whether it can reflect.
import fs from 'node:fs';
import path from 'node:path';
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import ts from '#typescript';
import { cached } from '../../cached.js';
import { parentOf, plainKey, topLevelStatementOf, Tree, type Node } from '../../syntax/tree.js';
import { packageNameOf } from '../../project/imports/external.js';
import { isFile, realPath } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import { FILE_SYSTEM } from '../../project/imports/resolver.js';

/** How a package that never lists or serialises an object can still come by a member. */
export interface Habits {
  /** The property names and the strings in its code. */
  names: Set<string>;
  hasComputedKeys: boolean;
}

/** Members of the language's globals that show no name. Any other global may be handed anything. */
const HARMLESS =
  /^(Object\.(create|freeze|is|[gs]etPrototypeOf|defineProperty|prototype)|(Array|(Weak)?(Map|Set|Ref)|Promise|Math|Number|String|Boolean|BigInt|Symbol|Date|RegExp|\w*Error|undefined|NaN|Infinity|parseInt|parseFloat|isNaN|isFinite|arguments|(set|clear)(Timeout|Interval|Immediate)|queueMicrotask|(request|cancel)AnimationFrame|document|navigator|getComputedStyle|\w*(Element|Event)|Node|Document|\w+\d+Array|ArrayBuffer|DataView)(\.\w+)?)$/;

/** Reading more would take longer than the judge itself, and packages so large nearly always reflect. */
const MOST_CHARACTERS = 500_000;

const SCRIPTS = { ...FILE_SYSTEM, fileExists: (file: string) => !/\.[cm]?tsx?$/.test(file) && isFile(file) };
const RESOLUTION = { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true };

/** The ES module behind an import. A package without `exports` names it under `module`. */
function resolveModule(specifier: string, importer: string): string | undefined {
  const found = ts.resolveModuleName(specifier, importer, RESOLUTION, SCRIPTS).resolvedModule?.resolvedFileName;
  const folder = `/node_modules/${specifier}/`;
  if (!found?.includes(folder) || specifier !== packageNameOf(specifier)) return found;
  const root = found.slice(0, found.lastIndexOf(folder) + folder.length);
  const { module, exports } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  if (exports || typeof module !== 'string') return found;
  return ['', '.js'].map((end) => path.join(root, module + end)).find(isFile) ?? found;
}

function isHarmlessGlobal(use: estree.Identifier): boolean {
  const member = parentOf(use);
  if (member.type === 'UnaryExpression' && member.operator === 'typeof') return true;
  const key = member.type === 'MemberExpression' && member.object === use ? plainKey(member)?.name : undefined;
  const call = parentOf(member);
  if (use.name === 'window' && member.type === 'Property' && parentOf(member).type === 'ObjectExpression') return true;
  if (use.name === 'window' && key)
    return /^(get|add|remove|inner|page|scroll|device|crypto|msCrypto)\w*$/.test(key) || HARMLESS.test(key);
  // One argument to `console.error` reports an error, and what is thrown keeps its names by a rule of its own.
  if (use.name === 'console') return key === 'error' && call.type === 'CallExpression' && call.arguments.length === 1;
  return HARMLESS.test(key ? `${use.name}.${key}` : use.name);
}

const nameOf = (node: estree.Identifier | estree.Literal): string => ('name' in node ? node.name : `${node.value}`);

/** One walk from what the sources import. Its methods tell whether all that they met is harmless. */
class Reach {
  readonly habits: Habits = { names: new Set(), hasComputedKeys: false };
  private readonly seen = new Set<unknown>();
  private size = 0;

  constructor(private readonly treeOf: (file: string) => Tree | undefined) {}

  /** Without a name, every export. */
  addImport(specifier: string, importer: string, name?: string): boolean {
    const resolved = resolveModule(specifier, importer);
    const file = resolved && realPath(resolved);
    if (!file || (this.isNew(file) && (this.size += fs.statSync(file).size) > MOST_CHARACTERS)) return false;
    const tree = this.treeOf(file);
    if (!tree) return false;
    if (!this.isNew(`${file}\0${name}`)) return true;
    return tree.statements.every((statement) => this.addExport(tree, file, statement, name));
  }

  private isNew(item: unknown): boolean {
    return !this.seen.has(item) && !!this.seen.add(item);
  }

  private addExport(tree: Tree, file: string, node: Node, name: string | undefined): boolean {
    const isWanted = (exported: string): boolean => name === undefined || name === exported;
    if (node.type === 'ExportAllDeclaration')
      return this.addImport(nameOf(node.source), file, node.exported ? undefined : name);
    if (node.type === 'ExportDefaultDeclaration') return !isWanted('default') || this.addStatement(tree, file, node);
    if (node.type !== 'ExportNamedDeclaration') return true;
    const declared = node.declaration ? tree.scopes.getDeclaredVariables(node.declaration) : [];
    return (
      declared.every((each) => !isWanted(each.name) || this.addVariable(tree, file, each)) &&
      node.specifiers.every(
        ({ local, exported }) =>
          !isWanted(nameOf(exported)) ||
          (node.source
            ? this.addImport(nameOf(node.source), file, nameOf(local))
            : this.addVariable(tree, file, tree.variableOf(local)!)),
      )
    );
  }

  /** A variable's code is its declaration, and each statement that runs as the module loads and mentions it. */
  private addVariable(tree: Tree, file: string, variable: Variable): boolean {
    if (variable.scope.type !== 'module' || !this.isNew(variable)) return true;
    const [definition] = variable.defs;
    if (definition?.type === 'ImportBinding') {
      const { node, parent } = definition;
      const whole = node.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
      return this.addImport(
        nameOf(parent.source),
        file,
        node.type === 'ImportSpecifier' ? nameOf(node.imported) : whole,
      );
    }
    const uses = variable.references
      .map((use) => ({ isWrite: use.isWrite(), statement: topLevelStatementOf(use.identifier as Node) }))
      .filter(({ isWrite, statement }) => isWrite || !statement.type.endsWith('Declaration'));
    const statements = [...variable.identifiers.map(topLevelStatementOf), ...uses.map(({ statement }) => statement)];
    return statements.every((statement) => this.addStatement(tree, file, statement));
  }

  private addStatement(tree: Tree, file: string, statement: Node): boolean {
    if (!this.isNew(statement)) return true;
    const within = <Type extends Node['type']>(type: Type): Extract<Node, { type: Type }>[] =>
      tree.all(type).filter(({ start }) => statement.start <= start && start < statement.end);
    if (tree.contains(statement, 'ForInStatement') || tree.contains(statement, 'ImportExpression')) return false;
    for (const { value } of within('Literal')) this.habits.names.add(`${value}`);
    for (const node of [...within('MemberExpression'), ...within('Property')])
      if (node.computed) this.habits.hasComputedKeys = true;
    const globals = new Set(tree.scopes.globalScope!.through.map(({ identifier }) => identifier));
    return within('Identifier').every((node) => {
      this.habits.names.add(node.name);
      const variable = tree.variableOf(node);
      return variable ? this.addVariable(tree, file, variable) : !globals.has(node) || isHarmlessGlobal(node);
    });
  }
}

/** The exports that an import asks for, or nothing if it may use any. */
function importedNames({ parent }: ts.StringLiteralLike): string[] | undefined {
  if (!ts.isImportDeclaration(parent)) return undefined;
  const { name, namedBindings: named } = parent.importClause ?? {};
  if (named && !ts.isNamedImports(named)) return undefined;
  return [
    ...(name ? ['default'] : []),
    ...(named?.elements ?? []).map((each) => (each.propertyName ?? each.name).text),
  ];
}

export class InstalledCode {
  private readonly trees = new Map<string, Tree | undefined>();
  private readonly habits = new Map<string, Habits | undefined>();

  constructor(private readonly project: Project) {}

  /** Nothing, unless the package's code was found, is an ES module, and shows that it does not reflect. */
  habitsOf(name: string, exported?: string): Habits | undefined {
    return cached(this.habits, `${name} ${exported}`, () => {
      const all = [...this.project.sources].flatMap((file) =>
        this.project
          .importsOf(file)
          .filter(({ specifier }) => packageNameOf(specifier.text) === name)
          .flatMap(({ specifier }) =>
            (importedNames(specifier) ?? [undefined]).map((each) => [specifier.text, file.fileName, each] as const),
          ),
      );
      const own = all.filter((each) => each[2] === exported);
      const imports = exported !== undefined && own.length ? own : all;
      const reach = new Reach((file) => cached(this.trees, file, () => this.parse(file)));
      return imports.length && imports.every((each) => reach.addImport(...each)) ? reach.habits : undefined;
    });
  }

  private parse(file: string): Tree | undefined {
    try {
      const tree = new Tree(fs.readFileSync(file, 'utf8'));
      return tree.statements.some(({ type }) => type.startsWith('Export')) ? tree : undefined;
    } catch {
      return undefined;
    }
  }
}
