import path from 'node:path';
import type ts from '#typescript';
import { inputError } from '../diagnostics/diagnostic.js';
import { toVariableName, unusedName } from '../jsdoc/identifiers.js';
import { commonFolder, displayPath, toPosix } from '../project/paths.js';

/** A file to write. Its path is relative to the output folder, with `/`. */
export interface AnnotatedFile {
  path: string;
  text: string;
}

export const PATHS = {
  flags: 'closure.flags',
  externs: 'closurize/externs.js',
  platform: 'closurize/platform.js',
  base: 'closurize/base.js',
  goog: 'closurize/goog.js',
  marker: 'closurize/use.js',
  scriptMarker: 'closurize/use-in-scripts.js',
  runtime: 'closurize/runtime.js',
  types: 'closurize/types.js',
  exports: 'closurize/exports.js',
  properties: 'closurize/properties.txt',
  wrapper: 'closurize/wrapper.txt',
  imports: 'closurize/imports',
};

export interface ModulePlace {
  path: string;
  /** For `goog.declareModuleId`. */
  id: string;
  /** Whether another module names one of its types. */
  isRequired: boolean;
}

/** The sources keep their places relative to each other. */
export function placeModules(sources: readonly ts.SourceFile[]): Map<ts.SourceFile, ModulePlace> {
  const root = commonFolder(sources.map((file) => file.fileName));
  const ids = new Set<string>();
  return new Map(
    sources.map((file) => {
      const stem = toPosix(path.relative(root, file.fileName)).replace(/\.[cm]?[jt]sx?$/, '');
      const id = unusedName(`types.${toVariableName(stem)}`, (taken) => ids.has(taken));
      ids.add(id);
      return [file, { path: `${stem}.js`, id, isRequired: false }];
    }),
  );
}

/** The quoted specifier by which one output file imports another. */
export function specifierBetween(importer: string, imported: string): string {
  const relative = path.posix.relative(path.posix.dirname(importer), imported);
  return JSON.stringify(relative.startsWith('../') ? relative : `./${relative}`);
}

/** A path as the value of a flag. The compiler would expand `*`, and has no way to escape it. */
export function flagPath(cwd: string, file: string): string {
  const relative = toPosix(path.relative(cwd, file));
  if (/[*\\\n\r]/.test(relative)) {
    throw inputError('unsupported-path', `the stock compiler cannot be given the path ${displayPath(file)}`, {
      remedy: 'take *, \\ and line breaks out of the name',
    });
  }
  return relative.startsWith('!') ? `./${relative}` : relative;
}
