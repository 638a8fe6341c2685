// A value that other code made, of a declared type. The type says what else can come with it, and never what cannot.
import ts from '#typescript';
import { ANY_STRING, mayBeNumber, type ExactKey, type Key } from '../language/keys.js';
import type { AbstractObject } from '../language/objects.js';
import type { Reason } from '../language/reasons.js';
import { Sort, type Call, type TypeTag, type Values } from '../language/values.js';
import type { Crossings } from './crossings.js';
import { ForeignObject } from './foreign-object.js';
import { leavingReason } from './party.js';
import { memberName, type Shape } from './shapes.js';
import { callOut } from './signatures.js';

export class Typed extends ForeignObject {
  constructor(
    private readonly crossings: Crossings,
    private readonly shape: Shape,
    private readonly fitting: () => Values,
  ) {
    super(crossings.surroundings, crossings.party);
  }

  get returning(): Values {
    return this.fitting();
  }

  protected get reason(): Reason {
    const { heap, party } = this;
    return party.kind === 'consumer'
      ? heap.reason('public', "it is used on a consumer's value")
      : heap.reason('foreign', "it is used on a dependency's value");
  }

  override get sort(): Sort {
    return Sort.Theirs;
  }

  override mayBe(tag: TypeTag): boolean {
    // A string, too, can have the members of an object type, as it has `length`.
    return this.shape.isCallable
      ? tag === 'function'
      : tag === 'object' || tag === 'function' || this.shape.required.length < 2;
  }

  /** Objects that fit come back beside this one. Functions do not, since every callback would get all of them. */
  protected override oursFor(key: ExactKey): Values {
    const { heap, shape } = this;
    const added = this.isOnlyOurs(key) ? heap.constant(this.additionsFor(key)) : heap.nothing;
    const isInvoker = key.kind === 'name' && ['call', 'apply', 'bind'].includes(key.name);
    return shape.isCallable && !isInvoker && !this.membersAt(key) ? heap.union(this.returning, added) : added;
  }

  override forEachField(listener: (key: Key, values: Values) => void): void {
    const { heap, shape } = this;
    for (const [name, members] of shape.members) {
      const key = name.startsWith('@') || this.isBuiltInMethod(members) ? undefined : heap.keyOf(name);
      if (key) listener(key, heap.union(...shape.members.get(name)!.map((member) => this.crossings.arriveAt(member))));
    }
    for (const { keyType } of shape.indexes)
      if (!(keyType.flags & ts.TypeFlags.Number)) listener(ANY_STRING, this.arrive(ANY_STRING));
    // It may have members beyond its type, which the program reads from a copy after a cast.
    listener(this.party.string.key, shape.indexes.length ? this.arrive(ANY_STRING) : this.party.untyped);
  }

  override unwrap(how: 'iterate' | 'await'): Values {
    const protocol = how === 'await' ? ['then'] : ['@iterator', '@asyncIterator'];
    if (!protocol.some((name) => this.shape.members.has(name))) return how === 'await' ? this.cell : this.party.untyped;
    return this.heap.library.follow(this, how);
  }

  override call(call: Call, receivers: Values): void {
    callOut(this.crossings, this.shape.signatures.calls, call, receivers);
  }

  override construct(call: Call): void {
    callOut(this.crossings, this.shape.signatures.constructs, call, this.heap.nothing);
  }

  override initialise(call: Call): void {
    this.construct(call.once(this.shape, () => call.further(call.args, call.rest)));
  }

  protected override isOnlyOurs(key: Key): boolean {
    if (key.kind !== 'name') return super.isOnlyOurs(key);
    const { shape, party, heap } = this;
    if (party.kind === 'dependency' || shape.members.has(key.name)) return false;
    return shape.hides(key.name) || (shape.isOurClass() && heap.environment.isHiddenEverywhere(key.name));
  }

  protected override additionsFor(key: ExactKey): AbstractObject {
    return key.kind === 'name' && this.shape.isOurClass()
      ? this.surroundings.additions.onInstances
      : super.additionsFor(key);
  }

