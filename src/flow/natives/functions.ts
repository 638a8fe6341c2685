import ts from '#typescript';
import { call as callEach, forwarder, withArguments, type Call } from '../calls.js';
import type { Cell } from '../cell.js';
import { itemsOf } from '../items.js';
import { observe } from '../observe.js';
import type { Models } from './table.js';

const PRINTED_DEPTH = 2;

/** The expression before `.call`, `.apply` or `.bind`. */
function target({ node, written }: Call): ts.Expression | undefined {
  return written && ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)
    ? node.expression.expression
    : undefined;
}

function forward(outer: Call, callees: Cell, args: Cell[], rest: Cell, details: Partial<Call>): Cell {
  return callEach(callees, {
    ...withArguments(callees.heap, outer.node, args, rest),
    depth: outer.depth + 1,
    bindsSelf: true,
    ...details,
  });
}

export function functionModels(): Models {
  return {
    'Function.prototype.call': (call) =>
      forward(call, call.self, call.args.slice(1), call.rest, { self: call.argument(0), callee: target(call) }),
    'Function.prototype.apply': (call) =>
      forward(call, call.self, [], itemsOf(call.argument(1)), { self: call.argument(0), callee: target(call) }),
    'Function.prototype.bind': (call) => {
      const bound = forwarder(call.node, call.self, call.args.slice(1), {
        self: call.argument(0),
        bindsSelf: true,
        callee: target(call),
        depth: call.depth + 1,
      });
      call.self.each((callee) => callee.thisValue && call.argument(0).flowTo(callee.thisValue));
      // A bound function takes its `name` and `length` from its target.
      bound.slots.each(({ name }) => {
        const { named, counted } = bound.heap;
        if (name === 'name' || name === 'length')
          call.self.each(({ node }) => node && (name === 'name' ? named : counted).add(node));
      });
      return bound.cell;
    },
    'Function.prototype.toString': (_, heap) => heap.text.cell,
    'Reflect.apply': (call) =>
      forward(call, call.argument(0), [], itemsOf(call.argument(2)), {
        self: call.argument(1),
        callee: call.written?.[0],
      }),
    'Reflect.construct': (call, heap) =>
      forward(call, heap.union(call.argument(0), call.argument(2)), [], itemsOf(call.argument(1)), {
        form: 'new',
        bindsSelf: false,
      }),

    Symbol: (call, heap) => heap.key(`@${heap.idOf(call.node)}`).cell,
    'Symbol.for': ({ written }, heap) =>
      (written?.[0] && ts.isStringLiteralLike(written[0]) ? heap.key(`@for ${written[0].text}`) : heap.anySymbol).cell,
    String: (_, heap) => heap.text.cell,
    'Number Boolean BigInt isNaN isFinite parseInt parseFloat clearTimeout clearInterval': () => {},
    'Number.isInteger isSafeInteger isFinite isNaN': () => {},
    'ArrayBuffer.isView': () => {},
    'console.log info warn error debug trace table assert group groupCollapsed': (call) => {
      const [format] = call.written ?? [];
      const sight = format && /%[joO]/.test(format.getText()) ? 'deep' : PRINTED_DEPTH;
      for (const argument of call.argumentsFrom(0))
        observe(argument, sight, { node: call.node, text: 'it is printed here' });
    },
  };
}
