import ts from '#typescript';

const LEGAL = /^\/[*/]!|@license|@preserve/;
const MAYBE_LEGAL = /\/[*/]!|@license|@preserve/;

/** Read from the file as written, because a notice above a type or an import is gone from the emitted code. */
export function legalComments(text: string, parsed?: ts.SourceFile): string[] {
  if (!MAYBE_LEGAL.test(text)) return [];
  const file = parsed ?? ts.createSourceFile('module.js', text, ts.ScriptTarget.Latest);
  const found: string[] = [];
  const visit = (node: ts.Node): void => {
    const ranges =
      node.kind === ts.SyntaxKind.JsxText
        ? []
        : [ts.getLeadingCommentRanges(text, node.pos), ts.getTrailingCommentRanges(text, node.pos)];
    for (const { pos, end } of ranges.flatMap((some) => some ?? [])) {
      const comment = text.slice(pos, end);
      if (LEGAL.test(comment)) found.push(comment.replaceAll('\r\n', '\n'));
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return found;
}
