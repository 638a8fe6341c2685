// Rollup takes conversions, array patterns and many calls of the platform to be free of effects, and drops one whose
// value is unused, or the call of a function that does nothing else. An unknown call holds each while Rollup works:
//
//   (text) => new RegExp(text)      →      (text) => $hold(new RegExp(text),$hold)
//   const [first] = items           →      const [first,$holdAfter6=$hold()] = items
//
// Spaces take the marker's place afterwards, so that every position in the chunk and its source map stays right.
import { convertingLiterals } from '../syntax/conversions.js';
import { Edits } from '../syntax/edits.js';
import type { EditStep } from './module-edits.js';
import { declaresNames, errorsMatter, isInsideOptionalChain, isTried } from '../syntax/positions.js';
import { replacedInstances, Risks } from '../syntax/risks.js';
import { enclosing, FUNCTIONS, isType, type Node, type Tree } from '../syntax/tree.js';

/** Rollup sees the risk of these by itself. */
const KEPT_ANYWAY = ['MemberExpression', 'ChainExpression', 'Identifier'] as const;

/** Rollup may bring these to the start of a statement, and adds no parentheses to what seems to start with a call. */
const NEEDS_PARENTHESES = /^(\{|(function|class|async)\b)/;

const shieldMarker = (probe: string): string => `${probe}hold`;

/** Where the calls start that their author allows to be dropped. */
function pureCallStarts({ code, comments }: Tree): Set<number> {
  const gap = /[\s(]*/y;
  const starts = new Set<number>();
  for (const { end } of comments.filter(({ value }) => /^\s*[@#]__PURE__\s*$/.test(value))) {
    gap.lastIndex = end;
    gap.test(code);
    for (let at = end; at <= gap.lastIndex; at++) starts.add(at);
  }
  return starts;
}

function shieldRisks(edits: Edits, probe: string): void {
  const { tree } = edits;
  const pure = pureCallStarts(tree);
  const hold = shieldMarker(probe);
  const shieldValue = (node: Node): void => {
    const [open, close] = NEEDS_PARENTHESES.test(tree.code.slice(node.start, node.start + 9)) ? '()' : ['', ''];
    edits.wrap(node, ` ${hold}(${open}`, `${close},${hold})`);
  };
  for (const [node] of new Risks(tree, probe).all()) {
    if (isType(node, KEPT_ANYWAY) || pure.has(node.start) || !errorsMatter(node)) continue;
    if (isInsideOptionalChain(node) || changesOnlyItsArgument(tree, node)) continue;
    shieldValue(node);
  }
  for (const value of replacedInstances(tree)) edits.wrap(value, ` ${hold}(`, `,${hold})`);
  // Rollup drops the members of a literal that only `Symbol.hasInstance` reads.
  for (const { operator, left } of tree.all('BinaryExpression')) if (operator === 'instanceof') shieldValue(left);
}

/** Rollup follows `Object.freeze(x)` and `Object.defineProperty(x, …)`, and drops them together with an unused `x`. */
function changesOnlyItsArgument(tree: Tree, node: Node): boolean {
  return (
    node.type === 'CallExpression' &&
    !isTried(node) &&
    /^Object\.(freeze|definePropert(y|ies))$/.test(tree.textOf(node.callee))
  );
}

function shieldPatterns(edits: Edits, hold: string): void {
  for (const pattern of edits.tree.all('ArrayPattern')) {
    const last = pattern.elements.at(-1);
    if (last?.type === 'RestElement' || !declaresNames(pattern) || !errorsMatter(pattern)) continue;
    if (last) edits.wrap(last, '', `,${hold}After${pattern.start}=${hold}()`, 'outermost');
    else edits.text.appendLeft(pattern.end - 1, `${hold}Alone${pattern.start}=${hold}()`);
  }
}

/** Rollup takes a `var` in a static block for one of the code around the class. */
function encloseStaticBlocks(edits: Edits): void {
  const { tree } = edits;
  const frames = tree
    .all('VariableDeclaration')
    .map((node) => node.kind === 'var' && enclosing(node, [...FUNCTIONS, 'StaticBlock']));
  for (const frame of new Set(frames)) {
    if (frame && frame.type === 'StaticBlock')
      edits.wrap({ start: frame.body[0]!.start, end: frame.body.at(-1)!.end }, '(()=>{', '})()', 'outermost');
  }
}

export function addHolds(probe: string): EditStep {
  return (_code, _id, parse) => {
    const edits = new Edits(parse());
    shieldRisks(edits, probe);
    encloseStaticBlocks(edits);
    shieldPatterns(edits, shieldMarker(probe));
    // These stay marked to the end.
    for (const literal of convertingLiterals(edits.tree, probe)) edits.wrap(literal, ` ${probe}(`, ')');
    return edits;
  };
}

/** The code of a chunk without its holds, and of the same length. */
export function releaseHolds(code: string, probe: string): string {
  const hold = shieldMarker(probe).replaceAll('$', '\\$');
  const holds = new RegExp(`(,${hold}After|${hold}Alone)[\\w$]+=${hold}\\(\\)|,${hold}\\)|${hold}\\(`, 'g');
  return code.replace(holds, (text) => ' '.repeat(text.length));
}
