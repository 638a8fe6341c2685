// The statements that declare one class, record, enum, typedef or value.
import ts from '#typescript';
import { INEXPRESSIBLE, instance, isPlain, optional } from '../jsdoc/closure-type.js';
import { deprecatedTags, templateTags, type Tag } from '../jsdoc/comment.js';
import { enumMembersOf, enumValueType } from '../jsdoc/enums.js';
import { heritageOf } from '../jsdoc/heritage.js';
import { isIdentifierName } from '../jsdoc/identifiers.js';
import { deprecationOf, modifiersOf } from '../jsdoc/members.js';
import { TOP_SCOPE, templateNames, withTemplates, type Scope } from '../jsdoc/scope.js';
import { shapeOf, typeParametersOf } from '../jsdoc/shape.js';
import {
  constructorParameters,
  declaredSignature,
  functionTypeOf,
  parameterTags,
  signatureTags,
} from '../jsdoc/signature.js';
import { isNominal } from '../jsdoc/structure.js';
import type { Translator, UnnamedType } from '../jsdoc/translator.js';
import { classOrInterfaceOf, isCallable, isFromLibrary, stringKeyOf } from '../surface/types.js';
import { declareNamespace, type Statement } from './statements.js';

/** What holds a value, which decides how much Closure may assume about it. */
type Owner = 'namespace' | 'class' | 'record';

/** How far members of members of a function are spelled out, as in `$.Deferred.exceptionHook`. */
const DEEPEST_STATIC = 2;

function noticeTags(symbol: ts.Symbol): Tag[] {
  const isProtected = modifiersOf(symbol) & ts.ModifierFlags.Protected;
  return [...deprecatedTags(deprecationOf(symbol.declarations)), ...(isProtected ? [{ name: 'protected' }] : [])];
}

