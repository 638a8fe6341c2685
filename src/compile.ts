import { createHash } from 'node:crypto';
import { Rejection } from './closure/failure.js';
import { hide } from './closure/hide.js';
import { markersWith, type Markers } from './closure/markers.js';
import { optimise } from './closure/optimise.js';
import { restore } from './closure/restore.js';
import { inputError } from './diagnostics/diagnostic.js';
import { emitModules } from './emit/emit.js';
import { Edits } from './link/edits.js';
import { spanThrough } from './link/link-error.js';
import { link, type Chunk, type Modules } from './link/link.js';
import { Tree } from './link/tree.js';
import type { Renamed, Verdicts } from './names/verdicts.js';
import { applyNames, chooseNames } from './output/property-names.js';
import type { Project } from './project/project.js';
import type { Stopwatch } from './stopwatch.js';

export interface Compiled {
  /** Optimised ES modules, with their final property names. */
  chunks: Chunk[];
  markers: Markers;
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
async function located(
  project: Project,
  modules: Modules,
  placeholders: Set<string>,
  markers: Markers,
  rejection: Rejection,
): Promise<Error> {
  const { maps } = hide(await link(project, modules, true), placeholders, markers).chunks[rejection.chunk]!;
  return inputError('compiler-rejected', `Closure Compiler cannot compile this: ${rejection.message}`, {
    span: spanThrough(project, maps!, rejection.position),
    remedy: 'rewrite it, keep its module out with --external, or build with --level simple',
  });
}

/** From sources to optimised chunks. `meanwhile` runs while Closure works in a process of its own. */
export async function compile(
  project: Project,
  verdicts: Verdicts,
  previous: ReadonlyMap<string, string>,
  watch: Stopwatch,
  meanwhile?: () => void,
): Promise<Compiled> {
  const { options } = project;
  const markers = markersWith(unusedPrefix(project));
  const spelling = ({ name, index }: Renamed): string => `${name}${markers.prefix}${index}`;
  const properties = new Map(verdicts.renamed.map((property) => [spelling(property), property]));

  watch.start('emit');
  const modules = emitModules(project, verdicts, spelling, markers.prefix);
  watch.start('link');
  let chunks = await link(project, modules, options.sourcemap);

  let edits: Edits[];
  if (options.level === 'advanced') {
    watch.start('hide');
    const placeholders = new Set(properties.keys());
    const hidden = hide(chunks, placeholders, markers);
    watch.start('closure');
    const [optimised] = await Promise.all([optimise(hidden, options), Promise.resolve().then(meanwhile)]).catch(
      async (error: unknown) => {
        throw error instanceof Rejection ? await located(project, modules, placeholders, markers, error) : error;
      },
    );
    watch.start('restore');
    chunks = chunks.map((chunk, at) => ({ ...chunk, ...optimised[at]! }));
    edits = chunks.map((chunk, at) => restore(chunk, hidden.chunks[at]!.removed, markers));
  } else {
    meanwhile?.();
    edits = chunks.map(({ code }) => new Edits(new Tree(code)));
  }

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
    names: new Map([...names].map(([placeholder, name]) => [properties.get(placeholder)!, name])),
  };
}
