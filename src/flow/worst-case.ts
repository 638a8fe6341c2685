// The findings for a program whose values could not be followed within the bounds: every function may run, every
// name stays, and only the text rules anything out.
import { topLevelStatementOf, type Node, type Tree } from '../link/tree.js';
import type { Cause, Followed, FunctionFacts, Group, TextFacts } from './findings.js';
import type { Heap } from './language/heap.js';
import { propertyNamesIn } from './language/vocabulary.js';

/** The findings for the modules, or for parts of them. `heap` tells where the values first ran together. */
export function worstCase(trees: readonly Tree[], heap: Heap, fromText: TextFacts): Followed {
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

  return { ...fromText, groups: [...groups.values()], unread: new Set() };
}

/** The findings for a program of which `opaque` was taken for unknown code. */
export function withOpaque(followed: Followed, unfollowed: Followed, opaque: readonly Tree[]): Followed {
  const statements = new Set(opaque.flatMap((tree) => tree.statements));
  const isOpaque = (node: Node): boolean => statements.has(topLevelStatementOf(node));
  const functions = [...unfollowed.functions].map(([node, fromText]): [Node, FunctionFacts] => {
    const facts = followed.functions.get(node) ?? {};
    return [node, isOpaque(node) ? fromText : facts.isVisible ? { ...fromText, ...facts } : facts];
  });
  return {
    ...followed,
    groups: [...followed.groups, ...unfollowed.groups],
    functions: new Map(functions),
    codeFromText: [...followed.codeFromText, ...unfollowed.codeFromText.filter(isOpaque)],
  };
}
