// The ways in which code can look at an object without naming its members in the sources.
import type { Member } from './holders.js';
import type { Habits } from './installed-code.js';

export interface Observer {
  /** Whether it can learn or use the member's name. */
  sees(member: Member): boolean;
  /** Whether it goes on into the member's value. Without this, it looks at one object alone. */
  enters?(member: Member): boolean;
  /** What it is to the values that it enters, if not the same. */
  inner?: Observer;
  /** It is code that calls the functions that it finds. What it passes to them is filled as by this. */
  callsWith?: Observer;
  /** It knows the public types from their declarations, so what those list is kept already. */
  isConsumer?: boolean;
  /** It may call a method by a name that only it knows. */
  mayCallHooks?: boolean;
}

const never = (): boolean => false;
const isData = ({ isMethod, name }: Member): boolean => !isMethod && !name.startsWith('#');
const isShown = ({ isHidden }: Member): boolean => !isHidden;
/** What the language calls by itself to get another value in the object's place. */
export const isConversion = ({ name, hasSymbolKey }: Member): boolean =>
  hasSymbolKey || /^(toJSON|next|then)$/.test(name);

function calling(observer: Observer): Observer {
  return Object.assign(observer, { callsWith: observer });
}

/** `Object.keys`, `for…in`. */
export const LISTS: Observer = { sees: isData };

/** A key that can be any string, and a listing of a prototype. */
export const INDEXES: Observer = { sees: () => true };

/** `JSON.stringify`, and `console.dir` with its options. */
export const SERIALISES: Observer = { sees: isData, enters: isData };

/** Node prints the names of three levels. */
export const LOGS: Observer = { ...SERIALISES, inner: { ...SERIALISES, inner: LISTS } };

/** `Object.values`, a clone or a consumer's deep comparison, which need each member and no name. */
export const COUNTS: Observer = { sees: never, enters: isData };

/** A consumer, or whoever else knows nothing of what the `.d.ts` hides. */
export const CONSUMES = calling({ sees: isShown, enters: isShown, isConsumer: true });

/** Code that may do anything with an object. */
export const REFLECTS = calling({
  sees: (member) => isData(member) || isShown(member),
  enters: (member) => isData(member) || isShown(member),
  mayCallHooks: true,
});

/** The platform, as the base class of one of ours. */
export const CALLS_HOOKS: Observer = { sees: isShown, mayCallHooks: true };

/** A package whose code shows which names it can use. */
export function usesOnly({ names }: Habits): Observer {
  const isUsed = ({ name, hasSymbolKey }: Member): boolean => names.has(name) || hasSymbolKey;
  return { sees: isUsed, enters: isUsed, callsWith: CONSUMES };
}