export function isReadonly(symbol: ts.Symbol): boolean {
  if (symbol.flags & ts.SymbolFlags.Accessor) return !(symbol.flags & ts.SymbolFlags.SetAccessor);
  const node = symbol.valueDeclaration;
  if (node && ts.isVariableDeclaration(node)) return (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
  return (modifiersOf(symbol) & ts.ModifierFlags.Readonly) !== 0;
}

function writable(translator: Translator, members: readonly ts.Symbol[]): ts.Symbol[] {
  return members.filter((member) => isIdentifierName(stringKeyOf(member) ?? '') && translator.names.shows(member));
}

function declareFunction(translator: Translator, name: string, type: ts.Type, owner: Owner, scope: Scope): Statement {
  const signature = declaredSignature(translator, type.getCallSignatures(), scope);
  // Whoever implements a `void` method of an interface may return anything.
  const isReturnFree = owner === 'record' && isPlain(signature.returns, 'undefined');
  const tags = signatureTags(signature).filter((tag) => !(isReturnFree && tag.name === 'return'));
  return { tags, name, parameters: signature.parameters.map((parameter) => parameter.name) };
}

export function declareMembers(
  translator: Translator,
  typeName: string,
  members: readonly ts.Symbol[],
  owner: Exclude<Owner, 'namespace'>,
  scope: Scope,
): Statement[] {
  const accessOf = (member: ts.Symbol): string | undefined => {
    const protocol = /^__@(iterator|asyncIterator)@/.exec(member.escapedName as string)?.[1];
    if (protocol) return `[Symbol.${protocol}]`;
    return isIdentifierName(stringKeyOf(member) ?? '') ? `.${member.name}` : undefined;
  };
  const shown = members.filter((member) => accessOf(member) && translator.names.shows(member));
  return shown.map((member) => {
    const name = `${typeName}.prototype${accessOf(member)}`;
    const type = translator.checker.getTypeOfSymbol(member);
    const signatures = type.isUnion() || member.flags & ts.SymbolFlags.Optional ? [] : type.getCallSignatures();
    // Only a method can have templates of its own.
    const isGeneric = signatures.length === 1 && signatures[0]!.typeParameters && !type.getProperties().length;
    if (signatures.length && (member.flags & ts.SymbolFlags.Method || isGeneric)) {
      const isAbstract = owner === 'class' && modifiersOf(member) & ts.ModifierFlags.Abstract;
      const method = declareFunction(translator, name, type, owner, scope);
      return {
        ...method,
        tags: [...noticeTags(member), ...(isAbstract ? [{ name: 'abstract' }] : []), ...method.tags],
        member,
      };
    }
    const tag = owner === 'class' && isReadonly(member) ? 'const' : 'type';
    return {
      tags: [...noticeTags(member), { name: tag, type: translator.translateSymbol(member, scope) }],
      name,
      member,
    };
  });
}

/** The properties of a function or class, without those that it has as a namespace or from the environment. */
function declareStatics(
  translator: Translator,
  name: string,
  type: ts.Type,
  depth = 0,
  scope = TOP_SCOPE,
): Statement[] {
  const isNamespaceMember = (member: ts.Symbol): boolean =>
    depth === 0 &&
    !(member.flags & ts.SymbolFlags.ClassMember) &&
    type.symbol?.exports?.get(member.escapedName) === member;
  return writable(translator, type.getProperties())
    .filter((member) => member.name !== 'prototype' && !isNamespaceMember(member))
    .filter((member) => !isFromLibrary(translator.program, member))
    .flatMap((member): Statement[] => {
      const inherited = depth === 0 ? inheritedMethodOf(translator, type, member) : undefined;
      if (inherited)
        return [{ tags: [{ name: 'const' }], name: `${name}.${member.name}`, value: inherited, isLate: true }];
      return declareValue(translator, `${name}.${member.name}`, member, depth + 1, scope);
    });
}

/** The name of a static method on the base class that declares it. */
function inheritedMethodOf(translator: Translator, type: ts.Type, member: ts.Symbol): string | undefined {
  const node = member.valueDeclaration;
  if (!node || !ts.isMethodDeclaration(node) || !ts.isClassDeclaration(node.parent) || !node.parent.name)
    return undefined;
  const owner = translator.checker.getSymbolAtLocation(node.parent.name);
  const ownerName = owner && owner !== type.symbol ? translator.names.ofValue(owner) : undefined;
  return ownerName && `${ownerName}.${member.name}`;
}

/** A function, a variable or a static member. */
export function declareValue(
  translator: Translator,
  name: string,
  symbol: ts.Symbol,
  depth = 0,
  scope = TOP_SCOPE,
): Statement[] {
  const { checker } = translator;
  const type = checker.getTypeOfSymbol(symbol);
  const isClass = !classOrInterfaceOf(type) && type.symbol?.flags & ts.SymbolFlags.Class;
  const isFunction = !type.isUnion() && !(symbol.flags & ts.SymbolFlags.Optional) && !isClass && isCallable(type);
  // A namespace or a type of the same name can merge only with a function that is declared in place.
  const isMerged = symbol.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Type) && depth === 0;
  if (
    !isFunction ||
    (shapeOf(checker, type) === 'hybrid' && !isMerged && (depth > 0 || classOrInterfaceOf(type) === type))
  ) {
    const tag = { name: isReadonly(symbol) ? 'const' : 'type', type: translator.translateSymbol(symbol, scope) };
    return [{ tags: [...noticeTags(symbol), tag], name }];
  }
  const [head, ...statics] = declareCallable(translator, name, type, type.symbol === symbol ? depth : depth + 1, scope);
  return [{ ...head, tags: [...noticeTags(symbol), ...head.tags] }, ...statics];
}

function declareCallable(
  translator: Translator,
  name: string,
  type: ts.Type,
  depth: number,
  scope: Scope,
): [Statement, ...Statement[]] {
  // Only a function with members is ever named by `typeof`.
  const inner = {
    ...scope,
    bansTypeof: type.getProperties().length > 0 || Boolean(type.symbol?.flags & ts.SymbolFlags.Module),
  };
  const head = type.getCallSignatures().length
    ? declareFunction(translator, name, type, 'namespace', inner)
    : { tags: [{ name: 'type', type: functionTypeOf(translator, type, inner) }], name };
  return [head, ...(depth > DEEPEST_STATIC ? [] : declareStatics(translator, name, type, depth, scope))];
}

function declareObjectType(
  translator: Translator,
  head: Statement,
  { type, typeParameters }: Omit<UnnamedType, 'lineage'>,
  isClass: boolean,
  scope: Scope,
): Statement[] {
  const { tags, members, absent } = heritageOf(translator, type, isClass, scope);
  const kind = { name: isClass ? 'constructor' : 'record' };
  return [
    {
      parameters: [],
      ...head,
      tags: [kind, ...templateTags(templateNames(scope, typeParameters)), ...tags, ...head.tags],
    },
    ...declareMembers(translator, head.name, members, isClass ? 'class' : 'record', scope),
    ...absent.map((name) => ({
      tags: [{ name: 'type', type: optional(INEXPRESSIBLE) }],
      name: `${head.name}.prototype.${name}`,
    })),
  ];
}

