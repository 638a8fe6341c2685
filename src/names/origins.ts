// From a node of the analysed JavaScript back to the user's file.
import {
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  TraceMap,
  type SourceMapInput,
} from '@jridgewell/trace-mapping';
import type { Span } from '../diagnostics/diagnostic.js';
import { parentOf, type Node, type Tree } from '../syntax/tree.js';
import { isFile } from '../project/paths.js';
import { readText } from '../project/read-text.js';

export type Locate = (node: Node) => Span | undefined;

export interface Located {
  fileName: string;
  tree: Tree;
  /** Newest first. Without any, the code stands for itself. */
  maps?: readonly SourceMapInput[];
}

export function rootOf(node: Node): Node {
  return node.type === 'Program' ? node : rootOf(parentOf(node));
}

function positionIn(lineStarts: readonly number[], offset: number): { line: number; column: number } {
  let [low, high] = [0, lineStarts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (lineStarts[middle]! <= offset) low = middle;
    else high = middle;
  }
  return { line: low + 1, column: offset - lineStarts[low]! };
}

function tracer({ fileName, tree, maps = [] }: Located): (node: Node) => Span | undefined {
  const lineStarts = [0, ...[...tree.code.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const traces = maps.map((map) => new TraceMap(map));
  const lines = new Map<string, string[]>(traces.length ? [] : [[fileName, tree.code.split('\n')]]);
  return (node) => {
    let [file, position] = [fileName, positionIn(lineStarts, node.start)];
    for (const trace of traces) {
      const before = originalPositionFor(trace, position);
      const found =
        before.source === null ? originalPositionFor(trace, { ...position, bias: LEAST_UPPER_BOUND }) : before;
      if (found.source === null) return undefined;
      [file, position] = [found.source, { line: found.line, column: found.column }];
    }
    if (!lines.has(file))
      lines.set(file, (sourceContentFor(traces.at(-1)!, file) ?? (isFile(file) ? readText(file) : '')).split(/\r?\n/));
    const lineText = lines.get(file)![position.line - 1];
    const length = node.type === 'Identifier' ? node.name.length : 1;
    return lineText === undefined
      ? undefined
      : { file, line: position.line, column: position.column + 1, length, lineText };
  };
}

export function locator(modules: readonly Located[]): Locate {
  const byRoot = new Map<Node, Located>(modules.map((module) => [module.tree.root, module]));
  const tracers = new Map<Node, Locate>();
  return (node) => {
    const root = rootOf(node);
    return (tracers.get(root) ?? tracers.set(root, tracer(byRoot.get(root)!)).get(root)!)(node);
  };
}
