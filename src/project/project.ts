import path from 'node:path';
import ts from '#typescript';
import { inputError, warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { ambientFiles } from './typescript/ambient-files.js';
import { conditionsFor, intendedTypeScript, programOptions, withDefaults } from './typescript/compiler-options.js';
import { CarriedData } from './data.js';
import { externalTest } from './imports/external.js';
import { inferGlobalName } from './package/global-name.js';
import { ownOutputTest } from './package/hand-written.js';
import { eagerRequires } from './imports/hidden-imports.js';
import { externalNamer } from './imports/import-aliases.js';
import { loadSources } from './typescript/load-sources.js';
import { readManifest, type Manifest } from './package/manifest.js';
import type { Platform, ResolvedOptions } from './options/options.js';
import { differsFromBundler, importsOfCommonJs, withNodeModules } from './imports/node-interop.js';
import { displayPath, isDeclarationPath, isFile, isInNodeModules, isInside, isSourcePath, toPosix } from './paths.js';
import { planBuild, type Plan } from './package/plan.js';
import { createProgram, type Import, type Loading } from './typescript/program.js';
import { readText } from './read-text.js';
import { isPathAlias, Resolver } from './imports/resolver.js';
import type { EntryPath, Targets } from './package/targets.js';
import { findTemplateFiles } from './template-files.js';
import { unbuiltScripts } from './package/unbuilt-scripts.js';
import { Workspace, type Sibling } from './imports/workspace.js';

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
  targets: Targets;
  /** The platform for which imports are resolved. Outputs for another may need a project of their own. */
  platform: Platform;
  /** The export conditions of that platform and of tsconfig. */
  conditions: string[];
  /** The major version of TypeScript that the project was written for, if anything tells. */
  intendedTypeScript?: number;
  /** What tsconfig's `module` is, which says how tsc would load other modules. */
  moduleKind?: ts.ModuleKind;
  /** Whether package.json promises declarations, or tsconfig asks for them. */
  needsDeclarations: boolean;
  /** The TypeScript and JSON files that the entries reach, which are compiled and renamed. Dependencies come first. */
  sources: ReadonlySet<ts.SourceFile>;
  /** The large JSON and literal tables, which calls stand in for from emitting to writing. */
  data: CarriedData;
  /** The hand-written public surface, from `--types`. */
  typesFile?: ts.SourceFile;
  /** The files that `--templates` matches. */
  templateFiles: string[];
  /** The IIFE's global, and the name under which externs declare the exports. */
  globalName: string;
  /** The output's syntax level, at least ES2015. */
  syntaxTarget: ts.ScriptTarget;
  /** Whether an import stays an import. The importer is the first entry, unless one is given. */
  isExternal(specifier: string, importer?: string): boolean;
  /** What the output imports in its place, if it does: `#store` may stand for the dependency `store`. */
  externalName(specifier: string, importer: string): string | undefined;
  /** The member of `sources` that an import names, if it names one. */
  resolveSource(specifier: string, importer: string): ts.SourceFile | undefined;
  /** The file that gives an import its types: a source, a declaration file or plain JavaScript. */
  resolveFile(specifier: string, importer: string): string | undefined;
  /** The stylesheet or other asset that an import names, if it names one. */
  resolveAsset(specifier: string, importer: string): string | undefined;
  /** What computed imports, `require` and the package's plain JavaScript can load, by importer. */
  hiddenImports: ReadonlyMap<string, readonly string[]>;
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

/** A computed import can load the sources that tsc would compile, and plain files that no build wrote. */
function loadableTest(
  { tsconfig, targets, entries }: Plan,
  { root }: Manifest,
): (file: string, program: ts.Program) => boolean {
  const included = new Set(tsconfig.fileNames);
  const isOwnOutput = ownOutputTest(root);
  const onlyOutput = targets.folders.filter((folder) => !entries.some((entry) => isInside(folder, entry.path)));
  return (file, program) =>
    isSourcePath(file)
      ? !tsconfig.file || included.has(file) || program.getSourceFile(file) !== undefined
      : !onlyOutput.some((folder) => isInside(folder, file)) && !isOwnOutput(path.resolve(file));
}

function conflictWarning({ tsconfig, conflict }: Sibling): Diagnostic {
  return warning('tsconfig-conflict', `${displayPath(tsconfig!.file!)} differs from this project in "${conflict}"`, {
    remedy: `its sources are compiled with this project's setting: make the two agree, or import its built output`,
  });
}

export function loadProject(options: ResolvedOptions, loading: Loading = {}): Project {
  checkNamedFiles(options);
  const manifest = readManifest(options.cwd);
  const plan = planBuild(options, manifest);
  const { tsconfig, targets } = plan;
  const entryFiles = plan.entries.map((entry) => entry.path);
  const platform = loading.platform ?? targets.scripts[0]!.platform;
  const given = withDefaults(tsconfig, manifest.root);

  const externalName = externalNamer({
    isExternal: externalTest(options, manifest, (specifier) => isPathAlias(specifier, entryFiles[0]!, given)),
    isBundled: (specifier) => options.bundle.includes(specifier),
    root: manifest.root,
    platform,
    options: given,
  });
  const isExternal: Project['isExternal'] = (specifier, importer = entryFiles[0]!) =>
    externalName(specifier, importer) !== undefined;
  const workspace = new Workspace(manifest.root, entryFiles[0]!, tsconfig, given);
  const resolver = new Resolver(given, workspace, isExternal, platform);
  const resolveFile: Project['resolveFile'] = (...args) => resolver.resolve(...args)?.resolvedFileName;
  const compilerOptions = programOptions(given, options, (name) => resolveFile(name, entryFiles[0]!) !== undefined);
  const published = [...new Set([...entryFiles.map(toPosix), ...targets.declarations.map(({ source }) => source)])];
  const ambient = ambientFiles(tsconfig, entryFiles, targets);
  const roots = [...ambient, ...published, ...(options.types ? [options.types] : [])].map(toPosix);
  const loadWith = (settings: ts.CompilerOptions): ReturnType<typeof loadSources> =>
    loadSources(published, {
      load: (more, previous = loading.previous) =>
        createProgram([...roots, ...more], settings, { ...loading, previous, cwd: options.cwd, resolver }),
      resolveFile,
      isExternal,
      joinsScripts: given.outFile !== undefined,
      isLoadable: loading.skipsHiddenImports ? undefined : loadableTest(plan, manifest),
    });

  let loaded = loadWith(compilerOptions);
  if (importsOfCommonJs(loaded, given.module).some((specifier) => differsFromBundler(loaded.program, specifier)))
    loaded = loadWith(withNodeModules(compilerOptions));

  const { program, sources } = loaded;
  const entries = plan.entries.map((entry) => loadEntry(program, entry));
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
    targets,
    platform,
    conditions: conditionsFor(platform, given),
    intendedTypeScript: intendedTypeScript(tsconfig, manifest.root),
    moduleKind: given.module,
    needsDeclarations: plan.needsDeclarations,
    sources,
    data: new CarriedData(sources),
    typesFile,
    templateFiles,
    globalName: options.globalName ?? inferGlobalName(namespaceHolders, manifest),
    syntaxTarget: given.target!,
    isExternal,
    externalName,
    resolveFile,
    resolveSource(specifier, importer) {
      const resolved = isExternal(specifier, importer) ? undefined : resolveFile(specifier, importer);
      const file = resolved ? program.getSourceFile(resolved) : undefined;
      return file && sources.has(file) ? file : undefined;
    },
    resolveAsset: (specifier, importer) => resolver.resolveAsset(specifier, importer),
    hiddenImports: loaded.hiddenImports,
    importsOf: loaded.importsOf,
    isOwn: (file) => !isInNodeModules(file.fileName) && !workspace.siblingOf(file.fileName),
    inputFiles: [
      ...new Set([...localFiles, ...sources].map((file) => path.resolve(file.fileName))),
      ...[tsconfig, ...workspace.siblings.map((sibling) => sibling.tsconfig)].flatMap((each) => each?.inputFiles ?? []),
      ...[path.join(manifest.root, 'package.json')].filter(isFile),
      ...loaded.scripts,
      ...targets.copies.map(({ source }) => source),
      ...templateFiles,
      ...options.externs,
    ],
    inferred: [...plan.inferred, ...[...siblings].map(({ root }) => `compiled from source: ${shown(root) || '.'}`)],
    warnings: [
      ...plan.warnings,
      ...[...sources].flatMap((file) =>
        eagerRequires(file, (specifier) => {
          const isHidden = loaded.hiddenImports.get(file.fileName)?.includes(specifier);
          return Boolean(isHidden && resolveFile(specifier, file.fileName)?.endsWith('.json') === false);
        }),
      ),
      ...[...sources].flatMap((file) => unbuiltScripts(file, entryFiles)),
      ...[...siblings].filter(({ conflict }) => conflict).map(conflictWarning),
    ],
  };
}
