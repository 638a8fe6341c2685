// The names of a build: its chunks are analysed whole, with the project's declarations as their boundary.
import type * as estree from 'estree';
import type ts from 'typescript';
import type { Module } from '../flow/analyse.js';
import { isDefinition, propertyNamesIn } from '../flow/language/vocabulary.js';
import type { Chunk } from '../link/link.js';
import { parentOf, Tree, type Node } from '../link/tree.js';
import { toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { decideChunkNames, type Decided } from './chunks.js';
import { privateMembersTest } from './levels.js';
import { rootOf } from './origins.js';
import { projectFacts } from './project-facts.js';
import { isInKeptPackage } from './rules/kept-package.js';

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

export function decideLinkedNames(
  project: Project,
  chunks: readonly Chunk[],
  prefix: string,
  classes: readonly ts.ClassLikeDeclaration[],
): Decided & { trees: Tree[] } {
  const { level, keepNames, keepPackages } = project.options;
  const trees = chunks.map(({ code }) => new Tree(code));
  const fileOf = fileFinder(chunks, trees);
  const sourceFiles = new Set([...project.sources].map(({ fileName }) => fileName));
  const hasPlain = chunks.some(({ modules }) => modules.some(({ file }) => !sourceFiles.has(toPosix(file))));
  const isPlain = (site: Node): boolean => isDefinition(parentOf(site)) && !sourceFiles.has(fileOf(site) ?? '');
  const plainNames = new Set(
    hasPlain
      ? trees
          .flatMap(propertyNamesIn)
          .filter(isPlain)
          .map(({ name }) => name)
      : [],
  );
  const facts = projectFacts(project, { trees, prefix, classes, inPlainJavaScript: (name) => plainNames.has(name) });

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
    hiddenNames: facts.hiddenNames,
    usedBy: entry && 'consumers',
    entry: entry?.file,
  }));
  const fileNames = new Set(chunks.map(({ fileName }) => `./${fileName}`));
  const resolve = (specifier: string): string | undefined =>
    fileNames.has(specifier) ? specifier.slice(2) : undefined;
  const isInDependency = (node: Node): boolean => {
    const file = fileOf(node);
    return file !== undefined && !sourceFiles.has(file);
  };
  const decided = decideChunkNames(
    { ...facts, modules, resolve, isInDependency, markerPrefix: prefix },
    {
      isAdvanced: level === 'advanced',
      rules: [isInKeptPackage(keptPackageOf)],
      isAllowed: level === 'simple' ? privateMembersTest(facts.declarations.classes) : () => level === 'advanced',
      isPublicName: (name) => facts.declarations.surface.names.has(name),
      isLeftAlone: (node) => keptPackageOf(node) !== undefined,
      keeps: level !== 'advanced' ? 'changed' : keepNames ? 'all' : 'shown',
      originalName,
    },
  );
  return { ...decided, trees };
}
