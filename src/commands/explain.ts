import { analyseProject, optimiseProject, type Analysed } from '../compile.js';
import { costsOfCauses, type CauseCost } from '../names/causes.js';
import { costsOfNames, explainName, type Explanation, type NameCost } from '../names/explanation.js';
import type { Locate } from '../names/origins.js';
import { findSpellings } from '../names/spellings.js';
import { readNameCache } from '../output/name-cache.js';
import { checkProject } from '../project/typescript/check.js';
import { resolveOptions, type Options } from '../project/options/options.js';
import { loadProject, type Project } from '../project/project.js';
import { Stopwatch } from '../stopwatch.js';

async function analyse(options: Options): Promise<Analysed & { project: Project; watch: Stopwatch; locate: Locate }> {
  const project = loadProject(resolveOptions(options));
  checkProject(project);
  const watch = new Stopwatch(project.options.onProgress);
  const analysed = await analyseProject(project, watch, true, true);
  return { ...analysed, project, watch, locate: (await analysed.withMaps()).locate };
}

/** Whether each property of this name is kept or renamed, and why. Nothing is written. */
export async function explain(name: string, options: Options = {}): Promise<Explanation> {
  const analysed = await analyse(options);
  const { project, watch, locate } = analysed;
  const { verdicts } = analysed.decided;
  // New names depend on what Closure leaves, so only a compile can tell them.
  const compiled = verdicts.some((verdict) => verdict.name === name && verdict.renamed)
    ? await optimiseProject(project, analysed, readNameCache(project.options.nameCache), watch)
    : undefined;
  return explainName(name, {
    verdicts,
    locate,
    spellings: findSpellings(project),
    newNames: compiled?.names ?? new Map(),
  });
}

/** The kept names, by the bytes that each costs. */
export async function costliestNames(options: Options = {}): Promise<NameCost[]> {
  const { decided, locate } = await analyse(options);
  return costsOfNames(decided.verdicts, locate);
}

/** The places that keep names, by the bytes that removing each would save. */
export async function costliestCauses(options: Options = {}): Promise<CauseCost[]> {
  const { decided, locate } = await analyse(options);
  return costsOfCauses(decided).map((cost) => cost.located(locate));
}
