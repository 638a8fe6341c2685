// The names that the declarations keep from consumers.
import ts from '#typescript';
import type { Project } from '../project/project.js';
import { isStrippedSymbol } from './exports.js';
import { enclosingDeclare, isPrivate, isStripped } from './visibility.js';

export interface Hidden {
  /** The names that no declaration shows, and no plain object has. */
  everywhere: ReadonlySet<string>;
  /** The members that the project declares for other code to provide, as in `Array.last`. */
  declared: ReadonlySet<string>;
}

export type MemberDeclaration = ts.NamedDeclaration & { name: ts.Identifier | ts.StringLiteral };

function isMember(node: ts.Node): node is MemberDeclaration {
  const isOfKind =
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isObjectLiteralElement(node) ||
    ts.isEnumMember(node) ||
    ts.isParameterPropertyDeclaration(node, node.parent);
  return isOfKind && !!node.name && (ts.isIdentifier(node.name) || ts.isStringLiteral(node.name));
}

/** Every member of a class, a type, a literal or an enum in a file. */
export function membersIn(file: ts.SourceFile): MemberDeclaration[] {
  const members: MemberDeclaration[] = [];
  const visit = (node: ts.Node): void => {
    if (isMember(node)) members.push(node);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(file, visit);
  return members;
}

export function membersOfClass({ members }: ts.ClassLikeDeclaration): MemberDeclaration[] {
  return members
    .flatMap<ts.Node>((member) => (ts.isConstructorDeclaration(member) ? member.parameters : member))
    .filter(isMember);
}

export function isHidden(project: Project, member: ts.Declaration): boolean {
  return isPrivate(member) || isStripped(project, member);
}

/** A literal's member is hidden if it fills one that `stripInternal` leaves out of the literal's type. */
function fillsHidden(project: Project, { name, parent }: MemberDeclaration): boolean {
  const type = ts.isObjectLiteralExpression(parent) ? project.checker.getContextualType(parent) : undefined;
  const member = type && project.checker.getNonNullableType(type).getProperty(name.text);
  return !!member && isStrippedSymbol(project, member);
}

/** `inPlainJavaScript` tells whether bundled code that has no declarations defines a name. */
export function findHidden(
  project: Project,
  members: readonly MemberDeclaration[],
  inPlainJavaScript: (name: string) => boolean,
): Hidden {
  const hidden = new Set(members.filter((member) => isHidden(project, member)));
  const everywhere = new Set([...hidden].map(({ name }) => name.text).filter((name) => !inPlainJavaScript(name)));
  for (const member of members)
    if (everywhere.has(member.name.text) && !hidden.has(member) && !fillsHidden(project, member))
      everywhere.delete(member.name.text);

  const isLocal = (file: ts.SourceFile): boolean =>
    file.isDeclarationFile &&
    !file.fileName.includes('/node_modules/') &&
    !project.program.isSourceFileDefaultLibrary(file);
  const ambient = [
    ...members.filter((member) => enclosingDeclare(member)),
    ...project.program.getSourceFiles().filter(isLocal).flatMap(membersIn),
  ];
  const ownerOf = ({ parent }: ts.Node): string =>
    ts.isInterfaceDeclaration(parent) ? parent.name.text.replace(/^Readonly/, '') : '';
  return { everywhere, declared: new Set(ambient.map((member) => `${ownerOf(member)}.${member.name.text}`)) };
}
