// Loads a declaration file or an installed package, which has no project around it.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from '#typescript';
import { ClosurizeError, inputError, warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanAt, spanOf } from '../diagnostics/span.js';
import { isRelative } from '../project/external.js';
import { inferGlobalName } from '../project/global-name.js';
import { readManifest, type Manifest } from '../project/manifest.js';
import { parseSource } from '../project/parse.js';
import { ancestors, displayPath, isDeclarationPath, isInNodeModules, isInside } from '../project/paths.js';
import { realPath, toPosix, withoutExtension } from '../project/paths.js';
import { readText } from '../project/read-text.js';
import { FILE_SYSTEM } from '../project/resolver.js';
import { fromTypeScript } from '../project/typescript-diagnostic.js';
import { moduleSpecifiersOf, ownDeclarationFiles } from './own-files.js';
import type { Subject } from './surface-roots.js';

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  strict: true,
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  types: [],
};

/** Packages often use Node's types without saying so. */
const USES_NODE = /\bNodeJS\.|\bBuffer\b|from ['"](?:node:|(?:fs|https?|stream|events|net|url|child_process)['"])/;

function findPackageTypes(specifier: string, cwd: string): string {
  const importer = toPosix(path.join(cwd, 'index.ts'));
  const attempts: [ts.CompilerOptions, ts.ResolutionMode][] = [
    [OPTIONS, ts.ModuleKind.ESNext],
    [{ ...OPTIONS, customConditions: ['node'] }, ts.ModuleKind.ESNext],
    [{ ...OPTIONS, customConditions: ['node'] }, ts.ModuleKind.CommonJS],
    [{ ...OPTIONS, resolvePackageJsonExports: false }, ts.ModuleKind.CommonJS],
  ];
  const found = attempts.flatMap(
    ([options, mode]) =>
      ts.resolveModuleName(specifier, importer, options, FILE_SYSTEM, undefined, undefined, mode).resolvedModule ?? [],
  );
  const typed = found.find(({ extension }) => extension.includes('ts'));
  if (typed) return typed.resolvedFileName;
  if (found.length) {
    const typesPackage = `@types/${specifier.replace(/^@([^/]+)\//, '$1__').split('/')[0]}`;
    throw inputError('no-types', `"${specifier}" has no type declarations`, {
      remedy: isRelative(specifier) ? 'name a .ts or .d.ts file' : `install ${typesPackage}, or name a .d.ts file`,
    });
  }
  throw inputError('missing-package', `cannot find a file or an installed package called "${specifier}"`, {
    remedy: 'check the name, or install the package',
  });
}

function createProgram(entry: string, cwd: string, types: string[]): ts.Program {
  const options = { ...OPTIONS, types };
  // TypeScript would turn an exception in its host into a vague message of its own.
  let unreadable: unknown;
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    ...FILE_SYSTEM,
    getCurrentDirectory: () => cwd,
    getSourceFile(file, version) {
      if (!FILE_SYSTEM.fileExists(file)) return undefined;
      try {
        return parseSource(file, typeof version === 'object' ? version : { languageVersion: version });
      } catch (error) {
        unreadable ??= error;
        return undefined;
      }
    },
  };
  const program = ts.createProgram({ rootNames: [entry], options, host });
  if (unreadable) throw unreadable;
  return program;
}

/** The nearest manifest with a name, since a package may keep one in a subfolder only to set `type`. */
function manifestOf(file: string): Manifest {
  const folders = ancestors(path.dirname(file)).filter((folder) => fs.existsSync(path.join(folder, 'package.json')));
  for (const folder of folders) {
    const manifest = readManifest(folder);
    if (manifest.name) return { ...manifest, name: manifest.name.replace(/^@types\/(?:(.+)__)?/, unmangleScope) };
  }
  return { root: path.dirname(file) };
}

function unmangleScope(_: string, scope: string | undefined): string {
  return scope ? `@${scope}/` : '';
}

