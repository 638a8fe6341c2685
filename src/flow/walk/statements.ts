import ts from '#typescript';
import { isDeclareKeyword } from '../../surface/visibility.js';
import { Cell } from '../cell.js';
import type { Heap } from '../heap.js';
import { awaited, callMethod, iterate, storeItems } from '../items.js';
import { fixedUse } from '../member.js';
import { observe } from '../observe.js';
import { writeShape } from '../properties.js';
import { throwValue } from '../reach.js';
import { assign, bind } from './accesses.js';
import { walkClass } from './classes.js';
import { truthOf } from './conditions.js';
import { isInertClass, whenUsed } from './dormant.js';
import { evaluate } from './expressions.js';
import { variable, withoutWrappers, type Frame } from './frame.js';
import { makeFunction } from './functions.js';
import { declaredVariable, definitionOf, linkExport } from './symbols.js';

function walkVariables(frame: Frame, list: ts.VariableDeclarationList, given: Cell): void {
  for (const declaration of list.declarations) {
    bind(frame, declaration, given);
    if (!(list.flags & ts.NodeFlags.Using)) continue;
    for (const name of ['@dispose', '@asyncDispose']) callMethod(variable(frame, declaration), name, declaration);
  }
}

function walkLoop(frame: Frame, node: ts.ForInStatement | ts.ForOfStatement): void {
  const source = evaluate(frame, node.expression);
  let values = frame.heap.text.cell;
  if (ts.isForInStatement(node)) observe(source, 'keys', { node, text: 'this loop lists its keys' });
  else values = node.awaitModifier ? awaited(iterate(source, node), node) : iterate(source, node);
  if (ts.isVariableDeclarationList(node.initializer)) walkVariables(frame, node.initializer, values);
  else assign(frame, node.initializer, values);
  walkStatement(frame, node.statement);
}

/** The object of a namespace or an enum, unless a class or a function of the same name provides it. */
function holderOf(frame: Frame, node: ts.ModuleDeclaration | ts.EnumDeclaration): Cell {
  const holder = declaredVariable(frame, node);
  const { flags } = frame.heap.checker.getSymbolAtLocation(node.name)!;
  if (!(flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Function)))
    holder.once('holder', () => holder.add(frame.heap.object(node)));
  return holder;
}

function walkNamespace(frame: Frame, node: ts.ModuleDeclaration): void {
  const symbol = frame.heap.checker.getSymbolAtLocation(node.name);
  if (!symbol || !node.body) return;
  const holder = holderOf(frame, node);
  holder.once('exports', () => {
    const isOwn = (exported: ts.Symbol): boolean =>
      !(exported.flags & (ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember));
    for (const exported of frame.heap.checker.getExportsOfModule(symbol).filter(isOwn))
      linkExport(frame, holder, exported, node);
  });
  walkStatement(frame, node.body);
}

function walkEnum(frame: Frame, node: ts.EnumDeclaration): void {
  const { heap } = frame;
  const holder = holderOf(frame, node);
  for (const member of node.members) {
    const name = heap.checker.getSymbolAtLocation(member.name)?.name ?? '';
    const constant = heap.checker.getConstantValue(member);
    const value = typeof constant === 'string' ? heap.literal(constant) : heap.nothing;
    if (constant === undefined && member.initializer) evaluate(frame, member.initializer);
    holder.each((shape) => writeShape(shape, fixedUse(name, member, 'data', 'it is a member of an enum'), value));
  }
  storeItems(holder, heap.text.cell, node);
}

export function walkStatement(frame: Frame, node: ts.Node): void {
  const { heap } = frame;
  if (ts.isExpressionStatement(node)) return void evaluate(frame, node.expression);
  if (ts.canHaveModifiers(node) && node.modifiers?.some(isDeclareKeyword)) return;
  if (ts.isVariableDeclarationList(node)) return walkVariables(frame, node, heap.nothing);
  if (ts.isReturnStatement(node)) return node.expression && evaluate(frame, node.expression).flowTo(frame.returned);
  if (ts.isIfStatement(node)) {
    evaluate(frame, node.expression);
    const truth = truthOf(heap, node.expression);
    if (truth !== false) walkStatement(frame, node.thenStatement);
    if (truth !== true && node.elseStatement) walkStatement(frame, node.elseStatement);
    return;
  }
  if (ts.isFunctionDeclaration(node))
    return void (node.body && declaredVariable(frame, node).add(makeFunction(frame, node)));
  if (ts.isClassDeclaration(node)) return walkClass(frame, node).flowTo(declaredVariable(frame, node));
  if (ts.isForInStatement(node) || ts.isForOfStatement(node)) return walkLoop(frame, node);
  if (ts.isThrowStatement(node)) return throwValue(evaluate(frame, node.expression), node);
  if (ts.isCatchClause(node)) {
    if (node.variableDeclaration) bind(frame, node.variableDeclaration, heap.thrown);
    return walkStatement(frame, node.block);
  }
  if (ts.isExportAssignment(node)) return evaluate(frame, node.expression).flowTo(variable(frame, node));
  if (ts.isModuleDeclaration(node)) return walkNamespace(frame, node);
  if (ts.isEnumDeclaration(node)) return walkEnum(frame, node);
  if (ts.isLabeledStatement(node)) return walkStatement(frame, node.statement);
  if (ts.isBreakOrContinueStatement(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return;
  if (ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node) || ts.isExportDeclaration(node)) return;
  ts.forEachChild(
    node,
    (child) => void (ts.isExpression(child) ? evaluate(frame, child) : walkStatement(frame, child)),
  );
}

/** The declaration that a top-level statement is there for, if it does nothing else. */
function soleDeclaration(heap: Heap, node: ts.Statement): ts.Node | undefined {
  const [variable, another] = ts.isVariableStatement(node) ? node.declarationList.declarations : [];
  const isFunction = variable?.initializer && !another && ts.isFunctionLike(withoutWrappers(variable.initializer));
  const name = isFunction
    ? variable.name
    : ts.isFunctionDeclaration(node) || (ts.isClassDeclaration(node) && isInertClass(node))
      ? node.name
      : undefined;
  const symbol = name && heap.checker.getSymbolAtLocation(name);
  return symbol && !(symbol.flags & ts.SymbolFlags.Module) ? definitionOf(heap, symbol) : undefined;
}

export function topLevelFrame(heap: Heap): Frame {
  const { nothing } = heap;
  return {
    heap,
    self: heap.outside.cell,
    superHome: nothing,
    superClass: nothing,
    newTarget: nothing,
    returned: new Cell(heap),
  };
}

export function walkFile(frame: Frame, file: ts.SourceFile, skipsUnused: boolean): void {
  for (const statement of file.statements) {
    const declaration = skipsUnused && ts.isExternalModule(file) ? soleDeclaration(frame.heap, statement) : undefined;
    if (declaration) whenUsed(frame.heap, declaration, () => walkStatement(frame, statement));
    else walkStatement(frame, statement);
  }
}
