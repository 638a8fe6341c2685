import ts from '#typescript';
import { isFromLibrary } from '../surface/types.js';
import { builtinExterns, type BuiltinType } from './builtin-externs.js';

/** Types of TypeScript's library that Closure knows by another name. */
const CLOSURE_NAMES = new Map([
  ['ArrayLike', 'IArrayLike'],
  ['PromiseLike', 'IThenable'],
  ['IArguments', 'Arguments'],
  ['TemplateStringsArray', 'ITemplateArray'],
  ['RegExpExecArray', 'RegExpResult'],
  ['CallableFunction', 'Function'],
  ['NewableFunction', 'Function'],
  ['NodeListOf', 'NodeList'],
  ['HTMLCollectionOf', 'HTMLCollection'],
  ['Iterator', 'IteratorLike'],
  ['AsyncIterableIterator', 'AsyncIteratorIterable'],
  ['AsyncIteratorObject', 'AsyncIteratorIterable'],
  ...['IterableIterator', 'IteratorObject', 'ArrayIterator', 'MapIterator', 'SetIterator', 'StringIterator'].map(
    (name) => [name, 'IteratorIterable'] as const,
  ),
]);

/** The type in Closure's own externs that stands for a global class or interface. */
export function builtinTypeOf(program: ts.Program, symbol: ts.Symbol): (BuiltinType & { name: string }) | undefined {
  const checker = program.getTypeChecker();
  let name = symbol.name;
  if (isFromLibrary(program, symbol)) {
    name = CLOSURE_NAMES.get(name) ?? checker.getFullyQualifiedName(symbol).replace(/^global\./, '');
  } else if (
    !builtinExterns().types.has(name) ||
    checker.resolveName(name, undefined, ts.SymbolFlags.Type, false) !== symbol
  ) {
    return undefined;
  }
  const found = builtinExterns().types.get(name);
  if (!found) return undefined;
  // Closure declares more parameters for these than it checks: an iterator's return type, a typed array's buffer.
  if (/Itera|Generator/.test(name)) return { ...found, name, templates: found.templates.slice(0, 1) };
  if (/(\d+(Clamped)?Array|View)$/.test(name)) return { ...found, name, templates: [] };
  return { ...found, name };
}
