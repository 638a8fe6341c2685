// What worked with release 0.1.0 still works. `scripts/record-release.mjs` wrote the record by running that release.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import vm from 'node:vm';
import { expect } from 'chai';
import forEsbuild from 'closurize/esbuild';
import * as esbuild from 'esbuild';
import { buildIn, packageOf } from './support/built.js';
import { makeFolder, readFiles } from './support/folder.js';
import { CALLS, Checkout, FIXTURES, layOutProject, RECORDED_BUILDS } from './support/release.js';

const released = JSON.parse(fs.readFileSync(path.join(FIXTURES, 'record.json'), 'utf8'));
const current = new Checkout(fileURLToPath(new URL('..', import.meta.url)));
const missingFrom = (now, before) => before.filter((each) => !now.includes(each));

describe('a caller of release 0.1.0', () => {
  it('finds each command and flag', async () => {
    expect(missingFrom(await current.flags(), released.flags)).to.eql([]);
  });

  it('finds each function, and each field of its result', async () => {
    expect(missingFrom(await current.fields(), released.fields)).to.eql([]);
  });

  it('still passes the type check', () => {
    expect(current.typeErrors()).to.eql([]);
  });

  for (const [name, call] of Object.entries(CALLS)) {
    it(`gets the same file names from: ${name}`, async () => {
      const written = await current.written(call);
      expect(missingFrom(Object.keys(written), released.fileNames[name])).to.eql([]);
      if (!name.startsWith('every')) return;

      const script = written['out/index.iife.js'];
      const used = vm.runInNewContext(`${script}\n[Counting.Tally.name, new Counting.Tally().add(1)].join()`);
      expect(used).to.equal('Tally,124');
      const left = script.match(/\b(by[A-Z]\w+|runningTotal|notice)\b/g);
      expect([...new Set(left)]).to.have.members(['byRequest', 'byPattern', 'byTemplate', 'byExterns']);
      expect(written['out/index.d.ts']).not.to.include('private');
    });
  }
});

describe('the .closurize.json of release 0.1.0', () => {
  for (const [name, [line, files]] of Object.entries(RECORDED_BUILDS)) {
    it(`lets a build of ${name} remove its stale files, and no other`, async () => {
      const old = released.outputs[name];
      const chunks = Object.keys(old).filter((file) => file.startsWith('dist/word-'));
      const folder = layOutProject({
        ...files,
        ...old,
        'dist/mine.js': '1',
        'src/word.ts': 'export const word = "2";',
      });
      await current.run(line, folder);
      const now = Object.keys(readFiles(folder));
      expect(missingFrom(now, [...Object.keys(old), 'dist/mine.js'])).to.eql(chunks).and.not.be.empty;
    });
  }

  it('still protects the files of another build in the same folder', async () => {
    const old = released.outputs['a named entry'];
    const folder = layOutProject(old);
    await current.run('src/index.ts --level simple', folder);
    const { 'dist/.closurize.json': record, ...others } = old;
    const now = readFiles(folder);
    expect(now).to.include(others);
    expect(JSON.parse(now['dist/.closurize.json']).files).to.deep.include.members(JSON.parse(record).files);
  });
});

for (const [release, cache] of [
  ['0809d58', 'names.json'],
  ['b01806f', 'names-b01806f.json'],
])
  describe(`the name cache of ${release}`, () => {
    const all = readFiles(path.join(FIXTURES, 'cached'));
    const files = { ...all, 'names.json': all[cache] };
    const stored = JSON.parse(files['names.json']);

    it('still gives each property its name, though a busier one has arrived', async () => {
      const busy = 'private busyCount = 1; work() { return this.busyCount++ * this.busyCount++ * this.busyCount++; }';
      const folder = packageOf({
        ...files,
        'index.ts': files['index.ts'].replace('export class Ledger {', `$& ${busy}`),
      });
      const { Ledger, Other } = await (await buildIn(folder, { nameCache: 'names.json' })).load();
      const ledger = new Ledger();
      const at = (object, id) => object[stored.properties[id]];
      const [tally, entry] = [at(ledger, 'index.ts:Ledger.tally'), at(ledger, 'index.ts:Ledger.lastEntry')];
      expect([
        at(ledger, 'index.ts:Ledger.openingBalance'),
        at(ledger, 'index.ts:Ledger.exchangeRate'),
        at(Ledger, 'index.ts:Ledger.madeCount'),
        at(new Other(), 'index.ts:Other.openingBalance'),
        at(tally, 'tally.ts:Tally.runningTotal'),
        at(tally, 'tally.ts:Tally.unitName'),
        at(entry, 'index.ts:lastEntry.entryAmount'),
        at(at(entry, 'index.ts:lastEntry.entryNote'), 'index.ts:entryNote.noteText'),
      ]).to.eql(['opening', 'rate', 'made', 'other', 'total', 'unit', 'amount', 'note']);
      expect(JSON.parse(readFiles(folder)['names.json']).properties).to.include(stored.properties);
    });
  });

describe("an app plugin's name cache of b01806f", () => {
  it('still gives each property its name, though a busier one has arrived', async () => {
    const { 'gauge.js': gauge, ...files } = readFiles(path.join(FIXTURES, 'cached-app'));
    const busy =
      'const tally = [{ busyCount: Math.random() }]; for (const t of tally) console.log(t.busyCount++ < t.busyCount++ * t.busyCount++);';
    const cwd = makeFolder({ ...files, 'main.js': `${files['main.js']}${busy}`, 'node_modules/gauge/index.js': gauge });
    const plugins = [forEsbuild({ cwd, nameCache: 'names.json' })];
    await esbuild.build({
      absWorkingDir: cwd,
      entryPoints: ['main.js'],
      bundle: true,
      format: 'esm',
      outdir: 'out',
      logLevel: 'silent',
      plugins,
    });
    const written = readFiles(cwd);
    expect(written['out/main.js']).not.to.match(/dialList|needleAngle|busyCount/);
    const { properties } = JSON.parse(written['names.json']);
    expect(properties).to.include(JSON.parse(files['names.json']).properties).and.to.have.property(':.busyCount');
  });
});
