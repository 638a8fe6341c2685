import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { build } from '../dist/build.js';
import { startCli, until } from './support/cli.js';
import { makeFolder, readFiles, tsconfig, writeFiles } from './support/folder.js';

/** Preloaded into the command line. It stops the compiler as it starts, and tells the test its process id. */
const PAUSE_COMPILER = `const childProcess = require('node:child_process');
  const { spawn } = childProcess;
  childProcess.spawn = (...args) => {
    const child = spawn(...args);
    if (args[0] === '/bin/sh') return child;
    child.kill('SIGSTOP');
    setImmediate(() => {
      require('node:fs').writeSync(1, child.pid + '\\n');
      // Like a type check that never pauses.
      if (process.env.BLOCKS) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    });
    return child;
  };`;

/** Likewise. It hides the package that holds the native compiler. */
const NO_NATIVE_COMPILER = `const Module = require('node:module');
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (name, ...rest) =>
    resolve.call(Module, name.replace(/^google-closure-compiler-(linux|macos|windows)/, 'not-installed'), ...rest);`;

/** Likewise. It puts the script that `NATIVE` names in the native compiler's place. */
const OTHER_NATIVE_COMPILER = `const Module = require('node:module');
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (name, ...rest) =>
    /^google-closure-compiler-(linux|macos)/.test(name) ? process.env.NATIVE : resolve.call(Module, name, ...rest);`;

function executable(name, script) {
  const file = path.join(makeFolder({ [name]: `#!/bin/sh\n${script}\n` }), name);
  fs.chmodSync(file, 0o755);
  return file;
}

const fakeJava = () =>
  executable(
    'bin/java',
    `if [ "$1" = -version ]; then echo 'openjdk version "21.0.1"' >&2; else echo "$1 $2" > "$0.called"; exit 9; fi`,
  );

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // Where nothing reaps orphans, a killed process lingers as a zombie.
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describe('a build that cannot finish', () => {
  let folder, temporary, original;
  const start = (preload, env) =>
    startCli([], folder, {
      nodeFlags: ['-r', `./${preload}.cjs`],
      env: { TMPDIR: temporary, NODE_DISABLE_COMPILE_CACHE: '1', ...env },
    });

  before(async function () {
    if (process.platform === 'win32') this.skip();
    folder = makeFolder({
      'tsconfig.json': tsconfig(),
      'src/index.ts': 'export const version = 1;',
      'pause.cjs': PAUSE_COMPILER,
      'other-native.cjs': OTHER_NATIVE_COMPILER,
      'no-native.cjs': NO_NATIVE_COMPILER,
    });
    temporary = makeFolder();
    await build({ cwd: folder, level: 'simple' });
    writeFiles(folder, { 'src/index.ts': 'export const version = 2;' });
    original = readFiles(folder);
  });

  function expectNothingChanged() {
    expect(readFiles(folder)).to.eql(original);
    expect(fs.readdirSync(temporary)).to.eql([]);
  }

  async function startUpToCompiler(env) {
    const cli = start('pause', env);
    await until(() => cli.printed.stdout.includes('\n') || cli.child.exitCode !== null);
    const compiler = Number(cli.printed.stdout);
    expect(compiler, cli.printed.stderr).to.be.above(0);
    return { ...cli, compiler };
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL']) {
    it(`ends on ${signal} though it is busy, and leaves no trace`, async () => {
      const { child, ended, compiler } = await startUpToCompiler({ BLOCKS: '1' });
      child.kill(signal);
      expect((await ended).signal).to.equal(signal);
      await until(() => !isRunning(compiler) && fs.readdirSync(temporary).length === 0);
      expectNothingChanged();
    });
  }

  it('says so when the compiler crashes', async () => {
    const { ended, compiler } = await startUpToCompiler();
    process.kill(compiler, 'SIGKILL');
    const { status, stderr } = await ended;
    expect(status).to.equal(1);
    expect(stderr)
      .to.match(/^error\[compiler-[a-z]+\]/)
      .and.not.match(/\n\s+at /);
    expectNothingChanged();
  });

  it('says what to install when there is neither a native compiler nor Java', async () => {
    const { status, stderr } = await start('no-native', { PATH: temporary, JAVA_HOME: '' }).ended;
    expect(status).to.equal(1);
    expect(stderr).to.match(/^error\[no-compiler\][^]*install Java 21\+/);
    expectNothingChanged();
  });

  const OLD_SYSTEM = `echo "libc.so.6: version GLIBC_2.34 not found" >&2; exit 1`;

  it('says what happened when the native compiler dies and there is no Java', async () => {
    const env = { NATIVE: executable('compiler', OLD_SYSTEM), PATH: temporary, JAVA_HOME: '' };
    const { stderr } = await start('other-native', env).ended;
    expect(stderr)
      .to.match(/^error\[no-compiler\].*GLIBC_2\.34[^]*install Java 21\+/)
      .and.not.contain('memory');
    expectNothingChanged();
  });

  for (const [state, script] of [
    ['there is no native compiler'],
    ['the native compiler cannot load', OLD_SYSTEM],
    ['the native compiler crashes', '[ "$1" = --version ] || kill -ILL $$'],
  ]) {
    it(`hands the jar to Java 21 when ${state}`, async () => {
      const java = fakeJava();
      const env = { JAVA_HOME: path.join(java, '../..'), NATIVE: script && executable('compiler', script) };
      const { stderr } = await start(script ? 'other-native' : 'no-native', env).ended;
      expect(stderr)
        .to.match(/^error\[compiler-failed\].*exit code 9/)
        .and.not.contain('memory');
      expect(fs.readFileSync(`${java}.called`, 'utf8')).to.match(/^-jar .*compiler\.jar\n$/);
      expectNothingChanged();
    });
  }
});
