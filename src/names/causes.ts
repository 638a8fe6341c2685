// What each place that keeps names costs.
import { cached } from '../cached.js';
import type { Span } from '../diagnostics/diagnostic.js';
import type { Node } from '../syntax/tree.js';
import { spanOfName } from '../surface/positions.js';
import type { Decided } from './chunks.js';
import type { Locate } from './origins.js';
import { usesOf, type Cause, type Verdict } from './verdict.js';

export interface CauseCost {
  rule: Cause['rule'];
  span?: Span;
  text: string;
  remedy: string;
  /** What would be saved before compression if this cause alone went, and the names that would then be renamed. */
  bytes: number;
  names: string[];
  /** What it keeps together with other causes, which would all have to go. */
  sharedBytes: number;
}

export const REMEDIES: Record<Cause['rule'] | 'level', string> = {
  public: 'make it private, mark it @internal with stripInternal on, or stop exporting the type that reaches it',
  foreign:
    'other code relies on this spelling; if your member only shares an object or a type with theirs, give it another name',
  data: 'use the member only after a dot, or look strings up in a Map or in an object that has no other use',
  boundary:
    'hand over a copy with only the members that the other side needs, or give the value a type that lists them',
  requested: 'remove the tag, `declare`, binding or flag',
  level: 'build with --level advanced',
};

/** Few programs have so many properties that a new name is longer. */
const RENAMED_LENGTH = 2;
/** What the code that sets a function's name takes, beside the name. */
const NAMING_LENGTH = 12;

export function bytesKeptBy(verdict: Verdict): number {
  return Math.max(0, usesOf(verdict) * (verdict.name.length - RENAMED_LENGTH));
}

/** Where a cause is, or if it has no place of its own, where the name is used. */
export function spanOfCause({ node, span }: Cause, verdict: Verdict | undefined, locate: Locate): Span | undefined {
  const [place, written] = [node ?? verdict?.sites[0], verdict?.written?.sites[0]];
  return span?.() ?? (place ? locate(place) : written && spanOfName(written));
}

class Tally {
  bytes = 0;
  sharedBytes = 0;
  readonly names = new Map<string, number>();

  constructor(
    private readonly cause: Cause,
    private readonly verdict: Verdict | undefined,
    private readonly remedy = cause.remedy ?? REMEDIES[cause.rule],
  ) {}

  add(name: string, bytes: number, isShared: boolean): void {
    if (isShared) return void (this.sharedBytes += bytes);
    this.bytes += bytes;
    this.names.set(name, (this.names.get(name) ?? 0) + bytes);
  }

  located(locate: Locate): CauseCost {
    const { cause, bytes, sharedBytes, remedy } = this;
    const names = [...this.names].sort(([, a], [, b]) => b - a).map(([name]) => name);
    const { rule, text } = cause;
    return { rule, span: spanOfCause(cause, this.verdict, locate), text, remedy, bytes, names, sharedBytes };
  }
}

function nameReadTallies({ findings: { nameReads }, functionNames }: Decided): Tally[] {
  const readers = new Map<Node, number>();
  for (const node of [...nameReads.values()].flat()) readers.set(node, (readers.get(node) ?? 0) + 1);
  return [...nameReads].map(([read, functions]) => {
    const cause: Cause = { rule: 'data', node: read, text: 'the `name` of a function or a class is read here' };
    const tally = new Tally(cause, undefined, 'give each a member that holds its name, and read that');
    for (const node of functions) {
      const name = (functionNames as ReadonlyMap<Node, string>).get(node);
      if (name !== undefined) tally.add(name, name.length + NAMING_LENGTH, readers.get(node)! > 1);
    }
    return tally;
  });
}

/** Dearest first. The public API and the platform's own names are no cost that a user could avoid. */
export function costsOfCauses(decided: Decided): Tally[] {
  const tallies = new Map<Cause | string, Tally>();
  // One place can give a cause for each type that passes it.
  const keyOf = (cause: Cause): Cause | string => {
    const span = cause.span?.();
    return span ? `${span.file}:${span.line}:${span.column} ${cause.text}` : cause;
  };
  const keys = new Map<Cause, Cause | string>();
  for (const verdict of decided.verdicts) {
    const { name, causes, isDefined, hasFurtherCauses } = verdict;
    if (!isDefined || causes.some(({ rule, node }) => rule === 'public' || (rule === 'foreign' && !node))) continue;
    const distinct = new Map(causes.map((cause) => [cached(keys, cause, () => keyOf(cause)), cause]));
    for (const [key, cause] of distinct)
      cached(tallies, key, () => new Tally(cause, verdict)).add(
        name,
        bytesKeptBy(verdict),
        distinct.size > 1 || !!hasFurtherCauses,
      );
  }
  return [...tallies.values(), ...nameReadTallies(decided)]
    .filter(({ bytes, sharedBytes }) => bytes + sharedBytes > 0)
    .sort((a, b) => b.bytes - a.bytes || b.sharedBytes - a.sharedBytes);
}
