import ts from '#typescript';
import { isDynamicImport, isImportMeta } from './unsupported.js';

/** What a module's JavaScript mentions. */
export interface Survey {
  /** Names after a dot, and keys without quotes. */
  properties: Set<string>;
  /** Those of them in TypeScript's helper functions, which also spell them as strings. */
  helperProperties: Set<string>;
  strings: Set<string>;
  /** The names of variables that are read or written, and of those that are declared, in any scope. */
  used: Set<string>;
  declared: Set<string>;
  /** Variables that are used other than before a dot. */
  escaping: Set<string>;
  /** The name under which each top-level variable is exported. */
  exportNames: Map<string, string>;
  dynamicImports: ts.CallExpression[];
  importMetas: ts.Node[];
  /** Each `(this && this.__helper) || ` in front of one of TypeScript's helpers. */
  helperGuards: ts.BinaryExpression[];
}

function helperGuardOf(statement: ts.Statement): ts.BinaryExpression | undefined {
  let value = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0]?.initializer : undefined;
  if (!value?.getText().startsWith('(this && this.__')) return undefined;
  while (ts.isBinaryExpression(value) && ts.isBinaryExpression(value.left)) value = value.left;
  return ts.isBinaryExpression(value) ? value : undefined;
}

function exportsIn(statement: ts.Statement): [local: string, exported: string][] {
  if (ts.isExportAssignment(statement)) {
    return ts.isIdentifier(statement.expression) ? [[statement.expression.text, 'default']] : [];
  }
  if (ts.isExportDeclaration(statement)) {
    const { exportClause, moduleSpecifier } = statement;
    if (moduleSpecifier || !exportClause || !ts.isNamedExports(exportClause)) return [];
    return exportClause.elements.map(({ name, propertyName }) => [(propertyName ?? name).text, name.text]);
  }
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement as ts.DeclarationStatement];
  return declarations.flatMap((declaration): [string, string][] => {
    const flags = ts.getCombinedModifierFlags(declaration);
    if (!(flags & ts.ModifierFlags.Export) || !declaration.name || !ts.isIdentifier(declaration.name)) return [];
    return [[declaration.name.text, flags & ts.ModifierFlags.Default ? 'default' : declaration.name.text]];
  });
}

export function survey(output: ts.SourceFile): Survey {
  const found: Survey = {
    properties: new Set(),
    helperProperties: new Set(),
    strings: new Set(),
    used: new Set(),
    declared: new Set(),
    escaping: new Set(),
    exportNames: new Map(output.statements.flatMap(exportsIn)),
    dynamicImports: [],
    importMetas: [],
    helperGuards: [],
  };
  const noteIdentifier = (node: ts.Identifier, properties: Set<string>): void => {
    const { parent, text } = node;
    const { name, propertyName, label } = parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
    const isKeyed =
      ts.isPropertyAccessExpression(parent) || ts.isClassElement(parent) || ts.isObjectLiteralElement(parent);
    const isShorthand = ts.isBindingElement(parent) && !propertyName && ts.isObjectBindingPattern(parent.parent);
    const isKey = name === node ? isKeyed || isShorthand : ts.isBindingElement(parent) && propertyName === node;
    if (isKey) properties.add(text);
    if (label === node || ts.isMetaProperty(parent) || ts.isNamespaceExport(parent)) return;
    if (ts.isExportSpecifier(parent)) found.escaping.add(text);
    else if (name === node && !isKeyed) found.declared.add(text);
    else if (ts.isShorthandPropertyAssignment(parent) || (!isKey && propertyName !== node)) {
      found.used.add(text);
      if (!ts.isPropertyAccessExpression(parent)) found.escaping.add(text);
    }
  };
  for (const statement of output.statements) {
    const guard = helperGuardOf(statement);
    if (guard) found.helperGuards.push(guard);
    const visit = (node: ts.Node): void => {
      if (node === guard?.left) return;
      if (ts.isIdentifier(node)) noteIdentifier(node, guard ? found.helperProperties : found.properties);
      else if (ts.isStringLiteralLike(node)) found.strings.add(node.text);
      else if (isDynamicImport(node)) found.dynamicImports.push(node);
      else if (isImportMeta(node)) found.importMetas.push(node);
      ts.forEachChild(node, visit);
    };
    visit(statement);
  }
  return found;
}
