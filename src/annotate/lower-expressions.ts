//   /[\p{L}--a]/v      →      new RegExp("[\\p{L}--a]", "v")
//   DEBUG              →      (false)                            with --define DEBUG=false
import ts from '#typescript';
import { bottomUp, inPlaceOf } from '../emit/rewrite.js';
import type { Project } from '../project/project.js';
import { isAmbient, isAssignedTo } from './lower-types.js';

const { factory } = ts;

/** The dotted path that an expression spells, if it starts at a global or at `import.meta`. */
function globalPathOf(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  if (ts.isMetaProperty(node)) return node.getText();
  if (ts.isPropertyAccessExpression(node)) {
    const owner = globalPathOf(checker, node.expression);
    return owner && `${owner}.${node.name.text}`;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const symbol = checker.resolveName(node.text, node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  return (symbol?.declarations ?? []).every(isAmbient) ? node.text : undefined;
}

export function lowerExpressions({ checker, options }: Project): ts.TransformerFactory<ts.SourceFile> {
  const definitions = new Map(Object.entries(options.define));
  const lastNames = new Set([...definitions.keys()].map((key) => key.split('.').at(-1)));
  const definitionOf = (node: ts.Node): ts.Expression | undefined => {
    const last = ts.isPropertyAccessExpression(node) ? node.name : node;
    if (!ts.isIdentifier(last) || !lastNames.has(last.text)) return undefined;
    const code = definitions.get(globalPathOf(checker, node) ?? '');
    // The emitter prints an identifier's text as it is, and the options have checked that this is one expression.
    return code && !isAssignedTo(node) ? inPlaceOf(factory.createIdentifier(`(${code})`), node) : undefined;
  };

  return bottomUp((node, source) => {
    if (ts.isRegularExpressionLiteral(node)) {
      const end = node.text.lastIndexOf('/');
      const parts = [node.text.slice(1, end), node.text.slice(end + 1)];
      if (!/[dv]/.test(parts[1]!)) return node;
      const texts = parts.map((part) => factory.createStringLiteral(part));
      return inPlaceOf(factory.createNewExpression(factory.createIdentifier('RegExp'), undefined, texts), node);
    }
    if (!definitions.size || !source.parent) return node;
    if (ts.isShorthandPropertyAssignment(source)) {
      const value = definitionOf(source.name);
      return value ? factory.createPropertyAssignment(source.name.text, value) : node;
    }
    const { name, propertyName, label } = source.parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
    return [name, propertyName, label].includes(source) ? node : (definitionOf(source) ?? node);
  });
}
