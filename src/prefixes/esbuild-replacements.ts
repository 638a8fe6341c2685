// esbuild's `alias` and a package's `browser` field put one module in the place of another, unknown to TypeScript.
import path from 'node:path';
import type { PluginBuild } from 'esbuild';
import { readManifest } from '../project/package/manifest.js';
import { realPath, toPosix } from '../project/paths.js';
import type { Import, Replacement } from './session.js';

/** Marks our own questions to esbuild, which our own resolver must not answer. */
export const ASKING = Symbol('closurize');

/** The imports that esbuild leads elsewhere for one of those two reasons. */
export async function findReplacements(build: PluginBuild, imports: readonly Import[]): Promise<Replacement[]> {
  const { alias = {}, platform = 'browser', mainFields } = build.initialOptions;
  const byFolder = new Map<string, boolean>();
  const hasBrowserField = (file: string | undefined): boolean => {
    if (!file || (platform !== 'browser' && !mainFields?.includes('browser'))) return false;
    const folder = path.dirname(file);
    if (!byFolder.has(folder)) byFolder.set(folder, 'browser' in readManifest(folder));
    return byFolder.get(folder)!;
  };
  const isAliased = (specifier: string): boolean =>
    Object.keys(alias).some((name) => specifier === name || specifier.startsWith(`${name}/`));

  const doubtful = imports.filter(
    ({ specifier, importer, source }) => isAliased(specifier) || hasBrowserField(importer) || hasBrowserField(source),
  );
  const found = doubtful.map(async ({ specifier, importer, source }): Promise<Replacement[]> => {
    const resolveDir = path.dirname(importer);
    const result = await build.resolve(specifier, {
      importer,
      resolveDir,
      kind: 'import-statement',
      pluginData: ASKING,
    });
    if (result.errors.length) return [];
    const file = result.namespace === 'file' && !result.external ? toPosix(realPath(result.path)) : undefined;
    return file === source ? [] : [{ specifier, file }];
  });
  return (await Promise.all(found)).flat();
}
