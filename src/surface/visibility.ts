import ts from '#typescript';
import type { Project } from '../project/project.js';

/** The comments before a declaration, or before the statement that holds a variable. */
export function leadingComments(declaration: ts.Node): string {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  if (node.pos < 0) return '';
  const { text } = node.getSourceFile();
  const ranges = [
    ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
    ...(ts.isParameter(node) ? (ts.getTrailingCommentRanges(text, node.pos) ?? []) : []),
  ];
  return ranges.map(({ pos, end }) => text.slice(pos, end)).join('\n');
}

/** TypeScript itself looks for the word in any leading comment, and not for a tag. */
export function saysInternal(declaration: ts.Node): boolean {
  return leadingComments(declaration).includes('@internal');
}

/** Whether `stripInternal` leaves this declaration out of the `.d.ts`. */
export function isStripped({ program }: Pick<Project, 'program'>, declaration: ts.Node): boolean {
  return (
    !!program.getCompilerOptions().stripInternal &&
    !declaration.getSourceFile().isDeclarationFile &&
    saysInternal(declaration)
  );
}

export function isPrivate(declaration: ts.Declaration): boolean {
  return !!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private);
}

export function isDeclareKeyword(modifier: ts.ModifierLike): boolean {
  return modifier.kind === ts.SyntaxKind.DeclareKeyword;
}

/** The `declare` statement or field that holds a node. */
export function enclosingDeclare(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => ts.canHaveModifiers(each) && !!each.modifiers?.some(isDeclareKeyword));
}

export function hasTag(node: ts.Node, name: string): boolean {
  return (
    node.pos >= 0 &&
    new RegExp(`/\\*\\*[^]*(?<![\\w\`])@${name}(?![\\w-])`).test(
      node.getSourceFile().text.slice(node.pos, node.getStart()),
    )
  );
}
