import { callBack, type Call } from '../calls.js';
import { Cell } from '../cell.js';
import { awaited, derive, itemsOf, iterate, storeItems } from '../items.js';
import { protocolUse } from '../member.js';
import { read } from '../properties.js';
import type { Builtin } from '../shape.js';
import type { Model, Models } from './table.js';

/** Arrays stand for their items, and anything else for itself. */
function flattened(values: Cell): Cell {
  return derive(values, 'flat', (shape, result) => {
    if (shape.builtin !== 'Array') result.add(shape, values);
    if (shape.kind !== 'key') itemsOf(shape.cell).flowTo(result);
  });
}

function deeplyFlattened(values: Cell): Cell {
  const all = new Cell(values.heap);
  values.flowTo(all);
  flattened(all).flowTo(all);
  return all;
}

/** The methods that arrays and iterator helpers share. */
export function sequenceModels(kind: Builtin): Models {
  const items = ({ self }: Call): Cell => itemsOf(self);
  const visit = (call: Call): Cell =>
    callBack(call, 0, [items(call), call.result.heap.nothing, call.self], call.args[1]);
  const made = (call: Call, contents: Cell): Cell => call.result.heap.container(call.node, kind, contents).cell;
  return {
    [`${kind}.prototype.forEach some every findIndex findLastIndex`]: (call) => void visit(call),
    [`${kind}.prototype.find findLast`]: (call) => (visit(call), items(call)),
    [`${kind}.prototype.filter`]: (call) => (visit(call), made(call, items(call))),
    [`${kind}.prototype.map`]: (call) => made(call, visit(call)),
    [`${kind}.prototype.flatMap`]: (call) =>
      made(call, kind === 'Array' ? flattened(visit(call)) : iterate(visit(call), call.node)),
    [`${kind}.prototype.reduce reduceRight`]: (call, heap) => {
      const total = new Cell(heap);
      (call.args[1] ?? heap.union(items(call), call.rest)).flowTo(total);
      callBack(call, 0, [total, items(call), heap.nothing, call.self]).flowTo(total);
      return total;
    },
  };
}

export function arrayModels(): Models {
  const store = (call: Call, values: Cell[]): void =>
    values.forEach((value) => storeItems(call.self, value, call.node));
  /** Only a tuple needs to hear that its items moved. */
  const reorder = ({ self, node }: Call): void =>
    self.each((shape) => shape.positions !== undefined && storeItems(shape.cell, itemsOf(shape.cell), node));
  const compare = (call: Call): Cell => callBack(call, 0, [itemsOf(call.self), itemsOf(call.self)]);
  const copyWith: Model = (call, heap) =>
    heap.container(call.node, 'Array', itemsOf(call.self), ...call.argumentsFrom(1)).cell;
  const from = (call: Call): Cell => {
    const source = call.argument(0);
    read(source, protocolUse('length', call.node));
    const values = source.heap.union(
      iterate(source, call.node),
      itemsOf(derive(source, 'array-like', (shape, result) => !shape.builtin && result.add(shape))),
    );
    return call.args[1] ? callBack(call, 1, [values], call.args[2]) : values;
  };
  return {
    ...sequenceModels('Array'),
    Array: (call, heap) =>
      call.form === 'super'
        ? store(call, call.argumentsFrom(0))
        : heap.container(call.node, 'Array', ...call.argumentsFrom(0)).cell,
    'Array.of': (call, heap) => heap.container(call.node, 'Array', ...call.argumentsFrom(0)).cell,
    'Array.from': (call, heap) => heap.container(call.node, 'Array', from(call)).cell,
    'Array.fromAsync': (call, heap) =>
      heap.container(call.node, 'Promise', heap.container(call.node, 'Array', awaited(from(call), call.node)).cell)
        .cell,
    'Array.isArray': () => {},
    'Array.prototype.includes indexOf lastIndexOf': () => {},
    'Array.prototype.join toString toLocaleString': (_, heap) => heap.text.cell,
    'Array.prototype.at pop': (call) => itemsOf(call.self),
    'Array.prototype.shift': (call) => (reorder(call), itemsOf(call.self)),
    'Array.prototype.push': (call) => store(call, call.argumentsFrom(0)),
    'Array.prototype.unshift fill reverse copyWithin': (call) => (
      reorder(call),
      store(call, call.argumentsFrom(0)),
      call.self
    ),
    'Array.prototype.splice': (call, heap) => (
      reorder(call),
      store(call, call.argumentsFrom(2)),
      heap.container(call.node, 'Array', itemsOf(call.self)).cell
    ),
    'Array.prototype.sort': (call) => (reorder(call), compare(call), call.self),
    'Array.prototype.toSorted': (call, heap) => (compare(call), copyWith(call, heap)),
    'Array.prototype.slice toReversed toSpliced with': copyWith,
    'Array.prototype.concat': (call, heap) =>
      heap.container(call.node, 'Array', itemsOf(call.self), ...call.argumentsFrom(0).map(flattened)).cell,
    'Array.prototype.flat': (call, heap) =>
      heap.container(call.node, 'Array', deeplyFlattened(itemsOf(call.self))).cell,
    'Array.prototype.keys': (call, heap) => heap.container(call.node, 'Iterator').cell,
    'Array.prototype.values @iterator': (call, heap) => heap.container(call.node, 'Iterator', itemsOf(call.self)).cell,
    'Array.prototype.entries': (call, heap) =>
      heap.container(call.node, 'Iterator', heap.tuple(call.node, [heap.nothing, itemsOf(call.self)]).cell).cell,
  };
}
