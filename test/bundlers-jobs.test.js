// What each bundler promises without the app plugin holds with it.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import forEsbuild from 'closurize/esbuild';
import forVite from 'closurize/vite';
import * as esbuild from 'esbuild';
import { app, bundle, node, SHOP, SHOP_NAMES, SHOP_PRINTS } from './support/apps.js';
import { readFiles, writeFiles } from './support/folder.js';

const failureOf = (work) =>
  work.then(
    () => expect.fail('expected a failure'),
    (error) => error.message,
  );

describe("the files of esbuild's app plugin", () => {
  const config = (absWorkingDir, more) => ({
    ...{ absWorkingDir, entryPoints: ['src/main.js'], outdir: 'dist', bundle: true, format: 'esm', logLevel: 'silent' },
    plugins: [forEsbuild()],
    ...more,
  });

  it('replace no input, by whatever path it is known', async () => {
    const root = app({ ...SHOP, 'src/query.js': `import './ledger.js?fresh';` });
    const link = path.join(app({}), 'link');
    fs.symlinkSync(root, link, 'junction');
    const before = readFiles(root);
    for (const options of [
      config(root, { outdir: 'src' }),
      config(root, { outdir: undefined, outfile: 'src/audit.js' }),
      config(root, { outdir: undefined, outfile: 'src/ledger.js', entryPoints: ['src/query.js'] }),
      config(root, { outdir: path.join(link, 'src') }),
      config(link, { outdir: 'src' }),
    ])
      expect(await failureOf(esbuild.build(options))).to.include('Refusing to overwrite input file');
    expect(readFiles(root)).to.eql(before);

    await esbuild.build(config(link, { outdir: 'src', allowOverwrite: true }));
    expect(readFiles(root)['src/main.js']).not.to.match(SHOP_NAMES);
    expect(await node(path.join(root, 'src/main.js'))).to.equal(SHOP_PRINTS);
  });

  it("go when a rebuild no longer makes them, and others' files stay", async () => {
    const root = app({ ...SHOP, 'dist/robots.txt': '' });
    const context = await esbuild.context(config(root, { splitting: true }));
    const list = () => fs.readdirSync(path.join(root, 'dist'));
    try {
      await context.rebuild();
      const first = list();
      writeFiles(root, { 'src/audit.js': SHOP['src/audit.js'].replace('Count++', 'Count += 2') });
      await context.rebuild();
      expect(list()).to.have.length(first.length).and.not.to.eql(first);
      expect(await node(path.join(root, 'dist/main.js'))).to.include('24,2,true');
      writeFiles(root, { 'src/audit.js': '{' });
      await failureOf(context.rebuild());
      expect(list()).to.eql(['robots.txt']);
    } finally {
      await context.dispose();
    }
  });

  it("include those of later plugins, and leave the user's options fit for another build", async () => {
    const root = app();
    const lister = (file, asksAt) => ({
      name: file,
      setup({ initialOptions, onEnd }) {
        const early = initialOptions.write;
        onEnd(({ metafile, outputFiles }) => {
          const [target, text] = [path.join(root, file), Object.keys(metafile.outputs).join()];
          if ((asksAt === 'setup' ? early : initialOptions.write) !== false) fs.writeFileSync(target, text);
          else outputFiles.push({ path: target, contents: Buffer.from(text) });
        });
      },
    });
    const options = config(root, {
      splitting: true,
      plugins: [forEsbuild(), lister('a', 'setup'), lister('b', 'end')],
    });
    for (const outdir of ['first', 'second']) {
      expect((await esbuild.build(Object.assign(options, { outdir }))).outputFiles).to.equal(undefined);
      const files = readFiles(root);
      const written = Object.keys(files).filter((name) => name.startsWith(outdir));
      for (const list of [files.a, files.b]) expect(list.split(',')).to.have.members(written);
      expect(files[`${outdir}/main.js`]).not.to.match(SHOP_NAMES);
    }

    const { warnings } = await esbuild.build({
      ...options,
      outdir: 'third',
      plugins: [lister('c'), forEsbuild()],
      write: false,
    });
    expect(warnings[0].text).to.match(/bundle-unchanged.*"c"[^]*list closurize before it/);
  });
});

/** A build that the plugin changed, with nothing to warn of. */
async function optimised(bundler, ...args) {
  const built = await bundle(bundler, ...args);
  expect(built.warnings).to.eql([]);
  if (bundler === 'esbuild') expect(built.code).not.to.include('neverCalled');
  else expect(built.report).to.include('after gzip');
  return built;
}

const withMain = (main) => app({ ...SHOP, 'src/main.js': main });
const UNUSED = `neverCalled: function () { return 'this text belongs to a method that nothing calls, and goes with it'; }`;

