// CommonJS without 'use strict' runs in sloppy mode, and the linker puts it into an ES module, which is strict. What the
// two modes read differently is rewritten to mean the same in both:
//
//   (function () { return this; })()      →      (function () { return (this ?? globalThis); })()
//   count = 0755;                         →      globalThis.count = 493;
import type { Scope, Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { inputError, type ClosurizeError } from '../diagnostics/diagnostic.js';
import { Edits } from '../syntax/edits.js';
import type { EditStep } from './module-edits.js';
import { isAssigned, startsConstructorPath } from '../syntax/positions.js';
import { STANDARD_GLOBALS } from '../syntax/standard-globals.js';
import {
  constantKey,
  enclosing,
  isCallee,
  isType,
  OWN_THIS,
  parentOf,
  Tree,
  type FunctionNode,
  type Node,
} from '../syntax/tree.js';

const STARTS_STRICT = /^(?:\s|#!.*\n|\/\/.*\n|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)*(["'])use strict\1/;
const RESERVED = new Set(
  'implements interface let package private protected public static yield await eval'.split(' '),
);
const FROM_NODE = ['module', 'exports', 'require', '__dirname', '__filename'];
const CHANGING_METHODS = new Set(['shift', 'unshift', 'splice', 'reverse', 'sort']);

const memberOf = (object: Node): estree.MemberExpression | undefined => {
  const parent = parentOf(object);
  return parent.type === 'MemberExpression' && parent.object === object ? parent : undefined;
};
const usesOf = (variable: Variable | undefined): Node[] =>
  variable?.references.filter((use) => !use.init).map(({ identifier }) => identifier as Node) ?? [];

/** Text that starts with a parenthesis would continue the line above, if that has no semicolon. */
function separator(node: Node): string {
  let at = node;
  while (at.type !== 'ExpressionStatement' && parentOf(at)?.start === node.start) at = parentOf(at);
  return at.type === 'ExpressionStatement' && isType(parentOf(at), ['Program', 'BlockStatement', 'SwitchCase'])
    ? ';'
    : '';
}

/** The method, and its further arguments, in `[].method.call(value, …)` or `f.apply(value, …)`. */
function lentTo(value: Node): { method?: string; rest: Node[] } | undefined {
  const call = parentOf(value);
  if (call.type !== 'CallExpression' || call.arguments[0] !== value) return undefined;
  if (call.callee.type !== 'MemberExpression' || !/^(call|apply|bind)$/.test(constantKey(call.callee) ?? ''))
    return undefined;
  return { method: constantKey(call.callee.object), rest: call.arguments.slice(1) };
}

/** Whether a use of a function calls it with no receiver, or hands it to code that may. */
function losesReceiver(tree: Tree, use: Node): boolean {
  const [parent, member] = [parentOf(use), memberOf(use)];
  if (!member)
    return (
      isType(parent, ['CallExpression', 'ReturnStatement']) ||
      (parent.type === 'NewExpression' && parent.callee !== use)
    );
  const [receiver] = isCallee(member) ? (parentOf(member) as estree.CallExpression).arguments : [member];
  return !receiver || /^(null|undefined|void 0)$/.test(tree.textOf(receiver));
}

function giveGlobalThis(edits: Edits, node: FunctionNode, uses: Node[]): void {
  const { tree } = edits;
  const parent = parentOf(node);
  const names = [(node as estree.FunctionExpression).id, parent.type === 'VariableDeclarator' ? parent.id : undefined];
  const all = [node, ...names.flatMap((name) => usesOf(name ? tree.variableOf(name) : undefined))];
  // A constructor that tests its receiver calls itself again with `new`.
  const isTested = uses.some((use) => (parentOf(use) as estree.BinaryExpression).operator === 'instanceof');
  // A constructor that is passed as an argument goes to the likes of `util.inherits`.
  const isConstructor = all.some(
    (use) => constantKey(memberOf(use) ?? use) === 'prototype' || startsConstructorPath(use),
  );
  if (isTested || !all.some((use) => (isConstructor ? isCallee(use) : losesReceiver(tree, use)))) return;
  for (const use of uses.filter((each) => !lentTo(each))) edits.replace(use, `${separator(use)}(this??globalThis)`);
}

/** A parameter and its place in `arguments` are one variable, so where that shows, the place stands for both. */
function joinArguments(edits: Edits, scope: Scope, prefix: string): void {
  const node = scope.block as estree.FunctionExpression;
  const uses = usesOf(scope.set.get('arguments'));
  const callees = uses.flatMap((use) => memberOf(use) ?? []).filter((member) => constantKey(member) === 'callee');
  for (const member of callees) edits.replace(member, node.id?.name ?? `${prefix}callee`);
  if (callees.length && !node.id) edits.text.appendLeft(edits.tree.code.indexOf('(', node.start), ` ${prefix}callee`);
  if (!node.params.every(({ type }) => type === 'Identifier')) return;

  const reaches = (use: Node, at: number): boolean => {
    const [key, lent] = [constantKey(memberOf(use) ?? use), lentTo(use)];
    if (lent?.method === 'slice') return !(Number((lent.rest[0] as estree.Literal | undefined)?.value) > at);
    return key === undefined || key === String(at);
  };
  const changes = (use: Node): boolean =>
    isAssigned(memberOf(use) ?? use) || CHANGING_METHODS.has(lentTo(use)?.method ?? '');
  const joined = node.params.flatMap((parameter, at) => {
    const variable = edits.tree.variableOf(parameter)!;
    const isWritten = variable.references.some((use) => use.isWrite());
    return uses.some((use) => reaches(use, at) && (isWritten || changes(use))) ? [{ variable, at }] : [];
  });
  if (joined.length) edits.text.appendLeft(node.body.start + 1, `var ${prefix}arguments=arguments;`);
  for (const { variable, at } of joined) {
    const place = `${prefix}arguments[${at}]`;
    for (const use of variable.references.map(({ identifier }) => identifier as Node)) {
      if ((parentOf(use) as estree.VariableDeclarator).id === use) edits.wrap(use, '', `=${place}`);
      else edits.renameVariable(use, isCallee(use) ? `${separator(use)}(0,${place})` : place);
    }
  }
}

/** A function that is declared in a block is also a variable of the function around it. */
function hoistFromBlock(edits: Edits, node: estree.FunctionDeclaration): void {
  const [variable] = edits.tree.scopes.getDeclaredVariables(node);
  const { scope, name } = variable!;
  const block = parentOf(node);
  const outer = scope.variableScope;
  const isUsedOutside = outer.through.some(({ identifier }) => identifier.name === name);
  const isGoverned = isType(block, ['IfStatement', 'LabeledStatement']);
  if (!isGoverned && (scope === outer || !(isUsedOutside || outer.set.get(name)?.defs[0]?.type === 'Variable'))) return;
  edits.text.prependRight(node.start, `var ${name}=`).appendLeft(node.end, ';');
  if (block.type === 'BlockStatement' && block.body[0] !== node) edits.text.move(node.start, node.end, block.start + 1);
}

/** Such a write fails in silence, and so does one in `Reflect.set`. */
function silenceWrite(
  edits: Edits,
  { left, right, start, end }: estree.AssignmentExpression,
  onlyGetters: ReadonlySet<string | undefined>,
): void {
  const { tree } = edits;
  if (left.type !== 'MemberExpression' || !isType(left.object, ['Identifier', 'ThisExpression']) || left.computed)
    return;
  const variable = tree.variableOf(left.object);
  const declaration = variable?.defs[0]?.node as Node | undefined;
  const value = declaration?.type === 'VariableDeclarator' ? declaration.init : declaration;
  const locks = (call: Node | null | undefined): boolean =>
    call?.type === 'CallExpression' && /^Object\.(freeze|seal|preventExtensions)$/.test(tree.textOf(call.callee));
  const key = constantKey(left);
  const isReadOnly =
    isType(value, ['FunctionExpression', 'FunctionDeclaration']) &&
    variable!.defs[0]!.type !== 'Parameter' &&
    (key === 'name' || key === 'length');
  if (!isReadOnly && !onlyGetters.has(key) && !locks(value) && !usesOf(variable).map(parentOf).some(locks)) return;
  edits.replace(
    { start, end: right.start },
    `${separator(left)}((o,v)=>(Reflect.set(o,"${key}",v),v))(${tree.textOf(left.object)},${tree.code.slice(tree.code.indexOf('=', left.end) + 1, right.start)}`,
  );
  edits.wrap({ start, end }, '', ')');
}

function parseScript(code: string): Tree | undefined {
  try {
    return new Tree(code, 'commonjs');
  } catch {
    // It is an ES module, or the linker will report its error.
    return undefined;
  }
}

function refusal(file: string, code: string, { start }: Node): ClosurizeError {
  const above = code.slice(0, start).split('\n');
  const lineText = code.split(/\r?\n/)[above.length - 1]!;
  return inputError('link-failed', '`with` works only in sloppy mode, and a bundle is strict', {
    span: { file, line: above.length, column: above.at(-1)!.length + 1, length: 'with'.length, lineText },
    remedy: 'leave the module out of the bundle with --external',
  });
}

export function keepSloppyMeaning(prefix: string): EditStep {
  return (code, id) => {
    const isScript = /^[^\0]*\.c?js$/.test(id) && !STARTS_STRICT.test(code);
    const tree = isScript ? parseScript(code) : undefined;
    if (!tree) return undefined;
    for (const statement of tree.all('WithStatement')) throw refusal(id, code, statement);
    const edits = new Edits(tree);
    const sloppy = new Map(
      tree.scopes.scopes.flatMap((scope) =>
        scope.type === 'function' && !scope.isStrict ? [[scope.block as Node, scope]] : [],
      ),
    );
    const isSloppy = (node: Node): boolean =>
      sloppy.has(enclosing(node, [...OWN_THIS, 'ArrowFunctionExpression']) ?? tree.root);

    const receivers = new Map<Node | undefined, Node[]>();
    for (const use of tree.all('ThisExpression')) {
      const frame = enclosing(use, OWN_THIS);
      receivers
        .set(frame, receivers.get(frame) ?? [])
        .get(frame)!
        .push(use);
    }
    for (const node of tree.all('FunctionDeclaration', 'FunctionExpression').filter((each) => sloppy.has(each))) {
      if (receivers.has(node)) giveGlobalThis(edits, node, receivers.get(node)!);
      joinArguments(edits, sloppy.get(node)!, prefix);
      // Of two parameters with one name, the last counts.
      for (const [at, parameter] of node.params.entries())
        if (node.params.slice(at + 1).some((other) => tree.textOf(other) === tree.textOf(parameter)))
          edits.replace(parameter, prefix + at);
    }
    for (const node of tree.all('FunctionDeclaration').filter(isSloppy)) hoistFromBlock(edits, node);
    const keysOf = (kind: string): (string | undefined)[] =>
      tree
        .all('Property', 'MethodDefinition')
        .filter((member) => member.kind === kind)
        .map(constantKey);
    const onlyGetters = new Set(keysOf('get'));
    for (const key of keysOf('set')) onlyGetters.delete(key);
    for (const node of tree.all('AssignmentExpression'))
      if (node.operator === '=' && isSloppy(node)) silenceWrite(edits, node, onlyGetters);
    for (const use of tree.scopes.globalScope!.through) {
      const { name } = use.identifier;
      if (use.isWriteOnly() && !use.from.isStrict && !FROM_NODE.includes(name) && !STANDARD_GLOBALS.has(name))
        edits.renameVariable(use.identifier as Node, `globalThis.${name}`);
    }
    for (const node of tree.all('Identifier'))
      if (RESERVED.has(node.name) && tree.variableOf(node)) edits.renameVariable(node, `${prefix}${node.name}`);
    for (const node of tree.all('UnaryExpression')) {
      if (node.operator === 'delete' && node.argument.type === 'Identifier')
        edits.replace(node, tree.variableOf(node.argument) ? 'false' : `delete globalThis.${node.argument.name}`);
    }
    for (const literal of tree.all('Literal')) {
      const isOctal =
        typeof literal.value === 'number'
          ? /^0\d/.test(literal.raw!)
          : typeof literal.value === 'string' && /\\\d/.test(literal.raw!);
      if (isOctal) edits.replace(literal, JSON.stringify(literal.value));
    }
    return edits;
  };
}
