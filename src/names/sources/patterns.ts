// The targets of declarations and assignments.
import ts from '#typescript';
import { unaliased } from '../../surface/exports.js';
import type { Expressions } from './expressions.js';
import { Holder } from './graph.js';
import type { Value } from './holders.js';
import type { Key } from './members.js';
import { UNKNOWN_CODE } from './owners.js';
import { innermost } from './syntax.js';
import type { World } from './world.js';

/** The checker has no symbol for a declaration that is a pattern, and so no type for the declaration itself. */
function typeOfDeclaration(
  checker: ts.TypeChecker,
  node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
): ts.Type {
  if (ts.isIdentifier(node.name) || ts.isParameter(node)) return checker.getTypeAtLocation(node);
  return ts.isVariableDeclaration(node) && node.type
    ? checker.getTypeFromTypeNode(node.type)
    : checker.getTypeAtLocation(node.name);
}

export class Patterns {
  constructor(
    private readonly world: World,
    private readonly expressions: Expressions,
  ) {}

  /** The value of a variable, a parameter or an element of a pattern, after taking it apart if it is a pattern. */
  declare(node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement): Value {
    const { holders, conversions } = this.world;
    const { expressions } = this;
    // Without an annotation, the checker gives a pattern the type that its own form implies.
    const isImplied = ts.isVariableDeclaration(node) && !node.type && node.initializer && !ts.isIdentifier(node.name);
    const value = isImplied
      ? expressions.valueOf(node.initializer!)
      : holders.declared(typeOfDeclaration(holders.checker, node), node, { at: node });
    if (node.initializer && !isImplied) expressions.store(node.initializer, value);
    if (ts.isIdentifier(node.name)) return value;

    for (const element of node.name.elements) {
      if (ts.isOmittedExpression(element)) continue;
      const target = this.declare(element);
      if (ts.isArrayBindingPattern(node.name))
        conversions.convert(expressions.contentsOf(value, target.type, element), target, { at: element });
      else if (element.dotDotDotToken) expressions.literals.copy(value, target, element);
      else this.take(value, (element.propertyName ?? element.name) as ts.PropertyName, target);
    }
    return value;
  }

  assign(node: ts.Expression, value: Value): void {
    const { holders, conversions, outside } = this.world;
    const { expressions } = this;
    const { checker } = holders;
    const target = innermost(node);
    const context = { at: node };
    if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
      const key = expressions.keyOfAccess(target);
      const isOnThis = target.expression.kind === ts.SyntaxKind.ThisKeyword && !!ts.findAncestor(node, ts.isClassLike);
      expressions.members.write(expressions.receiverOf(target), key, value, target, isOnThis);
    } else if (ts.isIdentifier(target)) {
      const isShorthand = ts.isShorthandPropertyAssignment(target.parent);
      const alias = isShorthand
        ? checker.getShorthandAssignmentValueSymbol(target.parent)
        : checker.getSymbolAtLocation(target);
      const symbol = alias && unaliased(checker, alias);
      const declaration = symbol?.valueDeclaration;
      const party = declaration ? holders.owners.of(declaration) : UNKNOWN_CODE;
      if (party) outside.handOver(party, value, node);
      if (!declaration) return;
      const convert = target === node ? conversions.convert : conversions.cast;
      convert.call(
        conversions,
        value,
        holders.declared(checker.getTypeOfSymbol(symbol), declaration, context),
        context,
      );
    } else if (ts.isBinaryExpression(target)) {
      // The walk assigns the default value.
      this.assign(target.left, value);
    } else if (ts.isSpreadElement(target)) {
      this.assign(target.expression, value);
    } else if (ts.isArrayLiteralExpression(target)) {
      const types = checker.isTupleType(value.type) ? expressions.members.elementsOf(value.type) : [];
      target.elements.forEach((element, at) => {
        const [only, ...others] =
          types[at] && !ts.isSpreadElement(element) ? [types[at]] : expressions.members.elementsOf(value.type);
        const type = only && !others.length && !ts.isSpreadElement(element) ? only : checker.getAnyType();
        this.assign(element, expressions.contentsOf(value, type, element));
      });
    } else if (ts.isObjectLiteralExpression(target)) {
      for (const member of target.properties) this.assignMember(member, value);
    }
  }

  private assignMember(member: ts.ObjectLiteralElementLike, from: Value): void {
    const { holders } = this.world;
    if (ts.isSpreadAssignment(member)) {
      const rest = holders.untyped(new Holder());
      this.expressions.literals.copy(from, rest, member);
      return this.assign(member.expression, rest);
    }
    const symbol =
      ts.isIdentifier(member.name) && holders.checker.getApparentType(from.type).getProperty(member.name.text);
    const type = symbol ? holders.checker.getTypeOfSymbol(symbol) : holders.checker.getAnyType();
    const value = this.expressions.members.read(from, this.keyOf(member.name), () => type, member);
    if (ts.isPropertyAssignment(member)) return this.assign(member.initializer, value);
    if (!ts.isShorthandPropertyAssignment(member)) return;
    this.assign(member.name, value);
    if (member.objectAssignmentInitializer)
      this.assign(member.name, this.expressions.valueOf(member.objectAssignmentInitializer));
  }

  private take(from: Value, name: ts.PropertyName, target: Value): void {
    const { holders, conversions } = this.world;
    const symbol =
      ts.isIdentifier(name) && holders.checker.getApparentType(from.type.getNonNullableType()).getProperty(name.text);
    const type = (): ts.Type => (symbol ? holders.checker.getTypeOfSymbol(symbol) : target.type);
    const value = this.expressions.members.read(from, this.keyOf(name), type, name.parent);
    conversions.convert(value, target, { at: name.parent });
  }

  private keyOf(name: ts.PropertyName): Key {
    const { checker } = this.world.holders;
    if (ts.isComputedPropertyName(name)) return this.expressions.keyOf(name.expression);
    if (ts.isIdentifier(name) || ts.isPrivateIdentifier(name)) return name;
    return ts.isStringLiteralLike(name) ? checker.getStringLiteralType(name.text) : checker.getNumberType();
  }
}
