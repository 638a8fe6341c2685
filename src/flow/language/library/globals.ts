import type { Heap } from '../heap.js';
import type { ExactKey, Key } from '../keys.js';
import { callEach } from '../properties.js';
import type { Slot } from '../slot.js';
import { Unknown } from '../unknown.js';
import type { Values } from '../values.js';
import { runText } from './functions.js';
import { alike, numeric, type ClassModel, type Model, type Models } from './model.js';
import { toNumber, toText } from './strings.js';

const OWN_NAMES = new Set(['globalThis', 'window', 'self', 'global']);

/** The callback gets the arguments from a position on, and its result is dropped. */
function timer(argumentsFrom: number): Model {
  return (call) => {
    const { heap, given } = call;
    call.from(1);
    callEach(call.arg(0), given.further(given.args.slice(argumentsFrom), given.rest), heap.unknown.cell);
    return heap.unknown.cell;
  };
}

export const GLOBAL_FUNCTIONS: Models = {
  ...alike('setTimeout setInterval', timer(2)),
  ...alike('setImmediate queueMicrotask', timer(1)),
  ...alike('isNaN isFinite', numeric),
  ...alike('parseInt parseFloat', toNumber),
  ...alike('encodeURI encodeURIComponent decodeURI decodeURIComponent escape unescape atob btoa', toText),
  eval: runText,
};

/** Objects of the platform with a member that gives a primitive, which would otherwise be any value that has escaped. */
export const PLATFORM_OBJECTS: Readonly<Record<string, ClassModel>> = {
  performance: { statics: { now: numeric } },
  crypto: { statics: { getRandomValues: (call) => call.arg(0), randomUUID: toText } },
};

/** The object whose properties are the globals. It is unknown code's, apart from the globals that have a model. */
export class GlobalObject extends Unknown {
  constructor(
    heap: Heap,
    private readonly modelled: (name: string) => Values | undefined,
  ) {
    super(heap);
  }

  override put(key: Key, values: Values): Slot {
    const slot = super.put(key, values);
    slot.values.add(this.heap.unknown);
    return slot;
  }

  protected override valuesOf(key: ExactKey): Values {
    const name = key.kind === 'name' ? key.name : '';
    return OWN_NAMES.has(name) ? this.cell : (this.modelled(name) ?? super.valuesOf(key));
  }
}
