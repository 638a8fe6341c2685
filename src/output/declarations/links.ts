// What a declaration file needs from other files, so that a consumer can be given those too.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from '#typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { isDependency, isRelative, packageNameOf } from '../../project/imports/external.js';
import { DOCS_WITH_TYPES } from '../../project/typescript/parse.js';
import { isInNodeModules } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import { isGlobalScript } from '../../project/imports/reached-sources.js';
import { declarationText } from './text.js';

/** A specifier, with its quotes, and the file that it names. */
export interface Link extends ts.TextRange {
  file: string;
}

export interface DeclarationFile {
  syntax: ts.SourceFile;
  /** The types that TypeScript could not write. */
  errors: Diagnostic[];
  links: Link[];
  /** Where a dependency is named by an alias, which a consumer's compiler would not know. */
  replacements: (ts.TextRange & { specifier: string })[];
  /** What would not resolve in a consumer and says nothing about types, such as `import './style.css'`. */
  removals: ts.TextRange[];
  /** The project's files that declare the globals that this one mentions. */
  globalFiles: Set<string>;
  /** Likewise for `@types` packages, which a consumer's compiler no longer loads unasked. */
  typePackages: Set<string>;
}

const MEANINGS = ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Value | ts.SymbolFlags.Alias;

function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return node.argument.literal;
  if (ts.isExternalModuleReference(node)) return node.expression;
  return ts.isModuleDeclaration(node) && ts.isExternalModule(node.getSourceFile()) ? node.name : undefined;
}

function mentionedName(node: ts.Node): string | undefined {
  let name: ts.Node | undefined;
  if (ts.isTypeReferenceNode(node)) name = node.typeName;
  else if (ts.isTypeQueryNode(node)) name = node.exprName;
  else if (ts.isExpressionWithTypeArguments(node) || ts.isComputedPropertyName(node)) name = node.expression;
  while (name && (ts.isQualifiedName(name) || ts.isPropertyAccessExpression(name))) {
    name = ts.isQualifiedName(name) ? name.left : name.expression;
  }
  return name && ts.isIdentifier(name) ? name.text : undefined;
}

/** The file whose declarations must ship, because the consumer will not have the module. */
function shippedFile(project: Project, specifier: string, importer: string): string | undefined {
  const typesPackage = `@types/${packageNameOf(specifier).replace(/^@(.*)\//, '$1__')}`;
  if (project.isExternal(specifier, importer) || isDependency(project.manifest, typesPackage)) return undefined;
  const file = project.resolveFile(specifier, importer);
  if (!file || !isInNodeModules(file)) return file;
  const source = project.program.getSourceFile(file);
  return source && ts.isExternalModule(source) ? file : undefined;
}

function noteGlobal({ program }: Project, symbol: ts.Symbol | undefined, into: DeclarationFile): void {
  const homes = symbol?.declarations?.map((declaration) => declaration.getSourceFile()) ?? [];
  if (homes.some((home) => program.isSourceFileDefaultLibrary(home))) return;
  for (const { fileName } of homes.filter((home) => home.fileName !== into.syntax.fileName)) {
    const typePackage = /.*\/node_modules\/@types\/([^/]+)/.exec(fileName)?.[1];
    if (typePackage) into.typePackages.add(typePackage);
    else if (!isInNodeModules(fileName)) into.globalFiles.add(fileName);
  }
}

function noteImport(project: Project, node: ts.Node, specifier: ts.StringLiteral, into: DeclarationFile): void {
  const { text } = specifier;
  const file = shippedFile(project, text, into.syntax.fileName);
  const isForEffect = ts.isImportDeclaration(node) && !node.importClause;
  const external = project.externalName(text, into.syntax.fileName);
  const isPackage = external !== undefined && !isRelative(external);
  if (isForEffect && !isPackage && !/\.[cm]?tsx?$/.test(file ?? '')) {
    into.removals.push({ pos: node.getStart(), end: node.end });
  } else if (file) {
    into.links.push({ file, pos: specifier.getStart(), end: specifier.end });
    const hasAttributes = ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
    if (hasAttributes && node.attributes) into.removals.push(node.attributes);
  } else if (external !== undefined && external !== text) {
    into.replacements.push({ pos: specifier.getStart(), end: specifier.end, specifier: external });
  } else if (isBuiltin(text) || (!isRelative(text) && !project.resolveFile(text, into.syntax.fileName))) {
    const ambient = project.checker.getAmbientModules().find(({ name }) => name === `"${text}"`);
    noteGlobal(project, ambient, into);
  }
}

/** Each `/// <reference path>` is written anew, since the file that it names moves. */
function noteReferences(project: Project, into: DeclarationFile): void {
  const { syntax } = into;
  for (const { pos, end } of syntax.referencedFiles) {
    into.removals.push({ pos: syntax.text.lastIndexOf('///', pos), end: syntax.getLineEndOfPosition(end) });
  }
  const original = project.program.getSourceFile(syntax.fileName);
  for (const { fileName, preserve } of original?.referencedFiles ?? []) {
    const file = project.program.getSourceFile(path.resolve(syntax.fileName, '..', fileName));
    const isNeeded = file && (preserve || original!.isDeclarationFile || project.sources.has(file));
    if (isNeeded) into.globalFiles.add(file.fileName);
  }
  // Global scripts are built into one, and may add to each other's namespaces.
  const entries = project.entries.map(({ file }) => file);
  if (!original || !entries.includes(original) || !isGlobalScript(original)) return;
  for (const file of project.sources) {
    if (isGlobalScript(file) && !entries.includes(file)) into.globalFiles.add(file.fileName);
  }
}

export function loadDeclarationFile(project: Project, fileName: string): DeclarationFile {
  const { text, errors = [] } = declarationText(project, fileName);
  const syntax = ts.createSourceFile(
    fileName,
    text,
    { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: DOCS_WITH_TYPES },
    true,
    ts.ScriptKind.TS,
  );
  const found: DeclarationFile = {
    syntax,
    errors,
    links: [],
    replacements: [],
    removals: [],
    globalFiles: new Set(),
    typePackages: new Set(),
  };
  const mentioned = new Set<string>();
  const visit = (node: ts.Node): void => {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteral(specifier)) noteImport(project, node, specifier, found);
    mentioned.add(mentionedName(node) ?? '');
    ts.forEachChild(node, visit);
  };
  visit(syntax);

  const original = project.program.getSourceFile(fileName);
  for (const name of mentioned) {
    const global = project.checker.resolveName(name, undefined, MEANINGS, false);
    const isShadowed = global && original && project.checker.resolveName(name, original, MEANINGS, false) !== global;
    if (!isShadowed) noteGlobal(project, global, found);
  }
  noteReferences(project, found);
  return found;
}
