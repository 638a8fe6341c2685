import path from 'node:path';
import { expect } from 'chai';
import { optionsFromFlags } from '../dist/cli/options-from-flags.js';
import { renderDiagnostic } from '../dist/diagnostics/render.js';
import { findConfig, loadConfig } from '../dist/project/config.js';
import { failureOf, makeFolder } from './support/folder.js';

describe('config files', () => {
  const forms = {
    ts: `import { defineConfig, type Options } from 'closurize'; import { folder } from './folder.js';
      const options: Options = { outDir: folder }; export default defineConfig(options);`,
    mjs: `export default { outDir: await Promise.resolve('out') };`,
    js: `module.exports = { outDir: 'out' };`,
    json: Buffer.from('\uFEFF{\r\n// a comment\r\n"outDir": "out",\r\n}', 'utf16le'),
  };
  for (const [extension, text] of Object.entries(forms)) {
    it(`are found from a subfolder and read: ${extension}`, async () => {
      const files = { 'package.json': {}, 'folder.ts': `export const folder: string = 'out';`, 'src/a.ts': '' };
      const folder = makeFolder({ ...files, [`closurize.config.${extension}`]: text });
      expect(await loadConfig(findConfig(path.join(folder, 'src')))).to.eql({ outDir: 'out', cwd: folder });
    });
  }

  it('belong to one package', () => {
    const folder = makeFolder({ 'closurize.config.json': {}, 'inner/package.json': {} });
    expect(findConfig(path.join(folder, 'inner'))).to.equal(undefined);
  });

  const faults = [
    ['an unknown key', { json: '{\n  "sourceMap": true }' }, /config\.json:2:4[^]*did you mean "sourcemap"/],
    ['a wrong value', { mjs: 'export default { level: "max" };' }, /level must be one of[^]*config\.mjs:1:18/],
    ['broken JSON', { json: '{ "level" }' }, /config\.json:1:/],
    ['broken code', { ts: 'export default {' }, /cannot load .*config\.ts/],
    ['code that throws', { mjs: 'throw new Error("not today");' }, /not today$/],
    ['no default export', { mjs: 'export const level = "simple";' }, /export default/],
    ['two files', { json: '{}', js: '' }, /found both/],
  ];
  for (const [title, texts, pattern] of faults) {
    it(`are refused with ${title}`, async () => {
      const files = Object.entries(texts).map(([extension, text]) => [`closurize.config.${extension}`, text]);
      const folder = makeFolder(Object.fromEntries(files));
      const failure = await failureOf(() => loadConfig(findConfig(folder)));
      expect(failure.code).to.equal('bad-config');
      expect(renderDiagnostic(failure, folder)).to.match(pattern);
    });
  }

  it('give way to flags, whose paths are relative to the working folder', async () => {
    const config = {
      level: 'simple',
      outDir: 'out',
      check: false,
      keep: ['a'],
      format: 'cjs',
      define: { A: '1', B: '1' },
    };
    const folder = makeFolder({ 'other.json': config });
    const flags = { 'out-dir': 'here', keep: ['b'], format: ['iife'], define: ['B="x=y"'] };
    expect(await optionsFromFlags({ config: path.join(folder, 'other.json'), ...flags })).to.deep.include({
      cwd: folder,
      level: 'simple',
      check: false,
      outDir: path.resolve('here'),
      keep: ['a', 'b'],
      format: ['iife'],
      define: { A: '1', B: '"x=y"' },
    });
  });
});
