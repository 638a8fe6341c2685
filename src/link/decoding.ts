import path from 'node:path';
import type { Plugin } from 'rollup';
import { isRelative } from '../project/imports/external.js';
import { isFile, isInNodeModules, realPath } from '../project/paths.js';
import { readText } from '../project/read-text.js';

/** Rollup reads every file as UTF-8, and its resolver fails on a package.json with a byte-order mark. */
export const decodingPlugin: Plugin = {
  name: 'decoding',
  async resolveId(specifier, importer, options) {
    if (!importer || `${specifier}${importer}`.includes('\0') || isInNodeModules(importer)) return null;
    if (isRelative(specifier)) {
      const file = ['', '.js', '/index.js'].map((end) => path.resolve(importer, '..', specifier + end)).find(isFile);
      return file && realPath(file);
    }
    return this.resolve(specifier, importer, options).catch((error: Error) => {
      if (error.name !== 'SyntaxError') throw error;
      // From here the resolver finds the same packages, and does not read the importer's package.json.
      return this.resolve(specifier, path.join(importer, '../node_modules/importer.js'), options);
    });
  },
  load: (id) => (isFile(id) ? readText(id) : null),
};
