// Finds the code of dependencies that nothing reaches: methods whose names no running code reads, and the functions and
// classes that only such code uses, or that are only given members.
import type * as estree from 'estree';
import type { Variable } from 'eslint-scope';
import { STANDARD_GLOBALS } from '../../syntax/standard-globals.js';
import { CLASSES, FUNCTIONS, isType, parentOf, type Node } from '../../syntax/tree.js';
import { append, keyOf } from '../functions/graph.js';
import { isUnused, type Bundled } from './bundled.js';
import type { Member } from './members.js';

type Need = Variable | Member | Node;

/** Code that has no effect but to make a value, and that can go unless all its needs are met. */
interface Unit {
  unmet: number;
  meets: Need[];
}

const EMPTY_COLLECTION = /^(Weak)?(Map|Set)$/;

/** The object that `x.a = …` or `x.prototype.a = …` gives a member to. */
function targetOf(bundled: Bundled, node: Node): Node | undefined {
  if (node.type !== 'AssignmentExpression' || node.operator !== '=' || node.left.type !== 'MemberExpression')
    return undefined;
  const object = bundled.valueOf(node.left.object);
  if (keyOf(node.left) === undefined || !isPure(bundled, node.right)) return undefined;
  return object.type === 'MemberExpression' && keyOf(object) === 'prototype' ? object.object : node.left.object;
}

/** Whether the assignment of a static or of a prototype's member runs no setter of the class or its bases. */
function hasNoSetter(bundled: Bundled, holder: Node, name: string | undefined, steps = 16): boolean {
  if (!isType(holder, CLASSES)) return isType(holder, FUNCTIONS) || STANDARD_GLOBALS.has(bundled.globalAt(holder)!);
  if (holder.body.body.some((each) => 'kind' in each && each.kind === 'set' && (keyOf(each) ?? name) === name))
    return false;
  return !holder.superClass || (steps > 0 && hasNoSetter(bundled, bundled.valueOf(holder.superClass), name, steps - 1));
}

/** What a path such as `Ticks.formatters.numeric` was set to, if each step is a plain member of a literal or a class. */
function dataAt(bundled: Bundled, node: Node): Node | undefined {
  if (node.type !== 'MemberExpression') return bundled.valueOf(node);
  const [holder, name] = [dataAt(bundled, node.object), keyOf(node)];
  const members: Node[] = isType(holder, CLASSES)
    ? holder.body.body.filter((each) => 'static' in each && each.static)
    : holder?.type === 'ObjectExpression'
      ? holder.properties
      : [];
  const member = name === undefined ? undefined : members.findLast((each) => keyOf(each) === name);
  const { value, kind } = (member ?? {}) as Partial<estree.Property>;
  return value && kind !== 'get' && kind !== 'set' ? bundled.valueOf(value) : undefined;
}

function isPureClass(bundled: Bundled, node: estree.Class): boolean {
  const setsOwn = (statement: Node): boolean => {
    if (statement.type === 'ExpressionStatement') return setsOwn(statement.expression);
    if (statement.type === 'SequenceExpression') return statement.expressions.every(setsOwn);
    const target = targetOf(bundled, statement);
    if (!target || (target.type !== 'ThisExpression' && bundled.valueOf(target) !== node)) return false;
    return hasNoSetter(bundled, node, keyOf((statement as estree.AssignmentExpression).left));
  };
  return (
    (!node.superClass || isPure(bundled, node.superClass)) &&
    node.body.body.every((each) =>
      each.type === 'StaticBlock'
        ? each.body.every(setsOwn)
        : (!each.computed || isPure(bundled, each.key)) && (!each.static || !each.value || isPure(bundled, each.value)),
    )
  );
}

function isPure(bundled: Bundled, node: Node): boolean {
  switch (node.type) {
    case 'Literal':
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return true;
    case 'ClassDeclaration':
    case 'ClassExpression':
      return isPureClass(bundled, node);
    case 'Identifier':
      return !!bundled.variableOf(node) || STANDARD_GLOBALS.has(node.name);
    case 'TemplateLiteral':
      return !node.expressions.length;
    case 'UnaryExpression':
      return node.argument.type === 'Literal';
    case 'MemberExpression':
      if (keyOf(node) === 'prototype') return isType(bundled.valueOf(node.object), [...FUNCTIONS, ...CLASSES]);
      return (
        !!dataAt(bundled, node) || (!node.computed && /^(Math|Number|Symbol)$/.test(bundled.globalAt(node.object)!))
      );
    case 'ArrayExpression':
      return node.elements.every((each) => !each || isPure(bundled, each));
    case 'ObjectExpression':
      return node.properties.every((each) => each.type === 'Property' && !each.computed && isPure(bundled, each.value));
    case 'NewExpression':
      return !node.arguments.length && EMPTY_COLLECTION.test(bundled.globalAt(node.callee)!);
    default:
      return false;
  }
}

