// A stand-in copies each export of a package once. A variable that the package may assign is read at every use:
//
//   import { count } from 'store'; show(count);      →      … import { read$count as count$ } from '…'; show(count$());
import ts from '#typescript';
import { startsConstructorPath } from '../../syntax/positions.js';
import { parentOf, Tree, type Node } from '../../syntax/tree.js';
import type { Project } from '../../project/project.js';
import { unaliased } from '../../surface/exports.js';
import { specifierBetween } from '../layout.js';
import { exportsOfModule } from './module-exports.js';
import {
  sourceOfSpecifier,
  staticImportsOf,
  type ImportOrExport,
  type Module,
  type ModuleGraph,
} from './module-graph.js';
import { readerOf } from '../outside-world.js';
import type { ModuleEdit } from './rewrite-imports.js';

/** A name that a statement of `module` takes from another module, and what it is called there and here. */
interface Taken {
  module: Module;
  node: ImportOrExport;
  name: string;
  local: string;
}

function namesTakenBy(module: Module): Taken[] {
  return staticImportsOf(module).flatMap((node) => {
    const clause = ts.isImportDeclaration(node) ? node.importClause : undefined;
    const bindings = ts.isImportDeclaration(node) ? clause?.namedBindings : node.exportClause;
    const listed = bindings && 'elements' in bindings ? [...bindings.elements] : [];
    return [
      ...(clause?.name ? [{ module, node, name: 'default', local: clause.name.text }] : []),
      ...listed.map(({ name, propertyName = name }) => ({ module, node, name: propertyName.text, local: name.text })),
    ];
  });
}

/** Finds where a package's export enters the program, through the modules that pass it on. */
function originFinder(graph: ModuleGraph): (taken: Taken) => Taken | undefined {
  const passedOn = new Map<Module, Map<string, Taken>>();
  const passedOnBy = (module: Module): Map<string, Taken> => {
    const exportName = ({ node, local }: Taken): string | undefined =>
      ts.isExportDeclaration(node) ? local : module.exportNames.get(local);
    if (!passedOn.has(module))
      passedOn.set(module, new Map(namesTakenBy(module).map((taken) => [exportName(taken) ?? '', taken])));
    return passedOn.get(module)!;
  };
  const homes = new Map<Module, Map<string, Module>>();
  return (start) => {
    const chain = new Set([start]);
    for (const taken of chain) {
      const target = graph.resolve(taken.module, taken.node.moduleSpecifier);
      if (!target) return taken;
      if (!homes.has(target)) homes.set(target, exportsOfModule(graph, target));
      const home = homes.get(target)!.get(taken.name);
      const next = home && passedOnBy(home).get(taken.name);
      if (next) chain.add(next);
    }
    return undefined;
  };
}

function mayChange(project: Project, { module, node, name }: Taken): boolean {
  const { checker } = project;
  const specifier = sourceOfSpecifier(project, module, node.moduleSpecifier.text);
  if (ts.isSourceFile(specifier)) return !!module.script;
  const declared = checker.getSymbolAtLocation(specifier);
  if (!declared) return true;
  const exported = checker.tryGetMemberInModuleExports(name, declared);
  const variable = exported && unaliased(checker, exported).declarations?.find(ts.isVariableDeclaration);
  return !!variable && !(ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const);
}

/** Runs once every module has named its packages. */
export function keepImportsLive(edits: readonly ModuleEdit[], graph: ModuleGraph): void {
  const originOf = originFinder(graph);
  for (const { project, world, module, names, text } of edits) {
    let tree: Tree | undefined;
    for (const taken of module.script?.isForClosure ? [] : namesTakenBy(module)) {
      const origin = ts.isImportDeclaration(taken.node) ? originOf(taken) : undefined;
      const found = origin && world.packages.get(origin.node.moduleSpecifier.text);
      if (!found || !mayChange(project, origin)) continue;
      tree ??= new Tree(module.code);
      const { references } = tree.topLevelVariables.find(({ name }) => name === taken.local)!;
      const uses = references
        .map(({ identifier }) => identifier as Node)
        .filter((use) => parentOf(use).type !== 'ExportSpecifier');
      if (!uses.length) continue;
      found.live.add(origin.name);
      const reader = names.claim(`${taken.local}$`);
      const from = specifierBetween(module.path, found.path);
      text.appendLeft(taken.node.end, `\nimport { ${readerOf(origin.name)} as ${reader} } from ${from};`);
      for (const use of uses) {
        const parent = parentOf(use);
        const key = parent.type === 'Property' && parent.shorthand ? `${taken.local}: ` : '';
        text.update(use.start, use.end, startsConstructorPath(use) ? `(${reader}())` : `${key}${reader}()`);
      }
    }
  }
}
