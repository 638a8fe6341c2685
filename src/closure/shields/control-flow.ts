// Places where Closure misjudges which code runs, or which variables are in use.
import type * as estree from 'estree';
import { FUNCTIONS, isType, parentOf, type Node } from '../../link/tree.js';
import type { Hiding } from '../hiding.js';

function isInFinalizer(node: Node): boolean {
  for (let at = node; !isType(parentOf(at), FUNCTIONS); at = parentOf(at))
    if ((parentOf(at) as estree.TryStatement).finalizer === at) return true;
  return false;
}

/** It drops a last `return` of nothing from `finally`, though that replaces the result or the error. */
function shieldFinalReturns(hiding: Hiding): void {
  for (const statement of hiding.tree.all('ReturnStatement').filter(isInFinalizer)) {
    if (statement.argument) hiding.shield(statement.argument);
    else hiding.replace(statement, `return ${hiding.whole.markers.use}(void 0);`);
  }
}

/** It takes an assignment in a default value to be certain, and drops the one before it. */
function shieldAssigningDefaults(hiding: Hiding): void {
  const { tree, whole } = hiding;
  for (const { right } of tree.all('AssignmentPattern')) {
    if (isType(right, FUNCTIONS)) continue;
    // A call may be inlined, and then assigns here.
    if (tree.contains(right, 'AssignmentExpression') || tree.contains(right, 'CallExpression'))
      hiding.wrap(right, `(${whole.markers.use}(1)?(`, '):0)', 'outermost');
  }
}

/** It lets a variable that starts undefined share the place of a parameter with a default that is not read. */
function shieldDefaultedParameters(hiding: Hiding): void {
  const { tree } = hiding;
  for (const node of tree.all(...FUNCTIONS)) {
    if (node.params.every(({ type }) => type === 'Identifier')) continue;
    const parameters = tree.scopes.getDeclaredVariables(node).filter(({ defs }) => defs[0]!.type === 'Parameter');
    if (parameters.length)
      hiding.mentionInBody(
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
function moveCatchPatterns(hiding: Hiding): void {
  const caught = `${hiding.whole.markers.prefix}caught`;
  for (const { param, body } of hiding.tree.all('CatchClause')) {
    if (!param || param.type === 'Identifier') continue;
    hiding.wrap(param, `${caught}) { let `, '', 'outermost');
    hiding.replace({ start: param.end, end: body.start }, ` = ${caught}; `);
    hiding.wrap(body, '', '}', 'outermost');
  }
}

export function shieldControlFlow(hiding: Hiding): void {
  moveCatchPatterns(hiding);
  shieldFinalReturns(hiding);
  shieldAssigningDefaults(hiding);
  shieldDefaultedParameters(hiding);
}
