// All that is known about each name. A private member has a page of its own, beside that of its namesakes.
import ts from '#typescript';
import { cached } from '../../cached.js';
import { isPrivate } from '../../surface/visibility.js';
import { MOST_CAUSES, type Trail } from './graph.js';

/** A name, and the declarations that the checker finds for it. An untyped use has none. */
export interface Named {
  name: string;
  declarations: readonly ts.Declaration[];
}

export class Page {
  /** The identifiers that the emitted code will have. */
  readonly sites: ts.Identifier[] = [];
  /** Those of them that do more than declare a method or an accessor. */
  readonly uses: ts.Identifier[] = [];
  readonly declarations = new Set<ts.Declaration>();
  readonly keptBy: Trail[] = [];
  /** Other code holds its object, so that if the sources never use it, it is there for that code. */
  keptIfUnusedBy?: Trail;
  /** Its object is listed, compared or copied, so it must be there even if nothing reads it. */
  isCounted = false;
  /** A consumer holds or makes its object, and may add names of their own. */
  isShared = false;
  /** Its object is cast, or used untyped, and so may be seen under another declaration of the name. */
  isRecast = false;
  /** The checker has found it together with a declaration that is not private. */
  isMixed = false;

  constructor(
    readonly name: string,
    readonly privateMember?: ts.Declaration,
  ) {}

  keep(trail: Trail): void {
    if (this.keptBy.length < MOST_CAUSES && this.keptBy[0]?.cause !== trail.cause) this.keptBy.push(trail);
  }
}

export class Ledger {
  readonly byName = new Map<string, Page>();
  readonly byPrivateMember = new Map<ts.Declaration, Page>();
  /** The names that untyped code uses, and those of the types that something is cast to. */
  readonly looseNames = new Set<string>();
  /** Where each word of the sources' strings first stands, and each word of a string that is no prose. */
  readonly words = new Map<string, ts.Node>();
  readonly keyWords = new Map<string, ts.Node>();
  makesCodeFromText = false;

  constructor(private readonly checker: ts.TypeChecker) {}

  pageOf({ name, declarations }: Named): Page {
    const pages = new Set(declarations.map((declaration) => this.privatePageOf(name, declaration)));
    const [only] = pages;
    if (only && pages.size === 1) return only;
    for (const page of pages) if (page) page.isMixed = true;
    return cached(this.byName, name, () => new Page(name));
  }

  record(site: ts.Identifier, declarations: Named['declarations'], isUse: boolean): Page {
    const page = this.pageOf({ name: site.text, declarations });
    page.sites.push(site);
    if (isUse) page.uses.push(site);
    for (const declaration of declarations) page.declarations.add(declaration);
    return page;
  }

  recordString(node: ts.Node, text: string): void {
    const isProse = /\s/.test(text);
    for (const word of text.split(/[^\p{ID_Continue}$]+/u)) {
      if (!this.words.has(word)) this.words.set(word, node);
      if (!isProse && !this.keyWords.has(word)) this.keyWords.set(word, node);
    }
  }

  private privatePageOf(name: string, declaration: ts.Declaration): Page | undefined {
    if (!isPrivate(declaration)) return undefined;
    // Overloads, and a getter with its setter, are one member.
    const { name: node } = declaration as ts.NamedDeclaration;
    const first =
      (!ts.isParameter(declaration) && this.checker.getSymbolAtLocation(node!)?.declarations?.[0]) || declaration;
    return cached(this.byPrivateMember, first, () => new Page(name, first));
  }
}
