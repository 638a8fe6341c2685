// Calls: of the sources' own functions, of containers' methods, of other code, and of values with no type.
import ts from '#typescript';
import { isCallable, isReference } from '../../surface/types.js';
import { builtinOf } from './builtins.js';
import { causeAt } from './causes.js';
import { Holder } from './graph.js';
import { Shape, type Holders, type Value } from './holders.js';
import { INDEXES, REFLECTS } from './observers.js';
import type { Party } from './owners.js';
import { parameterAt, parametersOf, receiverOf } from './signatures.js';
import type { Expressions } from './expressions.js';
import type { World } from './world.js';

type CallNode = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

interface Site {
  at: CallNode;
  callee: ts.Expression;
  receiver?: ts.Expression;
  parts: readonly ts.Expression[];
  result: Value;
}

function unwrapped(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) ? unwrapped(node.expression) : node;
}

function receiverIn(callee: ts.Expression): ts.Expression | undefined {
  return ts.isPropertyAccessExpression(callee) || ts.isElementAccessExpression(callee) ? callee.expression : undefined;
}

function argumentsOf(node: CallNode): readonly ts.Expression[] {
  if (!ts.isTaggedTemplateExpression(node)) return node.arguments ?? [];
  const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
  return [node.template, ...spans.map(({ expression }) => expression)];
}

/** The methods by which a container takes a value in. */
const STORES = /\.(push|unshift|splice|fill|set|add|register)$/;

export class Calls {
  constructor(
    private readonly world: World,
    private readonly expressions: Expressions,
  ) {}

  /** Connects the arguments with the callee, and that with `result`. */
  follow(at: CallNode, result: Value): void {
    const { checker, owners } = this.world.holders;
    const callee = unwrapped(ts.isTaggedTemplateExpression(at) ? at.tag : at.expression);
    if (result.open) result.open.isOrigin = true;
    const site = { at, callee, receiver: receiverIn(callee), parts: argumentsOf(at), result };
    if (callee.kind === ts.SyntaxKind.ImportKeyword) return this.import(site);
    const signature = checker.getResolvedSignature(at);
    const declaration = signature?.declaration;
    const party = declaration && owners.of(declaration);
    if (party?.isPlatform && /Function\.(call|apply|bind)$/.test(builtinOf(declaration!, 0).path))
      return this.borrow(site);
    const calleeType = this.expressions.valueOf(callee).type;
    if (calleeType.isUnion() && this.world.holders.kinds.alternativesOf(calleeType).length > 1 && !party)
      this.callEach(site, calleeType);
    // A class without a constructor has a signature without a declaration.
    if (signature && (declaration || calleeType.getConstructSignatures().length)) this.call(site, signature);
    else if (callee.kind !== ts.SyntaxKind.SuperKeyword || site.parts.length) this.callUntyped(site);
  }

  /** The checker gives one signature for a union of functions, which has the declarations of only one. */
  private callEach(site: Site, callee: ts.UnionType): void {
    const kind = ts.isNewExpression(site.at) ? ts.SignatureKind.Construct : ts.SignatureKind.Call;
    for (const type of callee.types)
      for (const signature of this.world.holders.checker.getSignaturesOfType(type, kind)) this.call(site, signature);
  }

