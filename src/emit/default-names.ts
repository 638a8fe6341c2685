// The linker would name an anonymous default export after its file. A name of ours tells that its own is `default`:
//
//   export default function () {}      →      export default function $cz$default() {}
import ts from '#typescript';

const { factory } = ts;

export function nameDefaultExports(name: string): ts.TransformerFactory<ts.SourceFile> {
  const named = (node: ts.Statement): ts.Statement | ts.Statement[] => {
    const id = factory.createIdentifier(name);
    if (ts.isFunctionDeclaration(node) && !node.name)
      return factory.updateFunctionDeclaration(
        node,
        node.modifiers,
        node.asteriskToken,
        id,
        undefined,
        node.parameters,
        undefined,
        node.body,
      );
    if (ts.isClassDeclaration(node) && !node.name)
      return factory.updateClassDeclaration(node, node.modifiers, id, undefined, node.heritageClauses, node.members);
    if (!ts.isExportAssignment(node) || node.isExportEquals) return node;
    let value = node.expression;
    while (ts.isParenthesizedExpression(value) || ts.isPartiallyEmittedExpression(value)) value = value.expression;
    const isAnonymous =
      ts.isArrowFunction(value) || ((ts.isFunctionExpression(value) || ts.isClassExpression(value)) && !value.name);
    if (!isAnonymous) return node;
    const variable = factory.createVariableDeclaration(id, undefined, undefined, node.expression);
    return [
      factory.createVariableStatement(undefined, [variable]),
      factory.updateExportAssignment(node, node.modifiers, id),
    ];
  };
  return () => (file) => factory.updateSourceFile(file, file.statements.flatMap(named));
}
