// From what the analysis found to a verdict for each group of property names.
import type { Cause, Exposure, Findings, Group } from '../flow/findings.js';
import { propertyNamesIn } from '../flow/language/vocabulary.js';
import type { Node, Tree } from '../link/tree.js';
import type { KeepRule } from './rule.js';
import { namesMethod } from './rules/method-name.js';
import { isNeverSet } from './rules/never-set.js';
import { isProtocol } from './rules/protocol.js';

/** A property that gets a new name. */
export interface Renamed {
  name: string;
  index: number;
  /** The same from build to build, for the name cache: `src/queue.ts:Queue.items`. */
  id: string;
  /** Other ids under which an earlier build may have stored it. */
  formerIds?: readonly string[];
  exposure: Exposure;
  /** Two properties that have a family in common may be on one object, and need different names. */
  families: number[];
}

export interface Verdict {
  group: Group;
  /** Why it is kept, with first what a user can do least about. A group that the level alone keeps has no cause. */
  causes: Cause[];
  renamed?: Renamed;
}

export interface Judgement {
  all: Verdict[];
  renamed: Renamed[];
  /** By identifier, in all the code. */
  renamedAt: ReadonlyMap<Node, Renamed>;
  /** The names that code which can run keeps somewhere. */
  kept: ReadonlySet<string>;
}

export interface Criteria {
  /** What the caller knows against renaming a group, beyond what the analysis can. */
  rules: readonly KeepRule[];
  /** Whether the level lets it be renamed. */
  isAllowed(group: Group): boolean;
  isPublicName(name: string): boolean;
  /** Whether an identifier in code that cannot run must stay as it is. */
  isUntouchable(site: Node): boolean;
}

const RULES: KeepRule[] = [isProtocol, isNeverSet, namesMethod];
const ORDER: Cause['rule'][] = ['public', 'foreign', 'requested', 'data', 'boundary'];

export function judge(findings: Findings, trees: readonly Tree[], criteria: Criteria): Judgement {
  const rules = [...RULES, ...criteria.rules];
  const all = findings.groups.map((group): Verdict => {
    const causes = [...group.causes, ...rules.flatMap((rule) => rule(group, findings) ?? [])];
    return { group, causes: causes.sort((a, b) => ORDER.indexOf(a.rule) - ORDER.indexOf(b.rule)) };
  });
  const [met, unmet] = [all.filter(({ group }) => group.isMet), all.filter(({ group }) => !group.isMet)];

  const [renamed, kept] = [[] as Renamed[], new Map<string, Verdict>()];
  const firstOf = new Map<string, Renamed>();
  const rename = (verdict: Verdict): void => {
    const { name, exposure, families } = verdict.group;
    const index = renamed.length;
    renamed.push((verdict.renamed = { name, index, id: `${name}#${index}`, exposure, families }));
    if (!firstOf.has(name)) firstOf.set(name, verdict.renamed);
  };
  for (const verdict of met) {
    if (!verdict.causes.length && criteria.isAllowed(verdict.group)) rename(verdict);
    else if (!kept.has(verdict.group.name)) kept.set(verdict.group.name, verdict);
  }

  // No object reaches these, so they cannot run. They go with their namesakes, which compresses best.
  const isFree = (name: string): boolean => !kept.has(name) && !criteria.isPublicName(name);
  for (const verdict of unmet.sort((a, b) => b.causes.length - a.causes.length)) {
    const { name } = verdict.group;
    if (!verdict.causes.length && isFree(name)) {
      if (firstOf.has(name)) verdict.renamed = firstOf.get(name);
      else if (criteria.isAllowed(verdict.group)) rename(verdict);
    }
    if (verdict.renamed) continue;
    if (!verdict.causes.length) verdict.causes = kept.get(name)?.causes ?? [];
    if (!kept.has(name)) kept.set(name, verdict);
  }

  const renamedAt = new Map<Node, Renamed>();
  const walked = new Set<Node>();
  for (const { group, renamed: property } of all) {
    for (const site of group.sites) {
      walked.add(site);
      if (property) renamedAt.set(site, property);
    }
  }
  for (const site of trees.flatMap(propertyNamesIn)) {
    const property = !walked.has(site) && isFree(site.name) && firstOf.get(site.name);
    if (property && !criteria.isUntouchable(site)) renamedAt.set(site, property);
  }
  return { all, renamed, renamedAt, kept: new Set(kept.keys()) };
}
