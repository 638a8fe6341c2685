// The statements for each public name: its value, its type, and what it holds as a namespace.
import ts from '#typescript';
import { builtinExterns } from '../jsdoc/builtin-externs.js';
import { builtinTypeOf } from '../jsdoc/builtin-types.js';
import { instance } from '../jsdoc/closure-type.js';
import { isIdentifierName } from '../jsdoc/identifiers.js';
import { TOP_SCOPE } from '../jsdoc/scope.js';
import { typeParametersOf } from '../jsdoc/shape.js';
import type { Translator } from '../jsdoc/translator.js';
import { hasTwoMeanings } from './extern-names.js';
import type { Place } from './placement.js';
import { declareNamespace, type Statement } from './statements.js';
import { declareMembers, declareStandIn, declareType, declareValue } from './type-declarations.js';

const NAMED_TYPE = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum | ts.SymbolFlags.TypeAlias;
const PLAIN_VALUE = ts.SymbolFlags.Variable | ts.SymbolFlags.Function | ts.SymbolFlags.ClassMember;

/** Gives a type that is declared elsewhere one more name. Closure lets it follow a value of the same name. */
function declareTypeSynonym(translator: Translator, name: string, symbol: ts.Symbol): Statement[] {
  if (translator.kindOf(symbol) === 'typedef') return declareTypedef(translator, name, symbol);
  // Such a typedef passes type arguments on to the generic type that it names.
  return [{ tags: [{ name: 'typedef', type: instance(translator.names.ofType(symbol)!) }], name }];
}

/** A generic alias that computes a type has nothing to say without its arguments. */
function declareTypedef(translator: Translator, name: string, symbol: ts.Symbol): Statement[] {
  const isGeneric = typeParametersOf(translator.checker, symbol).length > 0;
  const isComputed = !(translator.checker.getDeclaredTypeOfSymbol(symbol).flags & ts.TypeFlags.StructuredType);
  return isGeneric && isComputed && translator.typedefOf(symbol).kind === 'unknown'
    ? []
    : declareType(translator, name, symbol);
}

/** What a package adds to a type or an object of the environment. */
function declareAdditions(translator: Translator, place: Place, ownFiles: ReadonlySet<ts.SourceFile>): Statement[] {
  const { checker, program } = translator;
  const { name, symbol } = place;
  const { names } = builtinExterns();
  // TypeScript's library may know a variable that Closure's externs lack.
  const value = symbol.flags & PLAIN_VALUE && !names.has(name) ? declareValue(translator, name, symbol) : [];
  const namespace = place.children.length && !names.has(name) && !value.length ? [declareNamespace(name)] : [];
  if (!(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class))) return [...value, ...namespace];

  const builtin = builtinTypeOf(program, symbol);
  const object = name.replace(/Constructor$/, '');
  const holder = builtin ? `${builtin.name}.prototype` : object;
  const isAdded = (member: ts.Symbol): boolean =>
    isIdentifierName(member.name) &&
    !names.has(`${holder}.${member.name}`) &&
    (member.declarations?.some((node) => ownFiles.has(node.getSourceFile())) ?? false);
  const added = checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isAdded);
  if (builtin) {
    const typeParameters = typeParametersOf(checker, symbol).slice(0, builtin.templates.length);
    const templates = new Map(typeParameters.map((parameter, at) => [parameter, builtin.templates[at]!]));
    const members = declareMembers(translator, builtin.name, added, 'class', { ...TOP_SCOPE, templates });
    return [...value, ...namespace, ...members];
  }
  const statics = names.has(object)
    ? added.flatMap((member) => declareValue(translator, `${object}.${member.name}`, member, 1))
    : [];
  return [...value, ...namespace, ...statics];
}

function declareOwn(translator: Translator, { name, symbol, children, standsFor }: Place): Statement[] {
  if (standsFor) {
    const exported = new Set([`${name}.default`, ...children.map((child) => child.name)]);
    const [head = declareNamespace(name), ...members] = declareStandIn(translator, name, standsFor);
    return [head, ...members.filter((member) => !exported.has(member.name))];
  }
  if (hasTwoMeanings(symbol)) {
    return [...declareValue(translator, name, symbol), ...declareTypeSynonym(translator, name, symbol)];
  }
  if (symbol.flags & (PLAIN_VALUE | ts.SymbolFlags.EnumMember) && !(symbol.flags & ts.SymbolFlags.Class)) {
    return declareValue(translator, name, symbol);
  }
  if (!(symbol.flags & NAMED_TYPE)) return [declareNamespace(name)];
  if (translator.kindOf(symbol) !== 'typedef') return declareType(translator, name, symbol);
  return [...(children.length ? [declareNamespace(name)] : []), ...declareTypedef(translator, name, symbol)];
}

/** One group of statements for each name, a namespace before its members. */
export function declarePlace(
  translator: Translator,
  place: Place,
  ownFiles: ReadonlySet<ts.SourceFile>,
): Statement[][] {
  const own = place.isBuiltin ? declareAdditions(translator, place, ownFiles) : declareOwn(translator, place);
  return [own, ...place.children.flatMap((child) => declarePlace(translator, child, ownFiles))];
}

export function declareAlias(translator: Translator, { name, symbol }: Place, home: Place): Statement[] {
  if (home.isBuiltin && !builtinExterns().names.has(home.name)) return [];
  const isTypedef = symbol.flags & NAMED_TYPE && translator.kindOf(symbol) === 'typedef';
  const isValue = !isTypedef || hasTwoMeanings(symbol) || home.children.length > 0;
  const value = isValue ? [{ tags: [{ name: 'const' }], name, value: home.name }] : [];
  const isSeparateType = isTypedef || (hasTwoMeanings(symbol) && !home.isBuiltin);
  return [...value, ...(isSeparateType ? declareTypeSynonym(translator, name, symbol) : [])];
}
