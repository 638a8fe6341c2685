// The app plugins' whole work: analyse all chunks together, run Closure, minify, and name the files anew. Nothing is
// changed here. The caller gets all of the changes or none, so no chunk is ever renamed without the others.
import path from 'node:path';
import { packageTag, runBackEnd, unusedPrefix } from '../back-end.js';
import { markersWith } from '../closure/markers.js';
import { ClosurizeError, warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { forHost } from '../diagnostics/for-host.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { decideBundleNames } from '../names/bundle.js';
import { renderCauses } from '../names/render.js';
import type { Renamed } from '../names/verdict.js';
import { readNameCache, writeNameCache } from '../output/name-cache.js';
import { resolveOptions, type ResolvedOptions } from '../project/options/options.js';
import { isFile } from '../project/paths.js';
import { readText } from '../project/read-text.js';
import { findTemplateFiles } from '../project/template-files.js';
import { Stopwatch } from '../stopwatch.js';
import { textOf, Unsuitable, type Bundle, type Changes, type Log } from './bundle.js';
import { changesFor, finishChunk } from './changes.js';
import { shieldVariables } from './cycles.js';
import { sharedOptions, type AppOptions } from './options.js';
import { namesInPages, type Page } from './pages.js';
import { prepare, type Module, type Program } from './prepare.js';
import { renderSizes, sizesOf, totalOf } from './report.js';
import { causesForBundle, remedyForBundle, warningsForBundle } from './wording.js';

interface Job {
  bundle: Bundle;
  options: ResolvedOptions;
  explain: boolean;
  quick: boolean;
  templates: Page[];
  /** New names from earlier builds, by property id. */
  previous: ReadonlyMap<string, string>;
  log: Log;
}

interface Optimised {
  changes: Changes;
  names: Map<Renamed, string>;
  kept: number;
  warnings: Diagnostic[];
}

function pagesOf({ assets, outDir }: Bundle): Page[] {
  const pages = [...assets].filter(([fileName]) => /\.x?html?$/.test(fileName));
  return pages.map(([fileName, content]) => ({ file: path.resolve(outDir, fileName), html: textOf(content) }));
}

/** A scope for the `guest` names, which must differ from those of any other bundle that runs in the same page. */
function bundleTag({ root }: Bundle, { modules }: Program): string {
  const manifest = path.join(root, 'package.json');
  const name = isFile(manifest) ? /"name"\s*:\s*"(.*?)"/.exec(readText(manifest))?.[1] : undefined;
  return packageTag(`${name ?? ''}/${(modules.find(({ isEntry }) => isEntry) ?? { fileName: '' }).fileName}`);
}

function refuseCompressedCopies({ chunks, assets }: Bundle): void {
  const copies = chunks.flatMap(({ fileName }) => ['.gz', '.br', '.zst'].map((extension) => fileName + extension));
  const copy = copies.find((fileName) => assets.has(fileName));
  if (copy)
    throw new Unsuitable(`another plugin has already made ${copy}, which would keep the old names`, {
      remedy: 'compress the files after they are written',
    });
}

async function optimise({ bundle, options, explain, quick, templates, previous, log }: Job): Promise<Optimised> {
  if (bundle.obstacle) throw bundle.obstacle;
  refuseCompressedCopies(bundle);
  const markers = markersWith(unusedPrefix(bundle.chunks.map(({ code }) => code)));
  const { prefix } = markers;

  log.progress('finding the names that can change…');
  const withMaps = bundle.chunks.some(({ map }) => map);
  const program = prepare(bundle, prefix, withMaps);
  const decided = decideBundleNames(program.modules, {
    prefix,
    resolve: program.resolve,
    keep: options.keep,
    keepNames: options.keepNames || bundle.keepsNames,
    keepPackages: options.keepPackages,
    followsValues: !quick,
    named: namesInPages([...pagesOf(bundle), ...templates]),
  });
  if (explain) log.info(renderCauses(causesForBundle(decided.causes()), options.cwd));

  if (!quick) log.progress('optimising with Closure Compiler…');
  const rewritten = (modules: Module[]): (Module & { entry: boolean })[] =>
    decided.apply(modules).map((module) => ({
      ...module,
      ...(module.isInCycle && shieldVariables(module, prefix)),
      entry: module.isEntry,
    }));
  const chunks = rewritten(
    program.modules.map((module) => (bundle.dropsMaps ? { ...module, maps: undefined } : module)),
  );
  const optimised = await runBackEnd(
    { chunks, properties: decided.properties, keep: decided.taken, pinned: decided.pinned },
    {
      options: quick ? { ...options, level: 'simple' } : options,
      markers,
      syntaxTarget: program.syntaxTarget,
      naming: { packageTag: bundleTag(bundle, program), previous, debug: options.debug },
      watch: new Stopwatch(() => {}),
      withMaps: async () => (bundle.dropsMaps ? rewritten(program.modules) : chunks),
      remedyForRejection: `names are still renamed; for the smallest output, rewrite it or make its module external${withMaps ? '' : '; with source maps on, this message says where it is'}`,
    },
  );

  const finished = await Promise.all(
    optimised.chunks.map((module) =>
      finishChunk(bundle, program, bundle.dropsMaps ? { ...module, maps: undefined } : module, markers),
    ),
  );
  return {
    changes: changesFor(bundle, finished),
    names: optimised.names,
    kept: decided.keep.size,
    warnings: [...warningsForBundle(decided.warnings, bundle.outDir), ...optimised.warnings],
  };
}

function explainFailure(error: unknown): Diagnostic {
  const unchanged = (reason: string, details: Unsuitable['details']): Diagnostic =>
    warning('bundle-unchanged', `the bundler's output is left as it was: ${reason}`, details);
  if (error instanceof Unsuitable) return unchanged(error.message, error.details);
  const [first] = error instanceof ClosurizeError ? error.diagnostics : [];
  if (first && first.code !== 'invalid-output')
    return unchanged(first.message, { span: first.span, remedy: remedyForBundle(first) });
  const trace = process.env.CLOSURIZE_TRACE ? `\n${(error as Error).stack}` : '';
  const remedy = `this is a bug in closurize: please report it, with the trace that CLOSURIZE_TRACE=1 prints${trace}`;
  return unchanged((error as Error).message, { remedy });
}

async function run(job: Job): Promise<Changes | undefined> {
  const { bundle, options, log } = job;
  const start = performance.now();
  const warn = (diagnostic: Diagnostic): void => log.warn(renderDiagnostic(diagnostic, options.cwd));
  const optimised = await optimise(job).catch((error: unknown) => warn(explainFailure(error)));
  if (!optimised) return undefined;

  const { changes, names, kept } = optimised;
  const rows = bundle.chunks.map(({ fileName, code }) => ({
    fileName: changes.rehash(fileName),
    before: sizesOf(code),
    after: sizesOf(changes.chunks.get(fileName)!.code),
  }));
  const { before, after } = totalOf(rows);
  optimised.warnings.forEach(warn);
  if (!options.debug && (after.raw >= before.raw || after.gzip > before.gzip)) {
    const which = rows.length > 1 ? `the ${rows.length} scripts` : bundle.chunks[0]!.fileName;
    const counts = `names: ${names.size} renamed, ${kept} kept`;
    const hint = kept && !job.explain && !bundle.isWorker ? ' (explain: true says why)' : '';
    log.info(`left ${which} unchanged, since the optimised code is no smaller; ${counts}${hint}`);
    return undefined;
  }

  if (options.nameCache && !options.debug) {
    // Read again, since a worker's build or another output may have added to it in the meantime.
    const chosen = [...names].map(([{ id }, name]) => [id, name] as const);
    writeNameCache(options.nameCache, new Map([...readNameCache(options.nameCache), ...chosen]));
  }
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const saved = Math.round(100 * (1 - after.gzip / before.gzip));
  const gain = saved < 0 ? `${-saved}% larger` : `${saved}% smaller`;
  log.info(`${gain} after gzip; names: ${names.size} renamed, ${kept} kept; took ${seconds} s\n${renderSizes(rows)}`);
  return changes;
}

/** The changes that make a bundle smaller. With none it stays as it is, and the log says why. Wrong settings throw. */
export async function optimiseBundle(bundle: Bundle, given: AppOptions, log: Log): Promise<Changes | undefined> {
  const { explain = false, quick = false } = given;
  const cwd = path.resolve(bundle.root, given.cwd ?? '.');
  try {
    const options = resolveOptions({ ...sharedOptions(given), cwd });
    const templates = findTemplateFiles(options).map((file) => ({ file, html: readText(file) }));
    const previous = readNameCache(options.nameCache);
    if (bundle.chunks.length) return await run({ bundle, options, explain, quick, templates, previous, log });
    log.info('the output has no scripts to optimise');
    return undefined;
  } catch (error) {
    throw forHost(error, cwd);
  }
}
