import { ClosurizeError } from '../diagnostics/diagnostic.js';
import { entrySubjects, externsOfEntries } from '../externs/entry-externs.js';
import { publicNamesOf } from '../externs/write-externs.js';
import type { Verdicts } from '../names/verdicts.js';
import type { Format } from '../project/options.js';
import type { Project } from '../project/project.js';
import { annotateModule, finishModule, printSharedTypes, type Shared } from './annotate-module.js';
import { flagsFile, propertyMapFile, shippedFile, wrapperFile } from './compiler-setup.js';
import { emitSources } from './emit-source.js';
import { entryExports, exportsModule, exportStatements, keepExportsLive } from './entry-exports.js';
import { PATHS, type AnnotatedFile } from './layout.js';
import { buildModuleGraph } from './module-graph.js';
import { SharedTypes } from './module-names.js';
import { OutsideWorld } from './outside-world.js';
import { ambientNames, programExterns } from './program-externs.js';
import { refuseUnsupportedSyntax, unsupported } from './unsupported.js';

export interface Annotated {
  files: AnnotatedFile[];
  /** What the stock compiler will write. */
  format: Format;
}

/** A plain script runs anywhere, so it is the choice unless the code needs a module system. */
function chooseFormat(project: Project, world: OutsideWorld, wanted: Format | undefined): Format {
  const [imported] = world.packages.values();
  if (wanted === 'iife' && imported) {
    const what = `an import of "${imported.specifier}" for the iife format`;
    throw new ClosurizeError([unsupported(imported.importedAt, what, 'pass --format esm or --format cjs')]);
  }
  if (wanted) return wanted;
  if (world.usesMeta) return 'esm';
  return !imported ? 'iife' : project.manifest.type === 'module' ? 'esm' : 'cjs';
}

export function annotateProject(project: Project, verdicts: Verdicts, wanted: Format | undefined): Annotated {
  refuseUnsupportedSyntax(project, wanted);
  const graph = buildModuleGraph(project, emitSources(project, verdicts));
  const world = new OutsideWorld();
  const publicNames = publicNamesOf(entrySubjects(project));
  const ambient = ambientNames(project);
  const shared: Shared = {
    project,
    graph,
    world,
    ambient,
    types: new SharedTypes(project, graph, ambient),
    publicNames,
  };

  // A module that is not compiled must not make the program load a package.
  const edits = [...graph.bySource.values()].map((module) =>
    annotateModule(module.isCompiled ? shared : { ...shared, world: new OutsideWorld() }, module),
  );
  const sharedTypes = printSharedTypes(project, shared.types);
  const format = chooseFormat(project, world, wanted);
  const exports = entryExports(project, graph);
  if (format === 'esm') for (const edit of edits) keepExportsLive(edit, exports);

  const externs = [
    shippedFile('platform.js', PATHS.platform),
    { path: PATHS.externs, text: programExterns(shared, verdicts) },
    ...[...externsOfEntries(project)].map(([{ name }, text]) => ({ path: `${name}.externs.js`, text })),
  ];
  const leading = [
    shippedFile('goog/base.js', PATHS.base),
    shippedFile('goog/goog.js', PATHS.goog),
    ...world.standIns(format),
  ];
  const trailing = exports.length ? [exportsModule(project, exports, format)] : [];
  const { before, after } = exportStatements(exports, format);
  const hashbang = /^#!.*/.exec(project.entries[0]!.file.text)?.[0];
  const pathsOf = (files: readonly { path: string }[]): string[] => files.map((file) => file.path);
  const files = [
    ...edits.flatMap(finishModule),
    sharedTypes,
    ...externs,
    ...leading,
    ...trailing,
    propertyMapFile(project, verdicts),
    wrapperFile(hashbang, [...world.prelude(format), ...before], after),
    flagsFile(project, pathsOf(externs), pathsOf([...leading, ...graph.inputs, shared.types.place, ...trailing])),
  ];
  return { files, format };
}
