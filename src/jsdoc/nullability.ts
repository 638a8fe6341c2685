import ts from '#typescript';
import { UNDEFINED, plain, type ClosureType } from './closure-type.js';

/** Without `strictNullChecks` the checker forgets a `null` or `undefined` that was written in a union. */
export function writtenNullability(node: ts.TypeNode | undefined): ClosureType[] {
  if (!node || !ts.isUnionTypeNode(node)) return [];
  return node.types.flatMap((member) => {
    if (member.kind === ts.SyntaxKind.UndefinedKeyword) return [UNDEFINED];
    return ts.isLiteralTypeNode(member) && member.literal.kind === ts.SyntaxKind.NullKeyword ? [plain('null')] : [];
  });
}
