// For a target without class fields TypeScript spells a field's name as a string, which Closure would not rename:
//
//   Object.defineProperty(this, "size", { …, value: 1 });      →      this.size = 1;
import ts from '#typescript';
import { bottomUp } from '../../emit/rewrite.js';
import { isIdentifierName } from '../../jsdoc/identifiers.js';
import type { Project } from '../../project/project.js';

const { factory } = ts;

export function accessorNames({ sources }: Project): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if ((ts.isAccessor(node) || ts.isAutoAccessorPropertyDeclaration(node)) && ts.isMemberName(node.name)) {
      names.add(node.name.text);
    }
    ts.forEachChild(node, visit);
  };
  sources.forEach(visit);
  return names;
}

/** Whether an assignment could meet a setter or a read-only property, where a definition would not. */
function needsDefinition(
  project: Project,
  field: ts.Declaration,
  name: string,
  accessors: ReadonlySet<string>,
): boolean {
  if (accessors.has(name) || name === '__proto__') return true;
  const isStatic = ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Static;
  if (isStatic && ['name', 'length', 'caller', 'arguments'].includes(name)) return true;
  const owner = ts.findAncestor(field, ts.isClassLike)!;
  const base = owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  if (!base) return false;
  const type = project.checker.getTypeAtLocation(isStatic ? base.expression : base);
  const inherited = type.getProperty(name)?.declarations ?? [];
  return (type.flags & ts.TypeFlags.Any) !== 0 || inherited.some((node) => !project.sources.has(node.getSourceFile()));
}

export function lowerFields(project: Project, accessors: ReadonlySet<string>): ts.TransformerFactory<ts.SourceFile> {
  return bottomUp((node, source) => {
    const isField = ts.isPropertyDeclaration(source) || ts.isParameter(source);
    if (!isField || !ts.isIdentifier(source.name) || !isIdentifierName(source.name.text)) return node;
    // A field of a class expression is an expression, and any other a statement.
    const call = ts.isExpressionStatement(node) ? node.expression : node;
    if (!ts.isCallExpression(call) || call.arguments.length !== 3) return node;
    const [target, key, descriptor] = [...call.arguments] as [ts.Expression, ts.Expression, ts.Expression];
    if (!ts.isStringLiteral(key) || !ts.isObjectLiteralExpression(descriptor)) return node;

    const name = key.text;
    const { initializer: value } = descriptor.properties.at(-1) as ts.PropertyAssignment;
    const lowered = needsDefinition(project, source, source.name.text, accessors)
      ? factory.createCallExpression(
          factory.createPropertyAccessExpression(factory.createIdentifier('Object'), 'defineProperties'),
          undefined,
          [target, factory.createObjectLiteralExpression([factory.createPropertyAssignment(keyOf(name), descriptor)])],
        )
      : factory.createAssignment(factory.createPropertyAccessExpression(target, name), value);
    // The emitter replaces `this` and `super` in a static initialiser only under the node that it made for it.
    ts.setOriginalNode(lowered, call);
    return ts.isExpressionStatement(node) ? factory.updateExpressionStatement(node, lowered) : lowered;
  });
}

/** In a literal, only a computed `__proto__` is an ordinary key. */
function keyOf(name: string): string | ts.PropertyName {
  return name === '__proto__' ? factory.createComputedPropertyName(factory.createStringLiteral(name)) : name;
}
