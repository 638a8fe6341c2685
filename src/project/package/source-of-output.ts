import path from 'node:path';
import ts from '#typescript';
import {
  commonFolder,
  filesBelow,
  isFile,
  isInside,
  isSourcePath,
  isTestPath,
  toPosix,
  withoutExtension,
} from '../paths.js';

export const SOURCE_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts'];

export interface Layout {
  /** The package's folder. */
  root: string;
  rootDir?: string;
}

/** The folders that may hold a package's sources, most likely first. The root, which holds tests too, comes last. */
export function sourceFolders({ root, rootDir }: Layout): string[] {
  const usual = ['src', 'source', 'lib', '.'].map((name) => path.join(root, name));
  const folders = rootDir && path.resolve(rootDir) !== root ? [path.resolve(rootDir), ...usual] : usual;
  return folders.filter((folder) => folder === root || ts.sys.directoryExists(folder));
}

/**
 * Where the source of a built file may lie, without its extension and most likely first:
 * `dist/esm/cli.js` may come from `src/dist/esm/cli`, `src/esm/cli` or `src/cli`.
 */
export function sourceStems(output: string, layout: Layout): string[] {
  const { root } = layout;
  if (!isInside(root, output)) return [];
  const segments = path.relative(root, withoutExtension(output)).split(path.sep);
  const folders = sourceFolders(layout);
  // Only folders that name a build or a format are dropped, or `dist/extra/index.js` would match `src/index.ts`.
  const isFormat = (name: string): boolean => /^(es\w{0,4}|[cm]js|commonjs|umd|iife|types?|lib|src)$/.test(name);
  const tails = segments.flatMap((_, at) => (segments.slice(1, at).every(isFormat) ? [segments.slice(at)] : []));
  return tails.flatMap((tail) => folders.map((folder) => path.join(folder, ...tail)));
}

export function sourceWithStem(stem: string): string | undefined {
  return SOURCE_EXTENSIONS.map((extension) => stem + extension).find(isFile);
}

/** The TypeScript file that a script or a declaration file is built from. The built file need not exist. */
export function sourceOfOutput(output: string, layout: Layout): string | undefined {
  if (isSourcePath(output)) return isFile(output) ? output : undefined;
  const stems = sourceStems(output.replace(/\.(esm?|cjs|umd|iife|min|module)(?=\.[cm]?js$)/, ''), layout);
  return stems.map(sourceWithStem).find(Boolean);
}

export function defaultEntry(root: string): string | undefined {
  return ['src/index', 'index', 'src/main', 'source/index', 'lib/index']
    .map((stem) => sourceWithStem(path.join(root, stem)))
    .find(Boolean);
}

/** The sources in a folder and below it, without tests. */
export function sourcesBelow(folder: string): string[] {
  return filesBelow(folder, SOURCE_EXTENSIONS).filter(
    (file) => isSourcePath(file) && !isTestPath(path.relative(folder, file)),
  );
}

export function isCodePath(file: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(file);
}

/** Where the original of a copied file may lie: that of `dist/themes/dark.css` at `src/themes/dark.css`. */
function originalPaths(file: string, layout: Layout): string[] {
  const segments = path.relative(layout.root, file).split(path.sep);
  return [segments.slice(1), segments]
    .flatMap((tail) => sourceFolders(layout).map((folder) => path.join(folder, ...tail)))
    .filter((original) => original !== file);
}

export function originalOf(file: string, layout: Layout): string | undefined {
  return originalPaths(file, layout).find(isFile);
}

/** The text on each side of a pattern's `*`. One in the package's own path is a character like any other. */
export function aroundStar(pattern: string, { root }: Layout): [prefix: string, suffix?: string] {
  const start = commonFolder([pattern, path.join(root, 'package.json')]).length;
  const [before, suffix] = toPosix(pattern).slice(start).split('*');
  return [toPosix(pattern).slice(0, start) + before, suffix];
}

/** The package's root is left out, since `dist/*.json` does not mean its configuration. */
function expandCopies(pattern: string, layout: Layout): string[] {
  const folders = sourceFolders(layout).filter((folder) => folder !== layout.root);
  for (const original of originalPaths(pattern, layout)) {
    const [prefix, suffix = ''] = aroundStar(original, layout);
    if (!folders.some((folder) => isInside(folder, `${prefix}_`))) continue;
    const fillings = filesBelow(path.dirname(`${prefix}_`), [path.extname(pattern)])
      .filter(
        (file) => file.startsWith(prefix) && file.endsWith(suffix) && !isTestPath(path.relative(layout.root, file)),
      )
      .map((file) => file.slice(prefix.length, file.length - suffix.length));
    if (fillings.length > 0) return fillings;
  }
  return [];
}

/** What the `*` of a pattern such as `dist/plugins/*.js` can stand for, given the sources that exist. */
export function expandPattern(pattern: string, layout: Layout): string[] {
  if (!isCodePath(pattern)) return expandCopies(pattern, layout);
  for (const stem of isSourcePath(pattern) ? [withoutExtension(pattern)] : sourceStems(pattern, layout)) {
    const [prefix, suffix = ''] = aroundStar(stem, layout);
    const fillings = sourcesBelow(path.dirname(`${prefix}_`))
      .map(withoutExtension)
      .filter((source) => source.startsWith(prefix) && source.endsWith(suffix))
      .map((source) => source.slice(prefix.length, source.length - suffix.length))
      .filter(Boolean);
    if (fillings.length > 0) return fillings;
  }
  return [];
}
