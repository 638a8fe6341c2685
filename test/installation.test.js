import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import module from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import semver from 'semver';
import { makeFolder } from './support/folder.js';

const read = (name) => fs.readFileSync(new URL(`../${name}`, import.meta.url), 'utf8');

describe('the versions of Node in "engines"', () => {
  it('suit every dependency', () => {
    const ours = JSON.parse(read('package.json')).engines.node;
    const installed = Object.entries(JSON.parse(read('package-lock.json')).packages).filter(([, { dev }]) => !dev);
    const stricter = installed.filter(([, { engines }]) => engines?.node && !semver.subset(ours, engines.node));
    expect(stricter.map(([name]) => name)).to.eql([]);
  });
});

describe("the cache of TypeScript's compiled code", () => {
  const damages = {
    truncated: (bytes) => bytes.subarray(0, bytes.length / 2),
    'damaged behind its header': (bytes) => Buffer.from(bytes).fill(0xff, 100),
  };
  for (const [state, damage] of Object.entries(damages)) {
    it(`is made again when it is ${state}`, function () {
      // Later versions of Node keep this cache themselves.
      if (module.enableCompileCache) this.skip();
      const cwd = makeFolder({
        'loader.cjs': read('dist/typescript.cjs'),
        'node_modules/typescript/package.json': { version: '1.0.0', main: 'lib/typescript.js' },
        'node_modules/typescript/lib/typescript.js': 'exports.twice = (n) => 2 * n;',
      });
      const run = () => execFileSync(process.execPath, ['-p', 'require("./loader.cjs").twice(2)'], { cwd }).toString();
      run();
      const folder = path.join(cwd, 'node_modules/.cache/closurize');
      const file = path.join(folder, fs.readdirSync(folder)[0]);
      const whole = fs.readFileSync(file);
      fs.writeFileSync(file, damage(whole));
      expect(run()).to.equal('4\n');
      expect(fs.readFileSync(file)).to.have.length(whole.length).and.not.eql(damage(whole));
    });
  }
});
