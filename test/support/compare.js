// Builds small libraries with closurize and with plain tsc, and runs the same consumer on both.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { parse } from 'acorn';
import ts from '#typescript';
import { build } from '../../dist/index.js';
import { makeFolder, writeFiles } from './folder.js';

const COMPILER_OPTIONS = {
  strict: true,
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  types: [],
  typeRoots: [fileURLToPath(new URL('../../node_modules/@types', import.meta.url))],
  skipLibCheck: true,
};

const parsedDeclarations = new Map();

function emitPlainly(folder, entries, compilerOptions) {
  const own = { rootDir: '.', outDir: 'plain', noCheck: true };
  const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, ...own }, folder);
  const host = ts.createCompilerHost(options);
  const read = host.getSourceFile;
  host.getSourceFile = (name, ...rest) => {
    if (name.startsWith(folder)) return read(name, ...rest);
    if (!parsedDeclarations.has(name)) parsedDeclarations.set(name, read(name, ...rest));
    return parsedDeclarations.get(name);
  };
  const roots = entries.map((entry) => path.join(folder, entry));
  ts.createProgram(roots, options, host).emit();
}

/** What each consumer `returned`, or `threw`. A worker that dies or hangs is replaced for the jobs that remain. */
export async function consume(jobs) {
  const results = [];
  while (results.length < jobs.length) {
    const worker = new Worker(new URL('consume.js', import.meta.url), { workerData: jobs.slice(results.length) });
    await new Promise((resolve) => {
      let failure = 'it never finished';
      const timer = setTimeout(() => worker.terminate(), 30_000);
      worker.on('message', (result) => (results.push(result) < jobs.length ? timer.refresh() : worker.terminate()));
      worker.on('error', (error) => (failure = String(error)));
      worker.on('exit', () => {
        clearTimeout(timer);
        if (results.length < jobs.length) results.push({ threw: failure });
        resolve();
      });
    });
  }
  return results;
}

/** A script's text, with that of every chunk that it loads. Syntax that is newer than the target is an error. */
function withChunks(file, ecmaVersion, seen = new Set()) {
  if (seen.has(file) || !fs.existsSync(file)) return '';
  seen.add(file);
  const code = fs.readFileSync(file, 'utf8');
  parse(code, { ecmaVersion, sourceType: 'module' });
  const chunks = [...code.matchAll(/["'`](\.\.?\/[^"'`]+\.js)["'`]/g)];
  return code + chunks.map(([, chunk]) => withChunks(path.join(path.dirname(file), chunk), ecmaVersion, seen)).join('');
}

/** Builds, and fails where the build would leave any code out of Closure. */
export async function buildStrictly(options) {
  const result = await build(options);
  const skipped = result.warnings.find(({ code }) => code === 'compiler-skipped' || code === 'code-untouched');
  if (skipped) throw new Error(`${skipped.message}\n${skipped.span?.file}: ${skipped.span?.lineText}`);
  return result;
}

/**
 * Compiles libraries as the entries of one build. Each is a table of files with an `index.ts`. Its `use.mjs` is the
 * consumer, which by default calls `run()`, and what is under `packages/` is installed as its dependencies. What
 * is under `bundled/` is installed too, but not listed in package.json. `route` takes the place of a build. It
 * finds tsc's output in `plain`, and may return a `baseline` folder to compare with in place of that.
 */
export async function compare(
  libraries,
  compilerOptions = {},
  { route = buildStrictly, entry = 'index', ...options } = {},
) {
  const names = Object.keys(libraries);
  const entries = names.map((name) => `${name}/${entry}.ts`);
  const settings = { ...COMPILER_OPTIONS, ...compilerOptions };
  const [folder, dependencies] = [makeFolder(), {}];
  for (const [name, files] of Object.entries(libraries)) {
    for (const [file, text] of Object.entries(files)) {
      const [, kind, installed] = /^(packages|bundled)\/([^/]+)\//.exec(file) ?? [];
      if (kind === 'packages') dependencies[installed] = '*';
      writeFiles(folder, { [kind ? file.replace(kind, 'node_modules') : `${name}/${file}`]: text });
      if (!kind && file.endsWith('.mjs')) writeFiles(folder, { [`plain/${name}/${file}`]: text });
    }
  }
  writeFiles(folder, {
    'package.json': { name: 'compared', type: 'module', dependencies },
    'tsconfig.json': { compilerOptions: settings, files: entries },
  });

  emitPlainly(folder, entries, settings);
  const { baseline = 'plain' } = (await route({ cwd: folder, entries, ...options })) ?? {};
  const built = (name) => path.join(folder, 'dist', names.length > 1 ? name : '', `${entry}.js`);
  const jobs = (locate) =>
    names.map((name) => ({
      library: locate(name),
      consumer: libraries[name]['use.mjs'] && path.join(folder, name, 'use.mjs'),
    }));
  const [expected, actual] = await Promise.all([
    consume(jobs((name) => path.join(folder, baseline, name, `${entry}.js`))),
    consume(jobs(built)),
  ]);
  const bundlesPackages = (name) => Object.keys(libraries[name]).some((file) => file.startsWith('bundled/'));
  const syntaxOf = (name) =>
    bundlesPackages(name) || baseline !== 'plain' ? 'latest' : Number(settings.target.slice(2));
  return Object.fromEntries(
    names.map((name, at) => [
      name,
      { expected: expected[at], actual: actual[at], code: withChunks(built(name), syntaxOf(name)) },
    ]),
  );
}
