// Puts back the data that `project/data.ts` carried past the other steps.
import { Edits, type Mapped } from '../syntax/edits.js';
import { parentOf, Tree, type Node } from '../syntax/tree.js';
import { DATA_CALLEES, type CarriedData } from '../project/data.js';

/** An optimiser that did not know the call to be pure keeps it for its effects. */
function isUnused(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type !== 'SequenceExpression') return parent.type === 'ExpressionStatement';
  return parent.expressions.at(-1) !== node || isUnused(parent);
}

/** The script with its data, and the keys in that. It is the last step, since no other should parse so much. */
export function withData(script: Mapped, data: CarriedData): Mapped & { keys: string[] } {
  if (script.code.search(DATA_CALLEES) < 0) return { ...script, keys: [] };
  const edits = new Edits(new Tree(script.code));
  const keys = edits.tree.all('Identifier').flatMap((callee) => {
    const [carried, call] = [data.get(callee.name), parentOf(callee)];
    if (!carried) return [];
    if (call.type !== 'CallExpression' || call.callee !== callee) throw new Error(`${callee.name} is no longer called`);
    const comment = edits.tree.comments.find(
      ({ end, value }) =>
        /__PURE__/.test(value) &&
        call.start - end <= 1 &&
        end <= call.start &&
        !script.code.slice(end, call.start).trim(),
    );
    const range = { start: comment?.start ?? call.start, end: call.end };
    // An object could be taken for a block, and `null` be joined to the word before it.
    const isPlain = carried.code.startsWith('[') || ['VariableDeclarator', 'Property'].includes(parentOf(call).type);
    edits.replace(range, isUnused(call) ? ' 0' : isPlain ? carried.code : `(${carried.code})`);
    return isUnused(call) ? [] : [...carried.keys];
  });
  return { ...edits.after(script), keys };
}
