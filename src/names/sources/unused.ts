// The hidden methods and accessors that nothing reads, but for other such methods.
import ts from '#typescript';
import type { Page } from './ledger.js';

/** Each group is the pages of one name that is renamed. */
export function findUnused(groups: readonly Page[][]): Set<ts.Node> {
  const isMethod = ({ parent }: ts.Node): boolean => ts.isFunctionLike(parent) && ts.isClassLike(parent.parent);
  const methodsOf = (pages: Page[]): ts.Node[] =>
    pages.flatMap(({ sites }) => sites.filter(isMethod).map(({ parent }) => parent));
  const unused = new Set(groups.flatMap(methodsOf));
  const usedBy = new Map<ts.Node | undefined, Page[][]>([[undefined, []]]);
  for (const pages of groups) {
    for (const use of pages.flatMap(({ uses }) => uses)) {
      const user = ts.findAncestor(use, (node) => unused.has(node));
      if (!usedBy.has(user)) usedBy.set(user, []);
      usedBy.get(user)!.push(pages);
    }
  }
  const used = new Set(usedBy.get(undefined));
  for (const pages of used) {
    for (const method of methodsOf(pages)) {
      unused.delete(method);
      for (const other of usedBy.get(method) ?? []) used.add(other);
    }
  }
  return unused;
}