  protected arrive(key: Key): Values {
    const { heap, shape, crossings } = this;
    const members = this.membersAt(key);
    const listed = heap.union(...(members ?? []).map((member) => crossings.arriveAt(member)));
    if (members && memberName(key) !== '@') return listed;
    if (key.kind === 'name' && key.name === 'prototype' && shape.isCallable)
      return heap.union(
        ...shape.type.getConstructSignatures().map((signature) => crossings.madeByOthers(signature.getReturnType())),
        shape.type.getConstructSignatures().length ? heap.nothing : this.party.untyped,
      );
    // What `require` would give is the default export of a module that declares none.
    if (key.kind === 'name' && key.name === 'default' && this.party.kind === 'dependency') return this.cell;
    const builtIn =
      key.kind === 'name'
        ? ((shape.isCallable ? heap.library.methodOf('Function', key) : undefined) ??
          heap.library.methodOf('Object', key))
        : undefined;
    if (builtIn) return builtIn;
    if (key.kind === 'name' && shape.isCallable && (key.name === 'name' || key.name === 'length'))
      return heap.constant(key.name === 'name' ? this.party.string : heap.number);
    const indexed = this.indexesAt(key).map(({ type }) => crossings.arrive(type));
    const spelled = this.membersSpelledBy(key).map((member) => crossings.arriveAt(member));
    return heap.union(listed, ...indexed, ...spelled, indexed.length ? heap.nothing : this.arriveUnlisted(key));
  }

  protected receive(key: Key, values: Values): void {
    const { crossings, heap, party } = this;
    const [members, indexes] = [this.membersAt(key), this.indexesAt(key)];
    for (const member of members ?? this.membersSpelledBy(key)) crossings.leaveAt(member, values);
    if (key.kind !== 'symbol') values.flowsTo(this.deposits);
    if (members) return;
    for (const { type, declaration } of indexes) crossings.leave(type, values, leavingReason(heap, party, declaration));
    if (!indexes.length) this.receiveUnlisted(key, values);
  }

  /** A subclass's own names are its affair, unless the program never defines them. Any other heir may inherit any name. */
  protected override passesOn(key: ExactKey, heir: AbstractObject): boolean {
    if (this.membersAt(key)) return true;
    if (key.kind !== 'name') return key.kind === 'index';
    const isSubclass = heir.isPrototype || heir.isInstance || heir.mayBe('function');
    const isOpen = (!isSubclass || this.indexesAt(key).length > 0) && !heir.isHidden(key.name);
    return isOpen || this.heap.library.methodOf('Object', key) !== undefined || this.heap.vocabulary.expects(key.name);
  }

  protected override adopt(heir: AbstractObject): void {
    if (heir.node?.type !== 'Program') this.crossings.adopt(this.shape, heir.family);
  }

  /** A collection's methods are inherited, also where a subtype declares them again. */
  private isBuiltInMethod(members: readonly ts.Symbol[]): boolean {
    const { shape, heap } = this;
    const isMethod = (member: ts.Symbol): boolean => !!(member.flags & ts.SymbolFlags.Method);
    if (members.every((member) => shape.isInLibrary(member)))
      return members.every(isMethod) || members[0]!.name === 'size';
    const extendsBuiltIn = (): boolean =>
      [...shape.members.values()].flat().some((member) => isMethod(member) && shape.isInLibrary(member));
    return members.every(isMethod) && heap.library.hasName(members[0]!.name) && extendsBuiltIn();
  }

  private membersAt(key: Key): readonly ts.Symbol[] | undefined {
    return this.shape.members.get(memberName(key) ?? '');
  }

  private membersSpelledBy(key: Key): ts.Symbol[] {
    if (key.kind !== 'vague' && key.kind !== 'index') return [];
    const isSpelled = (name: string): boolean =>
      key.kind === 'index' || key.form === 'number'
        ? /^\d/.test(name)
        : key.form === 'literal'
          ? this.heap.keyOf(name) === key
          : key.spells(name, () => false);
    return [...this.shape.members].flatMap(([name, members]) =>
      !name.startsWith('@') && !this.isBuiltInMethod(members) && isSpelled(name) ? members : [],
    );
  }

  private indexesAt(key: Key): ts.IndexInfo[] {
    const isNumber = key.kind === 'index' || key.kind === 'internal' || (key.kind === 'vague' && mayBeNumber(key));
    return this.shape.indexes.filter(({ keyType }) =>
      keyType.flags & ts.TypeFlags.Number
        ? isNumber
        : key.kind !== 'symbol' || !!(keyType.flags & ts.TypeFlags.ESSymbol),
    );
  }
}
