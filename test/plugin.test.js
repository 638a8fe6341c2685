import fs from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import ts from 'typescript';
import * as vite from 'vite';
import closurize from '../dist/prefixes/index.js';
import { makeFolder, tsconfig, writeFiles } from './support/folder.js';

const mangleProps = /^\$_/;

const SHOP = {
  'src/index.ts': `import { Ledger, Kind } from './ledger.js';
export function run() {
  const ledger = new Ledger(2);
  ledger.record({ rawAmount: 5, entryKind: Kind.Debit });
  ledger.record({ rawAmount: 7, entryKind: Kind.Credit });
  return [ledger.summary(), JSON.stringify({ wireName: 1 }), Ledger.name];
}
export function fail() {
  throw new Error('here');
}`,
  'src/ledger.ts': `export const enum Kind { Debit = -1, Credit = 1 }
interface Line { rawAmount: number; entryKind: Kind }
export class Ledger {
  private runningTotal = 0;
  /** @stable */ private lineCount = 0;
  constructor(private exchangeRate: number) {}
  record(line: Line) {
    const { rawAmount, ...rest } = line;
    this.runningTotal += rawAmount * rest.entryKind * this.exchangeRate;
    this.lineCount++;
  }
  summary() { return { total: this.runningTotal, lines: this.lineCount }; }
}`,
};

const project = (files = SHOP, compilerOptions = {}) =>
  makeFolder({ 'package.json': { type: 'module' }, 'tsconfig.json': tsconfig(compilerOptions), ...files });

async function run(code) {
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).run();
}

async function runWithTsc(cwd) {
  const options = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  for (const name of fs.readdirSync(path.join(cwd, 'src'))) {
    const text = ts.transpile(fs.readFileSync(path.join(cwd, 'src', name), 'utf8'), options);
    writeFiles(cwd, { [`plain/${name.replace(/ts$/, 'js')}`]: text });
  }
  return (await import(pathToFileURL(path.join(cwd, 'plain/index.js')))).run();
}

const esbuildOptions = (cwd, options, rest) => ({
  absWorkingDir: cwd,
  entryPoints: ['src/index.ts'],
  bundle: true,
  format: 'esm',
  write: false,
  logLevel: 'silent',
  plugins: [closurize.esbuild(options)],
  ...rest,
});

async function withEsbuild(cwd, options, rest = { mangleProps, minify: true }) {
  const { outputFiles, warnings } = await esbuild.build(esbuildOptions(cwd, options, rest));
  return { code: outputFiles[0].text, warnings: warnings.map(({ text }) => text) };
}

async function withRollup(cwd, options, rest) {
  const plugins = [closurize.rollup({ cwd, ...options })];
  const bundle = await rollup({ input: path.join(cwd, 'src/index.ts'), plugins, logLevel: 'silent', ...rest });
  const [{ code }] = (await bundle.generate({})).output;
  return esbuild.transform(code, { mangleProps, minify: true });
}

async function withVite(root, options, build = { lib: { entry: 'src/index.ts', formats: ['es'] } }) {
  const output = { minify: { compress: true, mangle: true, mangleProps: { include: mangleProps } } };
  const built = await vite.build({
    root,
    configFile: false,
    logLevel: 'silent',
    plugins: [closurize.vite(options)],
    build: { write: false, modulePreload: false, rolldownOptions: { output }, ...build },
  });
  return [built].flat()[0].output[0];
}

const messageOf = (work) =>
  work.then(
    () => expect.fail('expected a failure'),
    (error) => error.message,
  );

