// The platform's functions that do something other than reflect on what they are given. Any other is a sink.
import ts from '#typescript';
import { causeAt } from './causes.js';
import { Holder } from './graph.js';
import { Shape, type Value } from './holders.js';
import type { Members } from './members.js';
import { COUNTS, INDEXES, LISTS, LOGS, SERIALISES, type Observer } from './observers.js';
import { parameterAt, receiverOf, resultOf } from './signatures.js';
import type { World } from './world.js';

export interface Call {
  at: ts.Node;
  /** With the receiver first, for a method of `Object.prototype`. */
  values: Value[];
  /** The type of an argument as a key. A cast does not count, since it hides any string. */
  keyAt(position: number): ts.Type;
  result: Value;
  world: World;
  members: Members;
}

type Model = (call: Call) => void;

function observe(observer: Observer, cause: Parameters<typeof causeAt>[0], count = Infinity): Model {
  return ({ values, at, world: { holders, marks } }) => {
    for (const value of values.slice(0, count))
      marks.observe(
        observer.enters ? holders.originsOf(value) : holders.objectsOf(value),
        observer,
        causeAt(cause, at),
      );
  };
}

const all =
  (...models: Model[]): Model =>
  (call) =>
    models.forEach((model) => model(call));

const looksOnly: Model = () => {};

const returnsFirst: Model = ({ values: [first], result, at, world }) =>
  first && world.conversions.convert(first, result, { at });

/** The result is, or holds, members of the first argument. */
const returnsMembers: Model = ({ values: [first], result, at, members, world: { holders, untyped, conversions } }) => {
  const isTyped = first && !first.open && !holders.objectsOf(first).length;
  if (!first || (isTyped && !result.open)) return;
  const read = untyped.readAny(first, at);
  if (result.open) holders.graph.connect(read, result.open, at);
  for (const type of members.elementsOf(first.type)) conversions.convert({ ...first, type }, result, { at });
  for (const target of holders.targetsOf({ type: result.type }))
    holders.graph.connect(read, target, at, first.open ? 'copy' : 'back');
};

const testsKey: Model = ({ values: [first], keyAt, at, members }) =>
  void (first && members.select(first, keyAt(1), at));

const readsKey: Model = all(testsKey, returnsMembers);

const writesKey: Model = ({ values: [first, , value], keyAt, at, members }) =>
  first && value && members.write(first, keyAt(1), value, at);

/** The descriptor's `value`, and what its accessors give and take, are all the member's value. */
const definesKey: Model = (call) => {
  const {
    values: [first, key, descriptor],
    at,
    world,
  } = call;
  if (!first || !key || !descriptor) return;
  const { holders, untyped, conversions } = world;
  const member = holders.untyped(new Holder());
  for (const { symbol, name } of holders.membersOf(holders.checker.getApparentType(descriptor.type))) {
    const value = holders.valueOfMember(symbol!, { at });
    if (name === 'value') conversions.convert(value, member, { at });
    if (name !== 'get' && name !== 'set') continue;
    const [signature, ...others] = value.type.getNonNullableType().getCallSignatures();
    const isInSight = signature?.declaration && !others.length && 'body' in signature.declaration;
    const receiver = isInSight && receiverOf(holders, signature, { at });
    if (receiver) conversions.convert(first, receiver, { at });
    else untyped.attach(first, value);
    if (!isInSight) holders.graph.connect(untyped.call(value, [first], at), member.open!);
    else if (name === 'get') conversions.convert(resultOf(holders, signature, { at }), member, { at });
    // Whatever is assigned to the member is the setter's argument.
    const taken =
      name === 'set' && (isInSight ? parameterAt(holders, signature, 0, { at })?.open : holders.untypedArguments);
    const key = call.keyAt(1);
    if (taken)
      holders.graph.connect(
        key.isStringLiteral() ? untyped.read(first, key.value, at) : untyped.readAny(first, at),
        taken,
        at,
        'back',
      );
  }
  if (descriptor.open) holders.graph.connect(untyped.readAny(descriptor, at), member.open!);
  writesKey({ ...call, values: [first, key, member] });
  returnsFirst(call);
};

/** The first argument comes to have, or to inherit, the members of the others. */
const merges: Model = ({ values: [target, ...sources], result, at, world }) => {
  const { holders, marks, conversions, untyped } = world;
  if (!target) return;
  const whole = holders.objectsOf(target).length ? target : result;
  untyped.merge([target, ...sources]);
  for (const source of sources) {
    const isDictionary = holders.kinds
      .alternativesOf(source.type)
      .some((type) => holders.kinds.of(type).is === 'dictionary');
    if (isDictionary) marks.fill(holders.objectsOf(whole), LISTS, causeAt('overwritten', at));
    if (source.open || isDictionary) untyped.writeAny(whole, source, at);
    marks.observe(holders.objectsOf(source), COUNTS, causeAt('listed', at));

    marks.recordWrite(holders.objectsOf(whole), { value: source, isBeside: true });
    conversions.convert(source, target, { at });
    conversions.convert(source, result, { at });
    // A method that is copied gets the target as `this`.
    for (const shape of holders.objectsOf(source).filter((each) => each instanceof Shape))
      if (
        marks.membersOf(shape).some(({ symbol }) => symbol!.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor))
      )
        for (const origin of holders.objectsOf(target)) holders.graph.connect(origin, shape, at, 'back');
  }
  conversions.convert(target, result, { at });
  if (target.open && result.open) holders.join(target.open, result.open, at);
};

