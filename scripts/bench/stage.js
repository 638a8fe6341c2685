// Lays each subject out as a project of its own, away from this repository's tsconfig and type packages.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { generateSources } from './generate.js';
import { HERE } from './store.js';

const COMPILER_OPTIONS = {
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  strict: true,
  skipLibCheck: true,
  rootDir: '.',
};
export const BUNDLE_OPTIONS = {
  bundle: true,
  write: false,
  format: 'esm',
  platform: 'neutral',
  packages: 'external',
  target: 'es2022',
  charset: 'utf8',
  legalComments: 'none',
  logLevel: 'silent',
};

let scratch;

function newFolder(name) {
  if (!scratch) {
    scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'closurize-bench-')));
    process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
    fs.symlinkSync(path.join(HERE, 'node_modules'), path.join(scratch, 'node_modules'), 'junction');
  }
  return fs.mkdtempSync(path.join(scratch, `${name}-`));
}

export function bundlePlainly({ cwd, entry, define, bundle, platform = 'browser', format = 'esm' }, options) {
  const dependencies = bundle && { platform, format, packages: 'bundle' };
  return buildSync({
    ...BUNDLE_OPTIONS,
    ...dependencies,
    absWorkingDir: cwd,
    entryPoints: [entry],
    define,
    ...options,
  });
}

/** Adds the configuration, and the unminified bundle that every output is compared with. */
function complete(project, manifest, { compilerOptions, ambient = [] }) {
  const write = (name, text) => fs.writeFileSync(path.join(project.cwd, name), text);
  write('package.json', JSON.stringify({ type: 'module', ...manifest }));
  const tsconfig = { compilerOptions: { ...COMPILER_OPTIONS, ...compilerOptions }, files: [project.entry, ...ambient] };
  write('tsconfig.json', JSON.stringify(tsconfig));
  write('plain.js', bundlePlainly(project).outputFiles[0].text);
  return { ...project, plain: path.join(project.cwd, 'plain.js') };
}

export const appOf = ({ name }) => path.join(HERE, 'apps', `${name}.ts`);

/** `kind` is `libraries` for the library itself, or `apps` for a program that is bundled with its sources. */
export function stageLibrary(library, kind) {
  const { name, sourceDir, exclude = [], external = [] } = library;
  const cwd = newFolder(name);
  const origin = path.join(HERE, 'node_modules', library.package);
  const filter = (file) =>
    !exclude.some((pattern) => path.relative(origin, file).replaceAll(path.sep, '/').match(pattern));
  for (const [from, to] of Object.entries({ [sourceDir]: sourceDir, ...library.copy }))
    fs.cpSync(path.join(origin, from), path.join(cwd, to), { recursive: true, filter });
  const isApp = kind === 'apps';
  if (isApp) fs.copyFileSync(appOf(library), path.join(cwd, 'app.ts'));

  const project = {
    cwd,
    entry: isApp ? 'app.ts' : library.entry,
    define: { 'process.env.NODE_ENV': '"production"', ...library.define },
    check: !library.hasTypeErrors,
    consumer: isApp ? undefined : path.join(HERE, 'use', `${name}.mjs`),
  };
  const dependencies = Object.fromEntries(external.filter((id) => !id.startsWith('node:')).map((id) => [id, '*']));
  return complete(project, { name, dependencies, sideEffects: isApp ? ['./app.ts'] : undefined }, library);
}

/** A program whose npm dependencies, which ship plain JavaScript, are bundled with it. One for Node is built as CommonJS. */
export function stageProgram({ name, folder }) {
  const cwd = newFolder(name);
  fs.copyFileSync(path.join(HERE, folder, `${name}.ts`), path.join(cwd, 'main.ts'));
  const isForNode = fs.readFileSync(path.join(cwd, 'main.ts'), 'utf8').includes("from 'node:");
  const project = {
    cwd,
    entry: 'main.ts',
    define: { 'process.env.NODE_ENV': '"production"' },
    check: true,
    bundle: ['*'],
    ...(isForNode && { platform: 'node', format: 'cjs' }),
  };
  const manifest = { name: 'program', type: isForNode ? 'commonjs' : 'module' };
  return complete(project, manifest, { compilerOptions: { types: isForNode ? ['node'] : [] } });
}

/** The root of a Vite app. */
export function stagePage({ name, folder }) {
  const cwd = newFolder(name);
  fs.cpSync(path.join(HERE, folder, name), path.join(cwd, 'src'), { recursive: true });
  if (fs.existsSync(path.join(cwd, 'src/public')))
    fs.renameSync(path.join(cwd, 'src/public'), path.join(cwd, 'public'));
  const main = fs.readdirSync(path.join(cwd, 'src')).find((file) => file.startsWith('main.'));
  const compilerOptions = { ...COMPILER_OPTIONS, jsx: 'react-jsx', verbatimModuleSyntax: true };
  const files = {
    'index.html': `<!doctype html><link rel="icon" href="data:,"><div id="app"></div><script type="module" src="/src/${main}"></script>`,
    'package.json': JSON.stringify({ name, type: 'module' }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, file), text);
  return cwd;
}

export function stageGenerated(lines, options) {
  const cwd = newFolder('generated');
  fs.mkdirSync(path.join(cwd, 'src'));
  for (const [name, text] of generateSources(lines, options)) fs.writeFileSync(path.join(cwd, 'src', name), text);
  const project = { cwd, entry: 'src/index.ts', define: {}, check: true };
  return complete(project, { name: 'generated' }, { compilerOptions: { types: [] } });
}
