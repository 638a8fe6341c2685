// Nothing that makes the scripts needs the type check, the declarations or the externs, so those run while Closure works
// in its own process. By then the judge has asked for most types, and what is left takes about as long as Closure does.
import { setTimeout } from 'node:timers/promises';
import { checkProject } from '../project/typescript/check.js';
import { loadProject, type Project } from '../project/project.js';
import type { TypeCheck } from '../project/typescript/type-check.js';
import type { Stopwatch } from '../stopwatch.js';
import { describeSurface, type Surface } from './describe-surface.js';

/** How long the check runs before it lets the event loop deliver Closure's output, or a signal on Windows. */
const SLICE_MILLISECONDS = 30;

export interface Inspection {
  result(): Promise<Surface>;
  /** Throws the inspection's error if it has one, as the likely cause of the given one. */
  explainFailure(error: unknown): Promise<never>;
}

async function checkInSlices(project: Project, types: TypeCheck): Promise<void> {
  const check = types.run(project);
  for (let since = performance.now(); !check.next().done;) {
    if (performance.now() - since < SLICE_MILLISECONDS) continue;
    await setTimeout();
    since = performance.now();
  }
}

/** Checks the types of a project, and makes its declarations and externs. An error ends the build at its next phase. */
export function inspectBeside(project: Project, watch: Stopwatch, types: TypeCheck): Inspection {
  // Which member of a cycle of inferred types is an error depends on what the checker was asked first, and the build
  // has asked it much. Only a new checker finds the errors that tsc does.
  const checkAfresh = (): void => checkProject((project = loadProject(project.options, { previous: project.program })));
  let inspected: Promise<Surface | undefined> | undefined;
  let failure: unknown;
  const inspect = (): Promise<Surface | undefined> =>
    (inspected ??= checkInSlices(project, types)
      .catch(checkAfresh)
      .then(() => describeSurface(project))
      .catch((error) => void (failure = error)));

  watch.checkpoint = (phase) => {
    if (failure) throw failure;
    // By then Closure has been started.
    if (phase === 'closure') setImmediate(inspect);
  };
  const result = async (): Promise<Surface> => {
    watch.checkpoint = undefined;
    watch.start('check');
    const surface = await inspect();
    if (failure) throw failure;
    return surface!;
  };
  return { result, explainFailure: (error) => result().then(() => Promise.reject(error)) };
}
