// What the stock compiler rejects, and no other syntax can stand for.
import remapping from '@jridgewell/remapping';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import ts from '#typescript';
import { ClosurizeError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanAt, spanOf } from '../diagnostics/span.js';
import { isIdentifierName } from '../jsdoc/identifiers.js';
import type { Mapped } from '../syntax/edits.js';
import { assignsExports } from '../link/sources.js';
import { isRelative } from '../project/imports/external.js';
import { importsOfCommonJs } from '../project/imports/node-interop.js';
import type { Format } from '../project/options/options.js';
import type { Project } from '../project/project.js';

export function unsupported(node: ts.Node, what: string, remedy: string): Diagnostic {
  return {
    severity: 'error',
    code: 'unsupported-syntax',
    message: `the stock compiler cannot compile ${what}`,
    span: spanOf(node),
    remedy: `${remedy}, or use closurize build`,
  };
}

/** For code that is not an ES module, such as JSX that tsconfig preserves. `error` is the parser's. */
export function unparsable(source: ts.SourceFile, { maps }: Mapped, error: SyntaxError): ClosurizeError {
  const { loc } = error as SyntaxError & { loc: { line: number; column: number } };
  const { line, column } = maps?.length
    ? originalPositionFor(new TraceMap(remapping(maps as never, () => null) as never), loc)
    : loc;
  const problem = unsupported(source, `this: ${error.message.replace(/ \(\d+:\d+\)$/, '')}`, 'rewrite it');
  const start = line === null ? 0 : source.getLineStarts()[line - 1]! + column!;
  return new ClosurizeError([{ ...problem, span: spanAt(source, start, 1) }]);
}

export function isDynamicImport(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
}

export function isImportMeta(node: ts.Node): boolean {
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
}

/** Whether a node is `export *` from a module that does not join the compile. */
export function isPackageStar(project: Project, node: ts.Node): node is ts.ExportDeclaration {
  if (!ts.isExportDeclaration(node) || node.exportClause || node.isTypeOnly) return false;
  const { text } = node.moduleSpecifier as ts.StringLiteral;
  return project.isExternal(text) || (!isRelative(text) && !project.resolveSource(text, node.getSourceFile().fileName));
}

function awaits(node: ts.Node): boolean {
  if (ts.isVariableDeclarationList(node)) return (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier !== undefined);
}

function findProblem(project: Project, node: ts.Node, format: Format | undefined): Diagnostic | undefined {
  if (awaits(node) && !ts.findAncestor(node, ts.isFunctionLike)) {
    return unsupported(node, 'await outside a function', 'move it into an async function');
  }
  if (isImportMeta(node) && format && format !== 'esm') {
    return unsupported(node, `import.meta for the ${format} format`, 'pass --format esm');
  }
  if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isNamespaceExport(node)) {
    const names = ts.isNamespaceExport(node) ? [node.name] : [node.name, node.propertyName];
    const odd = names.find((name) => name && (ts.isStringLiteral(name) || !isIdentifierName(name.text)));
    if (odd) return unsupported(odd, 'a module export whose name is not a plain identifier', 'rename it');
  }
  if (isPackageStar(project, node) && !project.checker.getSymbolAtLocation(node.moduleSpecifier!)) {
    return unsupported(node, '"export *" from a package that has no declarations', 'list the names to export');
  }
  return undefined;
}

/** `format` is absent when it is still to be chosen to suit the code. */
export function refuseUnsupportedSyntax(
  project: Project,
  files: readonly ts.SourceFile[],
  format: Format | undefined,
): void {
  const problems: Diagnostic[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.canHaveModifiers(node) && ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword))
      return;
    const problem = findProblem(project, node, format);
    if (problem) problems.push(problem);
    else ts.forEachChild(node, visit);
  };
  files.forEach(visit);
  for (const specifier of importsOfCommonJs(project, project.moduleKind)) {
    const { parent, text } = specifier;
    const name = parent && ts.isImportDeclaration(parent) ? parent.importClause?.name : undefined;
    const source = name && project.resolveSource(text, name.getSourceFile().fileName);
    if (source && !assignsExports(source))
      problems.push(
        unsupported(name, 'the default import of a CommonJS source into an ES module', 'import its members by name'),
      );
  }
  if (problems.length) throw new ClosurizeError(problems);
}