describe('the bundler plugin', () => {
  for (const [host, build] of Object.entries({ esbuild: withEsbuild, Rollup: withRollup, Vite: withVite })) {
    it(`lets ${host} mangle what is internal, and behaves as tsc's output does`, async () => {
      const cwd = project();
      const { code } = await build(cwd);
      expect(await run(code)).to.eql(await runWithTsc(cwd));
      expect(code).not.to.match(/\$_|runningTotal|exchangeRate|rawAmount|record|Debit/);
    });

    it(`stops ${host} where code that no entry leads to imports a source`, async () => {
      const cwd = project({
        ...SHOP,
        'src/index.ts': `${SHOP['src/index.ts']}\nexport { peek } from './peek.js';`,
        'src/peek.d.ts': 'export function peek(): unknown;',
        'src/peek.js': `import { Ledger } from './ledger.ts'; export const peek = () => new Ledger(1).summary();`,
      });
      expect(await messageOf(build(cwd))).to.match(/error\[unseen-import\]: .*peek\.js imports .*ledger\.ts/);
      const { code } = await build(cwd, { entries: ['src/ledger.ts'] });
      expect((await import(`data:text/javascript,${encodeURIComponent(code)}`)).peek()).to.eql({ total: 0, lines: 0 });
    });

    it(`gives ${host} a type error at its position`, async () => {
      const message = await messageOf(build(project({ 'src/index.ts': `export const a: number = 'x';` })));
      expect(message).to.match(/error\[type-error\].*\n {2}src\/index\.ts:1:14\n/);
    });
  }

  it('takes a prefix, private members only, and other tags', async () => {
    const { code } = await withEsbuild(project(), { prefix: 'p$', privateOnly: true, keepTags: ['@stable'] }, {});
    expect([...new Set(code.match(/p\$\w+/g))]).to.have.members(['p$runningTotal', 'p$exchangeRate']);
  });

  it('keeps the names that TypeScript lowers into strings', async () => {
    const cwd = project(SHOP, { target: 'es2017', useDefineForClassFields: true });
    const { code, warnings } = await withEsbuild(cwd);
    expect(await run(code)).to.eql(await runWithTsc(cwd));
    expect(code).to.include('runningTotal').and.not.to.include('record');
    expect(warnings.join()).to.match(/lowered-to-string.*rawAmount/);
  });

  it('stops where Vite lowers a field into a string before it mangles', async () => {
    const build = { target: 'es2020', lib: { entry: 'src/index.ts', formats: ['es'] } };
    expect(await messageOf(withVite(project(), {}, build))).to.include('error[half-mangled]');
  });

  it('refuses a kept name that starts with the prefix', async () => {
    const cwd = project({ 'src/index.ts': 'export const run = () => ({ $_id: 1 });' });
    expect(await messageOf(withEsbuild(cwd))).to.match(/error\[prefix-clash\]: "\$_id".*\n {2}src\/index\.ts:1:29/);
  });

  it('refuses a source that the bundler takes from elsewhere', async () => {
    const message = await messageOf(withRollup(project(), {}, { external: ['./ledger.js'] }));
    expect(message).to.include('error[resolved-elsewhere]: "./ledger.js"');
  });

  it('refuses wrong options', () => {
    expect(() => closurize.rollup({ prefx: '_' })).to.throw(/bad-option.*\n {2}did you mean "prefix"/);
    expect(() => closurize.rollup({ prefix: '1' })).to.throw('prefix must be the start of an identifier');
  });

  it("finds the entries in Vite's page", async () => {
    const cwd = project({
      ...SHOP,
      'index.html': '<script type="module" src="/src/main.ts"></script>',
      'src/main.ts': `import { run } from './index.js'; Object.assign(globalThis, { pageResult: run() });`,
    });
    const { code } = await withVite(cwd, {}, {});
    await import(`data:text/javascript,${encodeURIComponent(code)}`);
    expect(globalThis.pageResult).to.eql(await runWithTsc(cwd));
    delete globalThis.pageResult;
    expect(code).not.to.include('runningTotal');
  });

  it('maps the output back to the TypeScript', async () => {
    const cwd = project();
    const built = await esbuild.build(esbuildOptions(cwd, {}, { minify: true, sourcemap: true, outdir: 'out' }));
    const [map, code] = built.outputFiles.map(({ text }) => text);
    const fromVite = await withVite(cwd, {}, { sourcemap: true, lib: { entry: 'src/index.ts', formats: ['es'] } });
    for (const output of [{ code, map: JSON.parse(map) }, fromVite]) {
      const lines = output.code.slice(0, output.code.indexOf('throw')).split('\n');
      const found = new SourceMap({ ...output.map }).findEntry(lines.length - 1, lines.at(-1).length);
      expect([found.originalSource, found.originalLine + 1]).to.eql(['../src/index.ts', 9]);
    }
  });

  it('decides again on each rebuild, for files that did not change too, and after an error', async () => {
    const cwd = project();
    const context = await esbuild.context(esbuildOptions(cwd, {}, { mangleProps }));
    const rebuild = async () => (await context.rebuild()).outputFiles[0].text;
    try {
      expect(await rebuild()).not.to.include('runningTotal');
      writeFiles(cwd, { 'src/index.ts': 'export const = ;' });
      expect(await messageOf(rebuild())).to.include('error[syntax-error]');
      const source = `import { Ledger } from './ledger.js'; export const run = () => JSON.stringify(new Ledger(1));`;
      writeFiles(cwd, { 'src/index.ts': source });
      expect(await run(await rebuild())).to.equal(await runWithTsc(cwd));
    } finally {
      await context.dispose();
    }
  });
});
