import path from 'node:path';
import ts from '#typescript';
import { ClosurizeError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { spanOf } from '../../diagnostics/span.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { isRelative } from '../imports/external.js';
import { filesIn, isDeclarationPath, isFile, withoutExtension } from '../paths.js';
import type { Project } from '../project.js';
import { TypeCheck } from './type-check.js';
import { fromTypeScript } from './typescript-diagnostic.js';

function failOn(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) throw new ClosurizeError(diagnostics);
}

function suggestSibling(specifier: string, importer: string): string | undefined {
  const folder = specifier.slice(0, specifier.lastIndexOf('/') + 1);
  const extension = specifier.slice(withoutExtension(specifier).length);
  const siblings = filesIn(path.resolve(importer, '..', folder))
    .filter((file) => /\.([cm]?ts|tsx|js|json)$/.test(file) && file !== path.resolve(importer))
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
    if (resolvedFile || !isWritten || project.isExternal(text, file.fileName)) return [];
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

/** Fails on syntax errors, then on unresolved imports. No later step can work with either. */
export function checkSyntax(project: Project): void {
  const { program, sources, typesFile } = project;
  const declarations = project.inputFiles
    .filter(isDeclarationPath)
    .flatMap((file) => program.getSourceFile(file) ?? []);
  // After a file's first syntax error, the parser mostly reports its own confusion.
  const syntaxErrors = [...sources, ...declarations].flatMap((file) => program.getSyntacticDiagnostics(file)[0] ?? []);
  failOn(syntaxErrors.map((error) => fromTypeScript('syntax-error', error)));
  failOn([...sources, ...(typesFile ? [typesFile] : [])].flatMap((file) => unresolvedImports(project, file)));
}

/** Fails on syntax errors, then on unresolved imports, then, unless `check` is off, on type errors. */
export function checkProject(project: Project): void {
  checkSyntax(project);
  Array.from(new TypeCheck().run(project));
}