  private call(site: Site, signature: ts.Signature): void {
    const { holders, conversions, untyped } = this.world;
    const { at, result } = site;
    const { declaration } = signature;
    const owner = declaration && holders.owners.of(declaration);
    // The type of a bound function is declared by the platform, whoever wrote the function.
    const party = owner?.isPlatform && holders.kinds.isOfFunction(declaration!) ? undefined : owner;
    if (party?.isPlatform && this.callBuiltin(site, declaration!)) return;
    if (ts.isNewExpression(at)) this.bindClass(result.type, at);
    this.narrow(site, signature);
    const isOfContainer = party && holders.kinds.isOfContainer(declaration!);
    const context = {
      at,
      call: isOfContainer ? this.openContainer(site, signature) : this.instantiate(site, signature),
    };
    if (party && !isOfContainer) this.callOther(site, signature, party);

    const receiver = receiverOf(holders, signature, context);
    if (receiver && site.receiver) conversions.convert(this.expressions.valueOf(site.receiver), receiver, context);
    const firstSpread = site.parts.findIndex(ts.isSpreadElement);
    site.parts.forEach((part, position) => {
      const further = (): Value[] => [untyped.furtherArgumentsOf(signature) ?? []].flat();
      const parameters =
        firstSpread >= 0 && position >= firstSpread
          ? [
              ...parametersOf(holders, signature, context).slice(
                firstSpread ? Math.min(firstSpread, signature.parameters.length - 1) : 0,
              ),
              ...further(),
            ]
          : [parameterAt(holders, signature, position, { ...context, isPassed: true }) ?? further()].flat();
      for (const parameter of parameters) this.expressions.store(part, parameter, context);
    });
    if (result.open)
      conversions.convert(declaration ? holders.declared(result.type, declaration, context) : result, result, context);
  }

  private callBuiltin(site: Site, declaration: NonNullable<ts.Signature['declaration']>): boolean {
    const { expressions, world } = this;
    const { path, model } = builtinOf(declaration, site.parts.length);
    const parts = path.startsWith('Object.') && site.receiver ? [site.receiver, ...site.parts] : site.parts;
    const hasSpread = parts.some(ts.isSpreadElement);
    if (/^(FunctionConstructor\.|\.eval)$/.test(path)) world.ledger.makesCodeFromText = true;
    if (path.startsWith('ProxyConstructor.') && parts[0])
      world.marks.observe(world.holders.objectsOf(expressions.valueOf(parts[0])), INDEXES, causeAt('indexed', site.at));
    // Any other value of that type may be a consumer's logger.
    if (path.startsWith('Console.') && site.receiver?.getText() !== 'console') return false;
    if (!model || (hasSpread && !/^Console\.|assign$/.test(path))) return false;
    // A replacer is called with every key and value.
    const [, replacer] = path === 'JSON.stringify' ? parts : [];
    if (replacer)
      world.marks.observe(
        world.holders.objectsOf(expressions.valueOf(replacer)),
        REFLECTS,
        causeAt('serialised', site.at),
      );
    const keyAt = (at: number): ts.Type =>
      parts[at] ? expressions.keyOf(parts[at]) : world.holders.checker.getAnyType();
    const values = parts.map((part) => expressions.valueOf(part));
    model({ at: site.at, values, keyAt, result: site.result, world, members: expressions.members });
    return true;
  }

  /** What a container's method passes under an open type is what the container holds. */
  private openContainer({ at, callee, receiver, parts, result }: Site, signature: ts.Signature): Holder {
    const { holders, untyped, conversions } = this.world;
    const { path } = builtinOf(signature.declaration!, 0);
    const value = receiver && !path.includes('Constructor.') ? this.expressions.valueOf(receiver) : undefined;
    const call = new Holder();
    const isOwnClass = holders.kinds.of((value ?? result).type).is === 'shape';
    if (isOwnClass || path.startsWith('PromiseConstructor.')) holders.graph.connect(holders.stray, call, at);
    if (isOwnClass || callee.kind === ts.SyntaxKind.SuperKeyword) holders.graph.connect(call, holders.stray, at);
    if (/^(Async)?(Generator|Iterator)\./.test(path))
      for (const part of parts)
        conversions.convert(this.expressions.valueOf(part), holders.untyped(holders.untypedArguments), { at });
    if (!value) return call;
    for (const origin of holders.originsOf(value)) holders.graph.connect(origin, call, at);
    // A caller's container may have a narrower type than the parameter that it is filled through.
    const isParameter =
      ts.isIdentifier(receiver!) && holders.checker.getSymbolAtLocation(receiver)?.declarations?.some(ts.isParameter);
    for (const part of isParameter && STORES.test(path) ? parts : [])
      this.world.marks.recordWrite(holders.originsOf(value), { value: this.expressions.valueOf(part), isBeside: true });
    if (value.open && STORES.test(path)) {
      holders.graph.connect(call, value.open, at);
      untyped.writeAny(value, holders.untyped(call), at);
    } else if (value.open && result.type === value.type) holders.graph.connect(call, value.open, at);
    return call;
  }

