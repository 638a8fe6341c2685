// The findings for a program whose values could not be followed within the bounds: every function may run, every
// name stays, and only the text rules anything out.
import type * as estree from 'estree';
import { isAssigned } from '../link/positions.js';
import { CLASSES, FUNCTIONS, isType, parentOf, plainKey, type Node, type Tree } from '../link/tree.js';
import type { Cause, Followed, FunctionFacts, Group } from './findings.js';
import type { Heap } from './language/heap.js';
import { propertyNamesIn, stringsIn } from './language/vocabulary.js';

/** Whether a use of a variable hands its function on as a value, from which the program could read a member. */
function handsOn(use: Node, isForConsumers: boolean): boolean {
  const parent = parentOf(use);
  if (parent.type === 'ExportSpecifier') return !isForConsumers;
  return parent.type !== 'CallExpression' || parent.callee !== use;
}

/** The `name` of a function that is only called, or only exported to consumers, is read by no code of the program. */
function isValue(tree: Tree, node: Node, isForConsumers: boolean): boolean {
  const parent = parentOf(node);
  const isInitialiser = parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier';
  const declaration = node.type === 'FunctionDeclaration' ? node : isInitialiser ? parent : undefined;
  if (isType(node, CLASSES) || !declaration || (node.type === 'FunctionExpression' && node.id)) return true;
  if (parentOf(isInitialiser ? parentOf(parent) : node).type.startsWith('Export')) return true;
  const references = tree.variableOf((declaration as estree.VariableDeclarator).id)?.references;
  return references?.some(({ identifier, init }) => !init && handsOn(identifier as Node, isForConsumers)) ?? true;
}

function readsName(tree: Tree): boolean {
  const isRead = (member: Node): boolean =>
    member.type === 'MemberExpression' ? !isAssigned(member) : parentOf(member).type === 'ObjectPattern';
  return (
    tree.all('MemberExpression', 'Property').some((member) => plainKey(member)?.name === 'name' && isRead(member)) ||
    stringsIn(tree).includes('name')
  );
}

function codeFromTextIn(tree: Tree): Node[] {
  return tree.all('CallExpression', 'NewExpression').filter(({ callee, arguments: parts }) => {
    const isMaker =
      callee.type === 'Identifier' && ['eval', 'Function'].includes(callee.name) && !tree.variableOf(callee);
    return isMaker && !parts.every((part) => part.type === 'Literal' && !/[.[{]/.test(String(part.value)));
  });
}

/**
 * The findings for `trees`, which are the modules or parts of them. `heap` is as far as the analysis got, and tells
 * where the values first ran together.
 */
export function worstCase(
  modules: readonly { tree: Tree; usedBy?: string }[],
  heap: Heap,
  trees = modules.map(({ tree }) => tree),
): Followed {
  const cause: Cause = {
    rule: 'boundary',
    text: 'too many kinds of object meet here for the program to be followed',
    node: heap.busiestPlace(),
  };
  const groups = new Map<string, Group>();
  for (const site of trees.flatMap(propertyNamesIn)) {
    const { name } = site;
    const isDefined = heap.vocabulary.defined.has(name);
    if (!groups.has(name))
      groups.set(name, {
        name,
        sites: [],
        causes: [cause],
        hasFurtherCauses: true,
        isMet: true,
        isDefined,
        isPinned: true,
        exposure: 'internal',
        families: [],
      });
    groups.get(name)!.sites.push(site);
  }

  const functions = new Map<Node, FunctionFacts>();
  const isNameRead = modules.some(({ tree }) => readsName(tree)) || undefined;
  // With several modules, one of them may import what an entry exports.
  const isForConsumers = modules.length === 1 && modules[0]!.usedBy === 'consumers';
  for (const tree of trees) {
    for (const node of tree.all(...FUNCTIONS, ...CLASSES)) {
      const names = isValue(tree, node, isForConsumers) && { isNameShown: true as const, mayHaveNameRead: isNameRead };
      functions.set(node, { isCalled: true, isVisible: true, ...names });
    }
  }
  const codeFromText = trees.flatMap(codeFromTextIn);
  return {
    groups: [...groups.values()],
    functions,
    unread: new Set(),
    codeFromText,
    sourceReads: [],
    nameReads: new Map(),
  };
}

/** The findings for a program of which `opaque` was taken for unknown code. */
export function withOpaque(followed: Followed, unfollowed: Followed, opaque: readonly Tree[]): Followed {
  const mayReadNames = opaque.some(readsName);
  const functions = [...followed.functions].map(([node, facts]): [Node, FunctionFacts] => [
    node,
    mayReadNames && facts.isVisible ? { ...facts, isNameShown: true, mayHaveNameRead: true } : facts,
  ]);
  return {
    ...followed,
    groups: [...followed.groups, ...unfollowed.groups],
    functions: new Map([...functions, ...unfollowed.functions]),
    codeFromText: [...followed.codeFromText, ...unfollowed.codeFromText],
  };
}
