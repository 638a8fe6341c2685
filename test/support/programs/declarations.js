// Ways to get an object. Each gives top-level code that defines the type `T<id>`, and an expression of that type.
// The object has a `key` and an `other` member, both numbers, and may have a `method`. See story.js for the notation.

const shape = ({ id, key, other }) => `interface T${id} { ${key}: number; ${other}: number }`;
const json = ({ key, other, n }) => `{"${key}":${n},"${other}":${n + 1}}`;
const summing = ({ key, other, method }) => `${method}() { return this.${key} + 2 * this.${other}; }`;
const withPrivates = (words, name, rest = '') =>
  `class ${name} { private ${words.key} = 1; private ${words.other} = 2; ${rest} ${summing(words)} }`;

/** An exported class with private members, and an expression for what the consumer makes of it. */
function exportedClass(words, made, head = '') {
  const { id, key, other, method, host, exported } = words;
  const constructor = 'constructor(options?: object)';
  exported(`Open${id}`, `class Open${id} { private ${key}; private ${other}; ${constructor}; ${method}(): number; }`);
  return [
    `${shape(words)} export ${withPrivates(words, `Open${id}`, `${constructor} { ${head} }`)}`,
    `${host(`(): Open${id}`, `() => ${made(`library.Open${id}`)}`)}() as unknown as T${id}`,
  ];
}

const MADE = {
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
    `class Base${id} { ${key} = ${n}; } class T${id} extends Base${id} { ${other} = ${n + 1}; private own${id}_ = 1; }`,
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
    `interface T${id} { ${key}: number; ${other}: number } class Twin${id} { ${other} = 2; ${key} = ${n}; spare${id}_ = 3; }`,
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
  methods: (words) => [
    `class T${words.id} { ${words.key} = ${words.n}; ${words.other} = 1; ${summing(words)} }`,
    `new T${words.id}()`,
  ],
  literalMethods: (words) => [
    `const make${words.id} = () => ({ ${words.key}: ${words.n}, ${words.other}: 1, ${summing(words)} }); type T${words.id} = ReturnType<typeof make${words.id}>;`,
    `make${words.id}()`,
  ],
  privates: (words) => [
    `${shape(words)} ${withPrivates(words, `Closed${words.id}`)}`,
    `new Closed${words.id}() as unknown as T${words.id}`,
  ],
  overridden: ({ id, key, other, method, n }) => [
    `class Base${id} { ${key} = ${n}; ${method}() { return this.${key}; } } class T${id} extends Base${id} { ${other} = 2; override ${method}() { return super.${method}() + this.${other}; } }`,
    `new T${id}()`,
  ],
  serialisesItself: (words) => [
    `${shape(words)} ${withPrivates(words, `Closed${words.id}`, 'toJSON() { return { ...this }; }')}`,
    `new Closed${words.id}() as unknown as T${words.id}`,
  ],
  serialisesParts: (words) => [
    `${withPrivates(words, `Part${words.id}`)} class T${words.id} { ${words.key} = ${words.n}; ${words.other} = 1; toJSON(): unknown { return { part_: [new Part${words.id}()] }; } }`,
    `new T${words.id}()`,
  ],
  constructorFunction: (words) => [
    `${shape(words)} function Old${words.id}(this: T${words.id}) { this.${words.key} = ${words.n}; } Old${words.id}.prototype.${words.other} = 2;
Old${words.id}.prototype.${words.method} = function () { return this.${words.key} + this.${words.other}; };`,
    `new (Old${words.id} as any)()`,
  ],
  replacedPrototype: (words) => [
    `${shape(words)} const Old${words.id}: any = function (this: T${words.id}) { this.${words.key} = ${words.n}; this.${words.other} = 1; };
Old${words.id}.prototype = { constructor: Old${words.id}, ${summing(words)} };`,
    `new Old${words.id}()`,
  ],
  inheritingFunction: ({ id, key, other, method, n }) => [
    `${shape({ id, key, other })} function Base${id}(this: any, first: number) { this.${key} = first; } Base${id}.prototype.${method} = function () { return this.${other}; };
function Heir${id}(this: any) { Base${id}.apply(this, arguments as any); this.${other} = 2; } lib.inherit(Heir${id}, Base${id});`,
    `new (Heir${id} as any)(${n})`,
  ],
  copiedMixin: ({ id, key, other, method, n }) => [
    `class Able${id} { ${method}(this: any) { return this.${key} + 1; } } class T${id} { ${key} = ${n}; ${other} = 1; } lib.mixIn(T${id}, Able${id});`,
    `new T${id}()`,
  ],
  assignedMixin: (words) => [
    `class T${words.id} { ${words.key} = ${words.n}; ${words.other} = 1; } Object.assign(T${words.id}.prototype, { ${summing(words).replace('()', '(this: any)')} });`,
    `new T${words.id}()`,
  ],
  classMixin: ({ id, key, other, method, n }) => [
    `const able${id} = <B extends new (...all: any[]) => { ${key}: number }>(base: B) => class extends base { ${other} = 2; ${method}() { return this.${key}; } };
class T${id} extends able${id}(class { ${key} = ${n}; }) {}`,
    `new T${id}()`,
  ],
  descriptors: (words) => [
    shape(words),
    `Object.create(Object.prototype, { ${words.key}: { value: ${words.n}, writable: true, enumerable: true }, ${words.other}: { get() { return this.${words.key} + 1; } } })`,
  ],
  array: (words) => [shape(words), `Object.assign([7], { ${words.key}: ${words.n}, ${words.other}: 1 })`],
  builtInHeir: (words) => [
    `class T${words.id} extends Map<string, number> { ${words.key} = ${words.n}; ${words.other} = 1; ${words.key}Total_() { return this.size; } }`,
    `new T${words.id}()`,
  ],
  options: (words) => [
    shape(words),
    `lib.defaults({ ${words.key}: ${words.n} }, { ${words.key}: 0, ${words.other}: 1 })`,
  ],
  optionsOnThis: (words) => [
    `${shape(words)} ${withPrivates(words, `Closed${words.id}`, 'constructor(options: object) { lib.extend(this, options); }')}`,
    `new Closed${words.id}({ ${words.key}: ${words.n} }) as unknown as T${words.id}`,
  ],
  answeringProxy: (words) => [
    shape(words),
    `new Proxy({}, { get: (_, name) => (name === '${words.key}' ? ${words.n} : name === '${words.other}' ? 1 : undefined) }) as T${words.id}`,
  ],
  groups: (words) => [
    shape(words),
    `new RegExp('(?<${words.key}>.)(?<${words.other}>.)').exec('12')!.groups as unknown as T${words.id}`,
  ],
};

