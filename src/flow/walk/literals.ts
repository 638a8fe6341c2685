import ts from '#typescript';
import { Cell } from '../cell.js';
import { iterate } from '../items.js';
import type { Use } from '../member.js';
import { copy } from '../observe.js';
import { ITEMS } from '../parts.js';
import { keyOfName } from './accesses.js';
import { evaluate } from './expressions.js';
import { withoutWrappers, type Frame } from './frame.js';
import { declare, declareMethod } from './members.js';
import { valueOf } from './symbols.js';

const LONGEST_TUPLE = 8;

export function evaluateArray(frame: Frame, node: ts.ArrayLiteralExpression): Cell {
  const values = node.elements.map((element) =>
    ts.isSpreadElement(element) ? iterate(evaluate(frame, element.expression), element) : evaluate(frame, element),
  );
  const isTuple = values.length > 1 && values.length <= LONGEST_TUPLE && !node.elements.some(ts.isSpreadElement);
  if (isTuple) return frame.heap.tuple(node, values).cell;
  const array = frame.heap.container(node, 'Array');
  for (const value of new Set(values)) value.flowTo(array.slot(ITEMS).values);
  return array.cell;
}

/** The members of the type that a literal is written for. */
function expectedMembers({ heap }: Frame, node: ts.ObjectLiteralExpression): (name: string) => ts.Declaration[] {
  const { checker } = heap;
  const type = node.properties.length ? checker.getContextualType(node) : undefined;
  const choices = (type?.isUnion() ? type.types : type ? [type] : []).map((each) => checker.getApparentType(each));
  const objects = choices.filter(
    (each) =>
      each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
      !/^(String|Number|Boolean|Array|Promise(Like)?)$/.test(each.symbol?.name),
  );
  // A pattern on the left of an assignment is a context too, but it declares nothing.
  return (name) =>
    objects.flatMap((each) => each.getProperty(name)?.declarations ?? []).filter((each) => !ts.isBindingElement(each));
}

export function evaluateObject(frame: Frame, node: ts.ObjectLiteralExpression): Cell {
  const { heap } = frame;
  const owner = heap.object(node);
  const expected = expectedMembers(frame, node);
  const superHome = new Cell(heap);
  owner.bases.each((base) => superHome.add(base));
  const inner = { ...frame, superHome };
  const later = new Set<string>();

  // From last to first, so that each spread knows which of its names are overridden.
  let isCertain = true;
  for (const property of [...node.properties].reverse()) {
    if (ts.isSpreadAssignment(property)) {
      copy(evaluate(frame, property.expression), owner, { node: property, except: new Set(later) });
      isCertain = false;
      continue;
    }
    const key = keyOfName(frame, property.name, () => undefined);
    if ('use' in key) {
      const declarations = [...new Set([property, ...expected(key.use.name)])];
      key.use = { ...key.use, declarations } satisfies Use;
      if (key.use.site) key.use.site.declarations = declarations;
      later.add(key.use.name);
    }
    const declared = { owner, key, node: property, isCertain, isEnumerable: true };
    if (ts.isShorthandPropertyAssignment(property)) {
      const symbol = heap.checker.getShorthandAssignmentValueSymbol(property);
      declare(declared, symbol ? valueOf(frame, symbol) : heap.data.cell);
    } else if (ts.isPropertyAssignment(property)) {
      const value = evaluate(frame, property.initializer);
      if (ts.isFunctionExpression(withoutWrappers(property.initializer)))
        value.each(({ thisValue }) => thisValue && owner.selves.flowTo(thisValue));
      declare(declared, value);
    } else {
      declareMethod(inner, declared, property);
    }
  }
  return owner.cell;
}
