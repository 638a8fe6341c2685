import type * as estree from 'estree';
import { enclosing, FUNCTIONS, isCallee, isType, parentOf, plainKey, type FunctionNode } from '../../link/tree.js';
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
    if (!last) continue;
    const said = notes.get(node.params.at(-1)!.start) ?? [];
    // It also removes a parameter that every call gives the same value, unless it loses sight of the calls.
    if (said.includes('counted')) {
      if (node.type === 'ArrowFunctionExpression') hiding.shield(node);
      else hiding.mentionInBody(node, ['arguments']);
    }
    if (last.type !== 'Identifier') continue;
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

/** Closure turns the members of a literal into variables, after which a method no longer has its key as its `name`. */
export function shieldMethodNames(hiding: Hiding): void {
  const { tree, whole } = hiding;
  const members = [
    ...tree.all('MemberExpression'),
    ...tree.all('ObjectPattern').flatMap(({ properties }) => properties),
  ];
  const taken = new Set(members.flatMap((member) => (isCallee(member) ? [] : (plainKey(member)?.name ?? []))));
  if (!taken.has('name')) return;
  // A method whose name is read is never renamed.
  const mayBeNamed = (property: estree.Property | estree.SpreadElement): boolean => {
    const name = property.type === 'Property' && property.method && plainKey(property)?.name;
    return !!name && taken.has(name) && !whole.placeholders.has(name);
  };
  for (const literal of tree.all('ObjectExpression')) if (literal.properties.some(mayBeNamed)) hiding.shield(literal);
}
