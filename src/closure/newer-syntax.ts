// Closure shortens `a || (a = b)` to `a ||= b` whatever the target, and the minifier lowers nothing.
import type { Edits } from '../syntax/edits.js';

export function expandLogicalAssignments(edits: Edits): void {
  for (const node of edits.tree.all('AssignmentExpression')) {
    const { left, operator } = node;
    if (left.type !== 'Identifier' || !['||=', '&&=', '??='].includes(operator)) continue;
    const at = edits.tree.code.indexOf(operator, left.end);
    edits.replace({ start: at, end: at + operator.length }, `${operator.slice(0, 2)}(${left.name}=`);
    edits.wrap(node, '', ')');
  }
}
