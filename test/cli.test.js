import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import { runCli, startCli } from './support/cli.js';
import { makeFolder, readFiles, tsconfig } from './support/folder.js';

const PROJECT = {
  'package.json': { name: 'counter', type: 'module' },
  'tsconfig.json': tsconfig(),
  'src/index.ts': `declare const STEP: number;
    export class Counter { private runningTotal = 0; private keptOne = 0; add() { return this.runningTotal += STEP + this.keptOne++; } }`,
};

describe('the command line', () => {
  it('builds with no arguments but flags, and reports', async () => {
    const folder = makeFolder({ ...PROJECT, 'closurize.config.json': { define: { STEP: '1' }, outDir: 'out' } });
    const flags = [
      '--format',
      'esm',
      '--format=cjs',
      '--define',
      'STEP=5',
      '--keep',
      '/^kept/',
      '--closure-flag=--warning_level=QUIET',
    ];
    const { status, stdout, stderr } = await runCli(flags, folder);
    expect({ status, stderr }).to.eql({
      status: 0,
      stderr: 'entry: src/index.ts (by default)\ntsconfig: tsconfig.json\n',
    });
    const code = readFiles(folder)['out/index.js'];
    expect(stdout).to.match(new RegExp(`^out/index\\.js +${code.length} B +\\d+ B gzip\nout/index\\.cjs `));
    expect(stdout).to.match(/1 renamed/);
    expect(code).to.include('keptOne').and.not.include('runningTotal');
    const { Counter } = createRequire(import.meta.url)(path.join(folder, 'out/index.cjs'));
    expect(new Counter().add()).to.equal(5);
  });

  it('prints names as JSON, and explains one', async () => {
    const folder = makeFolder(PROJECT);
    const [names, explained] = await Promise.all([
      runCli(['names', '--keep', 'keptOne', 'src/index.ts'], folder),
      runCli(['explain', 'add', 'src/index.ts'], folder),
    ]);
    const { keep, rename } = JSON.parse(names.stdout);
    expect(keep).to.include.members(['add', 'keptOne']);
    expect(rename).to.eql(['runningTotal']);
    expect(explained.stdout).to.match(/kept[^]*src\/index\.ts:2/);
  });

  it('exits with 1 and no stack trace for a fault in the input', async () => {
    const folder = makeFolder({ ...PROJECT, 'src/index.ts': 'export const size: number = "big";' });
    const { status, stdout, stderr } = await runCli([], folder);
    expect({ status, stdout }).to.eql({ status: 1, stdout: '' });
    expect(stderr)
      .to.match(/^error\[type-error\].*\n {2}src\/index\.ts:1:14\n/)
      .and.not.match(/\n\s+at /);
  });

  it('refuses 50,000 nested parentheses within a small heap', async () => {
    const folder = makeFolder({
      ...PROJECT,
      'src/index.ts': `export default ${'('.repeat(50_000)}1${')'.repeat(50_000)};`,
    });
    const { status, stderr } = await runCli([], folder, { nodeFlags: ['--max-old-space-size=128'] });
    expect(status).to.equal(1);
    expect(stderr).to.match(/^error\[nesting-too-deep\]: src\/index\.ts .*\n.*\n$/);
  });

  const wrongCalls = [
    [['--outdir', 'x'], 'did you mean "--out-dir"?'],
    [['biuld'], 'did you mean "build"?'],
    [['names', '--watch'], 'does not take --watch'],
    [['--out-dir'], 'out-dir'],
    [['--format', 'umd'], 'esm, cjs, iife'],
    [['--define', 'DEBUG'], 'KEY=JS'],
  ];
  for (const [args, message] of wrongCalls) {
    it(`exits with 2 for: ${args.join(' ')}`, async () => {
      const { status, stdout, stderr } = await runCli(args, makeFolder(PROJECT));
      expect({ status, stdout }).to.eql({ status: 2, stdout: '' });
      expect(stderr)
        .to.match(/^error\[[a-z-]+\]: .*\n(.*\n)?$/)
        .and.include(message);
    });
  }

  it('shows progress on a terminal, and erases it before it prints', async () => {
    const folder = makeFolder({ ...PROJECT, 'terminal.cjs': 'process.stderr.isTTY = true;' });
    const terminal = { nodeFlags: ['-r', './terminal.cjs'], env: { TERM: 'xterm' } };
    const lines = (await runCli(['--level', 'simple'], folder, terminal)).stderr.split('\r\x1b[K');
    expect(lines.filter((line) => line.endsWith('…'))).to.have.length.above(2);
    expect(lines).to.include('entry: src/index.ts (by default)\n');
  });

  it('prints a line for each phase of a long build, and none for a short one, without a terminal', async () => {
    const phasesUnder = async (clock) => {
      const folder = makeFolder({ ...PROJECT, 'clock.cjs': `let now = 0; performance.now = () => ${clock};` });
      const { printed, ended } = startCli([], folder, { nodeFlags: ['-r', './clock.cjs'] });
      await ended;
      return printed.stderr.match(/(?<=^\[\d+ s\] ).*/gm);
    };
    expect(await phasesUnder('now')).to.equal(null);
    expect(await phasesUnder('(now += 5000)')).to.have.members([
      'reading the sources',
      'finding the names to keep',
      'compiling TypeScript',
      'bundling',
      'finding the names to keep',
      'optimising with Closure Compiler',
      'minifying',
      'checking types and writing declarations',
      'writing the output',
    ]);
  });

  it('prints its help without loading TypeScript', async () => {
    const list = `process.on('exit', () => console.error(Object.keys(require.cache).join()));`;
    const folder = makeFolder({ 'list.cjs': list });
    const { status, stdout, stderr } = await runCli(['--help'], folder, { nodeFlags: ['-r', './list.cjs'] });
    expect(status).to.equal(0);
    expect(stdout).to.include('closurize build [entry..]').and.include('--out-dir');
    expect(stderr).to.include('list.cjs').and.not.include('typescript.js');
  });
});
