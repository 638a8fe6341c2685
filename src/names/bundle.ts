// The names of a bundler's output, which has no declarations: whatever is not in it is unknown code.
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Module } from '../flow/analyse.js';
import type { Mapped } from '../link/edits.js';
import { Tree } from '../link/tree.js';
import { costsOfCauses, type CauseCost } from './causes.js';
import { decideChunkNames } from './chunks.js';
import { findDoubts } from './doubts.js';
import { policyForBundle } from './function-names.js';
import { assignIds } from './ids.js';
import { locator } from './origins.js';
import { requestedBy, type Mention } from './requested.js';
import type { Renamed } from './verdict.js';

export interface BundleSettings {
  prefix: string;
  resolve(specifier: string, importer: string): string | undefined;
  keep: readonly (string | RegExp)[];
  keepNames: boolean;
  /** The names that pages use. */
  named: ReadonlyMap<string, Mention>;
}

export interface BundleNames {
  chunks: Mapped[];
  properties: Map<string, Renamed>;
  pinned: Set<string>;
  /** The names that are kept, and with `taken` all that no new name may be. */
  keep: ReadonlySet<string>;
  taken: ReadonlySet<string>;
  warnings: Diagnostic[];
  causes(): CauseCost[];
}

export function decideBundleNames(
  chunks: readonly (Mapped & { fileName: string; isEntry: boolean })[],
  settings: BundleSettings,
): BundleNames {
  const { prefix, resolve } = settings;
  const modules = chunks.map(({ fileName, code, maps, isEntry }): Module & Pick<Mapped, 'maps'> => ({
    fileName,
    maps,
    tree: new Tree(code),
    usedBy: isEntry ? 'consumers' : undefined,
  }));
  const decided = decideChunkNames(
    {
      modules,
      resolve,
      markerPrefix: prefix,
      requested: requestedBy(settings.keep, settings.named),
    },
    {
      isAdvanced: true,
      rules: [],
      earlier: [],
      followsValues: true,
      isLeftAlone: () => false,
      ...policyForBundle(
        modules.map(({ tree }) => tree),
        settings.keepNames,
      ),
    },
  );
  const locate = locator(modules);
  // A bundler's variables and positions change with every build, so the name alone is the id.
  assignIds(decided.verdicts, () => [], []);
  return {
    ...decided,
    chunks: decided.apply(chunks),
    keep: decided.kept,
    warnings: findDoubts(decided.findings, locate),
    causes: () => costsOfCauses(decided).map((cost) => cost.located(locate)),
  };
}
