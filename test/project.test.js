import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import ts from 'typescript';
import { checkProject } from '../dist/project/typescript/check.js';
import { toModuleSyntax } from '../dist/project/typescript/module-syntax.js';
import { loadProject } from '../dist/project/project.js';
import { failureOf, linkTo, load, makeFolder, tsconfig, writeFiles } from './support/folder.js';

const relative = (project, file) => path.relative(project.options.cwd, file.fileName).replaceAll(path.sep, '/');
const sourcesOf = (project) => [...project.sources].map((file) => relative(project, file));
const entriesOf = (project) =>
  Object.fromEntries(project.entries.map(({ name, file }) => [name, relative(project, file)]));

function checked(files, options) {
  const project = load(makeFolder(files), options);
  checkProject(project);
  return project;
}

function emit(project, file = project.entries[0].file) {
  const written = {};
  project.program.emit(file, (name, text) => (written[path.extname(name)] = text));
  return written;
}

const run = (project) => import(`data:text/javascript,${encodeURIComponent(emit(project)['.js'])}`);
const ONE = 'export const one = 1;';

describe('entries', () => {
  const inferred = (manifest, sources, options) => {
    const files = Object.fromEntries(sources.map((name) => [name, ONE]));
    return load(makeFolder({ 'package.json': manifest, 'tsconfig.json': tsconfig(options), ...files }));
  };

  it('default to src/index.ts', () => {
    expect(entriesOf(inferred({ main: 'dist/bundle.js' }, ['src/index.ts']))).to.eql({ index: 'src/index.ts' });
  });

  it('come from exports and bin, and are written where those expect them', () => {
    const exports = {
      '.': { types: './dist/index.d.ts', import: './dist/index.js', require: './dist/index.cjs' },
      './view': './dist/view/index.js',
      './plugins/*': './dist/plugins/*.js',
      './gone': './dist/gone/index.js',
      './package.json': './package.json',
    };
    const sources = ['index.ts', 'view/index.tsx', 'cli/bin.ts', 'plugins/a.ts', 'plugins/a.test.ts', 'other.ts'];
    const project = inferred(
      { exports, bin: { tool: 'dist/cli/bin.js' } },
      sources.map((name) => `src/${name}`),
    );
    expect(entriesOf(project)).to.eql({
      index: 'src/index.ts',
      'view/index': 'src/view/index.tsx',
      'plugins/a': 'src/plugins/a.ts',
      'cli/bin': 'src/cli/bin.ts',
    });
    expect(project.warnings.map(({ code }) => code)).to.eql(['unbuilt-export']);
  });

  it('come from main and module, through rootDir', () => {
    const project = inferred({ main: 'out/cjs/api.js', module: 'out/esm/api.js' }, ['code/api.ts'], {
      rootDir: 'code',
    });
    expect(entriesOf(project)).to.eql({ api: 'code/api.ts' });
  });

  it('go by their paths where base names clash', () => {
    const files = { 'tsconfig.json': tsconfig(), 'src/a/index.ts': ONE, 'src/b/index.ts': ONE, 'src/b/c.ts': ONE };
    const project = load(makeFolder(files), { entries: ['src/a', 'src/b/index.ts', 'src/b/c.ts'] });
    expect(Object.keys(entriesOf(project))).to.eql(['a/index', 'b/index', 'c']);
  });

  it('give the global its name', () => {
    const nameOf = (name, files) =>
      load(makeFolder({ 'package.json': { name }, 'index.ts': ONE, ...files })).globalName;
    expect([nameOf('@scope/my-lib.js'), nameOf('3d-view'), nameOf('class')]).to.eql(['myLibJs', '_3dView', '_class']);
    expect(nameOf('x', { 'umd.d.ts': 'export * from "./index"; \nexport as namespace Umd;' })).to.equal('Umd');
  });
});

