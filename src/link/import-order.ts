// A chunk's imports run before all of its code. Where a dependency could tell that a module of ours no longer runs
// before it, the chunk is cut in two:
//
//   import 'debug';                            import './setup-chunk.js';     // process.env.DEBUG = 'app';
//   process.env.DEBUG = 'app';  /* setup */ →  import 'debug';
//   start();                    /* index */    start();
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as estree from 'estree';
import type { ModuleInfo, OutputChunk } from 'rollup';
import type { Chunk } from './link.js';
import { EFFECT, LoadEffects } from './load-effects.js';
import { fileOf } from './module-ranges.js';
import { Tree, type Node } from '../syntax/tree.js';

export interface ModuleGraph {
  chunks: readonly OutputChunk[];
  infoOf(id: string): ModuleInfo | null;
  hasSideEffects(file: string): boolean;
  probe: string;
}

/** The place of each module in the order in which they run, external ones too. */
function runOrder(root: string, { infoOf }: ModuleGraph): Map<string, number> {
  const [order, seen] = [new Map<string, number>(), new Set<string>()];
  const visit = (id: string): void => {
    if (seen.has(id)) return;
    seen.add(id);
    infoOf(id)?.importedIds.forEach(visit);
    order.set(id, order.size);
  };
  visit(root);
  return order;
}

/** For each specifier that the chunk imports, the offset in its code at which the import would have run. */
function importOffsets(chunk: Chunk, linked: OutputChunk, graph: ModuleGraph): Map<string, number> {
  const roots = linked.facadeModuleId
    ? [linked.facadeModuleId]
    : graph.chunks.flatMap((each) => each.facadeModuleId ?? []);
  let order = new Map<string, number>();
  for (const root of roots) if (!order.has(linked.moduleIds[0]!)) order = runOrder(root, graph);
  const placeOfFile = new Map([...order].map(([id, place]) => [fileOf(id), place]));
  return new Map(
    linked.imports.map((imported) => {
      const other = graph.chunks.find(({ fileName }) => fileName === imported);
      const place = Math.min(...(other?.moduleIds ?? [imported]).map((id) => order.get(id) ?? Infinity));
      const earlier = chunk.modules.findLast(({ file }) => place < Infinity && placeOfFile.get(file)! < place);
      const next = earlier && chunk.modules[chunk.modules.indexOf(earlier) + 1];
      return [other ? `./${imported}` : imported, earlier ? (next?.start ?? chunk.code.length) : 0];
    }),
  );
}

const sourceOf = (node: Node): string | undefined =>
  'source' in node && node.source ? String((node.source as estree.Literal).value) : undefined;
const isModuleSyntax = ({ type }: Node): boolean => /^(Import|Export)\w*Declaration$/.test(type);

function findCuts(chunk: Chunk, tree: Tree, late: [string, number][], graph: ModuleGraph): number[] {
  const isChunk = (specifier: string): boolean => graph.chunks.some(({ fileName }) => specifier === `./${fileName}`);
  const effects = new LoadEffects(tree, isChunk, graph.probe);
  const free = chunk.modules.filter(({ file }) => !graph.hasSideEffects(file));
  const statements = tree.root.body.filter(
    (node) => !isModuleSyntax(node) && !free.some(({ start, end }) => start <= node.start && node.start < end),
  );
  const cuts: number[] = [];
  for (const [specifier, offset] of late.toSorted((a, b) => a[1] - b[1])) {
    const isForEffects = tree.root.body.every(
      (node) => sourceOf(node) !== specifier || (node.type === 'ImportDeclaration' && node.specifiers.length === 0),
    );
    // What is imported for its effects may replace a global that earlier code read.
    const least = isChunk(specifier) ? EFFECT.changesHost : isForEffects ? EFFECT.readsHost : EFFECT.callsOtherChunk;
    const before = statements.filter(({ start }) => start >= (cuts.at(-1) ?? 0) && start < offset);
    if (effects.of(before) >= least) cuts.push(offset);
  }
  return cuts;
}

