// The analysis runs on JavaScript, and must know which declaration each class came from. A comment in the class's
// body tells, since that survives lowering and linking:
//
//   class Queue { … }      →      class Queue { /*$cz$class7*/; … }
import ts from '#typescript';
import { bottomUp } from './rewrite.js';

const { factory } = ts;

/** Adds each class to `classes`, at the position that its mark gives. */
export function markClasses(prefix: string, classes: ts.ClassLikeDeclaration[]): ts.TransformerFactory<ts.SourceFile> {
  return bottomUp((node, original) => {
    if (!ts.isClassLike(node) || !ts.isClassLike(original)) return node;
    const text = `${prefix}class${classes.push(original) - 1}`;
    const mark = ts.addSyntheticLeadingComment(
      factory.createSemicolonClassElement(),
      ts.SyntaxKind.MultiLineCommentTrivia,
      text,
    );
    const parts = [
      node.modifiers,
      node.name,
      node.typeParameters,
      node.heritageClauses,
      [mark, ...node.members],
    ] as const;
    return ts.isClassDeclaration(node)
      ? factory.updateClassDeclaration(node, ...parts)
      : factory.updateClassExpression(node, ...parts);
  });
}
