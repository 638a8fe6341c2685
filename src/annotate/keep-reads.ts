// Closure drops a read whose value is unused, though a getter may answer it, and an unused last parameter, though
// that changes `length`. Handing the value to a function that it cannot see through keeps both:
//
//   void signal.value;   (a, b) => a      →      void closurize$keep(signal.value);   (a, b) => (closurize$keep(b), a)
import ts from '#typescript';
import { bottomUp } from '../emit/rewrite.js';
import { boundNames } from '../externs/surface-roots.js';
import type { Verdicts } from '../names/verdicts.js';

const { factory } = ts;

export const KEEP = 'closurize$keep';
export const KEEP_FUNCTION = `/** @noinline */\nfunction ${KEEP}(value) { if (${KEEP}['never']) throw value; }`;

function keep(value: ts.Expression | string): ts.Expression {
  const argument = typeof value === 'string' ? factory.createIdentifier(value) : value;
  return factory.createCallExpression(factory.createIdentifier(KEEP), undefined, [argument]);
}

function unwrapped(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) || ts.isNonNullExpression(node);
  return isWrapper ? unwrapped(node.expression) : node;
}

function isRead(node: ts.Expression | undefined): boolean {
  const inner = node && unwrapped(node);
  return inner !== undefined && (ts.isPropertyAccessExpression(inner) || ts.isElementAccessExpression(inner));
}

/** By spelling alone, so a variable may pass for used when another of its name is. */
function isUnused(name: ts.Identifier, scope: ts.Node): boolean {
  const mentions = (node: ts.Node): boolean | undefined => {
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, mentions);
    const isKey = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    return node !== name && node.text === name.text && !isKey;
  };
  return !mentions(scope);
}

function unusedReadsIn(statement: ts.VariableStatement): string[] {
  if (statement.modifiers?.length) return [];
  return statement.declarationList.declarations
    .filter(({ name, initializer }) => ts.isObjectBindingPattern(name) || isRead(initializer))
    .flatMap(({ name }) => boundNames(name))
    .filter((name) => isUnused(name, statement.parent))
    .map(({ text }) => text);
}

/** The last parameter that `length` counts, if it must be protected. */
function countedParameter(node: ts.FunctionLikeDeclaration, verdicts: Verdicts): string | undefined {
  const optionalAt = node.parameters.findIndex(({ initializer, dotDotDotToken }) => initializer ?? dotDotDotToken);
  const name = node.parameters[(optionalAt < 0 ? node.parameters.length : optionalAt) - 1]?.name;
  if (!name || !ts.isIdentifier(name) || name.text === 'this' || ts.isSetAccessor(node)) return undefined;
  if (ts.isParameterPropertyDeclaration(name.parent, node)) return undefined;
  const arity = verdicts.arityOf(node);
  return arity === 'read' || (arity === 'visible' && isUnused(name, node)) ? name.text : undefined;
}

/** Each inlined copy of a template would have its own strings array. Closure inlines no function that mentions `eval`. */
function hasTaggedTemplate(node: ts.Node): boolean {
  return (
    ts.isTaggedTemplateExpression(node) ||
    (!ts.isFunctionLike(node) && Boolean(ts.forEachChild(node, hasTaggedTemplate)))
  );
}

export function keepReads(verdicts: Verdicts): ts.TransformerFactory<ts.SourceFile> {
  return bottomUp((node, source) => {
    if (!source.parent) return node;
    if (ts.isVariableStatement(source) && 'statements' in source.parent) {
      const names = unusedReadsIn(source);
      return names.length ? [node, ...names.map((name) => factory.createExpressionStatement(keep(name)))] : node;
    }
    const owner = source.parent as ts.FunctionLikeDeclaration;
    const isBody = ts.isFunctionLike(owner) && owner.body === source;
    const kept = isBody
      ? [countedParameter(owner, verdicts) ?? [], hasTaggedTemplate(source) ? 'eval' : []].flat().map(keep)
      : [];
    if (kept.length && ts.isBlock(node)) {
      const statements = [...kept.map(factory.createExpressionStatement), ...node.statements];
      return factory.updateBlock(node, ts.setTextRange(factory.createNodeArray(statements), node.statements));
    }
    if (kept.length) return [...kept, node as ts.Expression].reduce(factory.createComma);
    const isDiscarded = ts.isExpressionStatement(source.parent) || ts.isVoidExpression(source.parent);
    return isDiscarded && ts.isExpression(source) && isRead(source) ? keep(node as ts.Expression) : node;
  });
}
