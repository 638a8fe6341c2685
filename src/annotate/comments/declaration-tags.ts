// The JSDoc tags for each kind of declaration in a module.
import ts from '#typescript';
import { isReadonly } from '../../externs/type-declarations.js';
import { INEXPRESSIBLE, union, type ClosureType, type Parameter } from '../../jsdoc/closure-type.js';
import { templateTags, type Tag } from '../../jsdoc/comment.js';
import { enumMembersOf, enumValueType } from '../../jsdoc/enums.js';
import { heritageOf } from '../../jsdoc/heritage.js';
import { TOP_SCOPE, templateNames, withTemplates, type Scope } from '../../jsdoc/scope.js';
import { typeParametersOf } from '../../jsdoc/shape.js';
import { constructorParameters, declaredSignature, parameterTags, signatureTags } from '../../jsdoc/signature.js';
import type { MergedSignature } from '../../jsdoc/signature.js';
import type { Translator } from '../../jsdoc/translator.js';
import { classOrInterfaceOf } from '../../surface/types.js';
import type { Spellings } from '../spellings.js';

const flag = (name: string, condition: unknown): Tag[] => (condition ? [{ name }] : []);

export function isStatic(node: ts.Node): boolean {
  const isMember = ts.isClassElement(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static;
  return Boolean(isMember) || ts.isClassStaticBlockDeclaration(node);
}

/** The function that a statement gives a name to, as in `const area = (side) => …`. */
function namedFunctionOf(statement: ts.VariableStatement): ts.SignatureDeclaration | undefined {
  const [only, other] = statement.declarationList.declarations;
  const value = only && !other && !only.type && ts.isIdentifier(only.name) ? only.initializer : undefined;
  const isConstant = statement.declarationList.flags & ts.NodeFlags.Const;
  return isConstant && value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value)) ? value : undefined;
}

/** One `@param` for each parameter as written, where a rest parameter of tuple type has been spread over several. */
function asWritten(node: ts.SignatureDeclaration, parameters: Parameter[]): Parameter[] {
  const written = node.parameters.filter(({ name }) => name.getText() !== 'this');
  const last = written.at(-1);
  if (!last?.dotDotDotToken) return parameters;
  const at = written.length - 1;
  const name = ts.isIdentifier(last.name) ? last.name.text : 'rest$';
  return [
    ...parameters.slice(0, at),
    { name, arity: 'rest', type: union(parameters.slice(at).map(({ type }) => type)) },
  ];
}

export class DeclarationTags {
  private readonly checker: ts.TypeChecker;
  private readonly signatures = new Map<ts.Node, MergedSignature>();

  constructor(
    private readonly translator: Translator,
    /** The names that the entries' declarations show. */
    private readonly publicNames: ReadonlySet<string>,
    private readonly spellings: Spellings,
  ) {
    this.checker = translator.checker;
  }

  of(node: ts.Node): Tag[] {
    if (ts.isAssertionExpression(node)) {
      return [
        { name: 'type', type: this.translator.translate(this.checker.getTypeAtLocation(node), this.scopeAt(node)) },
      ];
    }
    if (ts.isEnumDeclaration(node)) {
      return [{ name: 'enum', type: enumValueType(enumMembersOf(this.checker, this.symbolOf(node)!)) }];
    }
    if (ts.isClassDeclaration(node)) return this.ofClass(node);
    if (ts.isVariableStatement(node)) return this.ofVariable(node);
    if (ts.isFunctionDeclaration(node)) return signatureTags(this.signatureOf(node));
    return this.ofMember(node as ts.ClassElement | ts.ParameterDeclaration);
  }

  /** The templates in force at a node. */
  scopeAt(node: ts.Node): Scope {
    const { parent } = node;
    if (!parent) return TOP_SCOPE;
    if (ts.isClassDeclaration(parent) && !isStatic(node)) return this.classScope(parent);
    const statement = parent.parent?.parent?.parent;
    const hasTemplates =
      ts.isFunctionDeclaration(parent) ||
      (ts.isMethodDeclaration(parent) && ts.isClassLike(parent.parent)) ||
      (statement && ts.isVariableStatement(statement) && namedFunctionOf(statement) === parent);
    return hasTemplates ? this.signatureOf(parent as ts.SignatureDeclaration).scope : this.scopeAt(parent);
  }

  private symbolOf(node: ts.NamedDeclaration): ts.Symbol | undefined {
    if (ts.isParameter(node))
      return this.checker.getSymbolsOfParameterPropertyDeclaration(node, node.name.getText())[1];
    return node.name ? this.checker.getSymbolAtLocation(node.name) : this.checker.getTypeAtLocation(node).symbol;
  }

  private classScope(node: ts.ClassDeclaration): Scope {
    return withTemplates(this.scopeAt(node), typeParametersOf(this.checker, this.symbolOf(node)!));
  }

