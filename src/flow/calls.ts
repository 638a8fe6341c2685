import ts from '#typescript';
import { Cell } from './cell.js';
import type { Heap } from './heap.js';
import { callNative } from './natives/table.js';
import { callOutside } from './outside-calls.js';
import type { Shape } from './shape.js';

export interface Call {
  node: ts.Node;
  args: Cell[];
  /** What any further argument may be, after a spread. */
  rest: Cell;
  self: Cell;
  result: Cell;
  /** `super` constructs into `self`. */
  form: 'call' | 'new' | 'super';
  /** Whether `self` was chosen by `call`, `apply` or `bind`, and not by reading a method. */
  bindsSelf?: boolean;
  /** The expression that gives the callee its type, where the call is made for the program by a native. */
  callee?: ts.Expression;
  /** The argument expressions, where the program itself makes the call. */
  written?: readonly ts.Expression[];
  /** How many natives stand between the program and this call. */
  depth: number;
  argument(at: number): Cell;
  argumentsFrom(at: number): Cell[];
}

function argument(this: Call, at: number): Cell {
  return this.args[at] ?? this.rest;
}

function argumentsFrom(this: Call, at: number): Cell[] {
  return [...this.args.slice(at), this.rest];
}

export function withArguments(heap: Heap, node: ts.Node, args: Cell[], rest = heap.nothing): Call {
  return {
    node,
    args,
    rest,
    self: heap.nothing,
    result: new Cell(heap),
    form: 'call',
    depth: 0,
    argument,
    argumentsFrom,
  };
}

export function invoke(callee: Shape, made: Call): void {
  if (callee.kind === 'outside') return callOutside(callee, made);
  if (callee.kind === 'native') return callNative(callee, made);
  if (made.bindsSelf && callee.thisValue) made.self.flowTo(callee.thisValue);
  callee.invoke?.(made);
}

export function call(callees: Cell, made: Call): Cell {
  callees.each((callee) => invoke(callee, made));
  return made.result;
}

/** A function that the language makes, such as a promise's `resolve`. */
export function callable(heap: Heap, node: ts.Node, behaviour: (made: Call) => void): Shape {
  return Object.assign(heap.object(node, 'Function'), { invoke: behaviour });
}

/** Calls the function that a native was given as an argument. */
export function callBack(outer: Call, at: number, args: Cell[], self?: Cell): Cell {
  const made = withArguments(outer.result.heap, outer.node, args);
  return call(outer.argument(at), {
    ...made,
    ...(self && { self, bindsSelf: true }),
    callee: outer.written?.[at],
    depth: outer.depth + 1,
  });
}

const FOLLOWED_ARGUMENTS = 6;

/** A function that hands all its calls to one call of `target`, so that chains of such functions end. */
export function forwarder(node: ts.Node, target: Cell, leading: Cell[], details: Partial<Call>): Shape {
  const { heap } = target;
  const args = Array.from({ length: FOLLOWED_ARGUMENTS }, () => new Cell(heap));
  const inner = { ...withArguments(heap, node, [...leading, ...args], new Cell(heap)), ...details };
  return callable(heap, node, (made) => {
    args.forEach((cell, at) => made.argument(at).flowTo(cell));
    for (const cell of made.argumentsFrom(args.length)) cell.flowTo(inner.rest);
    const isNew = made.form !== 'call';
    inner.rest.once(isNew, () => call(target, isNew ? { ...inner, form: 'new' } : inner));
    inner.result.flowTo(made.result);
  });
}

/** The objects that a base's constructor returns, which then stand for `this`. */
export function replacementsOf(self: Cell): Cell {
  return self.once('replacements', () => new Cell(self.heap));
}

export function signatureOf({ node, callee, written, result }: Call): ts.Signature | undefined {
  const { checker } = result.heap;
  if (callee) return checker.getNonNullableType(checker.getTypeAtLocation(callee)).getCallSignatures().at(-1);
  const signature = written && ts.isCallLikeExpression(node) ? checker.getResolvedSignature(node) : undefined;
  return signature?.declaration || signature?.parameters.length || (signature && ts.isNewExpression(node))
    ? signature
    : undefined;
}
