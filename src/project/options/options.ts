import path from 'node:path';
import { inputError, usageError } from '../../diagnostics/diagnostic.js';
import { isFile, realPath } from '../paths.js';
import { asNameOrPattern, findOptionProblems } from './validate-options.js';

export type Format = 'esm' | 'cjs' | 'iife';
export type Platform = 'node' | 'browser' | 'neutral';
export type Level = 'advanced' | 'simple' | 'whitespace';

/** What a caller may set. Paths are relative to `cwd`. */
export interface Options {
  cwd?: string;
  entries?: string[];
  outDir?: string;
  tsconfig?: string;
  format?: Format | Format[];
  /** Whose export conditions apply to what is bundled. */
  platform?: Platform;
  globalName?: string;
  level?: Level;
  external?: string[];
  bundle?: string[];
  /** The global from which a script reads each module that stays an import. */
  globals?: Record<string, string>;
  define?: Record<string, string>;
  types?: string;
  keep?: (string | RegExp)[];
  /** Bundled packages whose properties are neither renamed nor removed. */
  keepPackages?: string[];
  templates?: string[];
  keepNames?: boolean;
  check?: boolean;
  sourcemap?: boolean;
  debug?: boolean;
  nameCache?: string;
  legalComments?: 'inline' | 'none';
  /** Stands at the top of each script. Text that is not JavaScript becomes a comment. */
  banner?: string;
  /** Whether to write `.d.ts` files. */
  declarations?: boolean;
  /** Whether to write `.externs.js` files. */
  writeExterns?: boolean;
  externs?: string[];
  closureFlags?: string[];
  /** Called as each phase of a build starts. */
  onProgress?: (phase: string) => void;
}

type WithoutDefault = 'tsconfig' | 'platform' | 'globalName' | 'types' | 'nameCache' | 'banner';

/** Options with every default filled in and every path absolute. */
export interface ResolvedOptions
  extends Required<Omit<Options, WithoutDefault | 'format'>>, Pick<Options, WithoutDefault> {
  formats: Format[];
  /** Whether package.json decides the output's paths and formats, since the caller chose neither. */
  followsPackage: boolean;
}

export function resolveOptions(options: Options): ResolvedOptions {
  const [problem] = findOptionProblems(options);
  if (problem) throw usageError('bad-option', problem.message, { remedy: problem.remedy });
  // Links are followed here, so that each file goes by one path.
  const cwd = realPath(path.resolve(options.cwd ?? '.'));
  const absolute = (file: string): string => path.resolve(cwd, file);
  const tsconfig = options.tsconfig && realPath(absolute(options.tsconfig));
  const [entries, types] = [(options.entries ?? []).map(absolute), options.types && absolute(options.types)];
  const misread = [cwd, tsconfig, types, ...entries].find((file) => path.sep === '/' && file?.includes('\\'));
  if (misread) {
    throw inputError('unsupported-path', `TypeScript takes the backslash in ${misread} for a separator`, {
      remedy: 'write the path with /, or rename the folder or file that has the backslash in its name',
    });
  }
  return {
    cwd,
    entries,
    outDir: absolute(options.outDir ?? 'dist'),
    tsconfig: (tsconfig && [path.join(tsconfig, 'tsconfig.json')].find(isFile)) || tsconfig,
    formats: [...new Set([options.format ?? 'esm'].flat())],
    followsPackage: !options.entries?.length && options.format === undefined && options.outDir === undefined,
    platform: options.platform,
    globalName: options.globalName,
    level: options.level ?? 'advanced',
    external: options.external ?? [],
    bundle: options.bundle ?? [],
    globals: options.globals ?? {},
    define: options.define ?? {},
    types,
    keep: (options.keep ?? []).map(asNameOrPattern),
    keepPackages: options.keepPackages ?? [],
    templates: options.templates ?? [],
    keepNames: options.keepNames ?? false,
    check: options.check ?? true,
    sourcemap: options.sourcemap ?? false,
    debug: options.debug ?? false,
    nameCache: options.nameCache && absolute(options.nameCache),
    legalComments: options.legalComments ?? 'inline',
    banner: options.banner,
    declarations: options.declarations ?? true,
    writeExterns: options.writeExterns ?? true,
    externs: (options.externs ?? []).map(absolute),
    closureFlags: options.closureFlags ?? [],
    onProgress: options.onProgress ?? (() => {}),
  };
}
