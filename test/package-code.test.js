// What real packages do in their code, and expect of a bundler.
import fs from 'node:fs';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse } from 'acorn';
import { expect } from 'chai';
import ts from 'typescript';
import { directivesOf } from '../dist/link/directives.js';
import { failureOf } from './support/folder.js';
import { buildPackage, dependency } from './support/package.js';

const ESM = { type: 'module', exports: './dist/index.js' };
const DUAL = { type: 'module', exports: { import: './dist/index.js', require: './dist/index.cjs' } };
const NODE = { 'src/node.d.ts': 'declare const console: any, process: any, require: any, __dirname: string;' };

/** What an expression over the package, `demo`, gives in each of its formats. */
const inBothFormats = (output, expression) =>
  Promise.all([
    output.esm(`import * as demo from 'demo'; console.log(await (${expression}))`),
    output.cjs(`const demo = require('demo'); Promise.resolve(${expression}).then(console.log)`),
  ]);

describe('sideEffects', () => {
  const files = (index) => ({
    'src/index.ts': `${index} export { all } from './registry.js';`,
    'src/codecs.ts': "export * from './register.js';",
    'src/register.ts': "import { all } from './registry.js'; all.push('json'); export const unused = 1;",
    'src/registry.ts': 'export const all: string[] = [];',
  });
  const cases = [
    ['a published module', ['./dist/register.js'], "export {} from './codecs.js'; import './codecs.js';", 'json'],
    ['the published bundle', ['dist/*.js'], "import './codecs.js';", 'json'],
    ['nothing, where a source imports a module for its effects', false, "import './register.js';", 'json'],
    ['nothing', false, "import { unused } from './codecs.js'; const also = unused;", ''],
  ];
  for (const [what, sideEffects, index, expected] of cases) {
    it(`may name ${what}`, async () => {
      const output = await buildPackage({ ...ESM, sideEffects }, files(index), { level: 'simple' });
      expect(await output.esm("console.log((await import('demo')).all.join())")).to.equal(expected);
    });
  }
});

describe('an ES module under nodenext', () => {
  it('gets all of `module.exports` as a default import, in CommonJS output too', async () => {
    const script = "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = () => 'hello';";
    const output = await buildPackage(
      {
        type: 'module',
        exports: { import: './dist/index.js', require: './dist/index.cjs' },
        dependencies: { greet: '*' },
      },
      {
        ...dependency('greet', script, 'export default function greet(): string;'),
        'src/index.ts': "import all from 'greet'; export const greeting: string = all.default();",
      },
    );
    expect(await output.esm("console.log((await import('demo')).greeting)")).to.equal('hello');
    expect(await output.cjs("console.log(require('demo').greeting)")).to.equal('hello');
  });
});

describe('bundled sloppy-mode code', () => {
  it('stops the build at a `with` statement', async () => {
    const files = { 'src/index.ts': "import './old.cjs';", 'src/old.cjs': '\nwith (Math) max(1);' };
    const { code, span } = await failureOf(() => buildPackage({ main: 'dist/index.js' }, files));
    expect([code, span.line, span.lineText]).to.deep.equal(['link-failed', 2, 'with (Math) max(1);']);
    expect(span.file).to.match(/old\.cjs$/);
  });
});

