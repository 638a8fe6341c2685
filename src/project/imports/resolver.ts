import path from 'node:path';
import ts from '#typescript';
import { conditionsFor, resolutionOptions } from '../typescript/compiler-options.js';
import { isRelative, packageNameOf } from './external.js';
import { readManifest } from '../package/manifest.js';
import type { Platform } from '../options/options.js';
import { isAssetPath, isDeclarationPath, isFile, isInNodeModules, isSourcePath, realPath, toPosix } from '../paths.js';
import { readText } from '../read-text.js';
import type { Workspace } from './workspace.js';

type Resolved = ts.ResolvedModuleFull | undefined;

export const FILE_SYSTEM = {
  fileExists: isFile,
  readFile: (file: string) => (isFile(file) ? readText(file) : undefined),
  directoryExists: ts.sys.directoryExists,
  realpath: ts.sys.realpath,
} satisfies ts.ModuleResolutionHost;

/** Hides TypeScript's files, to find what would run. */
const SCRIPTS_ONLY = { ...FILE_SYSTEM, fileExists: (file: string) => !/\.[cm]?tsx?$/.test(file) && isFile(file) };

function asSource(file: string): ts.ResolvedModuleFull {
  // TypeScript emits nothing for what it takes to be a library.
  return { resolvedFileName: toPosix(file), extension: path.extname(file), isExternalLibraryImport: false };
}

/** Finds the file behind each import, for the type checker and for the linker alike. */
export class Resolver {
  readonly #resolved = new Map<string, Resolved>();
  readonly #caches = new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();

  constructor(
    private readonly options: ts.CompilerOptions,
    private readonly workspace: Workspace,
    private readonly isExternal: (specifier: string, importer: string) => boolean,
    private readonly platform: Platform,
  ) {}

  /** The stylesheet or other asset that an import names, by any means that could name a module. */
  resolveAsset(specifier: string, importer: string): string | undefined {
    // For `a.css`, TypeScript looks for `a.d.css.ts`.
    const assetOf = (file: string): string => file.replace(/\.d\.(\w+)\.ts$/, '.$1');
    const isAsset = (file: string): boolean => isAssetPath(assetOf(file)) && isFile(assetOf(file));
    const host = {
      ...FILE_SYSTEM,
      realpath: realPath,
      fileExists: (file: string) => isAsset(file) || (file.endsWith('package.json') && isFile(file)),
    };
    if (!isAssetPath(specifier)) return undefined;
    const { resolvedModule } = ts.resolveModuleName(
      specifier,
      importer,
      resolutionOptions(this.#optionsAt(importer)),
      host,
    );
    return resolvedModule && path.resolve(assetOf(resolvedModule.resolvedFileName));
  }

  #optionsAt(importer: string): ts.CompilerOptions {
    return (!isInNodeModules(importer) && this.workspace.siblingOf(importer)?.tsconfig?.options) || this.options;
  }

  resolve(specifier: string, importer: string, mode?: ts.ResolutionMode): Resolved {
    const key = [path.resolve(importer, '..'), specifier, mode ?? ts.ModuleKind.ESNext].join('\0');
    if (!this.#resolved.has(key)) this.#resolved.set(key, this.#resolve(specifier, toPosix(importer), mode));
    return this.#resolved.get(key);
  }

  #resolve(specifier: string, importer: string, mode: ts.ResolutionMode): Resolved {
    const given = this.#optionsAt(importer);
    let options = resolutionOptions(given);
    if (!this.#caches.has(given)) this.#caches.set(given, ts.createModuleResolutionCache('/', String, options));
    const find = (host: ts.ModuleResolutionHost, cache?: ts.ModuleResolutionCache, using = options): Resolved =>
      ts.resolveModuleName(specifier, importer, using, host, cache, undefined, mode).resolvedModule;

    let found = find(FILE_SYSTEM, this.#caches.get(given));
    // An installed package's types follow tsconfig. Which of our own or a sibling's files runs follows the platform.
    const mayBeCompiled =
      !isInNodeModules(found?.resolvedFileName ?? importer) && !this.isExternal(specifier, importer);
    if (!isRelative(specifier) && mayBeCompiled) {
      const [asChecked, forPlatform] = [options, { ...options, customConditions: conditionsFor(this.platform, given) }];
      const chosen = find(FILE_SYSTEM, undefined, forPlatform);
      [found, options] = [chosen ?? found, chosen || !found ? forPlatform : asChecked];
    }
    if (!isRelative(specifier) && !/ts|json/.test(found?.extension ?? '') && ignoresExports(given)) {
      found = find(FILE_SYSTEM, undefined, { ...options, resolvePackageJsonExports: false }) ?? found;
    }
    const file = found?.resolvedFileName;
    const isInstalled = file !== undefined && isInNodeModules(file);
    if (isInstalled && (isDeclarationPath(file) || isDeclarationPath(importer))) return found;
    if (this.isExternal(specifier, importer)) return found ?? this.#findUnbuilt(specifier, find);
    if (file?.endsWith('.json')) return isInstalled && !isRelative(specifier) ? found : asSource(file);
    // A published package is run as it was built, even if it ships its sources as well.
    if (isInstalled) return isSourcePath(file) && !find(SCRIPTS_ONLY) ? asSource(file) : found;
    if (file && isSourcePath(file)) return asSource(file);

    const source = file ? this.workspace.sourceOf(file, namesPackage(specifier, found!)) : undefined;
    if (source && this.workspace.siblingOf(toPosix(source))?.conflict && find(SCRIPTS_ONLY)) return found;
    return source ? asSource(source) : (found ?? this.#findUnbuilt(specifier, find));
  }

  /** Resolves as if every sibling had been built, and answers with the source. */
  #findUnbuilt(specifier: string, find: (host: ts.ModuleResolutionHost) => Resolved): Resolved {
    const sourceOf = (file: string): string | undefined =>
      isDeclarationPath(file) ? this.workspace.sourceOf(file, !isRelative(specifier)) : undefined;
    const built = find({
      readFile: FILE_SYSTEM.readFile,
      realpath: realPath,
      fileExists: (file) => isFile(file) || sourceOf(file) !== undefined,
    });
    const source = built && sourceOf(built.resolvedFileName);
    return source ? asSource(source) : undefined;
  }
}

/** Whether the import goes through a package.json, as opposed to a path or a `paths` alias. */
function namesPackage(specifier: string, found: ts.ResolvedModuleFull): boolean {
  if (isRelative(specifier)) return false;
  if (found.isExternalLibraryImport || specifier.startsWith('#')) return true;
  return readManifest(path.dirname(found.resolvedFileName)).name === packageNameOf(specifier);
}

/** The old `node` resolution reaches files that a package's `exports` hides. */
function ignoresExports({ moduleResolution, module }: ts.CompilerOptions): boolean {
  return moduleResolution ? moduleResolution < ts.ModuleResolutionKind.Node16 : module === ts.ModuleKind.CommonJS;
}

/** Whether `paths` or `baseUrl` leads a bare specifier to a source. */
export function isPathAlias(specifier: string, importer: string, options: ts.CompilerOptions): boolean {
  if (!options.paths && !options.baseUrl) return false;
  const found = ts.resolveModuleName(specifier, importer, resolutionOptions(options), FILE_SYSTEM).resolvedModule;
  return found !== undefined && !found.isExternalLibraryImport && isSourcePath(found.resolvedFileName);
}
