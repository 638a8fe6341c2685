// The keys of abstract objects. An exact key is one property; a vague key stands for all that a computed key could be.
import { TUPLE_LENGTH } from '../bounds.js';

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
  /** The name under `Symbol`, or the text given to `Symbol.for`. */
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
  /** It is known by literal text that it is sure to have. */
  isPattern?: boolean;
  /** It is made of the program's own strings, and so is any part of it. */
  isPiece?: boolean;
  spells(name: string): boolean;
}

export type ExactKey = NameKey | IndexKey | SymbolKey | PrivateKey | InternalKey;
export type Key = ExactKey | VagueKey;

export function vagueKey(form: VagueKey['form'], spells: VagueKey['spells'], prefix = '', suffix = ''): VagueKey {
  return { kind: 'vague', form, spells, prefix, suffix };
}

/** Any part of some text, in any case. */
export function pieceKey(isPart: (name: string) => boolean): VagueKey {
  return { ...vagueKey('computed', isPart), isPiece: true };
}

/** A string with any text between each two of `parts`. */
export function patternKey(...parts: string[]): VagueKey {
  const [prefix, suffix] = [parts[0]!, parts.at(-1)!];
  const spells = (name: string): boolean =>
    name.startsWith(prefix) && name.endsWith(suffix) && parts.every((part) => name.includes(part));
  return { ...vagueKey('computed', spells, prefix, suffix), isPattern: parts.some(Boolean) };
}

export const INDEXES: readonly IndexKey[] = Array.from({ length: TUPLE_LENGTH }, () => ({ kind: 'index' }));
export const ANY_NUMBER = vagueKey('number', (name) => /^(true|false|NaN|Infinity|null|undefined|\d)+$/.test(name));
export const OTHER_LITERAL = vagueKey('literal', () => false);
/** `undefined` or `null` as a key. Where the program spells either as a name, that is a key of its own. */
export const NULLISH = vagueKey('literal', () => false, 'undefined');
export const ANY_STRING = patternKey('', '');
/** A string that is made at run time, and starts with a number or the like. */
export const AFTER_NUMBER = vagueKey('computed', (name) => /^(NaN|Infinity|true|false|null|undefined)/.test(name));
/** A string that is none of an object's names. */
export const UNLISTED = vagueKey('computed', () => false);
/** A word with a number behind it. */
export const NUMBERED = vagueKey('computed', (name) => /(\d|NaN|Infinity|true|false|null|undefined)$/.test(name));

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
