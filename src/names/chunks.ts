// Takes chunks that hold the placeholders of the judges by name, adds what the analysis by value can prove, and writes
// that into them. A build and the app plugins share this.
import { cached } from '../cached.js';
import { analyse, type ClosedProgram } from '../flow/analyse.js';
import type { TextFacts } from '../flow/findings.js';
import { isDefinition, propertyNamesIn } from '../flow/language/vocabulary.js';
import type { Mapped } from '../syntax/edits.js';
import { parentOf, type Node, type Tree } from '../syntax/tree.js';
import { functionNamesToKeep, type Nameable, type NamePolicy } from './function-names.js';
import { functionFactsFromText } from './functions/facts.js';
import { judgeByValue, type Criteria } from './judge.js';
import { rewrite } from './rewrite.js';
import { isInReadSource } from './unreachable.js';
import { placeholderOf, type Cause, type Renamed, type Verdict } from './verdict.js';

export interface Settings extends Pick<Criteria, 'rules'>, NamePolicy {
  isAdvanced: boolean;
  followsValues: boolean;
  /** The verdicts by name. Those that rename are numbered from 0, with no gap. */
  earlier: readonly Verdict[];
  /** Whether the user has asked for this code to be left alone. */
  isLeftAlone(node: Node): boolean;
}

export interface Decided {
  findings: TextFacts;
  /** Why the analysis by value ran and came to no end. */
  gaveUp?: Cause;
  verdicts: Verdict[];
  functionNames: ReadonlyMap<Nameable, string>;
  /** The property that each placeholder stands for. */
  properties: Map<string, Renamed>;
  /** The placeholders that Closure may neither remove nor inline. */
  pinned: Set<string>;
  /** The names that are kept somewhere, and with `taken` all that no new name may be. */
  kept: Set<string>;
  taken: Set<string>;
  /** Rewrites the chunks, which may come with or without maps. */
  apply<Chunk extends Mapped>(chunks: readonly Chunk[]): Chunk[];
}

const UNTYPED: Cause = {
  rule: 'foreign',
  text: 'it is in code that has no types, where only a whole program has its data members renamed',
  remedy: 'build the TypeScript sources of that code instead',
};

/** A verdict for each name in the chunks that no judge has spoken of. */
function keepOthers(trees: readonly Tree[], judged: ReadonlySet<string>, cause: Cause): Verdict[] {
  const sitesByName = new Map<string, Node[]>();
  for (const site of trees.flatMap(propertyNamesIn))
    if (!judged.has(site.name)) cached(sitesByName, site.name, () => []).push(site);
  return [...sitesByName].map(([name, sites]) => {
    const isDefined = sites.some((site) => isDefinition(parentOf(site)));
    return { name, sites, isDefined, causes: [cause], hasFurtherCauses: true };
  });
}

export function decideChunkNames(program: ClosedProgram, settings: Settings): Decided {
  const { modules, resolve, markerPrefix: prefix } = program;
  const trees = modules.map(({ tree }) => tree);
  const spelled = (verdicts: readonly Verdict[]): [string, Renamed][] =>
    verdicts.flatMap(({ renamed }) => (renamed ? [[placeholderOf(renamed, prefix), renamed]] : []));
  const earlier = new Map(spelled(settings.earlier));

  const found = settings.followsValues ? analyse({ ...program, factsFromText: functionFactsFromText }) : undefined;
  const followed = found?.gaveUp ? undefined : found;
  const findings = found ?? functionFactsFromText(modules, resolve);
  const isUntouchable = (node: Node): boolean => settings.isLeftAlone(node) || isInReadSource(findings, node);
  const byValue = followed && judgeByValue(followed, trees, { rules: settings.rules, earlier, isUntouchable });
  // The families of one judge say nothing of those of another.
  if (byValue) for (const property of earlier.values()) property.families = undefined;

  const judged = byValue ? byValue.verdicts.map(({ name }) => name) : [];
  const known = new Set([
    ...judged,
    ...earlier.keys(),
    ...settings.earlier.flatMap(({ name, renamed }) => (renamed ? [] : name)),
  ]);
  const inChunks = new Set(judged);
  const verdicts = byValue
    ? [...byValue.verdicts, ...settings.earlier.filter(({ name, renamed }) => renamed && !inChunks.has(name))]
    : [...settings.earlier, ...keepOthers(trees, known, found?.gaveUp ?? UNTYPED)];
  const properties = new Map([...earlier, ...spelled(verdicts)]);
  for (const property of byValue?.renamedAt.values() ?? []) properties.set(placeholderOf(property, prefix), property);
  const kept = new Set(verdicts.flatMap(({ name, renamed }) => (renamed ? [] : name)));
  const names = trees.map((tree) => functionNamesToKeep(tree, findings, settings, prefix));
  return {
    findings,
    gaveUp: found?.gaveUp,
    verdicts,
    functionNames: new Map(names.flatMap((each) => [...each])),
    properties,
    pinned: new Set([...properties].flatMap(([placeholder, { isPinned }]) => (isPinned ? placeholder : []))),
    kept,
    taken: new Set([...kept, ...(found?.languageNames ?? [])]),
    apply: (chunks) =>
      chunks.map((chunk, at) => {
        const rewriting = {
          findings: followed ?? { ...findings, unread: undefined },
          prefix,
          placeholderAt(site: Node) {
            const property = byValue?.renamedAt.get(site);
            return property && placeholderOf(property, prefix);
          },
          functionNames: names[at]!,
          isAdvanced: settings.isAdvanced,
          isUntouchable,
        };
        return { ...chunk, ...rewrite(trees[at]!, rewriting).after(chunk) };
      }),
  };
}
