// Correlation tracking. Code that reads and writes under one key is analysed once for each key, so that
//
//   for (const key in defaults) options[key] = defaults[key];
//
// copies each slot to its namesake and to no other.
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { isAssigned } from '../../../syntax/positions.js';
import { enclosing, FUNCTIONS, isType, parentOf, type Node, type Tree } from '../../../syntax/tree.js';

/** Neighbouring statements, or the expression that is an arrow's body, in which `key` does not change. */
export interface Region {
  key: estree.Identifier;
  parts: Node[];
}

function roleOf(key: Node): 'read' | 'write' | undefined {
  const parent = parentOf(key);
  if (parent.type === 'MemberExpression' && parent.property === key) return isAssigned(parent) ? 'write' : 'read';
  if (parent.type === 'Property' && parent.computed && parent.key === key) return 'write';
  // As in `defineProperty(to, key, getOwnPropertyDescriptor(from, key))`.
  if (parent.type !== 'CallExpression' || parent.arguments[1] !== key) return undefined;
  return parent.arguments.length > 2 ? 'write' : 'read';
}

function statementsOf(node: Node): Node[] | undefined {
  return node.type === 'SwitchCase'
    ? node.consequent
    : isType(node, ['BlockStatement', 'Program'])
      ? node.body
      : undefined;
}

function partsAround(first: Node, last: Node): Node[] | undefined {
  let node = first;
  while (node.end < last.end) node = parentOf(node);
  const covered = statementsOf(node)?.filter(({ start, end }) => end > first.start && start < last.end);
  if (covered) return covered[0]!.start <= first.start ? covered : undefined;
  for (; !node.type.endsWith('Statement') && node.type !== 'VariableDeclaration'; node = parentOf(node)) {
    const parent = parentOf(node);
    if (parent.type === 'ArrowFunctionExpression' && parent.body === node) return [node];
    if (isType(parent, [...FUNCTIONS, 'ClassBody', 'Program'])) return undefined;
  }
  return [node];
}

function regionsOf({ references }: Variable, longest: number): Region[] {
  const uses = references.map((use) => use.identifier as estree.Identifier);
  const changes = references.filter((use) => use.isWrite()).map((use) => (use.identifier as Node).start);
  const isStable = (start: number, end: number): boolean => !changes.some((at) => at >= start && at < end);
  const writes = uses.filter((use) => roleOf(use) === 'write');
  const reads = writes.length ? uses.filter((use) => roleOf(use) === 'read') : [];
  const regions: Region[] = [];
  // The last write comes first, so that one region covers all that belong together.
  for (const key of writes.reverse()) {
    if (regions.some(({ parts }) => parts[0]!.start <= key.start)) continue;
    for (const other of reads) {
      if (Math.abs(other.start - key.start) > longest) continue;
      if (enclosing(other, FUNCTIONS) !== enclosing(key, FUNCTIONS)) continue;
      const parts = other.start < key.start ? partsAround(other, key) : partsAround(key, other);
      const [start, end] = [parts?.[0]!.start ?? 0, parts?.at(-1)!.end ?? Infinity];
      if (!parts || end - start > longest || !isStable(start, end)) continue;
      regions.push({ key, parts });
      break;
    }
  }
  return regions;
}

/** By the first part of each. */
export function findCopyingRegions(tree: Tree, longest: number): Map<Node, Region> {
  const variables = tree.scopes.scopes
    .flatMap((scope) => scope.variables)
    .filter(({ references }) => references.length > 1);
  return new Map(
    variables.flatMap((variable) => regionsOf(variable, longest)).map((region) => [region.parts[0]!, region]),
  );
}
