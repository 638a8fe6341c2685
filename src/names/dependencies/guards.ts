// A guard is a place at which a dependency's method can be reached without its name being in the program. This file
// records what each one covers. outside.ts, proxies.ts and reflection.ts find them.
import type * as estree from 'estree';
import { cached } from '../../cached.js';
import { CLASSES, isType, type Node } from '../../syntax/tree.js';
import { append } from '../functions/graph.js';
import type { Bundled } from './bundled.js';
import { ancestry, isSolitary, LISTINGS, type Definition, type Listing } from './members.js';
import { Origins } from './origins.js';
import { EVERY_PACKAGE } from './owners.js';

export interface Guard {
  node: Node;
  text: string;
  /** It keeps only the methods that this listing shows. Without one, it keeps all. */
  listing?: Listing;
}

const ORDINARY = ['FunctionDeclaration', 'FunctionExpression'] as const;

function firstOver(listing: Listing, lists: readonly (Guard[] | undefined | false)[]): Guard | undefined {
  const covers = (guard: Guard): boolean => LISTINGS.indexOf(guard.listing ?? 'hidden') <= LISTINGS.indexOf(listing);
  return lists.map((list) => (list || undefined)?.find(covers)).find(Boolean);
}

export class Guards {
  readonly origins: Origins;
  /** The packages whose variables each package uses, and whose objects it may therefore hand out. */
  private readonly needs = new Map<string, Set<string>>();
  /** The packages whose values the user's code hands to each package. */
  readonly handed = new Map<string, Set<string>>();
  private readonly met = new Map<string, Set<string>>();
  private readonly walked = new Map<Listing | undefined, Set<never>>();
  private readonly ofPackages = new Map<string, Guard[]>();
  /** By package, for the methods of all its constructor functions, whose families the text does not show. */
  private readonly ofFunctions = new Map<string | undefined, Guard[]>();
  private readonly ofClasses = new Map<Node, Guard[]>();
  private readonly ofHeirs = new Map<Node, Guard[]>();
  private readonly ofAnyClass: Guard[] = [];

  constructor(private readonly bundled: Bundled) {
    this.origins = new Origins(bundled);
    for (const { identifiers, references } of bundled.chunks.flatMap(({ tree }) => tree.topLevelVariables)) {
      const { packages } = this.origins.find(identifiers, 'named');
      for (const user of new Set(references.map(({ identifier }) => bundled.packageOf(identifier as Node))))
        for (const name of user ? packages : []) cached(this.needs, user!, () => new Set()).add(name);
    }
  }

  withNeeds(names: Iterable<string>): Set<string> {
    const all = new Set(names);
    for (const name of all) for (const needed of this.needs.get(name) ?? []) all.add(needed);
    return all;
  }

  /** Whether the code of one node may get an object from that of the other. */
  mayMeet(user: Node, maker: Node): boolean {
    const [own, other] = [this.bundled.packageOf(user), this.bundled.packageOf(maker)];
    if (!own || !other || [own, other].includes(EVERY_PACKAGE)) return true;
    return this.metBy(own).has(other);
  }

  /** The packages whose objects the code of one package may get, with itself and its users. */
  metBy(own: string): Set<string> {
    return cached(this.met, own, () => {
      const users = this.usersOf(own);
      return new Set([
        ...users,
        ...this.withNeeds([own, ...users.flatMap((name) => [...(this.handed.get(name) ?? [])])]),
      ]);
    });
  }

  usersOf(name: string): string[] {
    return [name, ...[...this.needs.keys()].filter((user) => this.withNeeds([user]).has(name))];
  }

  /** Keeps every name that these packages use. */
  keepPackages(names: Iterable<string>, guard: Guard): void {
    for (const name of names) append(this.ofPackages, name, guard);
  }

  /** Keeps the names of the packages whose objects some values of the user's code may be, or hold. */
  expose(values: readonly Node[], guard: Guard): void {
    const walked = cached(this.walked, guard.listing, () => new Set());
    const { packages, isAnything } = this.origins.find(values, 'contents', walked);
    this.keepPackages(isAnything ? [EVERY_PACKAGE] : this.withNeeds(packages), guard);
  }

  /** Keeps the methods of a class or a constructor function, and those of its bases and its heirs. */
  keepFamily(holder: Node, guard: Guard): void {
    const { bundled } = this;
    if (!isType(holder, CLASSES) && !isSolitary(bundled, holder)) {
      for (const node of [holder, guard.node]) append(this.ofFunctions, bundled.packageOf(node), guard);
      return void this.ofAnyClass.push(guard);
    }
    const chain = ancestry(bundled, holder);
    const top = chain.at(-1)!;
    append(this.ofClasses, holder, guard);
    this.ofAnyClass.push(guard);
    for (const each of chain) append(this.ofHeirs, each, guard);
    if (this.isRoot(holder, top)) return;
    if (isType(top, ORDINARY)) this.keepFamily(top, guard);
    else if (bundled.packageOf(holder)) this.keepPackages(this.withNeeds([bundled.packageOf(holder)!]), guard);
    else this.expose([holder], guard);
  }

  overPackage(name: string, listing: Listing): Guard | undefined {
    return firstOver(listing, [this.ofPackages.get(name), this.ofPackages.get(EVERY_PACKAGE)]);
  }

  overFamily({ node, holder, listing, isSealed }: Definition): Guard | undefined {
    if (isSealed) return undefined;
    const chain = holder ? ancestry(this.bundled, holder) : [];
    const top = chain.at(-1);
    const isOpen = !top || !this.isRoot(holder!, top);
    return firstOver(listing, [
      this.ofHeirs.get(holder!),
      ...chain.map((each) => this.ofClasses.get(each)),
      ...[node, top ?? node].map((each) => isOpen && this.ofFunctions.get(this.bundled.packageOf(each))),
      // A class whose base the text does not show may be the heir of any.
      isOpen && top !== holder && !isType(top, ORDINARY) && this.ofAnyClass,
    ]);
  }

  /** Whether `top` is known to be where the ancestry of `holder` ends. */
  private isRoot(holder: Node, top: Node): boolean {
    const { bundled } = this;
    if (top === holder) return isType(top, CLASSES) || isSolitary(bundled, top);
    const { init } = (bundled.variableOf(top)?.defs[0]?.node ?? {}) as Partial<estree.VariableDeclarator>;
    const module = bundled.valueOf(top.type === 'MemberExpression' ? top.object : (init ?? top));
    return (
      isType(top, CLASSES) ||
      bundled.globalAt(top) !== undefined ||
      bundled.isNodeModule(bundled.specifierAt(module) ?? '')
    );
  }
}