describe('CommonJS output', () => {
  let output;
  before(async () => {
    const marked = "Object.defineProperty(exports, '__esModule', { value: true });";
    output = await buildPackage(
      { main: 'dist/index.js', dependencies: { greet: '*', themes: '*', hybrid: '*', star: '*' } },
      {
        ...NODE,
        ...dependency(
          'greet',
          `${marked} exports.default = () => 'hello'; exports.named = 2;`,
          'export default function greet(): string; export const named: number;',
        ),
        ...dependency(
          'themes',
          "module.exports = { default: 'white', dark: 'black' };",
          'declare const themes: { dark: string }; export = themes;',
        ),
        ...dependency(
          'hybrid',
          `${marked} exports.default = {}; exports.kind = 'whole';`,
          'declare const all: { kind: string }; export = all;',
        ),
        ...dependency('star', 'exports.viaStar = 1;', 'export const viaStar: number;'),
        'src/local.ts': "export const local = 'local';",
        'src/index.ts': `import greet from 'greet'; import themes from 'themes'; import hybrid = require('hybrid');
          export * from 'star'; export { named } from 'greet';
          export let count = 0; export const bump = () => ++count;
          export const seen = [greet(), themes.dark, hybrid.kind, __dirname.slice(-4), require('./local').local, require('../package.json').version];`,
      },
    );
  });

  it('imports and requires as that of tsc does', async () => {
    const seen = await output.cjs(
      "const demo = require('./'); demo.bump(); console.log(...demo.seen, demo.count, demo.__esModule)",
    );
    expect(seen).to.equal('hello black whole dist local 1.0.0 1 true');
  });

  it('shows all its exports to an ES module', async () => {
    const code =
      "import { viaStar, named, count, bump } from './dist/index.js'; console.log(viaStar, named, count, bump())";
    expect(await output.esm(code)).to.equal('1 2 0 1');
  });

  it('warns of a require that can no longer wait', async () => {
    const files = {
      ...NODE,
      'src/late.ts': 'export const late = 1;',
      'src/index.ts': "export const get = () => require('./late').late;",
    };
    const lazy = await buildPackage({ main: 'dist/index.js' }, files, { level: 'whitespace' });
    expect(lazy.warnings.map(({ code, span }) => [code, span.column])).to.eql([['eager-require', 34]]);
  });
});

describe('a dual package', () => {
  it("finds its own folder and Node's modules in either way", async () => {
    const output = await buildPackage(DUAL, {
      ...NODE,
      'src/index.ts': `const meta = import.meta as any;
        export const seen = [__dirname.slice(-4), require('node:path').posix.sep, meta.url.split('/').at(-2)].join();`,
    });
    expect(await inBothFormats(output, 'demo.seen')).to.eql(['dist,/,dist', 'dist,/,dist']);
  });

  it('loads its own modules by a computed specifier', async () => {
    const output = await buildPackage(DUAL, {
      'src/locales/en.ts': "export const hello = 'hi';",
      'src/locales/fr/ca.ts': "export const hello = 'allo';",
      'src/locales/en.test.ts': "import 'no-such-runner';",
      'src/data/de.json': { hello: 'hallo' },
      'src/index.ts': `const text = (name: string) => import(\`./locales/\${name}.js\`).then((module) => module.hello, () => 'none');
        const data = async (name: string) => (await import('./data/' + name + '.json', { with: { type: 'json' } })).default.hello;
        export const all = async (...names: string[]) => [...(await Promise.all(names.map(text))), await data('de')].join();`,
    });
    expect(await inBothFormats(output, "demo.all('en', 'fr/ca', 'xx')")).to.eql(Array(2).fill('hi,allo,none,hallo'));
  });
});

describe('a module that runs before a dependency', () => {
  const manifest = { ...DUAL, dependencies: { reader: '*', patch: '*' } };
  const packages = {
    ...NODE,
    ...dependency(
      'reader',
      'exports.mode = process.env.DEMO_MODE; exports.set = (mode) => (process.env.DEMO_MODE = mode);',
      'export const mode: string;',
    ),
    ...dependency('patch', "process.env.DEMO_MODE = 'patched';", 'export {};'),
  };

  it('still does, through helpers and cycles', async () => {
    const output = await buildPackage(manifest, {
      ...packages,
      'src/setup.ts': `import { suffix } from './index.js';
        const { env } = process;
        class Settings { apply(mode: string) { env.DEMO_MODE = mode; } }
        new Settings().apply('early');
        export const later = () => suffix;`,
      'src/snapshot.ts': 'export const before = process.env.DEMO_MODE;',
      'src/index.ts': `import { later } from './setup.js'; import { mode } from 'reader';
        import { before } from './snapshot.js'; import 'patch';
        export const suffix = '!';
        export const seen = () => [mode, before, process.env.DEMO_MODE, later()].join();`,
    });
    const expected = 'early,early,patched,! seen,suffix';
    expect(await inBothFormats(output, "demo.seen() + ' ' + Object.keys(demo).sort()")).to.eql([expected, expected]);
  });

  it('costs no chunk where the dependency cannot tell', async () => {
    const files = {
      ...packages,
      'src/table.ts':
        "export const table = new Map([[1, Symbol.for('one')]]); table.set(2, Symbol()); export const log = () => console.log(1);",
      'src/index.ts': "export * from './table.js'; export { mode } from 'reader';",
    };
    expect((await buildPackage(manifest, files, { level: 'simple' })).scripts).to.eql([
      'dist/index.cjs',
      'dist/index.js',
    ]);
  });
});

