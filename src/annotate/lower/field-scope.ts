// Lowering moves a field's initialiser into the constructor, whose variables may hide those that it uses. They give way:
//
//   label = size; constructor(size) { … size … }      →      constructor(size$) { this.label = (size); … size$ … }
import type { Variable } from 'eslint-scope';
import ts from '#typescript';
import { bottomUp } from '../../emit/rewrite.js';
import { unusedName } from '../../jsdoc/identifiers.js';
import { Edits } from '../../syntax/edits.js';
import { Tree, type Node } from '../../syntax/tree.js';

const { factory } = ts;

/** On each side of an initialiser. The first is followed by the names that the constructor must not hide from it. */
const MARK = 'closurize-outer:';

function identifiersIn(root: ts.Node, counts: (name: ts.Identifier) => boolean): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && counts(node)) names.add(node.text);
    if (!ts.isPartOfTypeNode(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return names;
}

function isDeclared(name: ts.Identifier): boolean {
  const { parent } = name;
  const isKey = ts.isPropertyAccessExpression(parent) || ts.isObjectLiteralElement(parent) || ts.isClassElement(parent);
  return !isKey && (parent as ts.NamedDeclaration).name === name;
}

function isRead(name: ts.Identifier): boolean {
  return (name.parent as ts.NamedDeclaration).name !== name || ts.isShorthandPropertyAssignment(name.parent);
}

export const markOuterNames = bottomUp((node, source) => {
  if (!ts.isPropertyDeclaration(node) || !node.initializer || !source.parent) return node;
  const field = source as ts.PropertyDeclaration;
  const constructor = field.parent.members.findLast(ts.isConstructorDeclaration);
  if (!constructor || !field.initializer || ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Static) return node;
  const read = identifiersIn(field.initializer, isRead);
  const hidden = read.size ? [...identifiersIn(constructor, isDeclared)].filter((name) => read.has(name)) : [];
  if (!hidden.length) return node;
  const value = factory.createParenthesizedExpression(node.initializer);
  ts.addSyntheticLeadingComment(value, ts.SyntaxKind.MultiLineCommentTrivia, MARK + hidden.join());
  ts.addSyntheticTrailingComment(value, ts.SyntaxKind.MultiLineCommentTrivia, MARK);
  return factory.updatePropertyDeclaration(node, node.modifiers, node.name, undefined, undefined, value);
});

export function unhideOuterNames(code: string): Edits | undefined {
  if (!code.includes(MARK)) return undefined;
  const edits = new Edits(new Tree(code));
  const { tree } = edits;
  const open: { start: number; names: string[] }[] = [];
  const hiding = new Set<Variable>();
  const outerUses = new Set<Node>();
  for (const mark of tree.comments.filter(({ value }) => value.startsWith(MARK))) {
    edits.replace(mark, '');
    if (mark.value !== MARK) {
      open.push({ start: mark.start, names: mark.value.slice(MARK.length).split(',') });
      continue;
    }
    const { start, names } = open.pop()!;
    const holds = (node: Node): boolean => node.start < start && mark.end <= node.end;
    const constructor = tree
      .all('MethodDefinition')
      .filter(holds)
      .sort((a, b) => b.start - a.start)[0]!;
    const isInside = (node: Node): boolean => start < node.start && node.end <= mark.start;
    for (const scope of tree.scopes.scopes.filter(({ block }) => holds(block as Node))) {
      if ((scope.block as Node).start < constructor.start) continue;
      for (const variable of scope.variables.filter(({ name }) => names.includes(name))) {
        const uses = variable.references.map(({ identifier }) => identifier as Node).filter(isInside);
        uses.forEach((use) => outerUses.add(use));
        if (uses.length) hiding.add(variable);
      }
    }
  }
  for (const { name, identifiers, references } of hiding) {
    const renamed = unusedName(`${name}$`, (each) => code.includes(each));
    for (const node of new Set([...identifiers, ...references.map(({ identifier }) => identifier)] as Node[]))
      if (!outerUses.has(node)) edits.renameVariable(node, renamed);
  }
  return edits;
}
