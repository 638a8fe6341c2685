// Which modules run, and in what order. Only the emitted JavaScript tells, since imports of types are erased.
import ts from '#typescript';
import { ClosurizeError } from '../../diagnostics/diagnostic.js';
import type { Project } from '../../project/project.js';
import { actsOnLoad } from './defer.js';
import type { Emitted } from '../emit-source.js';
import { scriptBehind } from './joined-scripts.js';
import { placeModules, type ModulePlace } from '../layout.js';
import { survey, type Survey } from '../survey.js';
import { unsupported } from '../unsupported.js';

export interface Module extends Emitted, ModulePlace, Survey {
  /** Whether `closure.flags` lists it. A module that never runs must stay out, unless it has only types. */
  isCompiled: boolean;
  /** Whether code can list its exports, so that no type may be added to them. */
  isReflected: boolean;
  /** Whether its statements wait for an `import()`. Closure then sees no declarations in it. */
  isDeferred: boolean;
  /** Whether it has neither imports nor exports, and so declares globals. */
  isScript: boolean;
  /** What it exports for JavaScript callers, and tsc's output does not. */
  addedExports: Set<string>;
}

export interface ModuleGraph {
  bySource: Map<ts.SourceFile, Module>;
  /** The compiled modules, each after those that it imports. */
  order: Module[];
  /** The same, as the compiler must get them. It sorts depth first, so in a cycle it matters where it starts. */
  inputs: Module[];
  resolve(importer: Module, specifier: ts.Node | undefined): Module | undefined;
  /** The modules that one imports statically. */
  importsOf(module: Module): Module[];
}

export type ImportOrExport = (ts.ImportDeclaration | ts.ExportDeclaration) & { moduleSpecifier: ts.StringLiteral };

export function staticImportsOf({ output }: Emitted): ImportOrExport[] {
  return output.statements.filter(
    (node): node is ImportOrExport =>
      (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) && !!node.moduleSpecifier,
  );
}

/** Where the source spells a specifier that the output has. The JSX runtime's is spelled nowhere. */
export function sourceOfSpecifier(project: Project, { source, script }: Module, text: string): ts.Node {
  if (script) return source;
  return (
    project.importsOf(source).find(({ specifier }) => specifier.text === text && specifier.pos >= 0)?.specifier ??
    source
  );
}

function hasOnlyTypes({ output }: Module): boolean {
  return output.statements.every((node) => ts.isEmptyStatement(node) || node.getText() === 'export {};');
}

function markReflected(graph: ModuleGraph, module: Module | undefined): void {
  if (!module || module.isReflected) return;
  module.isReflected = true;
  for (const node of staticImportsOf(module)) {
    if (ts.isExportDeclaration(node) && !node.exportClause)
      markReflected(graph, graph.resolve(module, node.moduleSpecifier));
  }
}

function findReflected(graph: ModuleGraph): void {
  for (const module of graph.order) {
    for (const call of module.dynamicImports) markReflected(graph, graph.resolve(module, call.arguments[0]));
    for (const node of staticImportsOf(module)) {
      const names = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : node.exportClause;
      const escapes =
        names && (ts.isNamespaceImport(names) ? module.escaping.has(names.name.text) : ts.isNamespaceExport(names));
      if (escapes) markReflected(graph, graph.resolve(module, node.moduleSpecifier));
    }
  }
}

/** Of the modules that only `import()` loads, holds back those that would do something too early. */
function defer(lazy: readonly Module[], importsOf: ModuleGraph['importsOf']): void {
  const waiting = new Set(lazy.filter(({ source, code }) => !source.fileName.endsWith('.json') && actsOnLoad(code)));
  for (const module of waiting) {
    if (module.script?.isForClosure || module.isScript) {
      const what = `import() of ${module.isScript ? 'a script' : 'JavaScript for Closure'} whose top level runs code`;
      throw new ClosurizeError([unsupported(module.source, what, 'import it statically')]);
    }
    module.isDeferred = true;
    for (const other of lazy) if (importsOf(other).includes(module)) waiting.add(other);
  }
}

export function buildModuleGraph(project: Project, emitted: readonly Emitted[]): ModuleGraph {
  const places = placeModules(emitted.map(({ source }) => source));
  const modules = emitted.map((each): Module => ({
    ...each,
    ...places.get(each.source)!,
    ...survey(each.output),
    isCompiled: false,
    isReflected: false,
    isDeferred: false,
    isScript: !ts.isExternalModule(each.output),
    addedExports: new Set(),
  }));
  const bySource = new Map(modules.map((module) => [module.source, module]));
  const byFile = new Map(modules.map((module) => [module.source.fileName, module]));
  const resolve: ModuleGraph['resolve'] = ({ source: { fileName } }, specifier) => {
    if (!specifier || !ts.isStringLiteralLike(specifier)) return undefined;
    const { text } = specifier;
    return byFile.get(project.resolveSource(text, fileName)?.fileName ?? scriptBehind(project, text, fileName) ?? '');
  };
  const imports = new Map(
    modules.map((module) => [
      module,
      staticImportsOf(module).flatMap((node) => resolve(module, node.moduleSpecifier) ?? []),
    ]),
  );
  const importsOf = (module: Module): Module[] => imports.get(module)!;

  const order: Module[] = [];
  const load = (module: Module | undefined): void => {
    if (!module || module.isCompiled) return;
    module.isCompiled = true;
    for (const { fileName } of module.source.referencedFiles) {
      const script = project.program.getSourceFile(ts.resolveTripleslashReference(fileName, module.source.fileName));
      if (script && !ts.isExternalModule(script)) load(bySource.get(script));
    }
    importsOf(module).forEach(load);
    order.push(module);
  };
  const starts = project.entries.map(({ file }) => bySource.get(file)!);
  starts.forEach(load);
  const eager = order.length;
  for (const module of order) {
    const targets = module.dynamicImports.flatMap((call) => resolve(module, call.arguments[0]) ?? []);
    starts.push(...targets);
    targets.forEach(load);
  }
  defer(order.slice(eager), importsOf);
  modules.filter(hasOnlyTypes).forEach(load);

  const scripts = order.filter(({ isScript }) => isScript);
  const inputs = [...new Set([...scripts, ...starts, ...order])];
  const graph = { bySource, order, inputs, resolve, importsOf };
  findReflected(graph);
  return graph;
}
