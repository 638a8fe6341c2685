import ts from '#typescript';

const isFinite = (value: string | number | undefined): boolean => typeof value === 'string' || Number.isFinite(value);

/** The symbol that a path of modules, namespaces and enums names. It asks for no type, which would check the code. */
function namedSymbol(checker: ts.TypeChecker, node: ts.Expression): ts.Symbol | undefined {
  const isMember = ts.isPropertyAccessExpression(node);
  if (isMember ? !namedSymbol(checker, node.expression) : !ts.isIdentifier(node)) return undefined;
  const symbol = checker.getSymbolAtLocation(node);
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return target && target.flags & (ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule) ? target : undefined;
}

/** The value of `Enum.Member`. Enums that are only declared may differ at run time, unless they are `const`. */
export function constantOf(
  checker: ts.TypeChecker,
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): string | number | undefined {
  const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  if (ts.isElementAccessExpression(node) && !ts.isStringLiteralLike(key)) return undefined;
  // A variable whose type is `typeof Enum` may hold another object.
  const owner = namedSymbol(checker, node.expression);
  if (!owner || !(owner.flags & ts.SymbolFlags.Enum)) return undefined;
  const member = checker.getSymbolAtLocation(key)?.valueDeclaration;
  if (!member || !ts.isEnumMember(member)) return undefined;
  const flags = ts.getCombinedModifierFlags(member.parent);
  const isDeclared = flags & ts.ModifierFlags.Ambient || member.getSourceFile().isDeclarationFile;
  if (isDeclared && !(flags & ts.ModifierFlags.Const)) return undefined;
  const value = checker.getConstantValue(member);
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
