import type * as estree from 'estree';
import { parentOf, type Node } from '../../../syntax/tree.js';
import { filters } from '../filters.js';
import type { Heap } from '../heap.js';
import { callMethod, forEachKey, forEachObject, read, wordsOf } from '../properties.js';
import { derive } from '../derived.js';
import { compare, useAsText } from '../text.js';
import { Call, type Value, type Values } from '../values.js';

import { keysOf, readKeys, writeMember } from './members.js';
import { assume } from './narrowing.js';
import { ownersOf } from './patterns.js';
import type { Walk } from './walk.js';

const EQUALITY = /^[=!]==?$/;

/** Whether nothing is done with a value but to test it or drop it. */
function isOnlyTested(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'LogicalExpression' || parent.type === 'SequenceExpression') return isOnlyTested(parent);
  if (parent.type === 'UnaryExpression') return parent.operator === '!';
  return (
    parent.type === 'ExpressionStatement' || ('test' in parent && parent.test === node && parent.type !== 'SwitchCase')
  );
}

function addends(node: Node): Node[] {
  const found: Node[] = [];
  for (; node.type === 'BinaryExpression' && node.operator === '+'; node = node.left) found.push(node.right);
  return [node, ...found.reverse()];
}

function flagStrings(value: Value, to: Values): void {
  if (value !== value.heap.tokens.number) to.add(value.heap.tokens.digits);
}

/** A sum can spell a name only if its first operand is a word. Unless its last is one too, it ends in a number. */
function sumOf(heap: Heap, operands: readonly Values[]): Values {
  const sum = heap.cell();
  sum.add(heap.tokens.number);
  for (const values of operands) if (values !== heap.tokens.number.cell) derive(heap, values, flagStrings).flowsTo(sum);
  const words = operands.map((values) =>
    values === heap.tokens.number.cell ? heap.nothing : derive(heap, values, wordsOf),
  );
  for (const values of words.slice(1)) values.whenFilled(() => sum.add(heap.tokens.text));
  words[0]!.whenFilled(() => {
    sum.add(heap.tokens.numbered);
    words.at(-1)!.whenFilled(() => sum.add(heap.tokens.anyString));
  });
  return sum;
}

/** A string made of literal text and of values. Only its constant ends are known. */
export function concatenate(walk: Walk, node: Node, parts: readonly (Node | string)[]): Values {
  const { heap, unit } = walk;
  const texts = parts.map((part) => (typeof part === 'string' ? part : unit.constantString(part)));
  const operands = parts.flatMap((part, at) => (texts[at] === undefined ? walk.evaluate(part as Node) : []));
  for (const values of operands) if (values !== heap.tokens.number.cell) useAsText(heap, values, walk.textReason(node));
  if (!operands.length) return heap.tokens.string(texts.join('')).cell;
  const prefix = texts.slice(0, texts.indexOf(undefined)).join('');
  const suffix = texts.slice(texts.lastIndexOf(undefined) + 1).join('');
  if (texts.some(Boolean)) {
    const middle = texts
      .slice(texts.indexOf(undefined), texts.lastIndexOf(undefined))
      .filter((text): text is string => !!text);
    return heap.tokens.pattern(prefix, ...middle, suffix).cell;
  }
  if (operands.every((values) => values === heap.tokens.number.cell))
    return texts.includes('') ? heap.tokens.digits.cell : heap.tokens.number.cell;
  if (!texts.includes('')) return sumOf(heap, operands);
  return heap.union(
    heap.tokens.digits.cell,
    operands.length > 1 ? sumOf(heap, operands) : derive(heap, operands[0]!, wordsOf),
  );
}

const keepUnknown = (value: Value, to: Values): void => void (value.isUnknown && to.add(value));

function evaluateIn(walk: Walk, { left, right }: estree.BinaryExpression): void {
  const { heap } = walk;
  if (left.type === 'PrivateIdentifier') return void walk.evaluate(right);
  const [keys, objects] = [walk.evaluate(left), walk.evaluate(right)];
  forEachKey(heap, keys, walk.keyReason(left), (key, speller) => read(heap, objects, key, speller));
}

export function evaluateBinary(walk: Walk, node: estree.BinaryExpression): Values {
  const { heap } = walk;
  const { operator } = node;
  if (operator === '+') return concatenate(walk, node, addends(node));
  if (operator === 'in') return (evaluateIn(walk, node), heap.tokens.number.cell);
  const [left, right] = [walk.evaluate(node.left), walk.evaluate(node.right)];
  if (EQUALITY.test(operator)) compare(heap, left, right, () => walk.textReason(node));
  else if (/^[<>]=?$/.test(operator) && left !== heap.tokens.number.cell && right !== heap.tokens.number.cell) {
    for (const values of [left, right]) useAsText(heap, values, walk.textReason(node));
  } else if (operator === 'instanceof' && !walk.unit.isGlobal(node.right)) {
    // A class of unknown code may test with a method of its own. Those of the platform do not.
    const classes = heap.vocabulary.names.has('hasInstance') ? right : derive(heap, right, keepUnknown);
    callMethod(classes, heap.tokens.symbol('hasInstance').key, new Call(heap, node, walk.frame.context, [left]));
  }
  return heap.tokens.number.cell;
}

