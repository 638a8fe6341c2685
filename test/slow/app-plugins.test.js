import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import vm from 'node:vm';
import { expect } from 'chai';
import { app, bundle, BUNDLER_NAMES, node, SHOP, SHOP_NAMES, SHOP_PRINTS } from '../support/apps.js';
import { writeFiles } from '../support/folder.js';

const isVite = (bundler) => bundler.startsWith('Vite');
const output = (bundler, options) => (isVite(bundler) ? { build: options } : options);

/** A build that the plugin changed, with nothing to warn of. */
async function optimised(...args) {
  const built = await bundle(...args);
  expect(built.warnings).to.eql([]);
  expect(built.report).not.to.include('unchanged');
  return built;
}

const messageOf = (work) =>
  work.then(
    () => expect.fail('expected a failure'),
    (error) => error.message,
  );

const LIBRARY = {
  'src/ledger.js': SHOP['src/ledger.js'],
  'src/main.js': `import { Ledger } from './ledger.js';
export const version = { majorPart: 1 };
export function openAccount({ startingRate }) {
  const ledger = new Ledger(startingRate);
  return { depositMoney: (amount) => ({ newBalance: ledger.recordAmount(amount), currency: '€' }) };
}`,
};
const USE_LIBRARY = `JSON.stringify([Lib.version, Lib.openAccount({ startingRate: 3 }).depositMoney(2)])`;
const LIBRARY_GIVES = '[{"majorPart":1},{"newBalance":6,"currency":"€"}]';

async function useLibrary({ outDir, scripts }) {
  const source = `import { version, openAccount } from './${scripts[0]}';
const Lib = { version, openAccount };
process.stdout.write(${USE_LIBRARY});`;
  return node(path.join(writeFiles(outDir, { 'use.mjs': source }), 'use.mjs'));
}

