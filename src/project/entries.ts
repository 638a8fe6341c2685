import fs from 'node:fs';
import path from 'node:path';
import ts from '#typescript';
import { inputError, usageError, type Diagnostic, warning } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Manifest } from './manifest.js';
import type { ResolvedOptions } from './options.js';
import { commonFolder, displayPath, isFile, isInside, isSourcePath, toPosix, withoutExtension } from './paths.js';
import { SOURCE_EXTENSIONS, sourceOfOutput, sourceStems, sourceWithStem, type Layout } from './source-of-output.js';
import { readTsconfig } from './tsconfig.js';

export interface EntryPath {
  name: string;
  path: string;
}

export interface FoundEntries {
  entries: EntryPath[];
  /** Where they come from, if the caller named none. */
  origin?: string;
  warnings: Diagnostic[];
}

function givenEntry(file: string, cwd: string): string {
  const source = isFile(file) ? file : (sourceWithStem(file) ?? sourceWithStem(path.join(file, 'index')));
  const shown = (other: string): string => toPosix(path.relative(cwd, other)) || '.';
  if (!source) {
    const siblings = ts.sys.readDirectory(path.dirname(file), SOURCE_EXTENSIONS, undefined, ['*']);
    throw inputError('missing-file', `cannot find the entry ${shown(file)}`, {
      remedy: didYouMean(shown(file), siblings.map(shown)) ?? 'name a TypeScript file, or see closurize --help',
    });
  }
  if (!isSourcePath(source)) {
    throw usageError('bad-entry', `the entry ${shown(source)} is not a TypeScript source`, {
      remedy: `name a file that ends in ${SOURCE_EXTENSIONS.join(', ')}; for a declaration file, use closurize externs`,
    });
  }
  return source;
}

/** Entries go by their base names, or by their paths where base names clash. */
function nameBySource(files: string[]): EntryPath[] {
  const baseName = (file: string): string => withoutExtension(path.basename(file));
  const clashes = (file: string): boolean =>
    files.some((other) => other !== file && baseName(other) === baseName(file));
  const folder = commonFolder(files);
  return files.map((file) => ({
    name: clashes(file) ? toPosix(withoutExtension(path.relative(folder, file))) : baseName(file),
    path: file,
  }));
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(stringsIn) : [];
}

/** What a pattern such as `dist/plugins/*.js` stands for, given the sources that exist. */
function expandPattern(pattern: string, layout: Layout): string[] {
  for (const stem of sourceStems(pattern, layout)) {
    const [prefix = '', suffix = ''] = toPosix(stem).split('*');
    const folder = path.dirname(`${prefix}_`);
    if (!fs.existsSync(folder)) continue;
    const matches = ts.sys
      .readDirectory(folder, SOURCE_EXTENSIONS, ['**/*.test.*', '**/*.spec.*', '**/__tests__'], ['**/*'])
      .filter(isSourcePath)
      .map(withoutExtension)
      .filter((source) => source.startsWith(prefix) && source.endsWith(suffix))
      .map((source) => pattern.replace('*', () => source.slice(prefix.length, source.length - suffix.length)));
    if (matches.length > 0) return matches;
  }
  return [];
}

function publishedScripts(manifest: Manifest, layout: Layout): string[] {
  const main = manifest.exports ?? [manifest.module, manifest.main];
  return stringsIn([main, manifest.bin])
    .filter((target) => /\.[cm]?[jt]sx?$/.test(target) && !/\.d\.[cm]?ts$/.test(target))
    .map((target) => path.resolve(manifest.root, target))
    .flatMap((target) => (target.includes('*') ? expandPattern(target, layout) : [target]));
}

function inferEntries(options: ResolvedOptions, manifest: Manifest): FoundEntries {
  const { root } = manifest;
  const tsconfig = options.tsconfig ?? path.join(root, 'tsconfig.json');
  const layout = { root, rootDir: isFile(tsconfig) ? readTsconfig(tsconfig).options.rootDir : undefined };
  const scripts = publishedScripts(manifest, layout).map((script) => ({
    script,
    source: sourceOfOutput(script, layout),
  }));
  const sources = [...new Set(scripts.flatMap(({ source }) => source ?? []))];
  if (sources.length === 0) {
    const fallback = ['src/index', 'index', 'src/main']
      .map((stem) => sourceWithStem(path.join(root, stem)))
      .find(Boolean);
    if (fallback) return { entries: nameBySource([fallback]), origin: 'by default', warnings: [] };
    throw inputError('no-entry', `found no entry: package.json leads to no source, and there is no src/index.ts`, {
      remedy: 'name one, as in: closurize build path/to/entry.ts',
    });
  }
  const isOutput = (script: string): boolean => isInside(options.outDir, script) && !isSourcePath(script);
  // An entry is written where package.json expects it, unless it is expected in several places.
  const entries = nameBySource(sources).map((entry) => {
    const expected = scripts.filter(({ script, source }) => source === entry.path && isOutput(script));
    const names = new Set(expected.map(({ script }) => withoutExtension(path.relative(options.outDir, script))));
    return names.size === 1 ? { ...entry, name: toPosix([...names][0]!).replace(/\.iife$/, '') } : entry;
  });
  const warnings = scripts
    .filter(({ script, source }) => !source && isOutput(script))
    .map(({ script }) =>
      warning('unbuilt-export', `package.json names ${displayPath(script)}, but no source matches it`, {
        remedy: 'name the entries yourself',
      }),
    );
  return { entries, origin: 'from package.json', warnings };
}

export function findEntries(options: ResolvedOptions, manifest: Manifest): FoundEntries {
  if (options.entries.length === 0) return inferEntries(options, manifest);
  const files = new Set(options.entries.map((file) => givenEntry(file, options.cwd)));
  return { entries: nameBySource([...files]), warnings: [] };
}
