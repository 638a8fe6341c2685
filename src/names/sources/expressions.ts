// The value of each expression, and the conversions that it makes.
import ts from '#typescript';
import { cached } from '../../cached.js';
import { unaliased } from '../../surface/exports.js';
import { Calls } from './calls.js';
import { causeAt } from './causes.js';
import { Holder } from './graph.js';
import type { Context, Value } from './holders.js';
import { isOwnKey, typeOfKey } from './keys.js';
import { Literals } from './literals.js';
import { Members, type Key } from './members.js';
import { UNKNOWN_CODE } from './owners.js';
import { Patterns } from './patterns.js';
import { parametersOf } from './signatures.js';
import { CHOOSING, innermost, isAssertion, isNullish, isTooDeep } from './syntax.js';
import type { World } from './world.js';

const { SyntaxKind } = ts;

const CHOOSING_AND_ASSIGNING = [
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
];

/** Whether its form alone shows that it is a primitive, so that the checker need not be asked. */
function isPlainlyPrimitive(node: ts.Expression): boolean {
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return ![SyntaxKind.EqualsToken, SyntaxKind.CommaToken, ...CHOOSING, ...CHOOSING_AND_ASSIGNING].includes(kind);
  }
  return (
    ts.isStringLiteralLike(node) ||
    ts.isNumericLiteral(node) ||
    ts.isTemplateExpression(node) ||
    ts.isPrefixUnaryExpression(node) ||
    ts.isPostfixUnaryExpression(node) ||
    ts.isTypeOfExpression(node) ||
    ts.isVoidExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isOmittedExpression(node) ||
    [SyntaxKind.TrueKeyword, SyntaxKind.FalseKeyword, SyntaxKind.NullKeyword].includes(node.kind)
  );
}

export class Expressions {
  readonly members: Members;
  readonly patterns: Patterns;
  private readonly calls: Calls;
  readonly literals: Literals;
  private readonly values = new Map<ts.Node, Value>();

  constructor(private readonly world: World) {
    this.members = new Members(world);
    this.patterns = new Patterns(world, this);
    this.calls = new Calls(world, this);
    this.literals = new Literals(world, this);
  }

  /** Evaluates it once. For a spread, that is the value of its elements. */
  valueOf(node: ts.Expression): Value {
    return cached(this.values, node, () => this.evaluate(node));
  }

  store(node: ts.Expression, target: Value, context: Context = { at: node }): void {
    this.world.conversions.convert(this.valueOf(node), target, { ...context, at: node });
  }

  keyOf(node: ts.Expression): ts.Type {
    return typeOfKey(this.world.holders.checker, node);
  }

  /** The key of an access.  */
  keyOfAccess(node: ts.AccessExpression): Key {
    if (ts.isPropertyAccessExpression(node)) return node.name;
    return isOwnKey(this.world.holders.checker, node) ? 'listed' : this.keyOf(node.argumentExpression);
  }

  /** The receiver of an access. `(x as any).m` is the member of `x`, if that has one. */
  receiverOf(node: ts.AccessExpression): Value {
    const value = this.valueOf(node.expression);
    const inner = innermost(node.expression);
    if (inner === node.expression || !value.open || !ts.isPropertyAccessExpression(node)) return value;
    const own = this.valueOf(inner);
    const { type } = own;
    return this.world.holders.checker.getApparentType(type.getNonNullableType()).getProperty(node.name.text)
      ? own
      : value;
  }

  /** What iterating over a value, or awaiting it, gives as `type`. */
  contentsOf(value: Value, type: ts.Type, at: ts.Node): Value {
    const { holders, untyped } = this.world;
    if (!holders.kinds.hasOpenPart(type)) return { type };
    if (value.open && !holders.originsOf({ type: value.type }).length) return { type, open: value.open };
    const open = new Holder();
    for (const origin of holders.originsOf(value)) holders.graph.connect(origin, open, at);
    // Its own `next` or `then` gives the contents.
    if (holders.objectsOf({ type: value.type }).length)
      for (const name of ['next', 'then', '']) {
        const method = holders.untyped(untyped.read(value, name, at));
        for (const from of [untyped.call(method, [], at), holders.placeOfName('value'), holders.stray])
          holders.graph.connect(from, open, at);
      }
    return { type, open };
  }

