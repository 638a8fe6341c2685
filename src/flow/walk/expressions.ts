import ts from '#typescript';
import { isUntyped } from '../../surface/open-types.js';
import { Cell } from '../cell.js';
import { awaited, callMethod, derive, itemsOf, iterate, storeItems } from '../items.js';
import { SENT } from '../natives/collections.js';
import { assign, computedKey, isAccess, placeOf, readKey } from './accesses.js';
import { evaluateCall } from './call-sites.js';
import { walkClass } from './classes.js';
import { truthOf } from './conditions.js';
import { variable, withoutWrappers, type Frame } from './frame.js';
import { makeFunction } from './functions.js';
import { evaluateJsx } from './jsx.js';
import { evaluateArray, evaluateObject } from './literals.js';
import { definitionOf, valueOf } from './symbols.js';

const { SyntaxKind } = ts;

function evaluateIdentifier(frame: Frame, node: ts.Identifier): Cell {
  if (node.text === 'undefined') return frame.heap.nothing;
  if (node.text === 'arguments' && frame.arguments) return frame.arguments();
  const symbol = frame.heap.checker.getSymbolAtLocation(node);
  return symbol ? valueOf(frame, symbol) : frame.heap.data.cell;
}

/** The known text at one end of a concatenation. */
function textAtEnd(expression: ts.Expression, side: 'left' | 'right'): string {
  let node = withoutWrappers(expression);
  while (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.PlusToken)
    node = withoutWrappers(node[side]);
  if (ts.isTemplateExpression(node)) return side === 'left' ? node.head.text : node.templateSpans.at(-1)!.literal.text;
  return ts.isStringLiteralLike(node) ? node.text : '';
}

function concatenation(frame: Frame, node: ts.Expression): Cell {
  return frame.heap.between(textAtEnd(node, 'left'), textAtEnd(node, 'right'));
}

function evaluateAssignment(frame: Frame, { left, right }: ts.BinaryExpression, operator: string): Cell {
  const { heap } = frame;
  const target = withoutWrappers(left);
  const isLogical = /^(\|\||&&|\?\?)=$/.test(operator);
  const evaluated = evaluate(frame, right);
  const value = operator === '=' || isLogical ? evaluated : operator === '+=' ? heap.text.cell : heap.nothing;
  if (!isAccess(target)) {
    assign(frame, target, value);
    return isLogical ? heap.union(evaluate(frame, target), value) : value;
  }
  const place = placeOf(frame, target);
  const old = operator === '=' ? heap.nothing : place.read();
  place.write(value);
  // The language may call such a function on its holder, as it calls `toString`.
  if (ts.isFunctionExpression(withoutWrappers(right))) {
    evaluated.each(({ thisValue }) => thisValue && place.receiver.each((holder) => holder.selves.flowTo(thisValue)));
  }
  return isLogical ? heap.union(old, value) : value;
}

function evaluateBinary(frame: Frame, node: ts.BinaryExpression): Cell {
  const { heap } = frame;
  const { kind } = node.operatorToken;
  const operator = ts.tokenToString(kind)!;
  if (kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment)
    return evaluateAssignment(frame, node, operator);
  if (operator === 'in') {
    const holder = evaluate(frame, node.right);
    if (!ts.isPrivateIdentifier(node.left)) readKey(holder, computedKey(frame, node.left));
    return heap.nothing;
  }
  const left = evaluate(frame, node.left);
  if ((operator === '&&' || operator === '||') && truthOf(heap, node.left) === (operator === '||')) return left;
  const right = evaluate(frame, node.right);
  if (operator === '||' || operator === '??') return heap.union(left, right);
  // What `&&` gives of its left side is falsy, and so no object and no name.
  if (operator === '&&' || operator === ',') return right;
  if (operator === 'instanceof')
    callMethod(
      derive(
        right,
        'ours',
        (shape, result) => shape.kind === 'object' && shape.existingSlot('@hasInstance') && result.add(shape),
      ),
      '@hasInstance',
      node,
      left,
    );
  return operator === '+' ? concatenation(frame, node) : heap.nothing;
}

