// Visits each node of the sources once, and tells the graph what it does with objects.
import ts from '#typescript';
import { isRepeatedRow } from '../../project/data.js';
import { unaliased } from '../../surface/exports.js';
import { isMember } from '../../surface/members.js';
import { basesOf, isReference } from '../../surface/types.js';
import { causeAt } from './causes.js';
import { Expressions } from './expressions.js';
import type { Value } from './holders.js';
import { symbolOfClass } from './lineage.js';
import { isInNamespace } from './members.js';
import { INDEXES, LISTS, REFLECTS, SERIALISES } from './observers.js';
import { UNKNOWN_CODE } from './owners.js';
import { parameterAt, resultOf } from './signatures.js';
import { isLiteralPart, isTooDeep } from './syntax.js';
import type { World } from './world.js';

const { SyntaxKind } = ts;

/** Whether it is assigned to, alone or as a pattern, and is not read. */
function isTarget(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent))
    return parent.left === node && parent.operatorToken.kind === SyntaxKind.EqualsToken;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isTarget(parent.parent);
  if (ts.isSpreadAssignment(parent)) return isTarget(parent.parent);
  const isWrapper = ts.isParenthesizedExpression(parent) || ts.isAsExpression(parent) || ts.isNonNullExpression(parent);
  return (isWrapper || ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) && isTarget(parent);
}

const EVALUATED = new Set([
  SyntaxKind.PropertyAccessExpression,
  SyntaxKind.ElementAccessExpression,
  SyntaxKind.CallExpression,
  SyntaxKind.NewExpression,
  SyntaxKind.TaggedTemplateExpression,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.TypeAssertionExpression,
]);

export class Walk {
  private readonly expressions: Expressions;

  constructor(private readonly world: World) {
    this.expressions = new Expressions(world);
  }

