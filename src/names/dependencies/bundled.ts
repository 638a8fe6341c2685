// The chunks as one program, in which a variable is the same on both sides of an import.
import type * as estree from 'estree';
import type { Variable } from 'eslint-scope';
import { cached } from '../../cached.js';
import {
  enclosing,
  FUNCTIONS,
  isCallee,
  isType,
  parentOf,
  type Node,
  type NodeOf,
  type Tree,
} from '../../syntax/tree.js';
import { isDataCallee } from '../../project/data.js';
import { append, keyOf } from '../functions/graph.js';
import { hostNames } from '../host-names.js';
import type { Owner, OwnerAt } from './owners.js';

export interface OwnedChunk {
  fileName: string;
  tree: Tree;
  ownerAt: OwnerAt;
  hasPackages: boolean;
  /** Whether code outside the program may use its exports. */
  isEntry: boolean;
}

export type Resolve = (specifier: string, importer: string) => string | undefined;

const GLOBAL_OBJECTS = new Set(['globalThis', 'window', 'self', 'global', 'top', 'parent']);
const MODULE_SYSTEMS = new Set(['module', 'exports', 'define', 'System']);
const VENDORS = /^(webkit|WebKit|moz|Moz|ms|MS)[A-Z]/;
/** These modules of Node run code that is not in the program. */
const RUNNING_MODULES = new Set(['vm', 'repl']);

const nameOf = (node: estree.Identifier | estree.Literal): string =>
  node.type === 'Identifier' ? node.name : String(node.value);

export function isUnused(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'SequenceExpression') return parent.expressions.at(-1) !== node || isUnused(parent);
  return parent.type === 'ExpressionStatement';
}

export class Bundled {
  /** Whether the program loads one of Node's modules, or uses its standard streams. */
  readonly isForNode: boolean;
  private readonly chunksByRoot: Map<Node, OwnedChunk>;
  private readonly variables = new Map<Node, Variable>();
  private readonly uses = new Map<Variable, Node[]>();
  private readonly results = new Map<Node, Node[]>();
  private readonly shims = new Map<Node, boolean>();
  private readonly values = new Map<Variable, Node | undefined>();

  constructor(
    readonly chunks: readonly OwnedChunk[],
    readonly resolve: Resolve,
    private readonly markerPrefix: string,
  ) {
    this.chunksByRoot = new Map(chunks.map((chunk) => [chunk.tree.root, chunk]));
    for (const chunk of chunks)
      for (const scope of chunk.tree.scopes.scopes)
        for (const { identifiers, references } of scope.variables) {
          const uses = [...identifiers, ...references.map(({ identifier }) => identifier as Node)];
          const variable = uses[0] && this.declarationOf(chunk, uses[0]);
          if (!variable) continue;
          for (const use of uses) this.variables.set(use, variable);
          this.uses.set(variable, this.uses.get(variable)?.concat(uses) ?? uses);
        }
    for (const node of this.all('ReturnStatement', 'YieldExpression'))
      if (node.argument) append(this.results, enclosing(node, FUNCTIONS)!, node.argument);
    this.isForNode =
      this.all('ImportDeclaration').some(({ source }) => this.isNodeModule(String(source.value))) ||
      this.all('CallExpression', 'ImportExpression').some((node) => this.isNodeModule(this.specifierAt(node) ?? '')) ||
      this.all('MemberExpression').some(
        (node) => /^std/.test(keyOf(node)!) && this.globalAt(node.object) === 'process',
      );
  }

  all<Type extends Node['type']>(...types: Type[]): NodeOf<Type>[] {
    return this.chunks.length === 1
      ? this.chunks[0]!.tree.all(...types)
      : this.chunks.flatMap(({ tree }) => tree.all(...types));
  }

  chunkOf(node: Node): OwnedChunk {
    if (this.chunks.length === 1) return this.chunks[0]!;
    while (node.type !== 'Program') node = parentOf(node);
    return this.chunksByRoot.get(node)!;
  }

  /** A map need not have a segment for a single word. */
  ownerOf(node: Node): Owner | undefined {
    const { ownerAt } = this.chunkOf(node);
    return ownerAt(node) ?? (isType(node, ['Identifier', 'Literal']) ? ownerAt(parentOf(node)) : undefined);
  }

  packageOf(node: Node): string | undefined {
    return this.ownerOf(node)?.package;
  }

  variableOf(node: Node): Variable | undefined {
    return this.variables.get(node);
  }

  /** The identifiers that declare it or refer to it, in all chunks. */
  usesOf(variable: Variable): Node[] {
    return this.uses.get(variable) ?? [];
  }

  /** What a function returns or yields. */
  resultsOf(node: estree.Function): Node[] {
    return node.body.type === 'BlockStatement' ? (this.results.get(node) ?? []) : [node.body];
  }

  /** Whether a chunk's exports are used other than by importing each by name. */
  isOpen(chunk: OwnedChunk): boolean {
    const loads = this.all(
      'ImportExpression',
      'ImportNamespaceSpecifier',
      'ExportAllDeclaration',
      'ExportNamedDeclaration',
    );
    const isLoad = (node: (typeof loads)[number]): boolean => {
      const { source } = node.type === 'ImportNamespaceSpecifier' ? (parentOf(node) as estree.ImportDeclaration) : node;
      const specifier = source?.type === 'Literal' && String(source.value);
      return !!specifier && this.resolve(specifier, this.chunkOf(node).fileName) === chunk.fileName;
    };
    return chunk.isEntry || loads.some(isLoad);
  }

