import type * as estree from 'estree';
import { isType, type Node } from '../../../syntax/tree.js';
import { keysOf } from '../fields.js';
import { callMethod } from '../properties.js';
import { awaited, iterate, throwValues } from '../protocols.js';
import { compare } from '../text.js';
import { Call, type Values } from '../values.js';
import { assume, assumeCase } from './narrowing.js';
import type { Region } from './regions.js';
import { Walk } from './walk.js';

const JUMPS = ['ReturnStatement', 'ThrowStatement', 'BreakStatement', 'ContinueStatement'] as const;

function declare(walk: Walk, { kind, declarations }: estree.VariableDeclaration): void {
  const { heap } = walk;
  for (const { id, init } of declarations) {
    if (!init && kind === 'var') continue;
    const values = init ? walk.evaluate(init) : heap.nothing;
    walk.bind(id, values);
    if (!kind.endsWith('using')) continue;
    for (const name of ['dispose', 'asyncDispose'])
      awaited(heap, callMethod(values, heap.tokens.symbol(name).key, new Call(heap, id, walk.frame.context, [])));
  }
}

function executeIf(walk: Walk, { test, consequent, alternate }: estree.IfStatement): boolean {
  const path = (outcome: boolean, body: Node | null | undefined) => (): boolean => {
    assume(walk, test, outcome);
    return !!body && walk.execute([body]);
  };
  walk.evaluate(test);
  return walk.locals.join(walk.locals.branch(path(true, consequent)), walk.locals.branch(path(false, alternate)));
}

function executeLoop(walk: Walk, node: estree.ForStatement | estree.WhileStatement | estree.DoWhileStatement): void {
  const { locals } = walk;
  const init = node.type === 'ForStatement' ? node.init : undefined;
  if (init?.type === 'VariableDeclaration') declare(walk, init);
  else if (init) walk.evaluate(init);
  // `continue` skips the rest of the body, so each part starts from the values that hold throughout.
  locals.throughout(init?.end ?? node.start, node.end, () => {
    const isTestedFirst = node.type !== 'DoWhileStatement';
    locals.branch(() => {
      if (isTestedFirst && node.test) {
        walk.evaluate(node.test);
        assume(walk, node.test, true);
      }
      return walk.execute([node.body]);
    });
    const last = node.type === 'ForStatement' ? node.update : isTestedFirst ? undefined : node.test;
    if (last) walk.evaluate(last);
  });
}

function executeEach(walk: Walk, node: estree.ForInStatement | estree.ForOfStatement): void {
  const { heap } = walk;
  const source = walk.evaluate(node.right);
  const items = node.type === 'ForInStatement' ? keysOf(heap, source, 'inherited', ['string']) : iterate(heap, source);
  walk.locals.throughout(node.start, node.end, () => {
    walk.bind(node.left, node.type === 'ForOfStatement' && node.await ? awaited(heap, items) : items);
    walk.execute([node.body]);
  });
}

function executeSwitch(walk: Walk, node: estree.SwitchStatement): void {
  const { heap, locals } = walk;
  const discriminant = walk.evaluate(node.discriminant);
  hoist(
    walk,
    node.cases.flatMap(({ consequent }) => consequent),
  );
  locals.throughout(node.discriminant.end, node.end, () => {
    /** The cases from which control can reach the next one, `null` being the default. */
    let entries: (Node | null)[] = [];
    for (const { test, consequent } of node.cases) {
      if (test)
        locals.branch(() => (compare(heap, discriminant, walk.evaluate(test), () => walk.textReason(test)), false));
      entries.push(test ?? null);
      if (!consequent.length) continue;
      const { exits } = locals.branch(() => {
        if (entries.every((each) => each !== null)) assumeCase(walk, node, entries);
        else if (entries.length === 1) assumeCase(walk, node);
        return walk.execute(consequent);
      });
      if (exits) entries = [];
    }
  });
}

