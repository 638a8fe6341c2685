import type * as estree from 'estree';
import { enclosing, FUNCTIONS, isCallee, isType, parentOf, type FunctionNode } from '../../link/tree.js';
import type { Hiding } from '../hiding.js';
import type { Notes } from './comments.js';

function isOnlyCalled({ tree }: Hiding, node: FunctionNode): boolean {
  const parent = parentOf(node);
  const name =
    node.type === 'FunctionDeclaration' ? node.id : parent.type === 'VariableDeclarator' ? parent.id : undefined;
  const uses = name ? tree.variableOf(name)?.references : undefined;
  return isCallee(node) || !!uses?.every((use) => use.init || isCallee(use.identifier as estree.Identifier));
}

/** Closure removes unused parameters from the end, which changes `length`. */
export function shieldParameters(hiding: Hiding, notes: Notes): void {
  for (const node of hiding.tree.all(...FUNCTIONS)) {
    const optionalAt = node.params.findIndex((parameter) => isType(parameter, ['AssignmentPattern', 'RestElement']));
    const last = node.params[(optionalAt < 0 ? node.params.length : optionalAt) - 1];
    if (last?.type !== 'Identifier') continue;
    const said = notes.get(node.params.at(-1)!.start) ?? [];
    const isUnused = !hiding.tree.variableOf(last)!.references.some((use) => use.isRead());
    if (said.includes('counted') || (isUnused && !said.includes('uncounted') && !isOnlyCalled(hiding, node)))
      hiding.mentionInBody(node, [last.name]);
  }
}

/** Each copy of an inlined template has its own strings array. Closure inlines no function that mentions `eval`. */
export function shieldTaggedTemplates(hiding: Hiding): void {
  const owners = new Set(hiding.tree.all('TaggedTemplateExpression').map((template) => enclosing(template, FUNCTIONS)));
  for (const owner of owners) if (owner) hiding.mentionInBody(owner, ['eval']);
}
