import fs from 'node:fs';
import path from 'node:path';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import {
  rollup,
  type ManualChunkMeta,
  type OutputChunk,
  type OutputOptions,
  type RollupLog,
  type RollupOptions,
} from 'rollup';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Entry, Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { sideEffectsInBuild } from '../project/package/side-effects.js';
import { dataPlugins } from './data.js';
import { applyDefines } from './defines.js';
import { chunksByDirective } from './directives.js';
import type { Mapped } from '../syntax/edits.js';
import { revealImports } from './hidden-imports.js';
import { carryHints } from './hints.js';
import { addHolds, releaseHolds } from './shields.js';
import { inImportOrder } from './import-order.js';
import { legalComments } from './legal-comments.js';
import { linkError } from './link-error.js';
import { loweringPlugin } from './lowering.js';
import { settleMainTests } from './main-tests.js';
import { editsPlugin, remembered, type EditStep } from './module-edits.js';
import { moduleRanges, type ModuleRange } from './module-ranges.js';
import { nodeImportsPlugin } from './node-imports.js';
import { plainJavaScriptPlugins } from './plain-javascript.js';
import { platformTest } from './platforms.js';
import { keepSloppyMeaning } from './sloppy.js';
import {
  entryId,
  isScript,
  needsFacade,
  reshapeSources,
  sourcesPlugin,
  unresolved,
  type Asset,
  type Findings,
  type Modules,
} from './sources.js';

export type { Modules };

/** An ES module. Chunks import each other as `./<fileName>`, which no other string in the code spells. */
export interface Chunk extends Mapped {
  fileName: string;
  name: string;
  entry?: Entry;
  /** Where each module's code stands in `code` as the linker wrote it, in order. Later steps do not update this. */
  modules: ModuleRange[];
  /** Legal notices of the modules in the chunk. */
  notices: string[];
  /** Such as `use client`. They stand before the code. */
  directives: string[];
  /** The stylesheets and other assets that it imports, by specifier. */
  assets: ReadonlyMap<string, Asset>;
  /** For an entry, whether it could load other modules on another platform that the build writes for. */
  dependsOnPlatform: boolean;
  /** For a global script, the declarations that stand before the code. */
  globals?: string;
  /** What linking changes about its modules. */
  warnings: Diagnostic[];
}

function noticesIn(project: Project, chunk: OutputChunk): string[] {
  if (project.options.legalComments === 'none') return [];
  const notices = chunk.moduleIds.flatMap((id) => {
    const file = project.program.getSourceFile(id);
    if (file) return legalComments(file.text, file);
    return !id.includes('\0') && fs.existsSync(id) ? legalComments(readText(id)) : [];
  });
  return [...new Set(notices)];
}

function outputOptions(project: Project, { directives }: Findings, probe: string, withMaps: boolean): OutputOptions {
  let firstOf: Map<string, string> | undefined;
  const chunkOf = (id: string, meta: ManualChunkMeta): string | undefined => {
    const first = (firstOf ??= chunksByDirective(meta, directives) ?? new Map()).get(id);
    return first && path.relative(project.manifest.root, first.replace('\0', '')).replace(/\.\w+$|\.\.[\\/]/g, '');
  };
  return {
    format: 'es',
    dir: project.options.cwd,
    entryFileNames: `${probe}[name].js`,
    chunkFileNames: `${probe}chunk.js`,
    manualChunks: directives.size > 0 ? chunkOf : undefined,
    onlyExplicitManualChunks: true,
    // Rollup would otherwise move a shared module back into the empty chunk of its facade.
    experimentalMinChunkSize: project.entries.some(({ file }) => needsFacade(project, file)) ? 0 : 1,
    hoistTransitiveImports: false,
    generatedCode: { preset: 'es2015', symbols: false },
    importAttributesKey: 'with',
    sourcemap: withMaps && 'hidden',
    sourcemapExcludeSources: true,
  };
}

function editSteps(project: Project, modules: Modules, findings: Findings, probe: string): EditStep[] {
  return [
    reshapeSources(project, modules, findings),
    (code, id, parse) => revealImports(project, code, id, parse),
    carryHints(project, probe),
    (code, _id, parse) => applyDefines(code, project.options.define, parse),
    ...(project.options.level === 'whitespace'
      ? []
      : [remembered(addHolds(probe), probe, project.program.getSourceFile)]),
  ];
}

