import { parse, type Comment } from 'acorn';
import { analyze, type ScopeManager, type Variable } from 'eslint-scope';
import type * as estree from 'estree';

declare module 'estree' {
  interface BaseNodeWithoutComments {
    start: number;
    end: number;
  }
}

export type Node = estree.Node;
export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;
export type FunctionNode = estree.Function;

const PARENT = Symbol('parent');
type Linked = Node & { [PARENT]?: Node };

export const FUNCTIONS = ['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression'] as const;
/** What gives `this` and `super` their meaning. */
export const OWN_THIS = ['FunctionDeclaration', 'FunctionExpression', 'PropertyDefinition', 'StaticBlock'] as const;
export const CLASSES = ['ClassDeclaration', 'ClassExpression'] as const;

/** The root's parent is undefined, but callers stop at the root long before they could see that. */
export function parentOf(node: Node): Node {
  return (node as Linked)[PARENT]!;
}

export function isType<Type extends Node['type']>(
  node: Node | null | undefined,
  types: readonly Type[],
): node is NodeOf<Type> {
  return !!node && (types as readonly string[]).includes(node.type);
}

export function enclosing<Type extends Node['type']>(node: Node, types: readonly Type[]): NodeOf<Type> | undefined {
  let at: Node | undefined = parentOf(node);
  while (at && !isType(at, types)) at = parentOf(at);
  return at as NodeOf<Type> | undefined;
}

export function topLevelStatementOf(node: Node): Node {
  while (node.type !== 'Program' && parentOf(node).type !== 'Program') node = parentOf(node);
  return node;
}

export function isCallee(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'TaggedTemplateExpression') return parent.tag === node;
  return parent.type === 'CallExpression' && parent.callee === node;
}

/** The name in `a.name`, `{ name: … }` or a class member, where it is written as an identifier. */
export function plainKey(node: Node): estree.Identifier | undefined {
  if (!('computed' in node) || node.computed) return undefined;
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  return key.type === 'Identifier' ? key : undefined;
}

/** The name of a member, however it is written, unless only running the code tells. */
export function constantKey(node: Node): string | undefined {
  if (!('computed' in node)) return undefined;
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  if (key.type === 'TemplateLiteral') return key.expressions.length ? undefined : key.quasis[0]!.value.cooked!;
  return key.type === 'Literal' ? String(key.value) : plainKey(node)?.name;
}

/** A parsed JavaScript module, indexed by node type. */
export class Tree {
  readonly root: estree.Program;
  readonly statements: readonly Node[];
  readonly comments: Comment[] = [];
  private readonly byType = new Map<string, Node[]>();
  private scopeManager?: ScopeManager;
  private variables?: Map<Node, Variable>;

  constructor(
    readonly code: string,
    private readonly sourceType: 'module' | 'commonjs' = 'module',
  ) {
    const options = { ecmaVersion: 'latest', sourceType, ranges: true, onComment: this.comments } as const;
    this.root = parse(code, options) as unknown as estree.Program;
    this.statements = this.root.body;
    this.index(this.root, undefined);
  }

  /** Nodes of the given types; those of one type are in source order, outer before inner. */
  all<Type extends Node['type']>(...types: Type[]): NodeOf<Type>[] {
    // `flatMap` copies long lists some forty times more slowly.
    return ([] as Node[]).concat(...types.map((type) => this.byType.get(type) ?? [])) as NodeOf<Type>[];
  }

  /** Whether a node of this type lies within `node`. */
  contains(node: Node, type: Node['type']): boolean {
    const nodes = this.byType.get(type) ?? [];
    let [low, high] = [0, nodes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (nodes[middle]!.start < node.start) low = middle + 1;
      else high = middle;
    }
    return low < nodes.length && nodes[low]!.start < node.end;
  }

  /** A view of the same nodes and scopes, which lists only what lies in some of the top-level statements. */
  part(statements: readonly Node[]): Tree {
    const chosen = new Set(statements);
    const byType = new Map(
      [...this.byType].map(([type, nodes]) => [type, nodes.filter((node) => chosen.has(topLevelStatementOf(node)))]),
    );
    return Object.assign(Object.create(this) as Tree, { byType, statements });
  }

  textOf(node: Node): string {
    return this.code.slice(node.start, node.end);
  }

  get scopes(): ScopeManager {
    const { sourceType } = this;
    return (this.scopeManager ??= analyze(this.root, { ecmaVersion: 2025, sourceType, ignoreEval: true }));
  }

  get topLevelVariables(): Variable[] {
    return this.scopes.acquire(this.root, true)!.variables;
  }

  /** The variable that an identifier declares or refers to. Globals have none. */
  variableOf(identifier: Node): Variable | undefined {
    if (!this.variables) {
      this.variables = new Map();
      // Outer scopes come last, so that a class's name stands for the variable that the module sees.
      for (const variable of this.scopes.scopes.flatMap((scope) => scope.variables).reverse()) {
        for (const declared of variable.identifiers) this.variables.set(declared, variable);
        for (const reference of variable.references) this.variables.set(reference.identifier as Node, variable);
      }
    }
    return this.variables.get(identifier);
  }

  private index(node: Linked, parent: Node | undefined): void {
    node[PARENT] = parent;
    const { type } = node;
    const sameType = this.byType.get(type);
    if (sameType) sameType.push(node);
    else this.byType.set(type, [node]);
    // Half of all nodes are leaves of these two types.
    if (type === 'Identifier' || type === 'Literal') return;
    for (const key in node) {
      const child = (node as unknown as Record<string, Node | Node[] | null>)[key];
      if (typeof child !== 'object' || child === null || key === 'range') continue;
      if (Array.isArray(child)) {
        for (let at = 0; at < child.length; at++) if (child[at]) this.index(child[at]!, node);
      } else if (child.type) {
        this.index(child, node);
      }
    }
  }
}
