// The guard for a package's own Proxy. Its traps get the names of methods as text, unless they only forward them.
import type * as estree from 'estree';
import { isAssigned } from '../../syntax/positions.js';
import { CLASSES, FUNCTIONS, isType, parentOf, type Node } from '../../syntax/tree.js';
import { keyOf } from '../functions/graph.js';
import type { Bundled } from './bundled.js';
import type { Guards } from './guards.js';

const TRAPS_WITH_KEY = /^(get|set|has|deleteProperty|defineProperty|getOwnPropertyDescriptor)$/;
/** How many helpers a key is followed through. */
const MOST_CALLS = 3;

/** Whether a function only compares one of its parameters, or looks a member up by it. */
function onlyForwards(bundled: Bundled, callee: Node, position: number, calls = MOST_CALLS): boolean {
  if (!isType(callee, FUNCTIONS) || /\barguments\b/.test(bundled.chunkOf(callee).tree.textOf(callee))) return false;
  const [first, key] = [callee.params[0], callee.params[position]];
  if (!key) return callee.params.at(-1)?.type !== 'RestElement';
  const variable = bundled.variableOf(key);
  const isTarget = (node: Node): boolean => !!bundled.variableOf(node)?.identifiers.includes(first as never);
  const isForwarded = (use: Node): boolean => {
    const parent = parentOf(use);
    switch (parent.type) {
      case 'MemberExpression':
        // A key that is stored in another object can be listed from there.
        return parent.property === use && (isTarget(parent.object) || !isAssigned(parent));
      case 'BinaryExpression':
        return /^([=!]==?|in)$/.test(parent.operator);
      case 'UnaryExpression':
        return parent.operator === 'typeof';
      case 'SwitchStatement':
        return true;
      case 'CallExpression': {
        const [called, given] = [bundled.valueOf(parent.callee), parent.arguments];
        const at = given.indexOf(use as never);
        if (at < 0 || given.some(({ type }) => type === 'SpreadElement')) return false;
        if (called.type === 'MemberExpression' && bundled.globalAt(called.object) === 'Reflect')
          return at === 1 && (isTarget(given[0]!) || /^(get|has)/.test(keyOf(called)!));
        // A helper's first parameter counts as the target, so it must be given that.
        return calls > 0 && (at === 0 || isTarget(given[0]!)) && onlyForwards(bundled, called, at, calls - 1);
      }
      default:
        return false;
    }
  };
  return !!variable && bundled.usesOf(variable).every((use) => use === key || isForwarded(use));
}

/** Whether the text shows all the traps of a handler, and none uses a key as text. */
function isTransparent(bundled: Bundled, handler: Node): boolean {
  const isGiven = (use: Node): boolean =>
    parentOf(use).type === 'VariableDeclarator'
      ? (parentOf(use) as estree.VariableDeclarator).id === use
      : handlerOf(bundled, parentOf(use)) === use;
  const variable = bundled.variableOf(handler);
  const { init } = (variable?.defs[0]?.node ?? {}) as Partial<estree.VariableDeclarator>;
  // Other code that has the handler may add a trap.
  if (variable && !bundled.usesOf(variable).every(isGiven)) return false;
  const value = variable ? init : handler;
  const made = value?.type === 'NewExpression' ? bundled.valueOf(value.callee) : undefined;
  const members: Node[] | undefined =
    value?.type === 'ObjectExpression'
      ? value.properties
      : isType(made, CLASSES) && !made.superClass
        ? made.body.body
        : undefined;
  return !!members?.every((member) => {
    const name = keyOf(member);
    if (name === undefined || /^(constructor|__proto__)$/.test(name)) return false;
    const { value: trap, kind } = member as estree.Property;
    return !TRAPS_WITH_KEY.test(name) || (!!trap && kind !== 'get' && onlyForwards(bundled, bundled.valueOf(trap), 1));
  });
}

/** The handler, if this makes a Proxy. Where the arguments are spread, that is the spread. */
function handlerOf(bundled: Bundled, node: Node): Node | undefined {
  if (node.type !== 'NewExpression' && node.type !== 'CallExpression') return undefined;
  const callee = bundled.valueOf(node.callee);
  const maker = callee.type === 'MemberExpression' && keyOf(callee) === 'revocable' ? callee.object : callee;
  return bundled.globalAt(maker) === 'Proxy' ? (node.arguments[1] ?? node.arguments[0]) : undefined;
}

export function guardProxies(bundled: Bundled, guards: Guards): void {
  for (const node of bundled.all('NewExpression', 'CallExpression')) {
    const handler = handlerOf(bundled, node);
    const owner = handler && bundled.packageOf(node);
    if (owner && !isTransparent(bundled, handler))
      guards.keepPackages(guards.metBy(owner), { node, text: 'a Proxy sees the names of methods here' });
  }
}
