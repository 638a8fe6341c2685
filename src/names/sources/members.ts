// Reading and assigning a member, after a dot or under a key.
import ts from '#typescript';
import { cached } from '../../cached.js';
import { isCallable } from '../../surface/types.js';
import { causeAt } from './causes.js';
import { Holder } from './graph.js';
import { isMemberDeclaration, type Value } from './holders.js';
import { INDEXES, LISTS } from './observers.js';
import { isNullish } from './syntax.js';
import type { World } from './world.js';

/** A name as it is written after a dot or in a pattern, the type of a key, or a key from a listing of the receiver. */
export type Key = ts.Identifier | ts.PrivateIdentifier | ts.Type | 'listed';

/** What a key selects: members by name, elements by number, or anything. */
interface Selection {
  symbols: ts.Symbol[];
  /** The names that the receiver's type does not declare. */
  undeclared: string[];
  isElement: boolean;
  isAny: boolean;
}

/** All symbols that untyped code uses as keys count as one name, which no identifier has. */
const ANY_SYMBOL = '';

export class Members {
  /** By the type of the key, each receiver. */
  private readonly keyed = new Map<ts.Type, [Value, ts.Node][]>();
  private readonly castKeys = new Set<ts.Type>();

  constructor(private readonly world: World) {}

  /** A type that lists strings no longer does, once any string is cast to it. */
  castToKey(from: ts.Type, to: ts.Type): void {
    const { holders, marks } = this.world;
    const [source, target] = [from, to].map(
      (type) => (holders.checker.isArrayType(type) && type.getNumberIndexType()) || type.getNonNullableType(),
    );
    const isAnyText = (type: ts.Type): boolean =>
      !!(type.flags & (ts.TypeFlags.String | ts.TypeFlags.Any | ts.TypeFlags.Unknown));
    if (this.castKeys.has(target!) || !(source!.isUnion() ? source!.types : [source!]).some(isAnyText)) return;
    if (!(target!.isUnion() ? target!.types : [target!]).some((part) => part.isStringLiteral())) return;
    this.castKeys.add(target!);
    for (const [receiver, at] of this.keyed.get(target!) ?? [])
      marks.observe(holders.objectsOf(receiver), INDEXES, causeAt('indexed', at));
  }

  /** `type` is what the checker says of the result, which may be narrower than the member's own. */
  read(receiver: Value, key: Key, type: () => ts.Type, at: ts.Node): Value {
    const { holders, untyped, outside } = this.world;
    const { symbols, undeclared, isElement, isAny } = this.select(receiver, key, at);
    // A call can assign a member after a test has ruled out its objects.
    const narrowed = type();
    const result: Value = {
      type: isNullish(narrowed) && symbols[0] ? holders.checker.getTypeOfSymbol(symbols[0]) : narrowed,
    };
    const opens: Holder[] = [];
    const isOpen = holders.kinds.hasOpenPart(result.type);
    if ([...symbols.map(({ name }) => name), ...undeclared].includes('name') && this.mayBeFunction(receiver.type))
      untyped.readName(receiver, at);
    for (const symbol of symbols) {
      const declaration = symbol.declarations?.[0];
      const party = declaration && holders.owners.of(declaration);
      if (party && symbol.name === 'constructor') opens.push(untyped.constructorOf(receiver));
      else if (party && holders.kinds.isOfContainer(declaration))
        opens.push(...this.readContainer(receiver, symbol, at));
      else {
        if (party && !(symbol.flags & ts.SymbolFlags.Method)) outside.receive(party, result, at);
        if (isOpen) opens.push(holders.valueOfMember(symbol, { at }, result.type).open!);
      }
    }
    for (const name of undeclared)
      opens.push(name === 'constructor' ? untyped.constructorOf(receiver) : untyped.read(receiver, name, at));
    const isContainer = this.isOnlyContainer(receiver.type);
    if (isOpen && (undeclared.length || isAny))
      opens.push(...holders.indexedIn(receiver.type, at).flatMap(({ open }) => open ?? []));
    if (isOpen && (isContainer || isElement)) opens.push(...holders.originsOf(receiver));
    if (isOpen && !isContainer && (isAny || (isElement && !receiver.open))) opens.push(untyped.readAny(receiver, at));
    if (!isOpen) return result;
    // The place itself must stand for a container, so that what is put into it stays there.
    if (opens.length === 1 && (symbols.length || opens[0] === receiver.open)) return { ...result, open: opens[0] };
    const open = new Holder();
    for (const each of opens) holders.graph.connect(each, open, at);
    if (holders.kinds.of(result.type).is !== 'open')
      for (const each of opens) if (each.constructor === Holder) holders.graph.connect(open, each, at);
    return { ...result, open };
  }

