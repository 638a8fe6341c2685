// closurize/plugin on a program with several chunks: each config in its docs, and some that must be refused.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { node } from '../support/apps.js';
import { makeFolder, readFiles, tsconfig, writeFiles } from '../support/folder.js';

const ROOT = path.join(import.meta.dirname, '../..');
const docs = fs.readFileSync(path.join(ROOT, 'docs/plugin.md'), 'utf8');
const configUnder = (heading) => new RegExp(`### ${heading}[^]*?\`\`\`js\n([^]*?)\`\`\``).exec(docs)[1];

const linked = ['esbuild', 'minimizer-webpack-plugin', 'rollup', 'terser', 'vite', 'webpack'];
const project = (files) =>
  makeFolder({
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig({ lib: ['es2022', 'dom'] }),
    'terser-options.js': configUnder('terser'),
    'index.html': '<script type="module" src="/src/index.ts"></script>',
    'src/index.ts': `import { Counter } from './counter';
const counter = new Counter();
counter.add(5);
import('./lazy').then(({ finish }) => console.log(finish(counter)));`,
    'src/counter.ts': `export class Counter {
  runningTotal = 0;
  stepSize = 2;
  add(amount: number) { this.runningTotal += amount; return this.runningTotal; }
}`,
    // The short names are kept, and a minifier that sees only the other chunk would give them to the inherited members.
    'src/lazy.ts': `import { Counter } from './counter';
class Tagged extends Counter {
  /** @public */ t = 'x';
  /** @public */ i = 'y';
}
export function finish(counter: Counter) {
  const tagged = new Tagged();
  return [counter.stepSize + counter.runningTotal, counter.stepSize && tagged.add(5), tagged.t + tagged.i].join(' ');
}`,
    ...files,
  });

/** Runs a script in the project, in which the bundlers and closurize can be imported by name. */
async function runIn(cwd, script) {
  fs.mkdirSync(path.join(cwd, 'node_modules'));
  for (const [name, target] of [
    ['closurize', ROOT],
    ...linked.map((name) => [name, path.join(ROOT, 'node_modules', name)]),
  ])
    fs.symlinkSync(target, path.join(cwd, 'node_modules', name), 'junction');
  writeFiles(cwd, { 'run.js': `process.chdir(import.meta.dirname);\n${script}` });
  await node(path.join(cwd, 'run.js'));
}

const RUNNERS = {
  esbuild: `await import('./config.js');`,
  Vite: `const { build } = await import('vite');
await build({ configFile: 'config.js', configLoader: 'native', logLevel: 'error', build: { modulePreload: false } });`,
  Rollup: `const { default: config } = await import('./config.js');
await (await (await import('rollup')).rollup(config)).write(config.output);`,
  webpack: `const { default: config } = await import('./config.js');
const [{ default: webpack }, { promisify }] = [await import('webpack'), await import('node:util')];
const stats = await promisify(webpack)({ ...config, target: 'node', output: { filename: 'index.cjs', chunkFilename: '[id].cjs' } });
if (stats.hasErrors()) throw new Error(stats.toString());`,
};

async function build(bundler, config, files) {
  const cwd = project({ 'config.js': config, ...files });
  await runIn(cwd, RUNNERS[bundler]);
  const written = Object.entries(readFiles(path.join(cwd, 'dist'))).filter(([name]) => /js$/.test(name));
  const [entry] = written.find(([name]) => name.includes('index'));
  const printed = await node(
    '--input-type=module',
    '--eval',
    `import '${pathToFileURL(path.join(cwd, 'dist', entry))}'`,
  );
  return { printed, count: written.length, code: written.map(([, text]) => text).join() };
}

describe('closurize/plugin with several chunks', () => {
  for (const bundler of Object.keys(RUNNERS)) {
    it(`is right with the documented config for ${bundler}`, async () => {
      const { printed, count, code } = await build(bundler, configUnder(bundler));
      expect(printed).to.equal('7 5 xy\n');
      expect(count).to.be.above(1);
      expect(code).not.to.match(/runningTotal|stepSize|closurize/);
    });
  }

  const properties = '{ mangle: { properties: { regex: /^\\$_/ } } }';
  const WRONG = {
    Vite: `import closurize from 'closurize/plugin';
export default { plugins: [closurize.vite()], build: { minify: 'terser', terserOptions: ${properties} } };`,
    Rollup: configUnder('Rollup').replace('...terserOptions', `...${properties}`),
    webpack: configUnder('webpack').replace(
      /new Minimizer\(.*\)\]/,
      `new Minimizer({ terserOptions: ${properties} })]`,
    ),
  };
  for (const [bundler, config] of Object.entries(WRONG)) {
    it(`stops ${bundler} where the minifier names each chunk by itself`, async () => {
      const failure = await build(bundler, config).catch((error) => error);
      expect(failure.stderr).to.match(/error\[mangled-apart\]: .*\$_\w+/);
    });
  }
});

describe("closurize/plugin with esbuild's replacements", () => {
  const store = (place) => `export class Store {
  private hiddenCount = 0;
  save(item: { itemName: string }) { return '${place} ' + item.itemName + ++this.hiddenCount; }
}`;
  const files = (specifier) => ({
    'tsconfig.json': tsconfig({ lib: ['es2022', 'dom'], paths: { store: ['./src/disk.ts'] } }),
    'src/index.ts': `import { Store } from '${specifier}';
class Sender { private sentCount = 0; send() { return new Store().save({ itemName: 'a' }) + this.sentCount++; } }
console.log(new Sender().send());`,
    'src/disk.ts': store('disk'),
    'src/memory.ts': store('memory'),
  });
  const CASES = {
    alias: [`alias: { store: './src/memory.ts' },`, files('store')],
    'the browser field': [
      '',
      { ...files('./disk'), 'package.json': { type: 'module', browser: { './src/disk.ts': './src/memory.ts' } } },
    ],
  };
  for (const [name, [setting, caseFiles]] of Object.entries(CASES)) {
    it(`follows ${name}`, async () => {
      const { printed, code } = await build(
        'esbuild',
        configUnder('esbuild').replace('bundle:', `${setting} bundle:`),
        caseFiles,
      );
      expect(printed).to.equal('memory a10\n');
      expect(code).not.to.match(/sentCount|hiddenCount|disk/);
    });
  }
});
