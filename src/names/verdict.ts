// What every judge hands on, whatever it looked at.
import type ts from 'typescript';
import type { Span } from '../diagnostics/diagnostic.js';
import type { Exposure, Cause as FoundCause } from '../flow/findings.js';
import type { Node } from '../syntax/tree.js';

export interface Cause extends FoundCause {
  /** An edit that frees the names, where there is a better one than the rule's own. */
  remedy?: string;
}

/** A property that gets a new name. */
export interface Renamed {
  name: string;
  /** Tells it from every other of its build. */
  index: number;
  /** The same from build to build, for the name cache: `src/queue.ts:Queue.items`. */
  id: string;
  /** Other ids under which an earlier build may have stored it. */
  formerIds?: readonly string[];
  exposure: Exposure;
  /** Two properties that have a family in common may be on one object. Without a list, it may meet any other. */
  families?: readonly number[];
  /** It can be seen without its name, so the optimiser may neither remove nor inline it. */
  isPinned: boolean;
}

/** About all the places that must spell a name alike. */
export interface Verdict {
  name: string;
  /** Where they are: in the linked JavaScript, or in the TypeScript sources. */
  sites: readonly Node[];
  written?: { sites: readonly ts.Node[]; declarations: readonly ts.Declaration[] };
  /** Whether any object has the member. */
  isDefined: boolean;
  /** Why it is kept, with first what a user can do least about. A name that the level alone keeps has no cause. */
  causes: Cause[];
  hasFurtherCauses?: boolean;
  /** The places that the object passes, from the first cause to the member. */
  steps?: () => Span[];
  renamed?: Renamed;
}

/** Closure keeps or renames a name everywhere at once, so each property to rename gets a spelling of its own first. */
export function placeholderOf({ name, index }: Renamed, prefix: string): string {
  return `${name}${prefix}${index}`;
}

export function usesOf({ sites, written }: Verdict): number {
  return written?.sites.length ?? sites.length;
}

const ORDER: Cause['rule'][] = ['public', 'foreign', 'requested', 'data', 'boundary'];

export function byRule(a: Cause, b: Cause): number {
  return ORDER.indexOf(a.rule) - ORDER.indexOf(b.rule);
}
