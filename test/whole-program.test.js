// Bundled JavaScript is followed like the sources, and what keeps its names can be found.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { explain } from '../dist/index.js';
import { built, packageOf, runNode } from './support/built.js';

const COMMAND = fileURLToPath(new URL('../dist/bin/closurize.js', import.meta.url));

const dependency = (name, type, code, types) => ({
  [`node_modules/${name}/package.json`]: { name, type, main: 'index.js' },
  [`node_modules/${name}/index.js`]: code,
  [`node_modules/${name}/index.d.ts`]: types,
});

describe('bundled JavaScript', () => {
  const files = {
    ...dependency(
      'modern',
      'module',
      `export class Vector {
         constructor(alongAxis) { this.alongAxis = alongAxis; }
         scaleBy(factor) { this.alongAxis *= factor; return this; }
         describeSelf() { return 'never described'; }
       }
       export class Label { describeSelf() { return 'a label'; } }`,
      `export class Vector { constructor(x: number); alongAxis: number; scaleBy(factor: number): this; describeSelf(): string }
       export class Label { describeSelf(): string }`,
    ),
    ...dependency(
      'classic',
      'commonjs',
      `var defaults = { stepSize: 2, upperLimit: 9 };
       function Counter(options) {
         for (var key in defaults) this[key] = key in options ? options[key] : defaults[key];
         this.soFar = 0;
       }
       Counter.prototype.stepOnce = function () { return this.soFar = Math.min(this.upperLimit, this.soFar + this.stepSize); };
       exports.Counter = Counter;`,
      'export class Counter { constructor(options: { stepSize?: number }); stepOnce(): number }',
    ),
    'index.ts': `import { Label, Vector } from 'modern'; import { Counter } from 'classic';
      function run(by: number) {
        const counters = [new Counter({ stepSize: by }), new Counter({})];
        const steps = counters.map((each) => each.stepOnce() + each.stepOnce());
        return [new Vector(by).scaleBy(2).alongAxis, new Label().describeSelf(), ...steps].join();
      }
      declare const console: { log(text: string): void };
      console.log(run(5));`,
  };
  const expected = '10,a label,14,6\n';

  it('loses its names, and a method whose namesake in another class is used', async () => {
    const output = await built(files, { bundle: ['*'] });
    expect(await runNode(output.file())).to.equal(expected);
    expect(output.text()).not.to.match(/alongAxis|scaleBy|describeSelf|never described|stepSize|upperLimit|soFar/);
  });

  it('keeps those of a package that keepPackages names', async () => {
    const output = await built(files, { bundle: ['*'], keepPackages: ['modern'] });
    expect(await runNode(output.file())).to.equal(expected);
    expect(output.text()).to.include('alongAxis').and.not.to.include('upperLimit');
  });

  it("keeps what the library's types show of it", async () => {
    const index = "import { Vector } from 'modern'; export const make = () => new Vector(2);";
    const vector = (await (await built({ ...files, 'index.ts': index }, { bundle: ['*'] })).load()).make();
    expect([vector.scaleBy(3).alongAxis, vector.describeSelf()]).to.eql([6, 'never described']);
  });
});

describe('explain with no name', () => {
  const source = (last) => `const counters = { requestsHandledSoFar: 0, requestsRefusedSoFar: 0 };
    const twice = { keptForTwoReasons: 0 };
    export function note(isRefused: boolean) {
      twice.keptForTwoReasons++;
      return isRefused ? counters.requestsRefusedSoFar++ : counters.requestsHandledSoFar++;
    }
    export const show = () => JSON.stringify(twice);
    export const showAgain = () => JSON.stringify([twice]);
    ${last}`;
  const dump = 'export const dump = () => JSON.stringify(counters);';

  it('lists first the place whose removal wins most, and counts nothing for a name that another keeps too', async () => {
    const cwd = packageOf({ 'index.ts': source(dump) });
    const { stdout } = await promisify(execFile)(process.execPath, [COMMAND, 'explain', 'index.ts'], { cwd });
    const rows = [...stdout.matchAll(/^ *(\d+) {2}index\.ts:(\d+)/gm)].map(([, bytes, line]) => [+bytes, +line]);
    expect(rows[0]).to.eql([72, 9]);
    expect([...new Set(rows.slice(1).map(([bytes]) => bytes))]).to.eql([0]);
  });

  it("agrees with the build's report, and with what the removal wins", async () => {
    const [before, after] = [await built({ 'index.ts': source(dump) }), await built({ 'index.ts': source('') })];
    expect([before.costliest.span.line, before.costliest.bytes]).to.eql([9, 72]);
    expect(before.text()).to.include('requestsHandledSoFar');
    expect(after.text()).to.include('keptForTwoReasons').and.not.to.include('requestsHandledSoFar');
  });
});

