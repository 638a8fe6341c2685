// Which members can meet on one object, and so need different new names.
import ts from '#typescript';
import { cached } from '../../cached.js';
import type { Holder } from './graph.js';
import type { Page } from './ledger.js';
import { symbolOfClass } from './lineage.js';
import type { World } from './world.js';

/** The class in whose own code a use is `this.name`, or that declares the member. */
export function classAround(site: ts.Node): ts.ClassLikeDeclaration | undefined {
  const { parent } = site;
  if (ts.isParameter(parent)) return parent.parent.parent as ts.ClassLikeDeclaration;
  const isOnThis = ts.isPropertyAccessExpression(parent) && parent.expression.kind === ts.SyntaxKind.ThisKeyword;
  const isScope = (node: ts.Node): boolean =>
    ts.isClassElement(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
  const member = isOnThis ? ts.findAncestor(parent, isScope) : parent;
  const hasOwnThis = member && ts.isFunctionLike(member) && member.parameters[0]?.name.getText() === 'this';
  return member && ts.isClassLike(member.parent) && !hasOwnThis ? member.parent : undefined;
}

/**
 * A member that only its class uses, through `this`, meets the other members of that line of classes. Any other meets
 * those of every type that conversions connect with its own, in whichever direction.
 */
export function familiesFinder({ holders, marks, ledger, lineage }: World): (pages: Page[]) => number[] | undefined {
  const ids = new Map<unknown, number>();
  const idOf = (key: unknown): number => cached(ids, key, () => ids.size);
  const lineOf = (symbol: ts.Symbol): number => idOf(lineage.rootOf(symbol).root);

  const shapes = [...holders.shapes.values()];
  const isShared = (shape: Holder): boolean => marks.membersOf(shape).some((each) => ledger.pageOf(each).isShared);
  const components = new Map<Holder, Set<number>>();
  // A consumer can put any of the objects that it holds in the place of another.
  for (const starts of [shapes.filter(isShared), ...shapes.map((shape) => [shape])]) {
    const families = new Set([idOf(starts)]);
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
    if (shape.isOfClass && !shape.party) families.add(lineOf(shape.symbol!));
    for (const member of marks.membersOf(shape)) cached(byPage, ledger.pageOf(member), () => new Set()).add(families);
  }

  return (pages) => {
    const lines = pages.flatMap(({ sites }) =>
      sites.map((site) => {
        const owner = classAround(site);
        return owner && symbolOfClass(holders.checker, owner);
      }),
    );
    const isKnown = (symbol: ts.Symbol | undefined): boolean =>
      !!symbol && lineage.rootOf(symbol).party?.isPlatform !== false;
    if (lines.every(isKnown) && !pages.some(({ isRecast }) => isRecast))
      return [...new Set(lines.map((each) => lineOf(each!)))];
    const found = pages.map((page) => byPage.get(page));
    const isMixedIn = lines.some((symbol) => symbol && !isKnown(symbol));
    return found.every(Boolean) && !isMixedIn
      ? [...new Set(found.flatMap((each) => [...each!]))].flatMap((each) => [...each])
      : undefined;
  };
}
