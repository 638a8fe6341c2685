import fs from 'node:fs';
import { createRequire } from 'node:module';
import vm from 'node:vm';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse } from 'acorn';
import { expect } from 'chai';
import { buildIn, built, packageOf, runNode } from './support/built.js';
import { failureOf, makeFolder, readFiles, tsconfig } from './support/folder.js';

const require = createRequire(import.meta.url);

const LIBRARY = {
  'index.ts': `
    import { Meter, Step } from './meter.js';
    export { Meter };
    export let calls = 0;
    export const enum Mode { Quiet, Loud = 5 }
    export function measure(times: number) {
      const localTally = { runningTotal: 0 };
      while (times-- > 0) localTally.runningTotal += Step.Long + Mode.Loud;
      calls++;
      return localTally.runningTotal;
    }
    export default function greet() { return 'hello'; }`,
  'meter.ts': `export const enum Step { Long = 10 }
    export class Meter {
      private storedReading: number;
      constructor(startValue: number) { this.storedReading = startValue; }
      read(limit: number) {
        if (this.storedReading > limit)
          throw new RangeError('too high');
        return this.storedReading;
      }
    }`,
};

const LOADERS = {
  esm: ['index.js', (output) => output.load()],
  cjs: ['index.cjs', (output) => require(output.file('index.cjs'))],
  iife: [
    'index.iife.js',
    (output) => {
      const page = {};
      vm.runInNewContext(output.text('index.iife.js'), page, output.file('index.iife.js'));
      expect(page).to.have.all.keys('sample');
      return page.sample;
    },
  ],
};

function stackOf(work) {
  try {
    work();
  } catch (error) {
    return error.stack;
  }
}

for (const level of ['advanced', 'simple', 'whitespace']) {
  describe(`--level ${level}`, () => {
    let output;
    before(async () => (output = await built(LIBRARY, { level, format: Object.keys(LOADERS), sourcemap: true })));

    for (const [format, [name, load]] of Object.entries(LOADERS)) {
      it(`runs as ${format}, with live bindings`, async () => {
        const library = await load(output);
        const seen = [
          library.calls,
          library.measure(2),
          library.calls,
          library.default(),
          new library.Meter(3).read(4),
        ];
        expect(seen).to.deep.equal([0, 30, 1, 'hello', 3]);
      });

      it(`maps an error in ${format} to its line and name`, async () => {
        const { Meter } = await load(output);
        const [, line, column] = /:(\d+):(\d+)\)?$/m.exec(stackOf(() => new Meter(9).read(1))).map(Number);
        const map = new TraceMap(output.text(`${name}.map`));
        expect(originalPositionFor(map, { line, column: column - 1 })).to.include({ source: '../meter.ts', line: 7 });

        const lines = output
          .text(name)
          .slice(0, output.text(name).search(/(?<=if\(this\.)/))
          .split('\n');
        const member = originalPositionFor(map, { line: lines.length, column: lines.at(-1).length });
        expect(member).to.include({ source: '../meter.ts', line: 6 });
        if (level !== 'whitespace') expect(member.name).to.equal('storedReading');
      });
    }

    it('renames what it promises to, and no more', async () => {
      const names = ['storedReading', 'runningTotal', 'localTally', 'startValue'];
      const left = { advanced: [], simple: ['runningTotal', 'startValue'], whitespace: names };
      expect(names.filter((name) => output.text().includes(name))).to.deep.equal(left[level]);
      expect(output.text()).not.to.include('Long');
      if (level === 'advanced') return;
      const library = await output.load();
      expect([library.Meter.name, library.measure.name, library.default.name]).to.deep.equal([
        'Meter',
        'measure',
        'greet',
      ]);
    });
  });
}

describe('--level simple', () => {
  it('keeps the names of parameter properties, and of classes that two modules name alike', async () => {
    const files = {
      'index.ts': `
        export { Service as Other } from './other.js';
        export class Service { constructor(private httpClient: number, logger: number) { this.httpClient += logger; } get() { return this.httpClient; } }`,
      'other.ts': 'export class Service {}',
    };
    const { Service, Other } = await (await built(files, { level: 'simple' })).load();
    expect(String(Service)).to.include('constructor(httpClient,logger)');
    expect([Service.name, Other.name, new Service(1, 2).get()]).to.deep.equal(['Service', 'Service', 3]);
    expect(new Service(1, 2)).not.to.have.property('httpClient');
  });
});

