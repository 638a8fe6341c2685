import ts from '#typescript';
import { basesOf, classOrInterfaceOf, objectFlagsOf } from '../surface/types.js';
import { builtinTypeOf } from './builtin-types.js';
import { isErasedEnum } from './enums.js';
import { shapeOf, typeParametersOf } from './shape.js';

/** How a named TypeScript type is declared to Closure. */
export type DeclaredKind = 'class' | 'record' | 'enum' | 'typedef';

/** The nearest ancestor that is a class in Closure's own externs, such as `Error` or `HTMLElement`. */
export function builtinBaseOf(program: ts.Program, type: ts.Type, seen = new Set<ts.Type>()): ts.Type | undefined {
  for (const base of basesOf(program.getTypeChecker(), classOrInterfaceOf(type) ?? type)) {
    const target = classOrInterfaceOf(base);
    if (!target || seen.has(target)) continue;
    seen.add(target);
    const builtin = builtinTypeOf(program, target.symbol);
    if (builtin?.kind === 'class' && builtin.name !== 'Object') return base;
    const found = builtin ? undefined : builtinBaseOf(program, target, seen);
    if (found) return found;
  }
  return undefined;
}

/** Whether every instance of an alias has the members that the alias itself shows. */
function isRecordAlias(program: ts.Program, alias: ts.Symbol, kindOfBase: (base: ts.Symbol) => DeclaredKind): boolean {
  const checker = program.getTypeChecker();
  const type = checker.getDeclaredTypeOfSymbol(alias);
  if (type.aliasSymbol !== alias) return false;
  const isGeneric = typeParametersOf(checker, alias).length > 0;
  const isFixedObject = (part: ts.Type): boolean => {
    if (!(part.flags & ts.TypeFlags.Object) || checker.isArrayLikeType(part)) return false;
    const named = classOrInterfaceOf(part);
    if (named)
      return (
        part !== type &&
        !(named.symbol.flags & ts.SymbolFlags.Class) &&
        kindOfBase(named.symbol) !== 'class' &&
        builtinTypeOf(program, named.symbol)?.kind !== 'class'
      );
    return !(isGeneric && objectFlagsOf(part) & ts.ObjectFlags.Mapped);
  };
  return (
    (type.isIntersection() ? type.types : [type]).every(isFixedObject) &&
    !builtinBaseOf(program, type) &&
    shapeOf(checker, type) === 'record' &&
    type.getProperties().length > 0
  );
}

export function declaredKindOf(
  program: ts.Program,
  symbol: ts.Symbol,
  kindOfBase: (base: ts.Symbol) => DeclaredKind,
): DeclaredKind {
  const checker = program.getTypeChecker();
  if (symbol.flags & ts.SymbolFlags.Class) return 'class';
  if (symbol.flags & ts.SymbolFlags.Enum) return isErasedEnum(program, symbol) ? 'typedef' : 'enum';
  if (symbol.flags & ts.SymbolFlags.TypeAlias) return isRecordAlias(program, symbol, kindOfBase) ? 'record' : 'typedef';
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const shape = shapeOf(checker, type);
  if (shape !== 'record') return 'typedef';
  const extendsClass = (base: ts.Type): boolean => {
    const named = classOrInterfaceOf(base);
    return named !== undefined && !builtinTypeOf(program, named.symbol) && kindOfBase(named.symbol) === 'class';
  };
  // Only a class can stand where its base class is expected.
  return builtinBaseOf(program, type) || basesOf(checker, type).some(extendsClass) ? 'class' : 'record';
}
