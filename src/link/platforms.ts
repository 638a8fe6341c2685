import path from 'node:path';
import { packageNameOf } from '../project/external.js';
import { readManifest, type Manifest } from '../project/manifest.js';
import type { Project } from '../project/project.js';
import { fileOf } from './module-ranges.js';

function namesPlatform(...fields: unknown[]): boolean {
  return /"(browser|node)":/.test(JSON.stringify(fields));
}

/** A package.json without a name only sets a folder's module format. */
function packageAt(folder: string): Manifest {
  const manifest = readManifest(folder);
  const outer =
    manifest.name || path.dirname(manifest.root) === manifest.root ? manifest : packageAt(path.dirname(manifest.root));
  return outer.name && /node_modules/.test(outer.root) === /node_modules/.test(manifest.root) ? outer : manifest;
}

/** Whether linking for another platform could give other modules than these. */
export function dependsOnPlatform(project: Project, ids: Iterable<string>): boolean {
  if (new Set(project.targets.scripts.map(({ platform }) => platform)).size === 1) return false;
  const own = project.manifest;
  const importsItself = [...project.sources]
    .flatMap(project.importsOf)
    .some(({ specifier }) => packageNameOf(specifier.text) === own.name);
  if (namesPlatform(own.imports, importsItself && own.exports) || typeof own.browser === 'object') return true;
  const folders = new Set([...ids].flatMap((id) => fileOf(id) ?? []).map((file) => path.dirname(file)));
  return [...folders]
    .map(packageAt)
    .some(
      ({ root, browser, exports, imports }) =>
        root !== own.root && (browser !== undefined || namesPlatform(exports, imports)),
    );
}
