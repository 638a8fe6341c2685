// What each annotated module exports, beyond what TypeScript emits for it.
import ts from '#typescript';
import { boundNames } from '../../externs/surface-roots.js';
import { printComment } from '../../jsdoc/comment.js';
import { enumMembersOf, enumValueType } from '../../jsdoc/enums.js';
import { isIdentifierName } from '../../jsdoc/identifiers.js';
import { unaliased } from '../../surface/exports.js';
import { specifierBetween } from '../layout.js';
import { staticImportsOf, type Module, type ModuleGraph } from './module-graph.js';
import type { ModuleEdit } from './rewrite-imports.js';

function namesExportedBy(statement: ts.Statement): string[] {
  if (ts.isExportAssignment(statement)) return ['default'];
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    return !clause ? [] : ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : [clause.name.text];
  }
  const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)?.map(({ kind }) => kind)) || [];
  if (modifiers.includes(ts.SyntaxKind.DefaultKeyword)) return ['default'];
  if (!modifiers.includes(ts.SyntaxKind.ExportKeyword)) return [];
  if (!ts.isVariableStatement(statement)) return [(statement as ts.FunctionDeclaration).name!.text];
  return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name).map(({ text }) => text));
}

const ownValues = (module: Module): string[] => module.output.statements.flatMap(namesExportedBy);
const ownNames = (module: Module): string[] => [...ownValues(module), ...module.addedExports];

function starredBy(graph: ModuleGraph, module: Module): Module[] {
  return staticImportsOf(module)
    .filter((node) => ts.isExportDeclaration(node) && !node.exportClause)
    .flatMap((node) => graph.resolve(module, node.moduleSpecifier) ?? []);
}

/** Each export of a module, with the module whose own statements export it. By default, those that tsc's output has. */
export function exportsOfModule(graph: ModuleGraph, module: Module, own = ownValues): Map<string, Module> {
  const homes = new Map(own(module).map((name) => [name, module]));
  const reached = new Set(starredBy(graph, module));
  for (const each of reached) {
    for (const name of own(each)) if (name !== 'default' && !homes.has(name)) homes.set(name, each);
    for (const next of starredBy(graph, each)) reached.add(next);
  }
  return homes;
}

/** Closure drops a name that two `export *` bring, though both lead to one binding. An export by name overrides them. */
export function settleStarExports({ graph, module, text }: ModuleEdit): void {
  const starred = starredBy(graph, module);
  if (starred.length < 2) return;
  const seen = new Set<string>();
  const homes = exportsOfModule(graph, module, ownNames);
  const names = starred.flatMap((each) => [...exportsOfModule(graph, each, ownNames).keys()]);
  for (const name of new Set(names.filter((each) => seen.has(each) || !seen.add(each)))) {
    const home = homes.get(name);
    if (home && home !== module) text.append(`export { ${name} } from ${specifierBetween(module.path, home.path)};\n`);
  }
}

/** TypeScript erases a `const enum`, since it writes the values in place. A JavaScript caller needs the object. */
export function exportConstEnums({ project: { checker }, module, names, text }: ModuleEdit): void {
  const exported = module.isReflected ? undefined : checker.getSymbolAtLocation(module.source)?.exports;
  for (const alias of exported?.values() ?? []) {
    const symbol = unaliased(checker, alias);
    const isErased = symbol.flags & ts.SymbolFlags.ConstEnum && !ownValues(module).includes(alias.name);
    if (!isErased || !isIdentifierName(alias.name)) continue;
    const members = enumMembersOf(checker, symbol);
    const local = names.claim(symbol.name === 'default' ? 'default$' : symbol.name);
    const lines = members.map(({ name, value }) => {
      const literal = typeof value === 'string' ? JSON.stringify(value) : String(value);
      return `    ${isIdentifierName(name) ? name : JSON.stringify(name)}: ${literal},\n`;
    });
    const comment = printComment([{ name: 'enum', type: enumValueType(members) }]);
    text.append(`${comment}\nconst ${local} = {\n${lines.join('')}};\nexport { ${local} as ${alias.name} };\n`);
    module.addedExports.add(alias.name);
  }
}
