import { callBack, type Call } from '../calls.js';
import type { Cell } from '../cell.js';
import { entriesOf, itemAt, itemsOf, iterate, storeItems } from '../items.js';
import { protocolUse } from '../member.js';
import { KEYS } from '../parts.js';
import { writeShape } from '../properties.js';
import { throwValue } from '../reach.js';
import type { Builtin } from '../shape.js';
import { sequenceModels } from './arrays.js';
import type { Models } from './table.js';

/** What a generator is sent. */
export const SENT = '#sent';

/** The object under construction: a new one, or the instance of a subclass. */
export function constructed(call: Call, kind: Builtin): Cell {
  return call.form === 'super' ? call.self : call.result.heap.container(call.node, kind).cell;
}

function iteratorOf(call: Call, contents: Cell): Cell {
  return contents.heap.container(call.node, 'Iterator', contents).cell;
}

function setEntry(map: Cell, key: Cell, value: Cell, { node }: Call): Cell {
  storeItems(map, key, node, KEYS);
  storeItems(map, value, node);
  return map;
}

/** A step of an iterator, or of an asynchronous one: the two are not told apart. */
function step(call: Call, value: Cell): Cell {
  const { heap } = value;
  const result = heap.object(call.node);
  writeShape(result, protocolUse('value', call.node), value);
  writeShape(result, protocolUse('done', call.node), heap.nothing);
  return heap.union(result.cell, heap.container(call.node, 'Promise', result.cell).cell);
}

export function collectionModels(): Models {
  return {
    Map: (call) => {
      const entries = iterate(call.argument(0), call.node);
      return setEntry(constructed(call, 'Map'), itemAt(entries, 0), itemAt(entries, 1), call);
    },
    'Map.groupBy': (call, heap) => {
      const items = iterate(call.argument(0), call.node);
      return setEntry(
        heap.container(call.node, 'Map').cell,
        callBack(call, 1, [items]),
        heap.container(call.node, 'Array', items).cell,
        call,
      );
    },
    'Map.prototype.has delete clear': () => {},
    'Map.prototype.get': (call) => itemsOf(call.self),
    'Map.prototype.set': (call) => setEntry(call.self, call.argument(0), call.argument(1), call),
    'Map.prototype.getOrInsert': (call) => itemsOf(setEntry(call.self, call.argument(0), call.argument(1), call)),
    'Map.prototype.getOrInsertComputed': (call) =>
      itemsOf(setEntry(call.self, call.argument(0), callBack(call, 1, [call.argument(0)]), call)),
    'Map.prototype.forEach': (call) =>
      void callBack(call, 0, [itemsOf(call.self), itemsOf(call.self, KEYS), call.self], call.args[1]),
    'Map.prototype.keys': (call) => iteratorOf(call, itemsOf(call.self, KEYS)),
    'Map.prototype.values': (call) => iteratorOf(call, itemsOf(call.self)),
    'Map.prototype.entries @iterator': (call) => iteratorOf(call, entriesOf(call.self, call.node)),

    Set: (call) => {
      const set = constructed(call, 'Set');
      storeItems(set, iterate(call.argument(0), call.node), call.node);
      return set;
    },
    'Set.prototype.has delete clear': () => {},
    'Set.prototype.add': (call) => (storeItems(call.self, call.argument(0), call.node), call.self),
    'Set.prototype.forEach': (call) =>
      void callBack(call, 0, [itemsOf(call.self), itemsOf(call.self), call.self], call.args[1]),
    'Set.prototype.keys values @iterator': (call) => iteratorOf(call, itemsOf(call.self)),
    'Set.prototype.entries': (call, heap) =>
      iteratorOf(call, heap.tuple(call.node, [itemsOf(call.self), itemsOf(call.self)]).cell),

    WeakRef: (call, heap) => heap.container(call.node, 'Set', call.argument(0)).cell,
    FinalizationRegistry: (call) => {
      const registry = constructed(call, 'Set');
      callBack(call, 0, [itemsOf(registry)]);
      return registry;
    },
    'Set.prototype.register': (call) => storeItems(call.self, call.argument(1), call.node),
    'Set.prototype.unregister': () => {},
    'Set.prototype.deref': (call) => itemsOf(call.self),

    ...sequenceModels('Iterator'),
    'Iterator.prototype.next': (call) => (
      storeItems(call.self, call.argument(0), call.node, SENT),
      step(call, itemsOf(call.self))
    ),
    'Iterator.prototype.return': (call, heap) => step(call, heap.union(itemsOf(call.self), call.argument(0))),
    'Iterator.prototype.throw': (call) => (throwValue(call.argument(0), call.node), step(call, itemsOf(call.self))),
    'Iterator.prototype.@iterator @asyncIterator take drop': (call) => call.self,
    'Iterator.prototype.toArray': (call, heap) => heap.container(call.node, 'Array', itemsOf(call.self)).cell,
  };
}