function findOwnFiles(program: ts.Program, entry: ts.SourceFile, packageRoot?: string): Set<ts.SourceFile> {
  const isInPackage = (file: ts.SourceFile): boolean =>
    packageRoot !== undefined &&
    isInside(packageRoot, file.fileName) &&
    !isInNodeModules(path.sep + path.relative(packageRoot, file.fileName)) &&
    !program.isSourceFileDefaultLibrary(file);
  return new Set([...ownDeclarationFiles(program, entry), ...program.getSourceFiles().filter(isInPackage)]);
}

/** Fails on what would lose the subject's own names, and warns of what only weakens types. */
function checkTypings({ program, ownFiles }: Subject): Diagnostic[] {
  const syntaxErrors = [...ownFiles].flatMap((file) => program.getSyntacticDiagnostics(file)[0] ?? []);
  if (syntaxErrors.length) throw new ClosurizeError(syntaxErrors.map((error) => fromTypeScript('syntax-error', error)));
  const checker = program.getTypeChecker();
  const warnings = new Map<string, Diagnostic>();
  for (const file of ownFiles) {
    for (const reference of file.referencedFiles) {
      const target = ts.resolveTripleslashReference(reference.fileName, file.fileName);
      if (['', '.ts', '.d.ts'].some((extension) => program.getSourceFile(target + extension))) continue;
      const span = spanAt(file, reference.pos, reference.end - reference.pos);
      throw inputError('unresolved-import', `cannot find "${reference.fileName}"`, { span, remedy: 'check the path' });
    }
    for (const specifier of moduleSpecifiersOf(file)) {
      const isForEffect = ts.isImportDeclaration(specifier.parent) && !specifier.parent.importClause;
      if (isForEffect || checker.getSymbolAtLocation(specifier)) continue;
      const { text } = specifier;
      const span = spanOf(specifier);
      // The user can mend a file of their own, and not one of an installed package.
      if (isRelative(text) && !isInNodeModules(file.fileName)) {
        throw inputError('unresolved-import', `cannot find "${text}"`, { span, remedy: 'check the path' });
      }
      const remedy = `install ${isBuiltin(text) ? '@types/node' : 'its declarations'}: until then its types are ? and its names are not kept`;
      if (!warnings.has(text)) warnings.set(text, warning('untyped-import', `cannot find "${text}"`, { span, remedy }));
    }
  }
  return [...warnings.values()];
}

export interface Typings {
  subject: Subject;
  warnings: Diagnostic[];
}

/** `input` is the path of a declaration file or of a package's folder, or a package's specifier. */
export function loadTypings(input: string, cwd: string, globalName?: string): Typings {
  const given = path.resolve(cwd, input);
  const isPackage = !isDeclarationPath(input);
  if (!isPackage) readText(given);
  const file = toPosix(realPath(isPackage ? findPackageTypes(input, cwd) : given));
  const manifest = manifestOf(file);

  const load = (types: string[]): Omit<Subject, 'globalName'> => {
    const program = createProgram(file, cwd, types);
    const entry = program.getSourceFile(file)!;
    return { program, entry, ownFiles: findOwnFiles(program, entry, isPackage ? manifest.root : undefined) };
  };
  let loaded = load([]);
  const hasNode = loaded.program.getSourceFiles().some(({ fileName }) => fileName.includes('/@types/node/'));
  if (!hasNode && [...loaded.ownFiles].some(({ text }) => USES_NODE.test(text))) loaded = load(['node']);
  if (!loaded.entry.statements.length && loaded.ownFiles.size === 1 && !loaded.entry.typeReferenceDirectives.length) {
    throw inputError('empty-entry', `${displayPath(file)} declares nothing`, { remedy: 'name another file' });
  }

  // Loose files of one project each get a name of their own, so that their externs load together.
  const stem = withoutExtension(path.basename(file));
  const isLoose = !isPackage && stem !== 'index' && (!manifest.name || !ts.isExternalModule(loaded.entry));
  const name = isLoose ? stem : manifest.name;
  const subject = {
    ...loaded,
    globalName: globalName ?? inferGlobalName([loaded.entry], { ...manifest, name }),
    moduleName: isPackage && !isRelative(input) && !input.startsWith('@types/') ? input : manifest.name,
  };
  return { subject, warnings: checkTypings(subject) };
}
