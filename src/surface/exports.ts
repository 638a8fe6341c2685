import ts from '#typescript';
import type { Project } from '../project/project.js';
import { isPrivate, isStripped } from './visibility.js';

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

/** What importing a module gives: the target of its `export =`, or else the module itself. */
export function exportedValueOf(checker: ts.TypeChecker, module: ts.Symbol): ts.Symbol {
  const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  return assigned ? unaliased(checker, assigned) : module;
}

/** The members that the `.d.ts` gives a module or namespace, without the statics and enum members that share its table. */
export function namespaceMembersOf(program: ts.Program, symbol: ts.Symbol): ts.Symbol[] {
  if (!(symbol.flags & ts.SymbolFlags.Module)) return [];
  const isMember = (member: ts.Symbol): boolean =>
    (member.flags & (ts.SymbolFlags.Prototype | ts.SymbolFlags.EnumMember)) !== 0 ||
    (member.valueDeclaration !== undefined && ts.isClassElement(member.valueDeclaration));
  return program
    .getTypeChecker()
    .getExportsOfModule(symbol)
    .filter((member) => !isMember(member) && !isStrippedSymbol({ program }, member));
}

export function isStrippedSymbol(project: Pick<Project, 'program'>, symbol: ts.Symbol): boolean {
  const isLeftOut = (node: ts.Node): boolean =>
    !ts.isSourceFile(node) &&
    (isStripped(project, node) || (ts.isExportSpecifier(node) && isStripped(project, node.parent.parent)));
  return !!symbol.declarations?.length && symbol.declarations.every(isLeftOut);
}

/** Whether the `.d.ts` lets a consumer use a member of a type. */
export function isPublicMember(program: ts.Program, member: ts.Symbol): boolean {
  const isHidden = member.declarations?.some(isPrivate) || isStrippedSymbol({ program }, member);
  return !isHidden && !(member.flags & ts.SymbolFlags.Prototype);
}