  write(receiver: Value, key: Key, value: Value, at: ts.Node, isOnThis = false): void {
    const { holders, untyped, marks, conversions, outside } = this.world;
    const { symbols, undeclared, isElement, isAny } = this.select(receiver, key, at);
    const context = { at, call: this.isOnlyContainer(receiver.type) ? receiver.open : undefined };
    untyped.attach(receiver, value);
    for (const symbol of symbols) {
      const setter = symbol.declarations?.find(ts.isSetAccessor)?.parameters[0];
      const type = setter ? holders.checker.getTypeAtLocation(setter) : undefined;
      conversions.convert(value, holders.valueOfMember(symbol, context, type), context);
      if (setter) conversions.convert(value, holders.valueOfMember(symbol, context), context);
      if (holders.kinds.hasOpenPart(holders.checker.getTypeOfSymbol(symbol)))
        conversions.convert(value, holders.untyped(untyped.assignedAs(symbol.name)), context);
      const party = symbol.declarations?.[0] && holders.owners.of(symbol.declarations[0]);
      if (party && !party.isPlatform) outside.handOver(party, value, at);
      if (!isOnThis || party)
        marks.recordWrite(holders.objectsOf(receiver), { member: holders.describe(symbol), value });
    }
    for (const name of undeclared) untyped.write(receiver, name, value, at);
    if (undeclared.length && receiver.open && receiver.type.getStringIndexType()) untyped.writeAny(receiver, value, at);
    if (!undeclared.length && !isElement && !isAny) return;
    if (isAny && key !== 'listed') untyped.addAnyName(receiver, at);
    for (const target of holders.indexedIn(receiver.type, at)) conversions.convert(value, target, context);
    for (const type of this.elementsOf(receiver.type))
      conversions.convert(value, { type, open: receiver.open ?? holders.stray }, context);
    if ((isElement || isAny) && (receiver.open || !this.isOnlyContainer(receiver.type)))
      untyped.writeAny(receiver, value, at);
    // Another's dictionary, such as `dataset`, shows what it is given.
    for (const party of this.partiesOf(receiver)) outside.handOver(party, value, at);
  }

  /** A member under a computed key shows no other member, though it may be any. */
  define(holder: Value, key: ts.Type, value: Value, at: ts.Node): void {
    const { holders, untyped, marks, ledger, conversions } = this.world;
    const parts = key.isUnion() ? key.types : [key];
    if (parts.every((part) => part.isStringLiteral() || part.flags & ts.TypeFlags.UniqueESSymbol))
      return this.write(holder, key, value, at);
    untyped.write(holder, ANY_SYMBOL, value, at);
    untyped.writeAny(holder, value, at);
    for (const type of this.elementsOf(holder.type))
      conversions.convert(value, { type, open: holder.open ?? holders.stray }, { at });
    if (!parts.every((part) => isNumeric(part) || part.flags & ts.TypeFlags.ESSymbolLike) && !ts.isClassElement(at))
      marks.fill(holders.objectsOf(holder), LISTS, causeAt('overwritten', at));
    for (const member of holders.objectsOf(holder).flatMap((each) => marks.membersOf(each)))
      ledger.pageOf(member).isShared = true;
  }

