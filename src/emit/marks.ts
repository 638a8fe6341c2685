// What only the types and the flow of values can tell is written into comments, which survive linking. They are the
// only comments that reach Closure, so no tag in a user's prose is ever obeyed.
import ts from '#typescript';
import { bottomUp } from './rewrite.js';

export const MARK_PREFIX = 'closurize:';

export type Mark =
  | 'private'
  | 'const'
  /** On a last parameter: the function's `length` is read. */
  | 'counted'
  /** On a last parameter: nothing can see the function's `length`. */
  | 'uncounted';

function marksOf(node: ts.Node): Mark[] {
  if (!ts.isClassElement(node)) return [];
  const flags = ts.getCombinedModifierFlags(node);
  const isConstant = flags & ts.ModifierFlags.Readonly && !(flags & ts.ModifierFlags.Static);
  return [
    ...(flags & ts.ModifierFlags.Private ? (['private'] as const) : []),
    ...(isConstant ? (['const'] as const) : []),
  ];
}

export function addMarks(): ts.TransformerFactory<ts.SourceFile> {
  return bottomUp((node, original) => {
    const marks = marksOf(original);
    if (!marks.length) return node;
    const comment = {
      kind: ts.SyntaxKind.MultiLineCommentTrivia,
      text: MARK_PREFIX + marks.join(),
      pos: -1,
      end: -1,
    } as const;
    return ts.setSyntheticLeadingComments(node, [comment]);
  });
}