  /** Binds the callee's type parameters. Those that are filled with an open type get a holder for this call. */
  private instantiate({ at }: Site, signature: ts.Signature): Holder | undefined {
    const { holders, conversions } = this.world;
    const { checker } = holders;
    const { declaration } = signature;
    if (declaration && holders.owners.of(declaration)) return undefined;
    let call: Holder | undefined;
    const bindAll = (parameters: readonly ts.Type[] = [], types: readonly ts.Type[] = []): void =>
      parameters.forEach((parameter, position) => {
        const type = types[position];
        if (!type) return;
        const argument = {
          type,
          open:
            holders.kinds.hasOpenPart(type) && !(type.flags & ts.TypeFlags.Void) ? (call ??= new Holder()) : undefined,
        };
        holders.bind(parameter, argument, at);
        const constraint = parameter.getConstraint();
        if (constraint && holders.kinds.of(constraint).is === 'shape')
          conversions.convert(argument, { type: constraint }, { at });
      });
    const declared =
      declaration && !ts.isJSDocSignature(declaration) && checker.getSignatureFromDeclaration(declaration);
    if (declared && declared.typeParameters && !ts.isConstructorDeclaration(declaration))
      bindAll(declared.typeParameters, checker.getTypeArgumentsForResolvedSignature(signature));
    return ts.isNewExpression(at) ? undefined : call;
  }

  private bindClass(instance: ts.Type, at: ts.Node): void {
    const { holders } = this.world;
    if (!isReference(instance) || holders.kinds.of(instance).is !== 'shape' || holders.shapeOf(instance).party) return;
    const types = holders.checker.getTypeArguments(instance);
    instance.target.typeParameters?.forEach((parameter, position) =>
      holders.bind(parameter, { type: types[position]! }, at),
    );
  }

  /** A guard whose body is not in sight is a cast of what it tests, whether it is called here or by `filter`. */
  private narrow({ at, receiver, parts, result }: Site, signature: ts.Signature): void {
    const { holders, conversions } = this.world;
    const { checker } = holders;
    const guardOf = (each: ts.Signature): ts.TypePredicate | undefined => {
      const { declaration } = each;
      const isCast =
        declaration && !('body' in declaration && declaration.body) && !holders.owners.of(declaration)?.isPlatform;
      return isCast ? checker.getTypePredicateOfSignature(each) : undefined;
    };
    const { type, parameterIndex } = guardOf(signature) ?? {};
    const tested = type && (parameterIndex === undefined ? receiver : parts[parameterIndex]);
    const value = tested && this.expressions.valueOf(tested);
    if (value) conversions.cast(value, { type: type!, open: value.open }, { at });
    const isFiltering =
      receiver &&
      parts[0] &&
      !ts.isFunctionLike(parts[0]) &&
      signature.declaration &&
      holders.kinds.isOfContainer(signature.declaration);
    const guard =
      isFiltering && this.expressions.valueOf(parts[0]!).type.getCallSignatures().map(guardOf).find(Boolean);
    const items = guard && guard.type && this.expressions.itemsOf(receiver);
    if (items) conversions.cast(items, { type: guard.type!, open: result.open }, { at });
  }

