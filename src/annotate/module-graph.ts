// Which modules run, and in what order. Only the emitted JavaScript tells, since imports of types are erased.
import ts from '#typescript';
import { ClosurizeError } from '../diagnostics/diagnostic.js';
import type { Project } from '../project/project.js';
import type { Emitted } from './emit-source.js';
import { placeModules, type ModulePlace } from './layout.js';
import { survey, type Survey } from './survey.js';
import { unsupported } from './unsupported.js';

export interface Module extends Emitted, ModulePlace, Survey {
  /** Whether `closure.flags` lists it. A module that never runs must stay out, unless it has only types. */
  isCompiled: boolean;
  /** Whether code can list its exports, so that no type may be added to them. */
  isReflected: boolean;
}

export interface ModuleGraph {
  bySource: Map<ts.SourceFile, Module>;
  /** The compiled modules, each after those that it imports. */
  order: Module[];
  /** The same, as the compiler must get them. It sorts depth first, so in a cycle it matters where it starts. */
  inputs: Module[];
  resolve(importer: Module, specifier: ts.Node | undefined): Module | undefined;
}

export type ImportOrExport = (ts.ImportDeclaration | ts.ExportDeclaration) & { moduleSpecifier: ts.StringLiteral };

export function staticImportsOf({ output }: Emitted): ImportOrExport[] {
  return output.statements.filter(
    (node): node is ImportOrExport =>
      (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) && !!node.moduleSpecifier,
  );
}

/** Where the source spells a specifier that the output has. The JSX runtime's is spelled nowhere. */
export function sourceOfSpecifier(project: Project, { source }: Module, text: string): ts.Node {
  return (
    project.importsOf(source).find(({ specifier }) => specifier.text === text && specifier.pos >= 0)?.specifier ??
    source
  );
}

function hasOnlyTypes({ output }: Module): boolean {
  return output.statements.every((node) => ts.isEmptyStatement(node) || node.getText() === 'export {};');
}

/** Whether it could matter when a module's top level runs. */
function hasEffects({ source }: Module): boolean {
  const acts = (node: ts.Node): boolean | undefined => {
    if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
    if (ts.isPropertyDeclaration(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static)) return false;
    const isCollection = ts.isNewExpression(node) && /^(Weak)?(Map|Set)$/.test(node.expression.getText());
    const isCall = ts.isCallLikeExpression(node) && !isCollection;
    return isCall || ts.isExpressionStatement(node) || ts.isThrowStatement(node) || ts.forEachChild(node, acts);
  };
  return Boolean(acts(source));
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

export function buildModuleGraph(project: Project, emitted: readonly Emitted[]): ModuleGraph {
  const places = placeModules(project);
  const flags = { isCompiled: false, isReflected: false };
  const modules = emitted.map((each): Module => ({
    ...each,
    ...places.get(each.source)!,
    ...survey(each.output),
    ...flags,
  }));
  const bySource = new Map(modules.map((module) => [module.source, module]));
  const resolve: ModuleGraph['resolve'] = (importer, specifier) => {
    const isText = specifier && ts.isStringLiteralLike(specifier);
    const source = isText ? project.resolveSource(specifier.text, importer.source.fileName) : undefined;
    return source && bySource.get(source);
  };

  const order: Module[] = [];
  const load = (module: Module | undefined): void => {
    if (!module || module.isCompiled) return;
    module.isCompiled = true;
    for (const { fileName } of module.source.referencedFiles) {
      const script = project.program.getSourceFile(ts.resolveTripleslashReference(fileName, module.source.fileName));
      if (script && !ts.isExternalModule(script)) load(bySource.get(script));
    }
    for (const node of staticImportsOf(module)) load(resolve(module, node.moduleSpecifier));
    order.push(module);
  };
  const starts = project.entries.map(({ file }) => bySource.get(file)!);
  starts.forEach(load);
  // In one output file, a module that is imported on demand runs as soon as the entries have.
  for (const module of order) {
    for (const {
      arguments: [specifier],
    } of module.dynamicImports) {
      const loaded = order.length;
      const target = resolve(module, specifier);
      if (target) starts.push(target);
      load(target);
      if (!order.slice(loaded).some(hasEffects)) continue;
      const node = sourceOfSpecifier(project, module, (specifier as ts.StringLiteral).text);
      throw new ClosurizeError([
        unsupported(node, 'import() of a module whose top level runs code', 'import it statically'),
      ]);
    }
  }
  modules.filter(hasOnlyTypes).forEach(load);

  const scripts = order.filter(({ output }) => !ts.isExternalModule(output));
  const inputs = [...new Set([...scripts, ...starts, ...order])];
  const graph = { bySource, order, inputs, resolve };
  findReflected(graph);
  return graph;
}