  itemsOf(node: ts.Expression): Value {
    const { holders } = this.world;
    const value = this.valueOf(node);
    const types = this.members.elementsOf(value.type);
    const isOneContainer = types.length === 1 && holders.kinds.of(value.type).is === 'container';
    return isOneContainer
      ? { type: types[0]!, open: value.open }
      : this.contentsOf(value, holders.checker.getAnyType(), node);
  }

  /** A module, a namespace or an enum is passed around, so its exports can stand for members. */
  useAsValue(type: ts.Type, at: ts.Node): void {
    const { holders, ledger } = this.world;
    const isMember = (node: ts.Node): boolean => ts.isClassElement(node);
    for (const { name, declarations } of holders.membersOf(type))
      if (!declarations.some(isMember))
        ledger.pageOf({ name, declarations: [] }).keep(causeAt('exported', declarations[0] ?? at));
  }

  private typed(node: ts.Expression): Value {
    const { checker, kinds } = this.world.holders;
    const type = checker.getTypeAtLocation(node);
    return { type, open: kinds.hasOpenPart(type) ? new Holder() : undefined };
  }

  /** The checker merges the types of the branches where one is a subtype of another. */
  private choice(node: ts.Expression, branches: ts.Expression[]): Value {
    const result = this.typed(node);
    for (const branch of branches) this.store(branch, result);
    return result;
  }

