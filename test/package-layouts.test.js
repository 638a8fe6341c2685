// With no options, a build writes what package.json names.
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { expect } from 'chai';
import ts from 'typescript';
import { failureOf, load, readFiles, writeFiles } from './support/folder.js';
import { buildFolder, buildPackage, layOut } from './support/package.js';

const COUNTER =
  'export class Counter { private runningTotal = 0; add(n: number) { return (this.runningTotal += n); } }';
const ONE = 'export const one = 1;';

/** Each script's source, format and platform, without building. */
function planned(manifest, sources, files, options) {
  const folder = layOut(manifest, { ...Object.fromEntries(sources.map((name) => [name, ONE])), ...files });
  const { targets, warnings } = load(folder, options);
  const name = (file) => path.relative(folder, file).replaceAll(path.sep, '/');
  const scripts = targets.scripts.flatMap(({ format, platform, targets }) =>
    targets.map((target) => [name(target.path), `${name(target.source)} ${format} ${platform}`]),
  );
  return {
    scripts: Object.fromEntries(scripts),
    declarations: Object.fromEntries(targets.declarations.map((target) => [name(target.path), name(target.source)])),
    unbuilt: warnings.map(({ message }) => message),
  };
}

function typeErrors(folder, ...names) {
  const settings = { module: 'node16', strict: true, lib: ['es5'], types: [], skipDefaultLibCheck: true };
  const { options } = ts.convertCompilerOptionsFromJson(settings, folder);
  const program = ts.createProgram(
    names.map((name) => path.join(folder, name)),
    options,
  );
  return ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

describe('the outputs that package.json names', () => {
  it('have the format that Node gives them, or that a bundler expects', () => {
    const manifest = {
      main: 'dist/index.cjs.js',
      module: 'dist/index.es.js',
      unpkg: 'dist/demo.min.js',
      types: 'dist/index.d.ts',
    };
    expect(planned(manifest, ['src/index.ts'])).to.eql({
      scripts: {
        'dist/index.cjs.js': 'src/index.ts cjs node',
        'dist/index.es.js': 'src/index.ts esm node',
        'dist/demo.min.js': 'src/index.ts umd browser',
      },
      declarations: { 'dist/index.d.ts': 'src/index.ts' },
      unbuilt: [],
    });
    expect(planned({ type: 'module', main: 'lib' }, ['src/index.ts']).scripts).to.eql({
      'lib/index.js': 'src/index.ts esm node',
    });
  });

  it('follow patterns, but for what a closer key takes or hides', () => {
    const exports = { './*': './dist/*.mjs', './internal/*': null, './b': './dist/other.mjs', './raw/*': './dist/*' };
    const sources = ['a', 'a.test', 'b', 'deep/c', 'internal/d', 'other'].map((name) => `src/${name}.ts`);
    expect(planned({ exports }, sources).scripts).to.have.all.keys('dist/a.mjs', 'dist/deep/c.mjs', 'dist/other.mjs');
  });

  it('follow patterns of files that are copied', () => {
    const exports = { '.': './dist/index.mjs', './*.css': './dist/*.css', './data/*': './dist/*.json' };
    const files = { 'src/index.ts': ONE, 'src/a.css': '', 'src/dark/b.css': '', 'site.css': '' };
    const folder = layOut({ exports }, files);
    const { targets, warnings } = load(folder);
    expect(targets.copies.map((copy) => copy.path)).to.eql(
      ['a.css', 'dark/b.css'].map((name) => path.join(folder, 'dist', name)),
    );
    expect(warnings).to.eql([]);
  });

  it('lack a module that "browser" replaces, which gets a warning', () => {
    const browser = { './dist/random.js': './dist/random-web.js', fs: false };
    const { unbuilt } = planned({ main: 'dist/index.js', browser }, ['src/index.ts', 'src/random.ts']);
    expect(unbuilt).to.eql(['"browser" in package.json replaces dist/random.js, which is bundled']);
  });

  it('find sources whose paths differ from theirs', () => {
    const manifest = {
      bin: 'dist/run.cjs',
      exports: {
        '.': { types: './dist/types/index.d.ts', browser: './dist/web/demo.mjs', default: './dist/demo.mjs' },
        './view': './dist/view.mjs',
        './hooks': './hooks/index.mjs',
        './named': { source: './src/elsewhere.ts', default: './dist/n.mjs' },
        './types': { types: './dist/only.d.ts' },
      },
    };
    const sources = ['index', 'types/index', 'view/index', 'hooks', 'elsewhere', 'tools/run', 'only'];
    const { scripts, declarations } = planned(
      manifest,
      sources.map((name) => `src/${name}.ts`),
    );
    expect(scripts).to.eql({
      'dist/web/demo.mjs': 'src/index.ts esm browser',
      'dist/demo.mjs': 'src/index.ts esm node',
      'dist/view.mjs': 'src/view/index.ts esm node',
      'hooks/index.mjs': 'src/hooks.ts esm node',
      'dist/n.mjs': 'src/elsewhere.ts esm node',
      'dist/run.cjs': 'src/tools/run.ts cjs node',
    });
    expect(declarations).to.include({ 'dist/types/index.d.ts': 'src/index.ts', 'dist/only.d.ts': 'src/only.ts' });
  });

  it("take the variant of a source that has a condition's name", () => {
    const exports = { edge: './dist/edge.mjs', default: './dist/index.mjs' };
    expect(planned({ exports }, ['src/index.ts', 'src/index.edge.ts']).scripts).to.eql({
      'dist/edge.mjs': 'src/index.edge.ts esm node',
      'dist/index.mjs': 'src/index.ts esm node',
    });
  });

  it('are reported in one line where a whole folder was guessed', () => {
    const names = ['a', 'b', 'deep/c'];
    const exports = Object.fromEntries(names.map((name) => [`./${name}`, `./dist/web/${name}.mjs`]));
    const { inferred } = load(layOut({ exports }, Object.fromEntries(names.map((name) => [`src/${name}.ts`, ONE]))));
    expect(inferred.filter((line) => line.includes('built from'))).to.eql([
      'dist/web/: built from the same names in src/',
    ]);
  });

  it('include a copy of a command that was written by hand, and what it loads', async () => {
    const files = {
      'src/bin/demo': "#!/usr/bin/env node\nimport '../main.js';",
      'src/main.ts': "declare const console: any; console.log('ran'); export {};",
    };
    const output = await buildPackage({ type: 'module', bin: 'dist/bin/demo' }, files, { level: 'whitespace' });
    expect(output.read('dist/bin/demo')).to.equal(files['src/bin/demo']);
    expect(await output.node('dist/bin/demo')).to.equal('ran');
  });

  it('are missed with a warning where a source names another by its path', () => {
    const files = {
      'src/index.ts': `export const paths = () => [new URL('./worker.js', import.meta.url), \`\${__dirname}/jobs/child.js\`,
        new URL('./other.js', import.meta.url), new URL('./missing.js', import.meta.url), './worker.js'];`,
    };
    const exports = { '.': './dist/index.mjs', './other': './dist/other.mjs' };
    const { unbuilt } = planned({ exports }, ['src/worker.ts', 'src/jobs/child.ts', 'src/other.ts'], files);
    expect(unbuilt.map((message) => /src\/\S+/.exec(message)[0])).to.eql(['src/worker.ts', 'src/jobs/child.ts']);
  });

  it('are missed with a warning where a computed require can name a source', () => {
    const files = { 'src/index.ts': 'export const load = (name: string) => require(`./plugins/${name}`);' };
    const { unbuilt } = planned({ main: 'dist/index.js' }, ['src/plugins/a.ts'], files);
    expect(unbuilt).to.eql(['this can require "./plugins/a.js", but no script is written for it']);
  });

  it('may be nothing but declarations, also written by hand among the sources', async () => {
    const exports = { '.': { types: './dist/index.d.ts' }, './client': { types: './dist/client.d.ts' } };
    const output = await buildPackage(
      { exports },
      {
        'src/index.ts': 'export type Size = number;',
        'src/name.ts': 'export type Name = string;',
        'src/client.d.ts': "export const name: import('./name.js').Name;",
        'use.ts': "import type { Size } from 'demo'; import { name } from 'demo/client'; const size: Size = name;",
      },
      { level: 'whitespace' },
    );
    expect(output.written).to.include.members(['dist/index.d.ts', 'dist/client.d.ts']);
    expect(typeErrors(output.folder, 'use.ts')).to.eql(["Type 'string' is not assignable to type 'number'."]);
  });

  it('come from publishConfig where exports names the sources', () => {
    const manifest = { exports: './src/api.ts', publishConfig: { exports: './dist/index.mjs' } };
    expect(planned(manifest, ['src/api.ts']).scripts).to.eql({ 'dist/index.mjs': 'src/api.ts esm node' });
  });

  it('are reported once where no source matches', () => {
    const gone = { import: './dist/gone.js', default: './dist/gone.js' };
    const manifest = { exports: { '.': './dist/index.js', './gone': gone, './package.json': './package.json' } };
    const { unbuilt } = planned(manifest, ['src/index.ts']);
    expect(unbuilt).to.eql(['package.json needs dist/gone.js, but no source matches it']);
  });

  it('replace what another tool built, and never what was written by hand', () => {
    const manifest = { main: 'lib/index.js', bin: 'bin/cli.js', types: 'index.d.ts' };
    const files = {
      '.gitignore': 'lib',
      'lib/index.js': '// built',
      'index.d.ts': 'export const one: 1;',
      'bin/cli.js': "#!/usr/bin/env node\nrequire('../lib/cli');",
    };
    const { scripts, declarations } = planned(manifest, ['src/index.ts', 'src/cli.ts'], files);
    expect(scripts).to.have.all.keys('lib/index.js', 'lib/cli.js');
    expect(declarations).not.to.have.property('index.d.ts');
  });

  it('give way to entries, a format or an output folder', () => {
    const scriptsWith = (options) =>
      Object.keys(planned({ main: 'lib/index.js' }, ['src/index.ts'], {}, options).scripts);
    expect([{ entries: ['src/index.ts'] }, { format: 'cjs' }, { outDir: 'out' }].map(scriptsWith)).to.eql([
      ['dist/index.mjs'],
      ['dist/index.cjs'],
      ['out/index.mjs'],
    ]);
  });
});

describe('a dual package with a folder for each format', () => {
  const both = (name) => ({
    import: { types: `./dist/esm/${name}.d.ts`, default: `./dist/esm/${name}.js` },
    require: { types: `./dist/commonjs/${name}.d.ts`, default: `./dist/commonjs/${name}.js` },
  });
  const manifest = {
    type: 'module',
    main: './dist/commonjs/index.js',
    bin: { demo: './commands/run.mjs' },
    unpkg: './dist/demo.umd.js',
    exports: { '.': both('index'), './tools/bump': both('tools/bump'), './look.css': './dist/look.css' },
  };
  let output;
  before(async () => {
    output = await buildPackage(manifest, {
      'src/counter.ts': `${COUNTER} export const shared = new Counter();`,
      'src/index.ts': "export * from './counter.js';",
      'src/tools/bump.ts':
        "import { shared } from '../counter.js'; export const bump = () => { shared.add(1); return shared; };",
      'src/run.ts': "import { shared } from './index.js'; declare const console: any; console.log(shared.add(7));",
      'src/look.css': 'a { color: red }',
      'use.mts':
        "import { Counter } from 'demo'; import { bump } from 'demo/tools/bump'; export const same: Counter = bump();",
      'use.cts':
        "import { Counter } from 'demo'; import { bump } from 'demo/tools/bump'; export const same: Counter = bump();",
    });
  });

  it('shares state between its entries, in each format', async () => {
    const use = (load) => `(${load}('demo/tools/bump')).bump(); console.log((${load}('demo')).shared.add(1))`;
    expect(await Promise.all([output.esm(use('await import')), output.cjs(use('require'))])).to.eql(['2', '2']);
  });

  it('has a command that runs, a UMD script and its stylesheet', async () => {
    expect(output.read('commands/run.mjs')).to.match(/^#!\/usr\/bin\/env node\n/);
    expect(await output.node('commands/run.mjs')).to.equal('7');
    expect(vm.runInNewContext(`${output.read('dist/demo.umd.js')}; new demo.Counter().add(3)`)).to.equal(3);
    expect(output.read('dist/look.css')).to.equal('a { color: red }');
  });

  it('passes publint and the type checks of its consumers', async () => {
    expect([await output.lint(), typeErrors(output.folder, 'use.mts', 'use.cts')]).to.eql([[], []]);
  });

  it('is written the same a second time, and loses the files of an export that goes', async () => {
    const before = readFiles(output.folder);
    await buildFolder(output.folder);
    expect(readFiles(output.folder)).to.eql(before);
    writeFiles(output.folder, { 'package.json': { name: 'demo', ...manifest, exports: { '.': both('index') } } });
    await buildFolder(output.folder, { level: 'whitespace' });
    expect(fs.existsSync(path.join(output.folder, 'dist/esm/tools'))).to.equal(false);
  });
});

describe('an entry with a file for each of several conditions', () => {
  for (const directive of ['', '"use client";'])
    it(`shares its state with another entry${directive && ', under a directive'}`, async () => {
      const exports = {
        '.': { module: './dist/index.esm.js', edge: './dist/edge.mjs', default: './dist/index.mjs' },
        './twice': './dist/twice.mjs',
      };
      const output = await buildPackage(
        { exports },
        {
          'src/index.ts': `${directive} ${COUNTER} export default new Counter();`,
          'src/twice.ts': "import counter from './index.js'; export const twice = (n: number) => counter.add(2 * n);",
        },
      );
      const use =
        "import counter from 'demo'; import { twice } from 'demo/twice'; console.log(counter.add(1), twice(1))";
      for (const condition of ['edge', 'other'])
        expect(await output.node('-C', condition, '--input-type=module', '-e', use)).to.equal('1 3');
      expect(output.read('dist/edge.mjs').startsWith(directive)).to.equal(true);
    });
});

describe('declarations that cannot be written', () => {
  const files = { 'src/index.ts': 'export const make = () => class { private count = 0; };' };

  it('fail a package that promises them, and warn otherwise', async () => {
    const failure = await failureOf(() => buildPackage({ main: 'dist/index.js', types: 'dist/index.d.ts' }, files));
    expect(failure).to.nested.include({ code: 'declaration-error', 'span.line': 1, 'span.column': 14 });
    const { warnings } = await buildPackage({}, files, { level: 'whitespace' });
    expect(warnings.map(({ code }) => code)).to.eql(['declaration-error']);
  });
});