export function declareUnnamed(translator: Translator, name: string, unnamed: UnnamedType): Statement[] {
  const { type, typeParameters, lineage } = unnamed;
  const scope = withTemplates({ ...TOP_SCOPE, lineage }, typeParameters);
  if (isCallable(type)) return declareCallable(translator, name, type, 1, scope);
  const isClass = type.isIntersection() && [type, ...type.types].some((part) => isNominal(translator, part));
  return declareObjectType(translator, { tags: [], name }, unnamed, isClass, scope);
}

function declareEnum(translator: Translator, name: string, symbol: ts.Symbol): Statement {
  const all = enumMembersOf(translator.checker, symbol);
  const members = all.filter((member) => {
    const found = symbol.exports?.get(ts.escapeLeadingUnderscores(member.name));
    return !found || translator.names.shows(found);
  });
  const lines = members.map(({ name: key, value = 0 }) => {
    const literal = typeof value === 'string' ? JSON.stringify(value) : String(value);
    return `  ${isIdentifierName(key) ? key : JSON.stringify(key)}: ${literal},\n`;
  });
  return {
    tags: [...noticeTags(symbol), { name: 'enum', type: enumValueType(all) }],
    name,
    value: `{\n${lines.join('')}}`,
    keys: members.map((member) => member.name).filter(isIdentifierName),
  };
}

function constructorOf(translator: Translator, name: string, symbol: ts.Symbol, scope: Scope): Statement {
  const { checker } = translator;
  const isVisible = ({ declaration }: ts.Signature): boolean =>
    !declaration || !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private);
  const signatures = checker.getTypeOfSymbol(symbol).getConstructSignatures().filter(isVisible);
  const parameters = signatures.length ? constructorParameters(translator, signatures, scope) : [];
  const isAbstract = symbol.declarations?.some((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract);
  return {
    tags: [...(isAbstract ? [{ name: 'abstract' }] : []), ...parameterTags(parameters), ...noticeTags(symbol)],
    name,
    parameters: parameters.map((parameter) => parameter.name),
  };
}

/** A class, interface, alias or enum. */
export function declareType(translator: Translator, name: string, symbol: ts.Symbol): Statement[] {
  const { checker } = translator;
  const kind = translator.kindOf(symbol);
  if (kind === 'enum') return [declareEnum(translator, name, symbol)];
  if (kind === 'typedef') {
    return [{ tags: [...noticeTags(symbol), { name: 'typedef', type: translator.typedefOf(symbol) }], name }];
  }
  const typeParameters = typeParametersOf(checker, symbol);
  const scope = withTemplates(TOP_SCOPE, typeParameters);
  const declared = { type: checker.getDeclaredTypeOfSymbol(symbol), typeParameters };
  if (kind === 'record' || !(symbol.flags & ts.SymbolFlags.Class)) {
    return declareObjectType(translator, { tags: noticeTags(symbol), name }, declared, kind === 'class', scope);
  }
  return [
    ...declareObjectType(translator, constructorOf(translator, name, symbol, scope), declared, true, scope),
    // Closure does not pass statics on to a subclass that is written as a function, so each class lists all of them.
    ...declareStatics(translator, name, checker.getTypeOfSymbol(symbol)),
  ];
}

/** Makes a namespace all that a value is: callable or a class if that is, and with its members. */
export function declareStandIn(translator: Translator, name: string, symbol: ts.Symbol): Statement[] {
  const { checker, names } = translator;
  if (!(symbol.flags & ts.SymbolFlags.Value)) return [];
  const type = checker.getTypeOfSymbol(symbol);
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  const members = declareStatics(translator, name, type, 1);
  const base = symbol.flags & ts.SymbolFlags.Class ? names.ofValue(symbol) : undefined;
  if (base) {
    const head = constructorOf(translator, name, symbol, TOP_SCOPE);
    return [
      { ...head, tags: [{ name: 'constructor' }, { name: 'extends', type: instance(base) }, ...head.tags] },
      ...members,
    ];
  }
  const scope = { ...TOP_SCOPE, bansTypeof: true };
  const isFunction = type.getCallSignatures().length > 0;
  return [
    isFunction ? declareFunction(translator, name, type, 'namespace', scope) : declareNamespace(name),
    ...members,
  ];
}
