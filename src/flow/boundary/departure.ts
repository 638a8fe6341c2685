// What other code can do with our objects that leave under one declared type.
import ts from '#typescript';
import { Callable } from '../language/functions.js';
import { ANY_NUMBER, INDEXES, OTHER_LITERAL, type ExactKey, type VagueKey } from '../language/keys.js';
import { AbstractObject, Container } from '../language/objects.js';
import type { Cause, Reason } from '../language/reasons.js';
import { Sink } from '../language/sink.js';
import type { Call, Value, Values } from '../language/values.js';
import { leaveContents } from './containers.js';
import type { Crossings } from './crossings.js';
import { declaredReason, leavingReason } from './party.js';
import type { Resident } from './pool.js';
import type { Shape } from './shapes.js';
import { callIn } from './signatures.js';

function isReadonly({ declarations = [], flags }: ts.Symbol): boolean {
  if (
    !(flags & (ts.SymbolFlags.Property | ts.SymbolFlags.Method | ts.SymbolFlags.SetAccessor | ts.SymbolFlags.Variable))
  )
    return true;
  const isConstant = (node: ts.Declaration): boolean =>
    !!(
      ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly ||
      ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const
    );
  return declarations.length > 0 && declarations.every(isConstant);
}

export class Departure {
  /** The objects of ours that other code holds under this type. */
  readonly held: Values;
  readonly sink = new Sink((value, reason) => this.take(value, reason));
  private readonly made = new Map<'calls' | 'constructs', Call>();
  private readonly containers = new Map<Cause, { values: Values; reason: Reason }>();
  private used: [string, readonly ts.Symbol[]][] | undefined;
  private readonly seen = new Set<Resident>();

  constructor(
    private readonly crossings: Crossings,
    private readonly shape: Shape,
  ) {
    this.held = crossings.heap.roster();
  }

  /** Runs a function that is found on `receivers`, or on no object that the type tells of. */
  run(callee: AbstractObject, receivers?: Values): void {
    const { crossings, shape } = this;
    const { heap, project } = crossings;
    const { calls, constructs } = shape.signatures;
    if (callee.node) heap.factsOf(callee.node).isVisible = true;
    if (calls.length) {
      const declared = calls.flatMap(({ thisParameter }) =>
        thisParameter ? crossings.arrive(project.checker.getTypeOfSymbol(thisParameter)) : [],
      );
      const isBound = receivers && callee instanceof Callable && callee.isMethod;
      for (const each of [...(receivers ? [receivers] : []), ...declared]) callee.call(this.callFor('calls'), each);
      if (!isBound && !declared.length && (!receivers || crossings.party.kind === 'dependency'))
        callee.call(this.callFor('calls'), crossings.receivers);
    }
    if (constructs.length) callee.construct(this.callFor('constructs'), callee);
    else if (shape.classSymbol && shape.type.getConstructSignatures().length)
      crossings.show(
        project.checker.getDeclaredTypeOfSymbol(shape.classSymbol),
        callee.get(heap.name('prototype')).values,
      );
  }

  /** `isNarrowed` means that the object left under another type, which already shows some of its members. */
  show(resident: Resident, isNarrowed = false): void {
    const { heap } = this.crossings;
    if (this.seen.has(resident)) return;
    if (!isNarrowed) this.seen.add(resident);
    const show = (key: ExactKey, members: readonly ts.Symbol[]): void => {
      if (!isNarrowed) this.showMember(resident, key, members);
      else heap.whenSolved(() => resident.shown.has(key) || this.showMember(resident, key, members));
    };
    for (const [name, members] of this.usedMembers) resident.forEachKeyNamed(name, (key) => show(key, members));
  }

  /** The program can have no member that it does not spell. */
  private get usedMembers(): [string, readonly ts.Symbol[]][] {
    const { heap } = this.crossings;
    return (this.used ??= [...this.shape.members].filter(
      ([name]) => name.startsWith('@') || heap.keyOf(name).kind === 'name',
    ));
  }

  private take(value: Value, reason: Reason): void {
    const { crossings, shape } = this;
    if (!(value instanceof AbstractObject) || !value.isOurs) return;
    if (shape.container) this.containersFor(reason).add(value);
    if (shape.isCallable && !value.mayBe('function')) return;
    crossings.visible.admit(value, reason);
    if (value instanceof Container && shape.container) return;
    const resident = crossings.surroundings.pool.admit(value);
    this.held.add(value);
    if (shape.container === 'Iterator' || shape.container === 'Iterable')
      return void value.get(crossings.heap.name('throw')).keep(reason);
    this.show(resident);
    const { party } = crossings;
    party.takeUntyped(value.openTo(party.string.key as VagueKey, party.untyped, reason), reason);
    if (!shape.isCallable) crossings.surroundings.pool.passOff(resident, shape);
    this.showUnnamed(resident);
    this.addOptional(value);
    // It may be an instance of the other side's subclass, whose own fields listing then finds.
    if (shape.classSymbol && value.isInstance)
      value.whenListed(() => value.put(party.string.key, party.untyped, reason));
    this.showIndexed(value, reason);
    // Loggers and reporters take an `Error`, and list what it has.
    if (crossings.party.kind === 'dependency' && shape.platformClass?.endsWith('Error'))
      crossings.party.takeUntyped(value.cell, reason);
    if (value.mayBe('function') && shape.isCallable) this.run(value);
    // Whoever holds a `Function` can call it with anything.
    else if (value.mayBe('function') && shape.platformClass === 'Function')
      crossings.party.takeUntyped(value.cell, reason);
  }