  private signatureOf(node: ts.SignatureDeclaration): MergedSignature {
    let signature = this.signatures.get(node);
    if (!signature) {
      const declared = declaredSignature(
        this.translator,
        [this.checker.getSignatureFromDeclaration(node)!],
        this.scopeAt(node),
      );
      signature = {
        ...declared,
        parameters: asWritten(node, declared.parameters),
        returns: this.returnOf(node) ?? declared.returns,
      };
      this.signatures.set(node, signature);
    }
    return signature;
  }

  /** Callers see the overloads, whose return types are narrower than that of the implementation. */
  private returnOf(node: ts.SignatureDeclaration): ClosureType | undefined {
    if (!this.checker.isImplementationOfOverload(node)) return undefined;
    const overloads = this.checker.getTypeOfSymbol(this.symbolOf(node)!).getNonNullableType().getCallSignatures();
    const merged = declaredSignature(this.translator, overloads, this.scopeAt(node));
    return merged.templates.length ? INEXPRESSIBLE : merged.returns;
  }

  private ofClass(node: ts.ClassDeclaration): Tag[] {
    const symbol = this.symbolOf(node)!;
    const scope = this.classScope(node);
    const { tags } = heritageOf(this.translator, this.checker.getDeclaredTypeOfSymbol(symbol), true, scope);
    // `@extends` may only repeat the `extends` clause. A mixin's result is left for Closure to see.
    const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    const base = clause && classOrInterfaceOf(this.checker.getTypeAtLocation(clause));
    const isNamed =
      base && this.translator.translateBase(base, scope)?.isClass && !ts.isCallExpression(clause.expression);
    return [
      ...flag('abstract', ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract),
      ...templateTags(templateNames(scope, typeParametersOf(this.checker, symbol))),
      ...tags.filter(({ name }) => name !== 'extends' || !clause || isNamed),
      // TypeScript lets a subclass, or `this[key]`, add what the class does not declare.
      { name: 'unrestricted' },
    ];
  }

  private ofVariable(node: ts.VariableStatement): Tag[] {
    const named = namedFunctionOf(node);
    if (named) return signatureTags(this.signatureOf(named));
    const isTopLevel = ts.isSourceFile(node.parent);
    const [only, other] = node.declarationList.declarations;
    if (!only || other || !ts.isIdentifier(only.name) || (!isTopLevel && !only.type)) return [];
    const symbol = this.symbolOf(only)!;
    const type = this.checker.getTypeOfSymbol(symbol);
    // With a type of its own, a variable could no longer stand for the class that it holds.
    if (!classOrInterfaceOf(type) && type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Module)) return [];
    const name = isReadonly(symbol) ? 'const' : 'type';
    return [{ name, type: this.translator.translateSymbol(symbol, this.scopeAt(node)) }];
  }

  private overrides(node: ts.NamedDeclaration, name: string): boolean {
    const clauses = ts.findAncestor(node, ts.isClassLike)!.heritageClauses ?? [];
    const bases = isStatic(node) ? [] : clauses.flatMap((clause) => clause.types);
    return bases.some((base) => this.checker.getTypeAtLocation(base).getProperty(name));
  }

  private ofMember(node: ts.ClassElement | ts.ParameterDeclaration): Tag[] {
    const modifiers = ts.getCombinedModifierFlags(node);
    const visibility = [
      ...flag('private', modifiers & ts.ModifierFlags.Private),
      ...flag('protected', modifiers & ts.ModifierFlags.Protected),
    ];
    const scope = this.scopeAt(node);
    if (ts.isConstructorDeclaration(node)) {
      const parameters = constructorParameters(
        this.translator,
        [this.checker.getSignatureFromDeclaration(node)!],
        scope,
      );
      return [...visibility, ...parameterTags(asWritten(node, parameters))];
    }
    const symbol = this.symbolOf(node);
    const isMethod = ts.isMethodDeclaration(node);
    // On a method or a static, `@export` adds an alias, which an override would miss. The externs keep those.
    const isPublic = symbol && this.publicNames.has(symbol.name) && !this.spellings.respelled.renamedAt.has(node.name!);
    const isExported = isPublic && !isMethod && !isStatic(node) && !visibility.length;
    const shared = [
      ...visibility,
      ...flag('abstract', isMethod && modifiers & ts.ModifierFlags.Abstract),
      ...flag('override', symbol && ts.isFunctionLike(node) && this.overrides(node, symbol.name)),
      ...flag(
        'export',
        isExported && node.name && ts.isIdentifier(node.name) && !(modifiers & ts.ModifierFlags.Abstract),
      ),
      ...flag('nocollapse', isStatic(node)),
    ];
    if (
      ts.isFunctionLike(node) &&
      (isMethod ? !node.questionToken || node.body : (node as ts.AccessorDeclaration).body)
    ) {
      const tags = signatureTags(this.signatureOf(node));
      return [...shared, ...tags.filter(({ name }) => name !== 'return' || !ts.isSetAccessor(node))];
    }
    const type = symbol ? this.translator.translateSymbol(symbol, scope) : INEXPRESSIBLE;
    const tags = shared.filter(({ name }) => name !== 'abstract');
    return [...tags, { name: modifiers & ts.ModifierFlags.Readonly ? 'const' : 'type', type }];
  }
}