describe('very many kinds of object in one place', () => {
  it('are renamed together', async () => {
    const shapes = Array.from({ length: 400 }, (_, at) => `{ only${at}: 1, sharedSize: ${at} }`);
    const output = await built({
      'index.ts': `const shapes: { sharedSize: number; [key: string]: number }[] = [${shapes}];
        console.log(String(shapes.reduce((sum, shape) => sum + shape.sharedSize++, 0)));
        declare const console: { log(text: string): void };
        export {};`,
    });
    expect(await runNode(output.file())).to.equal('79800\n');
    expect(output.text()).not.to.include('sharedSize');
  });

  it('lose only the gain by value once the work runs out, and the build says so', async () => {
    const names = Array.from({ length: 500 }, (_, at) => `field${at}`);
    const files = {
      'index.ts': `function lastOne() {}
        const all: any[] = [${names.map((name) => `{ ${name}: { ${name}: 1 } }`)}, lastOne];
        function mix(to: any, from: any) { for (const key in from) to[key] = from[key]; return to; }
        class Tally { private runningTotal = 0; next() { return ++this.runningTotal; } }
        function run(key: string) {
          for (const each of all) all.length < 600 && all.push(mix({}, each));
          for (const each of all) mix(each, all[0]), (each[key] = all[key.length]);
          return [all[7].field7.field7, all[500].name, new Tally().next()].join();
        }
        console.log(run(Math.random() < 2 ? 'other' : String(Date.now())));
        declare const console: { log(text: string): void };
        export {};`,
    };
    const output = await built(files);
    expect(await runNode(output.file())).to.equal('1,lastOne,1\n');
    expect(output.gaveUp).to.equal(true);
    expect(output.text()).to.include('field7').and.not.to.include('runningTotal');
  });

  it('in a bundled package cost only the names that it can reach', async () => {
    const records = Array.from({ length: 500 }, (_, at) => `{ field${at}: { field${at}: 1 } }`);
    const code = `const all = [${records}];
      function mix(to, from) { for (const key in from) to[key] = from[key]; return to; }
      export function churn(key) {
        for (const each of all) all.length < 600 && all.push(mix({}, each));
        for (const each of all) mix(each, all[0]), (each[key] = all[key.length]);
        return all[7].field7.field7;
      }
      export const describe = (value) => Object.keys(value) + ':' + value.handler.name + ':' + value.handler();
      export const fromGlobal = () => Object.keys(globalThis.settingsForTangle).join();
      export class Base { constructor() { this.baseField = this.hook(); } }
      for (const name of ['eachInTangle'])
        Object.defineProperty(Array.prototype, name, { configurable: true, value(visit) { return this.map(visit); } });`;
    const types = `export function churn(key: string): number; export function describe(value: {}): string;
      export function fromGlobal(): string; export class Base { baseField: number }`;
    const files = {
      ...dependency('tangle', 'module', code, types),
      'index.ts': `import { Base, churn, describe, fromGlobal } from 'tangle';
        class Tally { private runningTotal = 0; addAmount(amount: number) { return (this.runningTotal += amount); } }
        class Derived extends Base { private hook() { return 4; } }
        function onEvent() { return 'called'; }
        export function run(key: string) {
          (globalThis as any).settingsForTangle = { sharedSetting: 1 };
          const tally = new Tally();
          tally.addAmount(churn(key));
          const doubled = ([1, 2] as any).eachInTangle((each: number) => each * 2);
          const described = describe({ givenField: 1, handler: onEvent });
          return [tally.addAmount(2), described, fromGlobal(), new Derived().baseField, doubled].join(' ');
        }`,
    };
    const output = await built(files, { bundle: ['*'] });
    const script = `import(${JSON.stringify(output.file())}).then(({ run }) => console.log(run('other')))`;
    expect(await runNode('-e', script)).to.equal('3 givenField,handler:onEvent:called sharedSetting 4 2,4\n');
    expect(output.text())
      .to.include('field499')
      .and.not.to.match(/runningTotal|addAmount/);
    const { properties } = await explain('givenField', { cwd: output.folder, entries: ['index.ts'], bundle: ['*'] });
    expect(properties[0].chain.map(({ text }) => text).join()).to.include('handed to tangle');
  });
});