describe("the bundler's target", () => {
  const MODERN = `class Settings {
  cachedValue = null;
  lookUp(source) {
    let found = this.cachedValue;
    try { found ||= source.first(); } catch { found = source?.second ?? 2; }
    return (this.cachedValue = found);
  }
  neverCalled() { return 'this text belongs to a method that nothing calls, and goes with it'; }
}
const settings = new Settings();
globalThis.lookUp = (source) => settings.lookUp(source);
console.log(globalThis.lookUp(globalThis.none));`;
  const SYNTAX = /\?\.|\?\?|\|\|=|catch\{/g;
  const TARGETS = [
    ['esbuild', { target: 'chrome79', minify: true }, ['catch{']],
    ['esbuild', { supported: { 'optional-catch-binding': false } }, ['?.', '??']],
    ['Vite 8', { build: { target: 'chrome79' } }, ['catch{']],
    ['Vite 8', {}, ['catch{', '?.', '??', '||=']],
    ['Vite 7', { esbuild: { supported: { 'nullish-coalescing': false } } }, ['catch{', '?.']],
    ['Rolldown', { transform: { target: 'node12' } }, ['catch{']],
  ];
  for (const [bundler, config, syntax] of TARGETS) {
    it(`holds in ${bundler} with ${JSON.stringify(config)}`, async () => {
      const built = await optimised(bundler, withMain(MODERN), { debug: true }, config);
      expect([...new Set(built.code.match(SYNTAX))]).to.have.members(syntax);
      expect(await built.run()).to.equal('2\n');
    });
  }

  const ES5 = `var helper = { describe: function (value) { return 'value: ' + value; }, ${UNUSED} };
console.log([1, 2].map(function (each) { return helper.describe(each); }).join());`;

  it('leaves ES5 as it is in any format, unless the bundler may write more', async () => {
    const root = withMain(ES5);
    for (const [bundler, config] of [
      ['Rollup', { format: 'cjs' }],
      ['Rollup', { format: 'es' }],
      ['esbuild', { format: 'cjs', target: 'ie11' }],
      ['esbuild', { format: 'esm', supported: { arrow: false } }],
    ]) {
      const built = await bundle(bundler, root, {}, config);
      expect(built.warnings.join()).to.include('the scripts are ES5');
      expect(built.code).to.equal((await bundle(bundler, root, false, config)).code);
    }
    for (const [bundler, config] of [
      ['Rollup', { generatedCode: 'es2015' }],
      ['esbuild', { format: 'cjs', target: 'es2015' }],
    ])
      expect(await (await optimised(bundler, root, {}, config)).run()).to.equal('value: 1,value: 2\n');
  });
});

describe('the file names', () => {
  for (const bundler of ['Vite 8', 'Rollup', 'Rolldown']) {
    it(`that a plugin has noted stay in ${bundler}, with hashes that follow the name cache`, async () => {
      let noted;
      const plugins = [{ name: 'notes', generateBundle: (_, files) => void (noted = Object.keys(files)) }];
      const root = app();
      const build = () => optimised(bundler, root, { nameCache: 'names.json' }, { plugins });
      const first = await build();
      expect(Object.keys(first.files)).to.include.members(noted);
      expect(first.report).to.include('the plugin "notes" may note the file names');
      writeFiles(root, { 'names.json': readFiles(root)['names.json'].replace(/(runningTotal": ")\w+/, '$1zz') });
      const second = await build();
      expect(second.code).to.include('.zz');
      expect(second.scripts.filter((name) => first.scripts.includes(name))).to.eql([]);
      expect(await second.run()).to.equal(SHOP_PRINTS);
    });
  }

  it('of a chunk that a plugin emitted stay, and a chunk that it built is left alone', async () => {
    // An emitted chunk is an entry, so only a class that its exports cannot reach loses its names.
    const tally =
      'class Tally { tallyCount = 0; } const own = new Tally(); export const next = () => own.tallyCount++;';
    const root = app({ ...SHOP, 'src/tally.js': tally });
    let [reference, noted] = [];
    const emitter = {
      name: 'emitter',
      buildStart() {
        reference = this.emitFile({ type: 'chunk', id: path.join(root, 'src/tally.js') });
        this.emitFile({ type: 'prebuilt-chunk', fileName: 'polyfill.js', code: 'with (self) var a = 010;' });
      },
      writeBundle() {
        noted = this.getFileName(reference);
      },
    };
    const { files } = await bundle('Rollup', root, {}, { plugins: [emitter] });
    expect(files).to.include.keys(noted).and.to.include({ 'polyfill.js': 'with (self) var a = 010;' });
    expect(Object.values(files).join()).not.to.match(SHOP_NAMES).and.not.include('tallyCount');
  });

  it('are all there when a watcher writes two outputs at once', async () => {
    const root = app();
    const { build } = await import('vite7');
    const output = ['a', 'b'].map((name) => ({
      entryFileNames: `${name}-[hash].js`,
      chunkFileNames: `${name}/[hash].js`,
    }));
    const options = {
      watch: {},
      manifest: true,
      modulePreload: false,
      rollupOptions: { input: path.join(root, 'src/main.js'), output },
    };
    const watcher = await build({ root, configFile: false, logLevel: 'silent', plugins: [forVite()], build: options });
    const end = await new Promise((resolve) =>
      watcher.on('event', ({ code }) => /^(END|ERROR)/.test(code) && resolve(code)),
    );
    await watcher.close();
    expect(end).to.equal('END');
    const files = readFiles(path.join(root, 'dist'));
    expect(files).to.include.keys(Object.values(JSON.parse(files['.vite/manifest.json'])).map(({ file }) => file));
    const entries = Object.keys(files).filter((name) => /^[ab]-/.test(name));
    const printed = await Promise.all(entries.map((name) => node(path.join(root, 'dist', name))));
    expect(printed).to.eql([SHOP_PRINTS, SHOP_PRINTS]);
    expect(Object.values(files).join()).not.to.match(SHOP_NAMES);
  });
});

describe("the user's settings", () => {
  const setting = (config) => ({ plugins: [{ name: 'setting', config: () => config }] });

  it('for source maps hold beside `explain`, wherever they are made', async () => {
    const maps = { build: { sourcemap: 'hidden' } };
    for (const [bundler, config] of [
      ['Vite 8', setting(maps)],
      ['Vite 7', { environments: { client: maps } }],
      ['Rollup', { plugins: [{ name: 'setting', outputOptions: (output) => ({ ...output, sourcemap: true }) }] }],
      ['esbuild', { plugins: [{ name: 'setting', setup: (build) => void (build.initialOptions.sourcemap = true) }] }],
    ]) {
      const { files, scripts } = await optimised(bundler, app(), { explain: true }, config);
      expect(files, bundler).to.include.keys(scripts.map((name) => `${name}.map`));
    }
  });

  const NAMED = `const helper = { total: 1, ${UNUSED} };
globalThis.kinds = [class Receipt {}, function reprint() { return helper.total; }, () => 1];
const arrow = () => 2;
globalThis.kinds.push(arrow);`;
  const KEEP_NAMES = [
    ['Vite 8', {}, { build: { rolldownOptions: { output: { keepNames: true } } } }],
    [
      'Rolldown',
      {},
      { minify: { mangle: { keepNames: true }, compress: { keepNames: { function: true, class: true } } } },
    ],
    ['Vite 7', { keepNames: true }, setting({ build: { minify: 'terser' } })],
  ];
  for (const [bundler, options, config] of KEEP_NAMES) {
    it(`for the names of functions hold in ${bundler}`, async () => {
      const root = withMain(NAMED);
      const namesIn = ({ outDir, scripts }) =>
        node(
          '--import',
          pathToFileURL(path.join(outDir, scripts[0])),
          '-p',
          'kinds.slice(0, 2).map((each) => each.name).join()',
        );
      expect(await namesIn(await bundle(bundler, root, { ...options, debug: true }, config))).to.equal(
        'Receipt,reprint\n',
      );
    });
  }

  for (const [bundler, sourcemap] of [
    ['Rollup', 'inline'],
    ['Rolldown', true],
  ]) {
    it(`for debug ids give each text its own in ${bundler}`, async () => {
      const root = app();
      const textById = new Map();
      for (const keep of [[], ['runningTotal']]) {
        const { files, scripts } = await optimised(bundler, root, { keep }, { sourcemap, sourcemapDebugIds: true });
        for (const name of scripts) {
          const [, id] = /debugId=(.*)/.exec(files[name]);
          expect(id).to.match(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
          expect(JSON.parse(files[`${name}.map`] ?? atob(files[name].split('base64,')[1])).debugId).to.equal(id);
          expect(textById.get(id) ?? files[name]).to.equal(files[name]);
          textById.set(id, files[name]);
        }
      }
    });
  }

  it('for a later bundler stay: comments in import(), and directives in functions', async () => {
    const main = `${SHOP['src/main.js'].replace("import('", "import(/* webpackChunkName: 'audit' */ '")}
export async function save(item) { 'use server'; return item; }
export const load = (url) => import(/* webpackIgnore: true */ /* @vite-ignore */ url);`;
    const built = await optimised('Rollup', withMain(main));
    expect(built.code)
      .to.match(/import\(\/\* webpackChunkName: 'audit' \*\/.\.\/audit-/)
      .and.to.match(/import\( ?\/\* webpackIgnore: true \*\/\/\* @vite-ignore \*\/\w\)/)
      .and.to.match(/\{.use server.;/);
    expect(await built.run()).to.equal(SHOP_PRINTS);
  });
});