  /** Notes the use of a name, or what a key can spell. */
  select(receiver: Value, key: Key, at: ts.Node): Selection {
    const { holders, marks, ledger } = this.world;
    const selection: Selection = { symbols: [], undeclared: [], isElement: false, isAny: false };
    if (key === 'listed') return { ...selection, isAny: true };
    // Members that one type has can meet, even if nothing is converted to that type.
    holders.objectsOf(receiver);
    const receivers = holders.kinds.of(receiver.type).is === 'open' ? [receiver.type] : this.receiversIn(receiver.type);
    const add = (name: string, find: (type: ts.Type) => ts.Symbol | undefined): ts.Declaration[] => {
      const symbols = receivers.map(find);
      const found = [...new Set(symbols)].filter((symbol) => symbol !== undefined);
      selection.symbols.push(...found);
      if (!found.length || symbols.some((symbol, at) => !symbol && this.mayHaveAnyMember(receivers[at]!)))
        selection.undeclared.push(name);
      return found.flatMap(({ declarations }) => declarations ?? []);
    };

    if ('kind' in key) {
      const own = ts.isPrivateIdentifier(key) ? holders.checker.getSymbolAtLocation(key) : undefined;
      const declarations = add(key.text, (type) =>
        own ? (holders.propertyOf(type, own) ?? own) : type.getProperty(key.text),
      );
      if (ts.isIdentifier(key)) this.record(key, declarations, selection.undeclared.length > 0);
      return selection;
    }
    cached(this.keyed, key, () => []).push([receiver, at]);
    if (this.castKeys.has(key)) marks.observe(holders.objectsOf(receiver), INDEXES, causeAt('indexed', at));
    const bound = holders.checker.getBaseConstraintOfType(key) ?? key;
    for (const part of bound.isUnion() ? bound.types : [bound]) {
      if (part.isStringLiteral()) {
        const declarations = add(part.value, (type) => type.getProperty(part.value));
        ledger.pageOf({ name: part.value, declarations }).keep(causeAt('quoted', at));
      } else if (part.flags & ts.TypeFlags.UniqueESSymbol) {
        const { escapedName } = part as ts.UniqueESSymbolType;
        add(ANY_SYMBOL, (type) => type.getProperties().find((each) => each.escapedName === escapedName));
      } else if (part.flags & ts.TypeFlags.ESSymbolLike) selection.undeclared.push(ANY_SYMBOL);
      else if (isNumeric(part)) selection.isElement = true;
      else if (!(part.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null))) selection.isAny = true;
    }
    if (selection.isAny) marks.observe(holders.objectsOf(receiver), INDEXES, causeAt('indexed', at));
    return selection;
  }

  elementsOf(type: ts.Type): ts.Type[] {
    const { kinds, checker } = this.world.holders;
    return kinds.alternativesOf(type).flatMap((each) => {
      const kind = kinds.of(each);
      if (kind.is === 'intersection') return kind.parts.flatMap((part) => this.elementsOf(part));
      if ('parts' in kind) return kind.parts;
      const indexes = this.world.holders.indexesOf(checker.getApparentType(each)).map((info) => info.type);
      return kind.is === 'open' ? [] : indexes;
    });
  }

  private record(site: ts.Identifier, declarations: ts.Declaration[], isUndeclared: boolean): void {
    const { ledger, holders } = this.world;
    const page = ledger.record(site, isUndeclared ? [] : declarations, true);
    if (isUndeclared) ledger.pageOf({ name: site.text, declarations }).keep(causeAt('untyped', site));
    if (isUndeclared || !declarations.length) return page.keep(causeAt('untyped', site));
    for (const declaration of declarations) {
      const party = holders.owners.of(declaration);
      if (party) page.keep(causeAt('declared', declaration, party.label));
      else if (!isMemberDeclaration(declaration) && !isInNamespace(declaration))
        page.keep(causeAt('exported', declaration));
    }
  }

  private receiversIn(type: ts.Type): ts.Type[] {
    const { checker } = this.world.holders;
    const parts = (each: ts.Type): ts.Type[] => (each.isUnion() ? each.types : [each]);
    return parts(type)
      .filter(({ flags }) => !(flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)))
      .flatMap((each) => parts(checker.getApparentType(each)));
  }

  private mayBeFunction(type: ts.Type): boolean {
    const hasOnlyName = (each: ts.Type): boolean =>
      each.getProperties().every(({ name }) => name === 'name' || name === 'length');
    return this.receiversIn(type).some(
      (each) => isCallable(each) || each.symbol?.name === 'Function' || hasOnlyName(each),
    );
  }

  private mayHaveAnyMember(type: ts.Type): boolean {
    return !!type.getStringIndexType() || this.world.holders.kinds.of(type).is === 'open';
  }

  private isOnlyContainer(type: ts.Type): boolean {
    const { kinds } = this.world.holders;
    return kinds.alternativesOf(type).every((each) => /container|dictionary/.test(kinds.of(each).is));
  }

  private partiesOf({ type }: Value): NonNullable<ReturnType<World['holders']['owners']['of']>>[] {
    const { holders } = this.world;
    const shapes = holders.kinds.alternativesOf(type).filter((each) => holders.kinds.of(each).is === 'shape');
    return shapes.flatMap((each) => holders.shapeOf(each).party ?? []);
  }

  /** A method that is taken from a container can put anything into it, or take it out. */
  private readContainer(receiver: Value, symbol: ts.Symbol, at: ts.Node): Holder[] {
    const { holders } = this.world;
    const isCalled = ts.isCallExpression(at.parent) && at.parent.expression === at;
    const isFunction = symbol.flags & ts.SymbolFlags.Method || symbol.name === 'resolve';
    if (isFunction && !isCalled && receiver.open) holders.join(receiver.open, holders.stray, at);
    if (isFunction && !isCalled && receiver.open && symbol.name !== 'resolve')
      holders.graph.connect(holders.anything, receiver.open, at, 'back');
    return isFunction ? [] : [...holders.originsOf(receiver), holders.untypedResults];
  }
}

function isNumeric(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some(isNumeric);
  return !!(type.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike));
}

/** Whether it is a function, a class or a variable that a `namespace` exports. */
export function isInNamespace(declaration: ts.Node): boolean {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const isOfKind =
    ts.isVariableStatement(statement) || ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement);
  return (
    isOfKind &&
    ts.isModuleBlock(statement.parent) &&
    !!(ts.getCombinedModifierFlags(declaration as ts.Declaration) & ts.ModifierFlags.Export)
  );
}
