// Gives each property to rename a spelling of its own, so that a private `value` does not stay because a public one
// exists:
//
//   this.value = event.value      →      this.value$cz4 = event.value
import ts from '#typescript';
import { bottomUp, inPlaceOf } from './rewrite.js';

const { factory } = ts;

function isPropertyName(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBindingElement(parent)) return parent.propertyName === node;
  const namesProperty =
    ts.isPropertyAccessExpression(parent) || ts.isClassElement(parent) || ts.isObjectLiteralElement(parent);
  return namesProperty && parent.name === node && !ts.isShorthandPropertyAssignment(parent);
}

/** A parameter property names a field and a variable at once, so the variable's uses follow the field. */
function parameterUses(checker: ts.TypeChecker, parameter: ts.ParameterDeclaration): ts.Node[] {
  const uses: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && node.text === (parameter.name as ts.Identifier).text && !isPropertyName(node)) {
      const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
      const symbol = isShorthand
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node);
      if (symbol?.declarations?.includes(parameter)) uses.push(node);
    }
    ts.forEachChild(node, visit);
  };
  visit(parameter.parent);
  return uses;
}

export function respell<Renamed extends object>(
  checker: ts.TypeChecker,
  { renamedAt }: { renamedAt: ReadonlyMap<ts.Node, Renamed> },
  spelling: (property: Renamed) => string,
): ts.TransformerFactory<ts.SourceFile> {
  const variables = new Map<ts.Node, Renamed>();
  for (const [name, property] of renamedAt) {
    if (!ts.isParameter(name.parent)) continue;
    for (const use of [name, ...parameterUses(checker, name.parent)]) variables.set(use, property);
  }
  const spelled = (property: Renamed, name: ts.Node): ts.Identifier =>
    inPlaceOf(factory.createIdentifier(spelling(property)), name);

  return bottomUp((node, original) => {
    if (ts.isIdentifier(node) && original.parent) {
      const property =
        variables.get(original) ??
        (renamedAt.has(original) && isPropertyName(original) ? renamedAt.get(original) : undefined);
      return property ? spelled(property, original) : node;
    }
    if (ts.isShorthandPropertyAssignment(node)) {
      const { name } = original as ts.ShorthandPropertyAssignment;
      const property = renamedAt.get(name);
      if (!property && !variables.has(name)) return node;
      const fallback = node.objectAssignmentInitializer;
      const value = fallback ? factory.createAssignment(node.name, fallback) : node.name;
      return inPlaceOf(factory.createPropertyAssignment(property ? spelled(property, name) : name.text, value), node);
    }
    if (ts.isBindingElement(node) && !node.propertyName) {
      const property = renamedAt.get((original as ts.BindingElement).name);
      if (property)
        return factory.updateBindingElement(node, undefined, spelled(property, node), node.name, node.initializer);
    }
    return node;
  });
}
