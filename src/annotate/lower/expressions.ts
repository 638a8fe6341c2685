// What the shields of a build cannot do for annotated modules: they need either the types, or a step after Closure.
import ts from '#typescript';
import { MARKER } from '../../closure/shield-modules.js';
import { MARK_PREFIX } from '../../emit/marks.js';
import { bottomUp, inPlaceOf } from '../../emit/rewrite.js';
import { isIdentifierName } from '../../jsdoc/identifiers.js';
import { hasNeedlessEscape } from '../../closure/shields/regexps.js';
import type { Verdicts } from '../../names/verdicts.js';
import type { Project } from '../../project/project.js';
import { unaliased } from '../../surface/exports.js';
import { isPackageStar } from '../unsupported.js';

const { factory } = ts;

/**
 * Closure rejects the `v` flag, and `d` below ES2022, and drops needless escapes, which `source` shows:
 *
 *     /[\p{L}--a]/v   →   new RegExp("[\\p{L}--a]", "v")
 */
export const lowerRegExps = bottomUp((node) => {
  if (!ts.isRegularExpressionLiteral(node)) return node;
  const end = node.text.lastIndexOf('/');
  const parts = [node.text.slice(1, end), node.text.slice(end + 1)];
  if (!/[dv]/.test(parts[1]!) && !hasNeedlessEscape(parts[0]!)) return node;
  const texts = parts.map((part) => factory.createStringLiteral(part));
  return inPlaceOf(factory.createNewExpression(factory.createIdentifier('RegExp'), undefined, texts), node);
});

/** Closure must know each export of a module:   export * from 'pkg'   →   export { open, close } from 'pkg' */
export function listPackageExports(project: Project): ts.TransformerFactory<ts.SourceFile> {
  const { checker } = project;
  const list = (statement: ts.Statement): ts.Statement => {
    const source = ts.getOriginalNode(statement);
    if (!source.parent || !isPackageStar(project, source)) return statement;
    const own = new Set(checker.getExportsOfModule(checker.getSymbolAtLocation(source.parent)!));
    const isValue = (symbol: ts.Symbol): boolean =>
      (unaliased(checker, symbol).flags & ts.SymbolFlags.Value & ~ts.SymbolFlags.ConstEnum) !== 0 &&
      !symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    const names = checker
      .getExportsOfModule(checker.getSymbolAtLocation(source.moduleSpecifier!)!)
      .filter((symbol) => own.has(symbol) && isValue(symbol) && isIdentifierName(symbol.name))
      .map(({ name }) => factory.createExportSpecifier(false, undefined, name));
    const { moduleSpecifier, attributes } = statement as ts.ExportDeclaration;
    return factory.updateExportDeclaration(
      statement as ts.ExportDeclaration,
      undefined,
      false,
      factory.createNamedExports(names),
      moduleSpecifier,
      attributes,
    );
  };
  return () => (file) =>
    factory.updateSourceFile(
      file,
      ts.setTextRange(factory.createNodeArray(file.statements.map(list)), file.statements),
    );
}

/** Tells the shields whose `length` is read, and whose nothing can see. */
export function markArities(verdicts: Verdicts): ts.TransformerFactory<ts.SourceFile> {
  return bottomUp((node, source) => {
    if (!ts.isParameter(source) || source.parent?.parameters.at(-1) !== source) return node;
    const arity = verdicts.arityOf(source.parent);
    if (arity === 'visible') return node;
    const text = MARK_PREFIX + (arity === 'read' ? 'counted' : 'uncounted');
    return ts.setSyntheticLeadingComments(node, [
      { kind: ts.SyntaxKind.MultiLineCommentTrivia, text, pos: -1, end: -1 },
    ]);
  });
}

/** A call that is a whole statement was written for its effect, whatever `@nosideeffects` claims of the function. */
export function keepStatementCalls(checker: ts.TypeChecker): ts.TransformerFactory<ts.SourceFile> {
  return bottomUp((node, source) => {
    if (!ts.isExpressionStatement(node) || !ts.isExpressionStatement(source) || !source.parent) return node;
    const call = source.expression;
    const signatures = ts.isCallExpression(call) ? checker.getTypeAtLocation(call.expression).getCallSignatures() : [];
    const claimsNoEffect = signatures.some(
      ({ declaration }) =>
        declaration && ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'nosideeffects'),
    );
    if (!claimsNoEffect || source.getFullText().includes('@pureOrBreakMyCode')) return node;
    const kept = factory.createCallExpression(factory.createIdentifier(MARKER), undefined, [node.expression]);
    return factory.updateExpressionStatement(node, kept);
  });
}
