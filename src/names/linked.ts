// The names of a build's chunks, which already hold the placeholders of the sources' judge.
import type * as estree from 'estree';
import type { Module } from '../flow/analyse.js';
import type { Chunk } from '../link/link.js';
import { Tree, type Node } from '../link/tree.js';
import { toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { decideChunkNames, type Decided } from './chunks.js';
import { rootOf } from './origins.js';
import { isInKeptPackage } from './rules/kept-package.js';
import type { SourceJudgement } from './sources/judge.js';

/** The file that each node was linked from. Imports, exports and helpers have none. */
function fileFinder(chunks: readonly Chunk[], trees: readonly Tree[]): (node: Node) => string | undefined {
  const ranges = new Map<Node, Chunk['modules']>(trees.map(({ root }, at) => [root, chunks[at]!.modules]));
  return (node) => {
    const modules = ranges.get(rootOf(node))!;
    let [low, high] = [0, modules.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (modules[middle]!.end <= node.start) low = middle + 1;
      else high = middle;
    }
    return low < modules.length && modules[low]!.start <= node.start ? toPosix(modules[low]!.file) : undefined;
  };
}

function isExport(node: Node): boolean {
  return node.type === 'ExportNamedDeclaration'
    ? !!node.declaration || node.specifiers.length > 0
    : node.type.startsWith('Export');
}

export function decideLinkedNames(
  project: Project,
  chunks: readonly Chunk[],
  prefix: string,
  sources: SourceJudgement,
): Decided & { trees: Tree[] } {
  const { level, keepNames, keepPackages } = project.options;
  const trees = chunks.map(({ code }) => new Tree(code));
  const fileOf = fileFinder(chunks, trees);

  const keptPackageOf = (node: Node): string | undefined => {
    const file = keepPackages.length ? fileOf(node) : undefined;
    const inPackages = file?.slice(file.lastIndexOf('/node_modules/'));
    return keepPackages.find((name) => inPackages?.startsWith(`/node_modules/${name}/`));
  };
  const texts = new Map<string, string>();
  // The linker tells two variables of one name apart by `$1`, `$2` and so on.
  const originalName = (identifier: estree.Identifier): string => {
    const [name, file] = [identifier.name.replace(/\$[0-9a-zA-Z_]{1,2}$/, ''), fileOf(identifier)];
    if (identifier.name.startsWith(`${prefix}default`)) return 'default';
    if (name === identifier.name || !file) return identifier.name;
    if (!texts.has(file)) texts.set(file, readText(file));
    return texts.get(file)!.includes(identifier.name) ? identifier.name : name;
  };

  const modules = chunks.map(({ fileName, entry }, at): Module => ({
    fileName,
    tree: trees[at]!,
    usedBy: entry && 'consumers',
  }));
  const fileNames = new Set(chunks.map(({ fileName }) => `./${fileName}`));
  const resolve = (specifier: string): string | undefined =>
    fileNames.has(specifier) ? specifier.slice(2) : undefined;
  const isLibrary = trees.some((tree, at) => chunks[at]!.entry && tree.statements.some(isExport));
  const decided = decideChunkNames(
    { modules, resolve, markerPrefix: prefix, requested: sources.requested },
    {
      isAdvanced: level === 'advanced',
      followsValues: level === 'advanced' && !isLibrary,
      earlier: sources.verdicts,
      rules: [isInKeptPackage(keptPackageOf)],
      isLeftAlone: (node) => keptPackageOf(node) !== undefined,
      keeps: level !== 'advanced' ? 'changed' : keepNames ? 'all' : 'shown',
      originalName,
    },
  );
  return { ...decided, trees };
}
