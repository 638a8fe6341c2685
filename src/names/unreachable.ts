// Removes the members that nothing can read, and makes the functions that nothing can call throw.
import type * as estree from 'estree';
import type { Followed } from '../flow/findings.js';
import type { Edits } from '../syntax/edits.js';
import { CLASSES, enclosing, FUNCTIONS, isType, parentOf, type Node, type Tree } from '../syntax/tree.js';

type Reached = Pick<Followed, 'functions' | 'unread'>;

interface Cut {
  start: number;
  end: number;
  text: string;
}

/** Whether the program reads the source of this code, or of a function around it. */
export function isInReadSource({ functions }: Pick<Followed, 'functions'>, node: Node): boolean {
  for (let at: Node | undefined = node; at; at = parentOf(at)) if (functions.get(at)?.isSourceRead) return true;
  return false;
}

function classCuts({ unread, functions }: Reached, body: estree.ClassBody): [Node, Cut][] {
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

function literalCuts({ unread, functions }: Reached, { properties, end }: estree.ObjectExpression): [Node, Cut][] {
  return properties.flatMap((member, at): [Node, Cut][] => {
    const isUnused =
      member.type === 'Property' &&
      isType(member.value, FUNCTIONS) &&
      unread.has(member) &&
      !functions.get(member.value)?.isCalled;
    return isUnused ? [[member, { start: member.start, end: properties[at + 1]?.start ?? end - 1, text: '' }]] : [];
  });
}

/**
 * Rule 5 of the analysis by value: if a function runs that was judged dead, the mistake is loud. Closure rejects a
 * subclass's constructor that lacks `super()`, even one that never runs.
 */
function deadBody(node: Node): string {
  const member = parentOf(node);
  const isConstructor = member.type === 'MethodDefinition' && member.kind === 'constructor' && member.value === node;
  return isConstructor && enclosing(member, CLASSES)!.superClass ? '{super();throw Error()}' : '{throw Error()}';
}

/** An arrow's body may stand in parentheses, which a block cannot. */
function bodyStart({ code }: Tree, node: estree.Function): number {
  if (node.body.type === 'BlockStatement') return node.body.start;
  const toArrow = /(?:\/\*[^]*?\*\/|\/\/.*|[^=/])*=>/y;
  toArrow.lastIndex = node.params.at(-1)?.end ?? node.start;
  toArrow.test(code);
  return toArrow.lastIndex;
}

/** Such a body uses no name, and is shorter than one that throws. */
function isTrivial({ body }: estree.Function): boolean {
  return body.type === 'BlockStatement' ? !body.body.length : body.type === 'Literal' && body.end - body.start < 16;
}

/** Gives a test of whether a node went with what was cut. */
export function dropUnreachable(
  edits: Edits,
  findings: Reached,
  isUntouchable: (node: Node) => boolean,
): (node: Node) => boolean {
  const { tree } = edits;
  const uncalled = tree.all(...FUNCTIONS).filter((node) => !findings.functions.get(node)?.isCalled && !isTrivial(node));
  const candidates = [
    ...tree.all('ClassBody').flatMap((body) => classCuts(findings, body)),
    ...tree.all('ObjectExpression').flatMap((literal) => literalCuts(findings, literal)),
    ...uncalled.map((node): [Node, Cut] => [
      node,
      { start: bodyStart(tree, node), end: node.end, text: deadBody(node) },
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