for (const bundler of BUNDLER_NAMES) {
  describe(`the app plugin for ${bundler}`, () => {
    it('changes a hash when only the new names change, and not with a name cache', async () => {
      const root = app();
      const first = await optimised(bundler, root, { nameCache: 'names.json' });
      const kept = await optimised(bundler, root, { keep: ['runningTotal'] });
      expect(await kept.run()).to.equal(SHOP_PRINTS);
      expect(kept.code).to.include('runningTotal');
      for (const name of first.scripts) expect(kept.files[name] ?? first.files[name], name).to.equal(first.files[name]);
      expect(kept.find(/main|index/)).not.to.equal(first.find(/main|index/));

      // The lazy chunk now uses a member more than any other, which would give it the first name.
      const often = 'this.auditCount += this.auditCount * this.auditCount * this.auditCount * this.auditCount + 1;';
      writeFiles(root, { 'src/audit.js': SHOP['src/audit.js'].replace('this.auditCount++;', often.repeat(3)) });
      const second = await optimised(bundler, root, { nameCache: 'names.json' });
      const ledgerOf = ({ files, scripts }) =>
        scripts.map((name) => files[name].replace(/-[\w-]{8}\.js/g, '')).find((code) => code.includes('negative'));
      expect(ledgerOf(second)).to.equal(ledgerOf(first));
      expect(await second.run()).to.equal(await (await bundle(bundler, root, false)).run());
    });

    for (const sourcemap of [true, 'inline']) {
      it(`leads a source map (${sourcemap}) to the user's files`, async () => {
        const { files, scripts } = await optimised(bundler, app(), {}, output(bundler, { sourcemap }));
        const name = scripts.find((each) => files[each].includes('negative'));
        const [, url] = /sourceMappingURL=(.*)/.exec(files[name]);
        const text = url.startsWith('data:') ? atob(url.split(',')[1]) : files[path.posix.join(name, '..', url)];
        const lines = files[name].slice(0, files[name].indexOf('negative') - 1).split('\n');
        const found = new SourceMap(JSON.parse(text)).findEntry(lines.length - 1, lines.at(-1).length);
        expect(found.originalSource).to.match(/^(\.\.\/)+src\/ledger\.js$/);
        expect(found.originalLine + 1).to.equal(5);
        expect(JSON.parse(text).sourcesContent).to.include(SHOP['src/ledger.js']);
        expect(text).not.to.include('$cz');
      });
    }

    it("keeps what a library's exports can reach", async () => {
      const config = isVite(bundler)
        ? { build: { lib: { entry: 'src/main.js', formats: ['es'], fileName: 'main' } } }
        : {};
      const built = await optimised(bundler, app(LIBRARY), {}, config);
      expect(await useLibrary(built)).to.equal(LIBRARY_GIVES);
      expect(built.code).not.to.match(SHOP_NAMES);
    });

    it('optimises CommonJS, in which Node still finds the exports', async () => {
      const config = {
        Rollup: { format: 'cjs', entryFileNames: 'main.cjs' },
        esbuild: { format: 'cjs', platform: 'node', outExtension: { '.js': '.cjs' } },
      }[bundler] ?? { build: { lib: { entry: 'src/main.js', formats: ['cjs'], fileName: 'main' } } };
      const built = await optimised(bundler, app(LIBRARY), {}, config);
      expect(await useLibrary(built)).to.equal(LIBRARY_GIVES);
      expect(built.code).not.to.match(SHOP_NAMES);
    });

    for (const format of bundler === 'esbuild' ? ['iife'] : ['iife', 'umd']) {
      it(`optimises ${format}, which sets one global`, async () => {
        const config = { Rollup: { format, name: 'Lib' }, esbuild: { format, globalName: 'Lib' } }[bundler] ?? {
          build: { lib: { entry: 'src/main.js', formats: [format], name: 'Lib', fileName: 'main' } },
        };
        const { code } = await optimised(bundler, app(LIBRARY), {}, config);
        const page = {};
        expect(vm.runInNewContext(`${code}\n${USE_LIBRARY}`, page)).to.equal(LIBRARY_GIVES);
        expect(Object.keys(page)).to.eql(['Lib']);
        expect(code).not.to.match(SHOP_NAMES);
        if (bundler === 'esbuild') expect(code).not.to.include('€');
      });
    }

    it('keeps the names that cross an external import', async () => {
      const main = `import { inspect } from 'node:util';
import { Ledger } from './ledger.js';
console.log(inspect({ shownTotal: new Ledger(2).recordAmount(4) }, { breakLength: 4 }));`;
      const config = isVite(bundler) ? { build: { ssr: 'src/main.js' } } : { external: ['node:util'] };
      const built = await optimised(bundler, app({ ...SHOP, 'src/main.js': main }), {}, config);
      expect(await built.run()).to.equal('{\n  shownTotal: 8\n}\n');
      expect(built.code).not.to.match(SHOP_NAMES);
    });

    it('obeys keepNames, debug and templates', async () => {
      const main = `${SHOP['src/main.js']}\nglobalThis.Kind = class Receipt {};`;
      const root = app({ ...SHOP, 'src/main.js': main, 'views/row.html': '<b data-bind="text: exchangeRate"></b>' });
      const built = await optimised(bundler, root, { keepNames: true, debug: true, templates: ['views/*.html'] });
      const source = `await import('./${built.find(/main|index/)}'); console.log(Kind.name);`;
      expect(await node(path.join(writeFiles(built.outDir, { 'use.js': source }), 'use.js'))).to.include('Receipt\n');
      expect(built.code)
        .to.match(/\.exchangeRate/)
        .and.to.match(/\$auditCount/);
    });

    it('fails on a damaged name cache, and writes nothing', async () => {
      const root = app({ ...SHOP, 'names.json': '{' });
      expect(await messageOf(bundle(bundler, root, { nameCache: 'names.json' }))).to.include('error[bad-name-cache]');
      expect(fs.readdirSync(root, { recursive: true }).filter((name) => /^out-.*\.js$/.test(name))).to.eql([]);
    });
  });
}

