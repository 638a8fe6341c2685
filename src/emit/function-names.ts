// Where `.name` is read, it is spelled out, since every later step may rename the function:
//
//   class Oops {}   function f() {}      →      $cz$name(f, "f");   class Oops { static get name() { return "Oops"; } }
import ts from '#typescript';
import { bottomUp } from './rewrite.js';

const { factory } = ts;

export const NAME_HELPER = `(target, value) => Object.defineProperty(target, 'name', { value, configurable: true })`;

function hasOwnName(node: ts.ClassLikeDeclaration): boolean {
  return node.members.some((member) => {
    const isName = member.name && ts.isIdentifier(member.name) && member.name.text === 'name';
    return isName && ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
  });
}

export function keepFunctionNames(
  names: ReadonlyMap<ts.Node, string>,
  helper: string,
): ts.TransformerFactory<ts.SourceFile> {
  if (!names.size) return () => (file) => file;
  const naming = (target: ts.Expression, name: string): ts.Expression =>
    factory.createCallExpression(factory.createIdentifier(helper), undefined, [
      target,
      factory.createStringLiteral(name),
    ]);

  // Declared functions are hoisted, so their names are set before the block's first statement.
  const withNames = (statements: readonly ts.Statement[]): readonly ts.Statement[] => {
    const calls = statements.flatMap((statement) => {
      const name = names.get(ts.getOriginalNode(statement));
      if (name === undefined || !ts.isFunctionDeclaration(statement) || !statement.name) return [];
      return factory.createExpressionStatement(naming(factory.createIdentifier(statement.name.text), name));
    });
    return calls.length ? [...calls, ...statements] : statements;
  };

  return bottomUp((node, original) => {
    if (ts.isSourceFile(node)) return factory.updateSourceFile(node, withNames(node.statements));
    if (ts.isBlock(node)) return factory.updateBlock(node, withNames(node.statements));
    if (ts.isModuleBlock(node)) return factory.updateModuleBlock(node, withNames(node.statements));
    if (ts.isCaseClause(node)) return factory.updateCaseClause(node, node.expression, withNames(node.statements));
    if (ts.isDefaultClause(node)) return factory.updateDefaultClause(node, withNames(node.statements));
    const name = names.get(original);
    if (name === undefined) return node;
    if (ts.isFunctionExpression(node) || ts.isArrowFunction(node)) return naming(node, name);
    if (ts.isFunctionDeclaration(node) && !node.name) {
      const { modifiers, asteriskToken, typeParameters, parameters, type, body } = node;
      const id = factory.createIdentifier(`${helper}Default`);
      return factory.updateFunctionDeclaration(
        node,
        modifiers,
        asteriskToken,
        id,
        typeParameters,
        parameters,
        type,
        body,
      );
    }
    if (!ts.isClassLike(node) || hasOwnName(original as ts.ClassLikeDeclaration)) return node;
    // A getter runs no code as the class is defined, so a consumer's bundler can still drop the class.
    const block = factory.createBlock([factory.createReturnStatement(factory.createStringLiteral(name))]);
    const modifiers = [factory.createModifier(ts.SyntaxKind.StaticKeyword)];
    const members = [factory.createGetAccessorDeclaration(modifiers, 'name', [], undefined, block), ...node.members];
    const parts = [node.modifiers, node.name, node.typeParameters, node.heritageClauses, members] as const;
    return ts.isClassDeclaration(node)
      ? factory.updateClassDeclaration(node, ...parts)
      : factory.updateClassExpression(node, ...parts);
  });
}
