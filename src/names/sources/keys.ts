// What the form of a computed key shows, beyond its type.
import ts from '#typescript';
import { unaliased } from '../../surface/exports.js';
import { builtinOf } from './builtins.js';
import { CHOOSING, innermost } from './syntax.js';

function declarationOf(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
  return symbol && unaliased(checker, symbol).valueDeclaration;
}

function constantOf(checker: ts.TypeChecker, node: ts.Node): ts.Expression | undefined {
  const declaration = declarationOf(checker, node);
  const isConstant =
    declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  return isConstant ? declaration.initializer : undefined;
}

/** Whether it can only be a symbol or a text that is no name, as `Symbol.observable || '@@observable'` is. */
function isNoName(checker: ts.TypeChecker, outer: ts.Expression): boolean {
  const node = innermost(outer);
  if (ts.isConditionalExpression(node)) return isNoName(checker, node.whenTrue) && isNoName(checker, node.whenFalse);
  if (ts.isBinaryExpression(node) && CHOOSING.includes(node.operatorToken.kind)) {
    const isGuard = node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
    return isNoName(checker, node.right) && (isGuard || isNoName(checker, node.left));
  }
  const callee = ts.isCallExpression(node) && innermost(node.expression);
  if (callee && ts.isArrowFunction(callee) && ts.isExpression(callee.body)) return isNoName(checker, callee.body);
  if (ts.isStringLiteral(node)) return !/^[\p{ID_Start}$_]/u.test(node.text);
  return !!(checker.getTypeAtLocation(node).flags & ts.TypeFlags.ESSymbolLike);
}

/** The type of a key. A cast does not count, since it can hide any string. */
export function typeOfKey(checker: ts.TypeChecker, node: ts.Expression): ts.Type {
  const inner = innermost(node);
  const type = checker.getTypeAtLocation(inner);
  const constant = type.flags & (ts.TypeFlags.Union | ts.TypeFlags.Any) ? constantOf(checker, inner) : undefined;
  if (constant && isNoName(checker, constant)) return checker.getESSymbolType();
  const outer = inner !== node && type.flags & ts.TypeFlags.Any ? checker.getTypeAtLocation(node) : type;
  return outer.flags & ts.TypeFlags.NumberLike ? outer : type;
}

/** The operand of the `Object.keys` that gives an array. */
function listedBy(checker: ts.TypeChecker, outer: ts.Expression): ts.Expression | undefined {
  const node = innermost(constantOf(checker, innermost(outer)) ?? outer);
  const declaration = ts.isCallExpression(node) && checker.getResolvedSignature(node)?.declaration;
  return declaration && builtinOf(declaration, 1).path === 'ObjectConstructor.keys' ? node.arguments[0] : undefined;
}

/** Whether the key in `o[key]` comes from a listing of `o` itself, which is a sink of its own and shows no method. */
export function isOwnKey(
  checker: ts.TypeChecker,
  { expression, argumentExpression }: ts.ElementAccessExpression,
): boolean {
  const declaration = declarationOf(checker, innermost(argumentExpression));
  if (!declaration) return false;
  const { parent } = declaration;
  let listed: ts.Expression | undefined;
  if (ts.isVariableDeclaration(declaration) && parent.flags & ts.NodeFlags.Const) {
    if (ts.isForInStatement(parent.parent)) listed = parent.parent.expression;
    if (ts.isForOfStatement(parent.parent)) listed = listedBy(checker, parent.parent.expression);
  } else if (ts.isArrowFunction(parent) && parent.parameters[0] === declaration && ts.isCallExpression(parent.parent)) {
    const { expression: callee } = parent.parent;
    if (ts.isPropertyAccessExpression(callee) && /^(map|forEach|filter|every|some)$/.test(callee.name.text))
      listed = listedBy(checker, callee.expression);
  }
  const [one, other] = [listed, expression].map((each) => each && declarationOf(checker, innermost(each)));
  return !!one && one === other;
}
