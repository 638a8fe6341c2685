import ts from '#typescript';
import { unaliased } from '../../surface/exports.js';
import { call, withArguments, type Call } from '../calls.js';
import { Cell } from '../cell.js';
import { iterate } from '../items.js';
import { give, Reach } from '../reach.js';
import { isAccess, placeOf } from './accesses.js';
import { evaluate } from './expressions.js';
import { withoutWrappers, type Copy, type Frame } from './frame.js';
import { makeFunction, type FunctionWithBody } from './functions.js';
import { definitionOf, moduleObject } from './symbols.js';

type CallSite = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

const LARGEST_COPIED = 1500;
const DEEPEST_COPY = 3;
/** Each copy of a function that makes functions makes more shapes, which crowd the cells where they meet. */
const MOST_COPIES_OF_A_FACTORY = 6;

function evaluateArguments(frame: Frame, node: CallSite): Call {
  const { heap } = frame;
  if (ts.isTaggedTemplateExpression(node)) {
    const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
    return {
      ...withArguments(heap, node, [heap.outside.cell, ...spans.map((span) => evaluate(frame, span.expression))]),
      written: [],
    };
  }
  const written: readonly ts.Expression[] = node.arguments ?? [];
  const values = written.map((argument) =>
    ts.isSpreadElement(argument) ? iterate(evaluate(frame, argument.expression), argument) : evaluate(frame, argument),
  );
  const spreadAt = written.findIndex(ts.isSpreadElement);
  const rest = spreadAt < 0 ? [] : values.splice(spreadAt);
  return {
    ...withArguments(heap, node, values, heap.union(...rest)),
    written,
    form: ts.isNewExpression(node) ? 'new' : 'call',
  };
}

function servesManyTypes({ typeParameters, parameters }: FunctionWithBody): boolean {
  return (
    !!typeParameters ||
    parameters.some(({ type }) => !type || /\b(any|unknown|object|keyof|Record|Function)\b/.test(type.getText()))
  );
}

/** The small top-level function that a callee always is, if it is one that values of many types pass through. */
function helperAt({ heap }: Frame, callee: ts.Expression): FunctionWithBody | undefined {
  const named =
    ts.isIdentifier(callee) || ts.isPropertyAccessExpression(callee)
      ? heap.checker.getSymbolAtLocation(callee)
      : undefined;
  const symbol = named && unaliased(heap.checker, named);
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.BlockScopedVariable))) return undefined;
  return heap.once(`helper ${heap.idOf(symbol.declarations![0]!)}`, () => {
    const definition = definitionOf(heap, symbol);
    if (!definition || ts.findAncestor(definition.parent, ts.isFunctionLike)) return undefined;
    const isConstant = ts.isVariableDeclaration(definition) && ts.getCombinedNodeFlags(definition) & ts.NodeFlags.Const;
    const node = isConstant
      ? definition.initializer && withoutWrappers(definition.initializer)
      : symbol.declarations!.find((each) => ts.isFunctionDeclaration(each) && each.body);
    if (!node || !(ts.isFunctionDeclaration(node) || ts.isArrowFunction(node) || ts.isFunctionExpression(node)))
      return undefined;
    return node.body!.getWidth() <= LARGEST_COPIED && servesManyTypes(node) ? node : undefined;
  });
}

function copyOf(frame: Frame, helper: FunctionWithBody): Cell | undefined {
  const { heap } = frame;
  const chain: Copy[] = [];
  for (let copy = frame.copy; copy; copy = copy.outer) chain.push(copy);
  const enclosing = chain.find(({ root }) => root === helper);
  if (enclosing) return enclosing.variables.get(helper);
  if (chain.length >= DEEPEST_COPY || heap.copyBudget < 0) return undefined;
  const usage = heap.once(`copies ${heap.idOf(helper)}`, () => ({
    copies: 0,
    makesFunctions: /=>|\bfunction\b|\bclass\b/.test(helper.body!.getText()),
  }));
  if (usage.makesFunctions && usage.copies++ >= MOST_COPIES_OF_A_FACTORY) return undefined;
  heap.copyBudget -= helper.body!.getWidth();
  const made = new Cell(heap);
  const copy = { root: helper, variables: new Map<ts.Node, Cell>([[helper, made]]), outer: frame.copy };
  return made.add(makeFunction({ ...frame, self: heap.nothing, arguments: undefined, copy }, helper));
}

function evaluateImport(frame: Frame, node: ts.CallExpression): Cell {
  const { heap } = frame;
  const [specifier] = node.arguments;
  for (const argument of node.arguments)
    give(evaluate(frame, argument), Reach.open, { node, text: 'it is passed here to `import()`' });
  const file =
    specifier && ts.isStringLiteralLike(specifier)
      ? heap.project.resolveSource(specifier.text, node.getSourceFile().fileName)
      : undefined;
  return heap.container(
    node,
    'Promise',
    file && !file.fileName.endsWith('.json') ? moduleObject(frame, file) : heap.outside.cell,
  ).cell;
}

/** `Error.captureStackTrace` takes any object, and only sets its `stack`. */
function capturesStack({ heap }: Frame, callee: ts.Expression): boolean {
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== 'captureStackTrace') return false;
  const owner = heap.checker.getSymbolAtLocation(withoutWrappers(callee.expression));
  return owner?.name === 'Error' && !(owner.flags & ts.SymbolFlags.Alias) && !definitionOf(heap, owner);
}

export function evaluateCall(frame: Frame, node: CallSite): Cell {
  const { heap } = frame;
  const callee = withoutWrappers(ts.isTaggedTemplateExpression(node) ? node.tag : node.expression);
  if (callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isMetaProperty(callee) && callee.name.text === 'defer'))
    return evaluateImport(frame, node as ts.CallExpression);
  const made = evaluateArguments(frame, node);
  if (callee.kind === ts.SyntaxKind.SuperKeyword) {
    call(frame.superClass, { ...made, form: 'super', self: frame.self });
    return frame.self;
  }
  if (capturesStack(frame, callee)) return heap.nothing;
  const place = isAccess(callee) ? placeOf(frame, callee) : undefined;
  const callees = place ? place.read(made.form === 'call') : evaluate(frame, callee);
  const isSuperMethod = isAccess(callee) && callee.expression.kind === ts.SyntaxKind.SuperKeyword;
  const self = made.form === 'call' ? (place?.receiver ?? heap.nothing) : heap.nothing;
  const helper =
    made.form === 'call' &&
    self === heap.nothing &&
    made.args.some((argument) => argument !== heap.nothing && argument !== heap.unnamed.cell)
      ? helperAt(frame, callee)
      : undefined;
  const copy = helper && copyOf(frame, helper);
  if (!copy) return call(callees, { ...made, self, bindsSelf: isSuperMethod });
  // A declared function can still be replaced by assignment.
  callees.each((other) => other.node !== helper && call(other.cell, made));
  return call(copy, made);
}
