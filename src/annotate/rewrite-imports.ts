import type MagicString from 'magic-string';
import ts from '#typescript';
import { ClosurizeError } from '../diagnostics/diagnostic.js';
import { isRelative } from '../project/external.js';
import type { Project } from '../project/project.js';
import { specifierBetween } from './layout.js';
import {
  sourceOfSpecifier,
  staticImportsOf,
  type ImportOrExport,
  type Module,
  type ModuleGraph,
} from './module-graph.js';
import type { ModuleNames } from './module-names.js';
import { WHOLE_MODULE, WRAPPER, type OutsideWorld } from './outside-world.js';
import { unsupported } from './unsupported.js';

export interface ModuleEdit {
  project: Project;
  graph: ModuleGraph;
  world: OutsideWorld;
  module: Module;
  names: ModuleNames;
  text: MagicString;
}

function replace({ text }: ModuleEdit, node: ts.Node, code: string): void {
  text.update(node.getStart(), node.end, code);
}

function importedNames(node: ImportOrExport): string[] {
  const names = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : node.exportClause;
  const isDefault = ts.isImportDeclaration(node) && node.importClause?.name;
  const listed =
    names && 'elements' in names ? names.elements.map((each) => (each.propertyName ?? each.name).text) : [];
  return [...(isDefault ? ['default'] : []), ...listed, ...(names && !('elements' in names) ? [WHOLE_MODULE] : [])];
}

/** The output lies elsewhere than the source, so the path would no longer lead to the file. */
function refuseLocalScript({ project, module }: ModuleEdit, specifier: string): void {
  if (!module.isCompiled || !isRelative(specifier) || project.isExternal(specifier)) return;
  const node = sourceOfSpecifier(project, module, specifier);
  const remedy = 'convert it to TypeScript, leave it an import with --external';
  throw new ClosurizeError([unsupported(node, `"${specifier}" with the sources, as it is not TypeScript`, remedy)]);
}

/** The path of the module that takes a package's place. */
function standInFor(edit: ModuleEdit, node: ImportOrExport): string {
  const { project, module, world } = edit;
  const { text } = node.moduleSpecifier;
  const importedAt = sourceOfSpecifier(project, module, text);
  refuseLocalScript(edit, text);
  const found = world.packageFor(text, node.attributes?.getText() ?? '', importedAt);
  importedNames(node).forEach((name) => found.names.add(name));
  const names = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : node.exportClause;
  if (names && !('elements' in names)) replace(edit, names, `{ ${WHOLE_MODULE} as ${names.name.text} }`);
  return found.path;
}

function rewriteStaticImport(edit: ModuleEdit, node: ImportOrExport): void {
  const { graph, module, names, text } = edit;
  const target = graph.resolve(module, node.moduleSpecifier);
  const specifier = specifierBetween(module.path, target?.path ?? standInFor(edit, node));
  if (target && ts.isExportDeclaration(node) && node.exportClause && ts.isNamespaceExport(node.exportClause)) {
    const { text: name } = node.exportClause.name;
    const local = names.claim(`${name}$`);
    replace(edit, node, `import * as ${local} from ${specifier};\nexport { ${local} as ${name} };`);
  } else {
    text.update(node.moduleSpecifier.getStart(), (node.attributes ?? node.moduleSpecifier).end, specifier);
  }
  // Closure makes a module's namespace an ordinary object, on which a computed key could find `toString`.
  const bindings = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : undefined;
  const isReady = target && graph.order.indexOf(target) < graph.order.indexOf(module);
  if (isReady && bindings && ts.isNamespaceImport(bindings) && module.escaping.has(bindings.name.text)) {
    text.appendLeft(node.end, `\nObject.setPrototypeOf(${bindings.name.text}, null);`);
  }
}

/** Points each import at its file in the output. */
export function rewriteImports(edit: ModuleEdit): void {
  const { graph, world, module, text } = edit;
  staticImportsOf(module).forEach((node) => rewriteStaticImport(edit, node));
  for (const node of module.importMetas) replace(edit, node, WRAPPER.meta);
  world.usesMeta ||= module.importMetas.length > 0;
  for (const call of module.dynamicImports) {
    const [specifier] = call.arguments;
    const target = graph.resolve(module, specifier);
    if (target) {
      // Closure reads the module's exports at once, and the module may come later in the output.
      const code = `Promise.resolve().then(() => import(${specifierBetween(module.path, target.path)}))`;
      text.update(call.getStart(), call.end, code);
      continue;
    }
    if (specifier && ts.isStringLiteralLike(specifier)) refuseLocalScript(edit, specifier.text);
    world.usesImport = true;
    replace(edit, call.expression, WRAPPER.load);
  }
}
