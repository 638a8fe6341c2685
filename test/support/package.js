// Builds a package with no options, and uses the result as its consumers would.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { publint } from 'publint';
import { buildStrictly } from './compare.js';
import { makeFolder, tsconfig } from './folder.js';

/** An installed package, as a table of files. */
export const dependency = (name, script, types, fields) => ({
  [`node_modules/${name}/package.json`]: { name, ...fields },
  [`node_modules/${name}/index.js`]: script,
  [`node_modules/${name}/index.d.ts`]: types,
});

export function layOut(manifest, { compilerOptions, ...files }) {
  return makeFolder({
    'package.json': { name: 'demo', version: '1.0.0', ...manifest },
    'tsconfig.json': tsconfig({ module: 'nodenext', types: [], ...compilerOptions }, { include: ['src'] }),
    ...files,
  });
}

export async function buildFolder(folder, options) {
  const result = await buildStrictly({ cwd: folder, ...options });
  const node = async (...args) => (await promisify(execFile)(process.execPath, args, { cwd: folder })).stdout.trim();
  const written = result.files.map((file) => path.relative(folder, file.path).replaceAll(path.sep, '/')).sort();
  return {
    ...result,
    folder,
    node,
    written,
    scripts: written.filter((name) => /(?<!\.externs)\.[cm]?js$/.test(name)),
    read: (name) => fs.readFileSync(path.join(folder, name), 'utf8'),
    esm: (code) => node('--input-type=module', '-e', code),
    cjs: (code) => node('--no-experimental-require-module', '--input-type=commonjs', '-e', code),
    lint: async () => (await publint({ pkgDir: folder, pack: false, level: 'error' })).messages,
  };
}

export const buildPackage = (manifest, files, options) => buildFolder(layOut(manifest, files), options);
