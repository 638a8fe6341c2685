// The script of an `InspectionThread`. Syntax trees cannot pass between threads, so it loads the project for itself.
import { parentPort, workerData } from 'node:worker_threads';
import type ts from '#typescript';
import { ClosurizeError } from '../diagnostics/diagnostic.js';
import { loadProject } from '../project/project.js';
import { TypeCheck } from '../project/type-check.js';
import { describeSurface } from './describe-surface.js';
import type { Reply, Request } from './thread.js';

const { isReused } = workerData as { isReused: boolean };
const types = new TypeCheck(isReused);
let previous: ts.Program | undefined;

function inspect(options: Request['options']): Reply {
  try {
    const project = loadProject({ ...options, onProgress() {} }, { previous });
    previous = project.program;
    Array.from(types.run(project));
    return { surface: describeSurface(project) };
  } catch (error) {
    if (!(error instanceof ClosurizeError)) throw error;
    return { failure: { diagnostics: error.diagnostics, exitCode: error.exitCode } };
  }
}

parentPort![isReused ? 'on' : 'once']('message', ({ options, replyTo }: Request) => {
  replyTo.postMessage(inspect(options));
  replyTo.close();
});
