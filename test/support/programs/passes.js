// Ways to pass an object on. `$` stands for the object, and `T` for its type. See story.js for the notation.

/** A container that holds the object among so many other shapes. */
const amongStrangers =
  (count) =>
  ({ key, other }) => {
    const strangers = Array.from({ length: count }, (_, at) => `{ ${at % 2 ? key : other}: ${at}, only${at}_: 0 }`);
    return `lib.last<object>([${strangers.join(', ')}, $]) as T`;
  };

const WITHIN = {
  generic: () => 'lib.same($)',
  any: () => 'lib.loosely($)',
  unknown: () => '$ as unknown as T',
  callback: () => 'lib.apply($, (each) => each)',
  closure: () => 'lib.later($)()',
  rest: () => 'lib.first(...[$])',
  box: () => 'new lib.Box($).map_(lib.same).value_',
  stack: () => 'new lib.Stack<T>().push_($).pop_()',
  channel: () =>
    'lib.apply(new lib.Channel<T>(), (channel) => { let got!: T; channel.on_((sent) => { got = sent; }); channel.send_($); return got; })',
  registry: ({ id }) => `lib.registry.set('${id}', $).get('${id}') as T`,
  array: () => '[$].filter(Boolean).slice().map((each) => each)[0]!',
  tuple: () => '(([, second]: [number, T]) => second)([0, $])',
  map: () => 'new Map([[1, $]]).get(1)!',
  set: () => '[...new Set([$])][0]!',
  record: ({ id }) => `Object.values<T>({ ['k' + ${id}]: $ })[0]!`,
  nested: ({ other }) => `(({ ${other}: { inner_ } }) => inner_)({ ${other}: { inner_: $ } })`,
  generator: () => '[...lib.yieldAll([$])][0]!',
  promise: () => 'await Promise.all([Promise.resolve($)]).then(([each]) => each)',
  thrown: () => '(() => { try { throw $; } catch (caught) { return caught as T; } })()',
  receiver: () => '(function (this: T) { return this; }).call($)',
  bound: () => '((each: T) => each).bind(null, $)()',
  choice: ({ key, other }) => `out.length < 0 ? ({ ${key}: 0, ${other}: 0 } as unknown as T) : $`,
  spread: ({ id }) => `{ ...{ extra${id}_: 1 }, ...$ } as unknown as T`,
  rebuilt: ({ key, other }) => `{ ${key}: $.${other}, ${other}: $.${key} } as unknown as T`,
  heir: () => 'Object.create($)',
  cloned: () => 'structuredClone({ ...$ }) as T',
  json: () => 'JSON.parse(JSON.stringify({ ...$ }))',
  proxy: () =>
    'new Proxy($, { get: (target, name) => Reflect.get(target, name), set: (target, name, next) => Reflect.set(target, name, next) })',
  crowd: amongStrangers(12),
  multitude: amongStrangers(260),
  deepCalls: () => `${'lib.apply('.repeat(8)}$${', lib.same)'.repeat(8)}`,
  deepObjects: () => `(${'{ down_: '.repeat(9)}$${' }'.repeat(9)})${'.down_'.repeat(9)}`,
  manyKeys: () =>
    `lib.get({ slot39_: $ } as Record<string, T>, lib.last([${Array.from({ length: 40 }, (_, at) => `'slot${at}_'`)}]))`,
  unrelatedType: () => '((each: { unrelated_: string }) => each)($ as never) as unknown as T',
  primitiveType: () => 'lib.same($ as unknown as number) as unknown as T',
  emitter: () =>
    `lib.apply(new lib.Emitter(), (bus) => { let got!: T; bus.on_('moved_', (_: number, sent: T) => { got = sent; }); bus.emit_('moved_', 0, $); return got; })`,
  handlerTable: () =>
    `lib.apply(new lib.Emitter(), (bus) => { let got!: T; bus.all_({ moved_(sent: T) { got = sent; }, left_() {} }); bus.emit_('moved_', $); return got; })`,
  pool: () => 'lib.pool.release_($).take_(() => ({})) as T',
  linkedList: () => 'lib.link(lib.link(undefined, $), undefined).next_!.item_!',
  dispatch: () => `lib.dispatch({ keep_: (each: T) => each, drop_: () => undefined }, { kind_: 'keep_', load_: $ })`,
  visitor: () => `({ onKeep_: (each: T) => each, onDrop_: () => undefined } as any)['on' + lib.same('Keep_')]($)`,
  discriminated: () =>
    `((each: { kind_: 'a'; left_: T } | { kind_: 'b'; right_: T }) => (each.kind_ === 'a' ? each.left_ : each.right_))(lib.last([{ kind_: 'a' as const, left_: undefined! }, { kind_: 'b' as const, right_: $ }]))`,
  narrowed: () => `[1, 'one', [$], null].flatMap((each): T[] => (Array.isArray(each) ? each : []))[0]!`,
  notNarrowedOut: () =>
    `((each: unknown) => (each instanceof Date || typeof each === 'string' ? undefined! : each as T))($)`,
  arguments: () => '(function (..._: unknown[]) { return arguments[1]; })(0, $)',
  applied: () => 'Reflect.apply(lib.same, undefined, [$]) as T',
  defaulted: () => '(({ held_ = $ }: { held_?: T }) => held_)({})',
  setter: () =>
    'lib.apply({ got_: undefined as T | undefined, set put_(next: T) { this.got_ = next; } }, (cell) => ((cell.put_ = $), cell.got_!))',
  weakMap: () => 'new WeakMap([[lib.same, $]]).get(lib.same)!',
  weakRef: () => 'new WeakRef($).deref()!',
  symbolSlot: () => '(() => { const slot = Symbol(); return { ...{ [slot]: $ } }[slot]; })()',
  reduced: () => '[$].reduce((_: T | undefined, each) => each, undefined)!',
  sorted: () => 'Array.from([[$]].flat().concat([]).sort().splice(0).entries())[0]![1]',
  sentToGenerator: () =>
    'lib.apply((function* (): Generator<number, T, T> { return yield 0; })(), (steps) => (steps.next(), steps.next($).value as T))',
  ownIterator: () =>
    'Array.from<T>({ [Symbol.iterator]() { let left = 1; return { next: () => ({ done: !left--, value: $ }) }; } })[0]!',
  thenable: () => '(await { then(done: (each: T[]) => void) { done([$]); } })[0]!',
  rejected: () => 'await Promise.reject([$]).catch(([each]) => each)',
  cause: () => `new Error('', { cause: $ }).cause as T`,
  tagged: () => '((_: unknown, each: T) => each)`${$}`',
  finally: () =>
    '(() => { let got: T | undefined; try { got = $; JSON.parse("{"); got = undefined; } catch {} finally { return got!; } })()',
  globalSlot: ({ id }) => `(((globalThis as any).slot${id}_ = $), (globalThis as any)['slot${id}_'])`,
  untrappedProxy: () => 'new Proxy($, {})',
  forwardingProxy: () =>
    'new Proxy({}, { get: (_, name) => ($ as any)[name], set: (_, name, next) => Reflect.set($, name, next), has: (_, name) => name in $ }) as T',
  reactive: () => 'lib.reactive({ held_: $ }).held_',
  reparented: () => 'Object.setPrototypeOf({}, $)',
  protoLiteral: () => '{ __proto__: $ } as unknown as T',
};

