// Closure replaces the inner name of a class expression by the variable that holds the class. That variable is still
// unset while static initialisers run, and may hold another class later. The name of a declaration is left alone:
//
//   let B = class A { static one = new A(); }   →   let B = (() => { class A { static one = new A(); } return A; })()
import { enclosing, FUNCTIONS, parentOf, type NodeOf } from '../../link/tree.js';
import type { Shielding } from '../hiding.js';

function isHeldForGood({ tree }: Shielding, node: NodeOf<'ClassExpression'>): boolean {
  const parent = parentOf(node);
  const holder = parent.type === 'VariableDeclarator' ? tree.variableOf(parent.id) : undefined;
  const runsAtOnce = node.body.body.some(
    (member) => member.type === 'StaticBlock' || (member.type === 'PropertyDefinition' && member.static),
  );
  return !runsAtOnce && !!holder?.references.every((use) => use.init || !use.isWrite());
}

/** Runs after every other shield that surrounds a class, so that it is the innermost. */
export function shieldClassNames(shielding: Shielding): void {
  const { tree } = shielding;
  const pauses = tree.all('AwaitExpression', 'YieldExpression');
  for (const node of tree.all('ClassExpression')) {
    if (!node.id || !tree.scopes.acquire(node)!.variables[0]!.references.length || isHeldForGood(shielding, node))
      continue;
    const frame = enclosing(node, FUNCTIONS);
    if (pauses.some((each) => each.start > node.start && each.end < node.end && enclosing(each, FUNCTIONS) === frame))
      continue;
    shielding.wrap(node, '((()=>{', `return ${node.id.name}})())`);
  }
}
