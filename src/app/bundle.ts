import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import type { Diagnostic } from '../diagnostics/diagnostic.js';

/** A script as the bundler made it. File names are relative to the output folder, with forward slashes. */
export interface BundleChunk {
  fileName: string;
  code: string;
  /** The part of `fileName` that is a hash of the content. */
  hash?: string;
  /** Whether code outside the bundle may use what it exports. */
  isPublic: boolean;
  /** The files that the bundler says it imports, at once or lazily. */
  imports: string[];
  map?: EncodedSourceMap;
  /** Where `map` is written, unless it is inline. */
  mapFileName?: string;
  /** The text that the bundler was told to put above and below the code. */
  banners: string;
}

/** The syntax that the bundler was told to write. */
export interface Target {
  /** Such as `chrome79` or `es2020`. With none, any syntax is allowed. */
  engines: string[];
  /** Single features, by their names in esbuild, which overrule the engines. */
  supported: Partial<Record<string, boolean>>;
  /** Whether no plugin can have lowered the code further. Where one can, the code's own syntax is a limit too. */
  isFinal: boolean;
}

/** The whole output of one run of a bundler, in terms that are the same for every bundler. */
export interface Bundle {
  /** The folder that the user's relative paths start from. */
  root: string;
  outDir: string;
  /** A script's top-level variables are globals, and those of a CommonJS file are its own. */
  format: 'module' | 'commonjs' | 'script';
  target: Target;
  chunks: BundleChunk[];
  /** Every other file, except the chunks' source maps. */
  assets: Map<string, string | Uint8Array>;
  /** Whether it is a worker that Vite bundles apart from the app. */
  isWorker?: boolean;
  /** Whether source maps were turned on only to tell whose code is whose, and are not written. */
  dropsMaps?: boolean;
  /** Whether the bundler was told to keep the names of functions and classes. */
  keepsNames: boolean;
  /** Whether the hashes already cover the whole program, so that the file names stay. */
  hasFinalHashes?: boolean;
  hashCharacters: 'base64' | 'base36' | 'base32' | 'hex';
  /** What the bundler puts before a chunk's file name in an import, in the place of a relative path. */
  publicPath?: string;
  /** Why the bundle must stay as it is, where only the bundler's plugin can tell. */
  obstacle?: Unsuitable;
}

/** What to change in a bundle. Keys are the file names that the bundler gave. */
export interface Changes {
  chunks: Map<string, { code: string; map?: EncodedSourceMap }>;
  assets: Map<string, string>;
  /** Replaces the old hashes in a file name, or in any text that holds file names. */
  rehash(text: string): string;
}

export interface Log {
  progress(text: string): void;
  info(text: string): void;
  warn(text: string): void;
}

/** The bundle cannot be optimised, and stays as it is. */
export class Unsuitable extends Error {
  constructor(
    message: string,
    readonly details: Pick<Diagnostic, 'span' | 'remedy'> = {},
  ) {
    super(message);
  }
}

export function textOf(content: string | Uint8Array): string {
  return typeof content === 'string' ? content : Buffer.from(content).toString();
}
