import ts from '#typescript';
import type { Span } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Rule } from '../flow/member.js';
import type { Trail } from '../surface/trail.js';
import type { Renamed, Verdict, Verdicts } from './verdicts.js';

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

const REMEDIES: Record<Rule | 'level', string> = {
  public: 'make it private, mark it @internal with stripInternal on, or stop exporting the type that reaches it',
  foreign:
    'other code relies on this spelling; if your member only shares an object or a type with theirs, give it another name',
  data: 'use it only after a dot, or give the key a type that lists the names it can be',
  boundary:
    'hand over a copy with only the members that the other side needs, or give the value a type that the .d.ts shows',
  requested: 'remove the tag, `declare`, binding or flag',
  level: 'build with --level advanced',
};
const LONGEST_ROUTE = 6;
const RENAMED_LENGTH = 2;

function spanFor(node: ts.Node): Span {
  const name = ts.getNameOfDeclaration(node as ts.Declaration);
  return spanOf(name && !ts.isExpression(node) ? name : node);
}

function stepsOf(trail: Trail | undefined): Step[] {
  if (!trail) return [];
  const route = (trail.route?.() ?? [])
    .filter((node) => !ts.isSourceFile(node) && node !== trail.node)
    .slice(0, LONGEST_ROUTE);
  return [
    ...stepsOf(trail.previous),
    { span: trail.span ?? (trail.node && spanFor(trail.node)), text: trail.text },
    ...route.map((node) => ({
      span: spanFor(node),
      text: `the value comes through \`${ts.getNameOfDeclaration(node as ts.Declaration)?.getText() ?? 'default'}\``,
    })),
  ];
}

function explainVerdict(
  { group, reason, renamed }: Verdict,
  newNames: ReadonlyMap<Renamed, string>,
): ExplainedProperty {
  const own = group.declarations.find((declaration) => !declaration.getSourceFile().isDeclarationFile);
  const common = { declared: spanFor(own ?? group.sites[0]!.node), uses: group.sites.length };
  if (renamed)
    return {
      ...common,
      verdict: newNames.has(renamed) ? 'renamed' : 'removed',
      newName: newNames.get(renamed),
      chain: [],
    };
  const rule = reason?.rule ?? 'level';
  return {
    ...common,
    verdict: 'kept',
    rule,
    chain: reason ? stepsOf(reason.trail) : [{ text: 'this level renames only private members' }],
    remedy: REMEDIES[rule],
  };
}

export function explainName(
  name: string,
  { all, spellings }: Verdicts,
  newNames: ReadonlyMap<Renamed, string>,
): Explanation {
  const properties = all.filter(({ group }) => group.name === name).map((verdict) => explainVerdict(verdict, newNames));
  const written = spellings.identifiers.get(name) ?? [];
  if (!properties.length && written.length) {
    const text = all.length
      ? 'it is an export, an enum member, a JSX attribute or in dead code, where only unused code is removed'
      : 'no property is renamed in this build';
    properties.push({
      declared: spanOf(written[0]!),
      uses: written.length,
      verdict: 'kept',
      rule: all.length ? 'data' : 'level',
      chain: [{ text }],
    });
  }
  return {
    name,
    properties,
    suggestion: properties.length ? undefined : didYouMean(name, [...spellings.identifiers.keys()]),
  };
}

/** Kept names that the sources declare, dearest first. */
export function costsOf({ all }: Verdicts): NameCost[] {
  const costs = all.flatMap(({ group: { name, sites }, reason }): NameCost[] => {
    const bytes = sites.length * (name.length - RENAMED_LENGTH);
    return reason && reason.rule !== 'foreign' && bytes > 0
      ? [{ name, bytes, uses: sites.length, rule: reason.rule, cause: stepsOf(reason.trail)[0]! }]
      : [];
  });
  return costs.sort((a, b) => b.bytes - a.bytes);
}
