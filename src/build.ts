import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { compile } from './compile.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import { externsOfEntries } from './externs/entry-externs.js';
import { decideNames } from './names/verdicts.js';
import { withBuiltNames } from './output/built-names.js';
import { emitDeclarations } from './output/declarations.js';
import { extensionOf, toFormat } from './output/formats.js';
import { readNameCache, writeNameCache } from './output/name-cache.js';
import { scriptFiles } from './output/script-files.js';
import { writeOutputs, type OutputFile } from './output/write.js';
import { checkProject } from './project/check.js';
import { resolveOptions, type Options } from './project/options.js';
import { loadProject, type Project } from './project/project.js';
import { Stopwatch } from './stopwatch.js';

export interface BuildResult {
  /** Every file written, by absolute path. */
  files: { path: string; bytes: number; gzipBytes: number }[];
  /** How many of the names that the sources declare are kept somewhere, and how many are renamed everywhere. */
  kept: number;
  renamed: number;
  inferred: string[];
  warnings: Diagnostic[];
  /** Milliseconds by phase. */
  timings: Record<string, number>;
}

function describeSurface(project: Project): OutputFile[] {
  const scripts = project.entries.flatMap((entry) =>
    project.options.formats.map((format) => ({ entry, format, path: entry.name + extensionOf(project, format) })),
  );
  const externs = [...externsOfEntries(project)].map(([{ name }, text]) => ({ path: `${name}.externs.js`, text }));
  return [...emitDeclarations(project, scripts), ...externs];
}

export async function buildProject(
  project: Project,
  watch = new Stopwatch(project.options.onProgress),
): Promise<BuildResult> {
  const { options } = project;
  const cache = readNameCache(options.nameCache);

  watch.start('check');
  checkProject(project);

  watch.start('names');
  const verdicts = decideNames(project, { skipsUnused: true });

  let files: OutputFile[] = [];
  const { chunks, markers, names, ...compiled } = await compile(project, verdicts, cache, watch, () =>
    files.push(...describeSurface(project)),
  );

  watch.start('finish');
  const warnings = [...project.warnings, ...verdicts.warnings, ...compiled.warnings];
  const scripts = await Promise.all(
    options.formats.map((format) => toFormat(project, chunks, format, markers, warnings)),
  );
  files.unshift(...scripts.flat().flatMap((script) => scriptFiles(project, script)));
  files = withBuiltNames(files, project.globalName);

  watch.start('write');
  const key = `build ${options.formats.join()} ${project.entries.map(({ name }) => name).join()}`;
  writeOutputs({ outDir: options.outDir, files, inputs: project.inputFiles, key });
  if (options.nameCache && !options.debug) {
    writeNameCache(options.nameCache, new Map([...cache, ...[...names].map(([{ id }, name]) => [id, name] as const)]));
  }

  return {
    files: files.map((file) => ({
      path: path.join(options.outDir, file.path),
      bytes: Buffer.byteLength(file.text),
      gzipBytes: gzipSync(file.text).length,
    })),
    kept: verdicts.keep.size,
    renamed: verdicts.rename.size,
    inferred: project.inferred,
    warnings,
    timings: watch.stop(),
  };
}

/** Compiles a project, and writes its scripts, declarations and externs. */
export async function build(options: Options = {}): Promise<BuildResult> {
  const resolved = resolveOptions(options);
  const watch = new Stopwatch(resolved.onProgress);
  watch.start('load');
  return buildProject(loadProject(resolved), watch);
}
