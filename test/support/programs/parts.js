// The parts that random programs are made of. In each, `id` makes top-level names unique, and `$` stands for the value.
// An object has a `key` and an `other` member, both numbers, under names that unrelated objects use too.

export const NAMES = ['alpha', 'beta', 'gamma', 'delta', 'e', 't', 'value', 'size'];

/** Ways to declare an object: top-level code that defines the type `T<id>`, and an expression that makes one. */
export const DECLARATIONS = {
  literal: ({ id, key, other, n }) => [
    `const make${id} = () => ({ ${other}: ${n + 1}, ${key}: ${n} }); type T${id} = ReturnType<typeof make${id}>;`,
    `make${id}()`,
  ],
  interface: ({ id, key, other, n }) => [
    `interface T${id} { ${key}: number; ${other}: number }`,
    `{ ${key}: ${n}, ${other}: ${n + 1} }`,
  ],
  constant: ({ id, key, other, n }) => [
    `const only${id} = { ${key}: ${n}, ${other}: ${n + 1} }; type T${id} = typeof only${id};`,
    `only${id}`,
  ],
  shorthand: ({ id, key, other, n }) => [
    `function make${id}(${key}: number, ${other} = 1) { return { ${key}, ${other} }; } type T${id} = ReturnType<typeof make${id}>;`,
    `make${id}(${n})`,
  ],
  fields: ({ id, key, other, n }) => [`class T${id} { ${key} = ${n}; ${other} = this.${key} + 1; }`, `new T${id}()`],
  parameters: ({ id, key, other, n }) => [
    `class T${id} { constructor(public ${key}: number, public ${other} = ${key} + 1) {} }`,
    `new T${id}(${n})`,
  ],
  inherited: ({ id, key, other, n }) => [
    `class Base${id} { ${key} = ${n}; } class T${id} extends Base${id} { ${other} = ${n + 1}; private own${id} = 1; }`,
    `new T${id}()`,
  ],
  accessor: ({ id, key, other, n }) => [
    `class T${id} { #held = ${n}; ${other} = 1; get ${key}() { return this.#held; } set ${key}(next) { this.#held = next; } }`,
    `new T${id}()`,
  ],
  statics: ({ id, key, other, n }) => [
    `class Holder${id} { static ${key} = ${n}; static ${other} = this.${key} + 1; } type T${id} = { ${key}: number; ${other}: number };`,
    `Holder${id}`,
  ],
  structural: ({ id, key, other, n }) => [
    `interface T${id} { ${key}: number; ${other}: number } class Twin${id} { ${other} = 2; ${key} = ${n}; spare${id} = 3; }`,
    `new Twin${id}()`,
  ],
  mapped: ({ id, key, other, n }) => [
    `type T${id} = Record<'${key}' | '${other}', number>;`,
    `{ ${key}: ${n}, ${other}: ${n + 1} }`,
  ],
  quoted: ({ id, key, other, n }) => [
    `type T${id} = { ${key}: number; ${other}: number };`,
    `{ '${key}': ${n}, ${other}: ${n + 1} }`,
  ],
  filled: ({ id, key, other, n }) => [
    `interface T${id} { ${key}: number; ${other}: number } function make${id}() { const made: any = {}; made.${key} = ${n}; made.${other} = 1; return made; }`,
    `make${id}()`,
  ],
  merged: ({ id, key, other, n }) => [
    `type T${id} = { ${key}: number } & { ${other}: number };`,
    `Object.assign({ ${key}: ${n} }, { ${other}: ${n + 1} })`,
  ],
  prototype: ({ id, key, other, n }) => [
    `interface T${id} { ${key}: number; ${other}: number }`,
    `Object.assign(Object.create({ ${key}: ${n} }), { ${other}: ${n + 1} })`,
  ],
  expando: ({ id, key, other, n }) => [
    `function fn${id}() {} fn${id}.${key} = ${n}; fn${id}.${other} = 1; type T${id} = { ${key}: number; ${other}: number };`,
    `fn${id}`,
  ],
  namespace: ({ id, key, other, n }) => [
    `namespace Space${id} { export let ${key} = ${n}; export let ${other} = 1; } type T${id} = typeof Space${id};`,
    `Space${id}`,
  ],
  parsed: ({ id, key, other, n }) => [
    `interface T${id} { ${key}: number; ${other}: number }`,
    `JSON.parse('{"${key}":${n},"${other}":1}')`,
  ],
  entries: ({ id, key, other, n }) => [
    `type T${id} = { ${key}: number; ${other}: number };`,
    `Object.fromEntries('${key} ${other}'.split(' ').map((name) => [name, ${n}])) as T${id}`,
  ],
  defined: ({ id, key, other, n }) => [
    `interface T${id} { ${key}: number; ${other}: number }`,
    `Object.defineProperty({ ${other}: 1 }, '${key}', { value: ${n}, writable: true, enumerable: true }) as T${id}`,
  ],
};

/** Generic code in a file of its own, where the objects of a whole program meet. */
export const SHARED = `
export const same = <T>(value: T): T => value;
export const loosely = (value: any) => value;
export const apply = <A, B>(value: A, work: (value: A) => B): B => work(value);
export const later = <T>(value: T) => () => value;
export const first = <T>(...values: T[]): T => values[0]!;
export const get = <T, K extends keyof T>(from: T, key: K): T[K] => from[key];
export const set = <T, K extends keyof T>(on: T, key: K, value: T[K]) => { on[key] = value; };
export const show = (value: unknown) => JSON.stringify(value);
export const keysOf = <T extends object>(value: T) => Object.keys(value) as (keyof T)[];
export function copy<T extends object>(from: T): T { const to = {} as T; for (const key in from) to[key] = from[key]; return to; }
export function* yieldAll<T>(values: Iterable<T>) { yield* values; }
export class Box<T> { constructor(public value: T) {} map<U>(work: (value: T) => U) { return new Box(work(this.value)); } }
export class Stack<T> { private items: T[] = []; push(item: T) { this.items.push(item); return this; } pop() { return this.items.pop()!; } }
export class Channel<T> { #listeners: ((value: T) => void)[] = []; on(listener: (value: T) => void) { this.#listeners.push(listener); } send(value: T) { this.#listeners.forEach((listener) => listener(value)); } }
export const registry = new Map<string, unknown>();
`;

