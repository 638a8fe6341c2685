// The package's own JavaScript that the sources import. It is copied beside them, and goes through the same compile.
import path from 'node:path';
import ts from '#typescript';
import { ClosurizeError } from '../../diagnostics/diagnostic.js';
import { localScript } from '../../project/typescript/load-sources.js';
import { isFile } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import { readText } from '../../project/read-text.js';
import { unsupported } from '../unsupported.js';

export interface JoinedScript {
  source: ts.SourceFile;
  /** Whether it was written for Closure, and so obeys its rules. Any other gets the shields, and keeps its names. */
  isForClosure: boolean;
  /** Its names and strings. */
  words: Set<string>;
  /** The TypeScript sources that it imports. */
  imported: ts.SourceFile[];
}

/** A call of Closure Library, or a type with the `!` that only Closure knows. */
const FOR_CLOSURE = /\bgoog\.\w+\(|@\w+\s*\{[^}\n]*![A-Z]/;

/** The JavaScript file that an import leads to, if it is the package's own. */
export function scriptBehind(project: Project, specifier: string, importer: string): string | undefined {
  return project.isExternal(specifier) ? undefined : localScript(project.resolveFile(specifier, importer));
}

/** Closure Library's own module, for which the annotated modules have a stand-in. */
export function isGoogModule(file: string): boolean {
  return path.basename(file) === 'goog.js' && isFile(path.join(file, '../base.js'));
}

function wordsIn(file: ts.SourceFile): Set<string> {
  const words = new Set<string>();
  const visit = (node: ts.Node): void => {
    const isVariable =
      ts.isIdentifier(node) && !['name', 'propertyName'].some((key) => Reflect.get(node.parent, key) === node);
    if ((ts.isIdentifier(node) && !isVariable) || ts.isStringLiteralLike(node)) words.add(node.text);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return words;
}

function refuseOtherModuleSystems(file: ts.SourceFile, importedAt: ts.Node): void {
  if (ts.isExternalModule(file)) return;
  const namespace = /^goog\.module\(\s*['"]([\w.$]+)/m.exec(file.text)?.[1];
  const problem = namespace
    ? unsupported(importedAt, 'an import of a goog.module by its path', `import it as "goog:${namespace}"`)
    : /\b(module\.exports|exports\.\w+)\s*=|(?<!\.)\brequire\(/.test(file.text) &&
      unsupported(importedAt, 'CommonJS with the sources', 'make it an ES module, leave it an import with --external');
  if (problem) throw new ClosurizeError([problem]);
}

export function findJoinedScripts(project: Project): JoinedScript[] {
  const scripts = new Map<string, JoinedScript>();
  const follow = (importer: ts.SourceFile, specifiers: readonly string[]): void => {
    for (const specifier of specifiers) {
      const file = scriptBehind(project, specifier, importer.fileName);
      if (!file || scripts.has(file) || isGoogModule(file)) continue;
      const source = ts.createSourceFile(file, readText(file), ts.ScriptTarget.Latest, true);
      const find = (node: ts.Node): ts.Node | undefined =>
        ts.isStringLiteralLike(node) && node.text === specifier ? node : ts.forEachChild(node, find);
      refuseOtherModuleSystems(source, find(importer) ?? importer);
      const own = project.hiddenImports.get(file) ?? [];
      const imported = own.flatMap((each) => project.resolveSource(each, file) ?? []);
      scripts.set(file, { source, isForClosure: FOR_CLOSURE.test(source.text), words: wordsIn(source), imported });
      follow(source, own);
    }
  };
  for (const file of project.sources) {
    const written = project
      .importsOf(file)
      .flatMap(({ specifier }) => (importsOnlyTypes(specifier) ? [] : specifier.text));
    follow(file, [...written, ...(project.hiddenImports.get(file.fileName) ?? [])]);
  }
  return [...scripts.values()];
}

function importsOnlyTypes({ parent }: ts.Node): boolean {
  if (!parent) return false;
  if (ts.isImportDeclaration(parent)) return parent.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  return ts.isLiteralTypeNode(parent) || (ts.isExportDeclaration(parent) && parent.isTypeOnly);
}

/**
 * The project as the stock compiler will see it, for the analysis. It bundles no JavaScript package, and a source that
 * a joined script imports is used by code that TypeScript does not check.
 */
export function asCompiled(project: Project, scripts: readonly JoinedScript[]): Project {
  const packages = new Set<string>();
  for (const { fileName } of [...project.sources, ...scripts.map(({ source }) => source)]) {
    const file = project.program.getSourceFile(fileName);
    const written =
      file && project.sources.has(file) ? project.importsOf(file).map(({ specifier }) => specifier.text) : [];
    for (const specifier of [...written, ...(project.hiddenImports.get(fileName) ?? [])]) {
      const isJoined = project.resolveSource(specifier, fileName) ?? scriptBehind(project, specifier, fileName);
      if (!isJoined && !specifier.startsWith('.')) packages.add(specifier);
    }
  }
  const imported = new Set(
    scripts.flatMap((script) => script.imported).filter((file) => !file.fileName.endsWith('.json')),
  );
  for (const { file } of project.entries) imported.delete(file);
  return {
    ...project,
    entries: [...project.entries, ...[...imported].map((file, at) => ({ name: `imported${at}`, file }))],
    isExternal: (specifier) => packages.has(specifier) || project.isExternal(specifier),
  };
}
