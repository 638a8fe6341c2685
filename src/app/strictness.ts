// The analysis and Closure read all code as strict, and Closure drops "use strict" wherever it stands. So a script must
// be strict throughout, or else not depend on being sloppy.
import type * as estree from 'estree';
import { isAssigned } from '../syntax/positions.js';
import {
  CLASSES,
  enclosing,
  FUNCTIONS,
  isCallee,
  parentOf,
  type FunctionNode,
  type Node,
  type Tree,
} from '../syntax/tree.js';
import { directivesOf } from './normalise.js';

export type Strictness = { isStrict: boolean } | { obstacle: Node; reason: string };

const OWN_FRAME = ['FunctionDeclaration', 'FunctionExpression'] as const;

function strictDirective({ body }: estree.Program | FunctionNode): Node | undefined {
  const statements = Array.isArray(body) ? body : body.type === 'BlockStatement' ? body.body : [];
  return directivesOf(statements).find(({ directive }) => directive === 'use strict');
}

/** Whether a `this` is that of the script, and not of a function or a class. */
export function isOutermostThis(node: Node): boolean {
  for (let at = node, parent = parentOf(node); parent; at = parent, parent = parentOf(parent)) {
    if (parent.type === 'FunctionDeclaration' || parent.type === 'FunctionExpression') return false;
    if (parent.type === 'StaticBlock' || (parent.type === 'PropertyDefinition' && parent.value === at)) return false;
  }
  return true;
}

function isCalledPlainly(tree: Tree, node: FunctionNode): boolean {
  const parent = parentOf(node);
  const name = parent.type === 'VariableDeclarator' ? parent.id : 'id' in node ? node.id : undefined;
  const uses = (name && tree.variableOf(name)?.references.map(({ identifier }) => identifier as Node)) ?? [];
  return [node, ...uses].some(isCallee);
}

/** The places whose meaning differs between the two modes, each with what it does in sloppy mode. */
function* sloppyUses(tree: Tree): Generator<[Node, string]> {
  const usingThis = new Set(tree.all('ThisExpression').flatMap((node) => enclosing(node, OWN_FRAME) ?? []));
  for (const node of usingThis) if (isCalledPlainly(tree, node)) yield [node, 'gets the global object as `this`'];

  const free = new Set(tree.scopes.globalScope!.through.map(({ identifier }) => identifier.name));
  for (const node of tree.all('FunctionDeclaration')) {
    const holder = parentOf(node);
    const isInBlock = holder.type !== 'Program' && !(FUNCTIONS as readonly string[]).includes(parentOf(holder).type);
    if (isInBlock && free.has(node.id.name)) yield [node, 'uses a function outside the block that declares it'];
  }

  for (const node of tree.all('Identifier').filter(({ name }) => name === 'arguments')) {
    const [frame, parent] = [enclosing(node, OWN_FRAME), parentOf(node)];
    if (!frame?.params.every(({ type }) => type === 'Identifier')) continue;
    const isWritten = frame.params.some((each) => tree.variableOf(each)!.references.some((use) => use.isWrite()));
    if (isWritten || (frame.params.length && parent.type === 'MemberExpression' && isAssigned(parent)))
      yield [node, 'changes a parameter and `arguments` together'];
  }
}

export function strictnessOf(tree: Tree): Strictness {
  if (strictDirective(tree.root)) return { isStrict: true };
  const functions = tree.all(...FUNCTIONS);
  const strict = functions.filter(strictDirective);
  const isWithin = (node: Node, outer: Node): boolean => outer.start <= node.start && node.end <= outer.end;
  if (strict.length) {
    const first = strict.reduce((a, b) => (a.start < b.start ? a : b));
    // An IIFE or a UMD file has all of its code in one strict function, which at most one other function loads.
    const others = functions.filter((node) => !isWithin(node, first));
    if (others.length <= 1 && [...sloppyUses(tree)].every(([node]) => isWithin(node, first))) return { isStrict: true };
    return { obstacle: strictDirective(first)!, reason: 'is strict in some parts and not in others' };
  }
  for (const [obstacle, effect] of sloppyUses(tree))
    if (!enclosing(obstacle, CLASSES)) return { obstacle, reason: `is not strict, and ${effect}` };
  return { isStrict: false };
}
