import ts from '#typescript';
import { Cell } from '../cell.js';
import type { Heap } from '../heap.js';
import type { Use } from '../member.js';

/** One private copy of a helper function, made for one call, so that its callers' values do not mix. */
export interface Copy {
  root: ts.Node;
  variables: Map<ts.Node, Cell>;
  outer?: Copy;
}

/** Where the walk stands. */
export interface Frame {
  heap: Heap;
  copy?: Copy;
  self: Cell;
  /** What `super.x` is read from, and what `super()` constructs. */
  superHome: Cell;
  superClass: Cell;
  newTarget: Cell;
  returned: Cell;
  generator?: Cell;
  arguments?: () => Cell;
}

export function variable({ heap, copy }: Frame, declaration: ts.Node): Cell {
  const isLocal =
    copy &&
    copy.root !== declaration &&
    declaration.pos >= copy.root.pos &&
    declaration.end <= copy.root.end &&
    declaration.getSourceFile() === copy.root.getSourceFile();
  const isTyped =
    ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
  const variables = isLocal ? copy.variables : heap.variables;
  if (!variables.has(declaration))
    variables.set(
      declaration,
      new Cell(heap, declaration, isTyped ? () => heap.checker.getTypeAtLocation(declaration) : undefined),
    );
  return variables.get(declaration)!;
}

const NONE: readonly ts.Declaration[] = [];

/** The use that an identifier makes of a property. */
export function useAt({ heap }: Frame, name: ts.Identifier, symbol: ts.Symbol | undefined): Use {
  const declarations = symbol?.declarations?.filter((each) => !ts.isIndexSignatureDeclaration(each)).length
    ? symbol.declarations
    : NONE;
  return { name: name.text, node: name, symbol, declarations, site: heap.site(name, declarations) };
}

/** A `#name` is a slot that nothing outside its class can reach. */
export function privateSlotName({ heap }: Frame, name: ts.PrivateIdentifier): string {
  const declares = (node: ts.Node): boolean =>
    ts.isClassLike(node) &&
    node.members.some((member) => member.name && ts.isPrivateIdentifier(member.name) && member.name.text === name.text);
  const owner = ts.findAncestor(name, declares);
  return `${name.text} ${heap.idOf(owner ?? name)}`;
}

export function withoutWrappers(node: ts.Expression): ts.Expression {
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  )
    node = node.expression;
  return node;
}
