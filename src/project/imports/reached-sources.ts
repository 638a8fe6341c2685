import path from 'node:path';
import ts from '#typescript';
import { isSourcePath } from '../paths.js';
import type { LoadedProgram } from '../typescript/program.js';

interface Reach {
  entries: readonly string[];
  isExternal(specifier: string, importer: string): boolean;
  /** Whether tsconfig's `outFile` joins all global scripts into one. */
  joinsScripts: boolean;
}

export function isGlobalScript(file: ts.SourceFile): boolean {
  return isSourcePath(file.fileName) && !ts.isExternalModule(file);
}

/** The other scripts that declare a global which this one mentions. */
function scriptsUsedBy(script: ts.SourceFile, program: ts.Program): ts.SourceFile[] {
  const checker = program.getTypeChecker();
  const homes = new Set<ts.SourceFile>();
  const visit = (node: ts.Node): void => {
    const declarations = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.declarations : undefined;
    declarations?.forEach((declaration) => homes.add(declaration.getSourceFile()));
    ts.forEachChild(node, visit);
  };
  visit(script);
  return program.getSourceFiles().filter((file) => homes.has(file) && isGlobalScript(file));
}

/** The sources that the roots need, in an order in which they can run. */
export function reachedSources(
  { program, importsOf }: LoadedProgram,
  roots: readonly ts.SourceFile[],
  { entries, isExternal, joinsScripts }: Reach,
): Set<ts.SourceFile> {
  const buildsScript = entries.some((entry) => isGlobalScript(program.getSourceFile(entry)!));
  const dependenciesOf = (file: ts.SourceFile): ts.SourceFile[] => {
    const referenced = file.referencedFiles.map(({ fileName }) => path.resolve(file.fileName, '..', fileName));
    const imported = importsOf(file)
      .filter(({ specifier }) => !isExternal(specifier.text, file.fileName))
      .flatMap(({ resolvedFile }) => resolvedFile ?? []);
    const named = [...referenced, ...imported].flatMap((name) => program.getSourceFile(name) ?? []);
    const used = buildsScript && !joinsScripts && isGlobalScript(file) ? scriptsUsedBy(file, program) : [];
    return [...named.filter((dependency) => !program.isSourceFileFromExternalLibrary(dependency)), ...used];
  };
  const sources = new Set<ts.SourceFile>();
  const seen = new Set<ts.SourceFile>();
  const visit = (file: ts.SourceFile): void => {
    if (seen.has(file)) return;
    seen.add(file);
    dependenciesOf(file).forEach(visit);
    if (!file.isDeclarationFile && !/\.[cm]?jsx?$/.test(file.fileName)) sources.add(file);
  };
  if (buildsScript && joinsScripts) program.getSourceFiles().filter(isGlobalScript).forEach(visit);
  roots.forEach(visit);
  return sources;
}
