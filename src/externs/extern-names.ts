import ts from '#typescript';
import { builtinExterns } from '../jsdoc/builtin-externs.js';
import { toVariableName, unusedName } from '../jsdoc/identifiers.js';
import type { TypeNames, UnnamedType } from '../jsdoc/translator.js';
import { isPublicMember } from '../surface/exports.js';
import { isFromLibrary, operandsOf } from '../surface/types.js';
import type { Placement } from './placement.js';
import type { Subject } from './surface-roots.js';

export type Pending = { name: string } & ({ symbol: ts.Symbol } | { unnamed: UnnamedType });

/** Whether a value and an unrelated type share the name, as with `interface Box` and `const Box`. */
export function hasTwoMeanings({ flags }: ts.Symbol): boolean {
  const isValue = flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function | ts.SymbolFlags.Property);
  return Boolean(isValue && flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias));
}

function labelOf(symbol: ts.Symbol | undefined): string | undefined {
  const written = symbol?.declarations?.[0] && ts.getNameOfDeclaration(symbol.declarations[0]);
  return written && ts.isIdentifier(written) ? written.text : undefined;
}

/** A name that hints at what an unnamed type was made from, such as `Partial_Options`. */
export function describeUnnamed(checker: ts.TypeChecker, type: ts.Type): string {
  const holder = type.symbol?.declarations?.[0]?.parent as ts.NamedDeclaration | undefined;
  const held = holder?.name && ts.isIdentifier(holder.name) ? holder.name.text : undefined;
  const labels = [type, ...operandsOf(checker, type)].flatMap((part) => labelOf(part.aliasSymbol ?? part.symbol) ?? []);
  return toVariableName([...new Set(labels)].slice(0, 3).join('_') || held || 'Record');
}

/**
 * Public types go by their public names. Any other gets a variable of its own, `library$Name`, which claims no
 * member that the library lacks at run time and cannot meet a name from another package's externs.
 */
export class ExternNames implements TypeNames {
  /** Types that have been named and are still to be declared. */
  readonly pending: Pending[] = [];
  private readonly hidden = new Map<ts.Symbol, string>();

  constructor(
    private readonly subject: Pick<Subject, 'program' | 'ownFiles' | 'globalName'>,
    private readonly placement: Placement,
  ) {}

  ofType(symbol: ts.Symbol): string {
    const home = this.placement.homes.get(symbol);
    if (home && !home.isBuiltin && !hasTwoMeanings(symbol)) return home.name;
    let name = this.hidden.get(symbol);
    if (!name) {
      name = this.claim(labelOf(symbol) ?? 'Anonymous');
      this.hidden.set(symbol, name);
      this.pending.push({ name, symbol });
    }
    return name;
  }

  ofValue(symbol: ts.Symbol): string | undefined {
    const home = this.placement.homes.get(symbol);
    if (symbol.flags & ts.SymbolFlags.ConstEnum) return undefined;
    if (home) return home.isBuiltin && !builtinExterns().names.has(home.name) ? undefined : home.name;
    return symbol.flags & ts.SymbolFlags.Class && !this.isStructural(symbol) ? this.ofType(symbol) : undefined;
  }

  ofUnnamed(unnamed: UnnamedType): string {
    const name = this.claim(describeUnnamed(this.subject.program.getTypeChecker(), unnamed.type));
    this.pending.push({ name, unnamed });
    return name;
  }

  /** Another package's class is a record here, so that an instance typed by that package's own externs fits. */
  isStructural(symbol: ts.Symbol): boolean {
    if (this.placement.homes.has(symbol) && !isFromLibrary(this.subject.program, symbol)) return false;
    return !symbol.declarations?.some((node) => this.subject.ownFiles.has(node.getSourceFile()));
  }

  shows(member: ts.Symbol): boolean {
    return isPublicMember(this.subject.program, member);
  }

  claim(label: string): string {
    const wanted = `${toVariableName(this.subject.globalName)}$${toVariableName(label)}`;
    const name = unusedName(wanted, (candidate) => this.placement.taken.has(candidate));
    this.placement.taken.add(name);
    return name;
  }
}