const inherits: Model = ({ values: [prototype], result, at, world }) =>
  prototype && world.conversions.convert(prototype, result, { at });

const returnsData: Model = ({ result, at, world: { holders, marks } }) =>
  marks.fill(holders.targetsOf(result), SERIALISES, causeAt('arrives', at, 'text'));

const throws: Model = ({ values: [first], at, world: { holders, conversions } }) =>
  first && conversions.convert(first, holders.untyped(holders.thrown), { at });

const prints = observe(SERIALISES, 'serialised');
/** A format can ask for more levels, with `%o`, or for all, with `%j`. */
const logs: Model = (call) => {
  const format = call.values[0] && call.keyAt(0);
  const isPlain = call.values.length < 2 || !/%[oj]/.test(format?.isStringLiteral() ? format.value : '');
  (isPlain ? observe(LOGS, 'serialised') : prints)(call);
};
const listsKeys = observe(LISTS, 'listed', 1);
const listsAllKeys = observe(INDEXES, 'listed', 1);
const counts = observe(COUNTS, 'listed', 1);

/** By the interface or namespace that declares it, and the member's name. Calling a constructor has no name. */
const MODELS: [RegExp, Model, mostArguments?: number][] = [
  [/^(String|Number|Boolean|BigInt|Symbol)Constructor\.(is\w+)?$/, looksOnly],
  [/^(Array(Buffer)?Constructor\.is\w+|ObjectConstructor\.is\w*|ErrorConstructor\.captureStackTrace)$/, looksOnly],
  [/^Object\.(isPrototypeOf|toString)$/, looksOnly],
  [/^(ObjectConstructor|Reflect)\.(freeze|seal|preventExtensions|getPrototypeOf|)$/, returnsFirst],
  [/^ObjectConstructor\.keys$/, listsKeys],
  [/^ObjectConstructor\.values$/, all(counts, returnsMembers)],
  [/^ObjectConstructor\.entries$/, all(listsKeys, returnsMembers)],
  [/^(ObjectConstructor\.getOwnProperty(Names|Symbols)|Reflect\.ownKeys)$/, listsAllKeys],
  [/^(Object\.(hasOwnProperty|propertyIsEnumerable)|ObjectConstructor\.hasOwn)$/, testsKey],
  [/^Reflect\.(has|deleteProperty)$/, testsKey],
  [/^Reflect\.get$/, readsKey, 2],
  [/^Reflect\.set$/, writesKey, 3],
  [/^(ObjectConstructor|Reflect)\.defineProperty$/, definesKey],
  [/^(ObjectConstructor\.assign|(ObjectConstructor|Reflect)\.setPrototypeOf)$/, merges],
  [/^ObjectConstructor\.create$/, inherits, 1],
  [/^JSON\.stringify$/, prints],
  [/^JSON\.parse$/, returnsData, 1],
  [/^Console\.(dir|dirxml|table)$/, prints],
  [/^Console\.\w+$/, logs],
  [/^(\w*\.)?structuredClone$/, all(counts, returnsFirst)],
  [/^PromiseConstructor\.reject$/, throws],
];

function pathOf(declaration: ts.SignatureDeclaration | ts.JSDocSignature): string {
  const owner = ts.findAncestor(declaration, (node) => ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node));
  const isMember =
    declaration.parent === owner || declaration.parent.parent === owner || ts.isSourceFile(declaration.parent);
  return isMember
    ? `${(owner as ts.DeclarationStatement)?.name?.text ?? ''}.${(declaration as ts.SignatureDeclaration).name?.getText() ?? ''}`
    : '';
}

const byDeclaration = new WeakMap<ts.Node, { path: string; row?: (typeof MODELS)[number] }>();

/** The platform's function behind a signature: its path, such as `JSON.parse`, and its model if it has one. */
export function builtinOf(
  declaration: NonNullable<ts.Signature['declaration']>,
  argumentCount: number,
): { path: string; model?: Model } {
  if (!byDeclaration.has(declaration)) {
    const path = pathOf(declaration);
    byDeclaration.set(declaration, { path, row: MODELS.find(([pattern]) => pattern.test(path)) });
  }
  const { path, row } = byDeclaration.get(declaration)!;
  return { path, model: row && argumentCount <= (row[2] ?? Infinity) ? row[1] : undefined };
}
