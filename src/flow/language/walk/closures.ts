// Functions of the program. A body is walked when it is first called, so code that cannot run keeps no name.
import type * as estree from 'estree';
import { parentOf, type Node } from '../../../syntax/tree.js';
import type { Operation } from '../../solver/cell.js';
import { Stream } from '../../solver/stream.js';
import { keepObjects } from '../filters.js';
import { Callable } from '../functions.js';
import type { Heap } from '../heap.js';
import { ANY_NUMBER, CONTENTS, indexKey, RETURNED, type ExactKey, type VagueKey } from '../keys.js';
import { AbstractObject, Container, RecordOrArray, type VagueRead } from '../objects.js';
import type { Slot } from '../slot.js';
import { derive } from '../derived.js';
import { forEachObject } from '../properties.js';
import { promiseOf, awaited } from '../protocols.js';
import type { Call, Context, Value, Values } from '../values.js';
import { Frame, type Home } from './frame.js';
import { Walk, type Grammar } from './walk.js';

function extend(context: Context, last: Node | Value): Context {
  const extensions = (context.extensions ??= new Map());
  if (!extensions.has(last)) extensions.set(last, { last, outer: context });
  return extensions.get(last)!;
}

/** The innermost `depth` elements of a context. */
function shorten(heap: Heap, { last, outer }: Context, depth: number): Context {
  return last && depth ? extend(shorten(heap, outer!, depth - 1), last) : heap.noContext;
}

/** A function or a class that the program defines. Its `name` and `length` change unless they are kept. */
export abstract class Defined extends Callable {
  declare readonly node: Node;

  override get(key: ExactKey): Slot {
    const { heap, node } = this;
    if (key.kind === 'name' && key.name === 'name') heap.facts.ofFunction(node).isNameRead = true;
    if (key.kind === 'name' && key.name === 'length') heap.facts.ofFunction(node).isLengthRead = true;
    return super.get(key);
  }

  protected override startVagueRead(key: VagueKey, read: VagueRead): void {
    for (const name of ['name', 'length'])
      if (key.spells(name)) this.get(this.heap.tokens.name(name)).values.flowsTo(read.values);
    super.startVagueRead(key, read);
  }
}

/** Code that runs with a frame of its own for each context. */
export class Activations {
  private readonly frames = new Map<Context, Frame>();

  constructor(
    private readonly grammar: Grammar,
    private readonly scope: Frame,
    private readonly node: Node,
    private readonly home: Home | undefined,
    private readonly run: (walk: Walk) => void,
  ) {}

  /** Code that uses `this` is analysed for each receiver, and a helper for each call, as far as the bounds allow. */
  frameFor(call: Call | undefined, receiver: Value | undefined): Frame {
    const { heap } = this.scope;
    const size = this.node.end - this.node.start;
    const facts = heap.facts.ofFunction(this.node);
    const clones = facts.clones ?? 0;
    const spent = clones >= heap.bounds.clones ? Infinity : (clones + 1) * size;
    let wanted: Context[] = [];
    if (receiver) wanted = spent <= heap.bounds.clonedText ? [extend(heap.noContext, receiver)] : [];
    else if (call?.node && size <= heap.bounds.helperLength) {
      const site = extend(heap.noContext, call.node);
      const chain = extend(shorten(heap, call.context, heap.bounds.callDepth - 1), call.node);
      if (this.frames.has(chain) || spent * 2 <= heap.bounds.clonedText) wanted = [chain];
      else if (this.frames.has(site) || spent <= heap.bounds.clonedText) wanted = [site];
    }
    const known = receiver && this.frames.get(extend(heap.noContext, receiver));
    const [context = heap.noContext] = wanted;
    const frame = known ?? this.frames.get(context);
    if (frame) return frame;
    if (context !== heap.noContext) facts.clones = (facts.clones ?? 0) + 1;
    facts.isCalled = true;
    const created = new Frame(
      heap,
      this.scope.unit,
      this.node,
      context === heap.noContext ? this.scope.context : context,
      this.scope,
      this.home,
    );
    this.frames.set(context, created);
    heap.solver.later(() => this.run(new Walk(this.grammar, created)));
    return created;
  }
}

/** What a generator's frame hands out. */
export function generatorOf(frame: Frame): Container {
  return frame.once(Container, () => new Container(frame.heap, frame.node, 'Iterator'));
}

function listOfArguments(frame: Frame, key: 'rest' | 'arguments'): AbstractObject {
  const { heap, node } = frame;
  return frame.once(key, () => (key === 'rest' ? new Container(heap, node, 'Array') : new RecordOrArray(heap, node)));
}

function resultOf(frame: Frame, { async, generator }: estree.Function): Values {
  const { heap, returned } = frame;
  if (!generator) return async ? frame.once('result', () => promiseOf(heap, frame.node, returned).cell) : returned;
  return frame.once('result', () => {
    generatorOf(frame).put(RETURNED, async ? awaited(heap, returned) : returned);
    generatorOf(frame).put(CONTENTS, heap.nothing);
    generatorOf(frame).isAsync = async;
    return generatorOf(frame).cell;
  });
}

