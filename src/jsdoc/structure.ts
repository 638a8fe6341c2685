// Types that have no Closure name: object literals, mapped types, intersections and function types.
import ts from '#typescript';
import { classOrInterfaceOf, objectFlagsOf, stringKeyOf } from '../surface/types.js';
import { ALL, INEXPRESSIBLE, instance, plain, union, type ClosureType, type Instance } from './closure-type.js';
import { builtinTypeOf } from './builtin-types.js';
import { builtinBaseOf } from './declared-kind.js';
import { isIdentifierName } from './identifiers.js';
import { TOP_SCOPE, type Scope } from './scope.js';
import { mentionedTypeParameters, shapeOf } from './shape.js';
import { functionTypeOf } from './signature.js';
import type { Translator } from './translator.js';

/** A record with more fields than this, or nested deeper, reads better under a name. */
const MOST_INLINE_FIELDS = 6;
const DEEPEST_INLINE_RECORD = 2;
const DEEPEST_INLINE_TYPE = 4;
/** Limits on types that yield a new type at every step, such as `Builder<[...Steps, Next]>`. */
const MOST_SELF_EXPANSIONS = 3;
const LONGEST_LINEAGE = 8;
const MOST_HOISTED_MEMBERS = 20_000;
/** A mapped type over every CSS property takes two lines to declare, and half a megabyte to write out. */
const MOST_COMPUTED_MEMBERS = 100;
/** Few packages get here. A component library goes on to a million, in types nested deep in its theme. */
const MOST_COMPUTED_IN_ALL = 30_000;

/** Whether a type is a detail of another unnamed type, in a package whose types have cost much already. */
function isPastBudget(translator: Translator, type: ts.Type, scope: Scope): boolean {
  const isComputed =
    type.isIntersection() || objectFlagsOf(type) & (ts.ObjectFlags.Mapped | ts.ObjectFlags.Instantiated);
  const isNested = scope.enclosing.length + scope.lineage.length + scope.open.length > 0;
  return Boolean(isComputed) && isNested && translator.computedMembers > MOST_COMPUTED_IN_ALL;
}

export function translateStructure(translator: Translator, type: ts.Type, scope: Scope): ClosureType {
  const { checker } = translator;
  if (isPastBudget(translator, type, scope)) return INEXPRESSIBLE;
  const shape = shapeOf(checker, type);
  const inner = { ...scope, open: [], enclosing: [...scope.enclosing, type] };
  const isRecursive = scope.enclosing.includes(type);
  if (shape !== 'record') {
    if (shape === 'hybrid' && !scope.isInput) return hoistFunction(translator, type, scope);
    if (isRecursive || scope.enclosing.length >= DEEPEST_INLINE_TYPE) {
      return instance(shape === 'dictionary' ? 'Object' : 'Function');
    }
    return shape === 'dictionary'
      ? instance('Object', indexTypesOf(translator, type, inner))
      : functionTypeOf(translator, type, inner);
  }

  const members = type.getProperties().filter((member) => translator.names.shows(member));
  if (type.isIntersection() || objectFlagsOf(type) & ts.ObjectFlags.Mapped)
    translator.computedMembers += members.length;
  if (!members.length) return objectFlagsOf(type) & ts.ObjectFlags.Mapped ? INEXPRESSIBLE : ALL;
  const fitsInline =
    !isRecursive &&
    scope.enclosing.length < DEEPEST_INLINE_RECORD &&
    members.length <= MOST_INLINE_FIELDS &&
    members.every((member) => isIdentifierName(stringKeyOf(member) ?? '')) &&
    !checker.getIndexInfosOfType(type).length;
  if (!fitsInline) return hoist(translator, type, scope);
  const fields = members.map((member) => ({ name: member.name, type: translator.translateSymbol(member, inner) }));
  return { kind: 'record', fields };
}

/** The key and value types of all index signatures together. */
export function indexTypesOf(translator: Translator, type: ts.Type, scope: Scope): [ClosureType, ClosureType] {
  const infos = translator.checker.getIndexInfosOfType(type);
  const keys = infos.map(({ keyType }) => {
    if (keyType.flags & ts.TypeFlags.ESSymbolLike) return plain('symbol');
    return plain(keyType.flags & ts.TypeFlags.NumberLike ? 'number' : 'string');
  });
  return [union(keys), union(infos.map((info) => translator.translate(info.type, { ...scope, isInput: false })))];
}

