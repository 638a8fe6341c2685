// Each case runs, and must keep the name of every function that shows in `out`. It must not keep `unseen`.
import { expect } from 'chai';
import { Tree } from '../dist/syntax/tree.js';
import { namerOf } from '../dist/names/function-names.js';
import { functionFactsFromText } from '../dist/names/functions/facts.js';

const READS = {
  'a variable': 'function seen() {} const alias = seen; out = alias.name',
  'a parameter': 'const label = (each) => each.name; function seen() {} out = label(seen)',
  'a rest parameter':
    'const all = (...items) => items.map((item) => item.name); const seen = () => {}; out = all(seen)',
  arguments: 'function first() { return arguments[0].name } function seen() {} out = first(seen)',
  'a pattern': 'const { name } = class Seen {}; out = name',
  'a bound function': 'function seen() {} out = seen.bind(null).name',
  'a method of a literal': 'const table = { seen() {} }; out = table.seen.name',
  'the values of a record': 'function seen() {} for (const each of Object.values({ seen })) out = each.name',
  'the entries of a record': 'function seen() {} for (const [, each] of Object.entries({ seen })) out = each.name',
  'a list in a field':
    'class App { all = []; use(step) { this.all.push(step) } list() { return this.all.map((each) => each.name) } } function seen() {} const app = new App(); app.use(seen); out = app.list()',
  'a list in a map':
    'const map = new Map([[1, []]]); function seen() {} const list = map.get(1); list.push(seen); out = map.get(1)[0].name',
  'a factory of decorators': 'const named = () => (target) => target.name; class Seen {} out = named()(Seen)',
  'a key in a variable': "function seen() {} for (const key of ['name']) out = seen[key]",
  Reflect: "function seen() {} out = Reflect.get(seen, 'name')",
  'new.target': 'class Base { constructor() { out = new.target.name } } class Seen extends Base {} new Seen()',
  'this in a static': 'class Base { static id() { return this.name } } class Seen extends Base {} out = Seen.id()',
  'the heir of a mixin':
    'const mix = (B) => class extends B { id() { return this.constructor.name } }; class Seen extends mix(Object) {} out = new Seen().id()',
  'a constructor function': 'function Seen() {} const kind = (value) => value.constructor.name; out = kind(new Seen())',
  'a comparison':
    "class Seen {} class unseen2 {} const value = new Seen(); out = value.constructor.name === 'Seen' && 'Seen'",
  'a function that a path out of sight brings':
    'function seen() {} const box = new WeakRef(Object.create({}, { a: { value: seen } })); const step = Reflect.get(box.deref(), "a"); step(); out = step.name',
};

const factsOf = (code) => {
  const tree = new Tree(code);
  return functionFactsFromText([{ fileName: 'main.js', tree }], () => undefined);
};
const namesWith = (code, ...facts) =>
  [...factsOf(code).functions]
    .filter(([, found]) => facts.some((fact) => found[fact]))
    .map(([node]) => namerOf(node)?.name ?? namerOf(node) ?? 'seen');

describe('facts about functions, from the text alone', () => {
  for (const [title, code] of Object.entries(READS))
    it(`keeps a name that is read through ${title}`, () => {
      const whole = `function unseen() {} const api = { unseen }; api.unseen(); const user = { name: '' }; user.name; ${code}`;
      const [shown] = /seen/i.exec(String(new Function(`let out; ${whole}; return out`)()));
      const kept = namesWith(whole, 'isNameRead', 'mayHaveNameRead');
      expect(kept).to.include(shown).and.not.include('unseen').and.not.include('unseen2');
    });

  it('keeps no class for a read within another family', () => {
    const code = 'class A extends Error { id = this.constructor.name } class B extends A {} class C {} new C()';
    expect(namesWith(code, 'isNameRead', 'mayHaveNameRead')).to.have.members(['A', 'B']);
  });

  it('shows what is logged or handed to a package', () => {
    const code = `import { use } from 'package'; class Logged {} class Quiet {} function given() {}
      console.log({ value: new Logged() }); use([given]); setTimeout(() => new Quiet())`;
    expect(namesWith(code, 'isNameShown')).to.have.members(['Logged', 'given']);
  });

  it('counts the parameters of functions, and not the elements of lists', () => {
    const code = 'const a = (x) => x, b = (x) => x; const count = (fn) => fn.length; count(a); [b].length';
    expect(namesWith(code, 'isLengthRead')).to.have.members(['a']);
  });

  it('finds reads of source, and code made from text', () => {
    const code =
      'class A {} function b() {} A.toString(); `${b}`; (1).toString(); eval(location.hash); Function("return this")';
    expect(namesWith(code, 'isSourceRead')).to.have.members(['A', 'b']);
    expect(factsOf(code).sourceReads).to.have.length(2);
    expect(factsOf(code).codeFromText).to.have.length(1);
  });
});
