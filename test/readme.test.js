import { exec } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import vm from 'node:vm';
import { expect } from 'chai';
import { runCli } from './support/cli.js';
import { makeFolder } from './support/folder.js';

const ROOT = path.join(import.meta.dirname, '..');
const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');
const readme = read(ROOT, 'README.md');
const manifest = JSON.parse(read(ROOT, 'package.json'));

const blocks = (language) =>
  [...readme.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\n\`\`\``, 'gs'))].map(([, text]) => text);
const [inClone, inProject] = blocks('sh').map((text) => text.split('\n').map((line) => line.replace(/ +#.*/, '')));

describe('the README', () => {
  // Installing needs the network, and `npm test` is running already, so those two are checked and not run.
  it('installs from a lock file that fits the package, and builds while it does', () => {
    expect(inClone).to.eql(['npm ci && npm run example', 'npm ci && npm test']);
    const locked = JSON.parse(read(ROOT, 'package-lock.json')).packages[''];
    for (const key of ['dependencies', 'devDependencies']) expect(locked[key]).to.eql(manifest[key]);
    expect(manifest.scripts.prepare).to.equal('npm run build');
    expect(manifest.scripts.test).to.contain('mocha');
  });

  it('builds, shows and runs the example', async () => {
    const { stdout } = await promisify(exec)(inClone[0].split(' && ')[1], { cwd: ROOT });
    const [, before, after] = stdout.split(/^(?:Before|After).*/m);
    expect(before).to.contain('bucketsByUser').and.to.contain('tryTake');
    expect(after)
      .to.contain('check(')
      .and.not.to.match(/bucketsByUser|tryTake|describe/);
    expect(after).to.contain('true, true, false, true');
  });

  it('has commands that turn its "before" into its "after"', async () => {
    const cwd = makeFolder({ 'package.json': { name: 'average', type: 'module' }, 'src/index.ts': blocks('ts')[0] });
    const run = (command) => runCli(command.split(' ').slice('npx closurize'.split(' ').length), cwd);
    const [built, explained, listed] = await Promise.all(inProject.map(run));
    expect([built.status, explained.status, listed.status]).to.eql([0, 0, 0]);
    expect(read(cwd, 'dist/index.js').trim()).to.equal(blocks('js').at(-1));
    expect(fs.readdirSync(path.join(cwd, 'dist'))).to.include.members(['index.d.ts', 'index.externs.js']);
    expect(explained.stdout).to.contain('kept');
    expect(JSON.parse(listed.stdout).rename).to.include('runningTotal');
  });

  it('has a command for externs, and an npm script that runs the stock compiler', async () => {
    const commandWith = (words) => new RegExp(`\\| \`(?:npx )?closurize (${words} .*?)\``).exec(readme)[1];
    const cwd = makeFolder({ 'package.json': { name: 'average', type: 'module' }, 'src/index.ts': blocks('ts')[0] });
    const [annotate, compile] = commandWith('annotate').split(' && ');
    for (const command of [commandWith('externs'), annotate])
      expect((await runCli(command.split(' '), cwd)).status, command).to.equal(0);
    expect(read(cwd, 'externs.js')).to.contain('average.Average.prototype.add');

    const PATH = [path.join(ROOT, 'node_modules/.bin'), process.env.PATH].join(path.delimiter);
    const { stdout } = await promisify(exec)(compile, { cwd, env: { ...process.env, PATH } });
    expect(stdout).not.to.contain('runningTotal');
    expect(vm.runInNewContext(`${stdout}; new average.Average().add(4).mean`)).to.equal(4);
  });

  it('links to every page of the docs, and to nothing that is missing', () => {
    const links = [...readme.matchAll(/\]\(([^)#:]+)[)#]/g)].map(([, target]) => target);
    const pages = fs.readdirSync(path.join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
    expect(links).to.include.members(pages.map((name) => `docs/${name}`));
    expect(links.filter((link) => !fs.existsSync(path.join(ROOT, link)))).to.eql([]);
  });
});
