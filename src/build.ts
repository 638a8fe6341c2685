import { gzipSync } from 'node:zlib';
import { compile } from './compile.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import { Inspector } from './inspect/inspector.js';
import type { CauseCost } from './names/causes.js';
import { withBuiltNames } from './output/built-names.js';
import { duplicatedState, schedule, type Scheduled } from './output/compilations.js';
import { readNameCache, writeNameCache } from './output/name-cache.js';
import { otherFiles, renderScripts } from './output/render.js';
import { writeOutputs, type OutputFile } from './output/write.js';
import { checkSyntax } from './project/check.js';
import { resolveOptions, type Options } from './project/options.js';
import { loadProject, type Project } from './project/project.js';
import { Stopwatch } from './stopwatch.js';

export interface BuildResult {
  /** Every file written, by absolute path. */
  files: { path: string; bytes: number; gzipBytes: number }[];
  /** How many of the names that the sources declare are kept somewhere, and how many are renamed everywhere. */
  kept: number;
  renamed: number;
  /** The one place that keeps most names, if removing it would save more than a few percent. */
  costliest?: Pick<CauseCost, 'span' | 'text' | 'bytes'>;
  inferred: string[];
  warnings: Diagnostic[];
  /** Milliseconds by phase. */
  timings: Record<string, number>;
}

interface Scripts extends Pick<BuildResult, 'kept' | 'renamed' | 'costliest' | 'warnings'> {
  files: OutputFile[];
}

/** Compiles once for all platforms, unless what is bundled differs between them. Adds the new names to `names`. */
async function buildScripts(
  project: Project,
  names: Map<string, string>,
  watch: Stopwatch,
  meanwhile: () => void,
  pending?: Scheduled[],
): Promise<Scripts> {
  const compiled = await compile(project, names, watch, meanwhile);
  for (const [{ id }, name] of compiled.names) names.set(id, name);

  watch.start('finish');
  const sets = pending ?? schedule(project, compiled.chunks);
  const left = sets.filter(({ compiledFor }) => compiledFor !== project.platform);
  const served = sets.filter((set) => !left.includes(set));
  const rendered = await renderScripts(project, compiled, served);
  if (!pending) rendered.warnings.push(...duplicatedState(project, compiled.chunks, sets));
  rendered.warnings.push(...compiled.chunks.flatMap((chunk) => chunk.warnings));
  const next = left[0] && loadProject(project.options, { previous: project.program, platform: left[0].compiledFor });
  const others = next && (await buildScripts(next, names, watch, meanwhile, left));
  return {
    files: [...rendered.files, ...(others?.files ?? [])],
    kept: compiled.kept,
    renamed: compiled.renamed,
    costliest: compiled.costliest,
    warnings: [...compiled.warnings, ...rendered.warnings, ...(others?.warnings ?? [])],
  };
}

function distinct(warnings: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(warnings.map((each) => [JSON.stringify(each), each])).values()];
}

export async function buildProject(
  project: Project,
  watch = new Stopwatch(project.options.onProgress),
  inspector = new Inspector(),
): Promise<BuildResult> {
  const { options, targets } = project;
  const names = readNameCache(options.nameCache);

  checkSyntax(project);
  const [scripts, surface] = await inspector.beside(project, watch, (meanwhile) =>
    buildScripts(project, names, watch, meanwhile),
  );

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