describe('several entries and lazy chunks', () => {
  const files = {
    'store.ts': `export class Store { itemCount = 0; addOne() { return 'shared code ' + ++this.itemCount; } } export const store = new Store();`,
    'first.ts': `import { store } from './store.js'; export const add = () => store.addOne();
      export const later = async () => (await import('./lazy.js')).report();`,
    'second.ts': `import { store } from './store.js'; export const count = () => store.itemCount;`,
    'lazy.ts': `import { store } from './store.js'; store.addOne(); export const report = () => 'lazy code ' + store.itemCount;`,
  };
  let output;
  before(async () => (output = await built(files, { entries: ['first.ts', 'second.ts'], format: ['esm', 'cjs'] })));

  for (const extension of ['.js', '.cjs']) {
    it(`share state, and load late, in ${extension} files`, async () => {
      const load = (name) => (extension === '.js' ? output.load(`${name}.js`) : require(output.file(`${name}.cjs`)));
      const [first, second] = [await load('first'), await load('second')];
      const seen = [first.add(), second.count(), await first.later(), second.count()];
      expect(seen).to.deep.equal(['shared code 1', 1, 'lazy code 2', 2]);
    });
  }

  it('hold shared code once, under new names', () => {
    const scripts = Object.entries(readFiles(output.file(''))).filter(([name]) => name.endsWith('.cjs'));
    const holding = (text) => scripts.filter(([, code]) => code.includes(text)).map(([name]) => name.split('-')[0]);
    expect(['shared code', 'lazy code', 'itemCount'].map(holding)).to.deep.equal([['store'], ['lazy'], []]);
  });

  it('cannot be an IIFE', async () => {
    const failure = await failureOf(() => built(files, { entries: ['first.ts'], format: 'iife' }));
    expect(failure.code).to.equal('format-unsupported');
    expect(failure.span.lineText).to.include("import('./lazy.js')");
  });
});

describe('global scripts', () => {
  const files = {
    'tsconfig.json': tsconfig({ target: 'es2015', lib: ['es2015'], types: [] }),
    'shapes.ts': `namespace App { export class Square { constructor(private sideLength: number) {} area() { return this.sideLength ** 2; } } }`,
    'index.ts': `/// <reference path="shapes.ts" />
      namespace App { const hiddenScale = 2; export const scaled = (side: number) => new Square(side * hiddenScale).area(); }
      var early = makeWidget();
      function makeWidget() { return 'widget'; }
      const create = (name: string) => (globalThis as any)['make' + name]();
      class Page { static title = 'page'; }`,
  };
  let output;
  before(async () => (output = await built(files, { format: ['esm', 'iife'] })));

  for (const name of ['index.js', 'index.iife.js']) {
    it(`declare their globals and no others, in the target's syntax, in ${name}`, () => {
      const page = vm.createContext();
      vm.runInContext(output.text(name), page);
      const seen = vm.runInContext('[App.scaled(2), early, create("Widget"), Page.title].join()', page);
      expect(seen).to.equal('16,widget,widget,page');
      expect(page).to.have.all.keys('App', 'early', 'makeWidget');
      expect(output.text(name)).not.to.match(/sideLength|hiddenScale/);
      expect(() => parse(output.text(name), { ecmaVersion: 2015 })).not.to.throw();
    });
  }
});