/** Ways to copy `#` member by member. Each is used on the object, and on another that holds it. */
const COPIES = {
  assigned: 'Object.assign({}, #)',
  copied: 'lib.copy(#)',
  extended: 'lib.extend({}, {}, #)',
  withDefaults: 'lib.defaults({}, #)',
  deepCloned: 'lib.clone(#)',
  deepMerged: 'lib.merge(lib.merge({}, #), #)',
  valuesMapped: 'lib.mapValues(#, lib.same)',
  throughEntries: 'Object.fromEntries(Object.entries(#).filter(([, each]) => each !== null))',
  throughMap: 'Object.fromEntries(new Map(Object.entries(#)))',
  throughDescriptors: 'Object.create(Object.getPrototypeOf(#), Object.getOwnPropertyDescriptors(#))',
  zipped: 'lib.zip(Object.keys(#), Object.values(#))',
  delegated: 'lib.delegate(#)',
  prefixed: 'lib.mapKeys(lib.mapKeys(#, (name) => `x${name}`), (name) => name.slice(1))',
  restCopied: '(({ ...all }) => all)(#)',
  copiedByDependency: 'dep.clone(#)',
};

const copies = Object.entries(COPIES).flatMap(([name, copy]) => [
  [name, () => `${copy.replaceAll('#', () => '$')} as unknown as T`],
  [
    `${name}Holder`,
    ({ key, other }) =>
      `((holder) => (${copy.replaceAll('#', 'holder')} as any).${other})({ ${key}: { ${key}: -1, decoy_: -2 }, ${other}: $ })`,
  ],
]);

/** The object leaves, and comes back. */
export const ROUND_TRIPS = {
  typedEcho: ({ host, publicType }) =>
    `${host(`(value: ${publicType()}): ${publicType()}`, '(value) => value')}($) as unknown as T`,
  handle: ({ host }) =>
    `${host('(value: { readonly brand_: 1 }): { readonly brand_: 1 }', '(value) => value')}($ as never) as unknown as T`,
  untypedEcho: ({ host }) => `${host('(value: unknown): unknown', '(value) => value')}($) as T`,
  heldByConsumer: ({ host, publicType }) =>
    `(${host(`(values: ${publicType()}[]): void`, '([value]) => { held = value; }')}([$]), ${host(`(): ${publicType()}`, '() => held')}() as unknown as T)`,
  calledBack: ({ host, publicType }) =>
    `(await new Promise<unknown[]>((done) => ${host(`(get: () => ${publicType()}, put: (value: ${publicType()}) => void): void`, '(get, put) => put(get())')}(() => $, (value) => done([value]))))[0] as T`,
  writtenByConsumer: ({ host, publicType, other }) =>
    `(${host(`(value: ${publicType()}): void`, `(value) => { Reflect.set(value, '${other}', 80); }`)}($), $)`,
  dependencyEcho: () => 'dep.echo($)',
  heldByDependency: () => '(dep.hold($), dep.held() as T)',
  dependencyCallback: () => 'dep.call([$], (each) => (each as T[])[0]!)',
  dependencyReceiver: () => 'dep.callOn(function (this: T) { return this; }, $)',
  thrownByDependency: () => '(() => { try { return dep.raise($); } catch (caught) { return caught as T; } })()',
};

export const PASSES = { ...WITHIN, ...Object.fromEntries(copies), ...ROUND_TRIPS };

/** Those that give the object a member besides `key` and `other`. */
export const ADDING_MEMBERS = new Set(['spread']);
