// Shields cover what Closure is known to assume. For the rest, its result is checked: a class, or a literal whose methods
// use `this`, may go altogether, but may not lose a member whose name is kept. A marker tells which one it was:
//
//   class A { get size() { … } }      →      class A { $owner0() {} get size() { … } }
import type * as estree from 'estree';
import type { Edits } from '../syntax/edits.js';
import { CLASSES, constantKey, enclosing, OWN_THIS, parentOf, type Node } from '../syntax/tree.js';
import { Rejection } from './failure.js';
import type { Removed, Shielding } from './shielding.js';

export function listMembers(shielding: Shielding): void {
  const { tree, whole } = shielding;
  const holders = tree.all('ThisExpression').map((node) => parentOf(enclosing(node, OWN_THIS) ?? node));
  const literals = holders.filter(({ type }) => type === 'Property').map(parentOf) as estree.ObjectExpression[];
  for (const owner of [...tree.all(...CLASSES), ...new Set(literals)]) {
    const isLiteral = owner.type === 'ObjectExpression';
    const names = (isLiteral ? owner.properties : owner.body.body).flatMap((member) => constantKey(member) ?? []);
    // A constructor that only passes its arguments on may go.
    const kept = names.filter((name) => !whole.placeholders.has(name) && name !== 'constructor');
    if (!kept.length) continue;
    const marker = whole.markers.owner + owner.start;
    shielding.inventedNames.add(marker);
    shielding.removed.members.set(owner.start, kept);
    shielding.text.appendLeft((isLiteral ? owner : owner.body).start + 1, marker + (isLiteral ? ':0,' : '(){}'));
  }
}

/** Takes the marker out of Closure's result, unless a member is missing beside it. */
export function checkMembers(edits: Edits, marker: Node, offset: number, { chunk, members }: Removed): void {
  const member = parentOf(marker);
  const owner = parentOf(member) as estree.ClassBody | estree.ObjectExpression;
  const siblings: Node[] = owner.type === 'ClassBody' ? owner.body : owner.properties;
  const names = new Set(siblings.map(constantKey));
  const lost = members.get(offset)!.find((name) => !names.has(name));
  if (lost !== undefined) throw new Rejection(`it dropped the member ${JSON.stringify(lost)}`, [{ chunk, offset }]);
  edits.replace({ start: member.start, end: member.end + (owner.type === 'ClassBody' ? 0 : 1) }, '');
}