/** A cast to `any` gives up what the platform's types say, and with it their promise to use only typed names. */
function evaluateCast(frame: Frame, node: ts.AssertionExpression): Cell {
  const { heap } = frame;
  const inner = withoutWrappers(node.expression);
  const value = evaluate(frame, node.expression);
  const symbol =
    ts.isIdentifier(inner) && value.shapes[0] === heap.outside ? heap.checker.getSymbolAtLocation(inner) : undefined;
  const isDeclared = symbol && !(symbol.flags & ts.SymbolFlags.Alias) && !definitionOf(heap, symbol);
  return isDeclared && isUntyped(heap.project, heap.checker.getTypeAtLocation(node)) ? heap.data.cell : value;
}

function evaluateYield(frame: Frame, node: ts.YieldExpression): Cell {
  const { heap, generator = heap.nothing } = frame;
  const value = node.expression ? evaluate(frame, node.expression) : heap.nothing;
  const yielded = node.asteriskToken ? iterate(value, node) : value;
  const isAsync = ts.getCombinedModifierFlags(ts.findAncestor(node, ts.isFunctionLike)!) & ts.ModifierFlags.Async;
  storeItems(generator, isAsync ? awaited(yielded, node) : yielded, node);
  const sent = new Cell(heap);
  itemsOf(generator, SENT).flowTo(sent);
  if (node.asteriskToken) storeItems(value, sent, node, SENT);
  return node.asteriskToken ? yielded : sent;
}

function evaluateUpdate(frame: Frame, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Cell {
  const operand = withoutWrappers(node.operand);
  const isUpdate = node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken;
  if (isUpdate && isAccess(operand)) placeOf(frame, operand).write(frame.heap.nothing);
  else evaluate(frame, operand);
  return frame.heap.nothing;
}

/** Connects an expression's parts, and returns the cell of its values. */
export function evaluate(frame: Frame, node: ts.Expression): Cell {
  const { heap } = frame;
  if (ts.isIdentifier(node)) return evaluateIdentifier(frame, node);
  if (isAccess(node)) return placeOf(frame, node).read();
  if (node.kind === SyntaxKind.ThisKeyword) return frame.self;
  if (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node))
    return evaluateCall(frame, node);
  if (ts.isBinaryExpression(node)) return evaluateBinary(frame, node);
  if (ts.isStringLiteralLike(node)) return heap.written(node.text);
  if (ts.isAssertionExpression(node)) return evaluateCast(frame, node);
  if (withoutWrappers(node) !== node) return evaluate(frame, (node as ts.ParenthesizedExpression).expression);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return evaluateUpdate(frame, node);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(frame, node);
  if (ts.isArrayLiteralExpression(node)) return evaluateArray(frame, node);
  if (ts.isArrowFunction(node)) return makeFunction(frame, node).cell;
  if (ts.isFunctionExpression(node) || ts.isClassExpression(node)) {
    const made = ts.isClassExpression(node) ? walkClass(frame, node) : makeFunction(frame, node).cell;
    if (node.name) made.flowTo(variable(frame, node));
    return made;
  }
  if (ts.isConditionalExpression(node)) {
    evaluate(frame, node.condition);
    const truth = truthOf(heap, node.condition);
    return heap.union(
      truth === false ? heap.nothing : evaluate(frame, node.whenTrue),
      truth ? heap.nothing : evaluate(frame, node.whenFalse),
    );
  }
  if (ts.isTemplateExpression(node)) {
    for (const span of node.templateSpans) evaluate(frame, span.expression);
    return concatenation(frame, node);
  }
  if (ts.isAwaitExpression(node)) return awaited(evaluate(frame, node.expression), node);
  if (ts.isYieldExpression(node)) return evaluateYield(frame, node);
  if (ts.isTypeOfExpression(node) || ts.isVoidExpression(node) || ts.isDeleteExpression(node)) {
    evaluate(frame, node.expression);
    return ts.isTypeOfExpression(node) ? heap.text.cell : heap.nothing;
  }
  if (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node))
    return evaluateJsx(frame, node);
  if (ts.isMetaProperty(node)) return node.keywordToken === SyntaxKind.NewKeyword ? frame.newTarget : heap.outside.cell;
  return ts.isRegularExpressionLiteral(node) ? heap.outside.cell : heap.nothing;
}
