// Closure removes the parts of a pattern that bind nothing, though they advance an iterator, count as a parameter, or
// throw. Each gets an element to keep, which `restore` takes out again:
//
//   const [first, ,] = items      →      const [first, $hole0 = $hole(() => $hole0)] = items
import type * as estree from 'estree';
import type { Edits } from '../../syntax/edits.js';
import { declaresNames, errorsMatter, holderOfPattern } from '../../syntax/positions.js';
import { isType, parentOf, plainKey, type Node } from '../../syntax/tree.js';
import { Rejection } from '../failure.js';
import type { Shielding } from '../shielding.js';

const LOOPS = ['ForStatement', 'ForInStatement', 'ForOfStatement'] as const;

/**
 * It also removes a part whose variable is never read, or is read only by code that it removes. So each variable that
 * a pattern sets is mentioned:   for (const { id } of rows) count++;   →   for (const { id } of rows) { $use(0, id); count++; }
 */
export function shieldBindings(shielding: Shielding): void {
  const { tree, whole } = shielding;
  const bound = new Map<Node, string[]>();
  for (const pattern of tree.all('ArrayPattern', 'ObjectPattern')) {
    for (const part of pattern.type === 'ArrayPattern' ? pattern.elements : pattern.properties) {
      let target = part?.type === 'Property' ? part.value : part?.type === 'RestElement' ? part.argument : part;
      if (target?.type === 'AssignmentPattern') target = target.left;
      if (target?.type === 'MemberExpression') whole.pinned.add(plainKey(target)?.name ?? '');
      const variable = target?.type === 'Identifier' ? tree.variableOf(target) : undefined;
      if (!variable || (!errorsMatter(pattern) && variable.references.some((use) => use.isRead()))) continue;
      const holder = holderOfPattern(pattern);
      bound.set(holder, [...(bound.get(holder) ?? []), variable.name]);
    }
  }
  for (const [holder, names] of bound) {
    const statement = holder.type === 'VariableDeclarator' ? parentOf(holder) : holder;
    const loop = statement.type === 'VariableDeclaration' ? parentOf(statement) : statement;
    const mention = shielding.mention(names);
    // Parameters are mentioned for another reason already.
    if (holder.type === 'AssignmentExpression') shielding.wrap(holder.right, `(${mention},`, ')', 'outermost');
    else if (isType(loop, LOOPS) && loop.body !== statement)
      shielding.wrap(loop.body, `{${mention};`, '}', 'outermost');
    else if (holder.type === 'CatchClause') shielding.text.appendLeft(holder.body.start + 1, `${mention};`);
    else if (holder.type === 'VariableDeclarator') shielding.mentionAfter(statement, names);
  }
}

export function shieldPatterns(shielding: Shielding): void {
  const { hole } = shielding.whole.markers;
  // Closure lets no other variable share the place of one that a closure holds.
  const filler = (pattern: Node): string =>
    declaresNames(pattern) ? `${hole}${pattern.start}=${hole}(()=>${hole}${pattern.start})` : `${hole}.x=${hole}()`;
  for (const pattern of shielding.tree.all('ArrayPattern')) {
    // A filler after the last comma is one element more, which leaves the commas as they are.
    if (!pattern.elements.at(-1)) shielding.text.appendLeft(pattern.end - 1, filler(pattern));
  }
  for (const pattern of shielding.tree.all('ObjectPattern')) {
    if (!pattern.properties.length) shielding.text.appendLeft(pattern.end - 1, `[0]:${filler(pattern)}`);
  }
}

export function removeFiller(edits: Edits, call: estree.CallExpression): void {
  const filler = parentOf(call);
  if (filler.type !== 'AssignmentPattern') throw new Rejection('it took apart a pattern that binds nothing');
  edits.replace(parentOf(filler).type === 'Property' ? parentOf(filler) : filler, '');
}

/** Where nothing takes a filler out again, it must not advance the iterator. So it stands in the last hole. */
export function shieldPatternsInPlace(shielding: Shielding): void {
  const { hole, use } = shielding.whole.markers;
  const filler = (pattern: Node): string =>
    `${declaresNames(pattern) ? hole + pattern.start : `${use}({}).x`} = ${use}(0)`;
  for (const pattern of shielding.tree.all('ArrayPattern')) {
    if (pattern.elements.at(-1)) continue;
    if (pattern.elements.length) {
      shielding.text.appendLeft(shielding.tree.code.lastIndexOf(',', pattern.end - 1), filler(pattern));
      continue;
    }
    // `[]` has no hole. It fails on what is not iterable, and closes an iterator that it has not advanced.
    shielding.replace(pattern, `{ [Symbol.iterator]: { length: ${filler(pattern)} } }`);
    if (isType(parentOf(parentOf(pattern)), ['ExpressionStatement'])) shielding.wrap(parentOf(pattern), '(', ')');
    const holder = parentOf(pattern);
    const close = `((items) => (items[Symbol.iterator]().return?.(), items))(`;
    if (holder.type === 'VariableDeclarator' && holder.init) shielding.wrap(holder.init, close, ')', 'outermost');
    else if (holder.type === 'AssignmentExpression') shielding.wrap(holder.right, close, ')', 'outermost');
  }
  for (const pattern of shielding.tree.all('ObjectPattern')) {
    if (!pattern.properties.length) shielding.text.appendLeft(pattern.end - 1, `[0]: ${filler(pattern)}`);
  }
}
