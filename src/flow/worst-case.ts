// The findings for a program whose values could not be followed within the bounds: every function may run, every
// name stays, and only the text rules anything out.
import type * as estree from 'estree';
import { isAssigned } from '../link/positions.js';
import { CLASSES, FUNCTIONS, isType, parentOf, plainKey, type Node, type Tree } from '../link/tree.js';
import type { Cause, Followed, FunctionFacts, Group } from './findings.js';
import type { Heap } from './language/heap.js';
import { propertyNamesIn, stringsIn } from './language/vocabulary.js';

function isCallee(node: Node): boolean {
  const parent = parentOf(node);
  return parent.type === 'CallExpression' && parent.callee === node;
}

/** A function whose variable is only ever called is not a value that code could read a member from. */
function isOnlyCalled(tree: Tree, node: Node): boolean {
  const parent = parentOf(node);
  const isInitialiser = parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier';
  const declaration = node.type === 'FunctionDeclaration' ? node : isInitialiser ? parent : undefined;
  if (!declaration || (node.type === 'FunctionExpression' && node.id)) return false;
  if (parentOf(isInitialiser ? parentOf(parent) : node).type.startsWith('Export')) return false;
  const references = tree.variableOf((declaration as estree.VariableDeclarator).id)?.references;
  return !!references?.every(({ identifier, init }) => init || isCallee(identifier as Node));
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

/** `heap` is as far as the analysis got, and tells where the values first ran together. */
export function worstCase(trees: readonly Tree[], heap: Heap): Followed {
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
  const isNameRead = trees.some(readsName) || undefined;
  for (const tree of trees) {
    for (const node of tree.all(...FUNCTIONS, ...CLASSES)) {
      const isValue = isType(node, CLASSES) || !isOnlyCalled(tree, node);
      functions.set(
        node,
        isValue
          ? { isCalled: true, isVisible: true, isNameShown: true, mayHaveNameRead: isNameRead }
          : { isCalled: true },
      );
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
