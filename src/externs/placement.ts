import ts from '#typescript';
import { builtinExterns } from '../jsdoc/builtin-externs.js';
import { isIdentifierName, isVariableName, toVariableName, unusedName } from '../jsdoc/identifiers.js';
import { exportedValueOf, isStrippedSymbol, namespaceMembersOf, unaliased } from '../surface/exports.js';
import { isCallable, isFromLibrary } from '../surface/types.js';
import type { Roots, Subject } from './surface-roots.js';

/** A public name, and what it stands for. */
export interface Place {
  name: string;
  symbol: ts.Symbol;
  /** Whether the environment has the name already, so that only additions to it are declared. */
  isBuiltin: boolean;
  children: Place[];
  /** The default export of a module that is a global. A script build makes that the global itself. */
  standsFor?: ts.Symbol;
}

export interface Placement {
  /** Where each symbol is declared: under the shortest of its public names. */
  homes: Map<ts.Symbol, Place>;
  topLevel: Place[];
  /** Further names of symbols that have a home. */
  aliases: Place[];
  /** Names that several entries export with different meanings. Each holds only in its entry's own file. */
  contested: { place: Place; subject: Subject }[];
  /** Every name above. */
  taken: Set<string>;
}

export function emptyPlacement(): Placement {
  return { homes: new Map(), topLevel: [], aliases: [], contested: [], taken: new Set() };
}

class Placer {
  readonly placement = emptyPlacement();
  private readonly checker: ts.TypeChecker;
  /** The members of those places that do not simply have their symbol's. */
  private readonly members = new Map<string, ts.Symbol[]>();

  constructor(
    private readonly program: ts.Program,
    private readonly ownFiles: ReadonlySet<ts.SourceFile>,
  ) {
    this.checker = program.getTypeChecker();
  }

  place(name: string, symbol: ts.Symbol, siblings: Place[], isGlobal: boolean): Place | undefined {
    const { placement, program } = this;
    if (placement.taken.has(name) || !symbol.declarations?.length || isStrippedSymbol({ program }, symbol)) return;
    placement.taken.add(name);
    const isBuiltin = isGlobal && (builtinExterns().names.has(name) || isFromLibrary(program, symbol));
    const placed = { name, symbol, isBuiltin, children: [] };
    if (placement.homes.has(symbol)) {
      if (!isBuiltin) placement.aliases.push(placed);
    } else {
      placement.homes.set(symbol, placed);
      siblings.push(placed);
    }
    return placed;
  }

  /** The entries of a package share its global. What would clash there goes under `library$entry`. */
  placeModules(name: string, modules: ReadonlyMap<ts.Symbol, Subject>): void {
    const { checker, placement, program } = this;
    const values = [...modules].map(([module, subject], at) => {
      const value = exportedValueOf(checker, module);
      const isApart = at > 0 && value !== module;
      return { value, subject, isApart, members: isApart ? [] : namespaceMembersOf(program, value) };
    });
    const meanings = new Map<string, ts.Symbol>();
    const contested = new Set<string>();
    for (const member of values.flatMap(({ members }) => members)) {
      const meaning = unaliased(checker, member);
      if ((meanings.get(member.name) ?? meaning) !== meaning) contested.add(member.name);
      meanings.set(member.name, meaning);
    }

    const main = values[0]!;
    const isPlainModule = main.value.flags === ts.SymbolFlags.ValueModule;
    const [namesake, byDefault] = [name.split('.').at(-1), 'default'].map((wanted) => {
      const member = isPlainModule ? main.members.find((each) => each.name === wanted) : undefined;
      return member && unaliased(checker, member);
    });
    // A script build whose global is named after a class or a function hangs the other exports on that.
    const holder =
      namesake && !placement.homes.has(namesake) && this.isClassOrFunction(namesake) ? namesake : undefined;
    const global = this.place(name, holder ?? main.value, placement.topLevel, false);
    if (global && !holder) global.standsFor = byDefault;
    const all = values.flatMap(({ members }) => members).filter((member) => !contested.has(member.name));
    this.members.set(name, [...all, ...(holder ? namespaceMembersOf(program, holder) : [])]);

    for (const { value, subject, isApart, members } of values) {
      const own = members.filter((member) => contested.has(member.name) && isIdentifierName(member.name));
      if (!isApart && !own.length) continue;
      const wanted = `${toVariableName(name)}$${toVariableName(subject.label)}`;
      const apart = unusedName(wanted, (candidate) => placement.taken.has(candidate));
      if (isApart) this.place(apart, value, placement.topLevel, false);
      else this.placeContested(name, { name: apart, symbol: value, isBuiltin: false, children: [] }, own, subject);
    }
  }

  private isClassOrFunction(symbol: ts.Symbol): boolean {
    return Boolean(symbol.flags & ts.SymbolFlags.Value) && isCallable(this.checker.getTypeOfSymbol(symbol));
  }

  private placeContested(global: string, holder: Place, members: ts.Symbol[], subject: Subject): void {
    const { placement } = this;
    placement.taken.add(holder.name);
    placement.topLevel.push(holder);
    for (const member of members) {
      const placed = this.place(
        `${holder.name}.${member.name}`,
        unaliased(this.checker, member),
        holder.children,
        false,
      );
      if (placed) placement.contested.push({ place: { ...placed, name: `${global}.${member.name}` }, subject });
    }
  }

  placeMembers(): void {
    const isOwn = (symbol: ts.Symbol): boolean =>
      symbol.declarations?.some((node) => this.ownFiles.has(node.getSourceFile())) ?? false;
    const isDefault = (member: ts.Symbol): number => Number(member.name === 'default');
    // The map grows as it is read, which makes this breadth first.
    for (const parent of this.placement.homes.values()) {
      const members = (this.members.get(parent.name) ?? namespaceMembersOf(this.program, parent.symbol)).filter(
        (member) => isIdentifierName(member.name) && (!parent.isBuiltin || isOwn(member)),
      );
      for (const member of members.sort((a, b) => isDefault(a) - isDefault(b))) {
        this.place(`${parent.name}.${member.name}`, unaliased(this.checker, member), parent.children, parent.isBuiltin);
      }
    }
  }
}

export function placeSymbols(
  { program, ownFiles }: Pick<Subject, 'program' | 'ownFiles'>,
  roots: ReadonlyMap<Subject, Roots>,
): Placement {
  const placer = new Placer(program, ownFiles);
  const modules = new Map<string, Map<ts.Symbol, Subject>>();
  for (const [subject, found] of roots) {
    for (const symbol of found.globals.filter(({ name }) => isVariableName(name))) {
      placer.place(symbol.name, unaliased(program.getTypeChecker(), symbol), placer.placement.topLevel, true);
    }
    for (const [name, module] of found.modules) {
      const sharing = modules.get(name) ?? new Map<ts.Symbol, Subject>();
      if (!sharing.has(module)) modules.set(name, sharing.set(module, subject));
    }
  }
  for (const [name, sharing] of modules) placer.placeModules(name, sharing);
  placer.placeMembers();
  return placer.placement;
}
