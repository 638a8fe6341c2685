import ts from '#typescript';

const isFinite = (value: string | number | undefined): boolean => typeof value === 'string' || Number.isFinite(value);

function isPath(node: ts.Expression): boolean {
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isPath(node.expression));
}

/** The value of `Enum.Member`. Enums that are only declared may differ at run time, unless they are `const`. */
export function constantOf(
  checker: ts.TypeChecker,
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): string | number | undefined {
  const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  if (!isPath(node.expression) || (ts.isElementAccessExpression(node) && !ts.isStringLiteralLike(key)))
    return undefined;
  const member = checker.getSymbolAtLocation(key)?.valueDeclaration;
  if (!member || !ts.isEnumMember(member)) return undefined;
  const flags = ts.getCombinedModifierFlags(member.parent);
  const isDeclared = flags & ts.ModifierFlags.Ambient || member.getSourceFile().isDeclarationFile;
  if (isDeclared && !(flags & ts.ModifierFlags.Const)) return undefined;
  // A variable whose type is `typeof Enum` may hold another object.
  const owner = checker.getSymbolAtLocation(node.expression);
  const target = owner && owner.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(owner) : owner;
  const value = target && target.flags & ts.SymbolFlags.Enum ? checker.getConstantValue(member) : undefined;
  return isFinite(value) ? value : undefined;
}

/** Whether an object literal can stand for the enum: it is at the top of a module, whole, and constant. */
export function isPlainEnum(checker: ts.TypeChecker, declaration: ts.EnumDeclaration): boolean {
  return (
    ts.isSourceFile(declaration.parent) &&
    checker.getSymbolAtLocation(declaration.name)?.declarations?.length === 1 &&
    declaration.members.every(
      (member) => isFinite(checker.getConstantValue(member)) && !member.name.getText().includes('__proto__'),
    )
  );
}
