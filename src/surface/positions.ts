import ts from '#typescript';
import type { Span } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';

/** The name of a declaration, or else the whole of it. */
export function spanOfName(node: ts.Node): Span {
  const name = ts.isSourceFile(node) ? undefined : ts.getNameOfDeclaration(node as ts.Declaration);
  return spanOf(name && !ts.isExpression(node) ? name : node);
}

/** The innermost node at a position. */
export function nodeAt(file: ts.SourceFile, position: number): ts.Node {
  const inside = (node: ts.Node): ts.Node =>
    ts.forEachChild(node, (child) => (child.pos <= position && position < child.end ? inside(child) : undefined)) ??
    node;
  return inside(file);
}
