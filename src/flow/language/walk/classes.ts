import type * as estree from 'estree';
import { keepObjects } from '../filters.js';
import { AbstractObject } from '../objects.js';
import { forEachObject, read } from '../properties.js';
import { derive } from '../derived.js';
import type { Call, Values } from '../values.js';
import { Activations, Closure, Defined } from './closures.js';
import type { Home } from './frame.js';
import { defineMember, keysOf } from './members.js';
import type { Walk } from './walk.js';

class ClassValue extends Defined {
  readonly prototype: AbstractObject;
  readonly bases: Values;
  readonly fields: Activations[] = [];
  body: Closure | undefined;

  constructor(
    walk: Walk,
    node: estree.Class & estree.Node,
    private readonly isDerived = !!node.superClass,
  ) {
    const { heap } = walk;
    super(heap, node, !node.superClass);
    this.prototype = new AbstractObject(heap, node, isDerived ? undefined : heap.library.prototypeOf('Object'));
    this.makePrototype(this.prototype);
    this.bases = heap.cell();
    forEachObject(this.bases, (base) => this.inheritFrom(base));
    forEachObject(read(heap, this.bases, heap.tokens.name('prototype')), (base) => this.prototype.inheritFrom(base));
  }

  override get hasOwnPrototype(): boolean {
    return true;
  }

  override initialise(call: Call, instance: AbstractObject): void {
    const initialised = call.once(this, () => new Set<AbstractObject>());
    if (initialised.has(instance)) return;
    initialised.add(instance);
    this.heap.facts.ofFunction(this.node).isCalled = true;
    this.addFields(instance);
    if (this.body) this.body.initialise(call, instance);
    else if (this.isDerived)
      this.callBase(
        call.once(this.bases, () => this.forward(call)),
        instance.cell,
      );
  }

  /** The base may return another object, which then gets the fields. */
  callBase(call: Call, instances: Values): Values {
    const { heap } = this;
    forEachObject(this.bases, (base) => forEachObject(instances, (instance) => base.initialise(call, instance)));
    const replacements = derive(heap, call.result, keepObjects);
    forEachObject(replacements, (object) => this.addFields(object));
    return replacements;
  }

  /** The call that a default constructor makes. A mixin's class can be its own base here, so the chain is cut short. */
  private forward(call: Call): Call {
    if (call.depth >= this.heap.bounds.indirectCalls) return call;
    const forwarded = call.further(call.args, call.rest);
    forwarded.newTarget = call.newTarget;
    forwarded.result.flowsTo(call.result);
    return forwarded;
  }

  private addFields(instance: AbstractObject): void {
    for (const field of this.fields) field.frameFor(undefined, instance).receiver.add(instance);
  }
}

function addMember(walk: Walk, made: ClassValue, member: estree.ClassBody['body'][number], isFirstWalk: boolean): void {
  const { grammar, frame, heap } = walk;
  const isStatic = member.type === 'StaticBlock' || member.static;
  const home: Home = { object: isStatic ? made : made.prototype };
  if (member.type === 'MethodDefinition') {
    if (member.kind !== 'constructor')
      return defineMember(
        walk,
        home.object,
        member,
        keysOf(walk, member),
        grammar.closure(walk, member.value, home).cell,
      );
    made.body ??= new Closure(walk, member.value, {
      ...home,
      callBase: (call, instances) => made.callBase(call, instances),
    });
    return;
  }
  const keys = member.type === 'PropertyDefinition' ? keysOf(walk, member) : undefined;
  if (!isFirstWalk) return;
  const activations = new Activations(grammar, frame, member, home, (inner) => {
    if (member.type === 'StaticBlock') return void inner.execute([member]);
    const values = member.value ? inner.evaluate(member.value) : heap.nothing;
    forEachObject(inner.frame.receiver, (object) => defineMember(inner, object, member, keys!, values));
  });
  if (isStatic) activations.frameFor(undefined, made).receiver.add(made);
  else made.fields.push(activations);
}

export function evaluateClass(walk: Walk, node: estree.Class & estree.Node): Values {
  let isFirstWalk = false;
  const made = walk.frame.once(node, () => ((isFirstWalk = true), new ClassValue(walk, node)));
  for (const binding of walk.unit.declaredBy(node)) walk.locals.assign(binding, made.cell);
  if (node.id && !walk.unit.bindingOf(node.id)) walk.bind(node.id, made.cell);
  if (node.superClass) walk.evaluate(node.superClass).flowsTo(made.bases);
  if (node.superClass?.type === 'Literal') made.prototype.inheritFrom(null);
  for (const member of node.body.body) addMember(walk, made, member, isFirstWalk);
  return made.cell;
}
