// Whose code is whose, in a linked chunk.
import { decodedMappings, traceSegment, TraceMap } from '@jridgewell/trace-mapping';
import type { Mapped } from '../../syntax/edits.js';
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

/** Tools differ in what ends a line. */
const LINE_ENDS = [/\n/g, /\r\n?|[\n\u2028\u2029]/g];
/** The share of a map's segments that may lie inside a word. With a map that is out of step, a third do. */
const MOST_MISFITS = 0.001;

const lineStartsIn = (code: string, ends = LINE_ENDS[0]!): number[] => [
  0,
  ...Array.from(code.matchAll(ends), (end) => end.index + end[0].length),
];

/** The offset of each segment, unless a plugin has changed the code and not its map. */
function offsetsOf(lines: ReturnType<typeof decodedMappings>, code: string): number[] | undefined {
  const candidates = LINE_ENDS.map((ends) => lineStartsIn(code, ends)).map((starts) =>
    lines.flatMap((segments, line) =>
      segments.map(([column]) =>
        starts[line]! + column < (starts[line + 1] ?? code.length + 1) ? starts[line]! + column : NaN,
      ),
    ),
  );
  return candidates.find((offsets) => {
    const isMisfit = (offset: number, at: number): boolean =>
      offsets[at - 1] !== offset - 1 && /^\w\w$/.test(code.slice(offset - 1, offset + 1));
    return !offsets.includes(NaN) && offsets.filter(isMisfit).length <= offsets.length * MOST_MISFITS;
  });
}

/**
 * The maps of `module` end with the bundler's, which is that of `bundled`. Only its segments within a range count: a
 * module that a plugin has transformed without a map has none, and would otherwise pass for the module before it.
 */
export function ownersInMaps({ code, maps = [] }: Mapped, bundled: string): OwnerAt {
  const steps = maps.map((map) => new TraceMap(map));
  const original = steps.pop();
  const positions = original && offsetsOf(decodedMappings(original), bundled);
  if (!positions) return () => undefined;
  const owners = original.sources.map((source) => (source ? ownerOfFile(source) : undefined));
  const sources = decodedMappings(original).flatMap((segments) => segments.map(([, source]) => owners[source ?? -1]));
  const [lineStarts, bundledStarts] = [lineStartsIn(code), lineStartsIn(bundled)];
  const positionOf = (offset: number): number => {
    let line = firstFrom(lineStarts, offset + 1) - 1;
    let column = offset - lineStarts[line]!;
    for (const step of steps) {
      const segment = traceSegment(step, line, column);
      if (segment?.[2] === undefined) return NaN;
      [line, column] = [segment[2], segment[3]!];
    }
    return bundledStarts[line]! + column;
  };
  return ({ start, end }) => {
    const [before, after] = [positionOf(start), positionOf(end - 1) + 1];
    const [first, last] = [firstFrom(positions, before), firstFrom(positions, after) - 1];
    if (first > last || Number.isNaN(before + after)) return undefined;
    const [from, to] = [sources[first], sources[last]];
    if (from?.package === to?.package) return from;
    // A minifier joins the code of several modules in one expression.
    return from?.package && to?.package ? { file: from.file, package: EVERY_PACKAGE } : undefined;
  };
}
