import type * as estree from 'estree';
import type { Markers } from '../closure/markers.js';
import { unwrap } from '../closure/restore.js';
import { Edits, type Mapped } from '../link/edits.js';
import { hintPrefix } from '../link/hints.js';
import { isType, parentOf, Tree, type Node } from '../link/tree.js';

const HOLDERS = ['VariableDeclarator', 'AssignmentExpression', 'Property', 'ReturnStatement'] as const;

function textOfString(node: Node | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral') return node.quasis[0]!.value.cooked ?? undefined;
  return node?.type === 'Literal' ? String(node.value) : undefined;
}

/** Takes out the calls that kept values from being dropped or folded, once nothing is left that could do so. */
export function unmarkProbes(minified: Mapped, markers: Markers): Mapped {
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
    const standsForCall =
      (value.type === 'CallExpression' || (isType(value, ['NewExpression']) && parentOf(call).end === call.end)) &&
      /^(?!function|class|async)[\w$]/.test(edits.tree.textOf(value));
    const isHeld = value.type === 'ObjectExpression' && isType(parentOf(call), HOLDERS);
    const [open, close] = standsForCall || isHeld ? ['', ''] : ['(', ')'];
    unwrap(edits, call, value, open, close);
  }
  return edits.after(minified);
}