describe('a program with bundled packages', () => {
  const files = {
    'node_modules/modern/package.json': {
      name: 'modern',
      type: 'module',
      main: 'index.js',
      sideEffects: ['./setup.js'],
    },
    'node_modules/modern/index.js': `import './setup.js'; export * from './noisy.js';
      /*! Shared notice */ export const describe = (options) => Object.keys(options) + options.lineWidth + globalThis.isSetUp;`,
    'node_modules/modern/setup.js': 'globalThis.isSetUp = true;',
    'node_modules/modern/noisy.js': "console.log('never needed'); export const unused = 1;",
    'node_modules/modern/index.d.ts': 'export function describe(options: { lineWidth: number }): string;',
    'node_modules/classic/package.json': { name: 'classic' },
    'node_modules/classic/index.js': `/*! Shared notice */ /** @license Classic */
      function Tally() { this.total = 0; } Tally.prototype['add' + 'Up'] = require('./add'); module.exports = Tally;`,
    'node_modules/classic/add.js': 'module.exports = function (n) { return (this.total += n); };',
    'node_modules/classic/index.d.ts': 'declare class Tally { addUp(n: number): number } export = Tally;',
    'index.ts': `#!/usr/bin/env node
      /*! Own notice */
      import Tally from 'classic';
      import { describe } from 'modern';
      declare const console: { log(...values: unknown[]): void }, VERSION: string, process: { env: { MODE: string } };
      class Report { neverCalled() { return 'dead method'; } printAll() { console.log(describe({ lineWidth: 3 }), new Tally().addUp(2), VERSION); } }
      if (process.env.MODE === 'test') console.log('dead branch');
      new Report().printAll();
      ((VERSION: string) => console.log(VERSION))('local');`,
  };
  const define = { VERSION: '"1.2"', 'process.env.MODE': '"production"' };
  let output;
  before(async () => (output = await built(files, { define, format: ['esm', 'cjs'] })));

  for (const name of ['index.js', 'index.cjs']) {
    it(`runs ES modules and CommonJS, with --define and sideEffects, as ${name}`, async () => {
      expect(await runNode(output.file(name))).to.equal('lineWidth3true 2 1.2\nlocal\n');
    });
  }

  it('loses dead code', () => expect(output.text()).not.to.match(/dead|never|printAll/));

  it('starts with its shebang, and has each notice once', () => {
    const [first, ...others] = output.text().split('\n');
    expect(first).to.equal('#!/usr/bin/env node');
    expect(others.slice(0, 3)).to.have.members([
      '/*! Own notice */',
      '/*! Shared notice */',
      '/** @license Classic */',
    ]);
    expect(others.slice(3).join()).not.to.match(/notice|license/);
  });

  it('has no notice with --legal-comments none', async () => {
    const bare = await buildIn(output.folder, { define, legalComments: 'none', outDir: 'bare' });
    expect(bare.text())
      .to.include('lineWidth')
      .and.not.match(/notice|license/);
  });
});

describe('a package with no tsconfig', () => {
  it('builds a class with private members of both kinds', async () => {
    const folder = makeFolder({
      'package.json': { name: 'plain' },
      'src/index.ts': `export class Counter { private softCount = 1; #hardCount = 2; next() { return ++this.softCount + ++this.#hardCount; } }`,
    });
    const output = await buildIn(folder, { entries: [] });
    const { Counter } = await output.load('index.mjs');
    expect(new Counter().next()).to.equal(5);
    expect(output.text('index.mjs')).not.to.match(/softCount|hardCount/);
  });
});

describe('a built package that extends a class of another', () => {
  it('shares no member name with it, nor with a third that extends both', async () => {
    const layer = (name, base, total) =>
      packageOf({
        'package.json': { name, type: 'module', main: 'dist/index.js', dependencies: base && { [base]: '*' } },
        'index.ts': `${base ? `import { Layer as Base } from '${base}';` : 'class Base { list(): string[] { return []; } }'}
          export class Layer extends Base {
            private ${name}Field = '${name} field';
            private static ${name}Static = '${name} static';
            private ${name}Method() { return this.${name}Field + ${total}; }
            override list(): string[] { return [...super.list(), this.${name}Method(), (this.constructor as typeof Layer).${name}Static]; }
          }`,
      });
    let output;
    for (const [at, name] of ['low', 'middle', 'high'].entries()) {
      const base = ['', 'low', 'middle'][at] || undefined;
      const folder = layer(name, base, at);
      if (base) {
        fs.cpSync(output.folder, `${folder}/node_modules/${base}`, { recursive: true });
      }
      output = await buildIn(folder);
      expect(output.text()).not.to.match(/Field|Static|Method/);
    }
    const { Layer } = await output.load();
    const expected = ['low field0', 'low static', 'middle field1', 'middle static', 'high field2', 'high static'];
    expect(new Layer().list()).to.deep.equal(expected);
  });
});