  /** A package may do anything with any argument. The platform does so only where its declaration is generic or open. */
  private callOther({ at, receiver, parts, result }: Site, signature: ts.Signature, party: Party): void {
    const { holders, outside } = this.world;
    const { declaration } = signature;
    const isGeneric = !!ts.findAncestor(declaration, (node) => !!(node as ts.SignatureDeclaration).typeParameters);
    outside.receive(party, result, at);
    if (party.isPlatform && !isGeneric) return;
    const declared = holders.checker.getSignatureFromDeclaration(declaration as ts.SignatureDeclaration)!;
    // Text can be a key of an object that comes with it, of the receiver, or of what a returned function is given.
    const isOurs = (node: ts.Expression): boolean =>
      holders.originsOf(this.expressions.valueOf(node)).some((holder) => !(holder instanceof Shape && holder.party));
    const mayIndex =
      !party.isPlatform &&
      ([...parts, receiver ?? []].flat().some(isOurs) ||
        isCallable(result.type) ||
        (!!result.open && !(result.type.flags & ts.TypeFlags.Void)));
    parts.forEach((part, position) => {
      const value = this.expressions.valueOf(part);
      if (mayIndex && isText(holders.checker, part)) outside.handOverText(party, at);
      const type = declared.getTypeParameterAtPosition(position);
      const isConcrete =
        holders.originsOf({ type }).every((holder) => holder instanceof Shape) && !mentionsTypeParameter(holders, type);
      if (!party.isPlatform || !isConcrete) outside.handOver(party, value, part);
    });
    if (receiver && !party.isPlatform) outside.handOver(party, this.expressions.valueOf(receiver), at);
  }

  private callUntyped({ at, callee, receiver, parts, result }: Site): void {
    const { holders, untyped, marks } = this.world;
    const values = parts.map((part) => this.expressions.valueOf(part));
    const self = receiver && this.expressions.valueOf(receiver);
    const results = [untyped.call(this.expressions.valueOf(callee), values, at)];
    const name = ts.isPropertyAccessExpression(callee) ? callee.name.text : '';
    if (self && /^(call|apply|bind)$/.test(name))
      results.push(untyped.call(self, values, at), ...holders.objectsOf(self));
    else if (self && /^(hasOwnProperty|propertyIsEnumerable)$/.test(name) && parts[0])
      this.expressions.members.select(self, this.expressions.keyOf(parts[0]), at);
    else if (self && (!name || this.world.foreignNames.ofContainers.has(name))) {
      // It may be a container's, which stores its arguments, and hands its contents to callbacks and to the caller.
      for (const value of values) results.push(untyped.call(value, [self], at), ...holders.originsOf(value));
      if (STORES.test(`.${name}`))
        for (const value of values) {
          untyped.writeAny(self, value, at);
          if (self.open) for (const origin of holders.originsOf(value)) holders.graph.connect(origin, self.open, at);
        }
      results.push(...holders.originsOf(self));
    }
    // Another's function gets its receiver too.
    if (self)
      for (const holder of holders.objectsOf(this.expressions.valueOf(callee)))
        marks.whenFilled(holder, (by, trail) => by.callsWith && marks.observe(holders.objectsOf(self), by, trail));
    for (const holder of results) this.world.conversions.convert(holders.untyped(holder), result, { at });
  }

