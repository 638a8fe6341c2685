// Each limit that docs/safety.md lists. When one is lifted its test fails, and the page has to change too.
import fs from 'node:fs';
import { expect } from 'chai';
import { build } from '../dist/index.js';
import { built, packageOf, runNode } from './support/built.js';
import { compare } from './support/compare.js';

const fails = 'const fails = (work: () => void) => { try { work(); return false; } catch { return true; } };';

/** By heading: a library whose `run()` shows the limit, and one with the remedy, whose result is that of tsc. */
const DIFFERENCES = {
  'Reflecting on hidden members': [
    `export class Account { private balanceDue = 5; pay() { return this.balanceDue--; } }`,
    `export class Account { /** @export */ private balanceDue = 5; pay() { return this.balanceDue--; } }`,
    { 'use.mjs': 'export default (lib) => Object.keys(new lib.Account());' },
  ],
  'Instances that come back untyped': [
    `export class Account { private balanceDue = 5; pay() { return this.balanceDue--; } }
     export const dump = (value: unknown) => JSON.stringify(value);`,
    `export class Account { private balanceDue = 5; pay() { return this.balanceDue--; } }
     export const dump = (value: Account) => JSON.stringify(value);`,
    { 'use.mjs': 'export default (lib) => lib.dump(new lib.Account());' },
  ],
  'Names of functions and classes': [
    'export class Parser {}',
    'export class Parser {} export const label = () => Parser.name;',
    { 'use.mjs': 'export default (lib) => lib.Parser.name;' },
  ],
  'Exported functions are not constructors': [
    'export function Marker() {}',
    'export class Marker {}',
    { 'use.mjs': 'export default (lib) => typeof lib.Marker.prototype;' },
  ],
  'Use before declaration': [
    `${fails} export function run() { const read = () => late; const failed = fails(read); const late = 1; return failed; }`,
    `export function run() { let late: number | undefined; const isEarly = () => late === undefined; const was = isEarly(); late = 1; return was; }`,
  ],
  'Constants indexed by other constants': [
    `const at = (text: any, key: any) => text[key]; export const run = () => at('abc', true);`,
    `const at = (text: string, key: number) => text[key]; export const run = () => at('abc', 1);`,
  ],
};

const tested = new Set();
const limit = (heading, test) => (tested.add(heading), it(heading, test));

describe('limits', () => {
  let outcomes;
  before(async () => {
    const libraries = Object.values(DIFFERENCES).flatMap(([shown, remedied, others], at) => [
      [`shown${at}`, { 'index.ts': shown, ...others }],
      [`remedied${at}`, { 'index.ts': remedied, ...others }],
    ]);
    // Apart, since a remedy keeps a name for every entry of its build.
    const half = (kind) => compare(Object.fromEntries(libraries.filter(([name]) => name.startsWith(kind))));
    outcomes = { ...(await half('shown')), ...(await half('remedied')) };
  });

  Object.keys(DIFFERENCES).forEach((heading, at) =>
    limit(heading, () => {
      const [shown, remedied] = [outcomes[`shown${at}`], outcomes[`remedied${at}`]];
      for (const { expected, actual } of [shown, remedied])
        for (const each of [expected, actual]) expect(each).to.have.key('returned');
      expect(shown.actual).not.to.deep.equal(shown.expected);
      expect(remedied.actual).to.deep.equal(remedied.expected);
    }),
  );

  limit('Code made from text', async () => {
    const output = await built({
      'index.ts': `const state = { keptCount: 1, lostCount: 2 };
        export const viaFunction = (name: string) => new Function('state', 'return state.' + name)(state);
        export const viaEval = (text: string) => eval(text);
        export const harmless = () => new Function('return this')();`,
    });
    expect(output.warnings.map(({ code, span }) => [code, span.line])).to.deep.equal([
      ['code-from-text', 2],
      ['code-from-text', 3],
    ]);
    expect(output.warnings[0].remedy).to.include('@export');
    const { viaFunction, viaEval } = await output.load();
    expect(viaFunction('keptCount')).to.equal(1);
    expect(() => viaEval('state')).to.throw(ReferenceError);
  });

  limit('The source of a function', async () => {
    const files = {
      'index.ts': `class Service { constructor(public httpClient: unknown) {} }
        export const needs = () => /\\((\\w+)/.exec(Service.toString())?.[1];`,
    };
    const output = await built(files);
    expect(output.warnings.map(({ code, span }) => [code, span.line])).to.deep.equal([['function-source', 2]]);
    expect((await output.load()).needs()).not.to.equal('httpClient');
    expect((await (await built(files, { level: 'simple' })).load()).needs()).to.equal('httpClient');
  });

  limit('Logged objects', async () => {
    const output = await built({
      'tsconfig.json': { compilerOptions: { target: 'es2022', types: [] } },
      'index.ts':
        'console.log({ levelOne: { levelTwo: { levelThree: { levelFour: { levelFive: Math.PI } } } } }); export const isLibrary = true;',
    });
    expect(await runNode(output.file())).to.match(/levelOne.*levelTwo.*levelThree/s);
    expect(output.text()).not.to.include('levelFive');
  });

  limit('Code that Closure cannot compile', async () => {
    const cwd = packageOf({
      'index.ts': 'export class Name { 𠮷 = 1; private extraPart = 2; sum() { return this.𠮷 + this.extraPart; } }',
    });
    const { warnings, files } = await build({ cwd, entries: ['index.ts'] });
    expect(warnings.map(({ code }) => code)).to.deep.equal(['code-untouched']);
    expect(new (await import(files[0].path)).Name().sum()).to.equal(3);
    expect(fs.readFileSync(files[0].path, 'utf8')).not.to.include('extraPart');

    const other = packageOf({
      'index.ts': 'export function both(x: number, read = () => x) { var x = 5; return [x, read()]; }',
    });
    const redeclaring = await build({ cwd: other, entries: ['index.ts'] });
    expect(redeclaring.warnings.map(({ code }) => code)).to.deep.equal(['code-untouched']);
    expect((await import(redeclaring.files[0].path)).both(1)).to.deep.equal([5, 1]);
  });

  it('are those that docs/safety.md lists', () => {
    const page = fs.readFileSync(new URL('../docs/safety.md', import.meta.url), 'utf8');
    const headings = page.slice(page.indexOf('\n## Limits')).match(/(?<=^### ).*/gm);
    expect(headings).to.have.members([...tested]);
  });
});
