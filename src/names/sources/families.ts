// Which members can meet on one object, and so need different new names.
import ts from '#typescript';
import { cached } from '../../cached.js';
import type { Holder } from './graph.js';
import { Shape } from './holders.js';
import type { Page } from './ledger.js';
import { symbolOfClass } from './lineage.js';
import type { World } from './world.js';

/** A class's instances, or its constructor. */
interface Side {
  symbol: ts.Symbol;
  isStatic: boolean;
}

/** The side of a class that a member is declared on, or that `this` or the class's own name stands for in a use. */
function sideAt(checker: ts.TypeChecker, { parent }: ts.Node): Side | undefined {
  const receiver = ts.isPropertyAccessExpression(parent) ? parent.expression : undefined;
  const named = receiver && ts.isIdentifier(receiver) ? checker.getSymbolAtLocation(receiver) : undefined;
  if (named && named.flags & ts.SymbolFlags.Class)
    return { symbol: checker.getExportSymbolOfSymbol(named), isStatic: true };
  const isScope = (node: ts.Node): boolean =>
    ts.isClassElement(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
  const isOnThis = receiver?.kind === ts.SyntaxKind.ThisKeyword;
  const member = isOnThis ? ts.findAncestor(parent, isScope) : ts.isParameter(parent) ? parent.parent : parent;
  if (!member || !ts.isClassLike(member.parent)) return undefined;
  if (ts.isFunctionLike(member) && member.parameters[0]?.name.getText() === 'this') return undefined;
  const isStatic =
    ts.isClassStaticBlockDeclaration(member) ||
    !!(ts.getCombinedModifierFlags(member as ts.Declaration) & ts.ModifierFlags.Static);
  return { symbol: symbolOfClass(checker, member.parent), isStatic };
}

/**
 * A member that only its class uses, through `this`, meets the other members of that line of classes. Any other meets
 * those of every type that conversions connect with its own, in whichever direction.
 */
export function familiesFinder({ holders, marks, ledger, lineage }: World): (pages: Page[]) => number[] | undefined {
  const ids = new Map<unknown, number>();
  const idOf = (key: unknown): number => cached(ids, key, () => ids.size);
  const lineOf = ({ symbol, isStatic }: Side): number => 2 * idOf(lineage.rootOf(symbol).root) + Number(isStatic);

  const shapes = [...holders.shapes.values()];
  const isShared = (shape: Holder): boolean => marks.membersOf(shape).some((each) => ledger.pageOf(each).isShared);
  const components = new Map<Holder, Set<number>>();
  const meetsAny = (shape: Shape): boolean =>
    isShared(shape) ||
    [...shape.incoming.keys(), ...shape.outgoing.map(({ to }) => to)].some((other) => !(other instanceof Shape));
  // A consumer, and code with open or generic types, can merge any objects that it gets.
  for (const starts of [shapes.filter(meetsAny), ...shapes.map((shape) => [shape])]) {
    const families = new Set([2 * idOf(starts)]);
    const waiting: Holder[] = [...starts];
    for (const holder of waiting) {
      if (components.has(holder)) continue;
      components.set(holder, families);
      for (const other of holder.incoming.keys()) waiting.push(other);
      for (const { to } of holder.outgoing) waiting.push(to);
    }
  }
  const byPage = new Map<Page, Set<Set<number>>>();
  for (const shape of shapes) {
    const families = components.get(shape)!;
    if (shape.isOfClass && !shape.party)
      families.add(lineOf({ symbol: shape.symbol!, isStatic: ![...shape.types][0]!.isClassOrInterface() }));
    for (const member of marks.membersOf(shape)) cached(byPage, ledger.pageOf(member), () => new Set()).add(families);
  }

  return (pages) => {
    const lines = pages.flatMap(({ sites }) => sites.map((site) => sideAt(holders.checker, site)));
    const isKnown = (side: Side | undefined): boolean =>
      !!side && lineage.rootOf(side.symbol).party?.isPlatform !== false;
    if (lines.every(isKnown) && !pages.some(({ isRecast }) => isRecast))
      return [...new Set(lines.map((each) => lineOf(each!)))];
    const found = pages.map((page) => byPage.get(page));
    const isMixedIn = lines.some((side) => side && !isKnown(side));
    return found.every(Boolean) && !isMixedIn
      ? [...new Set(found.flatMap((each) => [...each!]))].flatMap((each) => [...each])
      : undefined;
  };
}