/** Ways to pass an object on. `T` stands for its type. */
export const PASSES = {
  generic: () => 'lib.same($)',
  any: () => 'lib.loosely($)',
  unknown: () => '$ as unknown as T',
  callback: () => 'lib.apply($, (each) => each)',
  closure: () => 'lib.later($)()',
  rest: () => 'lib.first(...[$])',
  box: () => 'new lib.Box($).map(lib.same).value',
  stack: () => 'new lib.Stack<T>().push($).pop()',
  channel: () =>
    'lib.apply(new lib.Channel<T>(), (channel) => { let got!: T; channel.on((sent) => { got = sent; }); channel.send($); return got; })',
  registry: ({ id }) => `lib.registry.set('${id}', $).get('${id}') as T`,
  array: () => '[$].filter(Boolean).slice().map((each) => each)[0]!',
  tuple: () => '(([, second]: [number, T]) => second)([0, $])',
  map: () => 'new Map([[1, $]]).get(1)!',
  set: () => '[...new Set([$])][0]!',
  record: ({ id }) => `Object.values<T>({ ['k' + ${id}]: $ })[0]!`,
  nested: ({ other }) => `(({ ${other}: { inner } }) => inner)({ ${other}: { inner: $ } })`,
  generator: () => '[...lib.yieldAll([$])][0]!',
  promise: () => 'await Promise.all([Promise.resolve($)]).then(([each]) => each)',
  thrown: () => '(() => { try { throw $; } catch (caught) { return caught as T; } })()',
  receiver: () => '(function (this: T) { return this; }).call($)',
  bound: () => '((each: T) => each).bind(null, $)()',
  choice: ({ key, other }) => `out.length < 0 ? ({ ${key}: 0, ${other}: 0 } as unknown as T) : $`,
  spread: ({ id }) => `{ ...{ extra${id}: 1 }, ...$ } as unknown as T`,
  assigned: () => 'Object.assign({}, $)',
  copied: () => 'lib.copy($)',
  rebuilt: ({ key, other }) => `{ ${key}: $.${other}, ${other}: $.${key} } as unknown as T`,
  heir: () => 'Object.create($)',
  cloned: () => 'structuredClone({ ...$ }) as T',
  json: () => 'JSON.parse(JSON.stringify({ ...$ }))',
  proxy: () =>
    'new Proxy($, { get: (target, name) => Reflect.get(target, name), set: (target, name, next) => Reflect.set(target, name, next) })',
  // More shapes than an analysis is likely to tell apart, in one container.
  crowd: ({ key, other }) => {
    const strangers = Array.from({ length: 12 }, (_, at) => `.push({ ${at % 2 ? key : other}: ${at}, only${at}: 0 })`);
    return `new lib.Stack<object>()${strangers.join('')}.push($).pop() as T`;
  },
};

/** Ways to observe an object. */
export const OBSERVATIONS = {
  dot: ({ key, other }) => `[$.${key}, $.${other}]`,
  optional: ({ key }) => `($ as T | undefined)?.${key}`,
  pattern: ({ key, other }) => `(({ ${key}, ${other}: renamed = -1 }: T) => [${key}, renamed])($)`,
  written: ({ key, other }) => `[($.${key} = 50), $.${key}, $.${other}]`,
  cast: ({ key }) => `($ as any).${key}`,
  twin: ({ key }) => `((seen: { ${key}: number }) => seen.${key})($)`,
  absent: ({ absent }) => `($ as { ${absent}?: number }).${absent}`,
  added: ({ key, other, absent }) => `[(($ as any).${absent} = 70), $.${key}, $.${other}, ($ as any).${absent}]`,
  quoted: ({ key }) => `$['${key}']`,
  keyed: ({ key }) => `lib.get($, '${key}')`,
  keyedWrite: ({ key }) => `[lib.set($, '${key}', 60), $.${key}]`,
  union: ({ key, other }) => `(['${key}', '${other}'] as const).map((name) => $[name])`,
  computed: ({ key }) => `($ as any)['${key} '.trim()]`,
  castKey: ({ key }) => `$['${key} '.trim() as keyof T]`,
  in: ({ key, absent }) => `['${key}' in $, '${absent}' in $]`,
  own: ({ key }) => `Object.prototype.hasOwnProperty.call($, '${key}')`,
  reflect: ({ key }) => `Reflect.get($, '${key}')`,
  keys: () => 'lib.keysOf($)',
  values: () => 'Object.values($)',
  forIn: () => '(() => { const names: string[] = []; for (const name in $) names.push(name); return names; })()',
  json: () => 'JSON.stringify($)',
  jsonInside: ({ other }) => `lib.show({ ${other}: [$] })`,
  leftOver: ({ key }) => `(({ ${key}, ...others }: T) => [${key}, Object.entries(others)])($)`,
  returned: () => '{ ...$ }',
};

/** Observations that show no name, and so leave the most to rename. */
export const QUIET = ['dot', 'optional', 'pattern', 'written', 'cast', 'twin', 'absent', 'added'];
