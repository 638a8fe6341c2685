// Takes a source's large tables out before they are printed. `project/data.ts` tells why.
import ts from '#typescript';
import { findTables, type CarriedData } from '../project/data.js';
import { inPlaceOf } from './rewrite.js';

/** It must be the first transformer, since it knows the tables by their original nodes. */
export function carryTables(data: CarriedData): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const tables = findTables(file);
    const visit = (node: ts.Node): ts.Node => {
      if (!tables.has(node)) return ts.visitEachChild(node, visit, context);
      const callee = ts.factory.createIdentifier(data.carry(tables.get(node)!));
      const call = inPlaceOf(ts.factory.createCallExpression(callee, undefined, []), node);
      return ts.addSyntheticLeadingComment(call, ts.SyntaxKind.MultiLineCommentTrivia, '#__PURE__');
    };
    return tables.size > 0 ? (visit(file) as ts.SourceFile) : file;
  };
}
