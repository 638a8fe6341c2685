// From linked chunks that hold placeholders to optimised chunks with final names. Nothing here knows of TypeScript
// sources, so a build and the app plugins share it.
import { createHash } from 'node:crypto';
import type ts from '#typescript';
import { Rejection, UnsafeCollapse } from './closure/failure.js';
import type { Markers } from './closure/markers.js';
import { optimise } from './closure/optimise.js';
import { restore } from './closure/restore.js';
import { Retries } from './closure/retries.js';
import { inputError, warning, type Diagnostic } from './diagnostics/diagnostic.js';
import { Edits, type Mapped } from './syntax/edits.js';
import { spanThrough } from './link/link-error.js';
import { Tree } from './syntax/tree.js';
import type { Renamed } from './names/verdict.js';
import { shortenFunctions } from './output/arrows.js';
import { applyNames, chooseNames, type NamingOptions } from './output/property-names.js';
import type { ResolvedOptions } from './project/options/options.js';
import type { Stopwatch } from './stopwatch.js';

/** An ES module whose exports are all in `export { … }` lists. It has an `entry` if consumers import it. */
export type LinkedChunk = Mapped & { entry?: unknown };

export interface BackEndInput<Chunk extends LinkedChunk> {
  chunks: Chunk[];
  /** The property that each placeholder stands for. */
  properties: ReadonlyMap<string, Renamed>;
  /** Names that stay, which no new name may take. */
  keep: ReadonlySet<string>;
  /** Placeholders that are renamed, but that something observes without naming them, so that they must all remain. */
  pinned?: ReadonlySet<string>;
}

export interface BackEndSettings<Chunk extends LinkedChunk> {
  options: Pick<ResolvedOptions, 'level' | 'externs' | 'closureFlags'> & { cwd?: string };
  markers: Markers;
  syntaxTarget: ts.ScriptTarget;
  naming: NamingOptions;
  watch: Stopwatch;
  /** The exports of a chunk that no consumer constructs or extends. */
  plainExports?: (chunk: Chunk) => ReadonlySet<string>;
  /** The chunks again, with source maps. Only a rejection needs them, so a build that succeeds need not make any. */
  withMaps: () => Promise<Chunk[]>;
  /** What the user can do about code that Closure rejects. */
  remedyForRejection: string;
}

export interface BackEndResult<Chunk> {
  /** Optimised ES modules, with their final property names. They still hold markers, which `finish` takes out. */
  chunks: Chunk[];
  warnings: Diagnostic[];
  /** The new name of each property that is left in the output. */
  names: Map<Renamed, string>;
}

/** A prefix for placeholders and markers that none of the texts contains. */
export function unusedPrefix(texts: readonly string[]): string {
  let prefix = '$cz0q$';
  while (texts.some((text) => text.includes(prefix))) prefix += '$';
  return prefix;
}

/** See `NamingOptions.packageTag`. */
export function packageTag(packageName: string): string {
  return createHash('sha256').update(packageName).digest('base64url').replace(/[-_]/g, '').slice(0, 3);
}

/** Each chunk as Closure left it, with the edits that undo the shielding. */
async function runClosure<Chunk extends LinkedChunk>(
  chunks: Chunk[],
  retries: Retries,
  { options, markers, syntaxTarget, watch, plainExports }: BackEndSettings<Chunk>,
): Promise<[Chunk, Edits][]> {
  watch.start('hide');
  const shielded = retries.shield();
  watch.start('closure');
  const optimised = await optimise(shielded, options);
  watch.start('restore');
  return chunks.map((chunk, at) => {
    // A rejection brings source maps in, to say where it is, even if the output has none.
    const result = { code: optimised[at]!.code, maps: chunk.maps && optimised[at]!.maps };
    const edits = restore(result, shielded.chunks[at]!.removed, markers, syntaxTarget);
    shortenFunctions(edits, markers, plainExports?.(chunk) ?? new Set());
    if (!result.code.includes(markers.untouched)) return [{ ...chunk, ...result }, edits];
    const pasted = retries.untouched.paste(edits.after(result));
    return [{ ...chunk, ...pasted }, new Edits(new Tree(pasted.code))];
  });
}

/** Runs Closure on as much as it can compile. That may be nothing. */
async function throughClosure<Chunk extends LinkedChunk>(
  { chunks, properties, pinned }: BackEndInput<Chunk>,
  settings: BackEndSettings<Chunk>,
): Promise<{ pending?: [Chunk, Edits][]; warnings: Diagnostic[] }> {
  const retries = new Retries(chunks, new Set(properties.keys()), settings.markers, pinned);
  const warnings: Diagnostic[] = [];
  for (;;) {
    try {
      return { pending: await runClosure(chunks, retries, settings), warnings };
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      if (retries.stopCollapsing(error)) continue;
      if (retries.chunks === chunks) retries.chunks = await settings.withMaps();
      const faults = retries.locate(error.places);
      const maps = faults[0] && retries.chunks[faults[0].chunk]!.maps;
      const span = maps && spanThrough(maps, retries.positionOf(faults[0]!));
      // With --closure-flag the user asked for Closure, so its rejection is an error.
      if (settings.options.closureFlags.length)
        throw inputError('compiler-rejected', error.message, { span, remedy: 'rewrite it, or change --closure-flag' });
      const details = { span, remedy: settings.remedyForRejection };
      if (error instanceof UnsafeCollapse || !retries.cutOut(faults)) {
        const message = `built without Closure Compiler, which cannot compile this: ${error.message}`;
        return { warnings: [warning('compiler-skipped', message, details)] };
      }
      const message = `one function or value is left out of Closure Compiler, which cannot compile it: ${error.message}`;
      warnings.push(warning('code-untouched', message, details));
    }
  }
}

/** Runs Closure over all chunks and gives each placeholder its final name. What Closure rejects is only renamed. */
export async function runBackEnd<Chunk extends LinkedChunk>(
  input: BackEndInput<Chunk>,
  settings: BackEndSettings<Chunk>,
): Promise<BackEndResult<Chunk>> {
  const { properties, keep } = input;
  const isAdvanced = settings.options.level === 'advanced';
  const { pending = input.chunks.map((chunk): [Chunk, Edits] => [chunk, new Edits(new Tree(chunk.code))]), warnings } =
    isAdvanced ? await throughClosure(input, settings) : { warnings: [] };

  const trees = pending.map(([, { tree }]) => tree);
  const names = chooseNames(trees, properties, keep, settings.naming);
  for (const [, edits] of pending) applyNames(edits, names, properties);
  return {
    chunks: pending.map(([chunk, edits]) => ({ ...chunk, ...edits.after(chunk) })),
    warnings,
    names: new Map([...names].map(([placeholder, name]) => [properties.get(placeholder)!, name])),
  };
}