export function evaluateLogical(walk: Walk, node: estree.LogicalExpression): Values {
  const { heap, locals } = walk;
  const left = walk.evaluate(node.left);
  let right = heap.nothing;
  const narrow = (goesOn: boolean): void =>
    void (node.operator !== '??' && assume(walk, node.left, (node.operator === '&&') === goesOn));
  const long = locals.branch(() => (narrow(true), (right = walk.evaluate(node.right)), false));
  const isAssigning = [...long.changed.values()].some(({ isAssigned }) => isAssigned);
  if (isAssigning)
    locals.join(
      long,
      locals.branch(() => (narrow(false), false)),
    );
  if (isOnlyTested(node)) return heap.tokens.number.cell;
  return heap.union(node.operator === '&&' ? filters.falsy(heap, left) : left, right);
}

export function evaluateConditional(walk: Walk, { test, consequent, alternate }: estree.ConditionalExpression): Values {
  const results: Values[] = [];
  const path = (outcome: boolean, node: Node) => (): boolean => (
    assume(walk, test, outcome),
    results.push(walk.evaluate(node)),
    false
  );
  walk.evaluate(test);
  walk.locals.join(walk.locals.branch(path(true, consequent)), walk.locals.branch(path(false, alternate)));
  return walk.heap.union(...results);
}

function deleteMember(walk: Walk, member: estree.MemberExpression): void {
  const [owners, keys] = [ownersOf(walk, member), keysOf(walk, member)];
  readKeys(walk, owners, keys);
  keys((key) => forEachObject(owners, (owner) => owner.isOurs && owner.delete(key)));
}

export function evaluateUnary(walk: Walk, node: estree.UnaryExpression): Values {
  const { heap } = walk;
  const member = node.argument.type === 'ChainExpression' ? node.argument.expression : node.argument;
  if (node.operator === 'delete' && member.type === 'MemberExpression')
    walk.locals.maybe(() => deleteMember(walk, member));
  else walk.evaluate(node.argument);
  if (node.operator === 'void') return heap.nothing;
  if (node.operator !== 'typeof') return heap.tokens.number.cell;
  const results = ['undefined', 'object', 'boolean', 'number', 'bigint', 'string', 'symbol', 'function'];
  const parent = parentOf(node);
  if (parent.type === 'BinaryExpression' && EQUALITY.test(parent.operator)) return heap.tokens.number.cell;
  return heap.constant(...results.map((text) => heap.tokens.string(text)));
}

/** Reads a variable or a member, and writes back what `change` makes of it. */
function update(walk: Walk, target: Node, change: (old: Values) => Values): Values {
  if (target.type !== 'MemberExpression') {
    const values = change(walk.evaluate(target));
    walk.bind(target, values);
    return values;
  }
  const [owners, keys] = [ownersOf(walk, target), keysOf(walk, target)];
  const values = change(target.object.type === 'Super' ? walk.evaluate(target) : readKeys(walk, owners, keys));
  writeMember(walk, target, owners, keys, values);
  return values;
}

export function evaluateUpdate(walk: Walk, { argument }: estree.UpdateExpression): Values {
  return update(walk, argument, () => walk.heap.tokens.number.cell);
}

export function evaluateAssignment(walk: Walk, node: estree.AssignmentExpression): Values {
  const { heap } = walk;
  const { operator, left, right } = node;
  if (operator === '=') {
    const owners = left.type === 'MemberExpression' ? ownersOf(walk, left) : undefined;
    const keys = owners && keysOf(walk, left as estree.MemberExpression);
    const values = walk.evaluate(right);
    if (keys) writeMember(walk, left as estree.MemberExpression, owners, keys, values);
    else walk.bind(left, values);
    return values;
  }
  if (operator === '||=' || operator === '&&=' || operator === '??=') {
    let [old, added] = [heap.nothing, heap.nothing];
    const evaluateRight = (): void => void (added = walk.evaluate(right));
    update(
      walk,
      left,
      (values) => (
        (old = values),
        walk.locals.maybe(evaluateRight),
        left.type === 'Identifier' ? heap.union(old, added) : added
      ),
    );
    return heap.union(old, added);
  }
  return update(walk, left, (old) => {
    const operand = walk.evaluate(right);
    if (operator !== '+=') return heap.tokens.number.cell;
    for (const values of [old, operand]) useAsText(heap, values, walk.textReason(node));
    return sumOf(heap, [old, operand]);
  });
}
