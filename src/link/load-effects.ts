// What a chunk's top-level code does to the world outside it while it loads. Calls are followed by the callee's name.
import type * as estree from 'estree';
import { isDataCallee } from '../project/data.js';
import { isAssigned } from '../syntax/positions.js';
import { CLASSES, FUNCTIONS, isType, parentOf, plainKey, type Node, type Tree } from '../syntax/tree.js';

/** In rising order. */
export const EFFECT = { none: 0, readsHost: 1, callsOtherChunk: 2, changesHost: 3 } as const;

const BUILT_IN =
  /^(undefined|NaN|Infinity|Object|Function|Array|String|Number|Boolean|Symbol|BigInt|Math|JSON|Date|RegExp|Promise|Proxy|Reflect|Intl|Iterator|(Weak)?(Map|Set|Ref)|\w*Error|\w+\d+(Clamped)?Array|(Shared)?ArrayBuffer|DataView|parse(Int|Float)|is(NaN|Finite)|(en|de)codeURI(Component)?|arguments)$/;
const CHANGES_FIRST_ARGUMENT = /^(assign|definePropert(y|ies)|set|deleteProperty|setPrototypeOf|freeze|seal)$/;

/** `host` covers the platform's globals and the packages that stay imports. */
type Origin = 'host' | 'built-in' | 'chunk';

function nameOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'SequenceExpression') return nameOf(node.expressions.at(-1)!);
  const name = plainKey(node)?.name;
  return node.type === 'MemberExpression' && (name === 'call' || name === 'apply') ? nameOf(node.object) : name;
}

function childrenOf(node: Node): Node[] {
  return Object.values(node)
    .flat()
    .filter((child): child is Node => typeof child?.type === 'string');
}

export class LoadEffects {
  readonly #valuesByName = new Map<string | undefined, Node[]>();

  constructor(
    private readonly tree: Tree,
    private readonly isChunk: (specifier: string) => boolean,
    /** Calls of this name only hide a value from optimisers. */
    private readonly probe: string,
  ) {
    const named: [Node | null | undefined, Node | null | undefined][] = [
      ...tree.all('FunctionDeclaration', 'ClassDeclaration').map((node): [Node, Node] => [node.id, node]),
      ...tree.all('VariableDeclarator').map(({ id, init }): [Node, typeof init] => [id, init]),
      ...tree.all('AssignmentExpression').map(({ left, right }): [Node, Node] => [left, right]),
      ...tree
        .all('Property', 'MethodDefinition', 'PropertyDefinition')
        .map((node): [Node, typeof node.value] => [node, node.value]),
    ];
    for (const [holder, value] of named) {
      const name = holder && nameOf(holder);
      if (!name || !value || name === 'constructor') continue;
      if (this.#valuesByName.has(name)) this.#valuesByName.get(name)!.push(value);
      else this.#valuesByName.set(name, [value]);
    }
  }

  /** The greatest effect of running the statements. */
  of(statements: readonly Node[]): number {
    const pending = [...statements];
    const called = new Set<Node>();
    const call = (first: Node): void => {
      for (const callees = [first]; callees.length > 0;) {
        const callee = callees.pop()!;
        if (called.has(callee)) continue;
        called.add(callee);
        // A method of the program can be named `call` or `apply` too.
        if (callee.type === 'MemberExpression' && nameOf(callee) !== plainKey(callee)?.name)
          callees.push(...(this.#valuesByName.get(plainKey(callee)?.name) ?? []));
        if (isType(callee, FUNCTIONS)) pending.push(...callee.params, callee.body);
        else if (isType(callee, CLASSES)) {
          for (const member of callee.body.body) {
            if (member.type === 'PropertyDefinition' && member.value) pending.push(member.value);
            if (member.type === 'MethodDefinition' && member.kind === 'constructor') callees.push(member.value);
          }
          if (callee.superClass) callees.push(callee.superClass);
        } else if (callee.type === 'MemberExpression' && isType(callee.object, FUNCTIONS)) callees.push(callee.object);
        else if (isType(callee, ['CallExpression', 'ConditionalExpression', 'LogicalExpression']))
          callees.push(...childrenOf(callee));
        else if (!called.has(this.#valuesByName.get(nameOf(callee))?.[0] ?? callee))
          for (const value of this.#valuesByName.get(nameOf(callee)) ?? []) callees.push(value);
      }
    };
    let effect: number = EFFECT.none;
    while (pending.length > 0 && effect < EFFECT.changesHost) {
      const node = pending.pop()!;
      if (isType(node, FUNCTIONS) || (node.type === 'PropertyDefinition' && !node.static)) continue;
      effect = Math.max(effect, this.#ownEffect(node));
      if (isType(node, ['CallExpression', 'NewExpression'])) [node.callee, ...node.arguments].forEach(call);
      for (const child of childrenOf(node)) if (child !== plainKey(node)) pending.push(child);
    }
    return effect;
  }

  #ownEffect(node: Node): number {
    if (isType(node, ['Identifier', 'MemberExpression']) && isAssigned(node)) {
      const isLocal = node.type === 'Identifier' && this.tree.variableOf(node);
      const origin = isLocal ? undefined : this.#originOf(node);
      if (origin) return origin === 'chunk' ? EFFECT.callsOtherChunk : EFFECT.changesHost;
    }
    if (node.type === 'Identifier') return this.#originOf(node) === 'host' ? EFFECT.readsHost : EFFECT.none;
    if (!isType(node, ['CallExpression', 'NewExpression'])) return EFFECT.none;
    const origin = this.#originOf(node.callee);
    const passed = node.arguments.map((argument) => this.#originOf(argument));
    if (origin === 'built-in')
      return CHANGES_FIRST_ARGUMENT.test(nameOf(node.callee) ?? '') && passed[0] ? EFFECT.changesHost : EFFECT.none;
    // A constructor is called for the object, unless nothing takes that.
    if (node.type === 'NewExpression' && parentOf(node).type !== 'ExpressionStatement') return EFFECT.none;
    if (origin === 'host' || (passed.includes('host') && nameOf(node.callee) !== this.probe)) return EFFECT.changesHost;
    return origin === 'chunk' ? EFFECT.callsOtherChunk : EFFECT.none;
  }

  #originOf(node: Node, seen = new Set<Node>()): Origin | undefined {
    if (seen.has(node)) return undefined;
    seen.add(node);
    const either = (...nodes: Node[]): Origin | undefined =>
      nodes.map((each) => this.#originOf(each, seen)).find(Boolean);
    switch (node.type) {
      case 'MemberExpression':
        return either(node.object);
      case 'ChainExpression':
        return either(node.expression);
      case 'SequenceExpression':
        return either(node.expressions.at(-1)!);
      case 'ConditionalExpression':
        return either(node.consequent, node.alternate);
      case 'LogicalExpression':
        return either(node.left, node.right);
      case 'NewExpression':
        return either(node.callee) === 'host' ? 'host' : undefined;
      case 'Identifier': {
        const variable = this.tree.variableOf(node);
        if (!variable)
          return (this.probe && node.name.endsWith(this.probe)) || isDataCallee(node.name)
            ? undefined
            : BUILT_IN.test(node.name)
              ? 'built-in'
              : 'host';
        const [definition] = variable.defs;
        if (definition?.type !== 'ImportBinding')
          return either(...variable.references.flatMap((use) => (use.writeExpr as Node | undefined) ?? []));
        return this.isChunk(String((definition.parent as estree.ImportDeclaration).source.value)) ? 'chunk' : 'host';
      }
      default:
        return undefined;
    }
  }
}
