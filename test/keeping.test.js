import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { explain, names } from '../dist/index.js';
import { buildIn, built, packageOf } from './support/built.js';
import { failureOf, tsconfig, writeFiles } from './support/folder.js';

describe('asking for a name', () => {
  const files = {
    'tsconfig.json': tsconfig({ types: [], stripInternal: true }),
    'page.html': '<p data-bind="text: byTemplate"></p>',
    'index.ts': `
      /** @public */
      class Tagged { ofPublicType = 1; private privateOfPublicType = 2; sum() { return this.ofPublicType + this.privateOfPublicType; } }
      export class Model {
        /** @export */ private byExport = 1;
        /** @public */ private byPublic = 1;
        declare private byDeclare: number;
        private byFlag = 1;
        private byPatternOne = 1;
        private byTemplate = 1;
        private notAsked = 1;
        /** @internal */ strippedMember = 1;
        private tagged = new Tagged();
        total() {
          this.byDeclare = 1;
          return this.byExport + this.byPublic + this.byDeclare + this.byFlag + this.byPatternOne + this.byTemplate
            + this.notAsked++ + this.strippedMember++ + this.tagged.sum();
        }
      }`,
  };
  let [model, output] = [];
  before(async () => {
    output = await built(files, { keep: ['byFlag', '/^byPattern/'], templates: ['*.html'] });
    model = new (await output.load()).Model();
    expect(model.total()).to.equal(11);
  });

  const ways = {
    byExport: '@export',
    byPublic: '@public',
    byDeclare: 'declare',
    byFlag: '--keep',
    byPatternOne: '--keep /regex/',
    byTemplate: '--templates',
  };
  for (const [name, way] of Object.entries(ways)) it(`works with ${way}`, () => expect(model[name]).to.equal(1));

  it('covers the members of a @public type that are not private', () => {
    expect(output.text()).to.include('ofPublicType').and.not.include('privateOfPublicType');
  });

  it('leaves the rest to be renamed, with what stripInternal hides', () => {
    expect(output.text()).not.to.match(/notAsked|strippedMember/);
  });
});

describe('options that change names', () => {
  const files = {
    'index.ts': `
      class Engine { turnCount = 0; }
      export class Car { private engineBlock = new Engine(); spareWheel = 1; private tripCount = 0;
        drive() { return ++this.engineBlock.turnCount + this.spareWheel++ + this.tripCount++; } }
      export function park() {}
      export const honk = () => {};`,
  };

  it('--debug shows where each name came from', async () => {
    const car = new (await (await built(files, { debug: true })).load()).Car();
    expect(car.drive()).to.equal(2);
    expect(Object.keys(car)[0]).to.match(/^.+\$engineBlock$/);
  });

  it('--keep-names keeps the names of functions and classes', async () => {
    const { Car, park, honk } = await (await built(files, { keepNames: true })).load();
    const engine = Object.values(new Car())[0];
    expect([Car, park, honk, engine.constructor].map(({ name }) => name)).to.deep.equal([
      'Car',
      'park',
      'honk',
      'Engine',
    ]);
  });

  it('--types makes a declaration file the surface', async () => {
    const output = await built({ ...files, 'api.d.ts': 'export class Car { drive(): number }' }, { types: 'api.d.ts' });
    expect(new (await output.load()).Car().drive()).to.equal(2);
    expect(output.text()).not.to.include('spareWheel');
  });

  it('--externs keeps the names that it declares', async () => {
    const externs = '/** @externs */\n/** @constructor */ function Host() {}\nHost.prototype.engineBlock;';
    const output = await built({ ...files, 'host.js': externs }, { externs: ['host.js'] });
    expect(new (await output.load()).Car()).to.have.property('engineBlock');
    expect(output.text()).not.to.include('tripCount');
  });

  it('--closure-flag reaches the compiler', async () => {
    const folder = packageOf(files);
    const report = path.join(folder, 'variables.txt');
    const output = await buildIn(folder, { closureFlags: [`--variable_renaming_report=${report}`] });
    expect(new (await output.load()).Car().drive()).to.equal(2);
    expect(fs.readFileSync(report, 'utf8')).to.match(/^Car\b.*:\w+$/m);
    expect(await failureOf(() => buildIn(folder, { closureFlags: ['--no_such_flag'] }))).to.include({
      code: 'bad-closure-flag',
      exitCode: 2,
    });
  });
});

describe('--name-cache', () => {
  const source = (extra) =>
    `export class Pair { ${extra} private leftPart = 'left'; private rightPart = 'right'; swap() { [this.leftPart, this.rightPart] = [this.rightPart, this.leftPart]; } }`;
  const keyOf = async (output, value) =>
    Object.entries(new (await output.load()).Pair()).find(([, each]) => each === value)[0];

  it('keeps names when a busier member arrives', async () => {
    const folder = packageOf({ 'index.ts': source('') });
    const before = await keyOf(await buildIn(folder, { nameCache: 'names.json' }), 'left');
    writeFiles(folder, {
      'index.ts': source('private busy = 1; work() { return this.busy++ * this.busy++ * this.busy++ * this.busy++; }'),
    });
    expect(await keyOf(await buildIn(folder, { nameCache: 'names.json' }), 'left')).to.equal(before);
    expect(await keyOf(await buildIn(folder), 'left')).not.to.equal(before);
  });

  for (const damaged of [
    '{"version":1,"prop',
    '{"version":99,"properties":{}}',
    '{"version":1,"properties":{"a":"1 2"}}',
  ]) {
    it(`refuses ${damaged}, and leaves it as it is`, async () => {
      const folder = packageOf({ 'index.ts': source(''), 'names.json': damaged });
      expect(await failureOf(() => buildIn(folder, { nameCache: 'names.json' }))).to.include({
        code: 'bad-name-cache',
        exitCode: 1,
      });
      expect(fs.readFileSync(path.join(folder, 'names.json'), 'utf8')).to.equal(damaged);
    });
  }
});

describe('explain and names', () => {
  const options = {
    entries: ['index.ts'],
    cwd: packageOf({
      'index.ts': `export class Job {
        private retryCount = 0;
        private lookedUp = 1;
        /** @export */ private askedFor = 1;
        start() { return this.retryCount++ + this['lookedUp'] + this.askedFor + JSON.stringify({ sentOut: Math.PI }); }
      }`,
    }),
  };

  it('list what is kept and what is renamed', async () => {
    const { keep, rename } = await names(options);
    expect(keep).to.include.members(['start', 'lookedUp', 'askedFor', 'sentOut']);
    expect(rename).to.deep.equal(['retryCount']);
  });

  it('name the rule that keeps each', async () => {
    const rules = { start: 'public', PI: 'foreign', lookedUp: 'data', sentOut: 'boundary', askedFor: 'requested' };
    for (const [name, rule] of Object.entries(rules)) {
      const [property] = (await explain(name, options)).properties;
      expect(property).to.include({ verdict: 'kept', rule });
      expect(property.chain.at(-1).span.lineText).to.include(name);
    }
  });

  it('give the name that the build gives', async () => {
    const [{ verdict, newName }] = (await explain('retryCount', options)).properties;
    const job = new (await (await buildIn(options.cwd)).load()).Job();
    job.start();
    job.start();
    expect([verdict, job[newName]]).to.deep.equal(['renamed', 2]);
  });
});
