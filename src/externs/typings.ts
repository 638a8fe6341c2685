// Loads a declaration file or an installed package, which has no project around it.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from '#typescript';
import { ClosurizeError, inputError, warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanAt, spanOf } from '../diagnostics/span.js';
import { builtinExterns } from '../jsdoc/builtin-externs.js';
import { toVariableName } from '../jsdoc/identifiers.js';
import { isRelative, packageNameOf } from '../project/imports/external.js';
import { inferGlobalName } from '../project/package/global-name.js';
import { readManifest, type Manifest } from '../project/package/manifest.js';
import { parseSource } from '../project/typescript/parse.js';
import { ancestors, displayPath, isDeclarationPath, isInNodeModules, isInside } from '../project/paths.js';
import { realPath, toPosix, withoutExtension } from '../project/paths.js';
import { readText } from '../project/read-text.js';
import { FILE_SYSTEM } from '../project/imports/resolver.js';
import { fromTypeScript } from '../project/typescript/typescript-diagnostic.js';
import { moduleSpecifiersOf, ownDeclarationFiles } from './own-files.js';
import { findPackageTypes, TYPINGS_OPTIONS } from './package-types.js';
import { findScriptGlobals } from './script-globals.js';
import type { Subject } from './surface-roots.js';

/** Packages often use Node's types without saying so. */
const USES_NODE = /\bNodeJS\.|\bBuffer\b|from ['"](?:node:|(?:fs|https?|stream|events|net|url|child_process)['"])/;

function createProgram(rootNames: string[], cwd: string, types: string[]): ts.Program {
  const options = { ...TYPINGS_OPTIONS, types };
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
  const program = ts.createProgram({ rootNames, options, host });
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
function checkTypings(program: ts.Program, ownFiles: ReadonlySet<ts.SourceFile>): Diagnostic[] {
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
  subjects: Subject[];
  warnings: Diagnostic[];
}

/** A declaration file to start from. */
interface Start {
  file: string;
  manifest: Manifest;
  /** What named it, unless that was its own path. */
  specifier?: string;
}

function startsOf(input: string, cwd: string): Start[] {
  const given = path.resolve(cwd, input);
  if (isDeclarationPath(input)) readText(given);
  const startAt = (file: string, within = file): Start => ({
    file: toPosix(realPath(file)),
    manifest: manifestOf(toPosix(realPath(within))),
  });
  if (isDeclarationPath(input)) return [startAt(given)];
  return findPackageTypes(input, cwd).map(({ specifier, file, manifestFile }) => ({
    ...startAt(file, manifestFile),
    specifier,
  }));
}

function subjectOf(program: ts.Program, { file, manifest, specifier }: Start, globalName?: string): Subject {
  const entry = program.getSourceFile(file)!;
  const ownFiles = findOwnFiles(program, entry, specifier ? manifest.root : undefined);
  if (!entry.statements.length && ownFiles.size === 1 && !entry.typeReferenceDirectives.length) {
    throw inputError('empty-entry', `${displayPath(file)} declares nothing`, { remedy: 'name another file' });
  }
  // Loose files of one project each get a name of their own, so that their externs load together.
  const stem = withoutExtension(path.basename(file));
  const isLoose = !specifier && stem !== 'index' && (!manifest.name || !ts.isExternalModule(entry));
  const isImported = specifier && !isRelative(specifier) && !specifier.startsWith('@types/');
  return {
    program,
    entry,
    ownFiles,
    globalName: globalName ?? inferGlobalName([entry], { ...manifest, name: isLoose ? stem : manifest.name }),
    label: path.posix.basename(specifier ?? stem),
    moduleName: isImported ? specifier : manifest.name,
  };
}

/** A global name that was made from the package's, where a script build has another, or is unlikely to have that one. */
function doubtGlobalName({ entry, globalName, moduleName }: Subject, cwd: string): Diagnostic[] {
  const isPackage = moduleName && moduleName === packageNameOf(moduleName);
  const script = isPackage ? findScriptGlobals(moduleName, cwd) : undefined;
  // Declarations of globals have their own names, and only a module goes under ours.
  if (
    script &&
    (ts.isExternalModule(entry) ||
      entry.statements.some((node) => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)))
  ) {
    if (script.globals.includes(globalName)) return [];
    const message = `the exports are declared under "${globalName}", but ${script.file} sets the global "${script.globals[0]}"`;
    return [
      warning('guessed-global-name', message, {
        remedy: `for code that loads that script, pass --global-name ${script.globals[0]}`,
      }),
    ];
  }
  if (!ts.isExternalModule(entry) || entry.statements.some(ts.isNamespaceExportDeclaration)) return [];
  const isScoped = moduleName?.startsWith('@');
  const [name = '', ...subpath] = moduleName?.split('/') ?? [];
  const isOfSubpath = globalName !== toVariableName(name) && globalName === toVariableName(subpath.at(-1) ?? name);
  if (!isScoped && !isOfSubpath && !builtinExterns().names.has(globalName)) return [];
  const reason =
    isScoped || isOfSubpath
      ? `leaves out the ${isScoped ? 'scope' : 'package'} of ${moduleName}`
      : 'is also a global of the platform';
  return [
    warning('guessed-global-name', `the exports are declared under "${globalName}", which ${reason}`, {
      remedy: 'pass --global-name with the name that your code uses; property names are kept under any',
    }),
  ];
}

/** Each input is the path of a declaration file or of a package's folder, or a package's specifier. */
export function loadTypings(inputs: readonly string[], cwd: string, globalName?: string): Typings {
  const all = inputs.flatMap((input) => startsOf(input, cwd));
  const starts = all.filter(({ file }, at) => all.findIndex((each) => each.file === file) === at);
  const load = (types: string[]): Subject[] => {
    const program = createProgram(
      starts.map(({ file }) => file),
      cwd,
      types,
    );
    return starts.map((start) => subjectOf(program, start, globalName));
  };
  const ownFilesOf = (loaded: Subject[]): Set<ts.SourceFile> =>
    new Set(loaded.flatMap(({ ownFiles }) => [...ownFiles]));
  let subjects = load([]);
  const hasNode = subjects[0]!.program.getSourceFiles().some(({ fileName }) => fileName.includes('/@types/node/'));
  if (!hasNode && [...ownFilesOf(subjects)].some(({ text }) => USES_NODE.test(text))) subjects = load(['node']);

  const guessed = globalName ? [] : new Map(subjects.toReversed().map((each) => [each.globalName, each])).values();
  const doubts = [...guessed].reverse().flatMap((subject) => doubtGlobalName(subject, cwd));
  return { subjects, warnings: [...checkTypings(subjects[0]!.program, ownFilesOf(subjects)), ...doubts] };
}
