import ts from '#typescript';
import type { Project } from '../project/project.js';
import { isStripped } from './visibility.js';

export function unaliased(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a module exports, or what a global script declares. */
export function exportsOf({ checker, sources }: Project, file: ts.SourceFile): ts.Symbol[] {
  const module = ts.isExternalModule(file) ? checker.getSymbolAtLocation(file) : undefined;
  if (module) {
    const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
    return [...(assigned ? [assigned] : []), ...checker.getExportsOfModule(module)];
  }
  const isOurs = (declaration: ts.Node): boolean =>
    declaration.getSourceFile() === file || sources.has(declaration.getSourceFile());
  return checker
    .getSymbolsInScope(file, ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace)
    .filter((symbol) => symbol.declarations?.some(isOurs));
}

export function isStrippedSymbol(project: Project, symbol: ts.Symbol): boolean {
  return !!symbol.declarations?.length && symbol.declarations.every((declaration) => isStripped(project, declaration));
}
