import ts from '#typescript';
import { isThisType } from '../surface/types.js';
import { INEXPRESSIBLE, UNDEFINED, alternatives, isPlain, partsOf, plain, printType, union } from './closure-type.js';
import { withoutUndefined, type ClosureType, type Parameter } from './closure-type.js';
import { templateTags, type Tag } from './comment.js';
import { toVariableName, unusedName } from './identifiers.js';
import { writtenNullability } from './nullability.js';
import { templateNames, withTemplates, type Scope } from './scope.js';
import type { Translator } from './translator.js';

/** All overloads of a function as one, since Closure has none. */
export interface MergedSignature {
  templates: string[];
  parameters: Parameter[];
  returns: ClosureType;
  self?: ClosureType;
  /** What is in force inside the function. */
  scope: Scope;
}

const NO_RESULT = ts.TypeFlags.Void | ts.TypeFlags.Never;

function restParametersOf(translator: Translator, name: string, type: ts.Type, scope: Scope): Parameter[] {
  const { checker } = translator;
  if (!checker.isTupleType(type)) {
    const element = checker.isArrayType(type) || scope.isInput ? type.getNumberIndexType() : undefined;
    return [{ name, arity: 'rest', type: element ? translator.translate(element, scope) : INEXPRESSIBLE }];
  }
  const { elementFlags, labeledElementDeclarations } = (type as ts.TupleTypeReference).target;
  const elements = checker.getTypeArguments(type as ts.TupleTypeReference);
  const all = elementFlags.map((flags, at): Parameter => {
    const label = labeledElementDeclarations?.[at]?.name;
    return {
      name: label && ts.isIdentifier(label) ? label.text : name,
      arity: flags & ts.ElementFlags.Variable ? 'rest' : flags & ts.ElementFlags.Optional ? 'optional' : 'required',
      type: flags & ts.ElementFlags.Variadic ? INEXPRESSIBLE : translator.translate(elements[at]!, scope),
    };
  });
  const restAt = all.findIndex(({ arity }) => arity === 'rest');
  if (restAt < 0) return all;
  return [...all.slice(0, restAt), { name, arity: 'rest', type: union(all.slice(restAt).map((rest) => rest.type)) }];
}

function parametersOf(translator: Translator, signature: ts.Signature, scope: Scope): Parameter[] {
  const { checker } = translator;
  return signature.parameters.flatMap((symbol): Parameter[] => {
    const node =
      symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
    const name = node && !ts.isIdentifier(node.name) ? 'options' : symbol.name;
    const type = checker.getTypeOfSymbol(symbol);
    if (node?.dotDotDotToken) return restParametersOf(translator, name, type, scope);
    const acceptsVoid = (type.isUnion() ? type.types : [type]).some((member) => member.flags & ts.TypeFlags.Void);
    const isOptional = acceptsVoid || node?.questionToken !== undefined || node?.initializer !== undefined;
    return [{ name, arity: isOptional ? 'optional' : 'required', type: translator.translateSymbol(symbol, scope) }];
  });
}

/** A caller may pass any of the types. A callback gets one of them, and Closure cannot know which. */
function mergeTypes(types: ClosureType[], scope: Scope): ClosureType {
  const joined = union(types);
  return scope.isInput || types.every((type) => printType(type) === printType(joined)) ? joined : INEXPRESSIBLE;
}

function mergeParameters(lists: Parameter[][], scope: Scope): Parameter[] {
  const merged: Parameter[] = [];
  const longest = Math.max(...lists.map((list) => list.length));
  for (let at = 0; at < longest; at++) {
    const present = lists.flatMap((list) => list[at] ?? []);
    const name = unusedName(toVariableName(present[0]!.name), (taken) => merged.some((known) => known.name === taken));
    if (present.some(({ arity }) => arity === 'rest')) {
      const types = lists.flatMap((list) => list.slice(at)).map(({ type }) => type);
      return [...merged, { name, arity: 'rest', type: mergeTypes(types, scope) }];
    }
    // Closure allows no required parameter after an optional one, so an earlier default becomes `|undefined`.
    const isRequired = lists.every((list) => list.slice(at).some(({ arity }) => arity === 'required'));
    const absent = isRequired && present.some(({ arity }) => arity === 'optional') ? [UNDEFINED] : [];
    const types = present.map(({ type }) => (isRequired ? type : withoutUndefined(type)));
    merged.push({
      name,
      arity: isRequired ? 'required' : 'optional',
      type: union([mergeTypes(types, scope), ...absent]),
    });
  }
  return merged;
}

/** What the overloads return between them. No caller uses the result of one that returns `void`. */
function commonReturn(translator: Translator, signatures: readonly ts.Signature[], scope: Scope): ClosureType {
  const useful = signatures.filter((signature) => !(signature.getReturnType().flags & NO_RESULT));
  const types: ClosureType[] = [];
  for (const signature of useful.length && !scope.isInput ? useful : signatures) {
    const written = signature.declaration?.type as ts.TypeNode | undefined;
    const type = union([translator.translate(signature.getReturnType(), scope), ...writtenNullability(written)]);
    // The rest cannot change the answer, and curried functions have very many.
    if (type.kind === 'unknown') return type;
    types.push(type);
  }
  return scope.isInput ? union(types) : types.reduce(joinResults);
}