function hoist(translator: Translator, type: ts.Type, scope: Scope): ClosureType {
  let record = translator.hoisted.get(type);
  if (!record) {
    const expansions = scope.lineage.filter((ancestor) => ancestor.symbol === type.symbol).length;
    const mayMention = expansions > 0 || scope.templates.size > 0;
    const mentioned = mayMention ? mentionedTypeParameters(translator.checker, type) : new Set<ts.Type>();
    const isRunaway =
      expansions >= (mentioned.size ? 1 : MOST_SELF_EXPANSIONS) ||
      scope.lineage.length >= LONGEST_LINEAGE ||
      translator.hoistedMembers >= MOST_HOISTED_MEMBERS;
    if (isRunaway || isTooLargeToCompute(translator, type)) return INEXPRESSIBLE;
    const typeParameters = [...scope.templates.keys()].filter((parameter) => mentioned.has(parameter));
    const name = translator.names.ofUnnamed({ type, typeParameters, lineage: [...scope.lineage, type] });
    if (!name) return INEXPRESSIBLE;
    record = { name, typeParameters };
    translator.hoisted.set(type, record);
    translator.hoistedMembers += type.isIntersection() ? type.types.length : type.getProperties().length;
  }
  const exact = { ...scope, isInput: false };
  return instance(
    record.name,
    record.typeParameters.map((parameter) => translator.translate(parameter, exact)),
  );
}

/** Whether a mapped type gives a record very many members that no declared type can lend it. */
export function isTooLargeToCompute(translator: Translator, type: ts.Type): boolean {
  const computed = (type.isIntersection() ? type.types : [type])
    .filter((part) => objectFlagsOf(part) & ts.ObjectFlags.Mapped)
    .filter((part) => part.getProperties().length > MOST_COMPUTED_MEMBERS);
  return computed.some(
    (part) => translator.borrowed.plan(part, part.getProperties()).members.length > MOST_COMPUTED_MEMBERS,
  );
}

/** The record that has a declared type's members. A class gets a copy, since only its instances could stand for it. */
export function lenderOf(translator: Translator, type: ts.Type): Instance | undefined {
  const named = classOrInterfaceOf(type);
  const isRecord = named
    ? !builtinTypeOf(translator.program, named.symbol) && translator.kindOf(named.symbol) === 'record'
    : type.aliasSymbol;
  const lender = isRecord ? translator.translateBase(type, TOP_SCOPE)?.type : hoist(translator, type, TOP_SCOPE);
  return lender?.kind === 'instance' ? instance(lender.name) : undefined;
}

/** A function has no templates for its members to share, so all instances of an interface get one declaration. */
function hoistFunction(translator: Translator, type: ts.Type, scope: Scope): ClosureType {
  if (scope.bansTypeof) return INEXPRESSIBLE;
  const named = classOrInterfaceOf(type);
  const record = hoist(translator, named ?? type, { ...TOP_SCOPE, lineage: named ? [] : scope.lineage });
  return record.kind === 'instance' ? { kind: 'typeof', name: record.name } : record;
}

/** Whether Closure compares a type by name. */
export function isNominal(translator: Translator, type: ts.Type): boolean {
  const named = classOrInterfaceOf(type);
  if (named && translator.kindOf(named.symbol) === 'class') return true;
  return translator.checker.isArrayLikeType(type) || builtinBaseOf(translator.program, type) !== undefined;
}

export function translateIntersection(translator: Translator, type: ts.IntersectionType, scope: Scope): ClosureType {
  const { checker } = translator;
  const isObject = (part: ts.Type): boolean => (part.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)) !== 0;
  const isGeneric = (part: ts.Type): boolean => (part.flags & ts.TypeFlags.InstantiableNonPrimitive) !== 0;
  // A brand, as in `string & { brand: 'id' }`, does not exist at run time.
  const primitive = type.types.find((part) => !isObject(part) && !isGeneric(part));
  if (primitive) return translator.translate(primitive, scope);
  if (isPastBudget(translator, type, scope)) return INEXPRESSIBLE;

  const isEmpty = (part: ts.Type): boolean =>
    isObject(part) &&
    !(objectFlagsOf(part) & ts.ObjectFlags.Mapped) &&
    shapeOf(checker, part) === 'record' &&
    !(classOrInterfaceOf(part) ?? part).getProperties().length;
  const parts = type.types.filter((part) => !isEmpty(part));
  if (parts.length <= 1) return translator.translate(parts[0] ?? type.types[0]!, scope);
  if (parts.some(isGeneric)) {
    return scope.isInput ? translator.translate(parts.find(isObject) ?? parts[0]!, scope) : INEXPRESSIBLE;
  }
  if (shapeOf(checker, type) !== 'record') return translateStructure(translator, type, scope);

  const nominal = builtinBaseOf(translator.program, type) ?? parts.find((part) => isNominal(translator, part));
  if (nominal && (scope.isInput || checker.isTupleType(nominal))) return translator.translate(nominal, scope);
  return nominal ? hoist(translator, type, scope) : translateStructure(translator, type, scope);
}
