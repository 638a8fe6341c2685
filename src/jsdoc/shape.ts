import ts from '#typescript';
import { classOrInterfaceOf, isCallable, objectFlagsOf, operandsOf } from '../surface/types.js';

/** Which kind of Closure type can stand for an object type. */
export type Shape =
  | 'function'
  /** Callable, and with members that must be there. Closure can say that only as `typeof` a declared function. */
  | 'hybrid'
  /** Index signatures only. */
  | 'dictionary'
  | 'record';

export function shapeOf(checker: ts.TypeChecker, type: ts.Type): Shape {
  // A generic instance has the shape of its declaration, whose members are already resolved.
  const declared = classOrInterfaceOf(type) ?? type;
  const properties = declared.getProperties();
  if (isCallable(declared)) {
    const isRequired = (member: ts.Symbol): boolean =>
      !(member.flags & ts.SymbolFlags.Optional) && member.name !== 'prototype';
    return properties.some(isRequired) ? 'hybrid' : 'function';
  }
  return !properties.length && checker.getIndexInfosOfType(declared).length ? 'dictionary' : 'record';
}

/** The type parameters that a class, interface or alias declares itself. */
export function typeParametersOf(checker: ts.TypeChecker, symbol: ts.Symbol): readonly ts.Type[] {
  const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
  if (alias) return alias.typeParameters?.map((node) => checker.getTypeAtLocation(node)) ?? [];
  return classOrInterfaceOf(checker.getDeclaredTypeOfSymbol(symbol))?.localTypeParameters ?? [];
}

const DEEPEST_MENTION = 4;

/** The type parameters that occur near the top of a type. */
export function mentionedTypeParameters(checker: ts.TypeChecker, root: ts.Type): Set<ts.Type> {
  const seen = new Set([root]);
  let level = [root];
  for (let depth = 0; depth < DEEPEST_MENTION; depth++) {
    const next = level.flatMap((type) => {
      const isUnnamed = !type.aliasSymbol && objectFlagsOf(type) & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped);
      if (!isUnnamed) return operandsOf(checker, type);
      const signatures = type.getCallSignatures();
      const members = [...type.getProperties(), ...signatures.flatMap((signature) => signature.parameters)];
      return [
        ...members.map((member) => checker.getTypeOfSymbol(member)),
        ...signatures.map((signature) => signature.getReturnType()),
      ];
    });
    level = next.filter((type) => !seen.has(type) && seen.add(type));
  }
  return new Set([...seen].filter((type) => type.flags & ts.TypeFlags.TypeParameter));
}
