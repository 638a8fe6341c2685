// Reads the marks that emit/class-marks.ts writes.
import type { Node, Tree } from '../link/tree.js';

/** Each marked class, with the number in its mark. */
export function classesIn(tree: Tree, prefix: string): [Node, number][] {
  const start = `${prefix}class`;
  const classes = tree.all('ClassDeclaration', 'ClassExpression').sort((a, b) => a.body.start - b.body.start);
  const open: typeof classes = [];
  let next = 0;
  return tree.comments
    .filter(({ value }) => value.startsWith(start))
    .flatMap((comment): [Node, number][] => {
      while (next < classes.length && classes[next]!.body.start < comment.start) open.push(classes[next++]!);
      while (open.length && open.at(-1)!.end < comment.end) open.pop();
      return open.length ? [[open.at(-1)!, Number(comment.value.slice(start.length))]] : [];
    });
}
