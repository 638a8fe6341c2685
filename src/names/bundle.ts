// The names of a bundler's output, which has no declarations: whatever is not in it is unknown code.
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { LinkedModule } from '../flow/analyse.js';
import type { Mapped } from '../syntax/edits.js';
import { Tree, type Node } from '../syntax/tree.js';
import { costsOfCauses, type CauseCost } from './causes.js';
import { decideChunkNames } from './chunks.js';
import type { OwnedChunk } from './dependencies/bundled.js';
import { judgeDependencies } from './dependencies/judge.js';
import { findDoubts } from './doubts.js';
import { policyForBundle } from './function-names.js';
import { assignIds } from './ids.js';
import type { Locate } from './origins.js';
import { requestedBy, type Mention } from './requested.js';
import { isInKeptPackage } from './rules/kept-package.js';
import type { Renamed } from './verdict.js';

export interface BundleSettings {
  prefix: string;
  resolve(specifier: string, importer: string): string | undefined;
  keep: readonly (string | RegExp)[];
  keepNames: boolean;
  keepPackages: readonly string[];
  followsValues: boolean;
  /** The names that pages use. */
  named: ReadonlyMap<string, Mention>;
}

export interface BundleNames {
  /** Writes the verdicts into the chunks, which may come with or without maps. */
  apply<Chunk extends Mapped>(chunks: readonly Chunk[]): Chunk[];
  properties: Map<string, Renamed>;
  pinned: Set<string>;
  /** The names that are kept, and with `taken` all that no new name may be. */
  keep: ReadonlySet<string>;
  taken: ReadonlySet<string>;
  warnings: Diagnostic[];
  causes(): CauseCost[];
}

export function decideBundleNames(
  chunks: readonly (Mapped & Omit<OwnedChunk, 'tree'>)[],
  settings: BundleSettings,
): BundleNames {
  const { prefix: markerPrefix, resolve, keepPackages, followsValues } = settings;
  const requested = requestedBy(settings.keep, settings.named);
  const given = chunks.map((chunk) => ({ ...chunk, tree: new Tree(chunk.code) }));
  const dependencies = judgeDependencies(given, { resolve, markerPrefix, requested, keepPackages, firstIndex: 0 });
  const { trees } = dependencies;
  const modules = chunks.map(({ fileName, isEntry }, at): LinkedModule => ({
    fileName,
    tree: trees[at]!,
    isEntry,
  }));
  const keptPackageOf = (node: Node): string | undefined =>
    keepPackages.find((name) => name === dependencies.ownerOf(node)?.package);
  const decided = decideChunkNames(
    { modules, resolve, markerPrefix, requested },
    {
      isAdvanced: true,
      followsValues,
      earlier: dependencies.verdicts,
      rules: [isInKeptPackage(keptPackageOf)],
      isLeftAlone: (node) => keptPackageOf(node) !== undefined,
      ...policyForBundle(trees, settings.keepNames),
    },
  );
  let found: Locate | undefined;
  const locate: Locate = (node) => (found ??= dependencies.locatorFor(chunks))(node);
  // A bundler's variables and positions change with every build, so the name alone is the id.
  assignIds(decided.verdicts, () => [], []);
  return {
    ...decided,
    apply: (some) => decided.apply(dependencies.apply(some)),
    keep: decided.kept,
    warnings: findDoubts(decided.findings, locate),
    causes: () => costsOfCauses(decided).map((cost) => cost.located(locate)),
  };
}
