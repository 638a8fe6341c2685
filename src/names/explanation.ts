import type ts from 'typescript';
import type { Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { isDefinition } from '../flow/language/vocabulary.js';
import { parentOf } from '../syntax/tree.js';
import { spanOfName } from '../surface/positions.js';
import { bytesKeptBy, REMEDIES, spanOfCause } from './causes.js';
import type { Locate } from './origins.js';
import type { Spellings } from './spellings.js';
import { usesOf, type Cause, type Renamed, type Verdict } from './verdict.js';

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
const LONGEST_QUOTE = 40;

function declarationOf({ sites, written }: Verdict, locate: Locate): Span | undefined {
  const isOwn = (node: ts.Node): boolean => !node.getSourceFile().isDeclarationFile;
  if (written) return spanOfName(written.declarations.find(isOwn) ?? written.sites[0]!);
  const inOrder = [...sites].sort(
    (a, b) => Number(isDefinition(parentOf(b))) - Number(isDefinition(parentOf(a))) || a.start - b.start,
  );
  const site = inOrder.find(locate);
  return site && locate(site);
}

function explainVerdict(
  verdict: Verdict,
  newNames: ReadonlyMap<Renamed, string>,
  locate: Locate,
): ExplainedProperty | undefined {
  const { name, causes, renamed } = verdict;
  const declared = declarationOf(verdict, locate);
  if (!declared) return undefined;
  const common = { declared, uses: usesOf(verdict) };
  if (renamed)
    return {
      ...common,
      verdict: newNames.has(renamed) ? 'renamed' : 'removed',
      newName: newNames.get(renamed),
      chain: [],
    };
  const [first, ...others] = causes.slice(0, MOST_CAUSES);
  if (!first) {
    const chain = [{ text: 'this level renames only private members' }];
    return { ...common, verdict: 'kept', rule: 'level', chain, remedy: REMEDIES.level };
  }
  const stepOf = (cause: Cause, lead = ''): Step => ({
    span: spanOfCause(cause, verdict, locate),
    text: lead + cause.text,
  });
  const chain = [
    stepOf(first),
    ...(verdict.steps?.() ?? []).map((span) => ({
      span,
      text: `by way of \`${span.lineText.slice(span.column - 1, span.column - 1 + Math.min(span.length, LONGEST_QUOTE))}\``,
    })),
    ...others.map((cause) => stepOf(cause, 'also, ')),
    { span: declared, text: `so \`${name}\` stays here` },
  ];
  return { ...common, verdict: 'kept', rule: first.rule, chain, remedy: first.remedy ?? REMEDIES[first.rule] };
}

export interface Explaining {
  verdicts: readonly Verdict[];
  spellings: Spellings;
  newNames: ReadonlyMap<Renamed, string>;
  locate: Locate;
}

export function explainName(name: string, { verdicts, spellings, newNames, locate }: Explaining): Explanation {
  const properties = verdicts
    .filter((verdict) => verdict.name === name)
    .flatMap((verdict) => explainVerdict(verdict, newNames, locate) ?? []);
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
  const known = [...spellings.identifiers.keys(), ...verdicts.map((verdict) => verdict.name)];
  return { name, properties, suggestion: properties.length ? undefined : didYouMean(name, known) };
}

/** Kept names that the program defines, dearest first. */
export function costsOfNames(verdicts: readonly Verdict[], locate: Locate): NameCost[] {
  const costs = verdicts.flatMap((verdict): NameCost[] => {
    const [{ name }, [cause], bytes] = [verdict, verdict.causes, bytesKeptBy(verdict)];
    if (!cause || cause.rule === 'foreign' || !bytes) return [];
    return [
      {
        name,
        bytes,
        uses: usesOf(verdict),
        rule: cause.rule,
        cause: { span: spanOfCause(cause, verdict, locate), text: cause.text },
      },
    ];
  });
  return costs.sort((a, b) => b.bytes - a.bytes);
}
