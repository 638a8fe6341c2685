import { expect } from 'chai';
import { watch } from '../dist/watch.js';
import { startCli, until } from './support/cli.js';
import { makeFolder, readFiles, tsconfig, writeFiles } from './support/folder.js';

const PROJECT = { 'package.json': { type: 'module' }, 'tsconfig.json': tsconfig() };
const built = (folder, file) => import(`data:text/javascript,${encodeURIComponent(readFiles(folder)[file])}`);

describe('watching', () => {
  it('builds after each change, survives errors, and ignores its own output', async () => {
    const folder = makeFolder({ ...PROJECT, 'src/index.ts': '' });
    const events = [];
    const watcher = await watch({ cwd: folder, outDir: 'src', level: 'simple' }, (event) => events.push(event));
    const outcomeOf = async (files) => {
      const count = events.length;
      writeFiles(folder, files);
      const event = await until(() => events[count]);
      return event.kind === 'built' ? (await built(folder, 'src/index.js')).value : event.error.diagnostics[0].code;
    };
    try {
      expect(events[0].error.diagnostics[0].code).to.equal('empty-entry');
      expect(await outcomeOf({ 'src/index.ts': `export * from './value.js';` })).to.equal('unresolved-import');
      expect(await outcomeOf({ 'src/value.ts': 'export const value = 1;' })).to.equal(1);
      expect(await outcomeOf({ 'src/value.ts': 'export const value: string = 2;' })).to.equal('type-error');
      expect((await built(folder, 'src/index.js')).value).to.equal(1);
      expect(await outcomeOf({ 'src/value.ts': 'export const value = 3;' })).to.equal(3);
      // Time for a build that its own output had set off to show up.
      await new Promise((resolve) => setTimeout(resolve, 700));
    } finally {
      await watcher.close();
    }
    expect(events).to.have.length(5);
  });

  it('reads the config file again, and ends on Ctrl-C', async () => {
    const config = (value) => ({ 'closurize.config.mjs': `export default { define: { VALUE: '${value}' } };` });
    const source = 'declare const VALUE: number; export const value = VALUE;';
    const folder = makeFolder({ ...PROJECT, ...config(1), 'src/index.ts': source });
    const { child, printed, ended } = startCli(['--watch', '--level', 'simple'], folder);
    const builds = (count) =>
      until(() => printed.stderr.split('watching for changes').length > count || child.exitCode);
    try {
      await builds(1);
      writeFiles(folder, config(2));
      await builds(2);
      expect((await built(folder, 'dist/index.js')).value).to.equal(2);
    } finally {
      child.kill('SIGINT');
    }
    expect((await ended).signal).to.equal('SIGINT');
  });
});
