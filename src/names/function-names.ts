import ts from '#typescript';
import type { Project } from '../project/project.js';

type Nameable = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction | ts.ClassLikeDeclaration;

function isNameable(node: ts.Node): node is Nameable {
  return (
    (ts.isFunctionDeclaration(node) && !!node.body) ||
    ts.isFunctionExpression(node) ||
    ts.isArrowFunction(node) ||
    ts.isClassLike(node)
  );
}

/** The `name` that the language gives a function, or undefined where a computed key decides it. */
function nameAtRunTime(node: Nameable): string | undefined {
  if (node.name) return node.name.text;
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) return 'default';
  let value: ts.Node = node;
  while (
    ts.isParenthesizedExpression(value.parent) ||
    ts.isAssertionExpression(value.parent) ||
    ts.isSatisfiesExpression(value.parent) ||
    ts.isNonNullExpression(value.parent)
  )
    value = value.parent;
  const { parent } = value;
  if (ts.isExportAssignment(parent)) return 'default';
  if (ts.isBinaryExpression(parent)) {
    const isAssigned = /^(\|\||&&|\?\?)?=$/.test(parent.operatorToken.getText()) && ts.isIdentifier(parent.left);
    return isAssigned ? (parent.left as ts.Identifier).text : '';
  }
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name.text;
  const isHolder =
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent);
  if (!isHolder) return '';
  return ts.isComputedPropertyName(parent.name) ? undefined : 'text' in parent.name ? parent.name.text : '';
}

function allNameable({ sources }: Project): Nameable[] {
  const found: Nameable[] = [];
  const visit = (node: ts.Node): void => {
    if (isNameable(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  for (const file of sources) visit(file);
  return found;
}

/** Linking renames a top-level function whose name another module uses too. */
function withSharedNames(nodes: Nameable[]): Nameable[] {
  const topLevel = nodes.filter(
    (node) =>
      !ts.findAncestor(
        node.parent,
        (each) => ts.isFunctionLike(each) || ts.isClassLike(each) || ts.isObjectLiteralExpression(each),
      ),
  );
  const counts = new Map<string | undefined, number>();
  for (const name of topLevel.map(nameAtRunTime)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return topLevel.filter((node) => {
    const name = nameAtRunTime(node);
    return name && (counts.get(name)! > 1 || name === 'default' || name in globalThis);
  });
}

/** The functions and classes whose `name` has to be set, with that name.  */
export function functionNamesToKeep(project: Project, read: ReadonlySet<ts.Node> | undefined): Map<ts.Node, string> {
  const { level, keepNames } = project.options;
  let nodes = [...(read ?? [])].filter(isNameable);
  if (level !== 'advanced') nodes = withSharedNames(allNameable(project));
  else if (keepNames) nodes = [...nodes, ...allNameable(project).filter(nameAtRunTime)];
  return new Map(nodes.flatMap((node) => (nameAtRunTime(node) === undefined ? [] : [[node, nameAtRunTime(node)!]])));
}
