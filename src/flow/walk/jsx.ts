// Attribute names are always kept. What they hold is open to whoever makes the element.
import ts from '#typescript';
import { call, withArguments } from '../calls.js';
import type { Cell } from '../cell.js';
import { iterate } from '../items.js';
import { fixedUse, protocolUse } from '../member.js';
import { copy, observe, valuesOf } from '../observe.js';
import { read, writeShape } from '../properties.js';
import { give, Reach } from '../reach.js';
import { evaluate } from './expressions.js';
import type { Frame } from './frame.js';
import { moduleObject, valueOf } from './symbols.js';

type Jsx = ts.JsxElement | ts.JsxSelfClosingElement | ts.JsxFragment;

function pragma(node: ts.Node, name: string): string | undefined {
  const file = node.getSourceFile();
  return new RegExp(`@${name}\\s+([^\\s*]+)`, 'i').exec(file.text.slice(0, file.getStart()))?.[1];
}

function classicFactory(frame: Frame, node: ts.Node, path: string): Cell {
  const [root, ...steps] = path.split('.');
  const symbol = frame.heap.checker.resolveName(root!, node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  return steps.reduce(
    (holder, step) => read(holder, protocolUse(step, node)),
    symbol ? valueOf(frame, symbol) : frame.heap.outside.cell,
  );
}

/** The functions in the sources that the element is made by, and the value of a fragment's tag. */
function factoriesFor(frame: Frame, node: Jsx): { make: Cell; fragment: Cell } {
  const { heap } = frame;
  const {
    jsx,
    jsxFactory,
    jsxFragmentFactory,
    jsxImportSource,
    reactNamespace = 'React',
  } = heap.project.program.getCompilerOptions();
  const source =
    pragma(node, 'jsxImportSource') ??
    jsxImportSource ??
    (jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev ? 'react' : undefined);
  if (source === undefined || pragma(node, 'jsxRuntime') === 'classic') {
    const make = classicFactory(frame, node, pragma(node, 'jsx') ?? jsxFactory ?? `${reactNamespace}.createElement`);
    return {
      make,
      fragment: ts.isJsxFragment(node)
        ? classicFactory(frame, node, pragma(node, 'jsxFrag') ?? jsxFragmentFactory ?? `${reactNamespace}.Fragment`)
        : heap.nothing,
    };
  }
  const files = ['', '/jsx-runtime', '/jsx-dev-runtime'].flatMap(
    (path) => heap.project.resolveSource(source + path, node.getSourceFile().fileName) ?? [],
  );
  const runtime = heap.union(...files.map((file) => moduleObject(frame, file)));
  const exported = (name: string): Cell => read(runtime, protocolUse(name, node));
  return {
    make: files.length ? heap.union(...['jsx', 'jsxs', 'jsxDEV', 'createElement'].map(exported)) : heap.outside.cell,
    fragment: exported('Fragment'),
  };
}

function evaluateChild(frame: Frame, child: ts.JsxChild | ts.JsxAttributeValue | undefined): Cell {
  if (!child || ts.isJsxText(child)) return frame.heap.nothing;
  if (!ts.isJsxExpression(child)) return evaluate(frame, child);
  const value = child.expression ? evaluate(frame, child.expression) : frame.heap.nothing;
  return child.dotDotDotToken ? iterate(value, child) : value;
}

export function evaluateJsx(frame: Frame, node: Jsx): Cell {
  const { heap } = frame;
  const opening = ts.isJsxFragment(node) ? undefined : ts.isJsxElement(node) ? node.openingElement : node;
  const name = opening?.tagName;
  const isIntrinsic = !!name && (ts.isJsxNamespacedName(name) || (ts.isIdentifier(name) && /^[a-z]|-/.test(name.text)));
  const { make, fragment } = factoriesFor(frame, node);
  const tag = !name ? fragment : isIntrinsic ? heap.literal(name.getText()) : evaluate(frame, name as ts.Expression);
  const trail = { node: opening ?? node, text: 'it is an attribute of this element, or is held by one' };

  const props = heap.object(opening ?? node);
  for (const attribute of opening?.attributes.properties ?? []) {
    if (ts.isJsxSpreadAttribute(attribute)) copy(evaluate(frame, attribute.expression), props, { node: attribute });
    else
      writeShape(
        props,
        fixedUse(attribute.name.getText(), attribute, 'data', 'it is a JSX attribute'),
        evaluateChild(frame, attribute.initializer),
      );
  }
  const children = heap.union(
    ...(ts.isJsxSelfClosingElement(node) ? [] : node.children).map((child) => evaluateChild(frame, child)),
  );
  writeShape(props, protocolUse('children', node), heap.union(children, heap.container(node, 'Array', children).cell));
  observe(props.cell, 'keys', trail);

  const made = withArguments(heap, node, [tag, props.cell], children);
  make.each((factory) => {
    if (factory.kind === 'object') return void call(factory.cell, made);
    if (factory.kind !== 'outside') return;
    made.result.add(heap.outside);
    // A framework hands a component's attributes on unread, but reads those of an element that it draws.
    give(tag, Reach.open, trail);
    give(children, Reach.open, trail);
    give(valuesOf(props.cell, node), isIntrinsic ? Reach.open : Reach.typed, trail);
    tag.each((component) => {
      if (component.kind === 'object')
        call(component.cell, { ...withArguments(heap, node, [props.cell]), form: component.instance ? 'new' : 'call' });
      if (component.kind !== 'object' || component.instance) give(props.cell, Reach.open, trail);
    });
  });
  return made.result;
}
