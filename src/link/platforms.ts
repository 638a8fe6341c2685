import path from 'node:path';
import type { GetModuleInfo } from 'rollup';
import { packageNameOf } from '../project/imports/external.js';
import { readManifest, type Manifest } from '../project/package/manifest.js';
import type { Project } from '../project/project.js';
import { fileOf } from './module-ranges.js';

function namesPlatform(field: unknown): boolean {
  return /"(browser|node)":/.test(JSON.stringify([field]));
}

/** A package.json without a name only sets a folder's module format. */
function packageAt(folder: string): Manifest {
  const manifest = readManifest(folder);
  const outer =
    manifest.name || path.dirname(manifest.root) === manifest.root ? manifest : packageAt(path.dirname(manifest.root));
  return outer.name && /node_modules/.test(outer.root) === /node_modules/.test(manifest.root) ? outer : manifest;
}

/** Whether one of the package's own files can have an import that a platform's condition decides. */
function importsByPlatform(project: Project, file: string): boolean {
  const { root, name, imports, exports, browser } = project.manifest;
  // As an object, `browser` names modules to replace. Those that are outputs are for the consumer's bundler.
  const outputs = project.targets.scripts.flatMap(({ targets }) => targets.map((target) => target.path));
  const replaced = typeof browser === 'object' && browser ? Object.keys(browser) : [];
  if (replaced.some((name) => !outputs.includes(path.resolve(root, name)))) return true;
  const source = project.program.getSourceFile(file);
  const written = source ? project.importsOf(source).map(({ specifier }) => specifier.text) : [];
  return [...written, ...(project.hiddenImports.get(file) ?? [])].some((specifier) =>
    namesPlatform(specifier.startsWith('#') ? imports : packageNameOf(specifier) === name && exports),
  );
}

/** Tells whether a module, linked for another platform that the build writes for, could lead to other modules. */
export function platformTest(project: Project, infoOf: GetModuleInfo): (id: string) => boolean {
  if (new Set(project.targets.scripts.map(({ platform }) => platform)).size === 1) return () => false;
  const packages = new Map<string, Manifest>();
  const differs = (file: string): boolean => {
    const folder = path.dirname(file);
    if (!packages.has(folder)) packages.set(folder, packageAt(folder));
    const { root, browser, exports, imports } = packages.get(folder)!;
    if (root === project.manifest.root) return importsByPlatform(project, file);
    return browser !== undefined || namesPlatform([exports, imports]);
  };
  return (start) => {
    const reached = new Set([start]);
    for (const id of reached) {
      const { importedIds = [], dynamicallyImportedIds = [] } = infoOf(id) ?? {};
      for (const other of [...importedIds, ...dynamicallyImportedIds]) reached.add(other);
    }
    return [...reached].flatMap((id) => fileOf(id) ?? []).some(differs);
  };
}