describe('tsconfig', () => {
  it('follows extends and paths, and loads JSON and ambient files but no tests', () => {
    const project = checked({
      'node_modules/shared-config/tsconfig.json': tsconfig(),
      'base.json': { extends: 'shared-config/tsconfig.json', compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      'tsconfig.json': '{ /* a comment */ "extends": "./base.json", }',
      'src/index.ts': `import { one } from '@/one'; import data from './data.json';
        export const sum: Amount = one + data.two + THREE + FOUR;`,
      'src/one.ts': ONE,
      'src/data.json': { two: 2 },
      'src/globals.d.ts': 'declare const THREE: number; type Amount = number;',
      'src/augment.ts': 'export {};\ndeclare global { const FOUR: number }',
      'src/index.test.ts': 'import "no-such-runner"; const wrong: string = 1;',
    });
    expect(sourcesOf(project)).to.eql(['src/one.ts', 'src/data.json', 'src/index.ts']);
    expect(project.program.getSourceFiles().some(({ fileName }) => fileName.includes('.test.'))).to.equal(false);
    expect(project.inputFiles.map((file) => path.basename(file))).to.include.members(['base.json', 'globals.d.ts']);
  });

  it('is the referenced project that includes the entry', () => {
    const project = checked({
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }] },
      'tsconfig.node.json': tsconfig({}, { files: ['vite.config.ts'] }),
      'tsconfig.app.json': tsconfig({ target: 'es2017' }, { include: ['src'] }),
      'src/main.ts': ONE,
    });
    expect(project.syntaxTarget).to.equal(ts.ScriptTarget.ES2017);
  });

  it('is that of the working folder before one beside the entry', () => {
    const files = {
      'tsconfig.json': tsconfig(),
      'src/tsconfig.json': tsconfig({ target: 'es2016' }),
      'src/index.ts': ONE,
    };
    expect(checked(files).syntaxTarget).to.equal(ts.ScriptTarget.ES2022);
  });

  it('builds as written for TypeScript 5', async () => {
    const old = { target: 'es5', module: 'commonjs', moduleResolution: 'node', baseUrl: 'src', esModuleInterop: false };
    const project = checked({
      'tsconfig.json': { compilerOptions: { ...old, lib: ['es2020'], downlevelIteration: true } },
      'node_modules/@types/ambient/index.d.ts': 'interface Ambient { size: number }',
      'node_modules/sealed/package.json': { name: 'sealed', exports: './index.js' },
      'node_modules/sealed/deep.d.ts': 'export type Deep = string;',
      'src/constants.ts': 'export type Local = number;',
      'src/index.ts': `import type { Local } from 'constants'; import type { Deep } from 'sealed/deep';
        export class Box { unset: Ambient; local: Local = null; deep: Deep; untyped(value) { return value; } }
        module OldStyle { export const one = 1; }`,
    });
    expect(project.syntaxTarget).to.equal(ts.ScriptTarget.ES2015);
    expect([project.isExternal('constants'), project.isExternal('events')]).to.eql([false, true]);
    expect(Object.keys(new (await run(project)).Box())).to.eql(['local']);
  });

  it('takes its defaults from the TypeScript that package.json asks for', async () => {
    const withVersion = (typescript) => ({
      'package.json': { devDependencies: { typescript } },
      'tsconfig.json': { compilerOptions: { lib: ['es2022'] } },
      'src/index.ts': 'export const same = (value) => value;',
    });
    expect(checked(withVersion('^5.4.0')).syntaxTarget).to.equal(ts.ScriptTarget.ES2015);
    expect((await failureOf(() => checked(withVersion('^6.0.0')))).remedy).to.include('"strict": false');
  });

  it("has Node's types under TypeScript 6 only if an included file imports from Node", async () => {
    const withTest = (test) => ({
      'package.json': { devDependencies: { typescript: '^6.0.0' } },
      'tsconfig.json': tsconfig(),
      'node_modules/@types/node/index.d.ts': 'declare const process: { pid: number };',
      'src/index.ts': 'export const id = process.pid;',
      'test/index.test.ts': test,
    });
    expect(sourcesOf(checked(withTest(`import {\n  ok,\n} from 'node:assert';`)))).to.eql(['src/index.ts']);
    expect((await failureOf(() => checked(withTest('export {};')))).message).to.include("'process'");
  });

  it('builds as written for a later TypeScript, and names what it does not know', () => {
    const project = checked({
      'tsconfig.json': tsconfig({ target: 'es2027', lib: ['es2027'], brandNewSwitch: true }),
      'src/index.ts': 'export const last = [1].toReversed();',
    });
    expect(project.syntaxTarget).to.equal(ts.ScriptTarget.ESNext);
    expect(project.warnings.map(({ message }) => message).join()).to.match(
      /target "es2027".*lib "es2027".*brandNewSwitch/,
    );
  });

  it('cannot stop the emit, or turn it into anything but a module and a map', async () => {
    const quiet = { noEmit: true, noEmitOnError: true, emitDeclarationOnly: true, composite: true, incremental: true };
    const other = { module: 'nodenext', inlineSourceMap: true, removeComments: true, importHelpers: true };
    const project = checked(
      {
        'tsconfig.json': tsconfig({ ...quiet, ...other, target: 'esnext', jsx: 'preserve', jsxFactory: 'h' }),
        'src/index.tsx': `import type {} from './old.cjs';
          const h = (tag: string) => tag;
          const double = (method: () => number) => () => 2 * method();
          /** Stays. */ export class Answer { @double static get() { return 21; } }
          export const tag: number = <b />;`,
        'src/old.cts': ONE,
      },
      { check: false },
    );
    expect(emit(project)).to.have.keys('.js', '.map');
    expect(emit(project)['.js']).to.include('Stays.');
    expect(emit(project, [...project.sources][0])['.cjs']).to.include(ONE);
    const { Answer, tag } = await run(project);
    expect([Answer.get(), tag]).to.eql([42, 'b']);
  });
});

