// An import can lead to a dependency under another name: through `imports` in package.json, through tsconfig's `paths`,
// or by a path into node_modules. Bundled, the dependency's state would exist twice.
import path from 'node:path';
import ts from '#typescript';
import { conditionsFor, resolutionOptions } from '../typescript/compiler-options.js';
import { isRelative, packageNameOf } from './external.js';
import { readManifest, type Manifest } from '../package/manifest.js';
import type { Platform } from '../options/options.js';
import { isInNodeModules, toPosix } from '../paths.js';
import { isRecord, keyFor, leavesOf, type Leaf } from '../package/published.js';
import { FILE_SYSTEM } from './resolver.js';

type Test = (specifier: string) => boolean;

/** What a `#name` stands for under each condition, but for its types. */
function targetsOf(specifier: string, { imports }: Manifest): Leaf[] {
  const key = isRecord(imports) ? keyFor(specifier, Object.keys(imports)) : undefined;
  if (key === undefined) return [];
  const [start, end] = key.split('*');
  const filling = end === undefined ? '*' : specifier.slice(start!.length, specifier.length - end.length);
  return leavesOf((imports as Record<string, unknown>)[key])
    .filter(({ conditions }) => !conditions.includes('types'))
    .map((leaf) => ({ ...leaf, target: leaf.target.replaceAll('*', () => filling) }));
}

/** The specifier by which an installed package offers the file that an import leads to. */
function publicSpecifier(specifier: string, importer: string, options: ts.CompilerOptions): string | undefined {
  const resolve = (name: string, using: ts.CompilerOptions): string | undefined =>
    ts.resolveModuleName(name, importer, resolutionOptions(using), FILE_SYSTEM).resolvedModule?.resolvedFileName;
  const found = resolve(specifier, options);
  const file = found && toPosix(FILE_SYSTEM.realpath!(found));
  const [, folder, inside] = /^(.*\/node_modules\/)(.*)$/s.exec(file ?? '') ?? [];
  if (!inside) return undefined;
  const name = packageNameOf(inside);
  const { exports } = readManifest(folder + name);
  const subpaths = isRecord(exports) ? Object.keys(exports).filter((key) => key.startsWith('./')) : [];
  return [name, ...subpaths.map((key) => name + key.slice(1)), inside.replace(/\.d\.([cm]?)ts$/, '.$1js')].find(
    (candidate) => resolve(candidate, { ...options, paths: undefined, baseUrl: undefined }) === file,
  );
}

export interface Aliasing {
  /** Whether a specifier stays an import by its own name. */
  isExternal: Test;
  /** Whether the user asked to bundle it by that name. */
  isBundled: Test;
  root: string;
  platform: Platform;
  options: ts.CompilerOptions;
}

/** Gives the specifier that the output imports in the place of one that is written, or nothing if that is bundled. */
export function externalNamer(aliasing: Aliasing): (specifier: string, importer: string) => string | undefined {
  const { isExternal, isBundled, root, platform, options } = aliasing;
  const active = [...conditionsFor(platform, options), 'import', 'default'];
  const isPackage = (target: string): boolean => !isRelative(target) && isExternal(target);
  const find = (specifier: string, importer: string): string | undefined => {
    if (!specifier.startsWith('#')) {
      const mayBeAlias = isRelative(specifier) ? specifier.includes('node_modules/') : options.paths || options.baseUrl;
      const name = mayBeAlias && !isInNodeModules(importer) ? publicSpecifier(specifier, importer, options) : undefined;
      return name && isExternal(name) ? name : undefined;
    }
    const manifest = readManifest(path.dirname(importer));
    const leaves = targetsOf(specifier, manifest);
    const targets = [...new Set(leaves.map(({ target }) => target))];
    // Our package.json is published too, so the choice between packages can be left to the consumer's conditions.
    if (targets.length > 1 && targets.every(isPackage) && manifest.root === root && platform !== 'browser')
      return specifier;
    const chosen = leaves.find(({ conditions }) => conditions.every((each) => active.includes(each)));
    return chosen && isPackage(chosen.target) ? chosen.target : undefined;
  };
  const known = new Map<string, string | undefined>();
  return (specifier, importer) => {
    if (isExternal(specifier)) return specifier;
    const key = `${path.dirname(importer)}\0${specifier}`;
    if (!known.has(key)) known.set(key, isBundled(specifier) ? undefined : find(specifier, toPosix(importer)));
    return known.get(key);
  };
}

/** The entries of `imports` that name only packages, and so hold in any folder. */
export function importsOfPackages({ imports }: Manifest): object | undefined {
  const namesPackages = (value: unknown): boolean => leavesOf(value).every(({ target }) => !isRelative(target));
  const entries = Object.entries(isRecord(imports) ? imports : {})
    .map(([key, value]) => [key, isRecord(value) ? { ...value, types: undefined } : value] as const)
    .filter(([, value]) => namesPackages(value));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