describe('the app plugins', () => {
  const rollup = (files, options, config) => bundle('Rollup', app(files), options, config);
  const emit = (make) => ({
    name: 'emit',
    generateBundle(_, files) {
      const entry = Object.values(files).find(({ isEntry }) => isEntry);
      this.emitFile({ type: 'asset', ...make(entry) });
    },
  });

  it('read every form of export', async () => {
    const files = {
      'src/main.js': '',
      'use.js': `const all = await Promise.all(process.argv.slice(2).map((file) => import(file)));
for (const { default: first, ...rest } of all) {
  rest.bump?.();
  console.log(typeof first, first?.length, Object.keys(rest).join(), rest.tag?.[0]);
}
console.log(all[0].count);`,
    };
    const forms = [
      'export let count = 0, [{ tag }] = [{ tag: String.raw`\\n` }]; export function bump() { count++ } export default (1, [2]); export class A {}',
      'export default async function /* function */ * (a, b) {}',
      'export default class extends Array{static#a=1;static get#b(){return#a in this}static length=this.#b}\n[1].map(String)',
      'export default function named(a) { return named }\nexport * as path from "node:path"; export { sep as "a b" } from "node:path"',
    ];
    for (const at of forms.keys()) files[`src/form${at}.js`] = `export const at = ${at};`;
    // So that the result is smaller.
    const padding = `/* ${createHash('shake256', { outputLength: 200 }).digest('hex')} */`;
    const plugins = [{ name: 'forms', renderChunk: (_, { name }) => `${forms[name.at(-1)]}\n${padding}` }];
    const root = app(files);
    const config = { input: Object.keys(files).filter((name) => name.includes('form')), plugins };
    const use = ({ outDir, scripts }) =>
      node(path.join(root, 'use.js'), ...scripts.map((name) => path.join(outDir, name)));
    expect(await use(await optimised('Rollup', root, {}, config))).to.equal(
      await use(await bundle('Rollup', root, false, config)),
    );
  });

  it('let chunks that import each other use what is hoisted or already set', async () => {
    const root = app({
      'src/main.js': `import { late } from './a.js'; console.log(late);`,
      'src/a.js': `import { early, readStep } from './b.js';
export function state() { return describe(); }
function describe() { return isReady ? 'ready' : 'waiting'; }
var isReady = true;
export const step = 5;
export const late = [early, state(), readStep()].join();`,
      'src/b.js': `import { state, step } from './a.js';
export const early = state();
export const readStep = () => step;`,
    });
    const config = { manualChunks: (id) => /([ab])\.js$/.exec(id)?.[1], treeshake: false };
    const [plain, built] = [await bundle('Rollup', root, false, config), await bundle('Rollup', root, {}, config)];
    expect(built.warnings.join()).not.to.include('warning[');
    expect(built.code.length).to.be.below(plain.code.length);
    expect([await plain.run(), await built.run()]).to.eql(Array(2).fill('waiting,ready,5\n'));
  });

  it('keep the #! line, directives, notices and banners', async () => {
    const banner = '#!/usr/bin/env node\n// ==UserScript==\n"use client";';
    const files = { ...SHOP, 'src/main.js': `/*! A notice */\n// A remark\n${SHOP['src/main.js']}` };
    const built = await optimised('Rollup', app(files), {}, { banner, footer: '// The end' });
    expect(built.files[built.find(/main/)])
      .to.match(
        /^#!\/usr\/bin\/env node\n\/\/ ==UserScript==\n\/\*! A notice \*\/\n"use client";\n[^]*\n\/\/ The end\n$/,
      )
      .and.not.to.include('remark');
    expect(await built.run()).to.equal(SHOP_PRINTS);
  });

  it('use no newer syntax than the bundler did', async () => {
    const main = `${SHOP['src/main.js']}
let seen = globalThis.seen; try { seen || (seen = JSON.parse('{')); } catch (error) { console.log(seen == null ? undefined : seen.x); }`;
    const built = await optimised(
      'esbuild',
      app({ ...SHOP, 'src/main.js': main }),
      {},
      { target: 'es2017', format: 'iife' },
    );
    const { parse } = await import('acorn');
    parse(built.code, { ecmaVersion: 2017 });
    expect(await built.run()).to.equal(`undefined\n${SHOP_PRINTS}`);
  });

  it("bring a page's file names and integrity values up to date, and keep the names of its inline code", async () => {
    const integrity = (code) => `sha384-${createHash('sha384').update(code).digest('base64')}`;
    const page = ({ fileName, code }) => ({
      fileName: 'index.html',
      source: `<script src="${fileName}" integrity="${integrity(code)}"></script>
<a href="javascript:a.auditCount" onclick="a.runningTotal++"></a><script>a.exchangeRate</script>
<script type="application/json">{ "recordAmount": 1 }</script>`,
    });
    const { files, find, code } = await optimised(
      'Rollup',
      app(),
      {},
      { plugins: [emit(page)], hashCharacters: 'hex', entryFileNames: 'my [name].[hash:6].js' },
    );
    expect(find(/main/)).to.match(/^my main\.[\da-f]{6}\.js$/);
    expect(files['index.html']).to.include(`src="${find(/main/)}" integrity="${integrity(files[find(/main/)])}"`);
    expect([...new Set(code.match(new RegExp(SHOP_NAMES, 'g')))]).to.have.members([
      'auditCount',
      'runningTotal',
      'exchangeRate',
    ]);
  });

  for (const bundler of ['Vite 7', 'Vite 8']) {
    it(`keep the file names that a framework has noted in ${bundler}, with hashes that cover the whole program`, async () => {
      let noted;
      let isEntryLast = false;
      const plugins = [
        {
          name: 'framework',
          // The chunks take turns at being the last one ready.
          renderChunk: (_, { isEntry }) => setTimeout(isEntry === isEntryLast ? 200 : 0, null),
          generateBundle: (_, files) => void (noted = Object.keys(files)),
        },
      ];
      const root = app();
      const config = { plugins, build: { rollupOptions: { input: path.join(root, 'src/main.js') } } };
      const first = await optimised(bundler, root, {}, config);
      expect(first.scripts).to.have.members(noted);
      expect(await first.run()).to.equal(SHOP_PRINTS);
      isEntryLast = true;
      expect((await optimised(bundler, root, {}, config)).files).to.eql(first.files);
      const second = await optimised(bundler, root, { keep: ['runningTotal'] }, config);
      expect(second.scripts.filter((name) => first.scripts.includes(name))).to.eql([]);
    });

    it(`bring ${bundler}'s manifest up to date`, async () => {
      const { files, scripts } = await optimised(bundler, app(), {}, { build: { manifest: true } });
      expect(Object.values(JSON.parse(files['.vite/manifest.json'])).map(({ file }) => file)).to.have.members(scripts);
    });
  }

  it("bring esbuild's metafile up to date, and write nothing if it was not to write", async () => {
    const { result, files } = await optimised('esbuild', app(), {}, { write: false, publicPath: '/static' });
    expect(files).to.eql({});
    const sizes = Object.entries(result.metafile.outputs).map(([file, { bytes }]) => [path.basename(file), bytes]);
    expect(result.outputFiles.map((file) => [path.basename(file.path), file.contents.length])).to.have.deep.members(
      sizes,
    );
    expect(result.outputFiles.map(({ text }) => text).join()).not.to.match(SHOP_NAMES);
  });

  it('keep the exports of a lazy chunk that is an entry point too', async () => {
    const built = await optimised('esbuild', app(), {}, { entryPoints: ['src/main.js', 'src/audit.js'] });
    const source = `import { audit } from './${built.find(/audit/)}'; console.log(audit({ exchangeRate: 2, recordAmount: () => 4 }));`;
    expect(await node(path.join(writeFiles(built.outDir, { 'use.js': source }), 'use.js'))).to.equal('8,1,true\n');
  });

  it('spend no bytes on the names that a minifier made up, but still tell classes apart by name', async () => {
    const many = (make) => Array.from({ length: 60 }, (_, at) => make(at));
    const main = `${many((at) => `function step${at}(value) { return value + ${at}; }`).join('\n')}
class Circle { neverCalled() { return 1; } }
class Square {}
const all = [${many((at) => `step${at}`)}, new Circle(), new Square()];
globalThis.forOtherScripts = all;
const kinds = new Set(all.map((each) => each.constructor.name));
console.log(kinds.size, all.slice(0, 60).reduce((sum, step) => step(sum), 0), ${many((at) => `step${at}(1)`).join('+')});`;
    const root = app({ 'src/main.js': main });
    const built = await optimised('esbuild', root, { debug: true }, { minify: true });
    expect(await built.run()).to.equal('3 1770 1830\n');
    expect(built.code).not.to.include('defineProperty');
    expect((await optimised('esbuild', root, { debug: true })).code).to.include('step59');
  });

  it('keep what code made from text can spell, and say so once', async () => {
    const main = `import { Ledger } from './ledger.js';
console.log(new Ledger(2).recordAmount(5));
console.log(new Function('it', 'return it.' + 'ownRate')({ ownRate: 2 }), new Function('it', \`return it.ownRate\` + '+1')({ ownRate: 2 }));`;
    const root = app({ ...SHOP, 'src/main.js': main });
    const built = await bundle('Rollup', root);
    expect(await built.run()).to.equal('10\n2 3\n');
    expect(built.code).to.include('ownRate').and.not.to.match(SHOP_NAMES);
    expect(built.warnings).to.have.length(1);
    expect(built.warnings[0]).to.match(/code-from-text.*one of 2 places\)\n {2}src\/main\.js:3:13[^]*`keep`/);
    expect((await bundle('Rollup', root, {}, { sourcemap: true })).warnings[0]).to.include('src/main.js:3:13');
  });

  it('explain at source positions, and write no maps for it', async () => {
    for (const bundler of ['Vite 8', 'Rollup']) {
      const built = await optimised(bundler, app(), { explain: true });
      expect(built.report)
        .to.match(/src\/main\.js:4:\d+ .*JSON.*\n +keeps wireName/)
        .and.not.to.include('give the value a type');
      expect(Object.keys(built.files).filter((name) => name.endsWith('.map'))).to.eql([]);
    }
  });

  it('leave output that would not shrink', async () => {
    const root = app({ ...SHOP, 'src/main.js': 'console.log(1)' });
    const built = await bundle('Vite 8', root);
    expect(built.report).to.include('no smaller');
    expect(built.files).to.eql((await bundle('Vite 8', root, false)).files);
  });

  const replace = (code) => ({ name: 'replace', renderChunk: () => code });
  const OBSTACLES = {
    'not standard, strict JavaScript': { plugins: [replace('with (Math) console.log(`${PI}`);')] },
    'strict in some parts': {
      plugins: [replace('const a = () => { "use strict"; }, b = () => 1, c = () => 2; use(a, b, c);')],
    },
    'gets the global object': { plugins: [replace('const top = (function () { return this; })();')] },
    'outside the block': { plugins: [replace('(() => { { function f() {} } f(); })();')] },
    '`arguments` together': { plugins: [replace('use(() => function (a) { a = 1; return arguments[0]; });')] },
    'are ES5': { plugins: [replace('(function () { console.log(1); })();')] },
    'has already made': { plugins: [emit(({ fileName }) => ({ fileName: `${fileName}.gz`, source: '' }))] },
  };
  for (const [reason, config] of Object.entries(OBSTACLES)) {
    it(`leave the output as it was, and say "${reason}"`, async () => {
      const [built, plain] = await Promise.all(
        [{}, false].map((options) => rollup(LIBRARY, options, { format: 'iife', name: 'Lib', ...config })),
      );
      expect(built.warnings.join()).to.include('warning[bundle-unchanged]').and.to.include(reason);
      expect(Object.values(built.files)).to.eql(Object.values(plain.files));
    });
  }
});
