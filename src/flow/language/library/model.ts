// Rule 2. A model names what it handles by asking for it. If a call has an argument that the model does not ask for, or
// a receiver that it does not accept, the whole call goes to unknown code as well.
import type { Node } from '../../../syntax/tree.js';
import type { Heap } from '../heap.js';
import { byLanguage, callEach } from '../properties.js';
import { containerOf, plainObjectAt } from '../protocols.js';
import type { Reason } from '../reasons.js';
import { compare, useAsText } from '../text.js';
import type { Call, Value, Values } from '../values.js';

/** How a built-in function moves values. It must say what it returns, which is `heap.nothing` for `undefined`. */
export type Model = (call: ModelledCall) => Values;
export type Models = Readonly<Record<string, Model>>;

/** One model for each of several names. */
export function alike(names: string, model: Model): Models {
  return Object.fromEntries(names.split(' ').map((name) => [name, model]));
}

/** One call of a built-in function, as its model sees it. */
export class ModelledCall {
  readonly heap: Heap;
  readonly node: Node | undefined;
  private readonly asked = new Set<number>();
  private askedFrom = Infinity;

  constructor(
    readonly given: Call,
    /** The values of `this`. */
    readonly self: Values,
  ) {
    [this.heap, this.node] = [given.heap, given.node];
  }

  /** The function has no more parameters than `arity`, and ignores further arguments. */
  run(model: Model, arity: number): void {
    const { args, rest, result } = this.given;
    model(this).flowsTo(result);
    const end = Math.min(arity, this.askedFrom);
    const unasked = args.filter((_, at) => at < end && !this.asked.has(at));
    if (rest && end > Math.max(args.length, this.asked.size)) unasked.push(rest);
    for (const values of unasked) values.whenFilled(() => this.leaveToUnknown());
  }

  leaveToUnknown(): void {
    this.heap.unknown.call(this.given, this.self);
  }

  /** Leaves the call to unknown code if one of the values is not of a sort that the model handles. */
  require(values: Values, isHandled: (value: Value) => boolean): void {
    values.forEach((value) => isHandled(value) || this.leaveToUnknown());
  }

  arg(at: number): Values {
    this.asked.add(at);
    return this.given.arg(at);
  }

  /** The arguments from a position on. */
  from(at: number): Values[] {
    this.askedFrom = Math.min(this.askedFrom, at);
    return this.given.from(at);
  }

  /** The arguments from a position on are only tested or converted to numbers. Any `valueOf` runs in any case. */
  numbersFrom(at: number): Values {
    this.from(at);
    return this.number;
  }

  /** Whether an argument is sure to be there. `undefined` has no token, so only a constant set tells. */
  isSurelyGiven(at: number): boolean {
    return !!this.given.args[at]?.constants?.length;
  }

  /** The arguments as they are written, unless another built-in passes them on. */
  get written(): readonly Node[] | undefined {
    const { node, depth } = this.given;
    return !depth && (node?.type === 'CallExpression' || node?.type === 'NewExpression') ? node.arguments : undefined;
  }

  get number(): Values {
    return this.heap.tokens.number.cell;
  }

  get anyString(): Values {
    return this.heap.tokens.anyString.cell;
  }

  reason(text: string, rule: 'boundary' | 'data' = 'boundary'): Reason {
    return this.heap.reason(rule, text, this.node);
  }

  asText(...all: Values[]): void {
    for (const values of all)
      useAsText(this.heap, values, this.reason('a key that was listed is used as text here', 'data'));
  }

  compare(one: Values, other: Values): Values {
    compare(this.heap, one, other, () => this.reason('a key that was listed is compared here', 'data'));
    return this.number;
  }

  /** A callback is live, whether or not there is anything to call it with. */
  callBack(callbacks: Values, args: Values[], receiver?: Values): Values {
    return callEach(callbacks, this.given.further(args), receiver);
  }

  container(kind: string, contents: Values): Values {
    return containerOf(this.heap, this.node, kind, contents).cell;
  }

  record(members: Record<string, Values>): Values {
    const { heap } = this;
    const record = plainObjectAt(heap, this.node, Object.keys(members).join());
    for (const [name, values] of Object.entries(members))
      record.define(heap.tokens.name(name), values, 'enumerable', byLanguage(heap));
    return record.cell;
  }
}

/** Gives a number or a boolean, and does no more with its arguments than to test them or to convert them to numbers. */
export const numeric: Model = (call) => call.numbersFrom(0);

/** A class or a namespace of the standard library. What it has no model for is unknown code. */
export interface ClassModel {
  call?: Model;
  construct?: Model;
  statics?: Models;
  /** Without these, its `prototype` and its instances are unknown. */
  members?: Models;
  /** The properties of the class or of its instances that hold a number or a boolean, and those that hold a string. */
  numbers?: RegExp;
  strings?: RegExp;
  /** The properties that hold an object. */
  objects?: Readonly<Record<string, (heap: Heap) => Values>>;
  /** Stands for all its functions, where the name of one is computed. */
  anyFunction?: Model;
}
