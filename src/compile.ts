import { packageTag, runBackEnd, unusedPrefix, type BackEndResult } from './back-end.js';
import { markersWith, type Markers } from './closure/markers.js';
import { emitModules } from './emit/emit.js';
import { link, type Chunk } from './link/link.js';
import { spanThrough } from './link/link-error.js';
import type { Renamed, Verdicts } from './names/verdicts.js';
import { plainFunctionExports } from './output/arrows.js';
import type { Project } from './project/project.js';
import type { Stopwatch } from './stopwatch.js';

export interface Compiled extends BackEndResult<Chunk> {
  markers: Markers;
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
  const markers = markersWith(unusedPrefix([...project.sources].map(({ text }) => text)));
  const spelling = ({ name, index }: Renamed): string => `${name}${markers.prefix}${index}`;
  const properties = new Map(verdicts.renamed.map((property) => [spelling(property), property]));

  watch.start('emit');
  const modules = emitModules(project, verdicts, spelling, markers.prefix);
  watch.start('link');
  const chunks = await link(project, modules, markers.probe, options.sourcemap);

  const result = await runBackEnd(
    { chunks, properties, keep: verdicts.keep },
    {
      options,
      markers,
      syntaxTarget: project.syntaxTarget,
      naming: { packageTag: packageTag(project.manifest.name ?? project.globalName), previous, debug: options.debug },
      watch,
      plainExports: ({ entry }) => plainFunctionExports(project, entry),
      withMaps: () => link(project, modules, markers.probe, true),
      spanThrough: (maps, position) => spanThrough(project, maps, position),
      remedyForRejection:
        'names are still renamed; for the smallest output, rewrite it or keep its module out with --external',
      meanwhile,
    },
  );
  return { ...result, markers };
}
