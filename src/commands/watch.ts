import { once } from 'node:events';
import path from 'node:path';
import { buildProject, type BuildResult } from '../build.js';
import { releaseSignals } from '../output/hold-signals.js';
import { resolveOptions, type Options, type ResolvedOptions } from '../project/options/options.js';
import { writtenFiles } from '../project/package/output-record.js';
import { findUp, isAssetPath, isInside } from '../project/paths.js';
import { loadProject, type Project } from '../project/project.js';
import { TypeCheck } from '../project/typescript/type-check.js';
import { Stopwatch } from '../stopwatch.js';

export type WatchEvent =
  { kind: 'built'; result: BuildResult; milliseconds: number } | { kind: 'failed'; error: unknown };

export interface Watcher {
  /** Stops watching, once the build under way has ended. */
  close(): Promise<void>;
}

/** Editors save in several steps, and a checkout changes many files. */
const QUIET_MILLISECONDS = 60;

/** A file like this may matter even though the last build did not read it: it may be what was missing. */
const POSSIBLE_INPUT = /(^|[\\/])[^.\\/][^\\/]*\.([cm]?[jt]sx?|json|html?|vue)$/;

function affectsBuild(changed: readonly string[], options: ResolvedOptions, project: Project | undefined): boolean {
  const [inputs, folders] = [project?.inputFiles ?? [], project?.targets.folders ?? [options.outDir]];
  const written = folders.flatMap(writtenFiles);
  const onlyOutput = folders.filter((folder) => inputs.length > 0 && !inputs.some((input) => isInside(folder, input)));
  const isOutput = (file: string): boolean =>
    file === options.nameCache || written.includes(file) || onlyOutput.some((folder) => isInside(folder, file));
  return changed.some(
    (file) => inputs.includes(file) || ((POSSIBLE_INPUT.test(file) || isAssetPath(file)) && !isOutput(file)),
  );
}

/**
 * Builds now and after each change, whether or not the last build failed. Options given as a function are read
 * again for each build. Resolves after the first build.
 */
export async function watch(
  options: Options | (() => Options | Promise<Options>),
  listener: (event: WatchEvent) => void,
): Promise<Watcher> {
  const readOptions = async (): Promise<ResolvedOptions> =>
    resolveOptions(typeof options === 'function' ? await options() : options);
  let current = await readOptions();
  let project: Project | undefined;
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();
  const changed: string[] = [];
  const types = new TypeCheck(true);

  const root = path.dirname(findUp(current.cwd, 'package.json') ?? path.join(current.cwd, 'package.json'));
  const isSkipped = (file: string): boolean =>
    isInside(root, file) && /(^|[\\/])(node_modules|\.git)([\\/]|$)/.test(path.relative(root, file));
  const chokidar = await import('chokidar');
  const files = chokidar.watch(root, { ignoreInitial: true, ignorePermissionErrors: true, ignored: isSkipped });
  const watchOutsideRoot = (paths: readonly string[]): void =>
    void files.add(paths.filter((at) => !isInside(root, at)));

  async function attempt(): Promise<WatchEvent> {
    await releaseSignals();
    const start = performance.now();
    try {
      current = await readOptions();
      watchOutsideRoot(current.entries);
      const stopwatch = new Stopwatch(current.onProgress);
      stopwatch.start('load');
      project = loadProject(current, { previous: project?.program });
      watchOutsideRoot(project.inputFiles);
      const result = await buildProject(project, stopwatch, types);
      return { kind: 'built', result, milliseconds: performance.now() - start };
    } catch (error) {
      return { kind: 'failed', error };
    }
  }

  async function rebuildIfAffected(): Promise<void> {
    if (!files.closed && affectsBuild(changed.splice(0), current, project)) listener(await attempt());
  }

  files.on('all', (_event, file) => {
    changed.push(path.resolve(file));
    clearTimeout(timer);
    timer = setTimeout(() => (queue = queue.then(rebuildIfAffected)), QUIET_MILLISECONDS);
  });
  files.on('error', (error) => listener({ kind: 'failed', error }));
  await once(files, 'ready');
  queue = queue.then(attempt).then(listener);
  await queue;
  return {
    async close() {
      clearTimeout(timer);
      await files.close();
      await queue;
    },
  };
}
