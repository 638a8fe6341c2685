import path from 'node:path';
import ts from '#typescript';
import { inputError, warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { ambientFiles } from './ambient-files.js';
import { programOptions, withDefaults } from './compiler-options.js';
import { findEntries, type EntryPath } from './entries.js';
import { externalTest } from './external.js';
import { inferGlobalName } from './global-name.js';
import { readManifest, type Manifest } from './manifest.js';
import type { ResolvedOptions } from './options.js';
import { displayPath, isDeclarationPath, isFile, isInNodeModules, realPath, toPosix } from './paths.js';
import { createProgram, type Import, type Loading } from './program.js';
import { reachedSources } from './reached-sources.js';
import { readText } from './read-text.js';
import { isPathAlias, Resolver } from './resolver.js';
import { findTemplateFiles } from './template-files.js';
import { defaultTsconfig, tsconfigFor, type Tsconfig } from './tsconfig.js';
import { Workspace, type Sibling } from './workspace.js';

export type { Manifest };

export interface Entry {
  /** The output's path in the output folder, without its extension: `index`, or `cli/bin`. */
  name: string;
  file: ts.SourceFile;
}

export interface Project {
  options: ResolvedOptions;
  manifest: Manifest;
  program: ts.Program;
  checker: ts.TypeChecker;
  entries: Entry[];
  /** The TypeScript and JSON files that the entries reach, which are compiled and renamed. Dependencies come first. */
  sources: ReadonlySet<ts.SourceFile>;
  /** The hand-written public surface, from `--types`. */
  typesFile?: ts.SourceFile;
  /** The files that `--templates` matches. */
  templateFiles: string[];
  /** The IIFE's global, and the name under which externs declare the exports. */
  globalName: string;
  /** The output's syntax level, at least ES2015. */
  syntaxTarget: ts.ScriptTarget;
  /** Whether an import stays an import. */
  isExternal(specifier: string): boolean;
  /** The member of `sources` that an import names, if it names one. */
  resolveSource(specifier: string, importer: string): ts.SourceFile | undefined;
  /** The file that gives an import its types: a source, a declaration file or plain JavaScript. */
  resolveFile(specifier: string, importer: string): string | undefined;
  importsOf(file: ts.SourceFile): readonly Import[];
  /** Whether a source is this package's, and not that of a workspace package or a referenced project. */
  isOwn(file: ts.SourceFile): boolean;
  /** Files whose change calls for a new build. */
  inputFiles: string[];
  /** What was inferred, for the report: one short line each. */
  inferred: string[];
  warnings: Diagnostic[];
}

function loadEntry(program: ts.Program, { name, path: file }: EntryPath): Entry {
  const source = program.getSourceFile(file)!;
  if (source.statements.length === 0 && source.referencedFiles.length === 0) {
    throw inputError('empty-entry', `the entry ${displayPath(file)} has no code`, {
      remedy: 'export something from it, or name another entry',
    });
  }
  return { name, file: source };
}

/** Fails with a message of ours on a file that the options name and that cannot be read. */
function checkNamedFiles({ types, externs }: ResolvedOptions): void {
  [...(types ? [types] : []), ...externs].forEach(readText);
  if (types && !isDeclarationPath(types)) {
    throw inputError('bad-option', `types must be a declaration file, and ${displayPath(types)} is not one`, {
      remedy: 'name a .d.ts file',
    });
  }
}

function chooseTsconfig(options: ResolvedOptions, entries: string[], { root }: Manifest): Tsconfig {
  const folders = [...entries.map((entry) => path.dirname(entry)), path.join(root, 'types')];
  return tsconfigFor(entries[0]!, options, root) ?? defaultTsconfig(folders);
}

/** The project's plain JavaScript, which is input though the program holds at most its declarations. */
function importedScripts(imports: readonly Import[]): string[] {
  return imports
    .flatMap(({ resolvedFile }) => resolvedFile?.replace(/\.d\.([cm]?)ts$/, '.$1js') ?? [])
    .filter((file) => /\.[cm]?jsx?$/.test(file) && !isInNodeModules(file) && isFile(file))
    .map((file) => path.resolve(file));
}

function conflictWarning({ tsconfig, conflict }: Sibling): Diagnostic {
  return warning('tsconfig-conflict', `${displayPath(tsconfig!.file!)} differs from this project in "${conflict}"`, {
    remedy: `its sources are compiled with this project's setting: make the two agree, or import its built output`,
  });
}

export function loadProject(options: ResolvedOptions, loading: Loading = {}): Project {
  checkNamedFiles(options);
  const manifest = readManifest(options.cwd);
  const found = findEntries(options, manifest);
  const entryPaths = found.entries.map((entry) => ({ ...entry, path: realPath(entry.path) }));
  const entryFiles = entryPaths.map((entry) => entry.path);
  const tsconfig = chooseTsconfig(options, entryFiles, manifest);
  const given = withDefaults(tsconfig, manifest.root);

  const isExternal = externalTest(options, manifest, (specifier) => isPathAlias(specifier, entryFiles[0]!, given));
  const workspace = new Workspace(manifest.root, entryFiles[0]!, tsconfig, given);
  const resolver = new Resolver(given, workspace, isExternal);
  const resolveFile: Project['resolveFile'] = (...args) => resolver.resolve(...args)?.resolvedFileName;
  const compilerOptions = programOptions(given, options, (name) => resolveFile(name, entryFiles[0]!) !== undefined);
  const ambient = ambientFiles(tsconfig, entryFiles, options.outDir);
  const roots = [...ambient, ...entryFiles, ...(options.types ? [options.types] : [])].map(toPosix);
  const loaded = createProgram(roots, compilerOptions, { ...loading, cwd: options.cwd, resolver });

  const { program } = loaded;
  const entries = entryPaths.map((entry) => loadEntry(program, entry));
  const entrySources = entries.map(({ file }) => file);
  const sources = reachedSources(loaded, entrySources, { isExternal, joinsScripts: given.outFile !== undefined });
  const siblings = new Set([...sources].flatMap((file) => workspace.siblingOf(file.fileName) ?? []));
  const typesFile = options.types ? program.getSourceFile(options.types) : undefined;
  const templateFiles = findTemplateFiles(options);
  const localFiles = program.getSourceFiles().filter((file) => !isInNodeModules(file.fileName));
  const namespaceHolders = typesFile ? [typesFile] : localFiles;
  const shown = (file: string): string => toPosix(path.relative(options.cwd, file));

  return {
    options,
    manifest,
    program,
    checker: program.getTypeChecker(),
    entries,
    sources,
    typesFile,
    templateFiles,
    globalName: options.globalName ?? inferGlobalName(namespaceHolders, manifest),
    syntaxTarget: given.target!,
    isExternal,
    resolveFile,
    resolveSource(specifier, importer) {
      const resolved = isExternal(specifier) ? undefined : resolveFile(specifier, importer);
      const file = resolved ? program.getSourceFile(resolved) : undefined;
      return file && sources.has(file) ? file : undefined;
    },
    importsOf: loaded.importsOf,
    isOwn: (file) => !isInNodeModules(file.fileName) && !workspace.siblingOf(file.fileName),
    inputFiles: [
      ...new Set([...localFiles, ...sources].map((file) => path.resolve(file.fileName))),
      ...[tsconfig, ...workspace.siblings.map((sibling) => sibling.tsconfig)].flatMap((each) => each?.inputFiles ?? []),
      ...[path.join(manifest.root, 'package.json')].filter(isFile),
      ...[...sources].flatMap((file) => importedScripts(loaded.importsOf(file))),
      ...templateFiles,
      ...options.externs,
    ],
    inferred: [
      ...(found.origin ? [`entry: ${entryFiles.map(shown).join(', ')} (${found.origin})`] : []),
      ...(options.tsconfig ? [] : [`tsconfig: ${tsconfig.file ? shown(tsconfig.file) : 'none (strict, ES2022)'}`]),
      ...((tsconfig.options.target ?? Infinity) < ts.ScriptTarget.ES2015
        ? ['target: ES2015, the lowest there is']
        : []),
      ...[...siblings].map(({ root }) => `compiled from source: ${shown(root) || '.'}`),
    ],
    warnings: [
      ...found.warnings,
      ...tsconfig.warnings,
      ...[...siblings].filter(({ conflict }) => conflict).map(conflictWarning),
    ],
  };
}
