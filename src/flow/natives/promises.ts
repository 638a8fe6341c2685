import { callBack, type Call } from '../calls.js';
import { Cell } from '../cell.js';
import { awaited, derive, itemAt, iterate, settlers, storeItems } from '../items.js';
import { protocolUse } from '../member.js';
import { writeShape } from '../properties.js';
import { throwValue } from '../reach.js';
import { constructed } from './collections.js';
import type { Models } from './table.js';

function promiseOf({ node, result }: Call, ...values: Cell[]): Cell {
  return result.heap.container(node, 'Promise', ...values.map((value) => awaited(value, node))).cell;
}

function record({ node, result }: Call, fields: Record<string, Cell>): Cell {
  const shape = result.heap.object(node);
  for (const [name, value] of Object.entries(fields)) writeShape(shape, protocolUse(name, node), value);
  return shape.cell;
}

/** The results of a list of promises, position by position where the list is a tuple. */
function allOf(call: Call): Cell {
  const { node, result } = call;
  const { heap } = result;
  const lists = call.argument(0);
  const positions =
    call.written?.[0] && lists.shapes.length === 1 && lists === lists.shapes[0]!.cell
      ? lists.shapes[0]!.positions
      : undefined;
  if (positions === undefined) return heap.container(node, 'Array', awaited(iterate(lists, node), node)).cell;
  return heap.tuple(
    node,
    Array.from({ length: positions }, (_, at) => awaited(itemAt(lists, at), node)),
  ).cell;
}

export function promiseModels(): Models {
  const value = ({ self, node }: Call): Cell =>
    awaited(
      derive(
        self,
        'promises',
        (shape, result) =>
          (shape.builtin === 'Promise' || shape.kind !== 'object' || shape.outerBases.length > 0) && result.add(shape),
      ),
      node,
    );
  const each = (call: Call): Cell => awaited(iterate(call.argument(0), call.node), call.node);
  return {
    Promise: (call, heap) => {
      const [promise, settled] = [constructed(call, 'Promise'), new Cell(heap)];
      callBack(call, 0, settlers(settled, call.node));
      storeItems(promise, settled, call.node);
      return promise;
    },
    'Promise.withResolvers': (call, heap) => {
      const settled = new Cell(heap);
      const [resolve, reject] = settlers(settled, call.node) as [Cell, Cell];
      return record(call, { promise: promiseOf(call, settled), resolve, reject });
    },
    'Promise.resolve': (call) => promiseOf(call, call.argument(0)),
    'Promise.reject': (call) => (throwValue(call.argument(0), call.node), promiseOf(call)),
    'Promise.try': (call) => promiseOf(call, callBack(call, 0, call.argumentsFrom(1))),
    'Promise.all': (call) => promiseOf(call, allOf(call)),
    'Promise.race any': (call) => promiseOf(call, each(call)),
    'Promise.allSettled': (call, heap) =>
      promiseOf(
        call,
        heap.container(
          call.node,
          'Array',
          record(call, { status: heap.text.cell, value: each(call), reason: heap.thrown }),
        ).cell,
      ),
    'Promise.prototype.then': (call, heap) => {
      const mayPassOn =
        !call.written?.[0] ||
        /^(undefined|null)$/.test(call.written[0].getText()) ||
        heap.checker.getTypeAtLocation(call.written[0]).isUnion();
      return promiseOf(
        call,
        callBack(call, 0, [value(call)]),
        callBack(call, 1, [heap.thrown]),
        mayPassOn ? value(call) : heap.nothing,
      );
    },
    'Promise.prototype.catch': (call, heap) => promiseOf(call, value(call), callBack(call, 0, [heap.thrown])),
    'Promise.prototype.finally': (call) => (callBack(call, 0, []), promiseOf(call, value(call))),
  };
}
