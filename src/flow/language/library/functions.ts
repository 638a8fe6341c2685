import { Callable } from '../functions.js';
import type { Heap } from '../heap.js';
import { INDEXES } from '../keys.js';
import type { AbstractObject } from '../objects.js';
import { callEach, elementsOf, forEachObject, read } from '../properties.js';
import { iterate } from '../protocols.js';
import { useAsText } from '../text.js';
import { Call, type Values } from '../values.js';
import { arrayOf } from './arrays.js';
import { reasonOf, type Behaviour, type Model, type Models } from './builtin.js';

/** A call with the elements of arrays as its arguments. The first few keep their positions. */
export function spreadCall(call: Call, lists: Values): Call {
  const { heap } = call;
  if (lists === heap.nothing) return call.further([], undefined, call.result);
  read(heap, lists, heap.name('length'));
  const spread = call.further(
    INDEXES.map((key) => read(heap, lists, key)),
    elementsOf(heap, lists),
    call.result,
  );
  spread.isPadded = true;
  return spread;
}

/** All calls of a bound function are one, since it can be bound again without end. */
class Bound extends Callable {
  private readonly inner: Call;
  private readonly bound: readonly Values[];
  private isCalled = false;

  constructor(
    private readonly binding: Call,
    private readonly targets: Values,
  ) {
    const { heap } = binding;
    super(heap, undefined);
    const bound = (this.bound = binding.isPadded ? [] : binding.args.slice(1));
    const rest = heap.cell();
    for (const values of binding.from(bound.length + 1)) values.flowsTo(rest);
    this.inner = binding.further([...bound, ...(binding.rest ? [] : INDEXES.map(() => heap.cell()))], rest);
    this.inner.isPadded = true;
    this.inner.newTarget = heap.cell();
    for (const name of ['name', 'length'])
      this.forEachLookUp(({ key }) => key === heap.name(name) && read(heap, targets, key));
  }

  override call(call: Call): void {
    this.pass(call);
    if (!this.isCalled) callEach(this.targets, this.inner, this.binding.arg(0));
    this.isCalled = true;
  }

  override construct(call: Call): void {
    this.pass(call);
    this.inner.once(Bound, () => forEachObject(this.targets, (target) => target.construct(this.inner, target)));
  }

  override initialise(call: Call, instance: AbstractObject): void {
    this.pass(call);
    this.inner.once(instance, () => forEachObject(this.targets, (target) => target.initialise(this.inner, instance)));
  }

  private pass(call: Call): void {
    const { inner } = this;
    const free = inner.args.slice(this.bound.length);
    free.forEach((values, at) => call.arg(at).flowsTo(values));
    for (const values of call.from(free.length)) values.flowsTo(inner.rest!);
    inner.result.flowsTo(call.result);
  }
}

export const FUNCTION_MEMBERS: Models = {
  call(call: Call, self: Values) {
    const inner = call.further(call.args.slice(1), call.rest, call.result);
    inner.isPadded = call.isPadded;
    callEach(self, inner, call.arg(0));
  },
  apply: (call, self) => void callEach(self, spreadCall(call, call.arg(1)), call.arg(0)),
  bind: (call, self) => new Bound(call, self).cell,
  toString(call: Call, self: Values) {
    useAsText(call.heap, self, reasonOf(call, "a function's source is read here"));
    return call.heap.anyString.cell;
  },
};

/** Text that is all there, and names no property, is harmless: `Function('return this')`. */
function isHarmless({ node }: Call): boolean {
  const parts = node?.type === 'CallExpression' || node?.type === 'NewExpression' ? node.arguments : undefined;
  return !!parts?.every((part) => part.type === 'Literal' && !/[.[{]/.test(String(part.value)));
}

function runText(heap: Heap, call: Call): Values {
  for (const values of call.from(0)) useAsText(heap, values, reasonOf(call, 'code is made from text here'));
  if (call.node) heap.codeFromText.add(call.node);
  return heap.library.unknown.cell;
}

export const evaluateText: Model = (call) => runText(call.heap, call);

export const FUNCTION: Behaviour = {
  makes: 'result',
  call: (call) => (isHarmless(call) ? call.heap.library.unknown.cell : runText(call.heap, call)),
};

/** `setTimeout` and its kin hand their further arguments to the callback. */
export function timer(argumentsFrom: number, handles: Values): Model {
  return (call) => {
    callEach(call.arg(0), call.further(call.args.slice(argumentsFrom), call.rest));
    return handles;
  };
}

export const ERROR: Behaviour = {
  initialise(call, instance) {
    const { heap } = call;
    for (const values of call.from(0)) {
      useAsText(heap, values, reasonOf(call, 'a key that was listed is put in a message here', 'data'));
      instance.define(
        heap.name('cause'),
        read(heap, values, heap.name('cause')),
        'hidden',
        heap.reason('foreign', 'the language sets this name'),
      );
    }
  },
};

/** `AggregateError` and `SuppressedError` hold other errors. */
export const COMPOUND_ERROR: Behaviour = {
  initialise(call, instance) {
    const { heap } = call;
    const reason = heap.reason('foreign', 'the language sets this name');
    ERROR.initialise!(call, instance);
    instance.define(heap.name('errors'), arrayOf(call, iterate(heap, call.arg(0))), 'hidden', reason);
    instance.define(heap.name('error'), call.arg(0), 'hidden', reason);
    instance.define(heap.name('suppressed'), call.arg(1), 'hidden', reason);
  },
};
