// A promise holds what it is fulfilled with. Reasons for rejection go where thrown values go.
import { CONTENTS } from '../keys.js';

import { byLanguage, callEach, callMethod, read } from '../properties.js';
import { awaited, containerOf, iterate, plainObjectAt, promiseOf, settlers } from '../protocols.js';
import type { Call, Values } from '../values.js';
import { arrayOf, callBack, constructedBy, sameKind } from './arrays.js';
import type { Behaviour, Model, Models } from './builtin.js';

export function recordOf({ heap, node }: Call, members: Record<string, Values>): Values {
  const record = plainObjectAt(heap, node, Object.keys(members).join());
  for (const [name, values] of Object.entries(members))
    record.define(heap.name(name), values, 'enumerable', byLanguage(heap));
  return record.cell;
}

export const PROMISE: Behaviour = {
  makes: 'Promise',
  initialise: (call, instance) =>
    void callBack(call, settlers(call.heap, instance.put(CONTENTS, call.heap.nothing).values)),
};

function chain(call: Call, self: Values, onFulfilled: Values, onRejected: Values): Values {
  const { heap } = call;
  const fulfilled = read(heap, self, CONTENTS);
  const results = [
    callBack(call, [fulfilled], undefined, onFulfilled),
    callBack(call, [heap.caught], undefined, onRejected),
  ];
  // Unless a function is written in place, there may be none, and the value passes through.
  const passed = onFulfilled.constants?.length ? heap.nothing : fulfilled;
  return sameKind(call, self, 'Promise', awaited(heap, heap.union(passed, ...results)));
}

export const PROMISE_MEMBERS: Models = {
  then: (call, self) => chain(call, self, call.arg(0), call.arg(1)),
  catch: (call, self) => callMethod(self, call.heap.name('then'), call.further([call.heap.nothing, call.arg(0)])),
  finally: (call, self) => (
    awaited(call.heap, callBack(call, [])),
    chain(call, self, call.heap.nothing, call.heap.nothing)
  ),
};

function settled(call: Call, self: Values, values: Values): Values {
  const { heap } = call;
  const results = awaited(heap, values);
  const executor = heap.library.unknown.cell;
  return heap.union(
    containerOf(heap, call.node, 'Promise', results).cell,
    constructedBy(call, self, CONTENTS, results, [executor]),
  );
}

const each = (call: Call): Values => awaited(call.heap, iterate(call.heap, call.arg(0)));
const first: Model = (call, self) => settled(call, self, each(call));

export const PROMISE_STATICS: Models = {
  resolve: (call, self) => settled(call, self, call.arg(0)),
  reject: (call, self) => (call.arg(0).flowsTo(call.heap.thrown), settled(call, self, call.heap.nothing)),
  all: (call, self) => settled(call, self, arrayOf(call, each(call))),
  race: first,
  any: first,
  allSettled(call, self) {
    const { heap } = call;
    const status = heap.constant(...['fulfilled', 'rejected'].map((text) => heap.string(text)));
    return settled(call, self, arrayOf(call, recordOf(call, { status, value: each(call), reason: heap.caught })));
  },
  try: (call, self) => settled(call, self, callEach(call.arg(0), call.further(call.args.slice(1), call.rest))),
  withResolvers(call) {
    const { heap } = call;
    const results = heap.cell();
    const [resolve, reject] = settlers(heap, results) as [Values, Values];
    return recordOf(call, { promise: promiseOf(heap, call.node, results).cell, resolve, reject });
  },
};
