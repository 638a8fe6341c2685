// From linked chunks that hold placeholders to optimised chunks with final names. Nothing here knows of TypeScript
// sources, so a build and the app plugins share it.
import { createHash } from 'node:crypto';
import type ts from '#typescript';
import { Rejection } from './closure/failure.js';
import { shieldChunks } from './closure/hide.js';
import type { Markers } from './closure/markers.js';
import { optimise } from './closure/optimise.js';
import { restore } from './closure/restore.js';
import { inputError, warning, type Diagnostic, type Span } from './diagnostics/diagnostic.js';
import { Edits, type Mapped } from './link/edits.js';
import { spanThrough } from './link/link-error.js';
import { Tree } from './link/tree.js';
import type { Renamed } from './names/verdicts.js';
import { shortenFunctions } from './output/arrows.js';
import { applyNames, chooseNames, type NamingOptions } from './output/property-names.js';
import type { ResolvedOptions } from './project/options.js';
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
async function throughClosure<Chunk extends LinkedChunk>(
  { chunks, properties, pinned }: BackEndInput<Chunk>,
  { options, markers, syntaxTarget, watch, plainExports }: BackEndSettings<Chunk>,
): Promise<[Chunk, Edits][]> {
  watch.start('hide');
  const hidden = shieldChunks(chunks, new Set(properties.keys()), markers, pinned);
  watch.start('closure');
  const optimised = await optimise(hidden, options);
  watch.start('restore');
  return chunks.map((chunk, at) => {
    const edits = restore(optimised[at]!, hidden.chunks[at]!.removed, markers, syntaxTarget);
    shortenFunctions(edits, markers, plainExports?.(chunk) ?? new Set());
    return [{ ...chunk, ...optimised[at]! }, edits];
  });
}

async function locate<Chunk extends LinkedChunk>(
  { place }: Rejection,
  { properties, pinned }: BackEndInput<Chunk>,
  { markers, withMaps }: BackEndSettings<Chunk>,
): Promise<Span | undefined> {
  if (!place) return undefined;
  const { maps } = shieldChunks(await withMaps(), new Set(properties.keys()), markers, pinned).chunks[place.chunk]!;
  return maps && spanThrough(maps, place.position);
}

async function reportRejection<Chunk extends LinkedChunk>(
  rejection: Rejection,
  input: BackEndInput<Chunk>,
  settings: BackEndSettings<Chunk>,
): Promise<Diagnostic> {
  const span = await locate(rejection, input, settings);
  // With --closure-flag the user asked for Closure, so its rejection is an error.
  if (settings.options.closureFlags.length)
    throw inputError('compiler-rejected', rejection.message, { span, remedy: 'rewrite it, or change --closure-flag' });
  const message = `built without Closure Compiler, which cannot compile this: ${rejection.message}`;
  return warning('compiler-skipped', message, { span, remedy: settings.remedyForRejection });
}

/** Runs Closure over all chunks and gives each placeholder its final name. Where Closure rejects them, it only renames. */
export async function runBackEnd<Chunk extends LinkedChunk>(
  input: BackEndInput<Chunk>,
  settings: BackEndSettings<Chunk>,
): Promise<BackEndResult<Chunk>> {
  const { properties, keep } = input;
  const warnings: Diagnostic[] = [];
  let pending: [Chunk, Edits][] | undefined;
  try {
    if (settings.options.level === 'advanced') pending = await throughClosure(input, settings);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    warnings.push(await reportRejection(error, input, settings));
  }
  pending ??= input.chunks.map((chunk) => [chunk, new Edits(new Tree(chunk.code))]);

  const trees = pending.map(([, { tree }]) => tree);
  const names = chooseNames(trees, properties, keep, settings.naming);
  for (const [, edits] of pending) applyNames(edits, names, properties);
  return {
    chunks: pending.map(([chunk, edits]) => ({ ...chunk, ...edits.after(chunk) })),
    warnings,
    names: new Map([...names].map(([placeholder, name]) => [properties.get(placeholder)!, name])),
  };
}
