import fs from 'node:fs';
import path from 'node:path';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import { rollup, type OutputChunk, type Plugin, type RollupOptions } from 'rollup';
import ts from '#typescript';
import { inputError } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { HELPERS_ID, type EmittedModule } from '../emit/emit.js';
import type { Entry, Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { sideEffectsTest } from '../project/side-effects.js';
import { conversionsPlugin } from './conversions.js';
import { definesPlugin } from './defines.js';
import type { Mapped } from './edits.js';
import { liftGlobals } from './global-script.js';
import { legalComments } from './legal-comments.js';
import { linkError } from './link-error.js';
import { moduleRanges, type ModuleRange } from './module-ranges.js';
import { openNamespaces } from './namespaces.js';
import { plainJavaScriptPlugins } from './plain-javascript.js';

/** An ES module. Chunks import each other as `./<fileName>`. */
export interface Chunk extends Mapped {
  fileName: string;
  name: string;
  entry?: Entry;
  /** Where each module's code stands in `code` as the linker wrote it, in order. Later steps do not update this. */
  modules: ModuleRange[];
  /** Legal notices of the modules in the chunk. */
  notices: string[];
  /** For a global script, the declarations that stand before the code. */
  globals?: string;
}

export type Modules = ReadonlyMap<string, EmittedModule>;

const SCRIPT_PREFIX = '\0script:';
const isScript = (file: ts.SourceFile): boolean => !ts.isExternalModule(file) && !file.fileName.endsWith('.json');

export function assignsExports(file: ts.SourceFile): boolean {
  return file.statements.some((statement) => ts.isExportAssignment(statement) && statement.isExportEquals);
}

function unresolved(project: Project, specifier: string, importer: string): never {
  const find = (node: ts.Node): ts.Node | undefined =>
    ts.isStringLiteralLike(node) && node.text === specifier ? node : ts.forEachChild(node, find);
  const file = project.program.getSourceFile(importer);
  const literal = file && find(file);
  const where = literal ? '' : `, imported by ${path.relative(project.options.cwd, importer.replace('\0', ''))}`;
  throw inputError('unresolved-import', `cannot find ${JSON.stringify(specifier)}${where}`, {
    span: literal && spanOf(literal),
    remedy: 'install it, correct the path, or keep it as an import with --external',
  });
}

function sourcesPlugin(
  project: Project,
  modules: Modules,
  globals: Map<string, 'var' | 'let'>,
  needsPlugins: () => void,
): Plugin {
  const hasSideEffects = sideEffectsTest();
  const scripts = [...project.sources].filter(isScript).map((file) => file.fileName);
  const entries = new Set(project.entries.map(({ file }) => file.fileName));
  const areGlobal = project.entries.some(({ file }) => isScript(file));
  return {
    name: 'sources',
    resolveId(specifier, importer) {
      if (!importer || specifier === HELPERS_ID || importer.startsWith(SCRIPT_PREFIX)) return specifier;
      if (specifier.startsWith('\0')) return null;
      if (project.isExternal(specifier)) return false;
      const file = modules.has(importer) ? project.resolveSource(specifier, importer) : undefined;
      if (file?.fileName.endsWith('.json') !== false) needsPlugins();
      if (!file) return null;
      return { id: file.fileName, moduleSideEffects: entries.has(file.fileName) || hasSideEffects(file.fileName) };
    },
    load(id) {
      if (id.startsWith(SCRIPT_PREFIX)) {
        const own = id.slice(SCRIPT_PREFIX.length);
        const needed = scripts.filter((file) => file === own || !entries.has(file));
        return needed.map((file) => `import ${JSON.stringify(file)};`).join('\n');
      }
      const file = project.program.getSourceFile(id);
      // TypeScript allows comments and trailing commas in a JSON module.
      if (file && id.endsWith('.json')) return JSON.stringify(ts.convertToObject(file as ts.JsonSourceFile, []));
      const module = modules.get(id);
      return module && { ...module, syntheticNamedExports: !!file && assignsExports(file) && !entries.has(id) };
    },
    transform(code, id) {
      if (!modules.has(id)) return null;
      if (areGlobal && scripts.includes(id)) return liftGlobals(code, globals).forRollup();
      return project.options.level === 'advanced' ? openNamespaces(code)?.forRollup() : null;
    },
  };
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

const NEEDS_PLUGINS = new Error('plain JavaScript is bundled');

async function bundle(
  project: Project,
  modules: Modules,
  probe: string,
  withMaps: boolean,
  plugins?: Plugin[],
): Promise<Chunk[]> {
  const globals = new Map<string, 'var' | 'let'>();
  const idOf = ({ file }: Entry): string => (isScript(file) ? SCRIPT_PREFIX : '') + file.fileName;
  const needsPlugins = (): void => {
    if (!plugins) throw NEEDS_PLUGINS;
  };
  const options: RollupOptions = {
    input: Object.fromEntries(project.entries.map((entry, at) => [`entry${at}`, idOf(entry)])),
    plugins: [
      sourcesPlugin(project, modules, globals, needsPlugins),
      ...(plugins ?? []),
      definesPlugin(project.options.define),
      conversionsPlugin(probe),
      {
        name: 'unresolved',
        resolveId: (specifier, importer, { custom }) => (custom ? null : unresolved(project, specifier, importer!)),
      },
    ],
    preserveEntrySignatures: 'strict',
    makeAbsoluteExternalsRelative: false,
    moduleContext: (id) =>
      project.entries.some(({ file }) => isScript(file)) && modules.has(id) ? 'globalThis' : undefined,
    treeshake: project.options.level !== 'whitespace' && { correctVarValueBeforeDeclaration: true },
    logLevel: 'silent',
  };
  const { output } = await (
    await rollup(options)
  ).generate({
    format: 'es',
    dir: project.options.cwd,
    entryFileNames: '[name].js',
    chunkFileNames: 'chunk-[name].js',
    hoistTransitiveImports: false,
    generatedCode: { preset: 'es2015', symbols: false },
    importAttributesKey: 'with',
    sourcemap: withMaps && 'hidden',
    sourcemapExcludeSources: true,
  });
  const prelude = [...globals].map(([name, kind]) => `${kind} ${name};`).join('');
  return output.flatMap((chunk) => {
    if (chunk.type !== 'chunk') return [];
    const entry = chunk.isEntry ? project.entries[Number(chunk.name.slice('entry'.length))] : undefined;
    const sources = chunk.map?.sources.map((source) => path.resolve(project.options.cwd, source));
    return {
      fileName: chunk.fileName,
      name: entry?.name ?? chunk.name,
      entry,
      code: chunk.code.replace(/^#!/, '//'),
      maps: chunk.map ? [{ ...chunk.map, sources } as SourceMapInput] : undefined,
      modules: moduleRanges(chunk),
      notices: noticesIn(project, chunk),
      globals: entry && isScript(entry.file) ? prelude : undefined,
    };
  });
}

/** Joins the emitted modules, and the plain JavaScript that they import, into chunks. `probe` names an opaque call. */
export async function link(project: Project, modules: Modules, probe: string, withMaps: boolean): Promise<Chunk[]> {
  try {
    return await bundle(project, modules, probe, withMaps).catch(async (error: unknown) => {
      if (error !== NEEDS_PLUGINS) throw error;
      return bundle(project, modules, probe, withMaps, await plainJavaScriptPlugins(project));
    });
  } catch (error) {
    throw linkError(project, error, (id) => modules.get(id)?.map);
  }
}
