import type MagicString from 'magic-string';
import ts from '#typescript';
import { ClosurizeError } from '../../diagnostics/diagnostic.js';
import { assignsExports } from '../../link/sources.js';
import { isRelative } from '../../project/imports/external.js';
import type { Shared } from '../annotate-module.js';
import type { Declarations } from '../comments/declarations.js';
import { isGoogModule, scriptBehind } from './joined-scripts.js';
import { specifierBetween } from '../layout.js';
import {
  sourceOfSpecifier,
  staticImportsOf,
  type ImportOrExport,
  type Module,
  type ModuleGraph,
} from './module-graph.js';
import type { ModuleNames } from './module-names.js';
import { RUNTIME, WHOLE_MODULE, WRAPPER } from '../outside-world.js';
import { unsupported } from '../unsupported.js';

export interface ModuleEdit extends Shared {
  module: Module;
  names: ModuleNames;
  text: MagicString;
  declarations: Declarations;
}

function replace({ text }: ModuleEdit, node: ts.Node, code: string): void {
  text.update(node.getStart(), node.end, code);
}

function bindingsOf(node: ImportOrExport): ts.NamedImportBindings | ts.NamedExportBindings | undefined {
  return ts.isImportDeclaration(node) ? node.importClause?.namedBindings : node.exportClause;
}

function importedNames(node: ImportOrExport): string[] {
  const names = bindingsOf(node);
  const isDefault = ts.isImportDeclaration(node) && node.importClause?.name;
  const listed =
    names && 'elements' in names ? names.elements.map((each) => (each.propertyName ?? each.name).text) : [];
  return [...(isDefault ? ['default'] : []), ...listed, ...(names && !('elements' in names) ? [WHOLE_MODULE] : [])];
}

/** The output lies elsewhere than the source, so the path would no longer lead to the file. */
function refuseLocalFile({ project, module }: ModuleEdit, specifier: string): void {
  if (!module.isCompiled || !isRelative(specifier) || project.isExternal(specifier)) return;
  const node = sourceOfSpecifier(project, module, specifier);
  const what = `"${specifier}", which leads to neither TypeScript nor JavaScript`;
  throw new ClosurizeError([unsupported(node, what, 'correct the path, leave it an import with --external')]);
}

/** The path of the module that takes a package's place. */
function standInFor(edit: ModuleEdit, node: ImportOrExport): string {
  const { project, module, world } = edit;
  const { text } = node.moduleSpecifier;
  const importedAt = sourceOfSpecifier(project, module, text);
  refuseLocalFile(edit, text);
  const found = world.packageFor(text, node.attributes?.getText() ?? '', importedAt);
  importedNames(node).forEach((name) => found.names.add(name));
  const names = bindingsOf(node);
  if (names && !('elements' in names)) replace(edit, names, `{ ${WHOLE_MODULE} as ${names.name.text} }`);
  return found.path;
}

/** The members that a module imports by name from those with `export =`. */
export function namesTakenFromValues(graph: ModuleGraph, module: Module): string[] {
  return staticImportsOf(module).flatMap((node) => {
    const target = graph.resolve(module, node.moduleSpecifier);
    return target && assignsExports(target.source) ? importedNames(node) : [];
  });
}

/** With `export =`, and for a namespace of Closure Library, the module is one value: its default export. */
function importOneValue(edit: ModuleEdit, node: ImportOrExport, specifier: string): void {
  const bindings = bindingsOf(node)!;
  const isExport = ts.isExportDeclaration(node);
  const value = (!isExport && node.importClause?.name?.text) || edit.names.claim('module$');
  const pairs =
    'elements' in bindings
      ? bindings.elements.map(({ name, propertyName = name }) => [
          name.text,
          propertyName.text === 'default' ? value : `${value}.${propertyName.text}`,
        ])
      : [[bindings.name.text, value]];
  const statements = pairs.map(([name, read]) => {
    if (!isExport) return `const ${name} = ${read};`;
    const local = edit.names.claim(`${name}$`);
    return `const ${local} = ${read}; export { ${local} as ${name} };`;
  });
  replace(edit, node, [`import ${value} from ${specifier};`, ...statements].join(' '));
}

function rewriteStaticImport(edit: ModuleEdit, node: ImportOrExport): void {
  const { project, graph, module, names, text } = edit;
  const written = node.moduleSpecifier;
  if (written.text.startsWith('goog:')) {
    const isWhole = ts.isExportDeclaration(node) || importedNames(node).includes(WHOLE_MODULE);
    return isWhole ? importOneValue(edit, node, written.getText()) : undefined;
  }
  const target = graph.resolve(module, written);
  if (!target && isGoogModule(scriptBehind(project, written.text, module.source.fileName) ?? ''))
    return replace(edit, written, specifierBetween(module.path, edit.goog));
  if (target && assignsExports(target.source) && bindingsOf(node))
    return importOneValue(edit, node, specifierBetween(module.path, target.path));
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
      const load = `import(${specifierBetween(module.path, target.path)})`;
      const run = `(${RUNTIME.run}(${JSON.stringify(target.path)}), ${load})`;
      const code = `Promise.resolve().then(() => ${target.isDeferred ? run : load})`;
      text.update(call.getStart(), call.end, code);
      continue;
    }
    const written = specifier && ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
    if (written !== undefined) refuseLocalFile(edit, written);
    const global = written && world.globalOf(written);
    if (global) {
      const value = `globalThis${global.replace(/\.?([^.]+)/g, "['$1']")}`;
      text.update(call.getStart(), call.end, `Promise.resolve().then(() => ({ 'default': ${value}, ...${value} }))`);
      continue;
    }
    world.importArguments = Math.max(world.importArguments, call.arguments.length);
    replace(edit, call.expression, WRAPPER.load);
  }
}
