// From what the analysis found to a verdict for each group of property names.
import type { Findings, Group } from '../flow/findings.js';
import { propertyNamesIn } from '../flow/language/vocabulary.js';
import type { Node, Tree } from '../syntax/tree.js';
import type { KeepRule } from './rule.js';
import { namesMethod } from './rules/method-name.js';
import { isNeverSet } from './rules/never-set.js';
import { isProtocol } from './rules/protocol.js';
import { byRule, type Renamed, type Verdict } from './verdict.js';

export interface Judgement {
  verdicts: Verdict[];
  /** By identifier, in all the code. */
  renamedAt: ReadonlyMap<Node, Renamed>;
}

export interface Criteria {
  /** What the caller knows against renaming a group, beyond what the analysis can. */
  rules: readonly KeepRule[];
  /** What the judges by name have renamed, by placeholder. */
  earlier: ReadonlyMap<string, Renamed>;
  /** Whether an identifier in code that cannot run must stay as it is. */
  isUntouchable(site: Node): boolean;
}

const RULES: KeepRule[] = [isProtocol, isNeverSet, namesMethod];

export function judgeByValue(findings: Findings, trees: readonly Tree[], criteria: Criteria): Judgement {
  const { earlier } = criteria;
  const rules = [...RULES, ...criteria.rules];
  const all = findings.groups.map((group): [Group, Verdict] => {
    const causes = [...group.causes, ...rules.flatMap((rule) => rule(group, findings) ?? [])].sort(byRule);
    const { name, sites, isDefined, hasFurtherCauses } = group;
    return [group, { name: earlier.get(name)?.name ?? name, sites, isDefined, causes, hasFurtherCauses }];
  });
  const [met, unmet] = [all.filter(([{ isMet }]) => isMet), all.filter(([{ isMet }]) => !isMet)];

  const [kept, firstOf] = [new Map<string, Verdict>(), new Map<string, Renamed>()];
  let index = earlier.size;
  const rename = ({ name, exposure, families, isPinned }: Group, verdict: Verdict): void => {
    verdict.renamed = { name: verdict.name, index: index++, id: '', exposure, families, isPinned };
    if (!firstOf.has(name)) firstOf.set(name, verdict.renamed);
  };
  for (const [group, verdict] of met) {
    if (!verdict.causes.length) rename(group, verdict);
    else if (!kept.has(group.name)) kept.set(group.name, verdict);
  }

  // No object reaches these, so they cannot run. They go with their namesakes, which compresses best.
  for (const [group, verdict] of unmet.sort(([, a], [, b]) => b.causes.length - a.causes.length)) {
    const { name } = group;
    if (!verdict.causes.length && !kept.has(name)) {
      if (firstOf.has(name)) verdict.renamed = firstOf.get(name);
      else rename(group, verdict);
      continue;
    }
    if (!verdict.causes.length) verdict.causes = kept.get(name)!.causes;
    if (!kept.has(name)) kept.set(name, verdict);
  }

  const renamedAt = new Map<Node, Renamed>();
  const walked = new Set<Node>();
  for (const [{ name, sites }, verdict] of all) {
    for (const site of sites) {
      walked.add(site);
      if (verdict.renamed) renamedAt.set(site, verdict.renamed);
    }
    if (!verdict.renamed && earlier.has(name)) Object.assign(verdict, { causes: [], renamed: earlier.get(name) });
  }
  for (const site of trees.flatMap(propertyNamesIn)) {
    const property = !walked.has(site) && !kept.has(site.name) && firstOf.get(site.name);
    if (property && !criteria.isUntouchable(site)) renamedAt.set(site, property);
  }
  const metNames = new Set(met.map(([{ name }]) => name));
  return {
    verdicts: all.flatMap(([{ name, isMet }, verdict]) => (isMet || !metNames.has(name) ? verdict : [])),
    renamedAt,
  };
}
