// The finishing minifier drops or folds some operations that can throw or run code. Each passes through a call that it
// does not know, which is taken out again afterwards:
//
//   try { decodeURI(text); } catch { … }      →      try { $probe(decodeURI(text)); } catch { … }
import type * as estree from 'estree';
import type { Markers } from '../closure/markers.js';
import { unwrap } from '../closure/restore.js';
import { repeatedTexts } from '../closure/shields/texts.js';
import { convertingLiterals } from '../syntax/conversions.js';
import { Edits, type Mapped } from '../syntax/edits.js';
import { hintPrefix } from '../link/hints.js';
import { errorsMatter, isInsideOptionalChain, isTried } from '../syntax/positions.js';
import { Risks } from '../syntax/risks.js';
import { isType, parentOf, Tree, type Node } from '../syntax/tree.js';

const CONTAINERS = ['ArrayExpression', 'ObjectExpression', 'Property', 'BinaryExpression', 'TemplateLiteral'] as const;
const MADE = ['ArrayExpression', 'ObjectExpression'] as const;
const HOLDERS = ['VariableDeclarator', 'AssignmentExpression', 'Property', 'ReturnStatement'] as const;

/** The minifier sees the risk of reads, spreads and arithmetic by itself. */
function isTakenForPure(node: Node): boolean {
  if (node.type === 'BinaryExpression') return /^([<>]=?|[=!]=)$/.test(node.operator);
  if (node.type === 'ObjectExpression')
    return node.properties.some((each) => each.type === 'Property' && each.computed);
  return isType(node, ['CallExpression', 'NewExpression']);
}

/** Whether the value can end up unused, or in a variable, from where the minifier may move it into a branch. */
function mayGoUnused(node: Node): boolean {
  const parent = parentOf(node);
  switch (parent.type) {
    case 'ExpressionStatement':
    case 'VariableDeclarator':
    case 'AssignmentPattern':
      return true;
    case 'ForStatement':
      return parent.test !== node;
    case 'IfStatement':
      return [parent.consequent, parent.alternate].every(isEmpty);
    case 'SequenceExpression':
      return parent.expressions.at(-1) !== node || mayGoUnused(parent);
    case 'UnaryExpression':
      // What these give does not depend on the contents of a new object.
      return parent.operator === 'void' || parent.operator === 'typeof' || isType(node, MADE) || mayGoUnused(parent);
    case 'LogicalExpression':
    case 'ConditionalExpression':
      // A condition is needed for as long as what it guards has an effect.
      return !(isCondition(node) && parentOf(parent).type === 'ExpressionStatement') && mayGoUnused(parent);
    default:
      return isType(parent, CONTAINERS) && mayGoUnused(parent);
  }
}

function isCondition(node: Node): boolean {
  const parent = parentOf(node) as estree.LogicalExpression | estree.ConditionalExpression;
  return (parent.type === 'LogicalExpression' ? parent.left : parent.test) === node;
}

function isEmpty(statement: Node | null | undefined): boolean {
  return (
    !statement || statement.type === 'EmptyStatement' || (statement.type === 'BlockStatement' && !statement.body.length)
  );
}

function isAtRisk(tree: Tree, node: Node): boolean {
  const parent = parentOf(node);
  // `const flags = FLAGS; typeof flags` would become `typeof FLAGS`, which never throws.
  if (node.type === 'Identifier') return parent.type === 'VariableDeclarator';
  // A marker would keep a class from taking the name of its variable.
  if (node.type === 'ClassExpression') {
    const isNamedBy =
      parent.type === 'VariableDeclarator' && tree.variableOf(parent.id)?.references.some((use) => use.isRead());
    return isTried(node) || !isNamedBy;
  }
  return isTakenForPure(node) && !isInsideOptionalChain(node) && mayGoUnused(node);
}

export function addFinisherShields(source: Mapped, markers: Markers): Mapped {
  const edits = new Edits(new Tree(source.code));
  const { tree } = edits;
  const marked = new Set([
    ...new Risks(tree, markers.prefix)
      .all()
      .flatMap(([node]) => (isAtRisk(tree, node) && errorsMatter(node) ? node : [])),
    ...convertingLiterals(tree, markers.probe),
    ...repeatedTexts(tree).map(({ init }) => init!),
  ]);
  for (const node of marked) edits.wrap(node, ` ${markers.probe}(`, ')');
  for (const node of tree.all('ClassDeclaration'))
    if (node.superClass && errorsMatter(node) && !tree.variableOf(node.id)!.references.length)
      edits.wrap(node, '', `${markers.probe}(${node.id.name});`);
  return edits.after(source);
}

function needsParentheses(tree: Tree, call: estree.SimpleCallExpression): boolean {
  const [value, parent] = [call.arguments[0]!, parentOf(call)];
  if (value.type === 'SequenceExpression') return true;
  const startsPlainly = /^(?!function|class|async)[\w$]/.test(tree.textOf(value));
  if (!startsPlainly) return !isType(parent, HOLDERS);
  const standsAlone = isType(parent, [...HOLDERS, 'ExpressionStatement', 'SequenceExpression', 'ArrayExpression']);
  if (value.type === 'NewExpression') return !standsAlone && parent.end !== call.end;
  if (value.type !== 'BinaryExpression') return value.type !== 'CallExpression' && !standsAlone;
  return !standsAlone && !isType(parent, ['LogicalExpression', 'ConditionalExpression', 'IfStatement']);
}

export function textOfString(node: Node | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral') return node.quasis[0]!.value.cooked ?? undefined;
  return node?.type === 'Literal' ? String(node.value) : undefined;
}

/** Takes out the calls that kept values from being dropped or folded, once nothing is left that could do so. */
export function removeFinisherShields(minified: Mapped, markers: Markers): Mapped {
  if (!minified.code.includes(markers.probe)) return minified;
  const edits = new Edits(new Tree(minified.code));
  const commentPrefix = hintPrefix(markers.probe, 'comment');
  for (const marker of edits.tree.all('Identifier').filter(({ name }) => name === markers.probe)) {
    const call = parentOf(marker) as estree.SimpleCallExpression;
    const value = call.arguments[0]!;
    const hint = textOfString(call.arguments[1]);
    if (hint?.startsWith(commentPrefix)) {
      const [open, close] = value.type === 'SequenceExpression' ? ['(', ')'] : ['', ''];
      unwrap(edits, call, value, ` /*${hint.slice(commentPrefix.length)}*/${open}`, close);
      continue;
    }
    const [open, close] = needsParentheses(edits.tree, call) ? ['(', ')'] : ['', ''];
    unwrap(edits, call, value, open, close);
  }
  return edits.after(minified);
}
