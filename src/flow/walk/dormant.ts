// Code that nothing refers to never runs, so it is not walked, and keeps no name.
import ts from '#typescript';
import type { Heap } from '../heap.js';

function sleepers(heap: Heap): Map<ts.Node, (() => void)[] | 'awake'> {
  return heap.once('sleepers', () => new Map());
}

/** Puts off a walk until a declaration or a file is referred to. */
export function whenUsed(heap: Heap, node: ts.Node, walk: () => void): void {
  const waiting = sleepers(heap).get(node) ?? [];
  if (waiting === 'awake') walk();
  else sleepers(heap).set(node, [...waiting, walk]);
}

export function wake(heap: Heap, node: ts.Node): void {
  const waiting = sleepers(heap).get(node);
  if (waiting === 'awake') return;
  sleepers(heap).set(node, 'awake');
  for (const walk of waiting ?? []) heap.walks.push(walk);
  wake(heap, node.getSourceFile());
}

/** Whether declaring the class runs none of the program's code. */
export function isInertClass(node: ts.ClassDeclaration): boolean {
  const isInert = (member: ts.ClassElement): boolean =>
    !ts.isClassStaticBlockDeclaration(member) &&
    !(
      ts.isPropertyDeclaration(member) &&
      member.initializer &&
      ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static
    ) &&
    !(member.name && ts.isComputedPropertyName(member.name) && !/^\[Symbol\.\w+\]$/.test(member.name.getText()));
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
  const isDecorated = (each: ts.Node): boolean =>
    ts.isDecorator(each) || (!ts.isBlock(each) && !!ts.forEachChild(each, isDecorated));
  return node.members.every(isInert) && (!base || ts.isIdentifier(base)) && !isDecorated(node);
}
