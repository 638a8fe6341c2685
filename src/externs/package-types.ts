// Finds the declaration files of an installed package.
import path from 'node:path';
import { globSync } from 'tinyglobby';
import ts from '#typescript';
import { inputError } from '../diagnostics/diagnostic.js';
import { isRelative } from '../project/imports/external.js';
import { readJsonObject } from '../project/typescript/parse.js';
import { ancestors, isFile, toPosix } from '../project/paths.js';
import { FILE_SYSTEM } from '../project/imports/resolver.js';

export const TYPINGS_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  strict: true,
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  types: [],
};

export interface PackageEntry {
  specifier: string;
  file: string;
  /** The package's package.json, if the whole package was asked for. A subpath's folder may have one of its own. */
  manifestFile?: string;
}

function resolutionsOf(specifier: string, cwd: string): ts.ResolvedModuleFull[] {
  const importer = toPosix(path.join(cwd, 'index.ts'));
  const attempts: [ts.CompilerOptions, ts.ResolutionMode][] = [
    [{}, ts.ModuleKind.ESNext],
    [{ customConditions: ['node'] }, ts.ModuleKind.ESNext],
    [{ customConditions: ['node'] }, ts.ModuleKind.CommonJS],
    [{ resolvePackageJsonExports: false }, ts.ModuleKind.CommonJS],
  ];
  return attempts.flatMap(([more, mode]) => {
    const options = { ...TYPINGS_OPTIONS, ...more };
    return (
      ts.resolveModuleName(specifier, importer, options, FILE_SYSTEM, undefined, undefined, mode).resolvedModule ?? []
    );
  });
}

function typedEntry(specifier: string, cwd: string): PackageEntry[] {
  const typed = resolutionsOf(specifier, cwd).find(({ extension }) => extension.includes('ts'));
  return typed ? [{ specifier, file: typed.resolvedFileName }] : [];
}

/** Every path under any condition of an `exports` value. */
function targetsOf(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(targetsOf) : [];
}

/** The subpaths that a key of `exports` stands for. Its `*` is whatever makes a target an existing file. */
function expand(key: string, value: unknown, root: string): string[] {
  if (!key.includes('*')) return [key];
  const files = globSync('**/*.{js,mjs,cjs,ts,mts,cts}', { cwd: root, ignore: ['node_modules'] }).sort();
  return targetsOf(value).flatMap((target) => {
    const [before = '', after = ''] = target.replace(/^\.\//, '').split('*');
    const matching = files.filter((file) => file.startsWith(before) && file.endsWith(after));
    return matching.map((file) => key.replace('*', () => file.slice(before.length, file.length - after.length)));
  });
}

function subpathEntries(name: string, cwd: string): PackageEntry[] {
  const manifests = ancestors(cwd).map((folder) => path.join(folder, 'node_modules', name, 'package.json'));
  const manifest = manifests.find(isFile);
  const exports = manifest && readJsonObject(manifest, 'bad-package-json').exports;
  if (!exports || typeof exports !== 'object') return [];
  const keys = Object.entries(exports).flatMap(([key, value]) =>
    key.startsWith('./') ? expand(key, value, path.dirname(manifest)) : [],
  );
  const entries = [...new Set(keys)].flatMap((key) => typedEntry(name + key.slice(1), cwd));
  return entries
    .filter(({ file }, at) => entries.findIndex((each) => each.file === file) === at)
    .map((entry) => ({ ...entry, manifestFile: manifest }));
}

/** What a specifier leads to or, for a package with no main entry, all that its subpaths do. */
export function findPackageTypes(specifier: string, cwd: string): PackageEntry[] {
  const main = typedEntry(specifier, cwd);
  const entries = main.length || isRelative(specifier) ? main : subpathEntries(specifier, cwd);
  if (entries.length) return entries;
  if (resolutionsOf(specifier, cwd).length) {
    const typesPackage = `@types/${specifier.replace(/^@([^/]+)\//, '$1__').split('/')[0]}`;
    throw inputError('no-types', `"${specifier}" has no type declarations`, {
      remedy: isRelative(specifier) ? 'name a .ts or .d.ts file' : `install ${typesPackage}, or name a .d.ts file`,
    });
  }
  throw inputError('missing-package', `cannot find a file or an installed package called "${specifier}"`, {
    remedy: 'check the name, or install the package',
  });
}