  /** What a variable always holds once it is set, through aliases. Any other expression is its own value. */
  valueOf(node: Node, steps = 4): Node {
    const variable = this.variableOf(node);
    if (!variable || !steps) return node;
    if (!this.values.has(variable)) {
      const [definition, ...others] = variable.defs;
      const writes = variable.references.filter((each) => each.isWrite());
      const holder = writes.length === 1 && definition?.type === 'Variable' && parentOf(writes[0]!.identifier as Node);
      const isDeclared = !writes.length && (definition?.type === 'FunctionName' || definition?.type === 'ClassName');
      const isSetOnce = holder && isType(holder, ['VariableDeclarator', 'AssignmentExpression']);
      const value = isDeclared ? definition.node : isSetOnce ? (writes[0]!.writeExpr as Node) : undefined;
      this.values.set(variable, others.length ? undefined : value);
    }
    const value = this.values.get(variable);
    return value ? this.valueOf(value, steps - 1) : node;
  }

  /** The global that an expression names, as `x` or as `window.x`. */
  globalAt(node: Node): string | undefined {
    if (node.type === 'MemberExpression') return this.isGlobalObject(node.object) ? keyOf(node) : undefined;
    const isGlobal = node.type === 'Identifier' && !this.variableOf(node) && !node.name.includes(this.markerPrefix);
    return isGlobal ? node.name : undefined;
  }

  isGlobalObject(node: Node): boolean {
    const value = this.valueOf(node);
    if (value.type === 'LogicalExpression') return [value.left, value.right].some((each) => this.isGlobalObject(each));
    if (value.type === 'ConditionalExpression') return this.isGlobalObject(value.consequent);
    return value.type === 'Identifier' && GLOBAL_OBJECTS.has(this.globalAt(value)!);
  }

  /** The specifier of a module that is loaded here. It is empty if it is computed. */
  specifierAt(node: Node): string | undefined {
    const [definition] = this.variableOf(node)?.defs ?? [];
    const source =
      definition?.type === 'ImportBinding'
        ? definition.parent.source
        : node.type === 'ImportExpression'
          ? node.source
          : node.type === 'CallExpression' && this.isRequire(node.callee) && node.arguments[0];
    if (!source) return undefined;
    return source.type === 'Literal' ? String(source.value) : '';
  }

  /** The chunk that is loaded here, as a whole. */
  chunkAt(node: Node): OwnedChunk | undefined {
    const specifier = this.specifierAt(node);
    const fileName = specifier && this.resolve(specifier, this.chunkOf(node).fileName);
    return fileName ? this.chunks.find((chunk) => chunk.fileName === fileName) : undefined;
  }

  isNodeModule(specifier: string): boolean {
    return hostNames().nodeModules.has(specifier.replace(/^node:/, ''));
  }

  /** Whether this stands for code that is in neither the program nor the platform, or that is made from text. */
  isOutside(node: Node): boolean {
    const specifier = this.specifierAt(node);
    if (specifier !== undefined)
      return (
        !this.chunkAt(node) && (!this.isNodeModule(specifier) || RUNNING_MODULES.has(specifier.replace(/^node:/, '')))
      );
    if (node.type === 'MemberExpression' && keyOf(node) === undefined) return this.isGlobalObject(node.object);
    const name = this.globalAt(node);
    if (name === undefined || VENDORS.test(name) || isDataCallee(name)) return false;
    // Only the user's own `exports` are the program's, since a bundler gives each package others.
    if (MODULE_SYSTEMS.has(name)) return !this.packageOf(node);
    return name === 'WebAssembly' || !hostNames().globals.has(name);
  }

  /** Whether `eval` or `Function` is used here on more than a constant that names no member. */
  makesCode(node: Node): boolean {
    const name = this.globalAt(node);
    if (name !== 'eval' && name !== 'Function') return false;
    const use = parentOf(node).type === 'SequenceExpression' ? parentOf(node) : node;
    const parent = parentOf(use);
    if (!isCallee(use) && parent.type !== 'NewExpression')
      return isType(parent, ['VariableDeclarator', 'AssignmentExpression']) || /^(apply|bind)$/.test(keyOf(parent)!);
    const given = (parent as estree.CallExpression).arguments;
    return !given?.every((each) => each.type === 'Literal' && !/[.[{]/.test(String(each.value)));
  }

  /** The global `require`, or what a bundler makes in its place. */
  private isRequire(callee: Node): boolean {
    if (callee.type !== 'Identifier') return false;
    const value = this.valueOf(callee);
    if (value.type !== 'CallExpression') return this.globalAt(value) === 'require';
    const [definition] = this.variableOf(value.callee)?.defs ?? [];
    const imported = definition?.node.type === 'ImportSpecifier' && nameOf(definition.node.imported);
    const isShim = (): boolean =>
      cached(
        this.shims,
        value,
        () => !this.ownerOf(value) && /typeof require\b/.test(this.chunkOf(value).tree.textOf(value)),
      );
    return imported === 'createRequire' || keyOf(value.callee) === 'createRequire' || isShim();
  }

  private declarationOf({ tree, fileName }: OwnedChunk, identifier: Node, steps = 8): Variable | undefined {
    const variable = tree.variableOf(identifier);
    const [definition] = variable?.defs ?? [];
    if (definition?.type !== 'ImportBinding' || definition.node.type === 'ImportNamespaceSpecifier') return variable;
    const name = definition.node.type === 'ImportSpecifier' ? nameOf(definition.node.imported) : 'default';
    const from = this.resolve(String(definition.parent.source.value), fileName);
    const chunk = this.chunks.find((each) => each.fileName === from);
    const specifier = chunk?.tree.all('ExportSpecifier').find(({ exported }) => nameOf(exported) === name);
    return (specifier && steps && this.declarationOf(chunk!, specifier.local, steps - 1)) || variable;
  }
}