  /** Children come first, so that a long chain of calls is evaluated link by link. */
  visit = (node: ts.Node): void => {
    const isType = ts.isTypeNode(node) && !(ts.isExpressionWithTypeArguments(node) && !ts.isPartOfTypeNode(node));
    if (isType || ts.isInterfaceDeclaration(node)) return this.visitType(node);
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || isRepeatedRow(node)) return;
    if (isTooDeep(node)) return this.visitData(node);
    if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node) || ts.isRegularExpressionLiteral(node))
      return this.world.ledger.recordString(node, node.text);
    if (ts.canHaveModifiers(node) && node.modifiers?.some(({ kind }) => kind === SyntaxKind.DeclareKeyword))
      return this.visitType(node);
    ts.forEachChild(node, this.visit);
    if (EVALUATED.has(node.kind)) return void (isTarget(node) || this.expressions.valueOf(node as ts.Expression));
    if (ts.isBinaryExpression(node)) this.visitOperator(node);
    else if (ts.isFunctionLike(node)) this.visitFunction(node);
    else if (ts.isClassLike(node)) this.visitClass(node);
    else if (ts.isVariableDeclaration(node)) this.visitVariable(node);
    else if (ts.isDecorator(node)) this.visitDecorator(node);
    else if (ts.isJsxOpeningLikeElement(node) || ts.isJsxExpression(node)) this.visitJsx(node);
    else this.visitStatement(node);
    if (isMember(node) && !ts.isObjectLiteralExpression(node.parent)) this.visitMember(node);
    const { name } = isInNamespace(node) ? (node as ts.NamedDeclaration) : { name: undefined };
    if (name && ts.isIdentifier(name))
      this.world.ledger.pageOf({ name: name.text, declarations: [] }).declarations.add(node as ts.Declaration);
  };

  /** A literal that is not followed keeps all its names, and those of the values in it. */
  private visitData(root: ts.Node): void {
    const { ledger, outside } = this.world;
    const waiting = [root];
    for (const node of waiting) {
      const { name } = node as ts.NamedDeclaration;
      if (ts.isObjectLiteralElement(node) && name && ts.isIdentifier(name))
        ledger.pageOf({ name: name.text, declarations: [] }).keep(causeAt('unknownForm', root));
      if (isLiteralPart(node))
        ts.forEachChild(
          node,
          (child) => void (child !== name || ts.isComputedPropertyName(child) ? waiting.push(child) : 0),
        );
      else this.visit(node);
      if (ts.isShorthandPropertyAssignment(node))
        outside.handOver(
          UNKNOWN_CODE,
          this.expressions.variable(node.name, this.world.holders.checker.getShorthandAssignmentValueSymbol(node)),
          root,
        );
      else if (!isLiteralPart(node) && ts.isExpression(node))
        outside.handOver(UNKNOWN_CODE, this.expressions.valueOf(node), root);
    }
  }

  /** Types run no code, but they bind type parameters, declare members and spell names. */
  private visitType = (node: ts.Node): void => {
    const { holders, ledger } = this.world;
    if (ts.isStringLiteralLike(node)) return ledger.recordString(node, node.text);
    ts.forEachChild(node, this.visitType);
    if (isMember(node)) {
      const party = holders.owners.of(node);
      const page = ledger.pageOf({ name: node.name.text, declarations: [node] });
      page.declarations.add(node);
      if (party) page.keep(causeAt('declared', node, 'a `declare`'));
    }
    if (ts.isInterfaceDeclaration(node)) this.extend(holders.checker.getTypeAtLocation(node), node);
    if ((ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) && node.typeArguments)
      this.bindArguments(node);
  };

  private bindArguments(node: ts.TypeReferenceNode | ts.ExpressionWithTypeArguments): void {
    const { holders } = this.world;
    const { checker } = holders;
    const alias = checker.getSymbolAtLocation(ts.isTypeReferenceNode(node) ? node.typeName : node.expression);
    for (const declaration of (alias && unaliased(checker, alias).declarations) ?? []) {
      const parameters = holders.owners.of(declaration) ? [] : (declaration as ts.InterfaceDeclaration).typeParameters;
      parameters?.forEach((parameter, at) => {
        const argument = node.typeArguments![at] ?? parameter.default;
        if (argument)
          holders.bind(checker.getTypeAtLocation(parameter), { type: checker.getTypeFromTypeNode(argument) }, node);
      });
    }
  }

  private extend(type: ts.Type, at: ts.Node): void {
    const { holders, conversions } = this.world;
    for (const base of basesOf(holders.checker, isReference(type) ? type.target : type))
      conversions.inherit(type, base, at);
  }

  private visitMember(node: ts.NamedDeclaration & { name: ts.Identifier | ts.StringLiteral }): void {
    const { ledger } = this.world;
    if (ts.isEnumMember(node))
      return ledger.pageOf({ name: node.name.text, declarations: [] }).keep(causeAt('exported', node));
    if (ts.isIdentifier(node.name)) ledger.record(node.name, [node], !ts.isFunctionLike(node));
    else ledger.pageOf({ name: node.name.text, declarations: [node] }).keep(causeAt('quoted', node));
  }

  private visitOperator(node: ts.BinaryExpression): void {
    const { expressions } = this;
    const { holders } = this.world;
    const { left, right, operatorToken } = node;
    if (operatorToken.kind === SyntaxKind.InKeyword && !ts.isPrivateIdentifier(left))
      expressions.members.select(expressions.valueOf(right), expressions.keyOf(left), node);
    else if (operatorToken.kind === SyntaxKind.InstanceOfKeyword) {
      const type = holders.checker.getApparentType(expressions.valueOf(right).type);
      const test = holders.membersOf(type).find(({ name }) => name.startsWith('__@hasInstance@'));
      for (const signature of test ? holders.checker.getTypeOfSymbol(test.symbol!).getCallSignatures() : []) {
        const isOurs = signature.declaration && !holders.owners.of(signature.declaration);
        const parameter = isOurs && parameterAt(holders, signature, 0, { at: node });
        if (parameter) expressions.store(left, parameter);
      }
    } else if (operatorToken.kind >= SyntaxKind.FirstAssignment && operatorToken.kind <= SyntaxKind.LastAssignment)
      expressions.valueOf(node);
  }

  private visitVariable(node: ts.VariableDeclaration): void {
    const { holders, conversions } = this.world;
    const { expressions } = this;
    const value = expressions.patterns.declare(node);
    const loop = node.parent.parent;
    if (ts.isCatchClause(node.parent)) conversions.convert(holders.untyped(holders.thrown), value, { at: node });
    else if (ts.isForOfStatement(loop) && loop.initializer === node.parent)
      conversions.convert(
        expressions.contentsOf(expressions.valueOf(loop.expression), value.type, loop.expression),
        value,
        { at: node },
      );
  }

  private visitFunction(node: ts.SignatureDeclaration): void {
    const { holders, conversions } = this.world;
    const { checker } = holders;
    const signature = checker.getSignatureFromDeclaration(node);
    for (const parameter of node.parameters) this.expressions.patterns.declare(parameter);
    const { body } = node as ts.FunctionLikeDeclaration;
    if (!signature || !body) return;
    if (ts.isExpression(body)) this.return(node, body);
    const named = ts.isMethodDeclaration(node) ? node : node.parent;
    if (ts.getNameOfDeclaration(named as ts.Declaration)?.getText() === 'toJSON')
      this.world.marks.observe(
        holders.originsOf(resultOf(holders, signature, { at: node })),
        SERIALISES,
        causeAt('serialised', named),
      );
    const context = { at: node };
    const symbol = ts.isConstructorDeclaration(node) ? undefined : node.name && checker.getSymbolAtLocation(node.name);
    const overloads = ts.isConstructorDeclaration(node)
      ? node.parent.members.filter(ts.isConstructorDeclaration)
      : (symbol?.declarations ?? []);
    for (const overload of overloads as ts.FunctionLikeDeclaration[]) {
      const declared = overload.kind === node.kind && !overload.body && checker.getSignatureFromDeclaration(overload);
      if (declared) conversions.convertSignature(signature, declared, context);
    }
    // What a guard accepts is used as the type that it names.
    for (const each of [node, ...(overloads as ts.SignatureDeclaration[])]) {
      const { type: predicate } = each;
      if (!predicate || !ts.isTypePredicateNode(predicate) || !predicate.type) continue;
      const { parameterIndex } = checker.getTypePredicateOfSignature(checker.getSignatureFromDeclaration(each)!) ?? {};
      const tested =
        parameterIndex === undefined
          ? { type: checker.getTypeAtLocation(node.parent) }
          : parameterAt(holders, signature, parameterIndex, context);
      if (tested)
        conversions.cast(
          tested,
          { type: checker.getTypeFromTypeNode(predicate.type), open: tested.open },
          { at: predicate },
        );
    }
  }

  /** A generator's and an async function's result is a container, and takes both contents and other containers. */
  private return(owner: ts.SignatureDeclaration, node: ts.Expression, part?: 'yield' | 'yield*'): void {
    const { holders, conversions } = this.world;
    const { expressions } = this;
    const { checker } = holders;
    const signature = checker.getSignatureFromDeclaration(owner)!;
    const result = ts.isConstructorDeclaration(owner)
      ? { type: signature.getReturnType() }
      : resultOf(holders, signature, { at: node });
    const isAsync = ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Async;
    const isGenerator = 'asteriskToken' in owner && owner.asteriskToken;
    // The fields of its heirs are then put on the object that a constructor returns.
    if (ts.isConstructorDeclaration(owner))
      this.world.marks.observe(holders.originsOf(result), SERIALISES, causeAt('adopted', node));
    if (!isAsync && !isGenerator) return expressions.store(node, result);
    const given = part === 'yield*' ? expressions.itemsOf(node) : expressions.valueOf(node);
    const value = isAsync
      ? expressions.contentsOf(given, checker.getAwaitedType(given.type) ?? given.type, node)
      : given;
    const types = expressions.members.elementsOf(result.type);
    const type = isGenerator ? types[part ? 0 : 1] : types[0];
    // A generator's type seldom says what it returns, and whoever iterates it by hand gets that.
    if (isGenerator && !part && !(type && !holders.kinds.hasOpenPart(type)))
      this.world.outside.handOver(UNKNOWN_CODE, value, node);
    const target: Value = type ? { type, open: result.open } : holders.untyped(result.open ?? holders.untypedResults);
    conversions.convert(value, target, { at: node });
  }

  private visitClass(node: ts.ClassLikeDeclaration): void {
    const { holders, conversions, outside } = this.world;
    const { checker } = holders;
    const symbol = symbolOfClass(checker, node);
    const [instance, statics] = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
    for (const type of [instance, statics]) holders.objectsOf({ type });
    for (const member of node.members) {
      if (!ts.isPropertyDeclaration(member) || !member.initializer) continue;
      for (const type of [instance, statics])
        this.world.untyped.attach({ type }, this.expressions.valueOf(member.initializer));
      this.expressions.store(
        member.initializer,
        holders.declared(checker.getTypeAtLocation(member), member, { at: member }),
      );
    }
    for (const member of node.members) {
      const key =
        member.name && ts.isComputedPropertyName(member.name) && this.expressions.keyOf(member.name.expression);
      if (key)
        this.expressions.members.define({ type: instance }, key, { type: checker.getTypeAtLocation(member) }, member);
    }
    this.extend(instance, node);
    const base = node.heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types[0];
    if (!base) return;
    if (base.typeArguments) this.bindArguments(base);
    const value = this.expressions.valueOf(base.expression);
    const isKnown = holders.kinds.of(value.type).is === 'shape' && !!(value.type.symbol?.flags & ts.SymbolFlags.Class);
    if (isKnown) conversions.inherit(statics, value.type, base);
    const party = this.world.lineage.add(symbol, value.type);
    // What a plain function returns becomes the instance.
    if (party)
      outside.inherit(party, [{ type: instance }, { type: statics }, ...(party.isPlatform ? [] : [value])], base);
  }

  private visitDecorator({ expression, parent }: ts.Decorator): void {
    const { holders, marks } = this.world;
    const { checker } = holders;
    const owner = ts.findAncestor(parent, ts.isClassLike);
    const symbol = owner && symbolOfClass(checker, owner);
    const trail = causeAt('decorated', expression);
    marks.observe(holders.originsOf(this.expressions.valueOf(expression)), REFLECTS, trail);
    for (const type of symbol ? [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)] : []) {
      marks.share({ type }, REFLECTS, trail);
      marks.observe(holders.originsOf({ type }), INDEXES, trail);
    }
  }

  /** Whatever the factory is, it is taken for other code. */
  private visitJsx(node: ts.JsxOpeningLikeElement | ts.JsxExpression): void {
    const { holders, marks, ledger } = this.world;
    const handOver = (each: ts.Expression): void =>
      marks.observe(holders.originsOf(this.expressions.valueOf(each)), REFLECTS, causeAt('jsx', each));
    if (ts.isJsxExpression(node)) return node.expression && handOver(node.expression);
    const { tagName } = node;
    if (!ts.isJsxNamespacedName(tagName) && !(ts.isIdentifier(tagName) && /^[a-z]|-/.test(tagName.text)))
      handOver(tagName);
    for (const attribute of node.attributes.properties) {
      if (ts.isJsxSpreadAttribute(attribute)) handOver(attribute.expression);
      else ledger.pageOf({ name: attribute.name.getText(), declarations: [] }).keep(causeAt('jsx', attribute));
    }
    // A factory of the sources' own is called with no call to show it.
    const { jsxFactory = 'React' } = this.world.project.program.getCompilerOptions();
    const name = /@jsx\s+([\w$]+)/.exec(node.getSourceFile().text)?.[1] ?? jsxFactory.split('.')[0]!;
    const factory = holders.checker.resolveName(name, node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
    if (factory)
      marks.observe(
        holders.originsOf({ type: holders.checker.getTypeOfSymbol(factory) }),
        REFLECTS,
        causeAt('jsx', node),
      );
  }

  private visitStatement(node: ts.Node): void {
    const { holders, marks, conversions, outside } = this.world;
    const { expressions } = this;
    if ((ts.isReturnStatement(node) || ts.isYieldExpression(node)) && node.expression) {
      const owner = ts.findAncestor(node, ts.isFunctionLike);
      const part = ts.isYieldExpression(node) ? (node.asteriskToken ? 'yield*' : 'yield') : undefined;
      if (owner) this.return(owner, node.expression, part);
    } else if (ts.isThrowStatement(node)) {
      expressions.store(node.expression, holders.untyped(holders.thrown));
    } else if (ts.isForInStatement(node) || ts.isForOfStatement(node)) {
      const value = expressions.valueOf(node.expression);
      if (ts.isForInStatement(node)) marks.observe(holders.objectsOf(value), LISTS, causeAt('listed', node.expression));
      if (!ts.isVariableDeclarationList(node.initializer))
        expressions.patterns.assign(
          node.initializer,
          ts.isForOfStatement(node) ? expressions.itemsOf(node.expression) : { type: holders.checker.getStringType() },
        );
    } else if (ts.isExportAssignment(node)) {
      const value = expressions.valueOf(node.expression);
      conversions.convert(value, holders.declared(value.type, node, { at: node }), { at: node });
    } else if (ts.isImportEqualsDeclaration(node) && ts.isQualifiedName(node.moduleReference)) {
      // TypeScript writes the access itself.
      for (let name: ts.EntityName = node.moduleReference; ts.isQualifiedName(name); name = name.left)
        this.world.ledger.pageOf({ name: name.right.text, declarations: [] }).keep(causeAt('exported', node));
    } else if (ts.isWithStatement(node)) {
      outside.handOver(UNKNOWN_CODE, expressions.valueOf(node.expression), node);
    }
  }
}
