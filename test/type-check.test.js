// The type check runs beside the rest of a build.
import { expect } from 'chai';
import { build, watch } from '../dist/index.js';
import { runCli, until } from './support/cli.js';
import { failureOf, makeFolder, readFiles, tsconfig, writeFiles } from './support/folder.js';

const SOURCES = {
  'src/env.d.ts': 'declare const UNIT: string;',
  'src/size.ts': 'export const size = () => 1;',
  'src/label.ts': 'export const label = (): string => UNIT;',
  'src/index.ts': `import { size } from './size.js'; export { label } from './label.js';
    export const area = () => size() * size();`,
};

const layOut = (files) =>
  makeFolder({
    'package.json': { name: 'demo', type: 'module' },
    'tsconfig.json': tsconfig({ types: [] }),
    ...SOURCES,
    ...files,
  });

const WRONG = { 'src/size.ts': 'export const size = (): number => "1";' };
const places = (error) => error.diagnostics.map(({ code, span }) => `${code} ${span.file.replace(/.*\//, '')}`);

describe('the type check', () => {
  it('fails the build, which writes nothing', async () => {
    const folder = layOut(WRONG);
    const before = readFiles(folder);
    const { status, stderr } = await runCli([], folder);
    expect(status).to.equal(1);
    expect(stderr).to.match(/^error\[type-error\].*\n {2}src\/size\.ts:1:35\n/);
    expect(readFiles(folder)).to.eql(before);
  });

  it("is reported in place of the linker's error that follows from it", async () => {
    const cwd = layOut({ 'src/size.ts': 'export const other = 1;' });
    expect((await failureOf(() => build({ cwd }))).code).to.equal('type-error');
    expect((await failureOf(() => build({ cwd, check: false }))).code).to.equal('link-failed');
  });

  it('follows each change under watch, also into files that did not change', async () => {
    const folder = layOut();
    const events = [];
    const watcher = await watch({ cwd: folder, level: 'whitespace' }, (event) => events.push(event));
    const errorsAfter = async (files) => {
      const count = events.length;
      writeFiles(folder, files);
      const { kind, error } = await until(() => events[count]);
      return kind === 'built' ? [] : [...new Set(places(error))];
    };
    try {
      expect(await errorsAfter({ 'src/size.ts': 'export const size = () => 2;' })).to.eql([]);
      expect(await errorsAfter({ 'src/size.ts': 'export const size = () => "2";' })).to.eql(['type-error index.ts']);
      expect(await errorsAfter({ 'src/label.ts': `${SOURCES['src/label.ts']} ` })).to.eql(['type-error index.ts']);
      expect(await errorsAfter({ 'src/size.ts': 'export const size = () => 3n;' })).to.eql([]);
      expect(readFiles(folder)['dist/index.d.ts']).to.include('area: () => bigint');
      expect(await errorsAfter({ 'src/env.d.ts': 'declare const UNIT: 1;' })).to.eql(['type-error label.ts']);
    } finally {
      await watcher.close();
    }
  });
});
