// Code that `--define` switches off keeps no name.
import ts from '#typescript';
import type { Heap } from '../heap.js';
import { withoutWrappers } from './frame.js';
import { definitionOf } from './symbols.js';

function definedValue(heap: Heap, node: ts.Expression): { value: unknown } | undefined {
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  let [root, path] = [node, ''];
  for (; ts.isPropertyAccessExpression(root); root = root.expression) path = `.${root.name.text}${path}`;
  const { define } = heap.project.options;
  if ((!ts.isIdentifier(root) && !ts.isMetaProperty(root)) || !Object.hasOwn(define, root.getText() + path))
    return undefined;
  const symbol = ts.isIdentifier(root) ? heap.checker.getSymbolAtLocation(root) : undefined;
  if (symbol && (symbol.flags & ts.SymbolFlags.Alias || definitionOf(heap, symbol))) return undefined;
  try {
    return { value: JSON.parse(define[root.getText() + path]!) };
  } catch {
    return undefined;
  }
}

/** Whether a condition always holds, never holds, or (undefined) may go either way. */
export function truthOf(heap: Heap, condition: ts.Expression): boolean | undefined {
  const node = withoutWrappers(condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    const truth = truthOf(heap, node.operand);
    return truth === undefined ? undefined : !truth;
  }
  if (!ts.isBinaryExpression(node)) {
    const defined = definedValue(heap, node);
    return defined && !!defined.value;
  }
  const operator = ts.tokenToString(node.operatorToken.kind)!;
  if (operator === '&&' || operator === '||') {
    const [decisive, left, right] = [operator === '||', truthOf(heap, node.left), truthOf(heap, node.right)];
    return left === decisive || right === decisive ? decisive : left === right ? left : undefined;
  }
  if (!/^[=!]==?$/.test(operator)) return undefined;
  const [left, right] = [
    definedValue(heap, withoutWrappers(node.left)),
    definedValue(heap, withoutWrappers(node.right)),
  ];
  if (typeof left?.value !== 'string' || typeof right?.value !== 'string') return undefined;
  return (left.value === right.value) === operator.startsWith('=');
}