async function bundle(project: Project, modules: Modules, probe: string, withMaps: boolean): Promise<Chunk[]> {
  const findings: Findings = { globals: new Map(), assets: new Map(), directives: new Map(), warnings: new Map() };
  const hasSideEffects = sideEffectsInBuild(project);
  let graph!: ManualChunkMeta;
  const options: RollupOptions = {
    input: Object.fromEntries(project.entries.map(({ file }, at) => [`entry${at}`, entryId(project, file)])),
    plugins: [
      nodeImportsPlugin(project, modules),
      sourcesPlugin(project, modules, findings, { probe, hasSideEffects }),
      ...dataPlugins(project, (id) => modules.has(id), withMaps),
      editsPlugin([keepSloppyMeaning(`${probe}_`), settleMainTests(project, probe, findings.warnings)], withMaps),
      ...(await plainJavaScriptPlugins(project)),
      loweringPlugin(project, (id) => modules.has(id), withMaps),
      editsPlugin(editSteps(project, modules, findings, probe), withMaps),
      {
        name: 'graph',
        resolveId: (specifier, importer, { custom }) => (custom ? null : unresolved(project, specifier, importer!)),
        buildEnd() {
          graph = { getModuleIds: this.getModuleIds, getModuleInfo: this.getModuleInfo };
        },
      },
    ],
    preserveEntrySignatures: 'strict',
    makeAbsoluteExternalsRelative: false,
    moduleContext: (id) =>
      project.entries.some(({ file }) => isScript(file)) && modules.has(id) ? 'globalThis' : undefined,
    treeshake: project.options.level !== 'whitespace' && { correctVarValueBeforeDeclaration: true },
    logLevel: 'silent',
  };
  const { output } = await (await rollup(options)).generate(outputOptions(project, findings, probe, withMaps));
  const chunks = output.filter((file) => file.type === 'chunk');
  const prelude = [...findings.globals].map(([name, kind]) => `${kind} ${name};`).join('');
  const dependsOnPlatform = platformTest(project, graph.getModuleInfo);
  return chunks.flatMap((linked) => {
    const entry = linked.isEntry ? project.entries[Number(linked.name.slice('entry'.length))] : undefined;
    const sources = linked.map?.sources.map((source) => path.resolve(project.options.cwd, source));
    const ids = [linked.facadeModuleId ?? '', ...linked.moduleIds];
    const imported = [...linked.imports, ...linked.dynamicImports];
    const chunk: Chunk = {
      fileName: linked.fileName,
      name: entry?.name ?? path.basename(linked.name),
      entry,
      code: releaseHolds(linked.code, probe).replace(/^#!/, '//'),
      maps: linked.map ? [{ ...linked.map, sources } as SourceMapInput] : undefined,
      modules: moduleRanges(linked),
      notices: noticesIn(project, linked),
      directives: [...new Set(ids.flatMap((id) => findings.directives.get(id) ?? []))],
      assets: new Map([...findings.assets].filter(([specifier]) => imported.includes(specifier))),
      warnings: linked.moduleIds.flatMap((id) => findings.warnings.get(id) ?? []),
      dependsOnPlatform: entry !== undefined && dependsOnPlatform(entryId(project, entry.file)),
      globals: entry && isScript(entry.file) ? prelude : undefined,
    };
    return inImportOrder(chunk, linked, { chunks, infoOf: graph.getModuleInfo, hasSideEffects, probe });
  });
}

/** Joins the emitted modules, and the plain JavaScript that they import, into chunks. `probe` names an opaque call. */
export async function link(project: Project, modules: Modules, probe: string, withMaps: boolean): Promise<Chunk[]> {
  try {
    return await bundle(project, modules, probe, withMaps);
  } catch (error) {
    // Only the maps can tell where in its source an edited module went wrong.
    if (!withMaps && (error as RollupLog).loc) return link(project, modules, probe, true);
    throw linkError(error, (id) => modules.get(id)?.map);
  }
}
