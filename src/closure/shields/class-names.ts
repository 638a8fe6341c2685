// Closure replaces the inner name of a class by the variable that holds the class. That variable may hold another class
// later, and for a class expression it is still unset while static initialisers run. A function keeps the two apart:
//
//   let B = class A { static one = new A(); }   →   let B = (() => { class A { static one = new A(); } return A; })()
//   class A { … A … } A = wrap(A);              →   let A = (() => { class A { … A … } return A; })(); A = wrap(A);
import { CLASSES, enclosing, FUNCTIONS, parentOf, type Node, type NodeOf } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

function isHeldForGood({ tree }: Shielding, node: NodeOf<(typeof CLASSES)[number]>): boolean {
  const parent = parentOf(node);
  const isConstant = (name: Node): boolean =>
    !!tree.variableOf(name)?.references.every((use) => use.init || !use.isWrite());
  if (node.type === 'ClassDeclaration') return isConstant(node.id) || parent.type === 'ExportDefaultDeclaration';
  const runsAtOnce = node.body.body.some(
    (member) => member.type === 'StaticBlock' || (member.type === 'PropertyDefinition' && member.static),
  );
  return !runsAtOnce && parent.type === 'VariableDeclarator' && isConstant(parent.id);
}

/** Runs after every other shield that surrounds a class, so that it is the innermost. */
export function shieldClassNames(shielding: Shielding): void {
  const { tree } = shielding;
  const pauses = tree.all('AwaitExpression', 'YieldExpression');
  for (const node of tree.all(...CLASSES)) {
    if (!node.id || !tree.scopes.acquire(node)!.variables[0]!.references.length || isHeldForGood(shielding, node))
      continue;
    const frame = enclosing(node, FUNCTIONS);
    if (pauses.some((each) => each.start > node.start && each.end < node.end && enclosing(each, FUNCTIONS) === frame))
      continue;
    const [open, close] = node.type === 'ClassDeclaration' ? [`let ${node.id.name}=`, ';'] : ['', ''];
    shielding.wrap(node, `${open}((()=>{`, `return ${node.id.name}})())${close}`);
  }
}
