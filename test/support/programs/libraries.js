// The code that random programs call: `lib.x` is in a module of the program, and `dep.x` in a package that stays an import.

/** Generic code, where the objects of a whole program meet. One declaration on each line. */
export const SHARED = `
export const same = <T>(value: T): T => value;
export const loosely = (value: any) => value;
export const apply = <A, B>(value: A, work: (value: A) => B): B => work(value);
export const later = <T>(value: T) => () => value;
export const first = <T>(...values: T[]): T => values[0]!;
export const last = <T>(values: T[]): T => values[values.length - 1]!;
export const numbers = (values: unknown[]) => values.filter((each) => typeof each === 'number');
export const get = <T, K extends keyof T>(from: T, key: K): T[K] => from[key];
export const set = <T, K extends keyof T>(on: T, key: K, value: T[K]) => { on[key] = value; };
export const invoke = (on: any, name: string) => (typeof on[name] === 'function' ? on[name]() : 'none');
export const atPath = (from: any, path: string) => path.split('.').reduce((at, name) => at[name], from);
export const pick = (from: any, names: string[]): any => names.reduce((to, name) => ({ ...to, [name]: from[name] }), {});
export const show = (value: unknown) => JSON.stringify(value);
export const keysOf = <T extends object>(value: T) => Object.keys(value) as (keyof T)[];
export function copy<T extends object>(from: T): T { const to = {} as T; for (const key in from) to[key] = from[key]; return to; }
export function extend(to: any, ..._: object[]) { for (var at = 1; at < arguments.length; at++) { var from = arguments[at]; for (var key in from) if (Object.prototype.hasOwnProperty.call(from, key)) to[key] = from[key]; } return to; }
export function defaults(options: any, fallback: any) { for (const key in fallback) if (!(key in options)) options[key] = fallback[key]; return options; }
export function clone<T>(from: T): T { if (Array.isArray(from)) return from.map(clone) as T; if (!from || typeof from !== 'object') return from; const to = Object.create(Object.getPrototypeOf(from)); Object.keys(from).forEach((key) => { to[key] = clone((from as any)[key]); }); return to; }
export function merge(to: any, from: any) { for (const [key, each] of Object.entries(from)) { if (key === '__proto__') continue; to[key] = each && typeof each === 'object' ? merge(to[key] ?? {}, each) : each; } return to; }
export function equal(a: any, b: any): boolean { if (a === b) return true; if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false; const keys = Object.keys(a); return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && equal(a[key], b[key])); }
export const mapValues = (from: object, work: (each: unknown) => unknown) => Object.fromEntries(Object.entries(from).map(([key, each]) => [key, work(each)]));
export function mapKeys(from: any, work: (key: string) => string) { const to: any = {}; for (const key of Object.keys(from)) to[work(key)] = from[key]; return to; }
export function zip(keys: PropertyKey[], values: unknown[]) { const to: any = {}; for (let at = 0; at < keys.length; at++) to[keys[at]!] = values[at]; return to; }
export function delegate(from: any) { const to = {}; for (const key in from) Object.defineProperty(to, key, { enumerable: true, configurable: true, get: () => from[key], set(next) { from[key] = next; } }); return to; }
export function reactive<T extends object>(target: T): T { return new Proxy(target, { get(on, key, receiver) { const found = Reflect.get(on, key, receiver); return found && typeof found === 'object' ? reactive(found) : found; } }); }
export function inherit(heir: Function, base: Function) { function Link(this: any) { this.constructor = heir; } Link.prototype = base.prototype; heir.prototype = new (Link as any)(); }
export function mixIn(to: Function, from: Function) { for (const name of Object.getOwnPropertyNames(from.prototype)) if (name !== 'constructor') Object.defineProperty(to.prototype, name, Object.getOwnPropertyDescriptor(from.prototype, name)!); }
export const dispatch = (table: Record<string, (load: any) => any>, action: { kind_: string; load_: unknown }) => table[action.kind_]!(action.load_);
export const link = <T>(next_: { item_?: T } | undefined, item_: T | undefined) => ({ next_, item_ });
export function* yieldAll<T>(values: Iterable<T>) { yield* values; }
export class Box<T> { constructor(public value_: T) {} map_<U>(work: (value: T) => U) { return new Box(work(this.value_)); } }
export class Stack<T> { private items_: T[] = []; push_(item: T) { this.items_.push(item); return this; } pop_() { return this.items_.pop()!; } }
export class Channel<T> { #listeners: ((value: T) => void)[] = []; on_(listener: (value: T) => void) { this.#listeners.push(listener); } send_(value: T) { this.#listeners.forEach((listener) => listener(value)); } }
export class Emitter { private table_: Record<string, Function[]> = Object.create(null); on_(name: string, listener: Function) { (this.table_[name] ??= []).push(listener); } all_(listeners: Record<string, Function>) { for (const name in listeners) this.on_(name, listeners[name]!); } emit_(name: string, ...values: unknown[]) { for (const listener of this.table_[name] ?? []) listener.apply(this, values); } }
export const pool = { free_: [] as object[], release_(each: object) { this.free_[this.free_.length] = each; return this; }, take_(make: () => object) { return this.free_.length ? this.free_.pop()! : make(); } };
export const registry = new Map<string, unknown>();
`;

/** By name: the declared signature, and what the function really does. */
const DEPENDENCY = {
  parse: ['(text: string): any', '(text) => JSON.parse(text)'],
  load: ['<T>(text: string): T', '(text) => JSON.parse(text)'],
  fill: ['<T>(target: T, text: string): T', '(target, text) => Object.assign(target, JSON.parse(text))'],
  clone: ['<T>(value: T): T', '(value) => ({ ...value })'],
  echo: ['<T>(value: T): T', '(value) => value'],
  hold: ['(value: object): void', '(value) => { state = value; }'],
  held: ['(): unknown', '() => state'],
  call: ['<R>(value: unknown, work: (value: unknown) => R): R', '(value, work) => work(value)'],
  callOn: ['<T, R>(work: (this: T) => R, thisArg: T): R', '(work, thisArg) => work.call(thisArg)'],
  raise: ['(value: unknown): never', '(value) => { throw value; }'],
  show: ['(value: unknown): string', '(value) => JSON.stringify(value)'],
  list: ['<T>(value: T): string[]', '(value) => Object.keys(value)'],
  pluck: ['<T, K extends keyof T>(rows: T[], key: K): T[K][]', '(rows, key) => rows.map((row) => row[key])'],
  save: ['(value: any): void', '(value) => { state = JSON.stringify(value); }'],
  saved: ['(): string', '() => state'],
  showResult: ['<T>(make: () => T): string', '(make) => JSON.stringify(make())'],
  showReceiver: ['(work: () => void, thisArg?: any): string', '(work, thisArg) => JSON.stringify(thisArg)'],
};

const MODEL = [
  'export class Model { size(): number; measured(): this; }',
  `exports.Model = class { size() { return 0; } measured() { if (!this.size()) throw new Error('empty'); return this; } };`,
];

/** The files of a CommonJS package, which both `import` and `require` can load, with the named exports only. */
export function dependencyFiles(names) {
  const parts = names.map((name) =>
    name === 'Model'
      ? MODEL
      : [`export function ${name}${DEPENDENCY[name][0]};`, `exports.${name} = ${DEPENDENCY[name][1]};`],
  );
  return {
    'package.json': '{ "main": "index.js" }',
    'index.d.ts': parts.map(([declared]) => declared).join('\n'),
    'index.js': ['let state;', ...parts.map(([, code]) => code)].join('\n'),
  };
}
