// Which classes can have members on one object, and whose class each descends from.
import ts from '#typescript';
import type { Holders } from './holders.js';
import { UNKNOWN_CODE, type Party } from './owners.js';

/** The type of a mixin's class expression is an intersection with its base's. */
export function symbolOfClass(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): ts.Symbol {
  const type = checker.getTypeAtLocation(node);
  const isOwn = ({ symbol }: ts.Type): boolean => !!symbol?.declarations?.includes(node);
  return ((type.isIntersection() && type.types.find(isOwn)) || type).symbol;
}

export class Lineage {
  /** A base that is no class of the sources, such as a mixin's parameter, is the party behind it. */
  private readonly bases = new Map<ts.Symbol, ts.Symbol | Party>();

  constructor(private readonly holders: Holders) {}

  /** Gives the party, unless the base is a class of the sources. */
  add(heir: ts.Symbol, base: ts.Type): Party | undefined {
    const declaration = base.symbol?.declarations?.[0];
    const party = declaration && this.holders.owners.of(declaration);
    const isOurs = declaration && !party && base.symbol.flags & ts.SymbolFlags.Class;
    // `Error` and the like are variables, whose type is an interface or a literal of the platform's.
    const other = isOurs ? undefined : (party ?? UNKNOWN_CODE);
    this.bases.set(heir, other ?? base.symbol);
    return other;
  }

  /** The first class of the sources in its line, and the party whose class that extends. */
  rootOf(heir: ts.Symbol): { root: ts.Symbol; party?: Party } {
    const seen = new Set<ts.Symbol>();
    for (let root = heir; ;) {
      const base = this.bases.get(root);
      if (!base || seen.has(root)) return { root };
      if ('label' in base) return { root, party: base };
      seen.add(root);
      root = base;
    }
  }
}
