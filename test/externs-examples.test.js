import { exec } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { BIN } from './support/cli.js';
import { makeFolder, readFiles } from './support/folder.js';

const ROOT = path.join(import.meta.dirname, '..');
const COMPILER = path.join(ROOT, 'node_modules/google-closure-compiler/cli.js');

/** Copies an example, and gives a function that runs one of its npm scripts with this checkout's tools. */
function example(name) {
  const files = Object.entries(readFiles(path.join(ROOT, 'examples', name)));
  const cwd = makeFolder(Object.fromEntries(files.filter(([file]) => !/^(build|node_modules)\//.test(file))));
  const { scripts } = JSON.parse(fs.readFileSync(path.join(cwd, 'package.json'), 'utf8'));
  const run = (script) => {
    const command = scripts[script]
      .replace(/(?<=^|&& )closurize /g, () => `node "${BIN}" `)
      .replace(/(?<=^|&& )google-closure-compiler /, () => `node "${COMPILER}" `);
    return promisify(exec)(command, { cwd });
  };
  return { cwd, run };
}

describe('the examples', () => {
  it('stock-compiler builds with no warning, runs, and has its internals renamed', async () => {
    const { cwd, run } = example('stock-compiler');
    expect((await run('build')).stderr).not.to.match(/warning/i);
    expect((await run('start')).stdout).to.equal('{"rentBalance":-650}\n');
    expect(fs.readFileSync(path.join(cwd, 'build/out.js'), 'utf8')).not.to.match(/postEntry|amountInCents|ByAccount/);
  });

  it('published-externs has a consumer that works with the externs and breaks without them', async () => {
    const { run } = example('published-externs');
    await run('build:library');
    expect((await run('build:consumer')).stderr).to.equal('');
    expect((await run('start')).stdout).to.equal('Welcome, Ada!!\n');
    await run('build:broken');
    expect((await run('start').catch((error) => error)).stderr).to.contain('TypeError');
  });
});
