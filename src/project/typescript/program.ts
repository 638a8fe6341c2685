import ts from '#typescript';
import { isolateModules } from './isolation.js';
import type { Platform } from '../options/options.js';
import { DOCS_WITH_TYPES, parseSource } from './parse.js';
import { isFile } from '../paths.js';
import { FILE_SYSTEM, type Resolver } from '../imports/resolver.js';

/** An import as written, with the file that it leads to. */
export interface Import {
  specifier: ts.StringLiteralLike;
  resolvedFile?: string;
}

export interface LoadedProgram {
  program: ts.Program;
  importsOf(file: ts.SourceFile): readonly Import[];
}

export interface Loading {
  /** Lends the files that have not changed, already parsed and bound. */
  previous?: ts.Program;
  /** Whether the doc comments of TypeScript sources become nodes. */
  parsesDocs?: boolean;
  /** By default, that of the first output. */
  platform?: Platform;
  /** Whether to leave out the sources that only computed imports, `require` and plain JavaScript lead to. */
  skipsHiddenImports?: boolean;
}

export function createProgram(
  rootNames: string[],
  given: ts.CompilerOptions,
  { cwd, resolver, previous, parsesDocs }: Loading & { cwd: string; resolver: Resolver },
): LoadedProgram {
  const options = { ...given, isolatedModules: false };
  // As JSON, since an option that a step has set for a while and put back may be left undefined.
  const isAlike =
    JSON.stringify({ ...previous?.getCompilerOptions(), isolatedModules: false }) === JSON.stringify(options);
  const lender = isAlike ? previous : undefined;
  const imports = new Map<string, Import[]>();
  // TypeScript would turn an exception in its host into a vague message of its own.
  let unreadable: unknown;
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    ...FILE_SYSTEM,
    jsDocParsingMode: parsesDocs ? ts.JSDocParsingMode.ParseAll : DOCS_WITH_TYPES,
    getCurrentDirectory: () => cwd,
    writeFile: () => {},
    getSourceFile(file, version) {
      if (!isFile(file)) return undefined;
      try {
        const parseOptions = typeof version === 'object' ? version : { languageVersion: version };
        const lent = lender?.getSourceFile(file);
        // A duplicate package's file is only a view of another, and cannot stand alone.
        const isView = lent && Object.getPrototypeOf(lent).fileName !== undefined;
        return parseSource(file, parseOptions, isView ? undefined : lent);
      } catch (error) {
        unreadable ??= error;
        return undefined;
      }
    },
    resolveModuleNameLiterals(specifiers, importer, _reference, _options, file) {
      const modules = specifiers.map((specifier) =>
        resolver.resolve(specifier.text, importer, ts.getModeForUsageLocation(file, specifier, options)),
      );
      imports.set(
        file.fileName,
        specifiers.map((specifier, at) => ({ specifier, resolvedFile: modules[at]?.resolvedFileName })),
      );
      return modules.map((resolvedModule) => ({ resolvedModule }));
    },
  };
  const program = ts.createProgram({ rootNames, options, host });
  if (unreadable) throw unreadable;
  isolateModules(program);
  return { program, importsOf: (file) => imports.get(file.fileName) ?? [] };
}
