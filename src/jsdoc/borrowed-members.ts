// A computed type mostly repeats the members of a declared one. It extends that one, and lists what differs:
//
//   Omit<Attributes, 'id'> & { role: 'link' }      →      @record @extends {Attributes}, with `id` optional and `role`
import ts from '#typescript';
import { stringKeyOf } from '../surface/types.js';
import { isIdentifierName } from './identifiers.js';
import { shapeOf } from './shape.js';

export interface Borrowing {
  /** The declared types to extend. Their type arguments are lost. */
  lenders: ts.Type[];
  /** The members that are still to be written. */
  members: ts.Symbol[];
  /** The names that a lender requires and the type lacks. */
  absent: string[];
}

/** Below this saving, a record reads better, and keeps its type arguments, with its members written out. */
const FEWEST_BORROWED = 12;

function isOptional({ flags }: ts.Symbol): boolean {
  return (flags & ts.SymbolFlags.Optional) !== 0;
}

/** What a type is an instance of, for each part of a union or an intersection. */
function outlineOf(type: ts.Type): unknown[] {
  if (type.isUnionOrIntersection()) return type.types.flatMap(outlineOf);
  return [type.symbol ?? type];
}

/** Whether a member is written in terms of a type parameter of the type that declares it. */
function isGeneric(member: ts.Symbol): boolean {
  const node = member.declarations?.[0];
  const owner = node && (ts.isTypeLiteralNode(node.parent) ? node.parent.parent : node.parent);
  const names = (owner as ts.InterfaceDeclaration | undefined)?.typeParameters?.map(({ name }) => name.text);
  const mentions = (part: ts.Node): boolean | undefined =>
    ts.isIdentifier(part) ? names!.includes(part.text) : ts.forEachChild(part, mentions);
  return Boolean(names && mentions(node!));
}

export class BorrowedMembers {
  private readonly holders = new Map<ts.Node, ts.Type | undefined>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly shows: (member: ts.Symbol) => boolean,
  ) {}

  /** `members` are those of the type that no base of its own brings. */
  plan(type: ts.Type, members: readonly ts.Symbol[]): Borrowing {
    const borrowing: Borrowing = { lenders: [], members: [...members], absent: [] };
    if (members.length < FEWEST_BORROWED) return borrowing;
    const byName = new Map(type.getProperties().map((member) => [member.escapedName, member]));
    const [left, contradicted, absent] = [new Set(members), new Set<ts.Symbol>(), new Set<string>()];
    for (const lender of this.candidates(type, members)) {
      const lent = lender.getProperties().filter(this.shows);
      const lacking = lent.filter((member) => !byName.has(member.escapedName) && !isOptional(member));
      const pairs = lent.flatMap((theirs) => {
        const ours = byName.get(theirs.escapedName);
        return ours ? { ours, theirs } : [];
      });
      const atBest = pairs.filter(({ ours }) => left.has(ours)).length - lacking.length;
      if (!lacking.every((member) => isIdentifierName(stringKeyOf(member) ?? ''))) continue;
      const different = this.differences(pairs, Math.min(atBest - FEWEST_BORROWED, pairs.length / 2));
      if (!different) continue;
      borrowing.lenders.push(lender);
      for (const { ours } of pairs) left.delete(ours);
      for (const member of different) contradicted.add(member);
      for (const { name } of lacking) absent.add(name);
    }
    if (!borrowing.lenders.length) return borrowing;
    borrowing.members = [...byName.values()].filter((member) => left.has(member) || contradicted.has(member));
    return { ...borrowing, absent: [...absent] };
  }

  /** The other types that declare these members, the largest first. */
  private candidates(type: ts.Type, members: readonly ts.Symbol[]): ts.Type[] {
    const own = new Set((type.isIntersection() ? type.types : [type]).map(({ symbol }) => symbol));
    const holders = new Set(members.flatMap((member) => this.holderOf(member) ?? []));
    return [...holders]
      .filter((holder) => !own.has(holder.symbol) || (type.isIntersection() && holder.isClassOrInterface()))
      .sort((a, b) => b.getProperties().length - a.getProperties().length);
  }

  private holderOf(member: ts.Symbol): ts.Type | undefined {
    const node = member.declarations?.[0]?.parent;
    if (!node || !(ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node) || ts.isTypeLiteralNode(node))) {
      return undefined;
    }
    if (!this.holders.has(node)) {
      const type = this.checker.getTypeAtLocation(node);
      this.holders.set(node, shapeOf(this.checker, type) === 'record' ? type : undefined);
    }
    return this.holders.get(node);
  }

  /** Our members that are not as the lender has them, unless there are more than `most`. */
  private differences(pairs: { ours: ts.Symbol; theirs: ts.Symbol }[], most: number): ts.Symbol[] | undefined {
    const different: ts.Symbol[] = [];
    for (const { ours, theirs } of pairs) {
      if (different.length > most) break;
      if (!this.isAlike(ours, theirs)) different.push(ours);
    }
    return different.length > most ? undefined : different;
  }

  private isAlike(ours: ts.Symbol, theirs: ts.Symbol): boolean {
    if (ours === theirs) return true;
    if (isOptional(ours) !== isOptional(theirs)) return false;
    const [type, lent] = [this.checker.getTypeOfSymbol(ours), this.checker.getTypeOfSymbol(theirs)];
    if (type === lent) return true;
    if (!isGeneric(theirs)) return false;
    const outline = outlineOf(lent);
    return outlineOf(type).every((part) => outline.includes(part));
  }
}
