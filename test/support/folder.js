// Throw-away folders, for tests of how projects are laid out.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ClosurizeError } from '../../dist/diagnostics/diagnostic.js';
import { resolveOptions } from '../../dist/project/options/options.js';
import { loadProject } from '../../dist/project/project.js';

const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'closurize-folders-')));
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true }));

/** Stands for a symbolic link in a table of files. The target is relative to the table's folder. */
export const linkTo = (target) => ({ [linkTo.target]: target });
linkTo.target = Symbol('target');

/** Writes a table of files. Text and bytes go as they are, and other values as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content[linkTo.target]) fs.symlinkSync(path.join(folder, content[linkTo.target]), file, 'junction');
    else
      fs.writeFileSync(
        file,
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
  }
  return folder;
}

export function makeFolder(files = {}, name = 'project') {
  const folder = path.join(fs.mkdtempSync(path.join(base, 'case-')), name);
  fs.mkdirSync(folder);
  return writeFiles(folder, files);
}

/** Every file below a folder, with its text. */
export function readFiles(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.lstatSync(path.join(folder, name)).isFile());
  return Object.fromEntries(
    names.sort().map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
}

/** A tsconfig without the DOM's declarations, which take longer to load than a small project. */
export const tsconfig = (compilerOptions = {}, rest = {}) => ({
  compilerOptions: { target: 'es2022', lib: ['es2022'], strict: true, ...compilerOptions },
  ...rest,
});

export const load = (cwd, options = {}) => loadProject(resolveOptions({ cwd, ...options }));

/** The first diagnostic of the error that some work must end in, with its exit code. */
export async function failureOf(work) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof ClosurizeError)) throw error;
    return { ...error.diagnostics[0], exitCode: error.exitCode };
  }
  throw new Error('expected a failure');
}
