// What the stock compiler rejects, and no other syntax can stand for.
import ts from '#typescript';
import { ClosurizeError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { isIdentifierName } from '../jsdoc/identifiers.js';
import { isRelative } from '../project/external.js';
import type { Format } from '../project/options.js';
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

export function isDynamicImport(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
}

export function isImportMeta(node: ts.Node): boolean {
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
}

function awaits(node: ts.Node): boolean {
  if (ts.isVariableDeclarationList(node)) return (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier !== undefined);
}

function isModuleVariable(name: ts.Identifier): boolean {
  const { parent } = name;
  const declares = [
    ts.isVariableDeclaration,
    ts.isBindingElement,
    ts.isFunctionDeclaration,
    ts.isClassDeclaration,
    ts.isEnumDeclaration,
    ts.isModuleDeclaration,
    ts.isImportSpecifier,
    ts.isImportClause,
    ts.isNamespaceImport,
  ].some((test) => test(parent));
  const isInner = (node: ts.Node): boolean => ts.isFunctionLike(node) || ts.isBlock(node) || ts.isModuleBlock(node);
  return declares && (parent as ts.NamedDeclaration).name === name && !ts.findAncestor(parent.parent, isInner);
}

function findProblem(project: Project, node: ts.Node, format: Format | undefined): Diagnostic | undefined {
  if (awaits(node) && !ts.findAncestor(node, ts.isFunctionLike)) {
    return unsupported(node, 'await outside a function', 'move it into an async function');
  }
  if (ts.isIdentifier(node) && node.text === 'goog' && isModuleVariable(node)) {
    return unsupported(node, 'a top-level variable named goog', 'rename it');
  }
  if (isImportMeta(node) && format && format !== 'esm') {
    return unsupported(node, `import.meta for the ${format} format`, 'pass --format esm');
  }
  if (ts.isExternalModuleReference(node) && !(node.parent as ts.ImportEqualsDeclaration).isTypeOnly) {
    return unsupported(node.parent, '"import = require()"', 'write an ES import');
  }
  if (ts.isExportAssignment(node) && node.isExportEquals)
    return unsupported(node, '"export ="', 'write "export default"');
  if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isNamespaceExport(node)) {
    const names = ts.isNamespaceExport(node) ? [node.name] : [node.name, node.propertyName];
    const odd = names.find((name) => name && (ts.isStringLiteral(name) || !isIdentifierName(name.text)));
    if (odd) return unsupported(odd, 'a module export whose name is not a plain identifier', 'rename it');
  }
  if (ts.isExportDeclaration(node) && !node.exportClause && !node.isTypeOnly) {
    const { text } = node.moduleSpecifier as ts.StringLiteral;
    if (!project.resolveSource(text, node.getSourceFile().fileName) && !isRelative(text)) {
      return unsupported(node, '"export *" from another package', 'list the names to export');
    }
  }
  return undefined;
}

/** `format` is absent when it is still to be chosen to suit the code. */
export function refuseUnsupportedSyntax(project: Project, format: Format | undefined): void {
  const problems: Diagnostic[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.canHaveModifiers(node) && ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword))
      return;
    const problem = findProblem(project, node, format);
    if (problem) problems.push(problem);
    else ts.forEachChild(node, visit);
  };
  project.sources.forEach(visit);
  if (problems.length) throw new ClosurizeError(problems);
}
