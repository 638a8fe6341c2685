// `a.b`, `a[b]` and the patterns that stand for them, read and written.
import ts from '#typescript';
import { constantOf } from '../../project/constants.js';
import { Cell } from '../cell.js';
import { elementAt, itemAt, itemsOf, iterate, storeItems } from '../items.js';
import { readByKey, writeByKey } from '../keys.js';
import { fixedUse, type Use } from '../member.js';
import { copy } from '../observe.js';
import { take } from '../outside.js';
import { read, readMethod, write } from '../properties.js';
import { evaluate } from './expressions.js';
import { privateSlotName, useAt, variable, withoutWrappers, type Frame } from './frame.js';
import { assignSymbol, declaredVariable, namespaceMember, valueOf } from './symbols.js';

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

/** A property as the source names it: by its name, by a position, or by a value. */
export type Key = { use: Use } | { index: number | undefined } | { keys: Cell; node: ts.Node };

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function isNumeric(type: ts.Type): boolean {
  return type.isUnion()
    ? type.types.every(isNumeric)
    : !!(type.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.Undefined));
}

function quotedKey(frame: Frame, node: ts.StringLiteralLike, symbol: ts.Symbol | undefined): Key {
  if (/^(\d|[#@])/.test(node.text)) return { index: undefined };
  return {
    use: {
      ...fixedUse(node.text, node, 'data', 'it is written here in quotes'),
      symbol,
      declarations: symbol?.declarations ?? [],
    },
  };
}

/** The type of a key often allows fewer names than its value is known to. */
export function computedKey(frame: Frame, expression: ts.Expression): Key {
  const { heap } = frame;
  const node = withoutWrappers(expression);
  if (ts.isNumericLiteral(node)) return { index: Number(node.text) };
  if (ts.isStringLiteralLike(node)) return quotedKey(frame, node, heap.checker.getSymbolAtLocation(node));
  const values = evaluate(frame, node);
  if (values === heap.nothing) return { index: undefined };
  // A cast may be wrong about a string, so the type is that of what stands inside it.
  const type = heap.checker.getTypeAtLocation(node);
  if (isNumeric(type)) return { index: undefined };
  const keys = new Cell(heap);
  const allowed = heap.checker.getBaseConstraintOfType(type) ?? type;
  const isListed = (allowed.isUnion() ? allowed.types : [allowed]).every((each) => each.isLiteral() || isNumeric(each));
  // An object can turn itself into any string.
  values.each(
    (key) =>
      key.kind === 'object' &&
      !isListed &&
      (type.flags & ts.TypeFlags.Object || key.existingSlot('toString')?.isDefined) &&
      keys.add(heap.text),
  );
  // A type that lists the names may still leave out one that the program spells elsewhere.
  if (isListed && allowed.isUnion()) keys.add(heap.quoted);
  values.each((key) => (isListed && key === heap.outside ? take(heap, allowed).flowTo(keys) : keys.add(key, values)));
  if (isListed && !(type.flags & ts.TypeFlags.Instantiable)) take(heap, allowed).flowTo(keys);
  return { keys, node: expression };
}

export function keyOfName(frame: Frame, name: ts.PropertyName, symbol: () => ts.Symbol | undefined): Key {
  if (ts.isIdentifier(name)) return { use: useAt(frame, name, symbol()) };
  if (ts.isPrivateIdentifier(name))
    return { use: { name: privateSlotName(frame, name), node: name, declarations: [] } };
  if (ts.isComputedPropertyName(name)) return computedKey(frame, name.expression);
  return ts.isStringLiteralLike(name) ? quotedKey(frame, name, symbol()) : { index: undefined };
}

export function readKey(receiver: Cell, key: Key, isCalled = false): Cell {
  if ('use' in key) return (isCalled ? readMethod : read)(receiver, key.use);
  if ('keys' in key) return readByKey(receiver, key.keys, key.node);
  return key.index === undefined ? itemsOf(receiver) : itemAt(receiver, key.index);
}

export function writeKey(receiver: Cell, key: Key, value: Cell, node: ts.Node): void {
  if ('use' in key) write(receiver, key.use, value);
  else if ('keys' in key) writeByKey(receiver, key.keys, value, key.node);
  else storeItems(receiver, value, node);
}

/** An access, with its receiver and key walked once. */
export interface Place {
  receiver: Cell;
  read(isCalled?: boolean): Cell;
  write(value: Cell): void;
}

/** Numbers are not followed, but their methods take options and give strings. */
function isOfNumber({ declarations }: ts.Symbol): boolean {
  return !!declarations?.some(
    ({ parent }) => parent && ts.isInterfaceDeclaration(parent) && /^(Number|BigInt)$/.test(parent.name.text),
  );
}

export function placeOf(frame: Frame, node: Access): Place {
  const { heap } = frame;
  const symbol = ts.isPropertyAccessExpression(node) ? heap.checker.getSymbolAtLocation(node.name) : undefined;
  const constant = symbol && symbol.flags & ts.SymbolFlags.EnumMember ? constantOf(heap.checker, node) : undefined;
  const member = ts.isPropertyAccessExpression(node) ? namespaceMember(frame, node, symbol) : undefined;
  if (member || constant !== undefined) {
    const value = (): Cell =>
      member ? valueOf(frame, member) : typeof constant === 'string' ? heap.literal(constant) : heap.nothing;
    return { receiver: heap.nothing, read: value, write: (written) => assignSymbol(frame, member, written, node) };
  }
  const isSuper = node.expression.kind === ts.SyntaxKind.SuperKeyword;
  const evaluated = isSuper ? frame.superHome : evaluate(frame, node.expression);
  const holder = symbol && isOfNumber(symbol) ? heap.union(evaluated, heap.outside.cell) : evaluated;
  const key = ts.isPropertyAccessExpression(node)
    ? keyOfName(frame, node.name, () => symbol)
    : computedKey(frame, node.argumentExpression);
  return {
    receiver: isSuper ? frame.self : holder,
    read: (isCalled) => readKey(holder, key, isCalled && !isSuper),
    write: (value) => writeKey(isSuper ? heap.union(holder, frame.self) : holder, key, value, node),
  };
}

function restOf(frame: Frame, source: Cell, taken: Key[], node: ts.Node): Cell {
  const rest = frame.heap.object(node);
  copy(source, rest, { node, except: new Set(taken.flatMap((key) => ('use' in key ? key.use.name : []))) });
  return rest.cell;
}

function patternSymbol(
  { heap }: Frame,
  pattern: ts.ObjectBindingPattern | ts.ObjectLiteralExpression,
  name: ts.PropertyName,
): ts.Symbol | undefined {
  if (!ts.isIdentifier(name) && !ts.isStringLiteralLike(name)) return undefined;
  const { checker } = heap;
  const type = ts.isObjectBindingPattern(pattern)
    ? checker.getTypeAtLocation(pattern)
    : checker.getTypeOfAssignmentPattern(pattern);
  return checker.getPropertyOfType(checker.getApparentType(checker.getNonNullableType(type)), name.text);
}

/** Declares the variables of a name or a pattern. */
export function bind(
  frame: Frame,
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  given: Cell,
): void {
  const { heap } = frame;
  const { name, initializer } = declaration;
  const value = initializer ? heap.union(given, evaluate(frame, initializer)) : given;
  if (ts.isIdentifier(name)) {
    const isVar =
      !ts.isParameter(ts.walkUpBindingElementsAndPatterns(declaration as ts.BindingElement)) &&
      !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped);
    return value.flowTo(
      isVar || (ts.isVariableDeclaration(declaration) && !ts.findAncestor(declaration, ts.isBlock))
        ? declaredVariable(frame, declaration)
        : variable(frame, declaration),
    );
  }
  const taken: Key[] = [];
  name.elements.forEach((element, at) => {
    if (ts.isOmittedExpression(element)) return;
    if (ts.isArrayBindingPattern(name)) {
      return bind(
        frame,
        element,
        element.dotDotDotToken
          ? heap.container(element, 'Array', iterate(value, element)).cell
          : elementAt(value, at, element),
      );
    }
    if (element.dotDotDotToken) return bind(frame, element, restOf(frame, value, taken, element));
    const property = element.propertyName ?? (element.name as ts.Identifier);
    taken.push(keyOfName(frame, property, () => patternSymbol(frame, name, property)));
    bind(frame, element, readKey(value, taken.at(-1)!));
  });
}

/** Assigns to a variable, a property or a pattern. */
export function assign(frame: Frame, written: ts.Expression, value: Cell): void {
  const { heap } = frame;
  const target = withoutWrappers(written);
  if (isAccess(target)) return placeOf(frame, target).write(value);
  if (ts.isIdentifier(target)) return assignSymbol(frame, heap.checker.getSymbolAtLocation(target), value, target);
  if (ts.isBinaryExpression(target))
    return assign(frame, target.left, heap.union(value, evaluate(frame, target.right)));
  if (ts.isArrayLiteralExpression(target)) {
    return target.elements.forEach((element, at) =>
      ts.isSpreadElement(element)
        ? assign(frame, element.expression, heap.container(element, 'Array', iterate(value, element)).cell)
        : assign(frame, element, elementAt(value, at, element)),
    );
  }
  if (!ts.isObjectLiteralExpression(target)) return;
  const taken: Key[] = [];
  for (const property of target.properties) {
    if (ts.isSpreadAssignment(property)) {
      assign(frame, property.expression, restOf(frame, value, taken, property));
      continue;
    }
    taken.push(keyOfName(frame, property.name, () => patternSymbol(frame, target, property.name)));
    const found = readKey(value, taken.at(-1)!);
    if (ts.isPropertyAssignment(property)) assign(frame, property.initializer, found);
    if (!ts.isShorthandPropertyAssignment(property)) continue;
    const fallback = property.objectAssignmentInitializer
      ? evaluate(frame, property.objectAssignmentInitializer)
      : heap.nothing;
    assignSymbol(
      frame,
      heap.checker.getShorthandAssignmentValueSymbol(property),
      heap.union(found, fallback),
      property,
    );
  }
}
