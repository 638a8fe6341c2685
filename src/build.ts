import { gzipSync } from 'node:zlib';
import { compile } from './compile.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import { inspectBeside } from './inspect/inspection.js';
import type { CauseCost } from './names/causes.js';
import { withBuiltNames } from './output/built-names.js';
import { duplicatedState, schedule } from './output/compilations.js';
import { readNameCache, writeNameCache } from './output/name-cache.js';
import { otherFiles, renderScripts } from './output/render.js';
import { writeOutputs, type OutputFile } from './output/write.js';
import { checkSyntax } from './project/typescript/check.js';
import { resolveOptions, type Options } from './project/options/options.js';
import { loadProject, type Project } from './project/project.js';
import { TypeCheck } from './project/typescript/type-check.js';
import { Stopwatch } from './stopwatch.js';

export interface BuildResult {
  /** Every file written, by absolute path. */
  files: { path: string; bytes: number; gzipBytes: number }[];
  /** How many of the names that the sources declare are kept somewhere, and how many are renamed everywhere. */
  kept: number;
  renamed: number;
  /** The one place that keeps most names, if removing it would save more than a few percent. */
  costliest?: Pick<CauseCost, 'span' | 'text' | 'bytes'>;
  /** Whether the analysis by value ran out of work, so that only the verdicts by name stand. */
  gaveUp?: boolean;
  inferred: string[];
  warnings: Diagnostic[];
  /** Milliseconds by phase. */
  timings: Record<string, number>;
}

interface Scripts extends Pick<BuildResult, 'kept' | 'renamed' | 'costliest' | 'gaveUp' | 'warnings'> {
  files: OutputFile[];
}

/** Compiles once for all platforms, unless what is bundled differs between them. Adds the new names to `names`. */
async function buildScripts(main: Project, names: Map<string, string>, watch: Stopwatch): Promise<Scripts> {
  const first = await compile(main, names, watch);
  const sets = schedule(main, first.chunks);
  const { kept, renamed, costliest, gaveUp } = first;
  const scripts: Scripts = {
    kept,
    renamed,
    costliest,
    gaveUp,
    files: [],
    warnings: duplicatedState(main, first.chunks, sets),
  };
  for (const platform of new Set([main.platform, ...sets.map(({ compiledFor }) => compiledFor)])) {
    const project = platform === main.platform ? main : loadProject(main.options, { previous: main.program, platform });
    const compiled = project === main ? first : await compile(project, names, watch);
    for (const [{ id }, name] of compiled.names) names.set(id, name);

    watch.start('finish');
    const served = sets.filter(({ compiledFor }) => compiledFor === platform);
    const rendered = await renderScripts(project, compiled, served);
    scripts.files.push(...rendered.files);
    scripts.warnings.push(
      ...compiled.warnings,
      ...compiled.chunks.flatMap((chunk) => chunk.warnings),
      ...rendered.warnings,
    );
  }
  return scripts;
}

function distinct(warnings: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(warnings.map((each) => [JSON.stringify(each), each])).values()];
}

export async function buildProject(
  project: Project,
  watch = new Stopwatch(project.options.onProgress),
  types = new TypeCheck(),
): Promise<BuildResult> {
  const { options, targets } = project;
  const names = readNameCache(options.nameCache);

  checkSyntax(project);
  const inspection = inspectBeside(project, watch, types);
  const scripts = await buildScripts(project, names, watch).catch(inspection.explainFailure);
  const surface = await inspection.result();

  watch.start('write');
  const files = writeOutputs({
    outDir: targets.folders[0]!,
    otherFolders: targets.folders.slice(1),
    files: [...withBuiltNames([...scripts.files, ...surface.files], project.globalName), ...otherFiles(project)],
    inputs: project.inputFiles,
    key: targets.keys[0]!,
    formerKeys: targets.keys.slice(1),
  });
  if (options.nameCache && !options.debug) writeNameCache(options.nameCache, names);

  return {
    files: files.map(({ path, text }) => ({ path, bytes: Buffer.byteLength(text), gzipBytes: gzipSync(text).length })),
    kept: scripts.kept,
    renamed: scripts.renamed,
    costliest: scripts.costliest,
    gaveUp: scripts.gaveUp,
    inferred: project.inferred,
    warnings: distinct([...project.warnings, ...surface.warnings, ...scripts.warnings]),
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
