// What each bundler promises without the app plugin holds with it.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import forEsbuild from 'closurize/esbuild';
import * as esbuild from 'esbuild';
import { app, node, SHOP, SHOP_NAMES, SHOP_PRINTS } from './support/apps.js';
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
});
