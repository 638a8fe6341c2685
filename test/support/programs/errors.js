// Random functions in which an operation throws or has an effect, to catch an optimiser that drops or moves it. The
// operation is written somewhere, its value is used in some way or not at all, and something catches the error.
import fc from 'fast-check';
import { differing } from './differing.js';

/** An operation on `#`, an argument with which it passes, and one with which it throws or has an effect. */
const OPERATIONS = [
  ['#.inner.count', '{ inner: { count: 1 } }', '{}'],
  ['#?.inner.count', 'undefined', '{}'],
  ['#[0]', '[1]', 'null'],
  ['#.constructor', '{}', 'undefined'],
  ['#.idle()', 'new Handle()', 'undefined'],
  ['#.peek()', 'new Handle()', 'undefined'],
  ['#.watched', '{}', 'new Handle()'],
  ['#.toString()', '1', 'new Refusing()'],
  ['#.toFixed(200)', '{ toFixed: () => 1 }', '1'],
  ['`${#}`', '1', 'new Refusing()'],
  ['`${#}`', '1', 'new Noisy()'],
  ['`${#}`', '1', 'Symbol()'],
  ['(# + "")', '1', 'new Noisy()'],
  ['(# * 2)', '1', 'BigInt(1)'],
  ['+#', '1', 'new Noisy()'],
  ['(# < 3)', '1', 'new Refusing()'],
  ['(# == 3)', '1', 'new Noisy()'],
  ['({ [#]: 1 })', '1', 'new Refusing()'],
  ['("size" in #)', '{}', '1'],
  ['(log instanceof #)', 'Array', '1'],
  ['String(#)', '1', 'new Refusing()'],
  ['Number(#)', '1', 'new Noisy()'],
  ['Math.abs(#)', '1', 'new Refusing()'],
  ['BigInt(#)', '1', '1.5'],
  ['new RegExp(#)', '"a"', '"("'],
  ['new Array(#)', '1', '-1'],
  ['new Set(#)', '[]', 'steps()'],
  ['new Map(#)', '[]', '[1]'],
  ['new Error(#)', '"a"', 'new Noisy()'],
  ['decodeURI(#)', '"a"', '"%"'],
  ['JSON.parse(#)', '"1"', '"{"'],
  ['Object.keys(#)', '{}', 'null'],
  ['"a".repeat(#)', '1', '-1'],
  ['/a/.test(#)', '"a"', 'new Refusing()'],
  ['[...#]', '[]', 'steps()'],
  ['[...#]', '[]', '1'],
  ['({ ...# })', '{}', '{ get count() { return log.push("spread"); } }'],
  ['(class extends # {})', 'Object', '1'],
  ['(# ? MISSING : 0)', '0', '1'],
  ['(({ count }: any) => count)(#)', '{}', 'null'],
  ['(() => { const [,] = #; })()', '[]', 'steps()'],
  ['(() => { const [first] = #; })()', '[]', 'steps()'],
  ['(() => { const { count } = #; })()', '{}', 'null'],
  ['(() => { for (const _ of #); })()', '[]', '1'],
  ['(#.spare = 1)', '{}', 'Object.freeze({})'],
  ['(([first]: any) => first)(#)', '[]', '1'],
];

/** Where the operation `%` is written: code at the top of the module, and what stands for the value. `@` is a new name. */
const PLACES = [
  ['', '%'],
  ['', '%'],
  ['const @ = (given: any) => %;', '@(given)'],
  ['function @(given: any) { const made = %; return made; }', '@(given)'],
  ['function @(given: any) { %; }', '@(given)'],
  ['const @a = (given: any) => %, @ = (given: any) => [@a(given)];', '@(given)'],
  ['class @ { made: unknown; constructor(given: any) { this.made = %; } }', 'new @(given)'],
  ['class @ { constructor(given: any) { void %; } }', 'new @(given)'],
  ['class @ { make(given: any) { return %; } }', 'new @().make(given)'],
  ['class @ { static make(given: any) { return %; } }', '@.make(given)'],
  ['const @ = { make: (given: any) => % };', '@.make(given)'],
  ['const @ = (given: any, made: unknown = %) => 1;', '@(given)'],
  ['', '(() => %)()'],
];

/** What becomes of the value `%`. */
const USES = [
  '%;',
  'void %;',
  'const unused = %;',
  'const made = %; const unused = [made];',
  'ignore(%);',
  'const [unused] = [%];',
  'const made = %; ignore(made);',
  'const holder = { unread: %, count: 1 }; result = holder.count;',
  'result = !!(% as any) || 1;',
  'result = typeof %;',
  'if (% as any) {}',
  'result = %; result = 1;',
  'const made = %; if (given === log) result = made;',
  'const made = %; result = 1; result = [typeof made];',
  'const before = log.length; const made = %; result = [log.length, typeof made, before];',
  'const made = %; try { result = typeof made; } catch { result = "late"; }',
];

/** Who sees the error of the statements `%`. With none here, it is the caller. */
const CATCHERS = [
  '%',
  'try { % } catch { log.push("caught"); }',
  'try { % return "passed"; } catch { return "failed"; }',
  'try { % } finally { log.push(result); }',
  'if (fails(() => { % })) log.push("failed");',
  'const work = () => { % }; try { work(); } catch { log.push("caught"); }',
];

const PRELUDE = `
declare const MISSING: unknown;
const log: unknown[] = [];
class Refusing { toString() { throw new Error(); } }
class Noisy { toString() { return String(log.push('converted')); } }
class Handle { count = 1; idle() {} peek() { return this.count; } get watched() { return log.push('read'); } }
function* steps() { log.push('stepped'); }
const ignore = (_: unknown) => {};
const fails = (work: () => unknown) => { try { work(); return false; } catch { return true; } };
const observe = (routine: (isBad: boolean) => unknown) =>
  String([false, true].map((isBad) => { try { return [routine(isBad), log.splice(0)]; } catch { return ['threw', log.splice(0)]; } }));
`;

const pick = (list) => fc.constantFrom(...list);
const routine = fc.tuple(pick(OPERATIONS), pick(PLACES), pick(USES), pick(CATCHERS));

function sourceOf([[operation, good, bad], [top, value], use, catcher], id) {
  const into = (outer, inner) => outer.replace('%', () => inner);
  const placed = (text) => into(text.replaceAll('@', `place${id}`), operation.replace('#', 'given'));
  return `${placed(top)}
function routine${id}(isBad: boolean) {
  const given: any = isBad ? ${bad} : ${good};
  let result: unknown = 0;
  ${into(catcher, into(use, placed(value)))}
  return result;
}`;
}

/** The source of each routine that gives another result when built, with both results. */
export function differingErrors(seed, count, options) {
  const sources = fc.sample(routine, { seed, numRuns: count, unbiased: true }).map(sourceOf);
  return differing(PRELUDE, sources, 'observe(routine)', {}, { check: false, ...options });
}
