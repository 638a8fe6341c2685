import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Manifest } from '../package/manifest.js';
import type { ResolvedOptions } from '../options/options.js';

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier);
}

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** Whether whoever installs the package also gets the module. */
export function isDependency(manifest: Manifest, specifier: string): boolean {
  const { dependencies, peerDependencies, optionalDependencies } = manifest;
  return [dependencies, peerDependencies, optionalDependencies].some((packages) =>
    Object.hasOwn(packages ?? {}, packageNameOf(specifier)),
  );
}

/** A name covers its subpaths, and `*` stands for any text. */
function matcher(names: readonly string[]): (specifier: string) => boolean {
  const escape = (text: string): string => text.replace(/[^\w]/g, '\\$&');
  const patterns = names.map((name) => new RegExp(`^${name.split('*').map(escape).join('.*')}(/|$)`));
  return (specifier) => patterns.some((pattern) => pattern.test(specifier));
}

/** Tells which imports stay imports. `isAlias` tells a tsconfig path such as `events` from Node's module. */
export function externalTest(
  options: ResolvedOptions,
  manifest: Manifest,
  isAlias: (specifier: string) => boolean,
): (specifier: string) => boolean {
  const isAskedFor = matcher(options.external);
  const isAskedForByPath = matcher(options.external.filter((name) => name !== '*'));
  const isBundled = matcher(options.bundle);
  const isBundledByName = matcher(options.bundle.filter((name) => !name.includes('*')));
  return (specifier) => {
    if (Object.hasOwn(options.globals, specifier)) return true;
    if (isRelative(specifier)) return isAskedForByPath(specifier);
    if (isBundledByName(specifier)) return false;
    if (isAskedFor(specifier)) return true;
    if (isBuiltin(specifier) || /^(https?|data|bun|goog|npm|jsr|cloudflare):/.test(specifier))
      return !isAlias(specifier);
    return isDependency(manifest, specifier) && !isBundled(specifier);
  };
}
