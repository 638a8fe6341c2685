// Random functions that read and change shared state in every way but a plain call, to catch an optimiser that moves
// or drops an effect. `local` is captured by closures, and `outer`, `record` and `list` belong to the module.
import fc from 'fast-check';
import { differing } from './differing.js';

const PLACES = ['local', 'outer', 'record.count', 'list[0]', 'cell.count', 'Cell.total', 'given.count', 'near.count'];
const READS = [...PLACES, 'list.length', 'cell.viaGetter', 'cell.peek()', 'peekOuter()', 'peekLocal()', 'cell?.count'];

/** Each copies `#` to a new variable `@`. */
const COPIES = [
  'const @ = #;',
  'const @ = #;',
  'const @ = (() => #)();',
  'const get@ = () => #; const @ = get@();',
  'function get@() { return #; } const @ = get@();',
  'const holder@ = { get: () => # }; const @ = holder@.get();',
  'const get@ = (_: unknown) => #; const @ = get@``;',
  'const @ = apply(() => #);',
  'let @; @ = `${(() => #)()}`;',
];

/** Each changes the place `#`. */
const CHANGES = [
  '#++',
  '# = # * 2 + 1',
  '[#] = [# + 3]',
  '({ to: # } = { to: # + 5 })',
  '# &&= # + 7',
  'for (# of [# + 1]);',
  'try { throw 0; } catch { #++; }',
];

/** Each statement runs the code `#`, which is set up at the top of the function under the name `@`. */
const TRIGGERS = [
  ['', '#;'],
  ['const @ = () => { #; };', '@();'],
  ['const @: (() => void) | undefined = () => { #; };', '@?.();'],
  ['const @ = (_: unknown) => { #; };', '@``;'],
  ['class @ { constructor() { #; } }', 'new @();'],
  ['class @ { field = (() => { #; })(); }', 'new @();'],
  ['const @ = { get read() { #; return 0; } };', 'out.push(@.read);'],
  ['const @ = { get read() { #; return 0; } };', '{ const { read } = @; out.push(read); }'],
  ['const @ = { get read() { #; return 0; } };', 'out.push({ ...@ }.read);'],
  ['const @ = { set write(_: number) { #; } };', '@.write = 1;'],
  ['const @ = (function* () { #; })();', 'for (const _ of @);'],
  ['const @ = (function* () { #; })();', 'spare = [...@];'],
  ['const @ = (function* () { #; })();', '[spare] = @ as any;'],
  ['const @ = (async function* () { #; })();', 'for await (const _ of @);'],
  ['const @ = { then(done: () => void) { #; done(); } };', 'await @;'],
  ['const @ = (_ = (() => { #; })()) => {};', '@();'],
  ['', 'class @ { static field = (() => { #; })(); }'],
  ['', 'class @ { static { #; } }'],
];
const CALLS = ['bump()', 'bump(given)', 'cell.bump()', 'list.push(1)', 'list.reverse()', 'cell.viaGetter = 4'];

const PRELUDE = `
let outer = 1;
const record = { count: 1 };
const list = [1, 2];
class Cell {
  static total = 1;
  count = 1;
  get viaGetter() { return this.count; }
  set viaGetter(next) { this.count += next; }
  peek() { return this.count; }
  bump() { this.count++; }
}
const apply = <T>(work: () => T) => work();
const peekOuter = () => outer;
function bump(target = record) { target.count++; }
`;

const pick = (list) => fc.constantFrom(...list);

const step = fc.oneof(
  fc.record({ read: pick(READS), copy: pick(COPIES) }),
  fc.record({ change: pick(CHANGES), trigger: fc.constant(TRIGGERS[0]) }),
  fc.record({ change: pick(CHANGES), trigger: pick(TRIGGERS) }),
  fc.record({ change: pick(CHANGES), trigger: pick(TRIGGERS), place: pick(PLACES) }),
  fc.record({ call: pick(CALLS) }),
);

/** A place is copied, some steps follow, and the copies are used last. Most steps change that same place. */
const routine = fc.record({
  place: pick(PLACES),
  copy: pick(COPIES),
  isBare: fc.boolean(),
  steps: fc.array(step, { minLength: 1, maxLength: 3 }),
});

const copied = (form, name, read) => form.replaceAll('@', name).replace('#', read);

function sourceOf({ place: own, copy: form, isBare, steps }, id) {
  const [setUp, body, copies] = [[], [copied(form, 'copy', own)], ['copy']];
  steps.forEach(({ read, copy, call, change, trigger, place = own }, at) => {
    if (call) return body.push(`${call};`);
    if (read) return (body.push(copied(copy, `copy${at}`, read)), copies.unshift(`copy${at}`));
    const fill = (text) => text.replaceAll('@', `trigger${at}`).replace('#', change.replaceAll('#', place));
    setUp.push(fill(trigger[0]));
    body.push(fill(trigger[1]));
  });
  return `async function routine${id}(given: { count: number }) {
  outer = record.count = list[0] = Cell.total = list.length = 2;
  let local = 1, spare: unknown;
  const out: unknown[] = [], cell = new Cell(), near = { count: 1 }, peekLocal = () => local;
  ${[...setUp, ...body].filter(Boolean).join('\n  ')}
  return ${isBare ? 'copy' : `[${copies.join(', ')}, ${own}, out, spare]`};
}`;
}

/** The source of each routine that gives another result when built, with both results. */
export function differingRoutines(seed, count, options) {
  const sources = fc.sample(routine, { seed, numRuns: count, unbiased: true }).map(sourceOf);
  return differing(PRELUDE, sources, 'JSON.stringify(await routine({ count: 1 }))', {}, options);
}
