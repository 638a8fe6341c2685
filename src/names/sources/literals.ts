// Object and array literals.
import ts from '#typescript';
import { isRepeatedRow } from '../../project/data.js';
import { causeAt } from './causes.js';
import type { Expressions } from './expressions.js';
import { Shape, type Value } from './holders.js';
import { COUNTS, LISTS } from './observers.js';
import type { World } from './world.js';

export class Literals {
  constructor(
    private readonly world: World,
    private readonly expressions: Expressions,
  ) {}

  fillArray({ elements }: ts.ArrayLiteralExpression, array: Value): void {
    const { checker } = this.world.holders;
    if (array.open) array.open.isOrigin = true;
    const types = this.expressions.members.elementsOf(array.type);
    const isAligned = checker.isTupleType(array.type) && !elements.some(ts.isSpreadElement);
    elements.forEach((element, at) => {
      if (isRepeatedRow(element)) return;
      for (const type of isAligned ? types.slice(at, at + 1) : types)
        this.expressions.store(element, { ...array, type });
    });
  }

  fillObject(node: ts.ObjectLiteralExpression, object: Value): void {
    const { holders, ledger, conversions } = this.world;
    const { expressions } = this;
    for (const holder of holders.objectsOf(object)) if (holder === object.open) holder.isOrigin = true;
    for (const member of node.properties) {
      if (isRepeatedRow(member)) continue;
      if (ts.isSpreadAssignment(member)) {
        this.copy(expressions.valueOf(member.expression), object, member);
        continue;
      }
      const { name } = member;
      const value = ts.isPropertyAssignment(member)
        ? expressions.valueOf(member.initializer)
        : ts.isShorthandPropertyAssignment(member)
          ? expressions.variable(member.name, holders.checker.getShorthandAssignmentValueSymbol(member))
          : holders.declared(holders.checker.getTypeAtLocation(member), member, { at: member });
      this.world.untyped.attach(object, value);
      if (ts.isIdentifier(name)) ledger.record(name, [member], true);
      const symbol = ts.isIdentifier(name) || ts.isStringLiteral(name) ? object.type.getProperty(name.text) : undefined;
      if (symbol) conversions.convert(value, holders.valueOfMember(symbol, { at: member }), { at: member });
      else if (ts.isIdentifier(name)) {
        // A spread of an untyped value leaves the literal with no type.
        ledger.pageOf({ name: name.text, declarations: [] }).keep(causeAt('untyped', name));
        this.world.untyped.write(object, name.text, value, member);
      } else {
        const key = ts.isComputedPropertyName(name)
          ? expressions.keyOf(name.expression)
          : holders.checker.getNumberType();
        expressions.members.define(
          object,
          ts.isStringLiteral(name) ? holders.checker.getStringLiteralType(name.text) : key,
          value,
          member,
        );
      }
    }
  }

  /** A spread or a rest pattern. The copy has every member of the original, whether or not its type says so. */
  copy(from: Value, to: Value, at: ts.Node): void {
    const { holders, marks, untyped, conversions } = this.world;
    const [origins, targets] = [holders.objectsOf(from), holders.objectsOf(to)];
    marks.observe(origins, COUNTS, causeAt('listed', at));
    // The type of a generic copy mentions the type parameter, which the copy is not stored as.
    const own = targets.filter(
      (target) => !origins.includes(target) && (target instanceof Shape || target === to.open),
    );
    for (const origin of origins) for (const target of own) holders.graph.connect(origin, target, at);
    if (!own.length)
      for (const target of holders.targetsOf(to))
        for (const origin of origins) if (origin instanceof Shape) holders.graph.connect(origin, target, at);

    for (const type of holders.kinds.alternativesOf(from.type)) {
      const kind = holders.kinds.of(type);
      if (kind.is === 'dictionary') marks.fill(own, LISTS, causeAt('overwritten', at));
      if (kind.is === 'dictionary' || kind.is === 'open') untyped.writeAny(to, { ...from, type }, at);
      if (kind.is !== 'shape') continue;
      if (holders.kinds.of(to.type).is !== 'shape') conversions.convert({ type }, to, { at });
      // A method that is copied gets the copy as `this`.
      const hasMethods = holders
        .membersOf(type)
        .some(({ symbol, isMethod }) => !isMethod && symbol!.flags & ts.SymbolFlags.Method);
      if (hasMethods) for (const target of own) holders.graph.connect(target, holders.shapeOf(type), at, 'back');
    }
    if (origins.some((origin) => !(origin instanceof Shape))) untyped.merge([from]);
    // The private members of an instance are in the copy, where any namesake can reach them.
    if (origins.some((origin) => origin instanceof Shape && origin.isOfClass)) untyped.recast(from, to);
  }
}
