import { expect } from 'chai';
import { built, runNode } from './support/built.js';
import { analysed, beforeAndAfter, printedBy, PROGRAMS } from './support/by-value.js';

describe('the analysis by value', () => {
  for (const [name, code] of Object.entries(PROGRAMS)) {
    it(`keeps what ${name} prints`, async () => {
      const { before, after, gaveUp } = await beforeAndAfter(code);
      expect(before).not.to.equal('');
      expect([after, gaveUp]).to.eql([before, undefined]);
    });
  }

  const renamedIn = (code) => analysed(code).renamed;

  it('renames what passes through the modelled built-ins', () => {
    const code = `const queue = new Map([[1, [{ inMap: 1 }]]]);
      const [first] = await Promise.all(queue.get(1).map(async (item) => ({ inPromise: item.inMap })));
      setTimeout((last) => console.log(last.inTimer), 0, { inTimer: first.inPromise + Date.now() });`;
    expect(renamedIn(code)).to.have.members(['inMap', 'inPromise', 'inTimer']);
  });

  it('takes a namesake of a modelled function for unknown code', () => {
    expect(renamedIn(`const held = { fieldOne: 1 }; setTimeout(() => held.fieldOne, 0, held);`)).to.eql(['fieldOne']);
    expect(renamedIn(`const held = { fieldOne: 1 }; frame.setTimeout(() => held.fieldOne, 0, held);`)).to.eql([]);
  });

  it('leaves a call to unknown code if the model does not ask for one of its arguments', () => {
    const call = (receiver) => `Reflect.get({ get aField() { return this.bField; }, bField: 1 }, 'aField'${receiver});`;
    expect(renamedIn(call(''))).to.eql(['bField']);
    expect(renamedIn(call(', { bField: 2 }'))).to.eql([]);
  });

  it('takes a method that no built-in is known to have for that of other code', async () => {
    const files = {
      'extend.mjs': `Array.prototype.pluck = function (key) { return this.map((item) => item[key]); };
        Object.prototype.tap = function (visit) { return visit(this); };`,
    };
    const code = `import './extend.mjs';
      class Own { pluck() {} }
      new Own().pluck();
      console.log([{ townName: 'Leeds' }].pluck('town' + 'Name'), { rowCount: 2 }.tap((table) => table.rowCount));`;
    const { before, after } = await beforeAndAfter(code, files);
    expect([before, after]).to.eql(["[ 'Leeds' ] 2\n", before]);
  });

  it('neither renames nor removes what the language looks up', () => {
    const names = ['then', 'next', 'return', 'throw', 'done', 'value', 'length'];
    const { code } = analysed(`class Unused { ${[...names, 'other'].map((name) => `${name}() {}`).join(' ')} }`);
    expect(code.match(/\w+(?=\(\) \{\})/g)).to.eql(names);
  });

  it('makes a dead function throw', async () => {
    const { code } = analysed(`class Base {}
      const dead = [function () { return 1; }, (a = (1)) /* => */ => ({ a }), class extends Base { constructor() { super(); } }];`);
    const calls = `for (const run of [dead[0], dead[1], () => new dead[2]()]) try { run(); } catch { console.log('threw'); }`;
    expect(await printedBy(`${code}\n${calls}`)).to.equal('threw\n'.repeat(3));
  });

  it('does not narrow a variable that another chunk assigns', async () => {
    const output = await built({
      'tsconfig.json': { compilerOptions: { target: 'es2022', module: 'esnext', types: [] } },
      'state.ts': `export let current: any;
        export function start() { current = { itemCount: 2 }; }`,
      'lazy.ts': `import { current, start } from './state.js';
        export function show() { if (!current) { start(); console.log(JSON.stringify(current)); } }`,
      'index.ts': `import { current } from './state.js';
        import('./lazy.js').then(({ show }) => { show(); console.log(current.itemCount); });`,
    });
    expect(await runNode(output.file())).to.equal('{"itemCount":2}\n2\n');
  });

  it('gives up on a program whose values run together, and says where', () => {
    const classes = Array.from(
      { length: 150 },
      (_, at) => `new (class { field${at}; run${at}(x) { all[key] = x[key]; } })()`,
    );
    const { gaveUp, renamed } = analysed(`const key = process.argv[2], all = [${classes}];
      for (const one of all) { one[key] = all[key]; one[key](one, all[key]); ${classes.map((_, at) => `one.field${at} = one.run${at};`).join('')} }`);
    expect(renamed).to.eql([]);
    expect(gaveUp.node).to.include({ type: 'MemberExpression', computed: true });
  });
});
