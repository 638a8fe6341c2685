import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { build } from '../dist/build.js';
import { MAX_NESTING } from '../dist/project/typescript/parse.js';
import { failureOf, linkTo, makeFolder, readFiles, tsconfig, writeFiles } from './support/folder.js';

const STORE = 'node_modules/.pnpm';
const TEXTS = {
  'package.json': '{\n"name": "größen", "type": "module"\n}',
  'tsconfig.json': `{\n// a comment\n"extends": "./base.json",\n}`,
  'base.json': JSON.stringify(tsconfig(), null, 2),
  'page.html': '<p>é</p>\n<b data-bind="text: bindungÄ"></b>',
  'src/ambient.d.ts': 'interface Maß {\n  länge: number;\n}',
  'src/data.json': '{\n"grüße": "世界"\n}',
  'src/plain.js': 'export const plain = `ü\nß`;',
  'src/index.ts': `/*! © Müller
 * second line */
import { outer } from 'outer';
import data from './data.json';
export { plain } from './plain.js';
export { odd } from './it\\'s 100% $&.js';
class Größe { private zähler = 1; bindungÄ = 'gebunden'; 数() { return ++this.zähler; } }
export const größe = (maß: Maß) => [new Größe().数() + maß.länge, data.grüße, outer, \`🌍\n\u{2028}\`];
export const model = new Größe() as object;
export const lazy = () => import('./später.js').then((module) => module.später);`,
  'src/später.ts': `export const später = 'später';`,
  "src/it's 100% $&.ts": `/** Ends early: *\\/ @export @define {boolean} @nosideeffects %output% */
export class Odd {
  '*/ @const'() { return '%output% %s %n% $& */'; }
  delete = 1; class = 2;
  ['__proto__'] = 3;
  private new = 4;
  sum() { return this.new + this.class; }
}
export const odd = new Odd();`,
};
const PACKAGES = {
  [`${STORE}/outer@1/node_modules/outer/package.json`]: { name: 'outer', type: 'module', main: 'index.js' },
  [`${STORE}/outer@1/node_modules/outer/index.js`]: `export { inner as outer } from 'inner';`,
  [`${STORE}/outer@1/node_modules/outer/index.d.ts`]: `export { inner as outer } from 'inner';`,
  [`${STORE}/inner@1/node_modules/inner/package.json`]: { name: 'inner', main: 'index.js' },
  [`${STORE}/inner@1/node_modules/inner/index.js`]: `exports.inner = 'from pnpm';`,
  [`${STORE}/inner@1/node_modules/inner/index.d.ts`]: 'export declare const inner: string;',
  [`${STORE}/outer@1/node_modules/inner`]: linkTo(`${STORE}/inner@1/node_modules/inner`),
  'node_modules/outer': linkTo(`${STORE}/outer@1/node_modules/outer`),
};

async function buildAs(encode, name) {
  const texts = Object.entries(TEXTS).map(([file, text]) => [file, encode(text, file)]);
  const folder = makeFolder({ ...Object.fromEntries(texts), ...PACKAGES }, name);
  const link = `${folder}-link`;
  fs.symlinkSync(folder, link, 'junction');
  await build({ cwd: name ? link : folder, templates: ['*.html'], sourcemap: true });
  return path.join(folder, 'dist');
}

const importFrom = (folder, file) => import(pathToFileURL(path.join(folder, file)));

