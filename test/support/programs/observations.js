// Ways to observe an object, which `$` stands for. Each gives primitives, or arrays of them. See story.js.

const DIRECT = {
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
  values: () => 'lib.numbers(Object.values($))',
  forIn: () => '(() => { const names: string[] = []; for (const name in $) names.push(name); return names; })()',
  json: () => 'JSON.stringify($)',
  jsonInside: ({ other }) => `lib.show({ ${other}: [$] })`,
  leftOver: ({ key }) => `(({ ${key}, ...others }: T) => [${key}, Object.keys(others)])($)`,
  called: ({ method }) => `($ as any).${method}?.()`,
  calledByName: ({ method }) => `lib.invoke($, '${method}')`,
  borrowed: ({ key, other, method }) => `($ as any).${method}?.call({ ${key}: 3, ${other}: 4 })`,
  hasMethod: ({ method }) => `typeof ($ as any).${method}`,
  deleted: ({ key, other }) =>
    `[Reflect.deleteProperty($, '${other}'), delete ($ as any).${key}, $.${key}, $.${other}]`,
  counted: () => 'Object.keys($).length',
  path: ({ key, other }) => `lib.atPath({ ${other}: $ }, '${other}.${key}')`,
  picked: ({ key, other }) => `((part) => [part.${key}, part.${other}])(lib.pick($, ['${key}']))`,
  replacer: () =>
    '(() => { const names: string[] = []; JSON.stringify($, (name, each) => (names.push(name), each)); return names; })()',
  allowList: ({ key }) => `JSON.stringify($, ['${key}'])`,
  trapped: ({ key }) =>
    `(() => { const names: string[] = []; const seen = new Proxy($, { get: (target, name) => (names.push(String(name)), (target as any)[name]) }); return [seen.${key}, names]; })()`,
  hasInstance: () =>
    '$ instanceof class { static [Symbol.hasInstance](each: object) { return Object.keys(each).join().length % 2 > 0; } }',
  caught: ({ absent }) =>
    `(() => { try { ($ as any).${absent}.deeper_; return 'present'; } catch { return 'absent'; } })()`,
  equalToTwin: ({ key, other }) =>
    `[lib.equal({ ...$ }, { ${key}: $.${key}, ${other}: $.${other} }), lib.equal($, { ${key}: -1, ${other}: -1 })]`,
  equalToParsed: ({ key, other }) =>
    `lib.equal({ ...$ }, JSON.parse('{"${key}":' + ($.${key} | 0) + ',"${other}":' + ($.${other} | 0) + '}'))`,
};

/** What is done with the list of its `names`. Some uses show a name's text, and some only use it as a key again. */
const KEY_USES = {
  lookedUp: () => 'lib.numbers(names.map((name) => $[name]))',
  lookedUpElsewhere: ({ key, absent }) => `names.map((name) => ({ ${key}: 5, ${absent}: 6 } as any)[name])`,
  lookedUpInData: ({ key }) => `names.map((name) => JSON.parse('{"${key}":5}')[name])`,
  tested: ({ other }) => `names.map((name) => name in { ${other}: 0 })`,
  compared: ({ key }) => `names.map((name) => name === '${key}')`,
  comparedWithKeys: ({ other }) => `names.map((name) => Object.keys({ ${other}: 0 }).indexOf(name as string))`,
  switched: ({ key }) => `names.map((name) => { switch (name) { case '${key}': return 1; default: return 0; } })`,
  inList: ({ key }) => `names.map((name) => ['${key}'].includes(name as string))`,
  inSet: ({ key }) => `new Set<unknown>(names).has('${key}')`,
  inMap: ({ key }) => `names.map((name) => new Map<unknown, number>([['${key}', 1]]).get(name))`,
  measured: () => 'names.map((name) => (name as string).length)',
  matched: ({ key }) => `names.map((name) => /^${key.slice(0, 3)}/.test(name as string))`,
  ordered: () => 'lib.numbers(names.sort().map((name) => $[name]))',
  orderedByOperator: () => `names.map((name) => (name as string) < 'c')`,
  joined: () => '`${names}`',
  inverted: () => 'Object.values(lib.zip(names.map((_, at) => at), names)).map(String)',
  thrownAsText: () =>
    '(() => { try { throw new Error(names[0] as string); } catch (caught) { return (caught as Error).message; } })()',
  toConsumer: ({ host }) => `${host('(names: string[]): string', '(names) => names.join()')}(names as string[])`,
};

const keyUses = Object.entries(KEY_USES).map(([name, use]) => [
  name,
  (words) => `((names) => ${use(words)})(lib.keysOf($))`,
]);

const OUTSIDE = {
  readByConsumer: ({ host, publicType, key, other }) =>
    `${host(`(value: ${publicType()}): number[]`, `(value) => [value.${key}, value.${other}]`)}($)`,
  keyFromConsumer: ({ host, publicType, key }) => `$[${host(`(): keyof ${publicType()}`, `() => '${key}'`)}()]`,
  // Hidden members may be renamed and reordered, but none may go.
  valuesSeenByConsumer: ({ host, publicType }) =>
    `${host(`(value: ${publicType()}): number[]`, `(value) => Object.values(value).filter((each) => typeof each === 'number').sort()`)}($)`,
  shownByConsumer: ({ host }) => `${host('(value: unknown): string', '(value) => JSON.stringify(value)')}([$])`,
  typedAndShownByConsumer: ({ host, publicType }) =>
    `${host(`(value: ${publicType()}): string`, '(value) => JSON.stringify(value)')}($)`,
  shownByDependency: () => 'dep.show({ held_: $ })',
  listedByDependency: () => 'dep.list($)',
  pluckedByDependency: ({ key }) => `dep.pluck([$], '${key}')`,
  savedByDependency: () => '(dep.save($), dep.saved())',
  fetchedByDependency: () => 'dep.showResult(() => $)',
  shownAsReceiver: () => 'dep.showReceiver(() => {}, $)',
};

export const OBSERVATIONS = { ...DIRECT, ...Object.fromEntries(keyUses), ...OUTSIDE };

/** Those that show no name, and so leave the most to rename. */
export const QUIET = ['dot', 'optional', 'pattern', 'written', 'cast', 'twin', 'absent', 'added', 'called', 'lookedUp'];

/** Those in which the consumer reflects. That is within the promise only where the object hides nothing. */
export const CONSUMER_REFLECTS = new Set(['shownByConsumer', 'typedAndShownByConsumer']);
