import ts from '#typescript';
import { plain, union, type ClosureType } from './closure-type.js';

export interface EnumMember {
  name: string;
  /** Absent if it is computed at run time, and then it is a number. */
  value?: string | number;
}

export function enumMembersOf(checker: ts.TypeChecker, symbol: ts.Symbol): EnumMember[] {
  return (symbol.declarations ?? [])
    .filter(ts.isEnumDeclaration)
    .flatMap((declaration) => declaration.members)
    .map((node) => ({
      name: checker.getSymbolAtLocation(node.name)?.name ?? '',
      value: checker.getConstantValue(node),
    }));
}

export function enumValueType(members: readonly EnumMember[]): ClosureType {
  if (!members.length) return plain('number');
  return union(members.map(({ value }) => plain(typeof value === 'string' ? 'string' : 'number')));
}

/** Whether members are meant to be joined with `|`, which to Closure gives a number and no longer the enum. */
export function isBitSet(members: readonly EnumMember[]): boolean {
  const values = new Set(members.map(({ value }) => value).filter((value) => typeof value === 'number'));
  const bits = [...values].filter((value) => value > 0 && (value & (value - 1)) === 0);
  const allBits = bits.reduce((all, bit) => all | bit, 0);
  const isCounting = [1, 2, 3, 4].every((value) => values.has(value)) && Math.max(...bits) <= 2 * values.size;
  return bits.length >= 3 && !isCounting && [...values].filter((value) => value & ~allBits).length <= values.size / 4;
}

/** A const enum has no object at run time, so nothing may invite a caller to read one. */
export function isErasedEnum(program: ts.Program, symbol: ts.Symbol): boolean {
  return (symbol.flags & ts.SymbolFlags.ConstEnum) !== 0 && !program.getCompilerOptions().preserveConstEnums;
}
