import ts from '#typescript';
import { basesOf, classOrInterfaceOf, isReference } from '../surface/types.js';
import { INEXPRESSIBLE, instance, type Instance } from './closure-type.js';
import type { Tag } from './comment.js';
import { builtinBaseOf } from './declared-kind.js';
import { wellKnownMember } from './members.js';
import type { Scope } from './scope.js';
import { indexTypesOf, lenderOf } from './structure.js';
import type { Translator } from './translator.js';

export interface Heritage {
  /** `@extends` and `@implements`. */
  tags: Tag[];
  /** The members that those tags do not bring, with those of any base that Closure cannot name. */
  members: ts.Symbol[];
  /** The names that those tags would require, and that the type does not have. */
  absent: string[];
}

function implementedBy(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  return (type.symbol?.declarations ?? [])
    .filter(ts.isClassLike)
    .flatMap((node) => node.heritageClauses ?? [])
    .filter((clause) => clause.token === ts.SyntaxKind.ImplementsKeyword)
    .flatMap((clause) => clause.types.map((node) => checker.getTypeAtLocation(node)));
}

/** Closure allows `for…of` and `[]` only on types that name the interface for it. */
function protocolsOf(translator: Translator, type: ts.Type, bases: ts.Type[], scope: Scope): Instance[] {
  const { checker } = translator;
  const protocols: Instance[] = [];
  for (const [key, name] of Object.entries({ iterator: 'Iterable', asyncIterator: 'AsyncIterable' })) {
    const method = wellKnownMember(type, key);
    if (!method || bases.some((base) => wellKnownMember(classOrInterfaceOf(base) ?? base, key))) continue;
    const iterator = checker.getTypeOfSymbol(method).getCallSignatures()[0]?.getReturnType();
    const element = iterator && isReference(iterator) ? translator.translateBase(iterator, scope)?.type : undefined;
    const isKnown = element && /Itera|Generator/.test(element.name) && element.typeArguments.length === 1;
    protocols.push(instance(name, isKnown ? element.typeArguments : [INEXPRESSIBLE]));
  }
  const hasIndex = (candidate: ts.Type): boolean => checker.getIndexInfosOfType(candidate).length > 0;
  if (hasIndex(type) && !bases.some(hasIndex))
    protocols.push(instance('IObject', indexTypesOf(translator, type, scope)));
  return protocols;
}

function isSameMember(member: ts.Symbol, inherited: ts.Symbol | undefined): boolean {
  if (member === inherited) return true;
  const [own, theirs] = [member.declarations ?? [], inherited?.declarations ?? []];
  return own.length > 0 && own.length === theirs.length && own.every((node, at) => node === theirs[at]);
}

export function heritageOf(translator: Translator, type: ts.Type, isClass: boolean, scope: Scope): Heritage {
  const { checker, program } = translator;
  const tags: Tag[] = [];
  const named: ts.Type[] = [];
  let hasSuperclass = false;
  const add = (base: ts.Type, bringsMembers: boolean): void => {
    const found = translator.translateBase(base, scope);
    // Closure lets no class implement another, so the first that it implements stands as its base, if it has none.
    const hasBase = hasSuperclass || (!bringsMembers && basesOf(checker, type).length > 0);
    if (!found || (found.isClass && (!isClass || hasBase))) return;
    hasSuperclass ||= found.isClass;
    const isRepeated = tags.some((tag) => (tag.type as Instance).name === found.type.name);
    if (isRepeated) return;
    tags.push({ name: isClass && !found.isClass ? 'implements' : 'extends', type: found.type });
    if (bringsMembers) named.push(base);
  };
  for (const base of basesOf(checker, type)) add(base, true);
  const builtinBase = isClass && !hasSuperclass ? builtinBaseOf(program, type) : undefined;
  if (builtinBase) add(builtinBase, true);
  if (isClass) for (const base of implementedBy(checker, type)) add(base, false);
  for (const protocol of protocolsOf(translator, type, named, scope)) {
    if (tags.some((tag) => (tag.type as Instance).name === protocol.name)) continue;
    tags.push({ name: isClass ? 'implements' : 'extends', type: protocol });
  }

  const isInherited = (member: ts.Symbol): boolean =>
    named.some((base) => isSameMember(member, (classOrInterfaceOf(base) ?? base).getProperty(member.name)));
  const members = type.getProperties().filter((member) => !isInherited(member));
  // A class gets no members from what it implements.
  if (isClass) return { tags, members, absent: [] };
  const { lenders, ...rest } = translator.borrowed.plan(type, members);
  const bases = lenders.flatMap((lender) => lenderOf(translator, lender) ?? []);
  if (bases.length < lenders.length) return { tags, members, absent: [] };
  const added = bases.filter(({ name }) => !tags.some((tag) => (tag.type as Instance).name === name));
  return { tags: [...tags, ...added.map((base) => ({ name: 'extends', type: base }))], ...rest };
}
