import { decideNames } from '../names/verdicts.js';
import { checkProject } from '../project/typescript/check.js';
import { resolveOptions, type Options } from '../project/options/options.js';
import { loadProject } from '../project/project.js';

/** The property names that another minifier must keep, and those that it may rename wherever they stand. */
export async function names(options: Options = {}): Promise<{ keep: string[]; rename: string[] }> {
  const project = loadProject(resolveOptions(options));
  checkProject(project);
  const { keep, rename } = decideNames(project);
  return { keep: [...keep].sort(), rename: [...rename].sort() };
}
