// Removes the members that nothing can read, and empties the functions that nothing can call.
import type * as estree from 'estree';
import type { Findings } from '../flow/findings.js';
import type { Edits } from '../link/edits.js';
import { CLASSES, enclosing, FUNCTIONS, isType, parentOf, type Node } from '../link/tree.js';

interface Cut {
  start: number;
  end: number;
  text: string;
}

/** Whether the program reads the source of this code, or of a function around it. */
export function isInReadSource({ functions }: Findings, node: Node): boolean {
  for (let at: Node | undefined = node; at; at = parentOf(at)) if (functions.get(at)?.isSourceRead) return true;
  return false;
}

function classCuts({ unread, functions }: Findings, body: estree.ClassBody): [Node, Cut][] {
  const isConstructed = functions.get(parentOf(body))?.isCalled;
  return body.body.flatMap((member, at): [Node, Cut][] => {
    if (member.type === 'StaticBlock' || member.computed || member.key.type === 'PrivateIdentifier') return [];
    const isUnused =
      member.type === 'MethodDefinition'
        ? unread.has(member) && !functions.get(member.value)?.isCalled
        : !member.static && !isConstructed;
    // The comments before a member go with it, and the field before those may lack its semicolon.
    return isUnused ? [[member, { start: body.body[at - 1]?.end ?? body.start + 1, end: member.end, text: ';' }]] : [];
  });
}

function literalCuts({ unread, functions }: Findings, { properties, end }: estree.ObjectExpression): [Node, Cut][] {
  return properties.flatMap((member, at): [Node, Cut][] => {
    const isUnused =
      member.type === 'Property' &&
      isType(member.value, FUNCTIONS) &&
      unread.has(member) &&
      !functions.get(member.value)?.isCalled;
    return isUnused ? [[member, { start: member.start, end: properties[at + 1]?.start ?? end - 1, text: '' }]] : [];
  });
}

/** Closure rejects a subclass's constructor that lacks `super()`, even one that never runs. */
function emptyBody(node: Node): string {
  const member = parentOf(node);
  const isConstructor = member.type === 'MethodDefinition' && member.kind === 'constructor' && member.value === node;
  return isConstructor && enclosing(member, CLASSES)!.superClass ? '{super()}' : '{}';
}

/** Gives a test of whether a node went with what was cut. */
export function dropUnreachable(
  edits: Edits,
  findings: Findings,
  isUntouchable: (node: Node) => boolean,
): (node: Node) => boolean {
  const { tree } = edits;
  const uncalled = tree.all(...FUNCTIONS).filter((node) => !findings.functions.get(node)?.isCalled);
  const candidates = [
    ...tree.all('ClassBody').flatMap((body) => classCuts(findings, body)),
    ...tree.all('ObjectExpression').flatMap((literal) => literalCuts(findings, literal)),
    ...uncalled.map((node): [Node, Cut] => [
      node,
      { start: node.body.start, end: node.body.end, text: emptyBody(node) },
    ]),
  ].sort(([, a], [, b]) => a.start - b.start || b.end - a.end);

  const cuts: Cut[] = [];
  for (const [node, cut] of candidates) {
    if (cut.start < (cuts.at(-1)?.end ?? 0) || isUntouchable(node)) continue;
    cuts.push(cut);
    edits.replace(cut, cut.text);
  }
  return ({ start, end }) => {
    let [low, high] = [0, cuts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cuts[middle]!.end <= start) low = middle + 1;
      else high = middle;
    }
    return low < cuts.length && cuts[low]!.start <= start && end <= cuts[low]!.end;
  };
}
