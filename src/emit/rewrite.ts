import ts from '#typescript';

type Rewrite = (node: ts.Node, original: ts.Node) => ts.VisitResult<ts.Node>;

/** A transformer that rewrites each node after its children. Types are skipped, since none is emitted. */
export function bottomUp(rewrite: Rewrite): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const visit = (node: ts.Node): ts.VisitResult<ts.Node> => {
      const isType =
        (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) || ts.isInterfaceDeclaration(node);
      return isType ? node : rewrite(ts.visitEachChild(node, visit, context), ts.getOriginalNode(node));
    };
    return visit(file) as ts.SourceFile;
  };
}

/** Gives a new node the source position of the one that it replaces. */
export function inPlaceOf<Node extends ts.Node>(node: Node, replaced: ts.Node): Node {
  return ts.setSourceMapRange(node, replaced);
}