describe('imports', () => {
  it('stay imports for dependencies, their subpaths and built-ins', () => {
    const folder = makeFolder({
      'package.json': { dependencies: { dep: '1', packed: '1' }, peerDependencies: { '@a/peer': '1' } },
      'tsconfig.json': tsconfig(),
      'src/index.ts': ONE,
    });
    const all = ['dep', 'dep/sub', 'depot', '@a/peer/x', 'packed', 'fs', 'node:test', '@b/c', './dep', 'dev'];
    const externals = (options) => {
      const { isExternal } = load(folder, options);
      return all.filter((specifier) => isExternal(specifier));
    };
    expect(externals({ bundle: ['packed'], external: ['@b/*'] })).to.eql([
      'dep',
      'dep/sub',
      '@a/peer/x',
      'fs',
      'node:test',
      '@b/c',
    ]);
    expect(externals({ bundle: ['*'] })).to.eql(['fs', 'node:test']);
  });

  it('need not be installed if they are left to the host, unlike dependencies', async () => {
    const files = { 'tsconfig.json': tsconfig(), 'src/index.ts': `export { api } from 'host';` };
    expect(sourcesOf(checked(files, { external: ['host'] }))).to.eql(['src/index.ts']);
    const failure = await failureOf(() => checked({ ...files, 'package.json': { dependencies: { host: '1' } } }));
    expect(failure.message).to.include(`Cannot find module 'host'`);
  });

  it('may lead to plain JavaScript, which is no source', () => {
    const project = checked({
      'tsconfig.json': tsconfig(),
      'node_modules/shipped/package.json': { main: 'index.js' },
      'node_modules/shipped/index.js': ONE,
      'node_modules/shipped/index.ts': ONE,
      'node_modules/raw/package.json': { main: 'index.ts' },
      'node_modules/raw/index.ts': ONE,
      'src/plain.js': ONE,
      'src/index.ts': `export { one } from './plain.js'; export * as a from 'shipped'; export * as b from 'raw';`,
    });
    expect(sourcesOf(project)).to.eql(['node_modules/raw/index.ts', 'src/index.ts']);
    expect(emit(project, [...project.sources][0])['.js']).to.include(ONE);
  });

  const workspace = (more = {}) =>
    makeFolder({
      'app/package.json': { name: 'app' },
      'app/tsconfig.json': tsconfig(),
      'app/src/index.ts': `import { one } from '@w/lib'; export const two: 2 = one === 1 ? 2 : one;`,
      'lib/package.json': { name: '@w/lib', exports: { types: './dist/index.d.ts', default: './dist/index.js' } },
      'lib/tsconfig.json': tsconfig({ paths: { '~/*': ['./src/*'] } }),
      'lib/src/index.ts': `export * from '~/one';`,
      'lib/src/one.ts': ONE,
      'node_modules/@w/lib': linkTo('lib'),
      ...more,
    });
  const BUILT = { 'lib/dist/index.js': ONE, 'lib/dist/index.d.ts': 'export declare const one: 1;' };

  for (const [state, files] of Object.entries({ built: BUILT, unbuilt: {} })) {
    it(`lead to the sources of a workspace package that is ${state}`, () => {
      const project = load(path.join(workspace(files), 'app'));
      checkProject(project);
      expect(sourcesOf(project)).to.eql(['../lib/src/one.ts', '../lib/src/index.ts', 'src/index.ts']);
      const lib = project.resolveSource('@w/lib', project.entries[0].file.fileName);
      expect(emit(project, lib)['.js']).to.include('~/one');
    });
  }

  it('lead to the built output of a package whose options give its code another meaning', () => {
    const differing = { 'lib/tsconfig.json': tsconfig({ experimentalDecorators: true }), 'lib/src/index.ts': ONE };
    expect(sourcesOf(load(path.join(workspace({ ...differing, ...BUILT }), 'app')))).to.eql(['src/index.ts']);
    expect(load(path.join(workspace(differing), 'app')).warnings[0].message).to.include('experimentalDecorators');
  });

  it('lead to the sources of a referenced project', () => {
    const project = checked({
      'tsconfig.json': tsconfig({}, { include: ['src'], references: [{ path: 'core' }] }),
      'core/tsconfig.json': tsconfig({ composite: true, rootDir: 'code', outDir: '../built/core' }),
      'core/code/one.ts': ONE,
      'src/index.ts': `export * from '../built/core/one.js';`,
    });
    expect(sourcesOf(project)).to.eql(['core/code/one.ts', 'src/index.ts']);
  });

  it('lead from the name of the package to its sources, not to its last build', () => {
    const project = checked({
      'package.json': { name: 'self', exports: { '.': './dist/index.js', './one': './dist/one.js' } },
      'tsconfig.json': tsconfig(),
      'src/index.ts': `export * from 'self/one';`,
      'src/one.ts': ONE,
      'dist/one.d.ts': 'export declare const old: 0;',
    });
    expect(sourcesOf(project)).to.eql(['src/one.ts', 'src/index.ts']);
  });

  it('become ES module syntax where they are written with require', async () => {
    const project = checked({
      'package.json': { type: 'module' },
      'tsconfig.json': tsconfig({ module: 'commonjs' }),
      'src/node.d.ts': `declare module 'node:path' { const posix: { sep: string } }`,
      'src/one.ts': ONE,
      'src/two.ts': 'export = () => 2;',
      'src/index.ts': `import path = require('node:path'); import all = require('./one.js'); import two = require('./two.js');
        export = [path.posix.sep, all.one, two()];`,
    });
    const after = [toModuleSyntax(project.checker)];
    const write = (name, text) => writeFiles(project.options.cwd, { [path.basename(name)]: text });
    for (const file of project.sources) project.program.emit(file, write, undefined, false, { after });
    expect((await import(pathToFileURL(path.join(project.options.cwd, 'index.js')))).default).to.eql(['/', 1, 2]);
  });

  it('are not needed between global scripts', () => {
    const scripts = { 'app.ts': 'var total = base + 1;', 'base.ts': 'var base = 1;', 'extra.ts': 'var extra = 2;' };
    const order = (config) => sourcesOf(checked({ ...scripts, 'tsconfig.json': config }, { entries: ['app.ts'] }));
    expect(order(tsconfig())).to.eql(['base.ts', 'app.ts']);
    const files = ['base.ts', 'app.ts', 'extra.ts'];
    expect(order(tsconfig({ outFile: 'all.js' }, { files }))).to.eql(files);
  });
});

describe('loading again', () => {
  it('parses only what has changed', () => {
    const first = checked({ 'tsconfig.json': tsconfig(), 'src/index.ts': `export * from './one';`, 'src/one.ts': ONE });
    writeFiles(first.options.cwd, { 'src/one.ts': 'export const two = 2;' });
    const [one, index] = loadProject(first.options, { previous: first.program }).sources;
    expect(index).to.equal(first.entries[0].file);
    expect(one.text).to.include('two');
  });
});
