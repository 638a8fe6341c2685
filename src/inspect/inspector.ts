// Nothing that makes the scripts needs the type check, the declarations or the externs, so those run beside it: in a
// thread of their own for a large project, and otherwise while Closure works in its own process.
import { setTimeout } from 'node:timers/promises';
import type ts from 'typescript';
import { checkProject } from '../project/check.js';
import { findTables } from '../project/data.js';
import { loadProject, type Project } from '../project/project.js';
import { TypeCheck } from '../project/type-check.js';
import type { Stopwatch } from '../stopwatch.js';
import { describeSurface, type Surface } from './describe-surface.js';
import { InspectionThread } from './thread.js';

/** In characters of source. A thread must load TypeScript and the project again, which a shorter check does not repay. */
export const LARGE_PROJECT = 600_000;

/** How long the check runs before it lets the event loop deliver Closure's output, or a signal on Windows. */
const SLICE_MILLISECONDS = 30;

interface Task {
  /** Runs before each phase of the build. Throws what `result` will, if that is known already. */
  checkpoint(phase: string): void;
  result(): Promise<Surface>;
}

export interface Inspection {
  result(): Promise<Surface>;
  /** Throws the inspection's error if it has one, as the likely cause of the given one. */
  explainFailure(error: unknown): Promise<never>;
}

function inspectHere(project: Project, types: TypeCheck): Task {
  const checkInSlices = async (): Promise<void> => {
    const check = types.run(project);
    for (let since = performance.now(); !check.next().done;) {
      if (performance.now() - since < SLICE_MILLISECONDS) continue;
      await setTimeout();
      since = performance.now();
    }
  };
  // Which member of a cycle of inferred types is an error depends on what the checker was asked first, and the build
  // has asked it much. Only a new checker finds the errors that tsc does.
  const checkAfresh = (): void => checkProject((project = loadProject(project.options, { previous: project.program })));
  let inspected: Promise<Surface | undefined> | undefined;
  let failure: unknown;
  const inspect = (): Promise<Surface | undefined> =>
    (inspected ??= checkInSlices()
      .catch(checkAfresh)
      .then(() => describeSurface(project))
      .catch((error) => void (failure = error)));
  return {
    checkpoint(phase) {
      if (failure) throw failure;
      // By then Closure has been started.
      if (phase === 'closure') setImmediate(inspect);
    },
    async result() {
      const surface = await inspect();
      if (failure) throw failure;
      return surface!;
    },
  };
}

/** Data does not count: a thread would parse it again, and the scripts are soon done with it. */
function isLarge({ sources, options }: Project): boolean {
  const code = [...sources].filter(({ fileName }) => !fileName.endsWith('.json'));
  const lengthOf = (nodes: readonly ts.Node[]): number => nodes.reduce((sum, { pos, end }) => sum + end - pos, 0);
  const tables = (): ts.Node[] => code.flatMap((file) => [...findTables(file).keys()]);
  return options.check && lengthOf(code) >= LARGE_PROJECT && lengthOf(code) - lengthOf(tables()) >= LARGE_PROJECT;
}

/** Checks the types of a project, and writes its declarations and externs. */
export class Inspector {
  readonly #isReused: boolean;
  readonly #types: TypeCheck;
  #thread?: InspectionThread;

  /** One that is reused for each version of a project remembers what it has checked, and must be closed. */
  constructor({ isReused = false } = {}) {
    this.#isReused = isReused;
    this.#types = new TypeCheck(isReused);
  }

  start(project: Project, watch: Stopwatch): Inspection {
    const task = isLarge(project) ? this.#inspectInThread(project) : inspectHere(project, this.#types);
    watch.checkpoint = task.checkpoint;
    const result = (): Promise<Surface> => {
      watch.checkpoint = undefined;
      watch.start('check');
      return task.result();
    };
    return { result, explainFailure: (error) => result().then(() => Promise.reject(error)) };
  }

  async close(): Promise<void> {
    await this.#thread?.close();
  }

  #inspectInThread(project: Project): Task {
    if (!this.#thread?.isRunning) this.#thread = new InspectionThread(this.#isReused);
    const { checkpoint, result } = this.#thread.inspect(project.options);
    return {
      checkpoint,
      // Where no thread can run, as under Node's permission model, the work is done here.
      result: async () => (await result()) ?? inspectHere(project, this.#types).result(),
    };
  }
}
