/** The strongly connected components with more than one node that can be reached from `roots`, by Tarjan's method. */
export function findCycles<Node>(roots: Iterable<Node>, successorsOf: (node: Node) => Node[]): Node[][] {
  const cycles: Node[][] = [];
  /** The position of each node on `open`, or `Infinity` once its component is known. */
  const positions = new Map<Node, number>();
  const open: Node[] = [];
  const path: { at: number; low: number; left: Node[] }[] = [];
  const enter = (node: Node): void => {
    positions.set(node, open.length);
    path.push({ at: open.length, low: open.length, left: successorsOf(node) });
    open.push(node);
  };
  for (const root of roots) {
    if (!positions.has(root)) enter(root);
    while (path.length) {
      const step = path.at(-1)!;
      const next = step.left.pop();
      if (next) {
        if (positions.has(next)) step.low = Math.min(step.low, positions.get(next)!);
        else enter(next);
        continue;
      }
      path.pop();
      if (step.low < step.at) {
        path.at(-1)!.low = Math.min(path.at(-1)!.low, step.low);
        continue;
      }
      const component = open.splice(step.at);
      for (const node of component) positions.set(node, Infinity);
      if (component.length > 1) cycles.push(component);
    }
  }
  return cycles;
}
