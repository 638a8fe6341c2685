// Enum members become their values, and the enum a literal that is dropped when nothing else reads it:
//
//   enum Gear { Low = 1 }  shift(Gear.Low)      →      var Gear = { "Low": 1, 1: "Low" };  shift(1)
import ts from '#typescript';
import { constantOf, isPlainEnum } from '../project/typescript/constants.js';
import type { Project } from '../project/project.js';
import { bottomUp, inPlaceOf } from './rewrite.js';

const { factory } = ts;

function literal(value: string | number): ts.Expression {
  if (typeof value === 'string') return factory.createStringLiteral(value);
  if (value < 0 || Object.is(value, -0))
    return factory.createPrefixUnaryExpression(ts.SyntaxKind.MinusToken, literal(-value));
  return factory.createNumericLiteral(value);
}

function asObject(checker: ts.TypeChecker, declaration: ts.EnumDeclaration): ts.Statement {
  const entries = new Map<string, string | number>();
  for (const member of declaration.members) {
    const [name, value] = [checker.getSymbolAtLocation(member.name)!.name, checker.getConstantValue(member)!];
    entries.set(name, value);
    if (typeof value === 'number') entries.set(String(value), name);
  }
  const properties = [...entries].map(([key, value]) =>
    factory.createPropertyAssignment(factory.createStringLiteral(key), literal(value)),
  );
  const variable = factory.createVariableDeclaration(
    declaration.name,
    undefined,
    undefined,
    factory.createObjectLiteralExpression(properties),
  );
  const modifiers = declaration.modifiers?.filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
  return inPlaceOf(factory.createVariableStatement(modifiers, [variable]), declaration);
}

export function inlineEnums({ checker, program }: Project): ts.TransformerFactory<ts.SourceFile> {
  const { preserveConstEnums, isolatedModules, verbatimModuleSyntax } = program.getCompilerOptions();
  const erasesConstEnums = !preserveConstEnums && !isolatedModules && !verbatimModuleSyntax;
  return bottomUp((node, original) => {
    if (ts.isEnumDeclaration(original)) {
      const flags = ts.getCombinedModifierFlags(original);
      const isErased = flags & ts.ModifierFlags.Ambient || (flags & ts.ModifierFlags.Const && erasesConstEnums);
      return !isErased && isPlainEnum(checker, original) ? asObject(checker, original) : original;
    }
    if (!ts.isPropertyAccessExpression(original) && !ts.isElementAccessExpression(original)) return node;
    const value = constantOf(checker, original);
    return value === undefined ? node : inPlaceOf(factory.createParenthesizedExpression(literal(value)), node);
  });
}