function executeTry(walk: Walk, { block, handler, finalizer, start, end }: estree.TryStatement): boolean {
  const { locals } = walk;
  let exits = false;
  locals.throughout(start, end, () => {
    exits = locals.branch(() => walk.execute([block])).exits;
    const caught = locals.branch(() => {
      if (handler?.param) walk.bind(handler.param, walk.heap.unknown.cell);
      return !handler || walk.execute([handler.body]);
    });
    exits &&= caught.exits;
    if (finalizer) walk.execute([finalizer]);
  });
  return exits;
}

function hoist(walk: Walk, statements: readonly Node[]): void {
  for (const statement of statements) {
    const node = 'declaration' in statement ? (statement.declaration as Node | null) : statement;
    if (node?.type === 'FunctionDeclaration' && node.id) walk.bind(node.id, walk.evaluate(node));
  }
}

/** Tells whether it ends in a jump. */
function executeOne(walk: Walk, node: Node): boolean {
  const { heap, frame } = walk;
  switch (node.type) {
    case 'BlockStatement':
    case 'StaticBlock':
    case 'Program':
      hoist(walk, node.body);
      return walk.execute(node.body);
    case 'IfStatement':
      return executeIf(walk, node);
    case 'TryStatement':
      return executeTry(walk, node);
    case 'ExpressionStatement':
      walk.evaluate(node.expression);
      break;
    case 'VariableDeclaration':
      declare(walk, node);
      break;
    case 'ClassDeclaration':
      walk.evaluate(node);
      break;
    case 'ReturnStatement':
      if (node.argument) walk.evaluate(node.argument).flowsTo(frame.returned);
      break;
    case 'ThrowStatement':
      throwValues(heap, walk.evaluate(node.argument), node);
      break;
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      executeLoop(walk, node);
      break;
    case 'ForInStatement':
    case 'ForOfStatement':
      executeEach(walk, node);
      break;
    case 'SwitchStatement':
      executeSwitch(walk, node);
      break;
    case 'LabeledStatement':
      walk.locals.throughout(node.start, node.end, () => walk.execute([node.body]));
      break;
    case 'ExportNamedDeclaration':
      if (node.declaration) walk.execute([node.declaration]);
      break;
    case 'ExportDefaultDeclaration':
      walk.evaluate(node.declaration as Node).flowsTo(frame.input('default'));
      break;
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'EmptyStatement':
    case 'DebuggerStatement':
    case 'FunctionDeclaration':
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
      break;
    default:
      // The expression that is an arrow's body. Syntax that is not known stops the analysis there.
      walk.evaluate(node).flowsTo(frame.returned);
  }
  return isType(node, JUMPS);
}

function executeSplit(walk: Walk, { key, parts }: Region): boolean {
  const { heap, locals, grammar, frame } = walk;
  const binding = walk.unit.bindingOf(key)!;
  const keys = locals.read(binding);
  let exits = false;
  locals.throughout(parts[0]!.start, parts.at(-1)!.end, () => {
    const before = locals.copy();
    const pass = (values: Values): boolean => {
      const split = new Walk(grammar, frame, before.copy(), true);
      split.locals.narrow(binding, values);
      return split.execute(parts);
    };
    const others = heap.cell();
    exits = pass(others);
    const done = new Set<unknown>();
    keys.forEach((value) => {
      if (done.has(value)) return;
      if (value.key.kind !== 'name' || done.size >= heap.bounds.splitKeys) return others.add(value);
      done.add(value);
      pass(value.cell);
    });
  });
  return exits;
}

export function execute(walk: Walk, statements: readonly Node[]): boolean {
  let exits = false;
  for (let at = 0; at < statements.length; at++) {
    const region = walk.isSplit ? undefined : walk.unit.regions.get(statements[at]!);
    const binding = region && walk.unit.bindingOf(region.key);
    if (region && binding && walk.locals.canNarrow(binding)) {
      exits = executeSplit(walk, region) || exits;
      at += region.parts.length - 1;
    } else exits = executeOne(walk, statements[at]!) || exits;
  }
  return exits;
}
