import { isBuiltin } from 'node:module';
import { warning, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { spanOf } from '../../diagnostics/span.js';
import { EFFECT, LoadEffects } from '../../link/load-effects.js';
import { Tree } from '../../syntax/tree.js';
import { displayPath } from '../../project/paths.js';
import type { Shared } from '../annotate-module.js';
import { staticImportsOf, type Module } from './module-graph.js';
import type { Package } from '../outside-world.js';

/** The modules in the order in which they finish, and each package where it is first imported. */
function loadOrder({ project, graph, world }: Shared): Set<Module | Package> {
  const [order, seen] = [new Set<Module | Package>(), new Set<Module>()];
  const visit = (module: Module): void => {
    if (seen.has(module)) return;
    seen.add(module);
    for (const { moduleSpecifier } of staticImportsOf(module)) {
      const { text } = moduleSpecifier;
      const target = graph.resolve(module, moduleSpecifier);
      if (target) visit(target);
      else if (world.packages.has(text) && !isBuiltin(text) && !world.globalOf(text))
        order.add(world.packages.get(text)!);
    }
    order.add(module);
  };
  for (const { file } of project.entries) visit(graph.bySource.get(file)!);
  return order;
}

function changesHost({ graph }: Shared, module: Module): boolean {
  const tree = new Tree(module.code);
  const joined = staticImportsOf(module).filter(({ moduleSpecifier }) => graph.resolve(module, moduleSpecifier));
  const isJoined = (specifier: string): boolean =>
    joined.some(({ moduleSpecifier }) => moduleSpecifier.text === specifier);
  const statements = tree.root.body.filter((node) => node.type !== 'ImportDeclaration');
  return new LoadEffects(tree, isJoined, '').of(statements) === EFFECT.changesHost;
}

/** One ES module loads all its imports first. A build cuts its chunk in two there, which the stock compiler cannot. */
export function importOrderWarnings(shared: Shared): Diagnostic[] {
  const order = [...loadOrder(shared)];
  const isPackage = (each: Module | Package): each is Package => 'specifier' in each;
  const at = order
    .slice(0, order.findLastIndex(isPackage) + 1)
    .findIndex((each) => !isPackage(each) && changesHost(shared, each));
  if (at < 0) return [];
  const { specifier, importedAt } = order.slice(at).find(isPackage)!;
  const setup = displayPath((order[at] as Module).source.fileName);
  return [
    warning('import-order', `in one ES module, "${specifier}" loads before ${setup} runs, and not after it`, {
      span: spanOf(importedAt),
      remedy: 'if the package depends on what that module does, load it with import(), or pass --format cjs',
    }),
  ];
}
