// The keys of abstract objects. An exact key is one property; a vague key stands for all that a computed key could be.
import type { Slot } from './slot.js';

/** An identifier that the program or the standard library uses as a property name. */
export interface NameKey {
  kind: 'name';
  name: string;
}

/** One of the first positions of an array, which tuples tell apart. */
export interface IndexKey {
  kind: 'index';
}

export interface SymbolKey {
  kind: 'symbol';
  /** The name under `Symbol`, or the text given to `Symbol.for`. Other code can have only such a symbol by itself. */
  publicName?: string;
}

export interface PrivateKey {
  kind: 'private-name';
}

/** State that only built-in methods reach, such as the contents of a Map. */
export interface InternalKey {
  kind: 'internal';
}

export interface VagueKey {
  kind: 'vague';
  /** Text that the key is sure to start and end with. */
  prefix: string;
  suffix: string;
  /** A number, a literal of the program that is no property name, or a string that is made at run time. */
  form: 'number' | 'literal' | 'computed';
  /** Written to an object, it is taken to replace none of the object's members. */
  isHarmlessToWrite?: boolean;
  /** It was listed from a value of other code, which may be an object of ours with a member that is renamed. */
  listedFrom?: (key: NameKey) => Slot;
  /** It is known by literal text that it is sure to have. */
  isPattern?: boolean;
  /** Whose text it is made of, if that is known. Any part of such a key is then a key of the same kind. */
  origin?: 'literals' | 'consumer';
  /** `isHidden` tells whether the declarations hide the name on the object in question. */
  spells(name: string, isHidden: () => boolean): boolean;
}

export type ExactKey = NameKey | IndexKey | SymbolKey | PrivateKey | InternalKey;
export type Key = ExactKey | VagueKey;

export function vagueKey(form: VagueKey['form'], spells: VagueKey['spells'], prefix = '', suffix = ''): VagueKey {
  return { kind: 'vague', form, spells, prefix, suffix };
}

/** Any part of some text, in any case. */
export function pieceKey(isPart: (name: string) => boolean): VagueKey {
  return { ...vagueKey('computed', isPart), origin: 'literals' };
}

/** A string with any text between each two of `parts`. */
export function patternKey(...parts: string[]): VagueKey {
  const [prefix, suffix] = [parts[0]!, parts.at(-1)!];
  const spells = (name: string): boolean =>
    name.startsWith(prefix) && name.endsWith(suffix) && parts.every((part) => name.includes(part));
  return { ...vagueKey('computed', spells, prefix, suffix), isPattern: parts.some(Boolean) };
}

/** Longer arrays are lists, whose positions mean nothing. Few tuples in real code have more elements. */
const TUPLE_LENGTH = 4;

export const INDEXES: readonly IndexKey[] = Array.from({ length: TUPLE_LENGTH }, () => ({ kind: 'index' }));
export const ANY_NUMBER = vagueKey('number', (name) => /^(true|false|NaN|Infinity)$/.test(name));
export const OTHER_LITERAL = vagueKey('literal', () => false);
export const ANY_STRING = patternKey('', '');
/** A string that is made at run time, and is no name. */
export const NO_NAME = vagueKey('computed', () => false);
/** A key that is none of an object's names. No new name may be taken for it. */
export const UNLISTED: VagueKey = { ...vagueKey('computed', () => false), isHarmlessToWrite: true };

/** The values of a collection, a promise or an iterator. */
export const CONTENTS: InternalKey = { kind: 'internal' };
export const MAP_KEYS: InternalKey = { kind: 'internal' };
/** What a generator is sent, and what it returns. */
export const SENT: InternalKey = { kind: 'internal' };
export const RETURNED: InternalKey = { kind: 'internal' };

export function indexKey(position: number): Key {
  return INDEXES[position] ?? ANY_NUMBER;
}

const NUMERIC = /^[-+\d.e]*$/;

export function mayBeNumber({ prefix, suffix }: VagueKey): boolean {
  return NUMERIC.test(prefix) && NUMERIC.test(suffix);
}

export function overlap(a: VagueKey, b: VagueKey): boolean {
  if (a.form === 'number' || b.form === 'number') return mayBeNumber(a) && mayBeNumber(b);
  return (
    (a.prefix.startsWith(b.prefix) || b.prefix.startsWith(a.prefix)) &&
    (a.suffix.endsWith(b.suffix) || b.suffix.endsWith(a.suffix))
  );
}
