// Closure removes a member that it may rename and that no code reads by name. Code that lists or compares an object's
// values would miss it, so a statement that never runs reads each member that is stored.
import { isAssigned } from '../syntax/positions.js';
import { isType, parentOf, plainKey, Tree, type Node } from '../syntax/tree.js';
import type { ModuleGraph } from './modules/module-graph.js';

function storesIn(tree: Tree): Node[] {
  // Of all literals, Closure empties only those for `Object.defineProperties` or a prototype.
  const isApplied = (literal: Node): boolean =>
    literal.type === 'ObjectExpression' && isType(parentOf(literal), ['CallExpression', 'AssignmentExpression']);
  return [
    ...tree.all('MemberExpression').filter(isAssigned),
    ...tree.all('Property').filter((property) => isApplied(parentOf(property))),
  ];
}

/** Methods of classes are not listed with an object's values, and may go. So may what was written for Closure. */
export function storedNames(graph: ModuleGraph, renamed: ReadonlySet<string>): Set<string> {
  const modules = graph.order.filter(({ script }) => !script?.isForClosure);
  const names = modules.flatMap(({ code }) => storesIn(new Tree(code))).flatMap((node) => plainKey(node)?.name ?? []);
  return new Set(names.filter((name) => renamed.has(name)).sort());
}
