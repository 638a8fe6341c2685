import ts from '#typescript';
import { leadingComments } from '../surface/visibility.js';

export function modifiersOf(symbol: ts.Symbol): ts.ModifierFlags {
  const declaration = symbol.valueDeclaration ?? symbol.declarations?.[0];
  return declaration ? ts.getCombinedModifierFlags(declaration) : ts.ModifierFlags.None;
}

/** The member whose key is `Symbol[name]`. */
export function wellKnownMember(type: ts.Type, name: string): ts.Symbol | undefined {
  return type.getProperties().find((member) => (member.escapedName as string).startsWith(`__@${name}@`));
}

/** The program is parsed without its doc comments, so the few that matter are parsed here. */
function deprecatedTagOf(declaration: ts.Node): ts.JSDocDeprecatedTag | undefined {
  const comments = ts.isSourceFile(declaration) ? '' : leadingComments(declaration);
  if (!comments.includes('@deprecated')) return undefined;
  const { statements } = ts.createSourceFile(
    'doc.ts',
    `${comments}\nclass Documented {}`,
    ts.ScriptTarget.Latest,
    true,
  );
  return ts.getJSDocDeprecatedTag(statements[0]!);
}

/** The text of `@deprecated`, if every one of the declarations has that tag. */
export function deprecationOf(declarations: readonly ts.Node[] = []): string | undefined {
  const tags = declarations.map(deprecatedTagOf);
  if (!tags[0] || tags.includes(undefined)) return undefined;
  return ts.getTextOfJSDocComment(tags[0].comment) ?? '';
}
