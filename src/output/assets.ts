// A library's stylesheets and other assets are copied to the output, in the folders that they had among the sources.
import fs from 'node:fs';
import path from 'node:path';
import { commonFolder, isFile } from '../project/paths.js';
import type { Project } from '../project/project.js';

const REFERENCE =
  /url\(\s*(?:"([^"]*)"|'([^']*)'|([^)\s]*))|@(?:import|use|forward)\s+["']([^"']*)|\bfrom\s+["']([^"']*)/g;
const STYLESHEET = /\.(p?css|s[ac]ss|less|styl)$/i;

/** The images, fonts and other stylesheets that a stylesheet names by a relative path. */
function referencesOf(file: string): string[] {
  if (!STYLESHEET.test(file)) return [];
  return [...fs.readFileSync(file, 'utf8').matchAll(REFERENCE)].flatMap(([, ...groups]) => {
    const url = groups.find(Boolean)?.replace(/[?#].*/s, '');
    if (!url || /^(\/|[a-z]+:)/i.test(url)) return [];
    const named = path.resolve(
      file,
      '..',
      url.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString()),
    );
    // Sass and Less let an import leave out the extension, and Sass the underscore of a partial.
    const partial = path.join(path.dirname(named), `_${path.basename(named)}`);
    return [named, partial].flatMap((stem) => [stem, stem + path.extname(file)]).find(isFile) ?? [];
  });
}

export function withReferences(files: Iterable<string>): Set<string> {
  const all = new Set(files);
  for (const file of all) for (const reference of referencesOf(file)) all.add(reference);
  return all;
}

/** The place of each copy, by its original. */
export function placeAssets(project: Project, files: readonly string[], folder: string): Map<string, string> {
  if (files.length === 0) return new Map();
  const all = [...withReferences(files)].sort();
  const base = commonFolder([...all, ...project.entries.map(({ file }) => file.fileName)]);
  // npm publishes no folder that is called node_modules.
  const placeOf = (file: string): string =>
    path.relative(base, file).replace(/(?<=^|[\\/])node_modules(?=[\\/])/g, '_packages');
  return new Map(all.map((file) => [file, path.join(folder, placeOf(file))]));
}