  private evaluate(node: ts.Expression): Value {
    const { holders, conversions } = this.world;
    const { checker } = holders;
    if (isPlainlyPrimitive(node)) return { type: checker.getUndefinedType() };
    if (ts.isIdentifier(node)) return this.variable(node, checker.getSymbolAtLocation(node));
    if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node))
      return this.valueOf(node.expression);
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const [receiver, key] = [this.receiverOf(node), this.keyOfAccess(node)];
      const value = this.members.read(receiver, key, () => checker.getTypeAtLocation(node), node);
      this.noteNamespace(node, value.type);
      return value;
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node)) {
      const result = this.typed(node);
      this.calls.follow(node, result);
      return result;
    }
    if (isAssertion(node)) return this.assertion(node);
    if (ts.isBinaryExpression(node)) return this.binary(node);
    if (ts.isConditionalExpression(node)) return this.choice(node, [node.whenTrue, node.whenFalse]);
    if (ts.isSpreadElement(node)) return this.itemsOf(node.expression);
    if (ts.isAwaitExpression(node))
      return this.contentsOf(this.valueOf(node.expression), checker.getTypeAtLocation(node), node);
    if (node.kind === SyntaxKind.ThisKeyword) return this.receiver(node);

    const result = this.typed(node);
    if (isTooDeep(node)) this.world.outside.handOver(UNKNOWN_CODE, result, node);
    else if (ts.isObjectLiteralExpression(node)) this.literals.fillObject(node, result);
    else if (ts.isArrayLiteralExpression(node)) this.literals.fillArray(node, result);
    else if (ts.isExpressionWithTypeArguments(node)) this.store(node.expression, result);
    else if (ts.isYieldExpression(node) && node.asteriskToken && result.open)
      holders.graph.connect(holders.anything, result.open, node);
    else if (ts.isYieldExpression(node))
      conversions.convert(holders.untyped(holders.untypedArguments), result, { at: node });
    else if (result.open) holders.graph.connect(holders.anything, result.open, node);
    return result;
  }

  /** For the shorthand `{ x }`, the symbol is not the identifier's own. */
  variable(node: ts.Identifier, alias: ts.Symbol | undefined): Value {
    const { holders, outside } = this.world;
    const { checker } = holders;
    const symbol = alias && unaliased(checker, alias);
    const declaration = symbol?.valueDeclaration;
    // The checker's look at the flow of control is slow, and can only make a primitive more exact.
    const written = symbol && checker.getTypeOfSymbol(symbol);
    const isFixed =
      written &&
      declaration &&
      (!holders.kinds.alternativesOf(written).length ||
        ts.isFunctionDeclaration(declaration) ||
        ts.isClassDeclaration(declaration));
    const narrowed = isFixed ? written : alias ? checker.getTypeOfSymbolAtLocation(alias, node) : checker.getAnyType();
    // A call can assign a variable after a test has ruled out its objects.
    const isStale =
      !!declaration &&
      ts.isVariableDeclaration(declaration) &&
      !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) &&
      isNullish(narrowed);
    const type =
      (narrowed.flags & ts.TypeFlags.Never || isStale) && symbol ? checker.getTypeOfSymbol(symbol) : narrowed;
    if (node.text === 'undefined' && !declaration) return { type: checker.getUndefinedType() };
    if (node.text === 'arguments' && !declaration) return this.receiver(node);
    const party = declaration ? holders.owners.of(declaration) : UNKNOWN_CODE;
    // Other scripts know no more of the sources' objects than consumers do.
    if (node.text === 'globalThis' && !declaration) return { type };
    if (party) outside.receive(party, { type }, node);
    else this.noteNamespace(node, type);
    if (declaration || !holders.kinds.hasOpenPart(type)) return holders.declared(type, declaration, { at: node });
    const open = new Holder();
    outside.openTo(UNKNOWN_CODE, open, node);
    return { type, open };
  }

  private noteNamespace(node: ts.Expression, type: ts.Type): void {
    const { parent } = node;
    const { flags = 0 } = type.symbol ?? {};
    if (!(flags & ts.SymbolFlags.ValueModule) || type.isClassOrInterface() || type.symbol !== this.symbolAt(node))
      return;
    const isOnlyNamed =
      (ts.isPropertyAccessExpression(parent) || ts.isCallExpression(parent) || ts.isNewExpression(parent)) &&
      parent.expression === node;
    if (!isOnlyNamed && !ts.isExpressionWithTypeArguments(parent)) this.useAsValue(type, node);
  }

  private symbolAt(node: ts.Expression): ts.Symbol | undefined {
    const { checker } = this.world.holders;
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent);
    const symbol = isShorthand
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    return symbol && checker.getTypeOfSymbol(unaliased(checker, symbol)).symbol;
  }

  /** `this` or `arguments`. Without a type, it is what untyped calls pass, or the object that holds the function. */
  private receiver(node: ts.Expression): Value {
    const { holders, conversions } = this.world;
    const result = this.typed(node);
    const owner = ts.findAncestor(node, (each) => ts.isFunctionLike(each) && !ts.isArrowFunction(each));
    const signature = owner && holders.checker.getSignatureFromDeclaration(owner as ts.SignatureDeclaration);
    if (!result.open || !signature) return result;
    const parameters = parametersOf(holders, signature, { at: node });
    const values = ts.isIdentifier(node) ? parameters : signature.thisParameter ? parameters.slice(0, 1) : [];
    for (const value of [...values, holders.untyped(holders.untypedArguments)])
      conversions.convert(value, holders.untyped(result.open), { at: node });
    if (!ts.isIdentifier(node) && !signature.thisParameter)
      holders.graph.connect(this.world.untyped.receiversOf(owner), result.open, node);
    return result;
  }

  /** `x as unknown as Y` is one cast. */
  private assertion(node: ts.AssertionExpression): Value {
    const from = this.valueOf(innermost(node));
    if (ts.isConstTypeReference(node.type)) return from;
    const result = this.typed(node);
    if (result.open && from.open && !this.world.holders.originsOf({ type: from.type }).length) result.open = from.open;
    this.world.conversions.cast(from, result, { at: node });
    this.members.castToKey(this.world.holders.checker.getTypeAtLocation(innermost(node)), result.type);
    return result;
  }

  private binary(node: ts.BinaryExpression): Value {
    const { left, right, operatorToken } = node;
    if (operatorToken.kind === SyntaxKind.CommaToken) return this.valueOf(right);
    if (CHOOSING.includes(operatorToken.kind)) {
      // `a && b` is never an object that `a` is.
      return this.choice(node, operatorToken.kind === SyntaxKind.AmpersandAmpersandToken ? [right] : [left, right]);
    }
    this.patterns.assign(left, this.valueOf(right));
    return operatorToken.kind === SyntaxKind.EqualsToken ? this.valueOf(right) : this.choice(node, [left, right]);
  }
}