export class Liveness {
  private readonly units = new Map<Node, Unit>();
  private readonly waiting = new Map<Need, Node[]>();
  private readonly met = new Set<Need>();

  /** `methods` are those that may go. `uses` are the places, beside their own sites, that need one. */
  constructor(
    bundled: Bundled,
    methods: readonly Member[],
    uses: readonly { node: Node; member: Member }[],
    mayGo: (node: Node) => boolean,
  ) {
    const needs = new Map<Node, Need[]>();
    for (const node of bundled.all('VariableDeclarator', 'FunctionDeclaration', 'ClassDeclaration')) {
      const [variable, value] = [node.id && bundled.variableOf(node.id), 'init' in node ? node.init : node];
      if (variable?.defs.length === 1 && value && isPure(bundled, value) && mayGo(node)) append(needs, value, variable);
    }
    // A minifier leaves an unused class as a statement, for the sake of its statics. Nothing meets its need of itself.
    for (const node of bundled.all('ClassExpression'))
      if (isUnused(node) && isPure(bundled, node) && mayGo(node)) append(needs, node, node);
    for (const node of bundled.all('AssignmentExpression')) {
      const target = isUnused(node) ? targetOf(bundled, node) : undefined;
      const variable = target && bundled.variableOf(target);
      const [declared] = variable?.defs ?? [];
      const value = declared?.type === 'Variable' ? declared.node.init : (declared?.node as Node | undefined);
      // Only this variable holds the function or the class, if it is declared with it and never set again.
      const isSole = value && needs.has(value) && value === bundled.valueOf(target!);
      if (isSole && hasNoSetter(bundled, value, keyOf(node.left)) && mayGo(node)) append(needs, node, variable!);
    }
    for (const member of methods)
      for (const { node } of member.definitions.values()) {
        const value =
          node.type === 'AssignmentExpression'
            ? isUnused(node) && targetOf(bundled, node) && node.right
            : (node as estree.Property).value;
        if (value && isPure(bundled, value) && mayGo(node)) append(needs, node, member);
      }

    const root: Unit = { unmet: 0, meets: [] };
    for (const node of needs.keys()) this.units.set(node, { unmet: 0, meets: [node] });
    const unitAt = (node: Node): Unit => this.units.get(this.unitAround(node)!) ?? root;
    for (const [node, own] of needs) {
      const outer = this.unitAround(parentOf(node));
      for (const need of outer ? [outer, ...own] : own) append(this.waiting, need, node);
      this.units.get(node)!.unmet = own.length + (outer ? 1 : 0);
    }
    for (const { tree } of bundled.chunks)
      for (const { identifier, init } of tree.scopes.scopes.flatMap(({ references }) => references)) {
        const variable = !init && bundled.variableOf(identifier as Node);
        if (variable && this.waiting.has(variable)) unitAt(identifier as Node).meets.push(variable);
      }
    for (const member of methods)
      for (const site of member.sites) if (!member.definitions.has(site)) unitAt(site).meets.push(member);
    for (const { node, member } of uses) unitAt(node).meets.push(member);

    const queue = [root];
    for (const need of (function* () {
      for (const unit of queue) yield* unit.meets;
    })()) {
      if (this.met.has(need)) continue;
      this.met.add(need);
      for (const node of this.waiting.get(need) ?? [])
        if (!--this.units.get(node)!.unmet) queue.push(this.units.get(node)!);
    }
  }

  isLive(node: Node): boolean {
    const unit = this.unitAround(node);
    return !unit || this.met.has(unit);
  }

  /** The outermost pieces that can go. */
  get dead(): Node[] {
    return [...this.units.keys()].filter((node) => !this.met.has(node) && this.isLive(parentOf(node)));
  }

  private unitAround(node: Node): Node | undefined {
    let at: Node | undefined = node;
    while (at && !this.units.has(at)) at = parentOf(at);
    return at;
  }
}