/** Each part keeps its code where it stood, and has blanks for the rest, so that ranges and source maps still hold. */
function cut(chunk: Chunk, tree: Tree, cuts: number[], offsets: ReadonlyMap<string, number>): Chunk[] {
  const partAt = (offset: number): number => cuts.filter((each) => each <= offset).length;
  const statements = tree.root.body.filter(isModuleSyntax);
  const exportLists = statements.filter(({ type }) => type !== 'ImportDeclaration');
  const isInExportList = ({ start }: Node): boolean =>
    exportLists.some((list) => list.start <= start && start < list.end);
  const variables = tree.topLevelVariables.map(({ name, defs: [definition], references }) => {
    const offset =
      definition!.type === 'ImportBinding' ? offsets.get(sourceOf(definition!.parent as Node)!) : undefined;
    const uses = references.map(({ identifier }) => identifier as Node);
    const readers = new Set(uses.filter((use) => !isInExportList(use)).map(({ start }) => partAt(start)));
    return { name, home: partAt(offset ?? definition!.name.start), readers, isExported: uses.some(isInExportList) };
  });
  // The last part has the chunk's exports and no others, so where earlier parts need its code, that goes before it.
  const isNeededEarlier = variables.some(({ home, readers }) => home === cuts.length && Math.min(...readers) < home);
  const last = cuts.length + Number(isNeededEarlier);
  for (const { readers } of variables.filter(({ isExported }) => isExported)) readers.add(last);

  const fileNameOf = (part: number): string =>
    part === last ? chunk.fileName : chunk.fileName.replace(/\.js$/, `.${part}.js`);
  return Array.from({ length: last + 1 }, (_, part): Chunk => {
    const own = tree.root.body.filter((node) => !isModuleSyntax(node) && partAt(node.start) === part);
    const modules = chunk.modules.filter(({ start }) => partAt(start) === part);
    const [start, end] = part > cuts.length ? [0, 0] : [cuts[part - 1] ?? 0, cuts[part] ?? chunk.code.length];
    const blank = (text: string): string => text.replace(/[^\n]/g, ' ');
    let code = blank(chunk.code.slice(0, start)) + chunk.code.slice(start, end);
    for (const node of statements.filter((each) => start <= each.start && each.end <= end))
      code = code.slice(0, node.start) + blank(tree.textOf(node)) + code.slice(node.end);

    const from = (other: number): string => JSON.stringify(`./${fileNameOf(other)}`);
    const imports = statements.filter((node) => sourceOf(node) && partAt(offsets.get(sourceOf(node)!) ?? 0) === part);
    const borrowed = variables.filter(({ home, readers }) => home !== part && readers.has(part));
    const lent = variables.filter(({ home, readers }) => home === part && [...readers].some((each) => each !== part));
    const lines = [
      ...(part > 0 ? [`import ${from(part - 1)};`] : []),
      ...imports.map((node) =>
        node.type === 'ImportDeclaration'
          ? tree.textOf(node)
          : `import ${tree.code.slice((node as estree.ExportAllDeclaration).source.start, node.end)}`,
      ),
      ...borrowed.map(({ name, home }) => `import { ${name} } from ${from(home)};`),
      ...(part === last ? exportLists.map((node) => tree.textOf(node)) : []),
      ...(part < last && lent.length > 0 ? [`export { ${lent.map(({ name }) => name).join(', ')} };`] : []),
    ];
    const shared = { ...chunk, modules, code: `${own.length > 0 ? code : ''}\n${lines.join('\n')}\n` };
    if (part === last) return shared;
    const name = path.parse(modules.at(-1)?.file ?? chunk.name).name;
    return { ...shared, fileName: fileNameOf(part), name, entry: undefined, notices: [] };
  });
}

/** The chunk, or the parts that it must be cut into for its imports to run when they did in the sources. */
export function inImportOrder(chunk: Chunk, linked: OutputChunk, graph: ModuleGraph): Chunk[] {
  const canObserve = (specifier: string): boolean => !isBuiltin(specifier) && !chunk.assets.has(specifier);
  if (!linked.imports.some(canObserve)) return [chunk];
  const offsets = importOffsets(chunk, linked, graph);
  const firstEffect = chunk.modules.find(({ file }) => graph.hasSideEffects(file))?.start ?? Infinity;
  const late = [...offsets].filter(([specifier, offset]) => offset > firstEffect && canObserve(specifier));
  if (late.length === 0) return [chunk];
  const tree = new Tree(chunk.code);
  const cuts = findCuts(chunk, tree, late, graph);
  return cuts.length > 0 ? cut(chunk, tree, cuts, offsets) : [chunk];
}
