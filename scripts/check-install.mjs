// Installs closurize as users do, from a tarball and from a git URL, and uses it with no Java on the PATH.
// Both come from the last commit. Needs the npm registry.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const repository = fileURLToPath(new URL('..', import.meta.url));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'closurize-install-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

const NPM = process.env.npm_execpath;
assert.ok(NPM, 'run this as: npm run check:install');
const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];

const SOURCE = `export class Counter {
  private runningTotal = 0;
  add(amount: number): number {
    return (this.runningTotal += amount);
  }
}`;

const CONFIG = `import { defineConfig } from 'closurize';
export default defineConfig({ outDir: 'from-cli' });`;

const USE = `import assert from 'node:assert/strict';
import fs from 'node:fs';
import { build } from 'closurize';
import closurize from 'closurize/plugin';
import afterRollup from 'closurize/rollup';
import { rollup } from 'rollup';

await build({ outDir: 'from-api' });
const bundle = await rollup({ input: 'src/index.ts', plugins: [closurize.rollup()] });
await bundle.write({ file: 'from-plugin/index.js' });

fs.writeFileSync('app.js', 'const tally = { runningTotal: 1 }; export const next = () => tally.runningTotal++;');
const { output } = await (await rollup({ input: 'app.js', plugins: [afterRollup()], logLevel: 'warn' })).generate({});
assert.doesNotMatch(output[0].code, /runningTotal/);

for (const folder of ['from-cli', 'from-api', 'from-plugin']) {
  const { Counter } = await import(\`./\${folder}/index.js\`);
  const counter = new Counter();
  assert.deepEqual([counter.add(2), counter.add(3)], [2, 5]);
  assert.doesNotMatch(fs.readFileSync(\`\${folder}/index.js\`, 'utf8'), /[^_]runningTotal/);
}`;

const TYPED_USE = `import { build, type BuildResult } from 'closurize';
import { Counter } from './from-api/index.js';
export const result: Promise<BuildResult> = build({ format: ['esm'] });
export const sum: number = new Counter().add(1);`;

function run(command, args, cwd, env = process.env) {
  return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

const npm = (args, cwd, env) => run(process.execPath, [NPM, ...args], cwd, env);

/** A PATH with Node and a shell, which npx needs, and nothing else. */
function withoutJava() {
  const folder = fs.mkdtempSync(path.join(scratch, 'path-'));
  if (process.platform === 'win32') return { ...process.env, JAVA_HOME: '', PATH: path.dirname(process.execPath) };
  fs.symlinkSync(process.execPath, path.join(folder, 'node'));
  fs.symlinkSync('/bin/sh', path.join(folder, 'sh'));
  return { ...process.env, JAVA_HOME: '', PATH: folder };
}

function pack(clone) {
  fs.symlinkSync(path.join(repository, 'node_modules'), path.join(clone, 'node_modules'), 'junction');
  npm(['run', 'build'], clone);
  const [{ filename, files, size }] = JSON.parse(npm(['pack', '--json', '--ignore-scripts'], clone));
  const needed =
    /^(package\.json|README\.md|LICENSE|dist\/library\.json|dist\/.*\.(c?js|d\.c?ts)|externs\/.*\.js(on)?)$/;
  const needless = files.map((file) => file.path).filter((file) => !needed.test(file));
  assert.deepEqual(needless, []);
  npm(['exec', '--no', '--', 'publint', 'run', '--strict', filename], clone);
  console.log(`packed ${files.length} files in ${Math.round(size / 1000)} kB; publint passes`);
  return path.join(clone, filename);
}

function checkInstall(origin, spec, typescript) {
  const project = fs.mkdtempSync(path.join(scratch, 'my project-'));
  const files = {
    'package.json': '{ "name": "counter", "type": "module" }',
    'src/index.ts': SOURCE,
    'closurize.config.ts': CONFIG,
    'use.js': USE,
    'typed-use.ts': TYPED_USE,
  };
  fs.mkdirSync(path.join(project, 'src'));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(project, name), text);
  npm([...INSTALL, '--save-dev', spec, 'rollup@4', ...(typescript ? [`typescript@${typescript}`] : [])], project);

  const env = withoutJava();
  assert.match(npm(['exec', '--no', '--', 'closurize'], project, env), /from-cli\/index\.js/);
  run(process.execPath, ['use.js'], project, env);
  if (typescript) {
    assert.match(npm(['exec', '--no', '--', 'tsc', '--version'], project), new RegExp(`Version ${typescript}\\.`));
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
    npm(['exec', '--no', '--', 'tsc', ...flags, 'typed-use.ts'], project);
  }
  console.log(
    `from ${origin}, with ${typescript ? `TypeScript ${typescript}` : 'no TypeScript'}: CLI, API and plugin work`,
  );
}

const clone = path.join(scratch, 'clone');
run('git', ['clone', '--quiet', repository, clone]);
const tarball = pack(clone);
checkInstall('a tarball', tarball, 5);
checkInstall('a tarball', tarball, 7);
checkInstall('a git URL', `git+${pathToFileURL(clone)}`, undefined);
