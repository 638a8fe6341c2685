// TypeScript leaves its own CommonJS syntax as CommonJS, which cannot be linked with ES modules:
//
//   import fs = require('fs');     →  import fs from 'fs';
//   import all = require('./all'); →  import * as all from './all';
//   export = value;                →  export default value;
import ts from '#typescript';

const { factory } = ts;

/** Whether `require` gives one value, which an ES module sees as the default export. An untyped module may. */
export function exportsOneValue(checker: ts.TypeChecker, specifier: ts.Expression): boolean {
  const module = checker.getSymbolAtLocation(specifier);
  const isAmbient = module?.declarations?.some(ts.isModuleDeclaration);
  return (
    !module?.exports ||
    module.exports.has(ts.InternalSymbolName.ExportEquals) ||
    Boolean(isAmbient && !module.exports.has(ts.InternalSymbolName.Default))
  );
}

function asImport(
  checker: ts.TypeChecker,
  { name }: ts.ImportEqualsDeclaration,
  specifier: ts.StringLiteral,
): ts.Statement {
  const local = factory.createIdentifier(name.text);
  const clause = exportsOneValue(checker, specifier)
    ? factory.createImportClause(undefined, local, undefined)
    : factory.createImportClause(undefined, undefined, factory.createNamespaceImport(local));
  return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(specifier.text));
}

function asModuleSyntax(checker: ts.TypeChecker, statement: ts.Statement): ts.Statement {
  const written = ts.getOriginalNode(statement);
  if (ts.isVariableStatement(statement) && ts.isImportEqualsDeclaration(written)) {
    const reference = written.moduleReference;
    const specifier = ts.isExternalModuleReference(reference) ? reference.expression : undefined;
    if (specifier && ts.isStringLiteral(specifier))
      return ts.setTextRange(asImport(checker, written, specifier), written);
  }
  if (ts.isExpressionStatement(statement) && ts.isExportAssignment(written) && written.isExportEquals) {
    const assigned = (statement.expression as ts.BinaryExpression).right;
    return ts.setTextRange(factory.createExportDefault(assigned), written);
  }
  return statement;
}

/** An `after` transformer, since by then the imports that only types use are gone. */
export function toModuleSyntax(checker: ts.TypeChecker): ts.TransformerFactory<ts.SourceFile> {
  return () => (file) => {
    const statements = file.statements.map((statement) => asModuleSyntax(checker, statement));
    if (statements.every((statement, at) => statement === file.statements[at])) return file;
    return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(statements), file.statements));
  };
}
