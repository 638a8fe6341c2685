import { createHash } from 'node:crypto';
import { Rejection } from './closure/failure.js';
import { hide } from './closure/hide.js';
import { markersWith, type Markers } from './closure/markers.js';
import { optimise } from './closure/optimise.js';
import { restore } from './closure/restore.js';
import { inputError, warning, type Diagnostic, type Span } from './diagnostics/diagnostic.js';
import { emitModules } from './emit/emit.js';
import { Edits } from './link/edits.js';
import { link, type Chunk, type Modules } from './link/link.js';
import { spanThrough } from './link/link-error.js';
import { Tree } from './link/tree.js';
import type { Renamed, Verdicts } from './names/verdicts.js';
import { plainFunctionExports, shortenFunctions } from './output/arrows.js';
import { applyNames, chooseNames } from './output/property-names.js';
import type { Project } from './project/project.js';
import type { Stopwatch } from './stopwatch.js';

export interface Compiled {
  /** Optimised ES modules, with their final property names. */
  chunks: Chunk[];
  markers: Markers;
  warnings: Diagnostic[];
  /** The new name of each property that is left in the output. */
  names: Map<Renamed, string>;
}

/** A prefix that no source contains. Its odd spelling makes it as unlikely in bundled JavaScript. */
function unusedPrefix({ sources }: Project): string {
  let prefix = '$cz0q$';
  while ([...sources].some(({ text }) => text.includes(prefix))) prefix += '$';
  return prefix;
}

function packageTag({ manifest, globalName }: Project): string {
  return createHash('sha256')
    .update(manifest.name ?? globalName)
    .digest('base64url')
    .replace(/[-_]/g, '')
    .slice(0, 3);
}

/** Links again with source maps, which a build that succeeds need not pay for. */
async function locate(
  project: Project,
  modules: Modules,
  placeholders: Set<string>,
  markers: Markers,
  { place }: Rejection,
): Promise<Span | undefined> {
  if (!place) return undefined;
  const { maps } = hide(await link(project, modules, markers.probe, true), placeholders, markers).chunks[place.chunk]!;
  return spanThrough(project, maps!, place.position);
}

/** Each chunk as Closure left it, with the edits that undo the hiding. */
async function throughClosure(
  project: Project,
  chunks: Chunk[],
  placeholders: Set<string>,
  markers: Markers,
  watch: Stopwatch,
  meanwhile: () => void,
): Promise<[Chunk, Edits][]> {
  watch.start('hide');
  const hidden = hide(chunks, placeholders, markers);
  watch.start('closure');
  const [optimised] = await Promise.all([optimise(hidden, project.options), Promise.resolve().then(meanwhile)]);
  watch.start('restore');
  return chunks.map((chunk, at) => {
    const edits = restore(optimised[at]!, hidden.chunks[at]!.removed, markers, project.syntaxTarget);
    shortenFunctions(edits, markers, plainFunctionExports(project, chunk.entry));
    return [{ ...chunk, ...optimised[at]! }, edits];
  });
}

/** From sources to optimised chunks. `meanwhile` runs while Closure works in a process of its own. */
export async function compile(
  project: Project,
  verdicts: Verdicts,
  previous: ReadonlyMap<string, string>,
  watch: Stopwatch,
  meanwhile: () => void = () => {},
): Promise<Compiled> {
  const { options } = project;
  const markers = markersWith(unusedPrefix(project));
  const spelling = ({ name, index }: Renamed): string => `${name}${markers.prefix}${index}`;
  const properties = new Map(verdicts.renamed.map((property) => [spelling(property), property]));

  watch.start('emit');
  const modules = emitModules(project, verdicts, spelling, markers.prefix);
  watch.start('link');
  const linked = await link(project, modules, markers.probe, options.sourcemap);

  const warnings: Diagnostic[] = [];
  const placeholders = new Set(properties.keys());
  let optimised: [Chunk, Edits][] | undefined;
  try {
    if (options.level === 'advanced')
      optimised = await throughClosure(project, linked, placeholders, markers, watch, meanwhile);
    else meanwhile();
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    const span = await locate(project, modules, placeholders, markers, error);
    // A user who sets its flags wants Closure's word. Anyone else is better served by a slightly larger output.
    if (options.closureFlags.length)
      throw inputError('compiler-rejected', error.message, { span, remedy: 'rewrite it, or change --closure-flag' });
    const remedy =
      'names are still renamed; for the smallest output, rewrite it or keep its module out with --external';
    warnings.push(
      warning('compiler-skipped', `built without Closure Compiler, which cannot compile this: ${error.message}`, {
        span,
        remedy,
      }),
    );
  }
  const chunks = optimised?.map(([chunk]) => chunk) ?? linked;
  const edits = optimised?.map(([, each]) => each) ?? linked.map(({ code }) => new Edits(new Tree(code)));

  const naming = { packageTag: packageTag(project), previous, debug: options.debug };
  const names = chooseNames(
    edits.map(({ tree }) => tree),
    properties,
    verdicts.keep,
    naming,
  );
  for (const each of edits) applyNames(each, names, properties);
  return {
    chunks: chunks.map((chunk, at) => ({ ...chunk, ...edits[at]!.after(chunk) })),
    markers,
    warnings,
    names: new Map([...names].map(([placeholder, name]) => [properties.get(placeholder)!, name])),
  };
}