function joinResults(a: ClosureType, b: ClosureType): ClosureType {
  const isAbsent = (type: ClosureType): boolean => isPlain(type, 'undefined') || isPlain(type, 'null');
  const present = (type: ClosureType): string => printType(union(alternatives(type).filter((each) => !isAbsent(each))));
  // Of `T` and `T|undefined`, the narrower raises no warning for a caller of either overload.
  if (present(a) === present(b) && present(a) !== '?') return alternatives(a).length <= alternatives(b).length ? a : b;
  return union([a, b]);
}

/** `scope.isInput` is about the function itself: its parameters flow the other way. */
function merge(translator: Translator, signatures: readonly ts.Signature[], scope: Scope): MergedSignature {
  const flipped = { ...scope, isInput: !scope.isInput };
  const lists = signatures.map((signature) => parametersOf(translator, signature, flipped));
  const selves = signatures.map(
    ({ thisParameter }) => thisParameter && translator.translateSymbol(thisParameter, flipped),
  );
  const self = selves.every((type) => type !== undefined) ? union(selves) : undefined;
  return {
    templates: [],
    scope,
    parameters: mergeParameters(lists, flipped),
    returns: commonReturn(translator, signatures, scope),
    self: self?.kind === 'instance' || self?.kind === 'template' ? self : undefined,
  };
}

/** The type of a function as a value, where Closure allows no `@template`. */
export function functionTypeOf(translator: Translator, type: ts.Type, scope: Scope): ClosureType {
  const calls = type.getCallSignatures();
  const signatures = calls.length ? calls : type.getConstructSignatures();
  const { parameters, returns, self } = merge(translator, signatures, scope);
  if (!calls.length) {
    return { kind: 'function', parameters, constructs: returns.kind === 'instance' ? returns : INEXPRESSIBLE };
  }
  // A callback that is declared to return `void` may return anything.
  const isIgnored = signatures.every((signature) => signature.getReturnType().flags & ts.TypeFlags.Void);
  return { kind: 'function', parameters, self, returns: isIgnored ? undefined : returns };
}

/** Whether a method is declared to return `this`. An instance's own signature has the class in its place. */
function returnsThis(checker: ts.TypeChecker, { declaration, thisParameter }: ts.Signature): boolean {
  if (thisParameter || !declaration || !(ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration))) {
    return false;
  }
  const declared = checker.getSignatureFromDeclaration(declaration);
  return declared !== undefined && isThisType(declared.getReturnType());
}

/** An overload with the parameters of an earlier one is reached only with type arguments, which JavaScript lacks. */
function reachable(checker: ts.TypeChecker, overloads: readonly ts.Signature[]): ts.Signature[] {
  const typesOf = ({ parameters }: ts.Signature): ts.Type[] => parameters.map((each) => checker.getTypeOfSymbol(each));
  const isSame = (a: ts.Type[], b: ts.Type[]): boolean =>
    a.length === b.length && a.every((type, at) => type === b[at]);
  const lists = overloads.map(typesOf);
  return overloads.filter(
    ({ thisParameter }, at) => thisParameter || !lists.slice(0, at).some((earlier) => isSame(earlier, lists[at]!)),
  );
}

/** The signature of a declared function or method, with its templates. */
export function declaredSignature(
  translator: Translator,
  overloads: readonly ts.Signature[],
  scope: Scope,
): MergedSignature {
  const signatures = reachable(translator.checker, overloads);
  let generics: readonly ts.Type[] = signatures.flatMap((signature) => signature.typeParameters ?? []);
  let inner = withTemplates(scope, generics);
  let merged = merge(translator, signatures, inner);

  // A template checks nothing. Where it only stands for one parameter, its bound says more.
  const inputs = merged.parameters.flatMap(({ type }) => partsOf(type));
  const outputs = [merged.returns, ...(merged.self ? [merged.self] : [])].flatMap(partsOf);
  const count = (parts: ClosureType[], generic: ts.Type): number =>
    parts.filter((part) => part.kind === 'template' && part.name === inner.templates.get(generic)).length;
  const isUseful = (generic: ts.Type): boolean =>
    count(outputs, generic) > 0 || count(inputs, generic) > (generic.getConstraint() ? 1 : 0);
  if (!generics.every(isUseful)) {
    generics = generics.filter(isUseful);
    inner = withTemplates(scope, generics);
    merged = merge(translator, signatures, inner);
  }

  const templates = [...new Set(templateNames(inner, generics))];
  const others = signatures.filter((signature) => !returnsThis(translator.checker, signature));
  if (others.length === signatures.length) return { ...merged, templates };
  const name = unusedName('THIS', (taken) => [...inner.templates.values()].includes(taken));
  const self: ClosureType = { kind: 'template', name };
  const results = others.filter((signature) => !(signature.getReturnType().flags & NO_RESULT));
  const returns = union([self, ...(results.length ? [commonReturn(translator, results, inner)] : [])]);
  return { ...merged, templates: [...templates, name], self, returns };
}

export function parameterTags(parameters: readonly Parameter[]): Tag[] {
  return parameters.map((parameter) => ({ name: 'param', parameter }));
}

export function signatureTags({ templates, parameters, returns, self }: MergedSignature): Tag[] {
  return [
    ...templateTags(templates),
    ...(self ? [{ name: 'this', type: self }] : []),
    ...parameterTags(parameters),
    { name: 'return', type: isPlain(returns, 'undefined') ? plain('void') : returns },
  ];
}

export function constructorParameters(
  translator: Translator,
  signatures: readonly ts.Signature[],
  scope: Scope,
): Parameter[] {
  const input = { ...scope, isInput: true, bansTypeof: true };
  return mergeParameters(
    signatures.map((signature) => parametersOf(translator, signature, input)),
    input,
  );
}