function fill(list: AbstractObject, call: Call, from: number): void {
  call.args.slice(from).forEach((values, at) => list.put(indexKey(at), values));
  if (call.rest) list.put(ANY_NUMBER, call.rest);
}

function runBody(walk: Walk, node: estree.Function): void {
  const { frame, unit, locals } = walk;
  const all = unit.argumentsOf(node);
  if (all) locals.assign(all, listOfArguments(frame, 'arguments').cell);
  for (const parameter of node.params) {
    if (parameter.type === 'RestElement') walk.bind(parameter.argument, listOfArguments(frame, 'rest').cell);
    else walk.bind(parameter, frame.input(frame.heap.purpose(parameter, 'argument')));
  }
  walk.execute([node.body]);
}

/** The frames in which one function runs for the receivers of a set. */
class Entries implements Operation<Value> {
  readonly frames: Stream<Frame>;

  constructor(
    heap: Heap,
    private readonly frameOn: (receiver: Value) => Frame,
  ) {
    this.frames = new Stream(heap.solver);
  }

  visit(receiver: Value): void {
    this.frames.add(this.frameOn(receiver));
  }

  absorb(twin: Entries): void {
    this.frames.forEach((frame) => twin.frames.add(frame));
  }
}

export class Closure extends Defined {
  declare readonly node: estree.Function;
  private readonly activations: Activations;
  private readonly needsReceiver: boolean;

  constructor(
    { grammar, frame }: Walk,
    node: estree.Function,
    private readonly home?: Home,
  ) {
    super(frame.heap, node);
    this.activations = new Activations(grammar, frame, node, home, (walk) => runBody(walk, node));
    this.needsReceiver = frame.unit.needsReceiver(node);
  }

  override get isMethod(): boolean {
    const parent = parentOf(this.node);
    return (
      parent.type === 'MethodDefinition' || (parent.type === 'Property' && (parent.method || parent.kind !== 'init'))
    );
  }

  override get hasOwnPrototype(): boolean {
    const { type, generator, async } = this.node;
    return !!generator || (type !== 'ArrowFunctionExpression' && !this.home && !async);
  }

  override call(call: Call, receivers: Values): void {
    if (!this.needsReceiver) return this.enter(call, this.activations.frameFor(call, undefined), call.result);
    if (receivers.constants?.length === 1) return this.enter(call, this.frameOn(receivers.constants[0]!), call.result);
    const { frames } = receivers.share(this, () => new Entries(this.heap, (receiver) => this.frameOn(receiver)));
    frames.forEach((frame) => this.enter(call, frame, call.result));
    // `undefined` has no token, so the function also runs if no receiver ever comes.
    if (receivers.isEmpty)
      this.heap.solver.whenSolved(
        () => receivers.isEmpty && this.enter(call, this.activations.frameFor(undefined, undefined), call.result),
      );
  }

  override construct(call: Call, newTarget: AbstractObject): void {
    if (this.hasOwnPrototype && !this.node.generator) super.construct(call, newTarget);
  }

  override initialise(call: Call, instance: AbstractObject): void {
    const returned = call.once(Closure, () => {
      const all = this.heap.cell();
      derive(this.heap, all, keepObjects).flowsTo(call.result);
      return all;
    });
    this.enter(call, this.frameOn(instance), returned);
  }

  private frameOn(receiver: Value): Frame {
    const frame = this.activations.frameFor(undefined, receiver);
    frame.receiver.add(receiver);
    return frame;
  }

  private enter(call: Call, frame: Frame, result: Values): void {
    const { node, heap } = this;
    call.once(frame, () => {
      node.params.forEach((parameter, at) => {
        if (parameter.type === 'RestElement') fill(listOfArguments(frame, 'rest'), call, at);
        else call.arg(at).flowsTo(frame.input(heap.purpose(parameter, 'argument')));
      });
      if (node.type !== 'ArrowFunctionExpression' && frame.unit.argumentsOf(node))
        fill(listOfArguments(frame, 'arguments'), call, 0);
      call.newTarget?.flowsTo(frame.input('new.target'));
      resultOf(frame, node).flowsTo(result);
      // The program seldom asks for the `prototype` of a generator function, which its generators inherit from.
      if (node.generator)
        forEachObject(this.slot(heap.tokens.name('prototype')).values, (each) => generatorOf(frame).inheritFrom(each));
    });
  }
}

export function closure(walk: Walk, node: estree.Function, home?: Home): Closure {
  return walk.frame.once(node, () => {
    const made = new Closure(walk, node, home);
    const own = node.type === 'FunctionExpression' && node.id && walk.unit.bindingOf(node.id);
    if (own) walk.frame.cellOf(own).add(made);
    return made;
  });
}
