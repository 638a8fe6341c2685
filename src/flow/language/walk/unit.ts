import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { enclosing, FUNCTIONS, isType, parentOf, type Node, type Tree } from '../../../syntax/tree.js';
import type { Bounds } from '../../bounds.js';
import { findCopyingRegions, type Region } from './regions.js';

/** One linked ES module. */
export interface LinkedModule {
  fileName: string;
  tree: Tree;
  /** Unknown code uses its exports. */
  isEntry?: boolean;
}

/** How far the walker can follow a variable from one statement to the next. */
export interface Binding {
  variable: Variable;
  /** The function, static block or module that each activation of the variable belongs to. */
  owner: Node;
  /** Another function uses it. */
  isCaptured: boolean;
  /** Only its owner assigns it. */
  isOwnerAssigned: boolean;
  /** It is given a value once. */
  isConstant: boolean;
}

interface Assignment {
  at: number;
  binding: Binding;
}

const THIS_OWNERS = ['FunctionDeclaration', 'FunctionExpression', 'PropertyDefinition', 'StaticBlock'] as const;

/** What the text of a module tells, whatever the context that its functions are analysed for. */
export class Unit {
  readonly tree: Tree;
  readonly regions: ReadonlyMap<Node, Region>;
  private readonly bindings = new Map<Variable, Binding>();
  private readonly assignments = new Map<Node, Assignment[]>();
  private readonly usesThis = new Set<Node | undefined>();

  constructor(
    readonly module: LinkedModule,
    bounds: Bounds,
  ) {
    const tree = (this.tree = module.tree);
    for (const node of tree.all('ThisExpression', 'Super')) this.usesThis.add(enclosing(node, THIS_OWNERS));
    for (const { variables } of tree.scopes.scopes) for (const variable of variables) this.describe(variable);
    for (const list of this.assignments.values()) list.sort((a, b) => a.at - b.at);
    this.regions = findCopyingRegions(tree, bounds.regionLength);
  }

  /** Globals have none. */
  bindingOf(identifier: Node): Binding | undefined {
    const variable = this.tree.variableOf(identifier);
    return variable && this.bindings.get(variable);
  }

  isGlobal(node: Node): node is estree.Identifier {
    return node.type === 'Identifier' && !this.bindingOf(node);
  }

  /** A class has two variables of its name: one inside its body, and one around it. */
  declaredBy(node: Node): Binding[] {
    return this.tree.scopes.getDeclaredVariables(node).flatMap((variable) => this.bindings.get(variable) ?? []);
  }

  argumentsOf(node: estree.Function): Binding | undefined {
    const variable = this.tree.scopes.acquire(node, true)?.variables[0];
    const isUsed = variable?.name === 'arguments' && !variable.defs.length && variable.references.length;
    return isUsed ? this.bindings.get(variable) : undefined;
  }

  needsReceiver(node: Node): boolean {
    return node.type === 'PropertyDefinition' || this.usesThis.has(node);
  }

  /** The variables of `owner` that it assigns between two positions. */
  assignedBetween(owner: Node, start: number, end: number): Set<Binding> | undefined {
    const list = this.assignments.get(owner) ?? [];
    let [low, high] = [0, list.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (list[middle]!.at < start) low = middle + 1;
      else high = middle;
    }
    let found: Set<Binding> | undefined;
    for (let at = low; at < list.length && list[at]!.at < end; at++) (found ??= new Set()).add(list[at]!.binding);
    return found;
  }

  /** The expression, function or class that a constant stands for. */
  definitionOf(node: Node): Node | undefined {
    const binding = node.type === 'Identifier' ? this.bindingOf(node) : undefined;
    const definition = binding?.isConstant ? binding.variable.defs[0] : undefined;
    if (definition?.type === 'FunctionName' || definition?.type === 'ClassName') return definition.node as Node;
    const declarator = definition?.type === 'Variable' ? definition.node : undefined;
    return declarator?.id.type === 'Identifier' ? (declarator.init ?? undefined) : undefined;
  }

  /** The text of a string literal, or of a constant that is one. */
  constantString(node: Node): string | undefined {
    const value = this.definitionOf(node) ?? node;
    if (value.type === 'Literal') return typeof value.value === 'string' ? value.value : undefined;
    return value.type === 'TemplateLiteral' && !value.expressions.length ? value.quasis[0]!.value.cooked! : undefined;
  }

  /** Whether code runs at most once, so that what it makes is a single object. */
  runsOnce(node: Node): boolean {
    const loops = ['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement'] as const;
    return !enclosing(node, [...FUNCTIONS, 'ClassBody', ...loops]);
  }

  /** How many `new` expressions name this variable. */
  allocationsOf({ variable }: Binding): number {
    return variable.references.filter(({ identifier }) => isType(parentOf(identifier as Node), ['NewExpression']))
      .length;
  }

  private describe(variable: Variable): void {
    const { scope, references, defs } = variable;
    const block = scope.variableScope.block as Node;
    const owner = scope.variableScope.type === 'class-field-initializer' ? parentOf(block) : block;
    const isTopLevel = owner.type === 'Program';
    const writes = references.filter((use) => use.isWrite());
    const isElsewhere = (use: (typeof references)[number]): boolean => use.from.variableScope !== scope.variableScope;
    // A default value is a second write of the same identifier.
    const writeCount = new Set([
      ...writes.map((use) => use.identifier),
      ...defs.flatMap(({ type, name }) => (type === 'Variable' ? [] : name)),
    ]).size;
    const binding: Binding = {
      variable,
      owner,
      isCaptured:
        (isTopLevel && scope === scope.variableScope) ||
        references.some(isElsewhere) ||
        scope.type === 'function-expression-name' ||
        scope.type === 'class',
      isOwnerAssigned: !writes.some(isElsewhere),
      isConstant:
        // Another module can assign what this one imports.
        defs[0]?.type !== 'ImportBinding' &&
        writeCount <= 1 &&
        !writes.some(isElsewhere) &&
        !writes.some((use) => !use.init && defs[0]?.type === 'Variable' && defs[0].parent.kind !== 'const'),
    };
    this.bindings.set(variable, binding);
    const list = this.assignments.get(owner) ?? [];
    this.assignments.set(owner, list);
    for (const { identifier } of writes) list.push({ at: (identifier as Node).start, binding });
    for (const { type, name } of defs) if (type === 'ClassName') list.push({ at: (name as Node).start, binding });
  }
}
