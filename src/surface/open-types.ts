import ts from '#typescript';
import type { Project } from '../project/project.js';

const CONTAINER =
  /^(Readonly)?(Array|Map|Set|Weak(Map|Set|Ref)|(Array|Promise)Like|Promise|(Async)?(Iterable|Iterator|IterableIterator|IteratorObject|Generator)|(Array|Map|Set)Iterator|Iterator(Yield|Return)Result)$/;

export function isReference(type: ts.Type): type is ts.TypeReference {
  return !!(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference);
}

/** What an array, a tuple or one of the platform's collections, promises and iterators holds. */
export function contentsOf({ checker, program }: Project, type: ts.Type): readonly ts.Type[] | undefined {
  if (!isReference(type)) return undefined;
  if (checker.isTupleType(type)) return checker.getTypeArguments(type);
  const [declaration] = type.symbol?.declarations ?? [];
  if (
    !declaration ||
    !CONTAINER.test(type.symbol.name) ||
    !program.isSourceFileDefaultLibrary(declaration.getSourceFile())
  )
    return undefined;
  // An iterator's further arguments are `any` by default, and stand for values that hardly any has.
  return checker.getTypeArguments(type).slice(0, type.symbol.name.endsWith('Map') ? 2 : 1);
}

export function isCallable(type: ts.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

const PRIMITIVE =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BigIntLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.ESSymbolLike |
  ts.TypeFlags.VoidLike |
  ts.TypeFlags.Null |
  ts.TypeFlags.Never |
  ts.TypeFlags.Index;

export function isPrimitive(type: ts.Type): boolean {
  return !!(type.flags & PRIMITIVE);
}
