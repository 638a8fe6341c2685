// Builds a table of files, for tests that run what comes out.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { buildStrictly } from './compare.js';
import { makeFolder, tsconfig } from './folder.js';

/** A package whose entry is `index.ts`. */
export const packageOf = (files) =>
  makeFolder({
    'package.json': { name: 'sample', type: 'module' },
    'tsconfig.json': tsconfig({ types: [] }),
    ...files,
  });

let loads = 0;

export async function buildIn(folder, options = {}) {
  const result = await buildStrictly({ cwd: folder, entries: ['index.ts'], ...options });
  const file = (name = 'index.js') => path.join(folder, options.outDir ?? 'dist', name);
  return {
    ...result,
    folder,
    file,
    text: (name) => fs.readFileSync(file(name), 'utf8'),
    load: (name) => import(`${pathToFileURL(file(name))}?${loads++}`),
  };
}

export const built = (files, options) => buildIn(packageOf(files), options);

export const runNode = async (...args) => (await promisify(execFile)(process.execPath, args)).stdout;
