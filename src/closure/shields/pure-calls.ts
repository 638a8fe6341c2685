// Closure and the finishing minifier both drop PURE comments, without which a consumer's bundler must keep every call
// that a library makes as it loads. The comment travels as a call:   /*#__PURE__*/ f(x)   →   $pure(() => f(x))
import type * as estree from 'estree';
import { isInsideOptionalChain, runsOnLoad, startsConstructorPath } from '../../syntax/positions.js';
import { parentOf, type Node } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';
import type { Notes } from './comments.js';

type Call = estree.SimpleCallExpression | estree.NewExpression;

const EFFECTS = [
  'AssignmentExpression',
  'UpdateExpression',
  'AwaitExpression',
  'TaggedTemplateExpression',
  'ImportExpression',
] as const;

export function shieldPureCalls(shielding: Shielding, notes: Notes): void {
  const { tree } = shielding;
  const says = (node: Node | null | undefined, note: 'pure' | 'no-side-effects'): boolean =>
    !!node && !!notes.get(node.start)?.includes(note);
  const isPure = (call: Call): boolean => {
    const parent = parentOf(call);
    const continues =
      parent.start === call.start &&
      (parent.type === 'CallExpression' ||
        (parent.type === 'MemberExpression' &&
          parentOf(parent).type === 'CallExpression' &&
          parentOf(parent).start === call.start));
    // The comment belongs to the outermost call that starts behind it.
    if (says(call, 'pure') && !continues) return true;
    const definition = tree.variableOf(call.callee)?.defs[0];
    const declarations =
      definition?.type === 'Variable' ? [definition.parent, definition.node.init] : [definition?.node];
    return call.type === 'CallExpression' && declarations.some((node) => says(node, 'no-side-effects'));
  };
  const isEmptyCollection = (call: Call): boolean =>
    call.type === 'NewExpression' && !call.arguments.length && /^(Weak)?(Map|Set)$/.test(tree.textOf(call.callee));

  const calls = tree.all('CallExpression', 'NewExpression').filter(runsOnLoad) as Call[];
  const pure = new Set<Node>(calls.filter(isPure));
  // A PURE call's arguments keep their effects, which the arrow would swallow.
  for (const effect of [
    ...calls.filter((call) => !pure.has(call) && !isEmptyCollection(call)),
    ...tree.all(...EFFECTS).filter(runsOnLoad),
  ]) {
    for (let node: Node | undefined = parentOf(effect); node; node = parentOf(node)) pure.delete(node);
  }
  for (const call of pure) {
    if (isInsideOptionalChain(call) || startsConstructorPath(call)) continue;
    shielding.wrap(call, `${shielding.whole.markers.pure}(()=>`, ')');
  }
}
