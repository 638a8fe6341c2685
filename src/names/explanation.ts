import type { Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Cause } from '../flow/findings.js';
import { isDefinition } from '../flow/language/vocabulary.js';
import { parentOf } from '../link/tree.js';
import { spanOfName } from '../surface/positions.js';
import { bytesKeptBy, REMEDIES, spanOfCause } from './causes.js';
import type { Judgement, Renamed, Verdict } from './judge.js';
import type { Locate } from './origins.js';
import type { Spellings } from './spellings.js';

type Rule = Cause['rule'];

export interface Step {
  span?: Span;
  text: string;
}

/** One of the unrelated properties that have the name. */
export interface ExplainedProperty {
  declared: Span;
  uses: number;
  verdict: 'kept' | 'renamed' | 'removed';
  newName?: string;
  rule?: Rule | 'level';
  /** From the root of the reason to the property. */
  chain: Step[];
  remedy?: string;
}

export interface Explanation {
  name: string;
  properties: ExplainedProperty[];
  /** For a name that the sources do not use. */
  suggestion?: string;
}

export interface NameCost {
  name: string;
  /** What renaming would save, before compression. */
  bytes: number;
  uses: number;
  rule: Rule;
  cause: Step;
}

/** Further causes rarely tell more. */
const MOST_CAUSES = 4;

function explainVerdict(
  { group, causes, renamed }: Verdict,
  newNames: ReadonlyMap<Renamed, string>,
  locate: Locate,
): ExplainedProperty | undefined {
  const sites = [...group.sites].sort(
    (a, b) => Number(isDefinition(parentOf(b))) - Number(isDefinition(parentOf(a))) || a.start - b.start,
  );
  const site = sites.find(locate);
  if (!site) return undefined;
  const common = { declared: locate(site)!, uses: sites.length };
  if (renamed)
    return {
      ...common,
      verdict: newNames.has(renamed) ? 'renamed' : 'removed',
      newName: newNames.get(renamed),
      chain: [],
    };
  const rule = causes[0]?.rule ?? 'level';
  const steps = causes
    .slice(0, MOST_CAUSES)
    .map((cause) => ({ span: spanOfCause(cause, site, locate), text: cause.text }));
  const chain = causes.length
    ? [...steps, { span: common.declared, text: `so \`${group.name}\` stays here` }]
    : [{ text: 'this level renames only private members' }];
  return { ...common, verdict: 'kept', rule, chain, remedy: REMEDIES[rule] };
}

export interface Explaining {
  judgement: Judgement;
  spellings: Spellings;
  newNames: ReadonlyMap<Renamed, string>;
  locate: Locate;
}

export function explainName(name: string, { judgement, spellings, newNames, locate }: Explaining): Explanation {
  const verdicts = judgement.all.filter(({ group }) => group.name === name);
  const met = verdicts.filter(({ group }) => group.isMet);
  const properties = (met.length ? met : verdicts).flatMap(
    (verdict) => explainVerdict(verdict, newNames, locate) ?? [],
  );
  const written = spellings.identifiers.get(name) ?? [];
  if (!properties.length && written.length) {
    const text = 'it is an export, an enum member or in code that cannot run, where only unused code is removed';
    properties.push({
      declared: spanOfName(written[0]!),
      uses: written.length,
      verdict: 'kept',
      rule: 'data',
      chain: [{ text }],
    });
  }
  const known = [...spellings.identifiers.keys(), ...judgement.all.map(({ group }) => group.name)];
  return { name, properties, suggestion: properties.length ? undefined : didYouMean(name, known) };
}

/** Kept names that the program defines, dearest first. */
export function costsOfNames({ all }: Judgement, locate: Locate): NameCost[] {
  const costs = all.flatMap((verdict): NameCost[] => {
    const [{ name, sites }, [cause], bytes] = [verdict.group, verdict.causes, bytesKeptBy(verdict)];
    if (!cause || cause.rule === 'foreign' || !bytes) return [];
    return [
      {
        name,
        bytes,
        uses: sites.length,
        rule: cause.rule,
        cause: { span: spanOfCause(cause, sites[0], locate), text: cause.text },
      },
    ];
  });
  return costs.sort((a, b) => b.bytes - a.bytes);
}
