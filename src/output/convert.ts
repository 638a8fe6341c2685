// ES module chunks as CommonJS, an IIFE or UMD.
import remapping from '@jridgewell/remapping';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import MagicString from 'magic-string';
import { rollup, type InteropType, type OutputChunk, type Plugin, type RollupLog } from 'rollup';
import ts from '#typescript';
import type { Markers } from '../closure/markers.js';
import { inputError, warning, type ClosurizeError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { edited, type Mapped } from '../syntax/edits.js';
import type { Chunk } from '../link/link.js';
import { assignsExports } from '../link/sources.js';
import { isAssetPath } from '../project/paths.js';
import type { Project } from '../project/project.js';
import type { ScriptSet } from '../project/package/targets.js';
import { GETTER_EXPORT, IMPORT_META, interopOfImports, listForNode } from './commonjs.js';
import { composed } from './source-map.js';

export interface Conversion {
  project: Project;
  set: ScriptSet;
  markers: Markers;
  warnings: Diagnostic[];
}

export interface Converted extends Mapped {
  /** The chunks that it holds. */
  chunks: Chunk[];
  /** A statement to write after the minified code. */
  footer?: string;
}

const UNSUPPORTED = {
  'top-level await': (node: ts.Node): boolean =>
    (ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && !!node.awaitModifier)) &&
    !ts.findAncestor(node, ts.isFunctionLike),
  'a lazily loaded chunk': (node: ts.Node, project: Project): boolean =>
    node.parent &&
    ts.isCallExpression(node.parent) &&
    node.parent.expression.kind === ts.SyntaxKind.ImportKeyword &&
    (ts.isTemplateExpression(node) || (ts.isStringLiteralLike(node) && !project.isExternal(node.text))),
  'an import of an asset': (node: ts.Node): boolean =>
    ts.isStringLiteral(node) && ts.isImportDeclaration(node.parent) && isAssetPath(node.text),
};

export function unsupported({ project, set }: Conversion, what: keyof typeof UNSUPPORTED): ClosurizeError {
  const find = (node: ts.Node): ts.Node | undefined =>
    UNSUPPORTED[what](node, project) ? node : ts.forEachChild(node, find);
  const node = [...project.sources].map(find).find(Boolean);
  const [subject, remedy] = project.options.followsPackage
    ? [`the ${set.format} output that package.json names`, 'name an ES module in its place, or use --format esm']
    : [`--format ${set.format}`, 'use --format esm'];
  return inputError('format-unsupported', `${subject} cannot hold ${what}`, { span: node && spanOf(node), remedy });
}

export function globalFor({ options: { globals } }: Project, specifier: string): string {
  if (Object.hasOwn(globals, specifier)) return globals[specifier]!;
  const words = specifier
    .replace(/^node:/, '')
    .split(/[^\p{ID_Continue}$]+/u)
    .filter(Boolean);
  return words.map((word, at) => (at ? word[0]!.toUpperCase() + word.slice(1) : word)).join('');
}

/** A warning for each module whose global is only a guess. */
export function assumedGlobals(project: Project, specifiers: string[], format: ScriptSet['format']): Diagnostic[] {
  const subject = format === 'umd' ? 'in a page, the UMD script' : 'the IIFE';
  return specifiers
    .filter((specifier) => !Object.hasOwn(project.options.globals, specifier))
    .map((specifier) =>
      warning(
        'assumed-global',
        `${subject} reads ${JSON.stringify(specifier)} from the global ${globalFor(project, specifier)}`,
        { remedy: `name its global with --global ${specifier}=NAME, or include it with --bundle ${specifier}` },
      ),
    );
}

/** `export =` makes its value the whole module. */
export function isOneValue({ entry }: Chunk): boolean {
  return entry !== undefined && assignsExports(entry.file);
}

async function generate(
  conversion: Conversion,
  byId: ReadonlyMap<string, Chunk>,
  root: Chunk,
  ownInterop: ReadonlyMap<string, InteropType>,
): Promise<OutputChunk> {
  const { project, set } = conversion;
  const { format } = set;
  const plugin: Plugin = {
    name: 'chunks',
    resolveId: (id) => byId.has(id) && id,
    load: (id) => byId.get(id)!.code,
    resolveImportMeta: (property) => (format === 'cjs' && set.platform === 'node' ? IMPORT_META[property ?? ''] : null),
  };
  const interop = format === 'iife' ? (): InteropType => 'compat' : interopOfImports(project);
  const build = await rollup({
    input: `./${root.fileName}`,
    plugins: [plugin],
    treeshake: false,
    preserveEntrySignatures: 'strict',
    makeAbsoluteExternalsRelative: false,
    logLevel: 'silent',
  });
  const { output } = await build
    .generate({
      format,
      name: project.globalName,
      globals: (specifier) => globalFor(project, specifier),
      exports: isOneValue(root) ? 'default' : 'named',
      esModule: format !== 'iife' && root.entry !== undefined,
      interop: (id) => ownInterop.get(id!) ?? interop(id!),
      // With `module: commonjs`, tsc turns `import()` into `require`.
      dynamicImportInCjs: project.moduleKind !== ts.ModuleKind.CommonJS,
      generatedCode: { preset: 'es2015', symbols: false },
      importAttributesKey: 'with',
      sourcemap: project.options.sourcemap && 'hidden',
      sourcemapPathTransform: (source) => `./${source.split(/[\\/]/).at(-1)}`,
    })
    .catch((error: RollupLog) => {
      if (error.code === 'INVALID_TLA_FORMAT') throw unsupported(conversion, 'top-level await');
      throw error.code === 'INVALID_OPTION' ? unsupported(conversion, 'a lazily loaded chunk') : error;
    });
  if (format !== 'cjs') conversion.warnings.push(...assumedGlobals(project, output[0].imports, format));
  return output[0];
}

/** `root` as one script, which holds those of `chunks` that it imports. `ownInterop` covers the chunks that it loads. */
export async function convert(
  conversion: Conversion,
  root: Chunk,
  chunks: readonly Chunk[],
  ownInterop: ReadonlyMap<string, InteropType> = new Map(),
): Promise<Converted> {
  const byId = new Map([root, ...chunks].map((chunk) => [`./${chunk.fileName}`, chunk]));
  const output = await generate(conversion, byId, root, ownInterop);
  const earlier = (source: string, { depth }: { depth: number }): SourceMapInput | null =>
    depth === 1 ? (composed(byId.get(source)!.maps!) as SourceMapInput) : null;
  const maps = output.map ? [remapping(output.map as never, earlier as never) as SourceMapInput] : undefined;
  const script = {
    code: output.code,
    maps,
    chunks: [...new Set([...output.moduleIds.map((id) => byId.get(id)!), root])],
  };
  if (conversion.set.format === 'iife' || !root.entry || isOneValue(root)) return script;
  if (conversion.set.format === 'umd') return { ...script, footer: listForNode(output, () => false) };

  // Node leaves out an export whose getter it finds in any form but tsc's, so it must not find these.
  const [text, getters] = [new MagicString(output.code), new Set<string>()];
  for (const { 0: whole, 1: call, 3: name, index } of output.code.matchAll(GETTER_EXPORT)) {
    if (!output.exports.includes(name!)) continue;
    getters.add(name!);
    text.update(index + call!.length, index + whole.length, `${conversion.markers.probe}(exports)`);
  }
  const footer = listForNode(output, (name) => !getters.has(name) && /^[\w$]+$/.test(name));
  return { ...script, ...(getters.size > 0 && edited(script, text)), footer };
}
