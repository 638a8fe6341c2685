// Closure obeys tags such as @nosideeffects wherever it finds them, so every comment goes. Our marks become JSDoc.
import { MARK_PREFIX, type Mark } from '../../emit/marks.js';
import type { Tree } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

/** What the comments just before a position say. */
export type Notes = ReadonlyMap<number, readonly (Mark | 'pure' | 'no-side-effects')[]>;

export function readNotes({ code, comments }: Tree): Notes {
  const notes = new Map<number, (Mark | 'pure' | 'no-side-effects')[]>();
  const space = /\s*/y;
  let [nextStart, target] = [-1, -1];
  for (const { start, end, value } of [...comments].reverse()) {
    space.lastIndex = end;
    space.test(code);
    target = space.lastIndex === nextStart ? target : space.lastIndex;
    nextStart = start;
    const found = notes.get(target) ?? [];
    if (value.startsWith(MARK_PREFIX)) found.push(...(value.slice(MARK_PREFIX.length).split(',') as Mark[]));
    else if (/^\s*[@#]__PURE__\s*$/.test(value)) found.push('pure');
    else if (/[@#]__NO_SIDE_EFFECTS__/.test(value)) found.push('no-side-effects');
    if (found.length) notes.set(target, found);
  }
  return notes;
}

export function replaceComments(shielding: Shielding, notes: Notes): void {
  const { tree } = shielding;
  for (const comment of tree.comments)
    shielding.replace(comment, /[\n\r\u2028\u2029]/.test(comment.value) ? '\n' : ' ');
  for (const member of tree.all('PropertyDefinition', 'MethodDefinition')) {
    for (const note of notes.get(member.start) ?? [])
      if (note === 'private' || note === 'const') shielding.tag(member, note);
  }
}
