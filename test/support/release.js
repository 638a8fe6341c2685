// What callers can observe of a built checkout. `scripts/record-release.mjs` observes a release in these ways, and
// `test/compatibility.test.js` compares the current build with that record.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import ts from 'typescript';
import { linkTo, makeFolder, readFiles, writeFiles } from './folder.js';

export const FIXTURES = fileURLToPath(new URL('../fixtures/release', import.meta.url));
const PROJECT = readFiles(path.join(FIXTURES, 'project'));

export const layOutProject = (files) => makeFolder({ ...PROJECT, ...files });

const CONFIG = {
  entries: ['src/index.ts'],
  outDir: 'out',
  tsconfig: 'tsconfig.json',
  format: ['esm', 'cjs', 'iife'],
  globalName: 'Counting',
  level: 'advanced',
  external: ['host'],
  bundle: ['bundled'],
  define: { START: '100' },
  types: 'surface.d.ts',
  keep: ['byRequest', '/Pattern$/'],
  templates: ['*.html'],
  keepNames: true,
  check: false,
  sourcemap: true,
  debug: false,
  nameCache: 'names.json',
  legalComments: 'none',
  externs: ['host.externs.js'],
  closureFlags: ['--jscomp_off=checkTypes'],
};

const FLAGS = `build src/index.ts --out-dir out --tsconfig tsconfig.json --format esm --format cjs --format iife
  --global-name Counting --level advanced --external host --bundle bundled --define START=100 --types surface.d.ts
  --keep byRequest --keep /Pattern$/ --templates *.html --keep-names --no-check --sourcemap --no-debug
  --name-cache names.json --legal-comments none --externs host.externs.js --closure-flag=--jscomp_off=checkTypes`;

/** Command lines, each with the files that it needs besides the project. */
export const CALLS = {
  'every flag': [FLAGS],
  'every config key': ['', { 'closurize.config.json': CONFIG }],
  'no arguments, in a CommonJS package': ['--debug', { 'package.json': { name: 'tally' } }],
  annotate: ['annotate --out-dir annotated --format esm'],
  externs: ['externs src/index.ts --out-file tally.externs.js'],
};

/** Builds that write a lazily loaded chunk, whose name changes with its text. */
export const RECORDED_BUILDS = {
  'a named entry': ['src/lazy.ts --format esm --format cjs --level simple'],
  "package.json's entries": [
    '--level simple',
    {
      'package.json': {
        name: 'tally',
        type: 'module',
        exports: { '.': './dist/index.js', './lazy': './dist/lazy.js' },
      },
    },
  ],
};

/** Each leaf of a value, as its path and its type. */
function fieldsOf(value, at = '') {
  if (typeof value !== 'object') return value === undefined ? [] : [`${at}: ${typeof value}`];
  const step = (key) => (Array.isArray(value) ? '[]' : `.${key}`);
  return [...new Set(Object.entries(value).flatMap(([key, each]) => fieldsOf(each, at + step(key))))];
}

export class Checkout {
  constructor(root) {
    this.root = root;
  }

  async run(line, cwd) {
    const args = [path.join(this.root, 'dist/bin/closurize.js'), ...(line.match(/\S+/g) ?? [])];
    return (await promisify(execFile)(process.execPath, args, { cwd })).stdout;
  }

  /** The files that a command line adds to the project, with their texts. */
  async written([line, files]) {
    const folder = layOutProject(files);
    const before = readFiles(folder);
    await this.run(line, folder);
    return Object.fromEntries(Object.entries(readFiles(folder)).filter(([name]) => !(name in before)));
  }

  /** Such as `build --out-dir`. */
  async flags() {
    const commands = (await this.run('--help')).match(/(?<=^ {2}closurize )\w+/gm);
    const flagsOf = async (command) =>
      (await this.run(`${command} --help`)).match(/(?<=^ +(-\w, )?)--?[a-z-]+/gm).map((flag) => `${command} ${flag}`);
    return (await Promise.all(commands.map(flagsOf))).flat();
  }

  /** What the package exports, and what its functions answer, such as `build.files[].path: string`. */
  async fields() {
    const { exports } = JSON.parse(fs.readFileSync(path.join(this.root, 'package.json'), 'utf8'));
    const load = (subpath) => import(pathToFileURL(path.join(this.root, exports[subpath].default)));
    const [api, plugin] = await Promise.all([load('.'), load('./plugin')]);
    const cwd = layOutProject({ 'config.json': CONFIG, 'wrong.ts': 'export const one: 1 = 2;' });
    const phases = {};
    const { diagnostics, exitCode } = await api.build({ cwd, entries: ['wrong.ts'] }).catch((error) => error);
    return fieldsOf({
      api,
      plugin: Object.fromEntries(['vite', 'rollup', 'esbuild', 'webpack'].map((host) => [host, plugin.default[host]])),
      build: await api.build({ cwd, onProgress: (phase) => (phases[phase] = true) }),
      phases,
      names: await api.names({ cwd }),
      kept: await api.explain('add', { cwd }),
      renamed: await api.explain('runningTotal', { cwd }),
      misspelt: await api.explain('runingTotal', { cwd }),
      costliestNames: await api.costliestNames({ cwd, keep: ['byRequest'] }),
      externs: await api.externs({ cwd, input: 'src/index.ts' }),
      annotate: await api.annotate({ cwd, outDir: 'annotated' }),
      loadConfig: await api.loadConfig(path.join(cwd, 'config.json')),
      failure: { diagnostics, exitCode },
    });
  }

  /** The errors in a consumer that uses all of the release's types. */
  typeErrors() {
    const folder = makeFolder({
      'package.json': { type: 'module' },
      'consumer.ts': readFiles(FIXTURES)['consumer.ts'],
    });
    writeFiles(folder, { 'node_modules/closurize': linkTo(path.relative(folder, this.root)) });
    const given = { module: 'nodenext', strict: true, skipLibCheck: true, lib: ['es2022'], types: [] };
    const { options } = ts.convertCompilerOptionsFromJson(given, folder);
    return ts
      .getPreEmitDiagnostics(ts.createProgram([path.join(folder, 'consumer.ts')], options))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
  }
}
