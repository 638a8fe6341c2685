import remapping from '@jridgewell/remapping';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import MagicString from 'magic-string';
import { rollup, type OutputOptions, type Plugin, type RollupLog } from 'rollup';
import ts from '#typescript';
import type { Markers } from '../closure/markers.js';
import { inputError, warning, type ClosurizeError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { edited, type Mapped } from '../link/edits.js';
import { assignsExports, type Chunk } from '../link/link.js';
import type { Format } from '../project/options.js';
import type { Entry, Project } from '../project/project.js';
import { finish } from './finish.js';
import { composed } from './source-map.js';

/** A finished file, still without its notices. */
export interface Script extends Mapped {
  path: string;
  format: Format;
  entry?: Entry;
  /** The chunks that it holds. */
  chunks: Chunk[];
}

export function extensionOf(project: Project, format: Format): string {
  if (format === 'esm') return project.manifest.type === 'module' ? '.js' : '.mjs';
  return format === 'cjs' ? '.cjs' : '.iife.js';
}

function firstInSources(project: Project, matches: (node: ts.Node) => boolean): ts.Node | undefined {
  const find = (node: ts.Node): ts.Node | undefined => (matches(node) ? node : ts.forEachChild(node, find));
  return [...project.sources].map(find).find(Boolean);
}

function unsupported(project: Project, format: Format, { message }: RollupLog): ClosurizeError {
  const waits = (node: ts.Node): boolean =>
    (ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && !!node.awaitModifier)) &&
    !ts.findAncestor(node, ts.isFunctionLike);
  const loadsLazily = (node: ts.Node): boolean =>
    ts.isStringLiteralLike(node) &&
    ts.isCallExpression(node.parent) &&
    node.parent.expression.kind === ts.SyntaxKind.ImportKeyword &&
    !project.isExternal(node.text);
  const [what, matches] = message.includes('await')
    ? ['top-level await', waits]
    : ['a lazily loaded chunk', loadsLazily];
  const node = firstInSources(project, matches);
  return inputError('format-unsupported', `--format ${format} cannot hold ${what}`, {
    span: node && spanOf(node),
    remedy: 'use --format esm',
  });
}

function globalFor(specifier: string, warnings: Diagnostic[]): string {
  const words = specifier
    .replace(/^node:/, '')
    .split(/[^\p{ID_Continue}$]+/u)
    .filter(Boolean);
  const name = words.map((word, at) => (at ? word[0]!.toUpperCase() + word.slice(1) : word)).join('');
  const message = `the IIFE reads ${JSON.stringify(specifier)} from the global ${name}`;
  if (!warnings.some((each) => each.message === message)) {
    warnings.push(
      warning('assumed-global', message, {
        remedy: `load it first under that name, or include it with --bundle ${specifier}`,
      }),
    );
  }
  return name;
}

async function convert(
  project: Project,
  chunks: Chunk[],
  entries: Chunk[],
  format: Format,
  markers: Markers,
  warnings: Diagnostic[],
): Promise<Script[]> {
  const byId = new Map(chunks.map((chunk) => [`./${chunk.fileName}`, chunk]));
  const plugin: Plugin = {
    name: 'chunks',
    resolveId: (id) => byId.has(id) && id,
    load: (id) => byId.get(id)!.code,
    // Finishing here makes a chunk's hash cover its final text.
    async renderChunk(code) {
      const finished = await finish(
        project,
        { code, maps: project.options.sourcemap ? [] : undefined },
        format,
        markers,
      );
      return { code: finished.code, map: finished.maps ? composed(finished.maps).toString() : null };
    },
  };
  const extension = extensionOf(project, format);
  const options: OutputOptions = {
    format,
    name: project.globalName,
    globals: (specifier) => globalFor(specifier, warnings),
    entryFileNames: ({ facadeModuleId }) => byId.get(facadeModuleId!)!.name + extension,
    chunkFileNames: ({ name }) => `${name.replace(/^chunk-/, '')}-[hash]${extension}`,
    sanitizeFileName: false,
    exports: entries.every(({ entry }) => assignsExports(entry!.file)) ? 'default' : 'named',
    esModule: format === 'cjs' && 'if-default-prop',
    interop: 'compat',
    hoistTransitiveImports: false,
    generatedCode: { preset: 'es2015', symbols: false },
    importAttributesKey: 'with',
    sourcemap: project.options.sourcemap && 'hidden',
    sourcemapPathTransform: (source) => `./${source.split(/[\\/]/).at(-1)}`,
  };
  const input = entries.map((chunk) => `./${chunk.fileName}`);
  const build = await rollup({
    input,
    plugins: [plugin],
    treeshake: false,
    preserveEntrySignatures: 'strict',
    makeAbsoluteExternalsRelative: false,
    logLevel: 'silent',
  });
  const { output } = await build.generate(options).catch((error: RollupLog) => {
    throw error.code === 'INVALID_TLA_FORMAT' || error.code === 'INVALID_OPTION'
      ? unsupported(project, format, error)
      : error;
  });
  const earlier = (source: string, { depth }: { depth: number }): SourceMapInput | null =>
    depth === 1 ? (composed(byId.get(source)!.maps!) as SourceMapInput) : null;
  return output.flatMap((file) => {
    if (file.type !== 'chunk') return [];
    const maps = file.map
      ? [remapping(file.map as SourceMapInput as never, earlier as never) as SourceMapInput]
      : undefined;
    const entry = file.isEntry ? byId.get(file.facadeModuleId!)!.entry : undefined;
    return {
      path: file.fileName,
      format,
      entry,
      code: file.code,
      maps,
      chunks: file.moduleIds.map((id) => byId.get(id)!),
    };
  });
}

/** Only a script's declared globals may reach the page, and not the variables that the compilers made. */
function enclosed(chunk: Chunk): Chunk {
  const text = new MagicString(chunk.code).prepend('(()=>{"use strict";').append('\n})();');
  return { ...chunk, ...edited(chunk, text) };
}

/** Converts ES module chunks to a format, and minifies them. */
export async function toFormat(
  project: Project,
  chunks: Chunk[],
  format: Format,
  markers: Markers,
  warnings: Diagnostic[],
): Promise<Script[]> {
  const entries = chunks.filter(({ entry }) => entry);
  if (format === 'iife') {
    return (
      await Promise.all(entries.map((entry) => convert(project, chunks, [entry], format, markers, warnings)))
    ).flat();
  }
  const [only] = chunks;
  if (chunks.length > 1 || (format === 'cjs' && only!.globals === undefined))
    return convert(project, chunks, entries, format, markers, warnings);
  const isScript = only!.globals !== undefined;
  const finished = await finish(project, isScript ? enclosed(only!) : only!, isScript ? 'iife' : format, markers);
  return [{ ...finished, path: only!.name + extensionOf(project, format), format, entry: only!.entry, chunks }];
}
