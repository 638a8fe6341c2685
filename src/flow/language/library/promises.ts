// A promise holds what it is fulfilled with. A reason for rejection escapes, as all that is thrown does.
import { CONTENTS } from '../keys.js';
import { read } from '../properties.js';
import { awaited, iterate, resolvingFunctions, throwValues } from '../protocols.js';
import type { Values } from '../values.js';
import { requireOwnClass } from './arrays.js';
import { alike, type ClassModel, type Model, type ModelledCall } from './model.js';

const fulfilled: Model = ({ heap, self }) => read(heap, self, CONTENTS);
const items: Model = (call) => awaited(call.heap, iterate(call.heap, call.arg(0)));

function resolvedWith(call: ModelledCall, ...all: Values[]): Values {
  return call.container('Promise', awaited(call.heap, call.heap.union(...all)));
}

/** A static method that gives a promise of what `results` gives. */
const settling =
  (results: Model): Model =>
  (call) => (requireOwnClass(call), resolvedWith(call, results(call)));

const recover = (call: ModelledCall, at: number): Values => call.callBack(call.arg(at), [call.heap.unknown.cell]);

const allSettled: Model = (call) => {
  const { heap } = call;
  const status = heap.constant(...['fulfilled', 'rejected'].map((text) => heap.tokens.string(text)));
  return call.container('Array', call.record({ status, value: items(call), reason: heap.unknown.cell }));
};

export const PROMISE: ClassModel = {
  construct(call) {
    const results = call.heap.cell();
    call.callBack(call.arg(0), resolvingFunctions(call.heap, results));
    return call.container('Promise', results);
  },
  statics: {
    resolve: settling((call) => call.arg(0)),
    reject: settling((call) => (throwValues(call.heap, call.arg(0), call.node), call.heap.nothing)),
    all: settling((call) => call.container('Array', items(call))),
    ...alike('race any', settling(items)),
    allSettled: settling(allSettled),
    withResolvers(call) {
      const results = call.heap.cell();
      const [resolve, reject] = resolvingFunctions(call.heap, results);
      requireOwnClass(call);
      return call.record({ promise: call.container('Promise', results), resolve, reject });
    },
  },
  members: {
    then(call) {
      const [callback] = call.given.args[0]?.constants ?? [];
      const passed = callback?.mayBe('function') && !callback.isUnknown ? call.heap.nothing : fulfilled(call);
      return resolvedWith(call, passed, call.callBack(call.arg(0), [fulfilled(call)]), recover(call, 1));
    },
    catch: (call) => resolvedWith(call, fulfilled(call), recover(call, 0)),
    finally: (call) => (awaited(call.heap, call.callBack(call.arg(0), [])), resolvedWith(call, fulfilled(call))),
  },
};
