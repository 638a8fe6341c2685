// Gives Rollup the emitted sources, and decides what each import leads to.
import path from 'node:path';
import type { Plugin } from 'rollup';
import ts from '#typescript';
import { inputError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { HELPERS_ID, type EmittedModule } from '../emit/emit.js';
import { strictJson } from '../project/json.js';
import { isInNodeModules } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { exportsOf } from '../surface/exports.js';
import { directivesOf } from './directives.js';
import { liftGlobals } from './global-script.js';
import type { EditStep } from './module-edits.js';
import { openNamespaces } from './namespaces.js';

export type Modules = ReadonlyMap<string, EmittedModule>;

/** What the plugins learn while Rollup loads the modules. */
export interface Findings {
  /** The globals that scripts declare. */
  globals: Map<string, 'var' | 'let'>;
  /** The assets that stay imports, by the specifier that stands for each until its place in the output is known. */
  assets: Map<string, Asset>;
  /** Of the modules that have any, by id. */
  directives: Map<string, string[]>;
  warnings: Map<string, Diagnostic[]>;
}

export interface Asset {
  file: string;
  /** Such as `?raw`, which is for the consumer's bundler. */
  query: string;
}

const SCRIPT_PREFIX = '\0script:';
const FACADE_PREFIX = '\0facade:';

export function isScript(file: ts.SourceFile): boolean {
  return !ts.isExternalModule(file) && !file.fileName.endsWith('.json');
}

/**
 * Whether an entry is written to several files of one format, of which a consumer's conditions choose one. Another
 * entry must load none of them, or its state would exist twice.
 */
export function needsFacade({ entries, targets }: Project, file: ts.SourceFile): boolean {
  if (entries.length === 1 || isScript(file) || assignsExports(file)) return false;
  const sets = targets.scripts.filter((set) => set.targets.some(({ source }) => source === file.fileName));
  return ['esm', 'cjs'].some((format) => sets.filter((set) => set.format === format && !set.isOptional).length > 1);
}

/** A global script is linked through a module that imports the scripts it needs, and a facade exports its entry again. */
export function entryId(project: Project, file: ts.SourceFile): string {
  return (isScript(file) ? SCRIPT_PREFIX : needsFacade(project, file) ? FACADE_PREFIX : '') + file.fileName;
}

export function assignsExports(file: ts.SourceFile): boolean {
  return file.statements.some((statement) => ts.isExportAssignment(statement) && statement.isExportEquals);
}

export function unresolved(project: Project, specifier: string, importer: string): never {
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

export function sourcesPlugin(
  project: Project,
  modules: Modules,
  { assets, directives }: Findings,
  { probe, hasSideEffects }: { probe: string; hasSideEffects: (file: string) => boolean },
): Plugin {
  const scripts = [...project.sources].filter(isScript).map((file) => file.fileName);
  const entries = new Set(project.entries.map(({ file }) => file.fileName));
  // A library goes through its consumer's bundler, which handles assets and reads directives.
  const isLibrary = project.entries.some(({ file }) => assignsExports(file) || exportsOf(project, file).length > 0);
  return {
    name: 'sources',
    resolveId(specifier, importer) {
      if (!importer || specifier === HELPERS_ID) return specifier;
      if (importer.startsWith(SCRIPT_PREFIX) || importer.startsWith(FACADE_PREFIX)) return specifier;
      if (specifier.startsWith('\0') || importer.startsWith('\0')) return project.isExternal(specifier) ? false : null;
      const external = project.externalName(specifier, importer);
      if (external !== undefined) return { id: external, external: true };
      const file =
        modules.has(importer) || !isInNodeModules(importer) ? project.resolveSource(specifier, importer) : undefined;
      if (file) return { id: file.fileName, moduleSideEffects: hasSideEffects(file.fileName) };
      const [, name, query] = /^([^?]*)(.*)$/s.exec(specifier)!;
      const asset = project.resolveAsset(name!, importer);
      if (!asset) return null;
      if (!isLibrary) {
        throw inputError(
          'link-failed',
          `${path.relative(project.options.cwd, asset)} is imported, and is not JavaScript`,
          {
            remedy: `leave such files to your bundler with --external '*${path.extname(asset)}'`,
          },
        );
      }
      const hex = Buffer.from(path.relative(project.manifest.root, asset) + query).toString('hex');
      assets.set(`${probe}asset${hex}`, { file: asset, query: query! });
      return { id: `${probe}asset${hex}`, external: true };
    },
    async load(id) {
      if (id.startsWith(FACADE_PREFIX)) {
        const own = id.slice(FACADE_PREFIX.length);
        const exported = (await this.load({ id: own })).hasDefaultExport ? ['*', '{ default }'] : ['*'];
        if (directives.has(own)) directives.set(id, directives.get(own)!);
        return exported.map((names) => `export ${names} from ${JSON.stringify(own)};`).join('\n');
      }
      if (id.startsWith(SCRIPT_PREFIX)) {
        const own = id.slice(SCRIPT_PREFIX.length);
        const needed = scripts.filter((file) => file === own || !entries.has(file));
        return needed.map((file) => `import ${JSON.stringify(file)};`).join('\n');
      }
      const file = project.program.getSourceFile(id);
      if (file && id.endsWith('.json')) return strictJson(id);
      const module = modules.get(id);
      return module && { ...module, syntheticNamedExports: !!file && assignsExports(file) && !entries.has(id) };
    },
    transform(code, id) {
      const own = id.endsWith('.json') || !(isLibrary || entries.has(id)) ? [] : directivesOf(code);
      if (own.length > 0) directives.set(id, own);
    },
  };
}

/** Brings what TypeScript emitted for a global script or a namespace into a form that can be linked and optimised. */
export function reshapeSources(project: Project, modules: Modules, { globals }: Findings): EditStep {
  const areGlobal = project.entries.some(({ file }) => isScript(file));
  return (code, id, parse) => {
    if (!modules.has(id)) return undefined;
    const file = project.program.getSourceFile(id);
    if (areGlobal && file && isScript(file)) return liftGlobals(code, globals, parse);
    return project.options.level === 'advanced' ? openNamespaces(code, parse) : undefined;
  };
}