describe('input as people have it', () => {
  let clean;
  before(async () => (clean = await buildAs((text) => text)));

  it('keeps non-ASCII names and strings, and finds packages in a pnpm store', async () => {
    const { größe, plain, model, lazy } = await importFrom(clean, 'index.js');
    expect(größe({ länge: 5 })).to.eql([7, '世界', 'from pnpm', '🌍\n\u2028']);
    expect([plain, model.bindungÄ, await lazy()]).to.eql(['ü\nß', 'gebunden', 'später']);
    expect(readFiles(clean)['index.js']).to.include('© Müller');
  });

  it('leaves text as text', async () => {
    const { odd } = await importFrom(clean, 'index.js');
    expect([odd['*/ @const'](), odd.delete, odd.sum()]).to.eql(['%output% %s %n% $& */', 1, 6]);
    expect(Object.getOwnPropertyDescriptor(odd, '__proto__').value).to.equal(3);
    execFileSync(process.execPath, ['--check', path.join(clean, 'index.externs.js')]);
  });

  it('puts no absolute path in any output', () => {
    const folderName = path.basename(path.resolve(clean, '../..'));
    expect(Object.entries(readFiles(clean)).filter(([, text]) => text.includes(folderName))).to.eql([]);
  });

  it('gives the same bytes with a byte-order mark and CRLF, in a folder with an awkward name', async () => {
    const windows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    expect(readFiles(await buildAs(windows, `Zoë's $HOME 100%output% [1] #a`))).to.eql(readFiles(clean));
  });

  it('gives the same bytes in UTF-16', async () => {
    // Node itself reads package.json, and only as UTF-8.
    const utf16 = (text, file) => (file === 'package.json' ? text : Buffer.from(`\uFEFF${text}`, 'utf16le'));
    expect(readFiles(await buildAs(utf16))).to.eql(readFiles(clean));
  });

  it('refuses bundled JavaScript in a legacy code page', async () => {
    const legacy = (text, file) => (file === 'src/plain.js' ? Buffer.from(text, 'latin1') : text);
    expect((await failureOf(() => buildAs(legacy))).code).to.equal('bad-encoding');
  });

  it('builds code that nests nearly as deep as the limit', async () => {
    const depth = MAX_NESTING - 10;
    const folder = makeFolder({
      'tsconfig.json': tsconfig(),
      'src/index.ts': `export const list: unknown = ${'['.repeat(depth)}1${']'.repeat(depth)};
        export const sum = (x: number) => x${' + x'.repeat(depth * 2 - 1)};`,
    });
    await build({ cwd: folder });
    const { list, sum } = await importFrom(folder, 'dist/index.mjs');
    expect([list.flat(depth - 1), sum(1)]).to.eql([[1], depth * 2]);
  });
});

describe('building beside the sources', () => {
  const SOURCES = {
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig(),
    'notes.js': '// mine',
    'src/index.ts': `export { size } from './size.js'; export const lazy = () => import('./lazy.js');`,
    'src/size.ts': 'export const size: Size = 1;',
    'src/lazy.ts': 'export default 1;',
    'src/ambient.d.ts': 'type Size = number;',
  };

  for (const outDir of ['src', '.']) {
    it(`changes no input and removes its stale chunk, with --out-dir ${outDir}`, async () => {
      const folder = makeFolder(SOURCES);
      const chunks = () => Object.keys(readFiles(folder)).filter((name) => /lazy-.*\.js$/.test(name));
      await build({ cwd: folder, outDir, level: 'simple' });
      const [first] = chunks();
      writeFiles(folder, { 'src/lazy.ts': 'export default 2;' });
      await build({ cwd: folder, outDir, level: 'simple' });
      expect(chunks()).to.have.length(1).and.not.include(first);
      expect(readFiles(folder)).to.include(readFiles(makeFolder({ ...SOURCES, 'src/lazy.ts': 'export default 2;' })));
      expect((await (await importFrom(path.join(folder, outDir), 'index.js')).lazy()).default).to.equal(2);
    });
  }

  it('refuses to overwrite JavaScript that it bundles', async () => {
    const folder = makeFolder({ ...SOURCES, 'src/notes.ts': `import '../notes.js'; export const one = 1;` });
    const failure = await failureOf(() =>
      build({ cwd: folder, entries: ['src/notes.ts'], outDir: '.', level: 'simple' }),
    );
    expect([failure.code, readFiles(folder)['notes.js']]).to.eql(['overwrites-input', '// mine']);
  });

  it('does not read earlier output as input', async () => {
    const folder = makeFolder({ 'tsconfig.json': tsconfig(), 'src/index.ts': 'class Global { size = 1 }' });
    const options = { cwd: folder, format: 'iife', level: 'simple' };
    await build({ ...options, outDir: 'first' });
    await build({ ...options, outDir: 'second' });
    expect(readFiles(path.join(folder, 'second'))).to.eql(readFiles(path.join(folder, 'first')));
  });
});