describe('export conditions', () => {
  const files = {
    ...dependency('env', "exports.where = 'other';", 'export const where: string;', {
      exports: { types: './index.d.ts', browser: './browser.js', node: './node.js', default: './index.js' },
    }),
    'node_modules/env/browser.js': "exports.where = 'browser';",
    'node_modules/env/node.js': "exports.where = 'node';",
    ...Object.fromEntries(
      ['browser', 'node', 'other'].map((name) => [`src/own/${name}.ts`, `export const own = '${name}';`]),
    ),
    'src/index.ts': "import { where } from 'env'; import { own } from '#own'; export default where + ' ' + own;",
    compilerOptions: { module: 'preserve' },
  };
  const imports = {
    '#own': { browser: './src/own/browser.ts', node: './src/own/node.ts', default: './src/own/other.ts' },
  };
  const defaults = (output) =>
    output.esm(
      `for (const name of ${JSON.stringify(output.scripts)}) { const { default: value } = await import('./' + name); console.log(value.default ?? value); }`,
    );

  it("follow each output's platform", async () => {
    const exports = { browser: './dist/a.mjs', require: './dist/b.cjs', default: './dist/c.mjs' };
    const output = await buildPackage({ exports, imports }, files, { level: 'simple' });
    expect(await defaults(output)).to.equal('browser browser\nnode node\nother other');
  });

  const sharing = (client) => ({
    ...files,
    'src/count.ts': 'let count = 0; export const next = () => ++count;',
    'src/index.ts': `export { next } from './count.js'; ${client}`,
    'src/server.ts':
      "import { next } from './count.js'; export { where } from 'env'; export const step = () => next();",
  });
  const exports = { '.': './dist/index.mjs', './server': { node: './dist/server.mjs' } };

  it('leave scripts one copy of their state, if only one of them differs by platform', async () => {
    const output = await buildPackage({ exports }, sharing(''), { level: 'simple' });
    const use =
      "const [a, b] = [await import('demo'), await import('demo/server')]; console.log(a.next(), b.step(), b.where)";
    expect(await output.esm(use)).to.equal('1 2 node');
    expect(output.warnings).to.eql([]);
  });

  it('are the reason for a warning where state has two copies', async () => {
    const client = "export { where } from 'env';";
    const { warnings } = await buildPackage({ exports }, sharing(client), { level: 'simple' });
    expect(warnings.map(({ code, span }) => `${code} ${span.lineText.slice(span.column - 1, 9)}`)).to.eql([
      'duplicated-state count',
    ]);
  });

  it('follow the platform option', async () => {
    const output = await buildPackage({ imports }, files, { level: 'simple', format: 'cjs', platform: 'browser' });
    expect(await defaults(output)).to.equal('browser browser');
  });
});

describe("a module's directives", () => {
  const cases = [
    [`#!/bin/node\n/* a */ 'use client' // b\n"use strict"; 'use more'`, ['use client', 'use more']],
    [`'use client'\n++count`, ['use client']],
    [`// not 'use client';\nrun();`, []],
    [`/* a */ run(); /* b */ 'use client';`, []],
    [`'use client'\n  .length`, []],
    [`'use client'\n  === mode`, []],
    ['/** a */\n// b // c\n'.repeat(200) + 'run();', []],
  ];
  it('are the strings that stand alone before its code', () => {
    for (const [code, directives] of cases) expect(directivesOf(code), code).to.eql(directives);
  });
});

