// The names of a build's chunks, which already hold the placeholders of the sources' judge.
import type * as estree from 'estree';
import type { LinkedModule } from '../flow/analyse.js';
import type { Chunk } from '../link/link.js';
import { Tree, type Node } from '../syntax/tree.js';
import { toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { decideChunkNames, type Decided } from './chunks.js';
import { judgeDependencies } from './dependencies/judge.js';
import { ownerOfFile, ownersInRanges, type Owner } from './dependencies/owners.js';
import type { Locate } from './origins.js';
import { isInKeptPackage } from './rules/kept-package.js';
import type { SourceJudgement } from './sources/judge.js';
import type { Cause } from './verdict.js';

const PUBLIC: Cause = { rule: 'public', text: 'the public declarations have a member of this name' };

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
): Decided & { locatorFor(mapped: readonly Chunk[]): Locate } {
  const { level, keepNames, keepPackages } = project.options;
  const fileNames = new Set(chunks.map(({ fileName }) => `./${fileName}`));
  const resolve = (specifier: string): string | undefined =>
    fileNames.has(specifier) ? specifier.slice(2) : undefined;
  const sourceFiles = new Set([...project.sources].map(({ fileName }) => fileName));
  const given = chunks.map(({ fileName, code, entry, modules }) => {
    const ranges = modules.map((range) =>
      sourceFiles.has(toPosix(range.file)) ? range : { ...range, ...ownerOfFile(range.file) },
    );
    const hasPackages = level === 'advanced' && ranges.some((range: Owner) => range.package);
    return { fileName, tree: new Tree(code), isEntry: !!entry, ownerAt: ownersInRanges(ranges), hasPackages };
  });
  const dependencies = judgeDependencies(given, {
    resolve,
    markerPrefix: prefix,
    requested: (name) => sources.requested(name) ?? (sources.publicNames.has(name) ? PUBLIC : undefined),
    keepPackages,
    firstIndex: new Set(sources.verdicts.flatMap(({ renamed }) => renamed ?? [])).size,
  });
  const { trees, ownerOf } = dependencies;

  const keptPackageOf = (node: Node): string | undefined =>
    keepPackages.find((name) => name === ownerOf(node)?.package);
  const texts = new Map<string, string>();
  // The linker tells two variables of one name apart by `$1`, `$2` and so on.
  const originalName = (identifier: estree.Identifier): string => {
    const [name, file] = [identifier.name.replace(/\$[0-9a-zA-Z_]{1,2}$/, ''), ownerOf(identifier)?.file];
    if (identifier.name.startsWith(`${prefix}default`)) return 'default';
    if (name === identifier.name || !file) return identifier.name;
    if (!texts.has(file)) texts.set(file, readText(file));
    return texts.get(file)!.includes(identifier.name) ? identifier.name : name;
  };

  const modules = chunks.map(({ fileName, entry }, at): LinkedModule => ({
    fileName,
    tree: trees[at]!,
    isEntry: !!entry,
  }));
  const isLibrary = trees.some((tree, at) => chunks[at]!.entry && tree.statements.some(isExport));
  const decided = decideChunkNames(
    { modules, resolve, markerPrefix: prefix, requested: sources.requested },
    {
      isAdvanced: level === 'advanced',
      followsValues: level === 'advanced' && !isLibrary,
      earlier: [...sources.verdicts, ...dependencies.verdicts],
      rules: [isInKeptPackage(keptPackageOf)],
      isLeftAlone: (node) => keptPackageOf(node) !== undefined,
      keeps: level !== 'advanced' ? 'changed' : keepNames ? 'all' : 'shown',
      originalName,
    },
  );
  return {
    ...decided,
    apply: (some) => decided.apply(dependencies.apply(some)),
    locatorFor: dependencies.locatorFor,
  };
}
