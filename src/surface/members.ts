import ts from '#typescript';
import { isRepeatedRow } from '../project/data.js';

export type MemberDeclaration = ts.NamedDeclaration & { name: ts.Identifier | ts.StringLiteral };

export function isMember(node: ts.Node): node is MemberDeclaration {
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
    if (isRepeatedRow(node)) return;
    if (isMember(node)) members.push(node);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(file, visit);
  return members;
}
