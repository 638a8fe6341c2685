// TypeScript turns a class with a standard decorator into an anonymous one, which takes `context.name` from the
// variable that holds it. That variable is renamed, so the name is set before anything else runs:
//
//   var Lamp = class { … }      →      var Lamp = class { static { $name(this, "Lamp"); } … }
import ts from '#typescript';
import { bottomUp } from './rewrite.js';

const { factory } = ts;

/** Runs after TypeScript's own transformers. Below ES2022 they set the name themselves. */
export function nameDecoratedClasses(helper: string): ts.TransformerFactory<ts.SourceFile> {
  return bottomUp((node, original) => {
    if (!ts.isClassExpression(node) || node.name || !node.members.some(ts.isClassStaticBlockDeclaration)) return node;
    if (!ts.isClassLike(original) || !original.name || !ts.getDecorators(original)?.length) return node;
    const naming = factory.createCallExpression(factory.createIdentifier(helper), undefined, [
      factory.createThis(),
      factory.createStringLiteral(original.name.text),
    ]);
    const block = factory.createClassStaticBlockDeclaration(
      factory.createBlock([factory.createExpressionStatement(naming)]),
    );
    return factory.updateClassExpression(node, node.modifiers, undefined, undefined, node.heritageClauses, [
      block,
      ...node.members,
    ]);
  });
}
