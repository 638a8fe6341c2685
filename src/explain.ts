import { compile } from './compile.js';
import { costsOf, explainName, type Explanation, type NameCost } from './names/explanation.js';
import { decideNames, type Verdicts } from './names/verdicts.js';
import { readNameCache } from './output/name-cache.js';
import { checkProject } from './project/check.js';
import { resolveOptions, type Options } from './project/options.js';
import { loadProject, type Project } from './project/project.js';
import { Stopwatch } from './stopwatch.js';

function analyse(options: Options): [Project, Verdicts] {
  const project = loadProject(resolveOptions(options));
  checkProject(project);
  return [project, decideNames(project, { skipsUnused: true })];
}

/** Whether each property of this name is kept or renamed, and why. Nothing is written. */
export async function explain(name: string, options: Options = {}): Promise<Explanation> {
  const [project, verdicts] = analyse(options);
  // New names depend on what Closure leaves, so only a compile can tell them.
  const compiled = verdicts.renamed.some((property) => property.name === name)
    ? await compile(
        project,
        verdicts,
        readNameCache(project.options.nameCache),
        new Stopwatch(project.options.onProgress),
      )
    : undefined;
  return explainName(name, verdicts, compiled?.names ?? new Map());
}

/** The kept names, by the bytes that each costs. */
export async function costliestNames(options: Options = {}): Promise<NameCost[]> {
  return costsOf(analyse(options)[1]);
}
