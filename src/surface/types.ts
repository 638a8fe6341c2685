// Questions about a type or a symbol that the checker's public API does not answer in one call.
import ts from '#typescript';

export function isReference(type: ts.Type): type is ts.TypeReference {
  return !!(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference);
}

export function isCallable(type: ts.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

export function objectFlagsOf(type: ts.Type): ts.ObjectFlags {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : ts.ObjectFlags.None;
}

/** The class or interface that a type is an instance of. */
export function classOrInterfaceOf(type: ts.Type): ts.InterfaceType | undefined {
  const target = isReference(type) ? type.target : type;
  return target.isClassOrInterface() ? target : undefined;
}

export function isThisType(type: ts.Type): boolean {
  return type.isTypeParameter() && (type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) !== 0;
}

/** The types that a type is written in terms of, without looking at its members. */
export function operandsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const operands = [...(type.aliasTypeArguments ?? [])];
  if (type.isUnionOrIntersection()) operands.push(...type.types);
  else if (isReference(type)) operands.push(...checker.getTypeArguments(type));
  else if (type.isIndexType()) operands.push(type.type);
  else if (type.flags & ts.TypeFlags.IndexedAccess) {
    operands.push((type as ts.IndexedAccessType).objectType, (type as ts.IndexedAccessType).indexType);
  } else if (type.flags & ts.TypeFlags.Conditional) {
    operands.push((type as ts.ConditionalType).checkType, (type as ts.ConditionalType).extendsType);
  } else if (type.flags & ts.TypeFlags.Substitution) operands.push((type as ts.SubstitutionType).baseType);
  return operands;
}

/** The types that a class, interface or intersection takes members from. */
export function basesOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const bases = type.isClassOrInterface() ? checker.getBaseTypes(type) : type.isIntersection() ? [type] : [];
  return bases.flatMap((base) => (base.isIntersection() ? base.types : [base]));
}

export function isFromLibrary(program: ts.Program, symbol: ts.Symbol): boolean {
  return symbol.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile())) ?? false;
}

/** The member's name, unless its key is a symbol or a `#name`. */
export function stringKeyOf(member: ts.Symbol): string | undefined {
  return /^__[@#]/.test(member.escapedName as string) ? undefined : member.name;
}
