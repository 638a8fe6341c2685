import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { build } from '../dist/index.js';
import { runCli } from './support/cli.js';
import { failureOf, makeFolder, readFiles, tsconfig, writeFiles } from './support/folder.js';
import { buildFolder, buildPackage, dependency, layOut } from './support/package.js';

const level = 'whitespace';

describe('what a build writes', () => {
  it('is only scripts, under a banner, when asked', async () => {
    const folder = layOut({ type: 'module' }, { 'src/index.ts': '#!/usr/bin/env node\nexport const one = 1;' });
    await build({ cwd: folder, level });
    await runCli(['--level', level, '--no-declarations', '--no-write-externs', '--banner', '/* demo */'], folder);
    const files = readFiles(path.join(folder, 'dist'));
    expect(files).to.have.keys('.closurize.json', 'index.js');
    expect(files['index.js']).to.match(/^#!.*\n\/\* demo \*\/\n/);
  });

  it('runs as before under any banner', async () => {
    const folder = layOut(
      {},
      { 'src/index.ts': 'export const isStrict = (function (this: unknown) { return !this; })();' },
    );
    const banners = {
      MIT: '/*! MIT */',
      'a */ b\n(c)': '/*! a *\\/ b\n(c) */',
      '// x': '// x',
      'globalThis.ran = 1;': 'ran',
    };
    for (const [banner, written] of Object.entries(banners)) {
      const built = await buildFolder(folder, {
        level,
        format: 'cjs',
        banner,
        declarations: false,
        writeExterns: false,
      });
      expect(built.read('dist/index.cjs')).to.contain(written);
      const printed = await built.cjs("console.log(require('./dist/index.cjs').isStrict, globalThis.ran)");
      expect(printed).to.equal(`true ${written === 'ran' ? 1 : undefined}`);
    }
  });

  it('holds no chunk of a build that package.json once described', async () => {
    const user = "export { now } from './shared.js';";
    const { folder } = await buildPackage(
      { type: 'module', exports: { './a': './dist/a.js', './b': './dist/b.js' } },
      { 'src/a.ts': user, 'src/b.ts': user, 'src/shared.ts': 'export const now = () => 1;' },
      { level },
    );
    writeFiles(folder, { 'src/shared.ts': 'export const now = () => 2;' });
    const { scripts } = await buildFolder(folder, { level, entries: ['src/a.ts', 'src/b.ts'] });
    const left = fs.readdirSync(path.join(folder, 'dist')).filter((name) => /(?<!externs)\.js$/.test(name));
    expect(left.map((name) => `dist/${name}`))
      .to.have.members(scripts)
      .and.to.have.length(3);
  });
});

describe('the path of a project', () => {
  before(function () {
    if (process.platform === 'win32') this.skip();
  });

  it('is no pattern', async () => {
    const name = 'a*b? (c) [d] {e,f} !$& #%';
    const exports = { '.': './dist/kit.js', './parts/*': './dist/parts/*.js', './*.css': './dist/*.css' };
    const folder = makeFolder(
      {
        'package.json': { name: 'demo', type: 'module', exports },
        'tsconfig.json': tsconfig({ types: [] }, { include: ['src'] }),
        ...dependency('bundled', 'exports.word = "b";', 'export const word: string;'),
        'src/index.ts':
          "export { word } from 'bundled'; export const load = (name: string) => import(`./lazy/${name}.js`);",
        'src/lazy/one.ts': 'export const one = 1;',
        'src/parts/two.ts': 'export const two = 2;',
        'src/dark.css': 'a {}',
        [`../${name.replace('*', 'x')}/src/parts/stranger.ts`]: 'export const stranger = 1;',
        [`../${name.replace('*', 'x')}/src/globals.d.ts`]: 'not TypeScript',
      },
      name,
    );
    const built = await buildFolder(folder, { level, sourcemap: true });
    expect(built.warnings).to.eql([]);
    expect(built.written).to.include('dist/dark.css');
    expect(built.written.join()).not.to.contain('stranger');
    const use = `const { word, load } = await import('demo');
      console.log(word, (await load('one')).one, (await import('./dist/parts/two.js')).two)`;
    expect(await built.esm(use)).to.equal('b 1 2');
  });

  it('is refused if it has a backslash, which TypeScript cannot read', async () => {
    const cwd = makeFolder({ 'src/index.ts': 'export const one = 1;' }, 'a\\b');
    expect((await failureOf(() => build({ cwd }))).code).to.equal('unsupported-path');
  });
});
