// The guards for methods that code outside the program can reach, or whose names such code may share.
import type * as estree from 'estree';
import { cached } from '../../cached.js';
import { isAssigned } from '../../syntax/positions.js';
import { enclosing, isType, parentOf, type Node } from '../../syntax/tree.js';
import { keyOf } from '../functions/graph.js';
import { hostNames } from '../host-names.js';
import type { Bundled } from './bundled.js';
import type { Guard, Guards } from './guards.js';
import { EVERY_PACKAGE } from './owners.js';
import { followsPath } from './reflection.js';

/** By custom, globals that start so are build flags or the hooks of developer tools. */
const TOOLING = /^__/;
/** These modules of Node print or compare what they are given. */
const PRINTING = /^(node:)?(util|assert|console)\b/;

/** Whether only the presence of a value matters here. */
function isOnlyTested(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'LogicalExpression')
    return (parent.operator === '&&' && parent.left === node) || isOnlyTested(parent);
  if (parent.type === 'ChainExpression' || (parent.type === 'MemberExpression' && parent.object === node))
    return isOnlyTested(parent);
  return isType(parent, ['UnaryExpression', 'BinaryExpression']) || ('test' in parent && parent.test === node);
}

function headOf(node: Node): Node {
  return node.type === 'MemberExpression' ? headOf(node.object) : node;
}

/** Whether a call gives its arguments to other scripts, as `Object.assign(window, …)` and a custom event do. */
function publishes(bundled: Bundled, call: estree.CallExpression | estree.NewExpression): boolean {
  const [first, second] = call.arguments;
  if (!first || !second) return false;
  if (bundled.globalAt(call.callee) === 'CustomEvent') {
    const outer = enclosing(call, ['CallExpression']);
    return !outer || !TOOLING.test(bundled.globalAt(headOf(outer.callee))!);
  }
  const isShared = bundled.isGlobalObject(first) || (bundled.isOutside(first) && !bundled.packageOf(call));
  const isForTools = second.type === 'Literal' && TOOLING.test(String(second.value));
  return (
    isShared &&
    !isForTools &&
    /^(assign|defineProperty|defineProperties|set)$/.test(keyOf(bundled.valueOf(call.callee))!)
  );
}

/** Gives the packages that use what they are handed under names from text, as a template engine does. */
function guardPackages(bundled: Bundled, guards: Guards): Set<string> {
  const interpreters = new Set<string>();
  const free = bundled.chunks.flatMap(({ tree }) => [
    ...tree.scopes.globalScope!.through,
    ...tree.topLevelVariables.flatMap(({ defs, references }) => (defs[0]?.type === 'ImportBinding' ? references : [])),
  ]);
  const others = bundled.all('MemberExpression', 'CallExpression', 'NewExpression', 'ImportExpression');
  for (const node of [...free.map(({ identifier }) => identifier as Node), ...others]) {
    const [name, parent] = [bundled.globalAt(node), parentOf(node)];
    const isElement =
      name === 'customElements' ? keyOf(parent) === 'define' : /^HTML/.test(name!) && 'superClass' in parent;
    const isOutside = bundled.isOutside(node) && !TOOLING.test(name!) && !isOnlyTested(node);
    const isPublishing = isType(node, ['CallExpression', 'NewExpression'])
      ? publishes(bundled, node)
      : name !== undefined && isAssigned(node) && !/^(on|__)/.test(name);
    const interprets =
      bundled.makesCode(node) ||
      bundled.specifierAt(node) === '' ||
      (node.type === 'MemberExpression' && followsPath(bundled, node));
    const owner = (isElement || isOutside || isPublishing || interprets) && bundled.packageOf(node);
    if (!owner) continue;
    if (interprets) interpreters.add(owner);
    if (isElement) guards.keepPackages(guards.usersOf(owner), { node, text: 'any script can use this custom element' });
    else if (isOutside || isPublishing) {
      const text = isPublishing
        ? 'a package puts a value where other scripts can reach it'
        : 'a package uses code that is not in the program';
      guards.keepPackages(guards.withNeeds([owner]), { node, text });
    }
  }
  return interpreters;
}

function guardExports(bundled: Bundled, guards: Guards): void {
  for (const { tree, fileName } of bundled.chunks.filter(({ isEntry }) => isEntry))
    for (const node of tree.all('ExportSpecifier', 'ExportAllDeclaration')) {
      const guard = { node, text: "this export may give a consumer a package's object" };
      const { source } = (node.type === 'ExportSpecifier' ? parentOf(node) : node) as estree.ExportNamedDeclaration;
      if (!source) guards.expose([(node as estree.ExportSpecifier).local], guard);
      else if (bundled.resolve(String(source.value), fileName)) guards.keepPackages([EVERY_PACKAGE], guard);
    }
}

function guardOwnCode(bundled: Bundled, guards: Guards, interpreters: ReadonlySet<string>): void {
  const { origins } = guards;
  const reached = (node: Node): Guard => ({
    node,
    text: "a package's object may meet code that is not in the program",
  });
  const handOver = (node: Node, receiver: Node, values: readonly Node[]): void => {
    const { isOutside, packages } = origins.find([receiver], 'roots');
    if (isOutside) guards.expose(values, reached(node));
    if (!packages.size) return;
    if (origins.find(values, 'roots').isOutside) guards.expose([receiver], reached(node));
    const interpreter = [...guards.withNeeds(packages)].find((name) => interpreters.has(name));
    const given = [...origins.find(values, 'named').packages].filter((name) => !packages.has(name));
    for (const name of packages) for (const each of given) cached(guards.handed, name, () => new Set()).add(each);
    if (!interpreter) return;
    const text = `a package's object may get to ${interpreter}, which takes the names of members from text`;
    guards.keepPackages(guards.withNeeds(given), { node, text });
  };

  for (const node of bundled.all('AssignmentExpression').filter((each) => !bundled.packageOf(each))) {
    const { left, right } = node;
    const global = bundled.globalAt(left);
    // The platform's own members take text and callbacks. Anything else that is put on an element is for other scripts.
    const isExpando = (holder: Node): boolean =>
      (!hostNames().members.has(keyOf(left)!) || bundled.valueOf(right).type === 'NewExpression') &&
      holder.type !== 'ThisExpression' &&
      !origins.isLiteral(holder) &&
      !!origins.find([holder], 'named').isPlatform;
    if (global === undefined ? left.type === 'MemberExpression' && isExpando(left.object) : !global.startsWith('on'))
      guards.expose([right], reached(node));
    else if (left.type === 'MemberExpression') handOver(node, left, [right]);
  }
  for (const node of bundled.all('CallExpression', 'NewExpression')) {
    const { callee, arguments: given } = node;
    if (!given.length || bundled.packageOf(node)) continue;
    const head = headOf(callee);
    const global = bundled.globalAt(callee.type === 'MemberExpression' ? callee.object : callee);
    if (publishes(bundled, node) || global === 'customElements') guards.expose(given, reached(node));
    else if (global === 'Proxy')
      guards.expose(given.slice(0, 1), { node, text: 'a Proxy sees the names of methods here' });
    else if (global === 'console' || PRINTING.test(bundled.specifierAt(bundled.valueOf(head))!))
      guards.expose(given, { node, listing: 'own', text: 'an object is printed here' });
    else handOver(node, callee, given);
  }
}

export function guardOutside(bundled: Bundled, guards: Guards): void {
  guardExports(bundled, guards);
  guardOwnCode(bundled, guards, guardPackages(bundled, guards));
}
