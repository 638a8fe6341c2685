import { MARKER_SCRIPT, markerModule } from '../closure/shield-modules.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { entrySubjects, externsOfEntries } from '../externs/entry-externs.js';
import { publicNamesOf } from '../externs/write-externs.js';
import type { Verdicts } from '../names/verdicts.js';
import { assumedGlobals } from '../output/convert.js';
import type { Format } from '../project/options/options.js';
import type { Project } from '../project/project.js';
import { annotateModule, printSharedTypes, type Shared } from './annotate-module.js';
import { closureLibraryOf, flagsFile, propertyMapFile, shippedFile, wrapperFile } from './compiler-setup.js';
import { emitSources } from './emit-source.js';
import {
  entryExports,
  exportsModule,
  exportStatements,
  exportVariables,
  keepExportsLive,
} from './modules/entry-exports.js';
import { finishModules } from './finish-modules.js';
import { importOrderWarnings } from './modules/import-order.js';
import type { JoinedScript } from './modules/joined-scripts.js';
import { PATHS, type AnnotatedFile } from './layout.js';
import { keepImportsLive } from './modules/live-imports.js';
import { NO_TYPE_CHECK, typeCheckWouldCrash } from './lower/lowered-async.js';
import { settleStarExports } from './modules/module-exports.js';
import { buildModuleGraph } from './modules/module-graph.js';
import { SharedTypes } from './modules/module-names.js';
import { OutsideWorld } from './outside-world.js';
import { ambientNames, namesToKeep, programExterns } from './program-externs.js';
import { chooseSpellings } from './spellings.js';
import { storedNames } from './stored-names.js';

export interface Annotated {
  files: AnnotatedFile[];
  /** What the stock compiler will write. */
  format: Format;
  warnings: Diagnostic[];
}

/** A plain script runs anywhere, so it is the choice unless the code needs a module system. */
function defaultFormat(project: Project, world: OutsideWorld): Format {
  if (world.usesMeta) return 'esm';
  const needsLoader = [...world.packages.keys()].some((specifier) => !world.globalOf(specifier));
  return !needsLoader ? 'iife' : project.manifest.type === 'module' ? 'esm' : 'cjs';
}

export function annotateProject(
  project: Project,
  scripts: readonly JoinedScript[],
  verdicts: Verdicts,
  wanted: Format | undefined,
): Annotated {
  const publicNames = publicNamesOf(entrySubjects(project));
  const spellings = chooseSpellings(project, verdicts, scripts, publicNames);
  const graph = buildModuleGraph(project, emitSources(project, scripts, verdicts, spellings));
  const world = new OutsideWorld(project);
  const ambient = ambientNames(project);
  const library = closureLibraryOf(project);
  const types = new SharedTypes(project, graph, ambient);
  const shared: Shared = { project, graph, world, ambient, types, publicNames, spellings, goog: library.goog };

  // A module that is not compiled must not make the program load a package.
  const edits = [...graph.bySource.values()].map((module) =>
    annotateModule(module.isCompiled ? shared : { ...shared, world: new OutsideWorld(project) }, module),
  );
  edits.forEach(settleStarExports);
  keepImportsLive(edits, graph);
  const sharedTypes = printSharedTypes(shared);
  const format = wanted ?? defaultFormat(project, world);
  const exports = entryExports(project, graph);
  if (format === 'esm') for (const edit of edits) keepExportsLive(edit, exports);

  const kept = namesToKeep(shared, verdicts);
  const renamed = new Map([...spellings.free].filter(([spelling]) => !kept.has(spelling)));
  const spelled = new Set(renamed.keys());
  const pinned = storedNames(graph, spelled);
  const modules = finishModules(edits, spelled, pinned);
  const variables = [...world.variables(format), ...exportVariables(exports, format)];
  const externs = [
    shippedFile('platform.js', PATHS.platform),
    { path: PATHS.externs, text: programExterns(shared, variables, kept) },
    ...[...externsOfEntries(project)].map(([{ name }, text]) => ({ path: `${name}.externs.js`, text })),
  ];
  const leading = [
    ...library.files,
    { path: PATHS.marker, text: markerModule(pinned) },
    ...(graph.order.some(({ isScript }) => isScript) ? [{ path: PATHS.scriptMarker, text: MARKER_SCRIPT }] : []),
    shippedFile('runtime.js', PATHS.runtime),
  ];
  // The compiler moves each stand-in to the first import of it, where a `require` runs in tsc's output too.
  const trailing = [...world.standIns(format), ...(exports.length ? [exportsModule(project, exports, format)] : [])];
  const { before, after } = exportStatements(exports, format);
  const hashbang = /^#!.*/.exec(project.entries[0]!.file.text)?.[0];
  const pathsOf = (files: readonly { path: string }[]): string[] => files.map((file) => file.path);
  const inputs = [...library.given, ...pathsOf([...leading, ...graph.inputs, types.place, ...trailing])];
  const crash = typeCheckWouldCrash(project, graph);
  const files = [
    ...modules,
    sharedTypes,
    ...externs,
    ...leading,
    ...trailing,
    propertyMapFile(project, graph, renamed, kept),
    wrapperFile(format, hashbang, [...world.prelude(format), ...before], after),
    flagsFile(project, pathsOf(externs), inputs, crash ? [NO_TYPE_CHECK] : []),
  ];
  const read = [...world.packages.values()].filter(({ names }) => names.size).map(({ specifier }) => specifier);
  const warnings = {
    iife: () => assumedGlobals(project, read, format),
    esm: () => importOrderWarnings(shared),
    cjs: () => [],
  };
  return { files, format, warnings: [...warnings[format](), ...(crash ? [crash] : [])] };
}
