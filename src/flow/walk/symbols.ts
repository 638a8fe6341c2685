// What a name in the source stands for: a variable, a module, or something that the sources only declare.
import ts from '#typescript';
import { exportsOf, unaliased } from '../../surface/exports.js';
import { enclosingDeclare, isForeign } from '../../surface/visibility.js';
import type { Cell } from '../cell.js';
import type { Heap } from '../heap.js';
import { fixedUse } from '../member.js';
import { nativeGlobal } from '../natives/table.js';
import { take } from '../outside.js';
import { read, write } from '../properties.js';
import { give, Reach } from '../reach.js';
import { wake } from './dormant.js';
import { variable, type Frame } from './frame.js';

function isValue(declaration: ts.Node): boolean {
  return (
    !ts.isInterfaceDeclaration(declaration) &&
    !ts.isTypeAliasDeclaration(declaration) &&
    !ts.isTypeParameterDeclaration(declaration) &&
    !ts.isIdentifier(declaration)
  );
}

/** The one declaration that stands for a symbol's value, if the sources make that value. */
export function definitionOf(heap: Heap, symbol: ts.Symbol): ts.Declaration | undefined {
  if (!heap.definitions.has(symbol)) {
    const isDefinition = (each: ts.Declaration): boolean =>
      isValue(each) && !isForeign(heap.project, each) && !enclosingDeclare(each);
    heap.definitions.set(symbol, symbol.declarations?.find(isDefinition));
  }
  return heap.definitions.get(symbol);
}

/** The variable of a function, class, enum, namespace or `var`, any of which can be declared several times. */
export function declaredVariable(frame: Frame, declaration: ts.NamedDeclaration): Cell {
  const symbol = declaration.name && frame.heap.checker.getSymbolAtLocation(declaration.name);
  return variable(frame, (symbol && definitionOf(frame.heap, symbol)) ?? declaration);
}

/** Makes a module's or a namespace's export a property of its object. */
export function linkExport(frame: Frame, holder: Cell, exported: ts.Symbol, node: ts.Node): void {
  const use = fixedUse(exported.name, node, 'data', 'it is exported from a module or a namespace');
  const target = unaliased(frame.heap.checker, exported);
  if (!(target.flags & ts.SymbolFlags.Value)) return;
  write(holder, use, valueOf(frame, exported));
  const definition = definitionOf(frame.heap, target);
  const isMutable =
    definition && ts.isVariableDeclaration(definition) && !(ts.getCombinedNodeFlags(definition) & ts.NodeFlags.Const);
  if (isMutable && !ts.isSourceFile(node)) read(holder, use).flowTo(variable(frame, definition));
}

export function moduleObject(frame: Frame, file: ts.SourceFile): Cell {
  const cell = variable({ ...frame, copy: undefined }, file);
  return cell.once('linked', () => {
    wake(frame.heap, file);
    cell.add(frame.heap.object(file));
    frame.heap.later(() =>
      exportsOf(frame.heap.project, file).forEach((exported) =>
        linkExport({ ...frame, copy: undefined }, cell, exported, file),
      ),
    );
    return cell;
  });
}

/** The linker runs a module that an import passes through by `export default name`. */
function wakeExporters(heap: Heap, imported: ts.Symbol): void {
  const chain = new Set([imported]);
  for (const alias of chain) {
    const [declaration] = alias.declarations ?? [];
    if (!declaration || !(alias.flags & ts.SymbolFlags.Alias)) return;
    if (ts.isExportAssignment(declaration)) wake(heap, declaration.getSourceFile());
    chain.add(heap.checker.getImmediateAliasedSymbol(alias) ?? alias);
  }
}

export function valueOf(frame: Frame, named: ts.Symbol): Cell {
  const { heap } = frame;
  const { checker, project } = heap;
  const symbol = unaliased(checker, named);
  const definition = definitionOf(heap, symbol);
  if (definition) wake(heap, definition);
  if (symbol !== named) wakeExporters(heap, named);
  if (definition) return ts.isSourceFile(definition) ? moduleObject(frame, definition) : variable(frame, definition);
  const [declaration] = symbol.declarations ?? [];
  if (!declaration)
    return symbol.name === 'globalThis'
      ? heap.outside.cell
      : symbol.name === 'undefined'
        ? heap.nothing
        : heap.data.cell;
  const isGlobal =
    symbol === named &&
    (project.program.isSourceFileDefaultLibrary(declaration.getSourceFile()) ||
      symbol.name === 'console' ||
      symbol.name === 'structuredClone');
  return (
    (isGlobal && nativeGlobal(heap, symbol.name)?.cell) || take(heap, checker.getTypeOfSymbol(symbol), true, false)
  );
}

export function assignSymbol(frame: Frame, symbol: ts.Symbol | undefined, value: Cell, node: ts.Node): void {
  const definition = symbol && definitionOf(frame.heap, unaliased(frame.heap.checker, symbol));
  if (definition) wake(frame.heap, definition);
  if (definition) value.flowTo(variable(frame, definition));
  else give(value, Reach.open, { node, text: 'it is stored here in a global' });
}

/** The export that `namespace.name` names, which needs no object to be found. */
export function namespaceMember(
  { heap }: Frame,
  node: ts.PropertyAccessExpression,
  symbol: ts.Symbol | undefined,
): ts.Symbol | undefined {
  const exportFlags =
    ts.SymbolFlags.Alias |
    ts.SymbolFlags.Variable |
    ts.SymbolFlags.Function |
    ts.SymbolFlags.Class |
    ts.SymbolFlags.Enum |
    ts.SymbolFlags.ValueModule;
  if (!symbol || !(symbol.flags & exportFlags) || !definitionOf(heap, unaliased(heap.checker, symbol)))
    return undefined;
  const owner = heap.checker.getSymbolAtLocation(node.expression);
  return owner && unaliased(heap.checker, owner).flags & ts.SymbolFlags.ValueModule ? symbol : undefined;
}
