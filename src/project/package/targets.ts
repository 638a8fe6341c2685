// What a build writes, and where. Every step after loading reads this, and none reads package.json's paths again.
import path from 'node:path';
import type { Manifest } from './manifest.js';
import type { Format, Platform, ResolvedOptions } from '../options/options.js';

/** Only package.json can ask for UMD, by a file's name. */
export type ScriptFormat = Format | 'umd';

/** A file to write. Both paths are absolute. */
export interface Target {
  source: string;
  path: string;
}

export interface ScriptTarget extends Target {
  /** Whether `bin` names it. */
  isCommand?: boolean;
  /** What consumers import to get it. */
  subpaths?: string[];
  /** The platform whose condition it is named under, if it is named nowhere else. */
  onlyOn?: Platform;
}

/** Scripts that load the same chunks. Each has another source. */
export interface ScriptSet {
  format: ScriptFormat;
  platform: Platform;
  targets: ScriptTarget[];
  /** Where the chunks and the copies of assets go. */
  folder: string;
  chunkExtension: string;
  /** Whether it is only for a CDN, so that the package works without it. */
  isOptional?: boolean;
}

export interface DeclarationTarget extends Target {
  /** Of the script that it describes. An IIFE's declarations describe its global. */
  format: Format;
  /** The folder whose `_types/` holds the declarations that this file reaches. */
  folder: string;
}

export interface Targets {
  scripts: ScriptSet[];
  declarations: DeclarationTarget[];
  externs: Target[];
  /** Stylesheets and other files that are published as they are. */
  copies: Target[];
  /** The package.json files that give a folder its module format, by path. */
  markers: Map<string, string>;
  /** The output folders. Each holds a record of what was written below it. */
  folders: string[];
  /** What that record calls this build, followed by the names that earlier releases gave it. */
  keys: string[];
}

export interface EntryPath {
  name: string;
  path: string;
}

export function declarationPathOf(script: string): string {
  return `${script.replace(/\.[cm]?jsx?$/, '')}.d.${/\.([cm])js$/.exec(script)?.[1] ?? ''}ts`;
}

export function recordKey(formats: readonly Format[], entries: readonly EntryPath[]): string {
  return `build ${formats.join()} ${entries.map(({ name }) => name).join()}`;
}

/** `esmPlatform` is `node` where tsconfig resolves modules as Node does. */
export function defaultPlatform(format: ScriptFormat, esmPlatform: Platform): Platform {
  return format === 'esm' ? esmPlatform : format === 'cjs' ? 'node' : 'browser';
}

/** Each entry in each format, under its own name in the output folder. */
export function targetsByName(
  entries: readonly EntryPath[],
  { outDir, formats, platform }: ResolvedOptions,
  manifest: Manifest,
  esmPlatform: Platform,
): Targets {
  const named = (extension: string): Target[] =>
    entries.map(({ name, path: source }) => ({ source, path: path.join(outDir, name + extension) }));
  const extensions = { esm: manifest.type === 'module' ? '.js' : '.mjs', cjs: '.cjs', iife: '.iife.js' };
  const scripts = formats.map((format) => ({
    format,
    platform: platform ?? defaultPlatform(format, esmPlatform),
    targets: named(extensions[format]),
    folder: outDir,
    chunkExtension: extensions[format],
  }));
  return {
    scripts,
    declarations: scripts.flatMap(({ format, targets }) =>
      targets.map(({ source, path: script }) => ({
        source,
        path: declarationPathOf(script),
        format,
        folder: outDir,
      })),
    ),
    externs: named('.externs.js'),
    copies: [],
    markers: new Map(),
    folders: [outDir],
    keys: [recordKey(formats, entries)],
  };
}
