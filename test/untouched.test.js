// Code that Closure cannot compile is cut out and pasted back. The rest still goes through it.
import { expect } from 'chai';
import { build } from '../dist/index.js';
import { checkMembers } from '../dist/closure/member-check.js';
import { compilerFailure, Rejection, UnsafeCollapse } from '../dist/closure/failure.js';
import { Edits } from '../dist/syntax/edits.js';
import { Tree } from '../dist/syntax/tree.js';
import { compare } from './support/compare.js';

/** Closure rejects `delete` of anything but a member. */
const REJECTED = 'delete Date.now()';

/** Only Closure takes this object apart, and so drops the string. */
const WITNESS = `export function witness(count) {
    const parts = { count, text: 'closure did not run' };
    return parts.count + parts.text.length;
  }`;

const CASES = {
  'a declared function': `
    let total = 0;
    const rate = 3, names = { a: 'first' };
    export const run = () => [add(2), add(), total, add.length];
    function add(amount, extra = rate) { ${REJECTED}; const a = names.a, b = { a, total }; total += (amount ?? 1) * extra; return b; }`,
  'an arrow that uses this and arguments': `
    class Meter {
      private readingHidden = 4;
      private readHidden(step) { return [1, 2].map((n) => (${REJECTED}, this.readingHidden * n + step + arguments.length)); }
      show() { return this.readHidden(10); }
    }
    export const run = () => new Meter().show();`,
  'members that use super and #private names': `
    class Base { constructor(public label) {} describe() { return this.label; } }
    class Tag extends Base {
      #count = 1;
      constructor(label) { const start = () => super(label); start(); }
      describe() { return (() => (${REJECTED}, super.describe() + this.#count++ + (#count in this)))(); }
    }
    export const run = () => { const tag = new Tag('t'); return [tag.describe(), tag.describe()]; };`,
  'a generator, a setter and a value at the top level': `
    const seen = [];
    const first = [${REJECTED}, seen];
    const box = { set value(next) { seen.push(next, ${REJECTED}); }, *each() { yield ${REJECTED}; yield* seen; } };
    export const run = () => { box.value = 5; return [first, ...box.each()]; };`,
};

describe('code that Closure cannot compile', () => {
  let outcomes, warnings;
  before(async () => {
    const libraries = Object.values(CASES).map((code, at) => [`case${at}`, { 'index.ts': `${code}\n${WITNESS}` }]);
    const route = async (options) => ({ warnings } = await build({ ...options, check: false }));
    outcomes = await compare(Object.fromEntries(libraries), {}, { route });
  });

  Object.keys(CASES).forEach((name, at) =>
    it(`is left out alone: ${name}`, () => {
      const { expected, actual, code } = outcomes[`case${at}`];
      expect(expected).to.have.key('returned');
      expect(actual).to.deep.equal(expected);
      expect(code).not.to.match(/closure did not run|Hidden/);
    }),
  );

  it("is reported at its place in the user's file", () => {
    expect(new Set(warnings.map(({ code }) => code))).to.deep.equal(new Set(['code-untouched']));
    for (const { span, message } of warnings) {
      expect(span.file).to.match(/case\d.index\.ts$/);
      expect(span.lineText).to.match(/delete|super\(label\)/);
      expect(message).not.to.include('input');
    }
  });
});

describe("the checks of Closure's result", () => {
  const options = { externs: [], closureFlags: [] };

  it('find a member that is gone', () => {
    const check = (code) => {
      const edits = new Edits(new Tree(code));
      const marker = edits.tree.all('Identifier').find(({ name }) => name === 'owner');
      checkMembers(edits, marker, 7, { chunk: 0, members: new Map([[7, ['a-b', 'c']]]) });
      return edits.after({}).code;
    };
    expect(check('class A{owner(){}get["a-b"](){}c=1}')).to.equal('class A{get["a-b"](){}c=1}');
    expect(() => check('class A{owner(){}c=1}')).to.throw(Rejection, 'a-b');
    expect(() => check('x={owner:0,"a-b":1}')).to.throw(Rejection, '"c"');
  });

  it('heed a warning that an object was taken apart', () => {
    const stderr = (key) => JSON.stringify([{ level: 'warning', key, source: 'input1.js', line: 2, column: 3 }]);
    const failure = (key) => compilerFailure({ status: 0, stderr: stderr(key) }, options);
    expect(failure('JSC_RECEIVER_AFFECTED_BY_COLLAPSE')).to.be.instanceOf(UnsafeCollapse);
    expect(failure('JSC_SUSPICIOUS_NAN')).to.equal(undefined);
  });

  it('find the place of a crash', () => {
    for (const place of ['VAR 4:48  [length: 10] [source_file: input2.js]', '\n  Node(NAME a): input2.js:4:48']) {
      const { places } = compilerFailure({ status: 254, stderr: `java.lang.IllegalStateException: ${place}` }, options);
      expect(places).to.deep.equal([{ chunk: 2, position: { line: 4, column: 48 } }]);
    }
  });
});
