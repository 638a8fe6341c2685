import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { ResolvedOptions } from './options.js';

export interface Entry {
  /** The output's base name, such as `index`. */
  name: string;
  file: ts.SourceFile;
}

export interface Manifest {
  /** The folder of the nearest package.json, else the working folder. */
  root: string;
  name?: string;
  type?: string;
  dependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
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
  /** The IIFE's global, and the name under which externs declare the exports. */
  globalName: string;
  /** Whether an import stays an import. */
  isExternal(specifier: string): boolean;
  /** The member of `sources` that an import names, if it names one. */
  resolveSource(specifier: string, importer: string): ts.SourceFile | undefined;
  /** Files whose change calls for a new build. */
  inputFiles: string[];
  /** What was inferred, for the report: one short line each. */
  inferred: string[];
  warnings: Diagnostic[];
}

export function loadProject(options: ResolvedOptions): Project {
  const manifestFile = ts.findConfigFile(options.cwd, ts.sys.fileExists, 'package.json');
  const manifest: Manifest = manifestFile
    ? { ...JSON.parse(fs.readFileSync(manifestFile, 'utf8')), root: path.dirname(manifestFile) }
    : { root: options.cwd };
  const configFile = options.tsconfig ?? ts.findConfigFile(options.cwd, ts.sys.fileExists);
  const config = ts.parseJsonConfigFileContent(
    configFile ? ts.readConfigFile(configFile, ts.sys.readFile).config : { compilerOptions: { target: 'es2022' } },
    ts.sys,
    options.cwd,
  );
  const compilerOptions: ts.CompilerOptions = {
    ...config.options,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    rewriteRelativeImportExtensions: false,
    allowImportingTsExtensions: true,
    removeComments: false,
    sourceMap: true,
    outDir: path.join(options.cwd, '.closurize'),
  };
  const ambient = config.fileNames.filter((file) => file.endsWith('.d.ts'));
  const roots = [...options.entries, ...ambient, ...(options.types ? [options.types] : [])];
  const program = ts.createProgram(roots, compilerOptions);
  const sources = new Set(program.getSourceFiles().filter((file) => !file.isDeclarationFile));
  const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  return {
    options,
    manifest,
    program,
    checker: program.getTypeChecker(),
    entries: options.entries.map((file) => ({ name: path.parse(file).name, file: program.getSourceFile(file)! })),
    sources,
    typesFile: options.types ? program.getSourceFile(options.types) : undefined,
    globalName: options.globalName ?? 'library',
    isExternal: (specifier) =>
      isBuiltin(specifier) || dependencies.some((name) => specifier === name || specifier.startsWith(`${name}/`)),
    resolveSource(specifier, importer) {
      const resolved = ts.resolveModuleName(specifier, importer, compilerOptions, ts.sys).resolvedModule;
      const file = resolved && program.getSourceFile(resolved.resolvedFileName);
      return file && sources.has(file) ? file : undefined;
    },
    inputFiles: [...sources].map((file) => file.fileName),
    inferred: [],
    warnings: [],
  };
}
