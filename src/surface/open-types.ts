import ts from '#typescript';
import type { Project } from '../project/project.js';

const UNTYPED = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive;
const CONTAINER =
  /^(Readonly)?(Array|Map|Set|Weak(Map|Set|Ref)|(Array|Promise)Like|Promise|(Async)?(Iterable|Iterator|IterableIterator|IteratorObject|Generator)|(Array|Map|Set)Iterator|Iterator(Yield|Return)Result)$/;
const DEEPEST = 6;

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

/** Whether a value of this type lets its holder use any name on it: `any`, `object`, `{}` or a dictionary. */
export function isUntyped({ checker }: Project, type: ts.Type): boolean {
  if (type.flags & UNTYPED) return true;
  if (!(type.flags & ts.TypeFlags.Object)) return false;
  const isDictionary = checker.getIndexInfosOfType(type).some(({ keyType }) => !(keyType.flags & ts.TypeFlags.Number));
  return isDictionary || (!type.getProperties().length && !isCallable(type));
}

/**
 * Whether a type fails to list the names that its holder may use, on the value or on what it contains or returns.
 * Named members are not followed: each has an answer of its own.
 */
export function isOpen(project: Project, type: ts.Type, depth = 0): boolean {
  const any = (types: readonly ts.Type[]): boolean => types.some((each) => isOpen(project, each, depth + 1));
  if (depth > DEEPEST) return true;
  if (type.isUnionOrIntersection())
    return !type.types.some((each) => type.isIntersection() && isPrimitive(each)) && any(type.types);
  if (isPrimitive(type)) return false;
  if (type.flags & ts.TypeFlags.TypeParameter)
    return !(type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface));
  if (!(type.flags & ts.TypeFlags.Object)) return true;
  const contents = contentsOf(project, type);
  if (contents) return any(contents);
  if (isUntyped(project, type)) return true;
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  const elements = type.getNumberIndexType();
  if (any([...signatures.map((signature) => signature.getReturnType()), ...(elements ? [elements] : [])])) return true;
  // The members of others' types are not part of our surface.
  const file = type.symbol?.declarations?.[0]?.getSourceFile();
  const isMapped = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
  return (
    !isMapped && !!file && !project.sources.has(file) && file !== project.typesFile && type.getProperties().length > 0
  );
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
