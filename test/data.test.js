import { expect } from 'chai';
import { build, explain } from '../dist/index.js';
import { runCli } from './support/cli.js';
import { compare } from './support/compare.js';
import { failureOf } from './support/folder.js';
import { buildPackage, dependency, layOut } from './support/package.js';

const rows = (count) =>
  Array.from({ length: count }, (_, at) => ({ townCode: `c${at}`, place: { height: at * 500.25 } }));
const ODD = `[0.5, -0, 1e21, 1e-7, 1000, -12000, 1.0005, 1e999, "</script>\\u2028'\\"\\ud800", true, false, null,
  { "a-b": 1, "1": 2, "01": 3, "": 4, "class": 5, "é": [] }, ${JSON.stringify(rows(3000))}]`;

describe('large data', () => {
  it('in a table is what it was, and keeps the names that it spells', async () => {
    const index = `
      const odd = (): any[] => ${ODD};
      const unused = ${JSON.stringify(rows(3000)).replaceAll('townCode', 'neverRead')};
      const steps = ${JSON.stringify(rows(3000).map((row) => ({ ...row, method: 'chosenByText' })))};
      interface Town { townCode: string; place: { height: number }; rare?: number; note?: { writtenLater: number } }
      const byCode: Record<string, Town> = ${JSON.stringify({ ...rows(3000), last: { ...rows(1)[0], rare: 1 } })};
      byCode[9]!.note = { writtenLater: 1 };
      class Walker {
        private countHidden = 0;
        private chosenByText() { return ++this.countHidden; }
        walk() { return (this as any)[steps[5]!.method](); }
      }
      export function run() {
        const { townCode, place } = steps[7]!;
        (place as any).added = { nested: 1 };
        return [JSON.stringify([odd(), steps[7], byCode[9]]), byCode.last!.rare, Object.is(odd()[1], -0), odd()[7] > 1e308, odd() === odd(), townCode, place.height, new Walker().walk()];
      }`;
    const { table } = await compare({ table: { 'index.ts': index } });
    expect(table.expected).to.have.key('returned');
    expect(table.actual).to.eql(table.expected);
    expect(table.code).not.to.match(/neverRead|\$data|<\/script/);
  });

  it('in a bundled package costs it only the names that it spells', async () => {
    const script = `const steps = ${JSON.stringify(rows(3000).map((row) => ({ ...row, method: 'chosenByText' })))};
      class Guide { chosenByText() { return 1; } follow(name) { return this[name](); } }
      class Scale { neverCalledHidden() { return 2; } measure() { return 3; } }
      export const visit = (at) => [new Guide().follow(steps[at].method), new Scale().measure()];`;
    const built = await buildPackage(
      { type: 'module' },
      {
        compilerOptions: { lib: ['es2022', 'dom'] },
        ...dependency('atlas', script, 'export function visit(at: number): number[];', { type: 'module' }),
        'src/index.ts': "import { visit } from 'atlas'; console.log(visit(5).join());",
      },
    );
    expect(await built.node('dist/index.js')).to.equal('1,3');
    expect(built.read('dist/index.js')).not.to.contain('Hidden');
  });

  it('in a string is written once, however often a function reads its parameter', async () => {
    const index = `function sum(text: string, count: number) {
        let total = 0;
        for (let at = 0; at < count; at++) total += text.charCodeAt(at) * text.charCodeAt(at + 1);
        return total + text.indexOf(String(count));
      }
      export const run = (count = 9) => sum('packed${'0123456789'.repeat(60)}', count);`;
    const { text } = await compare({ text: { 'index.ts': index } });
    expect(text.actual).to.eql(text.expected);
    expect(text.code.split('packed')).to.have.length(2);
  });

  it('in JSON and in bundled packages is what it was, in each format and with maps', async () => {
    const byCode = Object.fromEntries(rows(2000).map((row) => [row.townCode, row]));
    const built = await buildPackage(
      { exports: { import: './dist/index.mjs', require: './dist/index.cjs' } },
      {
        compilerOptions: { module: 'esnext', moduleResolution: 'bundler' },
        ...dependency(
          'atlas',
          `exports.table = ${ODD}; exports.codes = require('./codes.json');`,
          'export const table: unknown, codes: unknown;',
        ),
        'node_modules/atlas/codes.json': byCode,
        'src/odd.json': `[{ "__proto__": 1 }, ${ODD.slice(1)}`,
        'src/codes.json': byCode,
        'src/parts.json': { version: 1, used: rows(1000), neverRead: [{ dropped: rows(1000) }] },
        'src/index.ts': `
          import odd from './odd.json';
          import codes, { c7 } from './codes.json';
          import { used } from './parts.json';
          export { table, codes as required } from 'atlas';
          export { odd, codes };
          export const height: number = c7.place.height + used[1]!.place.height;`,
      },
      { sourcemap: true },
    );
    const check = `const { deepStrictEqual: same } = require('node:assert');
      same(lib.odd, require('./src/odd.json')), same(lib.table, require('atlas').table);
      same(lib.codes, require('./src/codes.json')), same(lib.required, lib.codes), console.log(lib.height);`;
    expect(await built.cjs(`const lib = require('demo'); ${check}`)).to.equal('4002');
    expect(await built.cjs(`import('demo').then((lib) => { ${check} })`)).to.equal('4002');
    expect(built.read('dist/index.mjs')).not.to.contain('dropped');
    expect(built.read('dist/index.externs.js')).to.contain('.townCode').and.not.to.contain('$data');
  });

  it('in JSON has the type that tsc gives it, and is named as a reason', async () => {
    const files = {
      compilerOptions: { module: 'esnext', moduleResolution: 'bundler' },
      'src/towns.json': [...rows(3000), { townCode: 'last', extra: true }],
    };
    const reading = (code) => layOut({}, { ...files, 'src/index.ts': `import towns from './towns.json'; ${code}` });
    const wrong = reading('export const height = () => towns[0]!.place.height;');
    expect((await failureOf(() => build({ cwd: wrong, level: 'whitespace' }))).message).to.contain('undefined');
    const cwd = reading(`class Job { private last() { return 1; } run() { return this.last(); } }
      export const count = () => towns.filter((town) => town.extra === true).length + new Job().run();`);
    expect(JSON.stringify(await explain('last', { cwd }))).to.contain('large data');
  });
});

describe('running out of memory', () => {
  it('is an error with a remedy', async () => {
    const cwd = layOut({}, { 'src/index.ts': `export const table = ${JSON.stringify(rows(60_000))};` });
    const { status, stderr } = await runCli([], cwd, { nodeFlags: ['--max-old-space-size=48'] });
    expect(status).to.equal(1);
    expect(stderr.trim()).to.match(/^error\[out-of-memory\]: .*\n.*--max-old-space-size=\d+.*$/);
  });
});
