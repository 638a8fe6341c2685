// Builds examples/library, prints it beside an ordinary minifier's output, and runs both.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';

const root = path.join(import.meta.dirname, '..');
const cwd = path.join(root, 'examples/library');

async function use(code) {
  const { RateLimiter } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const limiter = new RateLimiter(2);
  return [0, 0, 0, 500].map((now) => limiter.check('ada', now).allowed);
}

execFileSync(process.execPath, [path.join(root, 'dist/bin/closurize.js'), '--out-dir', 'build'], {
  cwd,
  stdio: 'inherit',
});

const entryPoints = [path.join(cwd, 'src/index.ts')];
const before = buildSync({ entryPoints, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text;
const after = fs.readFileSync(path.join(cwd, 'build/index.js'), 'utf8');
console.log(`\nBefore, from esbuild --minify (${before.length} bytes):\n\n${before.trim()}`);
console.log(`\nAfter, from closurize (${after.length} bytes):\n\n${after.trim()}`);

const answers = await use(after);
assert.deepEqual(answers, await use(before));
console.log(`\nBoth answer four calls with: ${answers.join(', ')}`);
