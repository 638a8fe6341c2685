import path from 'node:path';
import ts from '#typescript';
import { hiddenSpecifiers } from '../imports/hidden-imports.js';
import { isFile, isInNodeModules, isSourcePath } from '../paths.js';
import type { LoadedProgram } from './program.js';
import { reachedSources } from '../imports/reached-sources.js';
import { readText } from '../read-text.js';

export interface SourceLoading {
  /** Makes the program with these files as further roots. */
  load(moreRoots: string[], previous?: ts.Program): LoadedProgram;
  resolveFile(specifier: string, importer: string): string | undefined;
  isExternal(specifier: string, importer: string): boolean;
  /** Whether tsconfig's `outFile` joins all global scripts into one. */
  joinsScripts: boolean;
  /** Whether a computed specifier may load a file. Without this, only TypeScript's own imports are followed. */
  isLoadable?(file: string, program: ts.Program): boolean;
}

export interface LoadedSources extends LoadedProgram {
  sources: Set<ts.SourceFile>;
  /** The package's plain JavaScript, which is input though the program holds at most its declarations. */
  scripts: Set<string>;
  /** The specifiers that TypeScript did not follow, by importer. */
  hiddenImports: Map<string, string[]>;
}

/** The package's own JavaScript file behind a resolved import, which may be its declaration file. */
export function localScript(resolvedFile: string | undefined): string | undefined {
  const file = resolvedFile?.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return file && /\.[cm]?jsx?$/.test(file) && !isInNodeModules(file) && isFile(file) ? file : undefined;
}

/** Loads all that the entries reach. A source that only a hidden import leads to becomes a root of a new program. */
export function loadSources(entries: readonly string[], loading: SourceLoading): LoadedSources {
  const { resolveFile, isExternal, isLoadable } = loading;
  const [roots, scripts, hiddenImports] = [new Set<string>(), new Set<string>(), new Map<string, string[]>()];
  for (let loaded = loading.load([]); ;) {
    const { program, importsOf } = loaded;
    const starts = [...roots, ...entries].flatMap((file) => program.getSourceFile(file) ?? []);
    const sources = reachedSources(loaded, starts, { ...loading, entries });
    const known = roots.size;
    const follow = (file: ts.SourceFile): void => {
      if (!isLoadable || hiddenImports.has(file.fileName) || file.fileName.endsWith('.json')) return;
      const specifiers = hiddenSpecifiers(file, (other) => isLoadable(other, program)).filter(
        (s) => !isExternal(s, file.fileName),
      );
      hiddenImports.set(file.fileName, specifiers);
      for (const resolved of specifiers.flatMap((specifier) => resolveFile(specifier, file.fileName) ?? [])) {
        const script = localScript(resolved);
        const isSource = (isSourcePath(resolved) || resolved.endsWith('.json')) && !isInNodeModules(resolved);
        if (script) scripts.add(script);
        else if (isSource && !sources.has(program.getSourceFile(resolved)!)) roots.add(resolved);
      }
    };
    for (const file of sources) {
      const imported = importsOf(file).filter(({ specifier }) => !isExternal(specifier.text, file.fileName));
      for (const script of imported.flatMap(({ resolvedFile }) => localScript(resolvedFile) ?? [])) scripts.add(script);
      follow(file);
    }
    for (const script of scripts) {
      if (isLoadable && !hiddenImports.has(script))
        follow(ts.createSourceFile(script, readText(script), ts.ScriptTarget.Latest));
    }
    if (roots.size === known)
      return { ...loaded, sources, scripts: new Set([...scripts].map((file) => path.resolve(file))), hiddenImports };
    if ([...roots].some((file) => !program.getSourceFile(file))) loaded = loading.load([...roots], program);
  }
}
