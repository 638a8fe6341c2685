// Whose code is whose, in a linked chunk.
import { decodedMappings, TraceMap, type SourceMapInput } from '@jridgewell/trace-mapping';
import { toPosix } from '../../project/paths.js';

/** The user's own files have no package. What the bundler wrote, and what no map accounts for, has no owner. */
export interface Owner {
  file: string;
  package?: string;
}

/** The owner of all the text in a range, if it has one owner. */
export type OwnerAt = (range: { start: number; end: number }) => Owner | undefined;

export const EVERY_PACKAGE = '*';

export function ownerOfFile(file: string): Owner {
  return { file, package: /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(toPosix(file))?.[1] };
}

/** The index of the first position that is not before `offset`. */
export function firstFrom(positions: readonly number[], offset: number): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positions[middle]! < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function ownersInRanges(ranges: readonly (Owner & { start: number; end: number })[]): OwnerAt {
  const ends = ranges.map(({ end }) => end);
  return ({ start, end }) => {
    const range = ranges[firstFrom(ends, end)];
    return range && range.start <= start ? range : undefined;
  };
}

/**
 * Only the segments within a range count. A module that a plugin has transformed without a map has none, and would
 * otherwise pass for the module before it.
 */
export function ownersInMaps(code: string, map: SourceMapInput): OwnerAt {
  const traced = new TraceMap(map);
  const owners = traced.sources.map((source) => (source ? ownerOfFile(source) : undefined));
  const lineStarts = [0, ...Array.from(code.matchAll(/\n/g), ({ index }) => index + 1)];
  const [positions, sources] = [[] as number[], [] as (Owner | undefined)[]];
  decodedMappings(traced).forEach((segments, line) => {
    for (const [column, source] of segments) {
      positions.push((lineStarts[line] ?? code.length) + column);
      sources.push(owners[source ?? -1]);
    }
  });
  return ({ start, end }) => {
    const [first, last] = [firstFrom(positions, start), firstFrom(positions, end) - 1];
    if (first > last) return undefined;
    const [from, to] = [sources[first], sources[last]];
    if (from?.package === to?.package) return from;
    // A minifier joins the code of several modules in one expression.
    return from?.package && to?.package ? { file: from.file, package: EVERY_PACKAGE } : undefined;
  };
}
