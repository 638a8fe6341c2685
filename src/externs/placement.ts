import type ts from '#typescript';
import { builtinExterns } from '../jsdoc/builtin-externs.js';
import { isFromLibrary } from '../jsdoc/builtin-types.js';
import { isIdentifierName, isVariableName } from '../jsdoc/identifiers.js';
import { isStripped } from '../jsdoc/members.js';
import { unaliased } from '../surface/exports.js';
import { exportedValueOf, exportsOf, type Roots, type Subject } from './surface-roots.js';

/** A public name, and what it stands for. */
export interface Place {
  name: string;
  symbol: ts.Symbol;
  /** Whether the environment has the name already, so that only additions to it are declared. */
  isBuiltin: boolean;
  children: Place[];
}

export interface Placement {
  /** Where each symbol is declared: under the shortest of its public names. */
  homes: Map<ts.Symbol, Place>;
  topLevel: Place[];
  /** Further names of symbols that have a home. */
  aliases: Place[];
  /** Every name above. */
  taken: Set<string>;
}

export function placeSymbols({ program, ownFiles }: Subject, roots: Roots): Placement {
  const checker = program.getTypeChecker();
  const placement: Placement = { homes: new Map(), topLevel: [], aliases: [], taken: new Set() };
  const isOwn = (symbol: ts.Symbol): boolean =>
    symbol.declarations?.some((node) => ownFiles.has(node.getSourceFile())) ?? false;

  const place = (name: string, symbol: ts.Symbol, siblings: Place[], isGlobal: boolean): void => {
    if (placement.taken.has(name) || !symbol.declarations?.length || isStripped(program, symbol)) return;
    placement.taken.add(name);
    const isBuiltin = isGlobal && (builtinExterns().names.has(name) || isFromLibrary(program, symbol));
    const placed = { name, symbol, isBuiltin, children: [] };
    if (placement.homes.has(symbol)) {
      if (!isBuiltin) placement.aliases.push(placed);
    } else {
      placement.homes.set(symbol, placed);
      siblings.push(placed);
    }
  };

  for (const symbol of roots.globals) {
    if (isVariableName(symbol.name)) place(symbol.name, unaliased(checker, symbol), placement.topLevel, true);
  }
  for (const [name, module] of roots.modules) place(name, exportedValueOf(checker, module), placement.topLevel, false);
  // The map grows as it is read, which makes this breadth first.
  for (const parent of placement.homes.values()) {
    const members = exportsOf(program, parent.symbol).filter((member) => !parent.isBuiltin || isOwn(member));
    const isDefault = (member: ts.Symbol): number => Number(member.name === 'default');
    for (const member of members.sort((a, b) => isDefault(a) - isDefault(b))) {
      if (!isIdentifierName(member.name)) continue;
      place(`${parent.name}.${member.name}`, unaliased(checker, member), parent.children, parent.isBuiltin);
    }
  }
  return placement;
}
