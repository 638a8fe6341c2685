import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { writeFileAtomically, writeOutputs } from '../dist/output/write.js';
import { failureOf, linkTo, makeFolder, readFiles, writeFiles } from './support/folder.js';

const RECORD = '.closurize.json';

function write(outDir, texts, { key = 'index', inputs = [] } = {}) {
  writeOutputs({ outDir, key, inputs, files: Object.entries(texts).map(([path, text]) => ({ path, text })) });
}

function outputsIn(folder) {
  const files = readFiles(folder);
  delete files[RECORD];
  return files;
}

/** Runs some work while the `nth` call of a function of `fs` fails. */
async function withFault(method, nth, code, work) {
  const original = fs[method];
  let calls = 0;
  fs[method] = (...args) => {
    if (++calls !== nth) return original(...args);
    if (method === 'writeFileSync') original(args[0], 'half');
    throw Object.assign(new Error(`${code}: no luck, write`), { code });
  };
  try {
    return await failureOf(work);
  } finally {
    fs[method] = original;
  }
}

describe('writing output', () => {
  it('removes its own stale files, and nothing else', () => {
    const folder = makeFolder({ 'notes.txt': 'mine' });
    write(folder, { 'index.js': '1', 'chunks/old.js': '1', 'edited.js': '1', 'shared.js': '1', 'read.js': '1' });
    write(folder, { 'other.js': '1', 'shared.js': '1' }, { key: 'other' });
    writeFiles(folder, { 'edited.js': 'mine' });
    write(folder, { 'index.js': '2' }, { inputs: [path.join(folder, 'read.js')] });
    expect(outputsIn(folder)).to.eql({
      'edited.js': 'mine',
      'index.js': '2',
      'notes.txt': 'mine',
      'other.js': '1',
      'read.js': '1',
      'shared.js': '1',
    });
    expect(fs.existsSync(path.join(folder, 'chunks'))).to.equal(false);
  });

  it('removes nothing on the word of a damaged record, a later one, or one that points outside', () => {
    const folder = makeFolder({ 'outside.js': '1' });
    const outDir = path.join(folder, 'dist');
    const edits = [
      () => '{',
      (text) => text.replace('"version": 1', '"version": 2'),
      (text) => text.replace('old', '../outside'),
    ];
    for (const edit of edits) {
      write(outDir, { 'old.js': '1' });
      writeFiles(outDir, { [RECORD]: edit(readFiles(outDir)[RECORD]) });
      write(outDir, { 'new.js': '2' });
      expect(readFiles(folder)).to.include.keys('outside.js', 'dist/old.js', 'dist/new.js');
    }
  });

  it('never overwrites an input, even through a link', async () => {
    const folder = makeFolder({ 'src/index.js': 'mine', out: linkTo('src') });
    const inputs = [path.join(folder, 'src/index.js')];
    const failure = await failureOf(() =>
      write(path.join(folder, 'out'), { 'a.js': '1', 'index.js': '1' }, { inputs }),
    );
    expect(failure.code).to.equal('overwrites-input');
    expect(readFiles(path.join(folder, 'src'))).to.eql({ 'index.js': 'mine' });
  });

  it('refuses two outputs with one path', async () => {
    expect((await failureOf(() => write(makeFolder(), { 'a.js': '1', './a.js': '2' }))).code).to.equal('output-clash');
  });

  it('makes a script with a shebang executable', function () {
    if (process.platform === 'win32') this.skip();
    const folder = makeFolder();
    write(folder, { 'bin.js': '#!/usr/bin/env node\n', 'index.js': '' });
    expect(['bin.js', 'index.js'].map((name) => fs.statSync(path.join(folder, name)).mode & 0o100)).to.eql([0o100, 0]);
  });

  for (const [method, code] of [
    ['writeFileSync', 'ENOSPC'],
    ['renameSync', 'EIO'],
  ]) {
    it(`leaves the last output whole after ${code} at any file`, async () => {
      const folder = makeFolder();
      write(folder, { 'a.js': 'old', 'b.js': 'old', 'stale.js': 'old' });
      const before = readFiles(folder);
      for (const nth of [1, 2, 3, 4]) {
        const failure = await withFault(method, nth, code, () =>
          write(folder, { 'a.js': '1', 'new/c.js': '1', 'b.js': '1' }),
        );
        expect(failure.code).to.equal('write-failed');
        expect(readFiles(folder)).to.eql(before);
        expect(fs.existsSync(path.join(folder, 'new'))).to.equal(false);
      }
    });
  }

  for (const code of ['EPERM', 'EBUSY']) {
    it(`tries a rename again after ${code}`, () => {
      const [folder, rename] = [makeFolder({ 'a.js': 'old' }), fs.renameSync];
      let calls = 0;
      fs.renameSync = (...args) => {
        if (++calls % 3) throw Object.assign(new Error(code), { code });
        rename(...args);
      };
      try {
        write(folder, { 'a.js': 'new' });
      } finally {
        fs.renameSync = rename;
      }
      expect(outputsIn(folder)).to.eql({ 'a.js': 'new' });
    });
  }

  it('leaves no import dangling wherever it is killed, and tidies up the next time', () => {
    const version = (at) => ({
      'index.js': `import "./tools.js"; import("./lazy-${at}.js"); // ${at}`,
      'tools.js': `import "./deep/shared-${at}.js"; // ${at}`,
      [`lazy-${at}.js`]: `import "./deep/shared-${at}.js"; import "./index.js";`,
      [`deep/shared-${at}.js`]: '',
    });
    for (const nth of [1, 2, 3, 4, 5]) {
      const folder = makeFolder({ '.env.2024.old': 'mine' });
      write(folder, version(1));
      const files = Object.entries(version(2)).map(([path, text]) => ({ path, text }));
      const script = `import fs from 'node:fs';
        import { writeOutputs } from ${JSON.stringify(new URL('../dist/output/write.js', import.meta.url))};
        let [rename, calls] = [fs.renameSync, 0];
        fs.renameSync = (...args) => (rename(...args), ++calls === ${nth} && process.kill(process.pid, 'SIGKILL'));
        writeOutputs({ outDir: process.cwd(), key: 'index', inputs: [], files: ${JSON.stringify(files)} });`;
      expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: folder }).status).not.to.equal(
        0,
      );
      const left = Object.entries(outputsIn(folder)).filter(([name]) => name.endsWith('.js'));
      const named = left.flatMap(([, text]) => text.match(/(?<="\.\/)[^"]+/g) ?? []);
      expect(left.map(([name]) => name)).to.include.members(named);
      write(folder, version(3));
      expect(outputsIn(folder)).to.eql({ ...version(3), '.env.2024.old': 'mine' });
    }
  });

  it("removes another build's chunk once no script loads it", () => {
    const folder = makeFolder();
    const first = {
      'a.js': 'import "./outer-AAAAAAAA.js"',
      'my-function.js': 'import "./own-BBBBBBBB.js"',
      'outer-AAAAAAAA.js': 'import "./inner-CCCCCCCC.js"',
      'outer-AAAAAAAA.js.map': '{}',
      'inner-CCCCCCCC.js': '',
      'own-BBBBBBBB.js': '',
    };
    write(folder, first, { key: 'build esm a,my-function' });
    write(folder, { 'c.js': '' }, { key: 'build esm c' });
    expect(outputsIn(folder)).to.eql({ ...first, 'c.js': '' });
    writeFiles(folder, { 'my-function.js': `/* edited */ ${first['my-function.js']}` });
    write(folder, { 'a.js': '' }, { key: 'build esm a' });
    expect(outputsIn(folder)).to.have.keys('a.js', 'c.js', 'my-function.js', 'own-BBBBBBBB.js');
  });

  it('says so when a folder or a file is in the way', async () => {
    const folder = makeFolder({ 'a.js': 'old', 'b.js/inner': '', file: '' });
    expect((await failureOf(() => write(folder, { 'a.js': '1', 'b.js': '1' }))).remedy).to.include(
      'a folder has that name',
    );
    expect((await failureOf(() => write(path.join(folder, 'file'), { 'a.js': '1' }))).remedy).to.include(
      'a file stands',
    );
    expect(readFiles(folder)).to.eql({ 'a.js': 'old', 'b.js/inner': '', file: '' });
  });

  it('finishes before it gives way to Ctrl-C', function () {
    if (process.platform === 'win32') this.skip();
    const folder = makeFolder({ 'a.js': 'old', 'b.js': 'old' });
    const script = `import fs from 'node:fs';
      import { writeOutputs } from ${JSON.stringify(new URL('../dist/output/write.js', import.meta.url))};
      const rename = fs.renameSync;
      fs.renameSync = (...args) => (rename(...args), process.kill(process.pid, 'SIGINT'));
      writeOutputs({ outDir: '.', key: '', inputs: [], files: ['a.js', 'b.js'].map((path) => ({ path, text: 'new' })) });`;
    expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: folder }).signal).to.equal(
      'SIGINT',
    );
    expect(outputsIn(folder)).to.eql({ 'a.js': 'new', 'b.js': 'new' });
  });

  it('replaces a single file, or leaves it as it was', async () => {
    const folder = makeFolder();
    const file = path.join(folder, 'deep/cache.json');
    writeFileAtomically(file, 'first');
    await withFault('writeFileSync', 1, 'ENOSPC', () => writeFileAtomically(file, 'second'));
    expect(readFiles(folder)).to.eql({ 'deep/cache.json': 'first' });
  });
});
