import { Callable } from '../functions.js';
import { INDEXES } from '../keys.js';
import type { AbstractObject } from '../objects.js';
import { callEach, elementsOf, forEachObject, read } from '../properties.js';
import type { Call, Values } from '../values.js';
import { alike, type ClassModel, type Model, type ModelledCall } from './model.js';

/** Calls functions with the elements of arrays as their arguments. The first few keep their positions. */
export function apply({ heap, given }: ModelledCall, callees: Values, receivers: Values, lists: Values): Values {
  if (lists === heap.nothing) return callEach(callees, given.further([]), receivers);
  read(heap, lists, heap.tokens.name('length'));
  const positions = INDEXES.map((key) => read(heap, lists, key));
  const spread = given.further(positions, elementsOf(heap, lists));
  spread.isPadded = true;
  return callEach(callees, spread, receivers);
}

/** All calls of a bound function are one, since it can be bound again without end. */
class Bound extends Callable {
  private readonly inner: Call;
  private readonly bound: readonly Values[];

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
      this.forEachLookUp(({ key }) => key === heap.tokens.name(name) && read(heap, targets, key));
  }

  override call(call: Call): void {
    this.pass(call);
    this.inner.once('call', () => callEach(this.targets, this.inner, this.binding.arg(0)));
  }

  override construct(call: Call): void {
    this.pass(call);
    this.inner.once('new', () => forEachObject(this.targets, (target) => target.construct(this.inner, target)));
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

/** `eval` and `Function`. Text that is all there and names no property is harmless: `Function('return this')`. */
export const runText: Model = (call) => {
  const isHarmless = call.written?.every((part) => part.type === 'Literal' && !/[.[{]/.test(String(part.value)));
  if (call.node && !isHarmless) call.heap.facts.codeFromText.add(call.node);
  call.leaveToUnknown();
  return call.heap.unknown.cell;
};

export const FUNCTION: ClassModel = {
  call: runText,
  construct: runText,
  numbers: /^length$/,
  strings: /^name$/,
  members: {
    call(call) {
      const { args, rest, isPadded } = call.given;
      const inner = call.given.further(args.slice(1), rest);
      inner.isPadded = isPadded;
      call.from(1);
      return callEach(call.self, inner, call.arg(0));
    },
    apply: (call) => apply(call, call.self, call.arg(0), call.arg(1)),
    bind: (call) => (call.from(0), new Bound(call.given, call.self).cell),
    ...alike('toString', (call) => (call.asText(call.self), call.anyString)),
  },
};
