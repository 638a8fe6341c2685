import { expect } from 'chai';
import { build } from '../dist/index.js';
import { watch } from '../dist/commands/watch.js';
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

  it('writes what a cold build would, where a change in one file changes what another becomes', async () => {
    const parts = (gear, body, extra) => `export const enum Gear { Low = ${gear} }
export ${extra}
export function show(value: object): string { ${body} }`;
    const folder = makeFolder({
      ...PROJECT,
      'src/index.ts': `import { Gear, show } from './parts.js';
export { Extra } from './parts.js';
const table = [${Array.from({ length: 20_000 }, (_, at) => at)}];
export { shown } from './shown.js';
export const value = Gear.Low + table.length + show({});`,
      'src/shown.ts': `import { Gear, show } from './parts.js';
export { Extra } from './parts.js';
export const shown = (count: number) => show({ draftCount: count + Gear.Low });`,
      'src/parts.ts': parts(1, `return 'a';`, 'class Extra {}'),
    });
    const events = [];
    const watcher = await watch({ cwd: folder }, (event) => events.push(event));
    try {
      for (const text of [
        parts(1, `return 'b';`, 'class Extra {}'),
        parts(1, 'return JSON.stringify(value);', 'class Extra {}'),
        parts(2, 'return JSON.stringify(value);', 'interface Extra {}'),
      ]) {
        const count = events.length;
        writeFiles(folder, { 'src/parts.ts': text });
        expect((await until(() => events[count])).error).to.equal(undefined);
        const cold = makeFolder({ ...PROJECT });
        writeFiles(`${cold}/src`, readFiles(`${folder}/src`));
        await build({ cwd: cold });
        expect(readFiles(folder)['dist/index.js']).to.equal(readFiles(cold)['dist/index.js']);
      }
    } finally {
      await watcher.close();
    }
    expect((await built(folder, 'dist/index.js')).shown(1)).to.equal('{"draftCount":3}');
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
