// TypeScript's emitter prints the code, with a numbered comment wherever JSDoc is to go:
//
//   function area(side: number) {}      →      /*jsdoc:7*/ function area(side) {}
import ts from '#typescript';

export class Marks {
  /** The source node behind each number. */
  readonly nodes: ts.Node[] = [];
  private readonly prefix: string;

  constructor(file: ts.SourceFile) {
    let prefix = 'jsdoc:';
    while (file.text.includes(prefix)) prefix += ':';
    this.prefix = prefix;
  }

  add<Node extends ts.Node>(emitted: Node, source: ts.Node): Node {
    const text = this.prefix + (this.nodes.push(source) - 1);
    return ts.addSyntheticLeadingComment(emitted, ts.SyntaxKind.MultiLineCommentTrivia, text, false);
  }

  /** The source node, if the text between a comment's delimiters is a mark. */
  read(comment: string): ts.Node | undefined {
    return comment.startsWith(this.prefix) ? this.nodes[Number(comment.slice(this.prefix.length))] : undefined;
  }
}

function isFieldAssignment(node: ts.Node): boolean {
  return (
    ts.isExpressionStatement(node) &&
    ts.isBinaryExpression(node.expression) &&
    node.expression.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    ts.isPropertyAccessExpression(node.expression.left)
  );
}

/** Whether a node of the output still has the form of the declaration that it came from. */
function takesJsDoc(node: ts.Node, source: ts.Node): boolean {
  if (source.pos < 0 || !source.parent) return false;
  if (ts.isPropertyDeclaration(source) || ts.isParameter(source)) return isFieldAssignment(node);
  if (node.kind !== source.kind) return false;
  if (ts.isClassElement(source)) return ts.isFunctionLike(source) && ts.isClassLike(source.parent);
  return ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || ts.isVariableStatement(node);
}

/** Runs after TypeScript's own transformers, which move fields and rebuild classes. */
export function markDeclarations(marks: Marks): ts.TransformerFactory<ts.SourceFile> {
  return () => (file) => {
    const visit = (node: ts.Node): void => {
      const source = ts.getOriginalNode(node);
      if (takesJsDoc(node, source)) marks.add(node, source);
      ts.forEachChild(node, visit);
    };
    visit(file);
    return file;
  };
}