  /** `f.call(receiver, …)` is a call of `f`. `apply` and `bind` are followed as if it had no type. */
  private borrow(site: Site): void {
    const { holders, untyped, conversions } = this.world;
    const { at, result, parts } = site;
    if (!site.receiver) return this.callUntyped(site);
    const callee = this.expressions.valueOf(site.receiver);
    const method = (site.callee as ts.PropertyAccessExpression).name?.text;
    const signatures = callee.type.getNonNullableType().getCallSignatures();
    const [self, ...others] = parts;
    const owner = signatures[0]?.declaration?.parent;
    const isOurs = owner && !holders.owners.of(owner);
    const type =
      isOurs &&
      (ts.isClassLike(owner) || ts.isObjectLiteralExpression(owner)) &&
      holders.checker.getTypeAtLocation(owner);
    const given = signatures[0] && receiverOf(holders, signatures[0], { at });
    const target = given ?? (type ? { type } : holders.untyped(holders.untypedArguments));
    if (self && isOurs) conversions.cast(this.expressions.valueOf(self), target, { at });

    if (
      method === 'call' &&
      self &&
      !ts.isSpreadElement(self) &&
      signatures.length === 1 &&
      !signatures[0]!.typeParameters &&
      !(owner && holders.kinds.isOfContainer(owner))
    )
      return this.call({ ...site, callee: site.receiver, receiver: self, parts: others }, signatures[0]!);
    const values = (isOurs ? others : parts).map((part) => this.expressions.valueOf(part));
    const isOfContainer = owner && holders.kinds.isOfContainer(owner);
    if (isOfContainer) {
      // Whichever method it is, what goes in may stay in the receiver, or come out.
      for (const value of values)
        for (const other of [result, values[0]!])
          if (other.open) conversions.convert(value, holders.untyped(other.open), { at });
      for (const value of values.slice(1)) {
        untyped.call(value, values.slice(0, 1), at);
        const [container] = values as [Value];
        const types = method === 'apply' ? [container.type] : this.expressions.members.elementsOf(container.type);
        for (const type of types) conversions.convert(value, { ...container, type }, { at });
      }
      return;
    }
    const party = owner && !holders.kinds.isOfFunction(owner) && holders.owners.of(owner);
    if (owner && holders.kinds.isOfFunction(owner) && values[0])
      for (const holder of [untyped.call(values[0], values.slice(1), at), ...holders.objectsOf(values[0])])
        conversions.convert(holders.untyped(holder), result, { at });
    if (party) for (const value of values) this.world.outside.handOver(party, value, at);
    if (method === 'bind') conversions.convert(callee, result, { at });
    if (method === 'bind' && !others.length && isOurs) return;
    conversions.convert(
      holders.untyped(untyped.call(callee, values, at)),
      { type: holders.checker.getAnyType(), open: result.open },
      { at },
    );
    if (method === 'bind') untyped.recast(callee, result);
  }

  /** A module that is named by a literal has its type. Any other is unknown code. */
  private import({ at, result }: Site): void {
    const { holders, marks } = this.world;
    if (result.open) marks.share(holders.untyped(result.open), REFLECTS, causeAt('unknownForm', at));
    else this.expressions.useAsValue(holders.checker.getAwaitedType(result.type) ?? result.type, at);
  }
}

/** Whether a callback's own parameters or result are generic. */
function mentionsTypeParameter(holders: Holders, type: ts.Type): boolean {
  const isGeneric = (each: ts.Type): boolean =>
    holders.kinds.leavesOf(each).some((leaf) => /parameter|derived/.test(holders.kinds.of(leaf).is));
  return type
    .getNonNullableType()
    .getCallSignatures()
    .some(
      (each) =>
        isGeneric(each.getReturnType()) ||
        each.parameters.some((_, at) => isGeneric(each.getTypeParameterAtPosition(at))),
    );
}

/** Whether a value is a string that no literal spells, or is an array or a literal that holds one. */
function isText(checker: ts.TypeChecker, node: ts.Expression): boolean {
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) {
    const parts = ts.isArrayLiteralExpression(node)
      ? node.elements
      : node.properties.map((each) => (ts.isPropertyAssignment(each) ? each.initializer : each));
    return parts.some((part) => isText(checker, part as ts.Expression));
  }
  const isString = (type: ts.Type): boolean =>
    type.isUnion() ? type.types.some(isString) : !!(type.flags & (ts.TypeFlags.String | ts.TypeFlags.Index));
  const type = checker.getTypeAtLocation(node);
  return isString(type) || (checker.isArrayType(type) && isString(type.getNumberIndexType()!));
}
