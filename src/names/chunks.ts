// Decides the names of linked chunks, and writes the verdicts into them. A build and the app plugins share this.
import { analyse, type Module, type Program } from '../flow/analyse.js';
import type { Findings } from '../flow/findings.js';
import type { Mapped } from '../link/edits.js';
import type { Node } from '../link/tree.js';
import { functionNamesToKeep, type Nameable, type NamePolicy } from './function-names.js';
import { functionFactsFromText } from './functions/facts.js';
import { judge, type Criteria, type Judgement, type Renamed } from './judge.js';
import { rewrite } from './rewrite.js';
import { isInReadSource } from './unreachable.js';

export interface Settings extends Pick<Criteria, 'rules' | 'isAllowed' | 'isPublicName'>, NamePolicy {
  isAdvanced: boolean;
  /** Whether the user has asked for this code to be left alone. */
  isLeftAlone(node: Node): boolean;
}

export interface Decided {
  findings: Findings;
  judgement: Judgement;
  functionNames: ReadonlyMap<Nameable, string>;
  /** The property that each placeholder stands for. */
  properties: Map<string, Renamed>;
  /** The placeholders that Closure may neither remove nor inline. */
  pinned: Set<string>;
  /** Names that no new name may take. */
  taken: Set<string>;
  /** Rewrites the chunks, which may come with or without maps. */
  apply<Chunk extends Mapped>(chunks: readonly Chunk[]): Chunk[];
}

export function decideChunkNames(program: Program, settings: Settings): Decided {
  const findings = analyse({ ...program, factsFromText: functionFactsFromText });
  const trees = program.modules.map(({ tree }: Module) => tree);
  const isUntouchable = (node: Node): boolean => settings.isLeftAlone(node) || isInReadSource(findings, node);
  const judgement = judge(findings, trees, { ...settings, isUntouchable });
  const prefix = program.markerPrefix;
  const spelling = ({ name, index }: Renamed): string => `${name}${prefix}${index}`;
  const placeholderAt = (site: Node): string | undefined => {
    const property = judgement.renamedAt.get(site);
    return property && spelling(property);
  };
  const names = trees.map((tree) => functionNamesToKeep(tree, findings, settings));
  return {
    findings,
    judgement,
    functionNames: new Map(names.flatMap((each) => [...each])),
    properties: new Map(judgement.renamed.map((property) => [spelling(property), property])),
    pinned: new Set(
      judgement.all.flatMap(({ group, renamed }) => (renamed && group.isPinned ? spelling(renamed) : [])),
    ),
    taken: new Set([...judgement.kept, ...findings.languageNames]),
    apply: (chunks) =>
      chunks.map((chunk, at) => {
        const rewriting = {
          findings,
          prefix,
          placeholderAt,
          functionNames: names[at]!,
          isAdvanced: settings.isAdvanced,
          isUntouchable,
        };
        return { ...chunk, ...rewrite(trees[at]!, rewriting).after(chunk) };
      }),
  };
}
