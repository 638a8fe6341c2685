import { packageTag, runBackEnd, unusedPrefix, type BackEndResult } from './back-end.js';
import { markersWith, type Markers } from './closure/markers.js';
import { emitModules } from './emit/emit.js';
import { link, type Chunk } from './link/link.js';
import { costsOfCauses, type CauseCost } from './names/causes.js';
import type { Decided } from './names/chunks.js';
import { findDoubts, hasDoubts } from './names/doubts.js';
import { assignIds, idsInProject } from './names/ids.js';
import { decideLinkedNames } from './names/linked.js';
import type { Locate } from './names/origins.js';
import { judgeSources, placeholdersOf } from './names/sources/judge.js';
import { plainFunctionExports } from './output/arrows.js';
import type { Project } from './project/project.js';
import type { Stopwatch } from './stopwatch.js';

export interface Analysed {
  markers: Markers;
  chunks: Chunk[];
  decided: Decided;
  /** The chunks with source maps, and positions through those. They are linked again unless they have maps. */
  withMaps(): Promise<{ chunks: Chunk[]; locate: Locate }>;
}

export interface Compiled extends BackEndResult<Chunk> {
  markers: Markers;
  /** How many names are kept somewhere, and how many are renamed everywhere. */
  kept: number;
  renamed: number;
  costliest?: CauseCost;
  /** Whether the analysis by value ran and came to no end, so that only the verdicts by name stand. */
  gaveUp: boolean;
}

/** The share of the output from which the report names a cause. */
const NOTABLE_SHARE = 0.03;

/** From sources to linked chunks, and a verdict for each name in them. */
export async function analyseProject(
  project: Project,
  watch: Stopwatch,
  needsMaps: boolean,
  countsCauses = false,
): Promise<Analysed> {
  const markers = markersWith(unusedPrefix([...project.sources].map(({ text }) => text)));
  watch.start('names');
  const sources = judgeSources(project, { countsCauses });
  watch.start('emit');
  const modules = emitModules(project, markers.prefix, placeholdersOf(sources, markers.prefix));
  watch.start('link');
  const chunks = await link(project, modules, markers.probe, needsMaps);
  watch.start('names');
  const decided = decideLinkedNames(project, chunks, markers.prefix, sources);

  const map = async (): ReturnType<Analysed['withMaps']> => {
    const mapped = needsMaps ? chunks : await link(project, modules, markers.probe, true);
    return { chunks: mapped, locate: decided.locatorFor(mapped) };
  };
  let mapping: ReturnType<typeof map> | undefined;
  return { markers, chunks, decided, withMaps: () => (mapping ??= map()) };
}

/** From analysed chunks to optimised ones. */
export async function optimiseProject(
  project: Project,
  { markers, chunks, decided, withMaps }: Analysed,
  previous: ReadonlyMap<string, string>,
  watch: Stopwatch,
): Promise<Compiled> {
  const { options } = project;
  const { findings, verdicts, properties, pinned, kept, taken } = decided;
  if (options.nameCache) assignIds(verdicts, idsInProject(project, (await withMaps()).locate), previous.keys());

  const result = await runBackEnd(
    {
      chunks: decided.apply(options.sourcemap ? chunks : chunks.map((chunk) => ({ ...chunk, maps: undefined }))),
      properties,
      keep: taken,
      pinned,
    },
    {
      options,
      markers,
      syntaxTarget: project.syntaxTarget,
      naming: { packageTag: packageTag(project.manifest.name ?? project.globalName), previous, debug: options.debug },
      watch,
      plainExports: ({ entry }) => plainFunctionExports(project, entry),
      withMaps: async () => decided.apply((await withMaps()).chunks),
      remedyForRejection:
        'names are still renamed; for the smallest output, rewrite it or keep its module out with --external',
    },
  );

  const [dearest] = options.level === 'advanced' ? costsOfCauses(decided) : [];
  const size = result.chunks.reduce((sum, { code }) => sum + code.length, 0);
  const doubts =
    options.level !== 'whitespace' && hasDoubts(findings) ? findDoubts(findings, (await withMaps()).locate) : [];
  return {
    ...result,
    markers,
    warnings: [...doubts, ...result.warnings],
    kept: kept.size,
    gaveUp: !!decided.gaveUp,
    renamed: new Set(verdicts.flatMap(({ name }) => (kept.has(name) ? [] : name))).size,
    costliest: dearest && dearest.bytes > size * NOTABLE_SHARE ? dearest.located((await withMaps()).locate) : undefined,
  };
}

export async function compile(
  project: Project,
  previous: ReadonlyMap<string, string>,
  watch: Stopwatch,
): Promise<Compiled> {
  const { sourcemap, nameCache } = project.options;
  return optimiseProject(project, await analyseProject(project, watch, sourcemap || !!nameCache), previous, watch);
}
