import path from 'node:path';
import { isFile, isInside, isSourcePath, withoutExtension } from './paths.js';

export const SOURCE_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts'];

export interface Layout {
  /** The package's folder. */
  root: string;
  rootDir?: string;
}

/**
 * Where the source of a built file may lie, without its extension and most likely first:
 * `dist/esm/cli.js` may come from `src/dist/esm/cli`, `src/esm/cli` or `src/cli`.
 */
export function sourceStems(output: string, { root, rootDir }: Layout): string[] {
  if (!isInside(root, output)) return [];
  const segments = path.relative(root, withoutExtension(output)).split(path.sep);
  const folders = [
    ...(rootDir ? [rootDir] : []),
    ...['src', 'source', 'lib', '.'].map((name) => path.join(root, name)),
  ];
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