  /** The contents of all that leave for one cause are followed together. */
  private containersFor(reason: Reason): Values {
    let known = this.containers.get(reason.cause);
    if (!known) {
      this.containers.set(reason.cause, (known = { values: this.crossings.heap.roster(), reason: reason.derive() }));
      leaveContents(this.crossings, this.shape, known.values, known.reason);
    }
    known.reason.because(reason);
    return known.values;
  }

  private showMember(resident: Resident, key: ExactKey, members: readonly ts.Symbol[]): void {
    const { crossings, shape } = this;
    const { heap, party } = crossings;
    const { object } = resident;
    for (const member of members) {
      const isOwn = shape.isInProject(member) || !member.declarations?.length;
      const use = (): void => {
        const slot = object.get(key);
        const [declaration] = member.declarations ?? [];
        resident.shown.add(key);
        if (key.kind === 'name')
          slot.keep(
            isOwn && party.kind === 'consumer'
              ? declaredReason(heap, 'public', 'the declarations name it here', declaration)
              : declaredReason(heap, 'foreign', 'it is declared here, outside the build', declaration),
          );
        crossings.leaveAt(member, slot.values, object);
        // A subclass can replace any member. What a base from outside has is inherited, and need not be written.
        const isReplaceable = shape.classSymbol
          ? isOwn || !(member.flags & ts.SymbolFlags.Method)
          : !isReadonly(member) && (isOwn || !(member.flags & ts.SymbolFlags.Method));
        if (!isReplaceable || shape.isInLibrary(member) || object.node?.type === 'Program') return;
        crossings.arriveAt(member).flowsTo(slot.values);
        slot.use('set');
      };
      if (!shape.isInLibrary(member) || resident.has.has(key)) use();
      else resident.whenHas(key, use);
    }
  }

  /** What the program stores under a computed key, or under one such as `'content-type'`, can be a listed member. */
  private showUnnamed(resident: Resident): void {
    const { crossings, shape } = this;
    const { object } = resident;
    if (shape.container) return;
    for (const member of shape.quoted)
      if (!isReadonly(member) && !(member.flags & ts.SymbolFlags.Method))
        object.put(OTHER_LITERAL, crossings.arriveAt(member));
    resident.vagueSlots.forEach(({ key, values }) => {
      const vague = key as VagueKey;
      const named = vague.form === 'computed' && !vague.isHarmlessToWrite ? [...shape.members] : [];
      const spelled = named.flatMap(([name, members]) => (vague.spells(name, () => false) ? members : []));
      for (const member of [...shape.quoted, ...spelled])
        if (!shape.isInLibrary(member)) crossings.leaveAt(member, values, object);
    });
    for (const member of shape.quoted)
      for (const key of INDEXES) if (/^\d/.test(member.name)) crossings.leaveAt(member, object.get(key).values, object);
  }

  /** Other code can set an optional member that the program has not, and listing then finds it. */
  private addOptional(object: AbstractObject): void {
    const { heap } = this.crossings;
    for (const [name, [member]] of this.shape.members) {
      const key = heap.keyOf(name);
      const isOptional =
        member!.flags & ts.SymbolFlags.Optional && !isReadonly(member!) && !this.shape.isInLibrary(member!);
      if (isOptional && key.kind === 'name') object.whenListed(() => object.put(key, heap.nothing));
    }
  }

  private showIndexed(object: AbstractObject, given: Reason): void {
    const { crossings, shape } = this;
    const { heap, party } = crossings;
    for (const { keyType, type, isReadonly, declaration } of shape.container ? [] : shape.indexes) {
      const key = keyType.flags & ts.TypeFlags.Number ? ANY_NUMBER : party.string.key;
      const reason =
        declaration && !shape.isInLibrary(shape.type.symbol ?? {}) ? leavingReason(heap, party, declaration) : given;
      if (key.kind !== 'vague') continue;
      if (keyType.flags & ts.TypeFlags.ESSymbol)
        object.forEachMember(
          (slot) => slot.key.kind === 'symbol' && crossings.leave(type, object.get(slot.key).values, reason),
        );
      else crossings.leave(type, object.gather(key, reason), reason, object);
      // A collection that leaves as a record has met unrelated values, and other code adds nothing to it that way.
      if (!isReadonly && !(object instanceof Container && object.kind !== 'Array'))
        object.put(key, crossings.arrive(type), reason);
    }
  }

  private callFor(kind: 'calls' | 'constructs'): Call {
    let call = this.made.get(kind);
    if (call) return call;
    this.made.set(kind, (call = callIn(this.crossings, this.shape.signatures[kind])));
    if (kind === 'constructs') call.newTarget = this.crossings.heap.cell();
    return call;
  }
}