/** Data from the consumer or a dependency, under a true type, no type or a false one. */
const ARRIVING = {
  fromConsumer: (words) => [shape(words), `${words.host(`(): ${words.publicType()}`, `() => (${json(words)})`)}()`],
  untypedFromConsumer: (words) => [
    shape(words),
    `${words.host('(): unknown', `() => (${json(words)})`)}() as T${words.id}`,
  ],
  castToClass: (words) => [
    `class T${words.id} { ${words.key} = 0; ${words.other} = 0; ${summing(words)} }`,
    `${words.host('(): unknown', `() => (${json(words)})`)}() as T${words.id}`,
  ],
  underAnotherType: (words) => [
    shape(words),
    `${words.host('(): { unrelated_?: string }', `() => (${json(words)})`)}() as unknown as T${words.id}`,
  ],
  promised: (words) => [
    shape(words),
    `(await ${words.host('(): Promise<any[]>', `async () => [${json(words)}]`)}())[0]`,
  ],
  watchedByConsumer: (words) => [
    shape(words),
    `${words.host(`(): ${words.publicType()}`, `() => ({ ${words.other}: 1, get ${words.key}() { return notes.push('read'); }, set ${words.key}(next) { notes.push(next); } })`)}()`,
  ],
  hydrated: (words) => [
    `${shape(words)} ${withPrivates(words, `Closed${words.id}`)}`,
    `Object.assign(new Closed${words.id}(), ${words.host('(): Record<string, unknown>', `() => (${json(words)})`)}()) as unknown as T${words.id}`,
  ],
  publicOptions: (words) => [
    `${shape(words)} ${withPrivates(words, `Closed${words.id}`, 'constructor(options: object) { Object.assign(this, options); }')}`,
    `new Closed${words.id}(${words.host(`(): Partial<${words.publicType()}>`, `() => ({ ${words.key}: ${words.n} })`)}()) as unknown as T${words.id}`,
  ],
  fromDependency: (words) => [shape(words), `dep.parse('${json(words)}')`],
  typedByCaller: (words) => [
    `class T${words.id} { ${words.key} = 0; ${words.other} = 0; ${summing(words)} }`,
    `dep.load<T${words.id}>('${json(words)}')`,
  ],
  filledByDependency: (words) => [
    `${shape(words)} ${withPrivates(words, `Closed${words.id}`)}`,
    `dep.fill(new Closed${words.id}(), '${json(words)}') as unknown as T${words.id}`,
  ],
  dependencyHeir: (words) => [
    `class T${words.id} extends dep.Model { ${words.key} = ${words.n}; ${words.other} = 1; override size() { return this.${words.key}; } }`,
    `new T${words.id}().measured()`,
  ],
  builtByConsumer: (words) => exportedClass(words, (name) => `new ${name}()`),
  configuredByConsumer: (words) =>
    exportedClass(words, (name) => `new ${name}(${json(words)})`, 'Object.assign(this, options);'),
  extendedByConsumer: (words) =>
    exportedClass(
      words,
      (name) =>
        `new (class extends ${name} { a = 90; n = 91; r = 92; ${words.method}() { return super.${words.method}() + this.a + this.n + this.r; } })()`,
    ),
};

export const DECLARATIONS = { ...MADE, ...ARRIVING };

/** Those whose object has members that a type with only `key` and `other` hides, or members that are private. */
export const WITH_HIDDEN_MEMBERS = new Set([
  'inherited',
  'structural',
  'privates',
  'literalMethods',
  'optionsOnThis',
  'hydrated',
  'publicOptions',
  'filledByDependency',
  'builtByConsumer',
  'configuredByConsumer',
  'extendedByConsumer',
]);