describe('what other tools read', () => {
  const PNG = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0xff, 0xfe]);
  let output;
  before(async () => {
    output = await buildPackage(
      { ...DUAL, optionalDependencies: { fast: '*' } },
      {
        'src/env.d.ts': "declare module '*.css'; declare module '*?url' { const url: string; export default url; }",
        'src/ui/look.css': '.toast { background: url("../images/back.png"); }',
        'src/images/back.png': PNG,
        'src/images/dot.png': PNG,
        'src/label.ts': "export const label = (text: string) => 'shared ' + text;",
        'src/ui/toast.ts': `/** A component. */ 'use client';
          import './look.css'; import dot from '~/images/dot.png?url'; import { label } from '../label.js';
          export const toast = () => label('client code') + dot;`,
        'src/index.ts': `'use demo'; import { label } from './label.js'; export { toast } from './ui/toast.js';
          export const page = () => label('server code');
          async function save(value: string) { 'use server'; return value + 'saved'; }
          export const actions = () => [save('a'), async () => { 'use cache'; return 'cached'; }];
          export const load = (url: string) => import(/* webpackIgnore: true */ /* @vite-ignore */ url);
          export const speed = () => import('fast');`,
        compilerOptions: { paths: { '~/*': ['./src/*'] } },
      },
    );
  });

  for (const extension of ['.js', '.cjs']) {
    const holding = (text) =>
      output.scripts
        .filter((name) => name.endsWith(extension))
        .map(output.read)
        .find((code) => code.includes(text));

    it(`keeps each directive on the code that it was for, in ${extension} files`, () => {
      const directives = ['client code', 'server code', 'shared '].map(
        (text) => holding(text).match(/^"use (?!strict)(\w+)";/)?.[1],
      );
      expect(directives).to.eql(['client', 'demo', undefined]);
      expect(holding('saved'))
        .to.match(/\{["']use server["'];return [^{}]*saved/)
        .and.match(/\{["']use cache["'];return.cached/);
    });

    it(`keeps hints, optional dependencies and imports of assets, in ${extension} files`, () => {
      expect(holding('server code'))
        .to.match(/import\( ?\/\* webpackIgnore: true \*\/\/\* @vite-ignore \*\/\w+\)/)
        .and.match(/import\(.fast.\)/);
      expect(holding('client code')).to.match(/.\.\/ui\/look\.css.[^]*.\.\/images\/dot\.png\?url./);
    });
  }

  it('copies the assets, and those that they name', () => {
    const copies = ['images/back.png', 'images/dot.png'].map((name) =>
      fs.readFileSync(path.join(output.folder, 'dist', name)),
    );
    expect(copies).to.eql([PNG, PNG]);
    expect(output.read('dist/ui/look.css')).to.include('.toast');
  });

  it('refuses an asset in a program, which no bundler will see', async () => {
    const files = { 'src/look.css': '', 'src/index.ts': "import './look.css';" };
    expect((await failureOf(() => buildPackage(ESM, files))).remedy).to.include("--external '*.css'");
  });
});

describe('bundled JavaScript', () => {
  const original = 'export function fail(reason?: { text: string }): never {\n\n  throw new Error(reason?.text);\n}';
  const built = ts.transpileModule(original, {
    fileName: 'fail.ts',
    compilerOptions: { sourceMap: true, inlineSources: true, target: 'es2022', module: 'esnext' },
  });
  let output;
  before(async () => {
    const script =
      "export { fail } from './fail.js'; export class Size { #base = 1; get(o) { return o?.x ?? this.#base; } }";
    output = await buildPackage(
      ESM,
      {
        ...dependency('dep', script, 'export class Size { get(o: unknown): number } export function fail(): never;', {
          type: 'module',
        }),
        'node_modules/dep/fail.js': built.outputText,
        'node_modules/dep/fail.js.map': built.sourceMapText,
        'src/odd #1 100%.ts': "export const odd = () => 'odd';",
        'src/box.ts': 'export class Box { itemCount = 3; }',
        'src/legacy.js': "import { Box } from './box.js'; export const count = () => new Box().itemCount;",
        'src/legacy.d.ts': 'export function count(): number;',
        'src/index.ts': `import { Size } from 'dep'; import { count } from './legacy.js';
          import { Box } from './box.js'; export { fail } from 'dep'; export { odd } from './odd #1 100%.js';
          export const sum = (o: unknown) => new Size().get(o) + count() * new Box().itemCount;`,
        compilerOptions: { target: 'es2017' },
      },
      { sourcemap: true },
    );
  });

  it('is lowered to the target, and may import a source', async () => {
    parse(output.read('dist/index.js'), { ecmaVersion: 2017, sourceType: 'module' });
    expect(await output.esm("console.log((await import('demo')).sum())")).to.equal('10');
  });

  it('is mapped to its own sources, which debuggers are told to skip', async () => {
    const stack = await output.esm(
      "try { (await import('demo')).fail(); } catch (error) { console.log(error.stack); }",
    );
    const [, line, column] = /index\.js:(\d+):(\d+)/.exec(stack).map(Number);
    const map = JSON.parse(output.read('dist/index.js.map'));
    const source = '../node_modules/dep/fail.ts';
    expect(originalPositionFor(new TraceMap(map), { line, column: column - 1 })).to.include({ source, line: 3 });
    expect(map.sourcesContent[map.sources.indexOf(source)]).to.equal(original);
    expect(map.ignoreList.map((at) => map.sources[at])).to.have.members([source, '../node_modules/dep/index.js']);
    expect(map.sources).to.include('../src/odd%20%231%20100%25.ts');
  });
});

describe('a build', () => {
  it('reads a declaration file that only imports globals', async () => {
    const files = {
      'src/env.d.ts': "import '../vendor/host.js';",
      'vendor/host.d.ts': 'export {}; declare global { const channel: string | undefined; }',
      'src/index.ts': 'export const kind = typeof channel;',
    };
    expect((await buildPackage(ESM, files, { level: 'whitespace' })).scripts).to.eql(['dist/index.js']);
  });

  const enumUses = {
    'a const enum': ['export const enum Base { One = 1 }', 'export const one = Base.One;'],
    "an enum's initialiser": [
      'export enum Base { One = 1 }',
      'enum Own { One = Base.One } export const one = Own.One;',
    ],
  };
  for (const [what, [declaration, use]] of Object.entries(enumUses)) {
    it(`drops an import that only serves ${what}, as tsc does`, async () => {
      const files = {
        'src/base.ts': `${declaration} throw new Error('loaded');`,
        'src/index.ts': `import { Base } from './base.js'; ${use}`,
      };
      const output = await buildPackage(ESM, files, { level: 'whitespace' });
      expect(await output.esm("console.log((await import('demo')).one)")).to.equal('1');
    });
  }

  it('accepts a type that is exported again without "type"', async () => {
    const files = {
      'src/size.ts': 'export type Size = number; export const one: Size = 1;',
      'src/index.ts':
        "import { Size } from './size.js'; export { Size as Length }; export { Size, one } from './size.js';",
    };
    const output = await buildPackage(ESM, files, { level: 'whitespace' });
    expect(await output.esm("console.log(Object.keys(await import('demo')).join())")).to.equal('one');
  });

  it('accepts a @ts-expect-error for a check of style, which it does not make', async () => {
    const files = {
      'src/index.ts': 'export function one() {\n// @ts-expect-error\nconst unused = 0;\nreturn 1; }',
      compilerOptions: { noUnusedLocals: true },
    };
    const output = await buildPackage(ESM, files, { level: 'whitespace' });
    expect(await output.esm("console.log((await import('demo')).one())")).to.equal('1');
  });

  it('says that its types are newer than those of the TypeScript that the package has', async () => {
    const remedyWith = async (typescript) =>
      (
        await failureOf(() =>
          buildPackage({ devDependencies: { typescript } }, { 'src/index.ts': 'export const a: 1 = 2;' }),
        )
      ).remedy;
    expect(await remedyWith('^5.4.0')).to.match(/newer DOM .* your TypeScript 5 may accept/);
    expect(await remedyWith('^6.0.0')).not.to.include('newer');
  });

  it('starts paths in Closure flags from the working folder', async () => {
    const files = { 'src/index.ts': 'export const twice = (amount: number) => [amount, amount];' };
    const output = await buildPackage(ESM, files, {
      closureFlags: ['--variable_renaming_report=variables.txt'],
      sourcemap: true,
    });
    expect(output.read('variables.txt')).to.match(/:\w/);
    expect(await output.esm("console.log((await import('demo')).twice(1).join())")).to.equal('1,1');
  });
});
