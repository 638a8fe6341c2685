import path from 'node:path';
import ts from '#typescript';
import { ClosurizeError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { isDependency, isRelative } from './external.js';
import { withinStack } from './parse.js';
import { isDeclarationPath, isFile, withoutExtension } from './paths.js';
import type { Project } from './project.js';
import { fromTypeScript } from './typescript-diagnostic.js';

/** Complaints about module formats, which the linker reconciles, `module X {}` and untyped JavaScript. */
const HARMLESS = new Set([1286, 1287, 1293, 1295, 1540, 6142, 7016]);
const MISSING_MODULE = 2307;
const MISSING_TYPE_PACKAGE = 2688;
/** Errors that only the `strict` family of options raises. */
const STRICTNESS = new Set([2531, 2532, 2564, 2683, 7005, 7006, 7008, 7031, 7034, 7053, 18046, 18047, 18048]);

function failOn(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) throw new ClosurizeError(diagnostics);
}

function suggestSibling(specifier: string, importer: string): string | undefined {
  const folder = specifier.slice(0, specifier.lastIndexOf('/') + 1);
  const extension = specifier.slice(withoutExtension(specifier).length);
  const siblings = ts.sys
    .readDirectory(path.resolve(importer, '..', folder), ['.ts', '.tsx', '.mts', '.cts', '.js', '.json'], [], ['*'])
    .filter((file) => file !== importer)
    .map((file) => path.basename(file))
    .map((name) => folder + (name.endsWith('.json') ? name : withoutExtension(name) + extension));
  return didYouMean(specifier, siblings);
}

function isTypeOnly(specifier: ts.Node): boolean {
  const { parent } = specifier;
  if (ts.isImportDeclaration(parent)) return parent.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  return ts.isExportDeclaration(parent) ? parent.isTypeOnly : ts.isLiteralTypeNode(parent);
}

function unresolvedImports(project: Project, file: ts.SourceFile): Diagnostic[] {
  return project.importsOf(file).flatMap(({ specifier, resolvedFile }): Diagnostic[] => {
    const { text } = specifier;
    const isWritten = specifier.pos >= 0 && !ts.isModuleDeclaration(specifier.parent);
    if (resolvedFile || !isWritten || project.isExternal(text)) return [];
    if (project.resolveAsset(text.replace(/\?.*/, ''), file.fileName)) return [];
    // What an ambient declaration describes, or is there but is no module, is for the linker to judge.
    if (project.checker.getSymbolAtLocation(specifier) || isFile(path.resolve(file.fileName, '..', text))) return [];
    if (!isRelative(text) && (/\.(css|node|wasm)$/.test(text) || isTypeOnly(specifier))) return [];
    const remedy = isRelative(text)
      ? (suggestSibling(text, file.fileName) ?? 'check the path')
      : `install the package, or leave it an import with --external ${text}`;
    const span = spanOf(specifier);
    return [{ severity: 'error', code: 'unresolved-import', message: `cannot find "${text}"`, span, remedy }];
  });
}

/** Code that passes its own TypeScript may fail ours, whose types of the DOM and the standard library differ. */
function versionNote({ intendedTypeScript }: Project): string {
  if (intendedTypeScript !== undefined && intendedTypeScript >= parseInt(ts.versionMajorMinor)) return '';
  const theirs = intendedTypeScript === undefined ? 'an older TypeScript' : `your TypeScript ${intendedTypeScript}`;
  return `; closurize checks with TypeScript ${ts.versionMajorMinor} and its newer DOM and library types, so ${theirs} may accept this code`;
}

function typeError(project: Project, error: ts.Diagnostic, isLast: boolean): Diagnostic {
  if (error.code === MISSING_TYPE_PACKAGE) {
    return fromTypeScript('bad-tsconfig', error, 'install the package, or take it out of "types" in tsconfig.json');
  }
  const strict = STRICTNESS.has(error.code) ? ', set "strict": false in tsconfig.json' : '';
  const remedy = `types decide what is renamed: correct them${strict}, or build with --no-check${versionNote(project)}`;
  return fromTypeScript('type-error', error, isLast ? remedy : undefined);
}

/** A module that the host provides need not be installed. A dependency must be, for its types, unless it is optional. */
function missesProvidedModule(project: Project, { code, file, start = 0, length = 0 }: ts.Diagnostic): boolean {
  const specifier = file?.text.slice(start + 1, start + length - 1) ?? '';
  const required = { ...project.manifest, optionalDependencies: undefined };
  return code === MISSING_MODULE && project.isExternal(specifier) && !isDependency(required, specifier);
}

function typeErrors(project: Project): ts.Diagnostic[] {
  const { program } = project;
  // Other projects' sources are checked by their own builds, under their own options.
  const errors = [...project.sources]
    .filter((file) => project.isOwn(file))
    .flatMap((file) => withinStack(file.fileName, () => program.getSemanticDiagnostics(file)))
    .filter(({ category, code }) => category === ts.DiagnosticCategory.Error && !HARMLESS.has(code))
    .filter((error) => !missesProvidedModule(project, error));
  const causes = errors.length > 0 ? program.getOptionsDiagnostics() : [];
  return [...causes.filter(({ code }) => code === MISSING_TYPE_PACKAGE), ...errors];
}

/** Fails on syntax errors, then on unresolved imports, then, unless `check` is off, on type errors. */
export function checkProject(project: Project): void {
  const { program, sources, typesFile } = project;
  const declarations = project.inputFiles
    .filter(isDeclarationPath)
    .flatMap((file) => program.getSourceFile(file) ?? []);
  // After a file's first syntax error, the parser mostly reports its own confusion.
  const syntaxErrors = [...sources, ...declarations].flatMap((file) => program.getSyntacticDiagnostics(file)[0] ?? []);
  failOn(syntaxErrors.map((error) => fromTypeScript('syntax-error', error)));
  failOn([...sources, ...(typesFile ? [typesFile] : [])].flatMap((file) => unresolvedImports(project, file)));
  if (project.options.check)
    failOn(typeErrors(project).map((error, at, all) => typeError(project, error, at === all.length - 1)));
}
