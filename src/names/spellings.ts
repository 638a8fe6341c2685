import ts from '#typescript';
import type { Project } from '../project/project.js';

/** Where the sources write property names. */
export interface Spellings {
  /** Identifiers in emitted code, by name. */
  identifiers: Map<string, ts.Identifier[]>;
  /** Those names, and the ones in quotes. */
  all: Set<string>;
}

export function propertyNameOf(node: ts.Node): ts.Node | undefined {
  if (
    ts.isPropertyAccessExpression(node) ||
    ts.isClassElement(node) ||
    ts.isObjectLiteralElement(node) ||
    ts.isEnumMember(node)
  )
    return node.name;
  if (ts.isElementAccessExpression(node))
    return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression : undefined;
  if (ts.isBindingElement(node))
    return ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken
      ? (node.propertyName ?? node.name)
      : undefined;
  if (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent)) return node.name;
  return ts.isComputedPropertyName(node) && ts.isStringLiteralLike(node.expression) ? node.expression : undefined;
}

export function findSpellings({ sources }: Project): Spellings {
  const spellings: Spellings = { identifiers: new Map(), all: new Set() };
  const visit = (node: ts.Node): void => {
    const isType = (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) || ts.isInterfaceDeclaration(node);
    if (
      isType ||
      (ts.canHaveModifiers(node) && node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword))
    )
      return;
    const name = propertyNameOf(node);
    if (name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name))) spellings.all.add(name.text);
    if (name && ts.isIdentifier(name)) {
      if (!spellings.identifiers.has(name.text)) spellings.identifiers.set(name.text, []);
      spellings.identifiers.get(name.text)!.push(name);
    }
    // A string can name an export through its module's or namespace's object.
    const declared =
      ts.isVariableDeclaration(node) || ts.isDeclarationStatement(node) || ts.isExportSpecifier(node)
        ? node.name
        : undefined;
    if (
      declared &&
      ts.isIdentifier(declared) &&
      (ts.isExportSpecifier(node) || ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Export)
    )
      spellings.all.add(declared.text);
    ts.forEachChild(node, visit);
  };
  for (const file of sources) visit(file);
  return spellings;
}
