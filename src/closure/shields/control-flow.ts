// Places where Closure misjudges which code runs, or which variables are in use.
import type * as estree from 'estree';
import { FUNCTIONS, isType, parentOf, type Node } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

function isInFinalizer(node: Node): boolean {
  for (let at = node; !isType(parentOf(at), FUNCTIONS); at = parentOf(at))
    if ((parentOf(at) as estree.TryStatement).finalizer === at) return true;
  return false;
}

/** It drops a last `return` of nothing from `finally`, though that replaces the result or the error. */
function shieldFinalReturns(shielding: Shielding): void {
  for (const statement of shielding.tree.all('ReturnStatement').filter(isInFinalizer)) {
    if (statement.argument) shielding.shield(statement.argument);
    else shielding.replace(statement, `return ${shielding.whole.markers.use}(void 0);`);
  }
}

/** It takes an assignment in a default value to be certain, and drops the one before it. */
function shieldAssigningDefaults(shielding: Shielding): void {
  const { tree, whole } = shielding;
  for (const { right } of tree.all('AssignmentPattern')) {
    if (isType(right, FUNCTIONS)) continue;
    // A call may be inlined, and then assigns here.
    if (tree.contains(right, 'AssignmentExpression') || tree.contains(right, 'CallExpression'))
      shielding.wrap(right, `(${whole.markers.use}(1)?(`, '):0)', 'outermost');
  }
}

/** It lets a variable that starts undefined share the place of a parameter with a default that is not read. */
function shieldDefaultedParameters(shielding: Shielding): void {
  const { tree } = shielding;
  for (const node of tree.all(...FUNCTIONS)) {
    if (node.params.every(({ type }) => type === 'Identifier')) continue;
    const parameters = tree.scopes.getDeclaredVariables(node).filter(({ defs }) => defs[0]!.type === 'Parameter');
    // It would also move a default value or a pattern into the body, which in a generator runs later.
    if (node.generator) shielding.mentionInBody(node, ['arguments']);
    if (parameters.length)
      shielding.mentionInBody(
        node,
        parameters.map(({ name }) => name),
      );
  }
}

/**
 * It gives another variable the name of one that a pattern in `catch` binds, and then either mixes the two up or fails.
 *
 *   catch ({ code }) { … }      →      catch ($caught) { let { code } = $caught; { … } }
 */
function moveCatchPatterns(shielding: Shielding): void {
  const caught = `${shielding.whole.markers.prefix}caught`;
  for (const { param, body } of shielding.tree.all('CatchClause')) {
    if (!param || param.type === 'Identifier') continue;
    shielding.wrap(param, `${caught}) { let `, '', 'outermost');
    shielding.replace({ start: param.end, end: body.start }, ` = ${caught}; `);
    shielding.wrap(body, '', '}', 'outermost');
  }
}

export function shieldControlFlow(shielding: Shielding): void {
  moveCatchPatterns(shielding);
  shieldFinalReturns(shielding);
  shieldAssigningDefaults(shielding);
  shieldDefaultedParameters(shielding);
}
