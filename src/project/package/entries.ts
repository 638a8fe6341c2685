import path from 'node:path';
import { inputError, usageError, type Diagnostic, warning } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Manifest } from './manifest.js';
import type { ResolvedOptions } from '../options/options.js';
import {
  commonFolder,
  displayPath,
  filesIn,
  isFile,
  isInside,
  isSourcePath,
  toPosix,
  withoutExtension,
} from '../paths.js';
import { isScriptMention } from './published-sources.js';
import { publishedFiles } from './published.js';
import { defaultEntry, SOURCE_EXTENSIONS, sourceOfOutput, sourceWithStem } from './source-of-output.js';
import type { EntryPath, Target } from './targets.js';

export interface FoundEntries {
  entries: EntryPath[];
  /** Where they come from, if the caller named none. */
  origin?: string;
  warnings: Diagnostic[];
}

function givenEntry(file: string, cwd: string): string {
  const source = isFile(file) ? file : (sourceWithStem(file) ?? sourceWithStem(path.join(file, 'index')));
  const shown = (other: string): string => toPosix(path.relative(cwd, other)) || '.';
  if (!source) {
    const siblings = filesIn(path.dirname(file)).filter(isSourcePath);
    throw inputError('missing-file', `cannot find the entry ${shown(file)}`, {
      remedy: didYouMean(shown(file), siblings.map(shown)) ?? 'name a TypeScript file, or see closurize --help',
    });
  }
  if (!isSourcePath(source)) {
    throw usageError('bad-entry', `the entry ${shown(source)} is not a TypeScript source`, {
      remedy: `name a file that ends in ${SOURCE_EXTENSIONS.join(', ')}; for a declaration file, use closurize externs`,
    });
  }
  return source;
}

/** Entries go by their base names, or by their paths where base names clash. */
function nameBySource(files: string[]): EntryPath[] {
  const baseName = (file: string): string => withoutExtension(path.basename(file));
  const clashes = (file: string): boolean =>
    files.some((other) => other !== file && baseName(other) === baseName(file));
  const folder = commonFolder(files);
  return files.map((file) => ({
    name: clashes(file) ? toPosix(withoutExtension(path.relative(folder, file))) : baseName(file),
    path: file,
  }));
}

/** An entry goes by the place in the output folder where package.json expects it, unless there are several. */
export function nameEntries(scripts: readonly Target[], outDir: string): EntryPath[] {
  const inOutDir = scripts.filter((script) => isInside(outDir, script.path) && !isSourcePath(script.path));
  return nameBySource([...new Set(scripts.map(({ source }) => source))]).map((entry) => {
    const expected = inOutDir.filter(({ source }) => source === entry.path);
    const names = new Set(expected.map((script) => withoutExtension(path.relative(outDir, script.path))));
    return names.size === 1 ? { ...entry, name: toPosix([...names][0]!).replace(/\.iife$/, '') } : entry;
  });
}

/** The entries behind package.json's scripts, for a build that writes them under names of its own. */
export function inferEntries({ outDir }: ResolvedOptions, manifest: Manifest, rootDir?: string): FoundEntries {
  const layout = { root: manifest.root, rootDir };
  const fields = manifest.exports ? ['exports', 'bin'] : ['module', 'main', 'bin'];
  const mentions = publishedFiles(manifest, layout).filter(
    (each) => fields.includes(each.field) && (isScriptMention(each) || isSourcePath(each.file)),
  );
  const files = [...new Set(mentions.map(({ file }) => file))];
  const scripts = files.flatMap((file) => {
    const source = sourceOfOutput(file, layout);
    return source ? { source, path: file } : [];
  });
  if (scripts.length === 0) {
    const fallback = defaultEntry(manifest.root);
    if (fallback) return { entries: nameBySource([fallback]), origin: 'by default', warnings: [] };
    throw inputError('no-entry', `found no entry: package.json leads to no source, and there is no src/index.ts`, {
      remedy: 'name one, as in: closurize build path/to/entry.ts',
    });
  }
  const warnings = files
    .filter((file) => isInside(outDir, file) && !scripts.some((script) => script.path === file))
    .map((file) =>
      warning('unbuilt-export', `package.json names ${displayPath(file)}, but no source matches it`, {
        remedy: 'name the entries yourself',
      }),
    );
  return { entries: nameEntries(scripts, outDir), origin: 'from package.json', warnings };
}

export function givenEntries({ entries, cwd }: ResolvedOptions): FoundEntries {
  return { entries: nameBySource([...new Set(entries.map((file) => givenEntry(file, cwd)))]), warnings: [] };
}
