// After a rejection Closure runs again, without the code that was at fault.
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { Mapped } from '../syntax/edits.js';
import type { Position } from '../link/link-error.js';
import { Tree } from '../syntax/tree.js';
import { UnsafeCollapse, type Place, type Rejection } from './failure.js';
import { propertiesIn, shieldChunks, type ShieldedProgram } from './shield-program.js';
import type { Markers } from './markers.js';
import { Untouched } from './untouched.js';

/** A run reports one crash, or one syntax error of each chunk. Past this many, Closure's gain is not worth the wait. */
const MOST_RUNS = 8;

export interface Fault {
  chunk: number;
  start: number;
  end: number;
}

/** The chunks on their way through Closure, and what earlier runs have taught. */
export class Retries {
  readonly untouched: Untouched;
  private readonly pinned: Set<string>;
  private uncut?: Tree[];
  private mayCollapse = true;
  private runs = 1;

  constructor(
    public chunks: (Mapped & { entry?: unknown })[],
    private readonly placeholders: ReadonlySet<string>,
    private readonly markers: Markers,
    pinned: Iterable<string> = [],
  ) {
    this.untouched = new Untouched(markers);
    this.pinned = new Set(pinned);
  }

  shield(chunks = this.chunks): ShieldedProgram {
    const { pinned, mayCollapse, uncut } = this;
    return shieldChunks(chunks, this.placeholders, this.markers, { pinned, mayCollapse, uncut });
  }

  /** Whether it could help to run again with every object kept whole, as it will be from now on. */
  stopCollapsing(rejection: Rejection): boolean {
    if (!(rejection instanceof UnsafeCollapse) || !this.mayCollapse) return false;
    this.mayCollapse = false;
    return true;
  }

  locate(places: readonly Place[]): Fault[] {
    let shielded: ShieldedProgram | undefined;
    return places.flatMap((place) => {
      if ('offset' in place) return { chunk: place.chunk, start: place.offset, end: place.offset + 1 };
      shielded ??= this.shield(this.chunks.map((chunk) => ({ ...chunk, maps: [] })));
      const map = new TraceMap(shielded.chunks[place.chunk]!.maps![0]!);
      const before = originalPositionFor(map, place.position);
      const { line, column } = before.line
        ? before
        : originalPositionFor(map, { ...place.position, bias: LEAST_UPPER_BOUND });
      if (line === null) return [];
      const lines = this.chunks[place.chunk]!.code.split('\n', line);
      const text = lines.pop()!;
      const above = lines.reduce((sum, { length }) => sum + length + 1, 0);
      // Some errors come with a line alone.
      const [start, end] = place.position.column ? [column, column + 1] : [text.search(/\S|$/), text.length];
      return { chunk: place.chunk, start: above + start, end: above + end };
    });
  }

  positionOf({ chunk, start }: Fault): Position {
    const lines = this.chunks[chunk]!.code.slice(0, start).split('\n');
    return { line: lines.length, column: lines.at(-1)!.length };
  }

  /** Cuts out the code around each fault. Returns false where that cannot be done, or has been done too often. */
  cutOut(faults: readonly Fault[]): boolean {
    if (!faults.length || ++this.runs > MOST_RUNS) return false;
    const trees = this.chunks.map(({ code }) => new Tree(code));
    const pieces = faults.map((fault) => this.untouched.piecesAt(trees[fault.chunk]!, fault));
    if (pieces.some(({ length }) => !length)) return false;
    this.uncut ??= trees;
    this.chunks = this.chunks.map((chunk, at) => {
      const own = pieces.filter((_, index) => faults[index]!.chunk === at).flat();
      for (const piece of own) for (const name of propertiesIn(trees[at]!, piece)) this.pinned.add(name);
      return own.length ? { ...chunk, ...this.untouched.cut(chunk, trees[at]!, own) } : chunk;
    });
    return true;
  }
}
