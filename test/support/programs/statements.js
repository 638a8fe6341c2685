// Random functions over numbers, made of ordinary statements, closures, records and classes, to catch an optimiser
// that inlines, moves or folds wrongly. They always end: loops are counted, and a function calls only earlier ones.
import fc from 'fast-check';
import { differing } from './differing.js';

const OPERATORS = ['+', '-', '*', '&', '|', '^', '&&', '||', '??', ','];
const ASSIGNMENTS = ['=', '=', '=', '+=', '-=', '||=', '&&='];

/** Writes one routine. A scope lists what can be read, written and called there. */
class Writer {
  #next = 0;

  constructor(choices, id) {
    this.choices = choices;
    this.id = id;
  }

  below(count) {
    return (this.choices.pop() ?? 0) % count;
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  /** The latest names are the likeliest, so that statements depend on each other. */
  recent(list) {
    return list.at(-1 - Math.min(this.below(list.length), this.below(list.length)));
  }

  fresh(stem) {
    return `${stem}${this.id}_${this.#next++}`;
  }

  value(scope, depth = 2) {
    if (depth <= 0 || this.below(4) === 0) return this.below(5) ? this.recent(scope.reads) : String(this.below(4));
    const inner = () => this.value(scope, depth - 1);
    const place = () => this.recent(scope.writes);
    const call = () => (scope.calls.length ? `${this.recent(scope.calls)}(${this.below(4) ? inner() : ''})` : inner());
    return this.pick([
      () => `(${inner()} ${this.pick(OPERATORS)} ${inner()})`,
      () => `(${inner()} + ${inner()})`,
      () => `(${inner()} ${this.pick(['<', '===', '>='])} ${inner()} ? ${inner()} as any : ${inner()})`,
      () => `(${place()} ${this.pick(ASSIGNMENTS)} ${inner()})`,
      () => `(${place()}++)`,
      () => this.pick([() => `(() => ${inner()})()`, () => `note(${inner()})`])(),
      () =>
        this.pick([() => `[${inner()}, ${inner()}][${this.below(2)}]`, () => `({ a: ${inner()}, b: ${inner()} }).a`])(),
      call,
      call,
      call,
    ])();
  }

  block(outer, depth, { reads = [], writes = [], ...flags } = {}) {
    const scope = {
      ...outer,
      ...flags,
      reads: [...outer.reads, ...reads, ...writes],
      writes: [...outer.writes, ...writes],
      calls: [...outer.calls],
    };
    const statements = Array.from({ length: 1 + this.below(depth + 2) }, () => this.statement(scope, depth));
    if (flags.returns || !this.below(8)) statements.push(`return ${this.value(scope, this.below(3))};`);
    return `{ ${statements.join(' ')} }`;
  }

  /** The parameters and the body of a function. */
  callable(scope, depth, arrow = '', writes = []) {
    const parameter = this.fresh('p');
    const head = this.below(3) ? `(${parameter}?: any)` : `(${parameter}: any = ${this.value(scope, 1)})`;
    const inner = {
      ...scope,
      reads: [...scope.reads, ...writes, parameter],
      writes: [...scope.writes, ...writes, parameter],
    };
    if (depth > 0 && this.below(2))
      return `${head}${arrow} ${this.block(inner, depth - 1, { returns: true, loop: undefined, isTried: false })}`;
    return `${head}${arrow} ${arrow ? this.value(inner) : `{ return ${this.value(inner)}; }`}`;
  }

  declaration(scope, depth) {
    const name = this.fresh('v');
    const value = () => this.value(scope);
    const plain = {
      ...scope,
      ...Object.fromEntries(
        ['reads', 'writes', 'calls'].map((key) => [key, scope[key].filter((each) => !each.startsWith('this'))]),
      ),
    };
    const [text, writes = [], calls = [], reads = []] = this.pick([
      () => [`let ${name}: any = ${value()};`, [name]],
      () => [`${this.pick(['let', 'var'])} ${name}: any;`, [name]],
      () => [`const ${name}: any = ${value()};`, [], [], [name]],
      () => [`const ${name}: any = ${value()};`, [], [], [name]],
      () => [`let [${name} = ${value()}]: any[] = [${value()}];`, [name]],
      () => [`let { a: ${name} = ${value()} } = { a: ${value()}, b: ${value()} };`, [name]],
      () => [`const ${name} = { a: ${value()}, b: ${value()} };`, [`${name}.a`, `${name}.b`]],
      () => [`const ${name}: any[] = [${value()}];`, [`${name}[0]`]],
      () => [`const ${name} = ${this.callable(scope, depth, ' =>')};`, [], [name]],
      () => [`function ${name}${this.callable(plain, depth)}`, [], [name]],
      () => [
        `const ${name} = { a: ${value()}, m${this.callable(plain, depth, '', this.below(2) ? ['this.a'] : [])} };`,
        [`${name}.a`],
        [`${name}.m`],
      ],
      () => [`const ${name} = { get g(): any { return ${this.value(plain)}; } };`, [], [], [`${name}.g`]],
      () => [
        `class C${name} { static s: any = ${this.value(plain, 1)}; f: any = ${this.value(plain, 1)}; m${this.callable(plain, depth, '', ['this.f'])} } const ${name} = new C${name}();`,
        [`C${name}.s`, `${name}.f`],
        [`${name}.m`],
      ],
    ])();
    scope.reads.push(...reads, ...writes);
    scope.writes.push(...writes);
    scope.calls.push(...calls);
    return text;
  }

  statement(scope, depth) {
    const kind = this.below(depth > 0 ? 10 : 7);
    const value = () => this.value(scope);
    if (kind < 4) return this.declaration(scope, depth);
    if (kind < 6) return `${this.recent(scope.writes)} ${this.pick(ASSIGNMENTS)} ${this.value(scope, this.below(3))};`;
    if (kind < 7) {
      const jumps = [
        ...(scope.loop ? [`break ${scope.loop}`, `continue ${scope.loop}`] : []),
        ...(scope.isTried ? [`throw ${value()}`, `fail(${value()})`] : []),
      ];
      return jumps.length ? `if (${value()}) ${this.pick(jumps)};` : `${value()};`;
    }
    const block = (additions) => this.block(scope, depth - 1, additions);
    const name = this.fresh('i');
    const later = () => `later.push(() => ${this.value({ ...scope, reads: [...scope.reads, name] }, 1)});`;
    return this.pick([
      () => `if (${value()}) ${block()}`,
      () => `if (${value()}) ${block()} else ${block()}`,
      () => `${name}: for (let ${name} = 0; ${name} < 2; ${name}++) ${block({ reads: [name], loop: name })}`,
      () => `for (const ${name} of [${value()}, ${value()}]) { ${later()} ${block({ reads: [name] })} }`,
      () => `{ let ${name} = 0; ${name}: do ${block({ reads: [name], loop: name })} while (++${name} < 2); }`,
      () => `switch (${value()}) { case 0: ${block()} case ${value()} as any: ${block()} break; default: ${block()} }`,
      () => `try ${block({ isTried: true })} catch (${name}: any) ${block({ reads: [name] })}`,
      () => `try ${block()} finally ${block()}`,
    ])();
  }

  routine() {
    const shared = this.fresh('g');
    const scope = { reads: [shared], writes: [shared], calls: [] };
    const top = Array.from({ length: this.below(3) }, () => this.declaration(scope, 1));
    const body = this.block(scope, 2, { writes: ['n'], returns: true });
    return `let ${shared}: any = 1; ${top.join(' ')}\nfunction routine${this.id}(n: any): any ${body}`;
  }
}

const PRELUDE = `
const notes: unknown[] = [];
const later: (() => unknown)[] = [];
const note = (value: any): any => (notes.push(value), value);
const fail = (value: any): any => { throw value; };
const observe = (routine: (n: number) => unknown) =>
  String([routine(0), routine(2), later.splice(0).map((read) => read()), notes.splice(0)]);
`;

/** The source of each routine that gives another result when built, with both results. */
export function differingStatements(seed, count, options) {
  const choices = fc.array(fc.nat(), { minLength: 1500, maxLength: 1500 });
  const sources = fc
    .sample(choices, { seed, numRuns: count, unbiased: true })
    .map((each, id) => new Writer(each, id).routine());
  // The types are all `any`, but the checker would still object to conditions that are always true.
  return differing(PRELUDE, sources, 'observe(routine)', {}, { check: false, ...options });
}
